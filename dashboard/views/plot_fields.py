"""The controls that plots share. A plot names those that it needs."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

from ileos import MODELS, InputError, NoParameters
from ileos.data.bundle import ISOTHERM_TOLERANCE_K
from ileos.data.inventory import KINDS, point_count
from ileos.properties import MEASUREMENTS, PROPERTIES
from ileos.substances import SOLUTES, Liquid, Solute, parse_family, reaction

from ..plots.models import EVERY_MODEL, model_color, model_key, model_label
from ..plots.naming import option_label
from ..plots.sheet import Layer, covers, flaw
from ..shell.address import read_number
from ..shell.state import State
from ..widgets import controls
from ..widgets.controls import Field, Value
from ..widgets.liquid_picker import MARK, Topic, anion_options, cation_options, liquid_fields
from ..widgets.units import MEGA, PRESSURE_UNITS, TEMPERATURE_UNITS, Unit

NO_CHAIN = "this cation has no chain to vary"
_MIN_STEPS = 40  # on either side of the starting value
_PURE_REACH = 0.2  # as a share of the starting value
_MAX_CHIPS = 10
_OPTION_HELP = {
    "eos": ("Equation", "Peng-Robinson is the special case of Patel-Teja with c = b."),
    "cohesion": ("Cohesion", "The function that makes the attraction depend on temperature."),
    "cohesion_source": ("Its constants", "Fitted for this liquid, generalised over liquids, or from ω alone."),
    "water": ("Water", "Which of the binary parameters for water are used."),
}


@lru_cache(maxsize=1024)
def _is_measured(liquid: Liquid, kind: str | None, solute: Solute) -> bool:
    return kind in KINDS and bool(point_count(liquid, str(kind), solute))


def marked_solute(solute: Solute, measured: bool) -> str:
    """Return a solute's formula, the mark of measurements if it has any, and its name."""
    formula, _, name = controls.solute_label(solute).partition(", ")
    return " ".join(filter(None, [formula, MARK * measured, name]))


