"""The controls that plots share. A plot names those that it needs."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from ileos import InputError, NoParameters
from ileos.models import REGISTRY
from ileos.substances import ALKANES, FAMILIES, GASES, WATER

from ..plots.captions import model_key
from ..plots.naming import option_label
from ..plots.sheet import Layer, flaw
from ..shell.address import read_number
from ..shell.state import State
from ..widgets import controls
from ..widgets.controls import Field, Value
from ..widgets.style import COLORS
from ..widgets.units import TEMPERATURE_UNITS

_MIN_STEPS = 40  # on either side of the starting value
_PURE_REACH = 0.2  # as a share of the starting value
_MAX_CHIPS = 16
_OPTION_HELP = {
    "eos": ("Equation", "Peng-Robinson is the special case of Patel-Teja with c = b."),
    "cohesion": ("Cohesion", "The function that makes the attraction depend on temperature."),
    "cohesion_source": ("Its constants", "Fitted for this liquid, generalised over liquids, or from ω alone."),
    "water": ("Water", "Which of the binary parameters for water are used."),
}


class PlotFields:
    """The controls of one plot as it is now."""

    def __init__(self, state: State, settings: Any, layer: Layer) -> None:
        self.state, self.settings, self.layer = state, settings, layer

    def named(self, name: str) -> list[Field]:
        """Return the controls that a plot calls ``name``."""
        state = self.state
        makers: dict[str, Callable[[], list[Field]]] = {
            "liquid": lambda: controls.liquid_fields(state),
            "chain": lambda: controls.liquid_fields(state, family=False),
            "families": self._families,
            "gas": lambda: [controls.gas_field(state, (*GASES, WATER, *ALKANES.values()))],
            "alkane": self._alkane,
            "T": lambda: [controls.temperature_field(state, high=self.layer.plot.defaults.get("T_high", 453.15))],
            "isotherm": self._measured_isotherms,
            "isotherms": self._several_isotherms,
            "T_range": self._temperature_range,
            "p": lambda: [controls.pressure_field(state, self._automatic("p"))],
            "p_max": lambda: [controls.pressure_field(state, self._automatic("p_max"), low=0.01)],
        }
        return makers[name]()

    def _automatic(self, name: str) -> Value:
        value = controls.bind(self.settings.param[name])
        return replace(value, value=self.layer.plot.defaults[name])

    def _families(self) -> list[Field]:
        def choose(names: list[str]) -> None:
            if not names:
                raise InputError("Keep at least one family.")
            self.settings.families = names

        chosen = [family.name for family in self.layer.scene.chosen_families()]
        value = replace(controls.bind(self.settings.param.families), value=chosen, apply=choose)
        return [controls.checks(value, {family.name: family.label for family in FAMILIES})]

    def _alkane(self) -> list[Field]:
        solute = self.layer.plot.series[0].solutes[0]
        value = replace(controls.bind(self.state.param.gas), label="Alkane", value=solute and solute.name)
        return [controls.choice(value, {alkane.name: alkane.label for alkane in ALKANES.values()})]

    def _chips(self, extra: list[float]) -> dict[float, str]:
        measured = self.layer.plot.defaults["measured"]
        offered = sorted({*measured[:: len(measured) // _MAX_CHIPS + 1], *extra})
        unit = TEMPERATURE_UNITS[self.state.T_unit]
        return {T: f"{round(unit.show(T))}" for T in offered}

    def _measured_isotherms(self) -> list[Field]:
        chips, state = self._chips([]), self.state
        if not chips:
            return []
        nearest = min(chips, key=lambda T: abs(T - state.T))
        shown = nearest if self.layer.plot.series[0].points and abs(nearest - state.T) < 2 else None
        value = Value(
            "measured", "Measured at", shown, controls.bind(state.param.T).apply, "Go to a measured isotherm."
        )
        return [controls.choice(value, chips, "chips")]

    def _several_isotherms(self) -> list[Field]:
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

    def _temperature_range(self) -> list[Field]:
        high = self.layer.plot.defaults.get("T_high", 473.15)
        return [controls.temperature_field(self.state, self._automatic(name), high) for name in ("T_min", "T_max")]

    def models(self) -> list[Field]:
        """Return the choice of models, and of their parameter set."""
        scene, plot, shown = self.layer.scene, self.layer.plot, self.layer.models
        fields = []
        if len(plot.only_models) > 1:
            value = replace(controls.bind(self.settings.param.models), value=shown)
            fields.append(controls.checks(value, {model: REGISTRY[model].label for model in plot.only_models}))
            wrong = [
                REGISTRY[model].label for model in plot.only_models if model not in shown and flaw(scene, plot, model)
            ]
            if wrong:
                fields.append(controls.note(f"Off because known to be wrong here: {', '.join(wrong)}."))
        return [*fields, controls.parameter_set_field(self.state)]

    def parameters(self, kind: str) -> list[Field]:
        """Return each shown model's ``binary`` or ``pure`` parameters, under its name."""
        blocks = []
        for model in self.layer.models:
            if sliders := self._sliders(model, kind):
                key = model_key(model).html()
                style = f"--thumb:{COLORS[model]}"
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
        items = [item for item in getattr(REGISTRY[model], kind) if item.name in now]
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
        return controls.slider(
            value, low, high, step, item.unit, start=start.get(item.name),
            reset=lambda: self._edit({key: None, slope: None}), owner=REGISTRY[model].label,
        )  # fmt: skip

    def options(self, without: tuple[str, ...] = ()) -> list[Field]:
        """Return the options of the shown models."""
        fields = []
        for model in self.layer.models:
            for name, choices in REGISTRY[model].options.items():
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
                    fields.append(controls.choice(value, {"": "Default"} | {c: option_label(c) for c in choices}))
        return fields