class PlotFields:
    """The controls of one plot as it is now. A plot lists the names of the methods that give those it needs."""

    def __init__(self, state: State, settings: Any, layer: Layer) -> None:
        self.state, self.settings, self.layer = state, settings, layer
        plot = layer.plot
        tested = (name for name, each in MEASUREMENTS.items() if each.method == plot.property and plot.property)
        kind = plot.kind or next(tested, PROPERTIES[plot.property].kind if plot.property else None)
        self.topic = Topic(kind, plot.series[0].solutes[0] if plot.series else layer.scene.solute)

    def named(self, name: str) -> list[Field]:
        """Return the controls that a plot calls ``name``."""
        return getattr(self, name)()

    def automatic(self, name: str) -> Value:
        """Return a setting that shows what the plot chose while the visitor has not."""
        return replace(controls.bind(self.settings.param[name]), value=self.layer.plot.defaults[name])

    def solute_label(self, solute: Solute) -> str:
        """Return a solute's name, marked if it was measured in the liquid."""
        return marked_solute(solute, _is_measured(self.layer.scene.liquid, self.topic.kind, solute))

    def reactions(self, solutes: Iterable[Solute]) -> dict[str, str]:
        """Return the reason against each solute that reacts with the liquid."""
        liquid = self.layer.scene.liquid
        return {solute.name: f"reacts with {liquid.label}" for solute in solutes if reaction(liquid, solute)}

    def liquid(self) -> list[Field]:
        """Return the choice of one liquid."""
        return liquid_fields(self.state, self.topic)

    def cation(self) -> list[Field]:
        """Return the choice of a cation."""
        return liquid_fields(self.state, self.topic, anion=False)

    def gas(self) -> list[Field]:
        """Return the choice of solute."""
        reasons = self.reactions(SOLUTES) if "liquid" in self.layer.plot.controls else {}
        labels = {solute.name: self.solute_label(solute) for solute in SOLUTES}
        return [controls.choice(self.state.param.gas, labels, disabled=reasons)]

    def T(self) -> list[Field]:
        """Return the temperature."""
        return [controls.temperature_field(self.state, high=self.layer.plot.defaults.get("T_high", 453.15))]

    def p(self) -> list[Field]:
        """Return the fixed pressure."""
        return [controls.pressure_field(self.state, self.automatic("p"))]

    def p_max(self) -> list[Field]:
        """Return the end of the pressure axis."""
        return [controls.pressure_field(self.state, self.automatic("p_max"), low=0.01)]

    def _set_families(self, names: list[str]) -> None:
        if not names:
            raise InputError("Keep at least one family.")
        # A single family is the liquid's own, which the picker then moves.
        if len(names) == 1 and (family := parse_family(names[0])).has_chain:
            self.state.liquid, names = Liquid(family, self.layer.scene.liquid.n or 4).name, []
        self.settings.families = names

    def families(self) -> list[Field]:
        """Return the families that are drawn, and the means to add one that differs in either ion."""
        chosen = self.layer.scene.chosen_families()
        names, last = [family.name for family in chosen], chosen[-1]

        def add(part: str, name: str) -> None:
            if name and (family := replace(last, **{part: name})).name not in names:
                self._set_families([*names, family.name])

        def adder(part: str, options: dict[str, str], reasons: dict[str, str]) -> Field:
            value = Value(f"add-{part}", "Add", "", partial(add, part), f"Also draw the family with another {part}.")
            return controls.choice(value, {"": f"Another {part}…", **options}, disabled=reasons)

        anions, reacting = anion_options(last, self.topic)
        adders = [adder("cation", cation_options(last, self.topic), {}), adder("anion", anions, reacting)]
        if not self.settings.families:
            return [*liquid_fields(self.state, self.topic, chain=False), *adders]
        value = replace(controls.bind(self.settings.param.families), value=names, apply=self._set_families)
        return [controls.checks(value, {family.name: family.label for family in chosen}), *adders]

    def _chips(self, extra: list[float]) -> dict[float, str]:
        counts = self.layer.plot.defaults["measured"]
        fullest = list(extra)
        for T in sorted(counts, key=counts.get, reverse=True):
            # Nearer isotherms share their points, and would round to the same label.
            if len(fullest) < _MAX_CHIPS and all(abs(T - other) > 2 * ISOTHERM_TOLERANCE_K for other in fullest):
                fullest.append(T)
        unit = TEMPERATURE_UNITS[self.state.T_unit]
        return {T: f"{round(unit.show(T))}" for T in sorted(fullest)}

    def isotherm(self) -> list[Field]:
        """Return the temperatures with the most measured points."""
        chips, state = self._chips([]), self.state
        if not chips:
            return []
        nearest = min(chips, key=lambda T: abs(T - state.T))
        shown = nearest if self.layer.plot.series[0].points and abs(nearest - state.T) < 2 else None
        value = Value(
            "measured", "Measured at", shown, controls.bind(state.param.T).apply, "Go to a measured isotherm."
        )
        return [controls.choice(value, chips, "chips")]

    def isotherms(self) -> list[Field]:
        """Return the choice of several temperatures."""
        chosen, unit = self.layer.plot.defaults["temperatures"], TEMPERATURE_UNITS[self.state.T_unit]

        def choose(temperatures: list[float]) -> None:
            if not temperatures:
                raise InputError("Keep at least one temperature.")
            self.settings.temperatures = sorted(set(temperatures))

        def add(text: str) -> None:
            if text.strip():
                try:
                    typed = read_number(text.replace(",", "."))
                except InputError:
                    raise InputError(f"“{text[:40]}” is not a temperature. Type one number, in {unit.label}.") from None
                choose([*chosen, unit.read(typed)])

        explanation = "The isotherms to draw. Those on offer were measured, or added by you."
        chips = controls.checks(
            Value("temperatures", "Isotherms", chosen, choose, explanation), self._chips(chosen), "chips"
        )
        return [chips, controls.text(Value("add", f"Add a temperature ({unit.label})", "", add))]

    def T_range(self) -> list[Field]:
        """Return the ends of the temperature axis."""
        high = self.layer.plot.defaults.get("T_high", 473.15)
        return [controls.temperature_field(self.state, self.automatic(name), high) for name in ("T_min", "T_max")]

    def models(self) -> list[Field]:
        """Return the choice of models, and of their parameter set."""
        scene, plot, shown = self.layer.scene, self.layer.plot, self.layer.models
        if not plot.series or plot.only_models[0] not in MODELS:
            return self._own_fit()
        fields = []
        if len(plot.only_models) > 1:
            value = replace(controls.bind(self.settings.param.models), value=shown)
            off = [model for model in plot.only_models if model not in shown]
            lacking = {
                model: "It has no parameters for this system." for model in off if not covers(scene, plot, model)
            }
            labels = {model: model_label(model) for model in plot.only_models}
            fields.append(controls.checks(value, labels, disabled=lacking))
            if wrong := [labels[model] for model in off if flaw(scene, plot, model)]:
                fields.append(controls.note(f"Off because known to be wrong here: {', '.join(wrong)}."))
        if plot.series[0].parameters:
            return fields
        empty = {
            name: "none for this system"
            for name in ("fitted", "published")
            if not any(covers(scene.but(parameters=name), plot, model) for model in plot.only_models)
        }
        return [*fields, controls.parameter_set_field(self.state, disabled=empty)]

    def _own_fit(self) -> list[Field]:
        """A correlation has one set of its own, so there is a choice only once the visitor has fitted another."""
        if not self.state.user_parameters:
            return []
        return [controls.parameter_set_field(self.state, disabled={"published": "a correlation has none"})]

    def parameters(self, kind: str) -> list[Field]:
        """Return each shown model's ``binary`` or ``pure`` parameters, under its name."""
        blocks = []
        for model in self.layer.models:
            if sliders := self._sliders(model, kind):
                key = model_key(model).html()
                style = f"--thumb:{model_color(model)}"
                blocks.append(controls.gather(sliders, "div", key, class_="model", data_id=model, style=style))
        return blocks

    def _edit(self, changes: dict[str, Any]) -> None:
        edits = self.settings.edits | changes
        self.settings.edits = {key: value for key, value in edits.items() if value is not None}

    def _choose_option(self, key: str, choice: str) -> None:
        self._edit({key: choice or None})

    def _sliders(self, model: str, kind: str) -> list[Field]:
        scene, series = self.layer.scene, self.layer.plot.series[0]
        values = []
        for edited in (True, False):
            try:
                subject = scene.subject(model, (scene.liquid,), scene.solute, edited, **series.options)
                values.append(subject.build().values)
            except (NoParameters, InputError):
                values.append({})
        now, start = values
        now = now or start | {key.partition(".")[2]: v for key, v in scene.edits.items() if key.startswith(f"{model}.")}
        items = [item for item in getattr(EVERY_MODEL[model], kind) if item.name in now]
        return [self._slider(model, item, now[item.name], start) for item in items]

    def _slider(self, model: str, item: Any, now: float, start: dict[str, float]) -> Field:
        key, slope = f"{model}.{item.name}", f"{model}.{item.slope}"
        # An edit alone would make the parameter constant in T, and the curve would jump at the first touch.
        kept_slope = {slope: self.settings.edits.get(slope, start.get(item.slope) or None)} if item.slope else {}
        value = Value(
            key,
            item.symbol,
            now,
            lambda new: self._edit({key: new, **kept_slope}),
            item.description,
            (item.low, item.high),
        )
        # Steps are counted from the starting value, so that a slider can come back to it exactly.
        centre = start.get(item.name, now if item.neutral is None else item.neutral)
        reach = item.span or abs(centre) * _PURE_REACH or 1.0
        step = 10.0 ** math.floor(math.log10(reach / _MIN_STEPS))
        low = centre - step * math.floor(min(max(reach, centre - now), centre - item.low) / step + 1e-9)
        high = min(centre + reach, item.high)
        pressure = self.state.p_unit
        unit = Unit(pressure, PRESSURE_UNITS[pressure].scale * MEGA) if item.unit == "Pa" else item.unit
        return controls.slider(
            value, low, high, step, unit, start=start.get(item.name),
            reset=lambda: self._edit({key: None, slope: None}), owner=model_label(model),
        )  # fmt: skip

    def options(self, without: tuple[str, ...] = ()) -> list[Field]:
        """Return the options of the shown models."""
        fields = []
        for model in self.layer.models:
            for name, choices in EVERY_MODEL[model].options.items():
                if name not in without:
                    key = f"{model}.{name}"
                    label, explanation = _OPTION_HELP.get(name, (name, ""))
                    value = Value(
                        key,
                        label,
                        self.settings.edits.get(key, ""),
                        partial(self._choose_option, key),
                        explanation,
                    )
                    labels = {"": "Default"} | {choice: option_label(choice) for choice in choices}
                    fields.append(controls.choice(value, labels, disabled=self._lacking(model, key, choices)))
        return fields

    def _lacking(self, model: str, key: str, choices: Iterable[str]) -> dict[str, str]:
        """Return a reason for each choice of an option that would leave the model without parameters."""
        scene, plot = self.layer.scene, self.layer.plot
        # The first liquid of a trend is enough to tell, and far quicker.
        plot = replace(plot, series=[replace(plot.series[0], liquids=(scene.liquid,))])
        options = {name: value for name, value in scene.edits.items() if isinstance(value, str)}
        scenes = {choice: scene.but(edits=options | {key: choice}) for choice in choices}
        return {choice: "no parameters here" for choice, each in scenes.items() if not covers(each, plot, model)}
