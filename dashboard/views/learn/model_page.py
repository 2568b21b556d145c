"""A model's page: how it sees the molecule, its parameters as they are now, its equations, errata and limits."""

import re
from collections.abc import Sequence
from functools import cache

import ileos
from ileos import InputError, NoParameters
from ileos.assets import ASSETS
from ileos.models import REGISTRY, Record
from ileos.models.model import Parameter
from ileos.substances import Liquid, Solute, parse_liquid, parse_solute
from ileos.systems import nearest

from ...plots.captions import origin_badge, sentence
from ...plots.layers import Layers
from ...plots.scene import Scene
from ...shell import address
from ...shell.state import State
from ...shell.wording import plain
from ...widgets import controls
from ...widgets.controls import Field, gather
from ...widgets.liquid_picker import Topic, liquid_fields
from ...widgets.markup import Markup, explained, join, subscripted, table, tag
from ...widgets.prose import render
from ...widgets.structure import structure_svg
from ...widgets.style import COLORS
from .molecules import molecules_svg
from .numbers import Number

# Values that records hold beside those that a model offers to edit: symbol, unit and meaning.
_OTHERS = {
    "dipole": ("μ", "D", "Dipole moment"),
    "quadrupole": ("Q", "", "Quadrupole moment, in the unit given under Symbols"),
    "polar_fraction": ("xₚ", "", "Share of the segments that carry the moment"),
    "sigma_p": ("σₚ", "Å", "Range of the polar interaction"),
    "bond_energy": ("εʜʙ/k", "K", "Energy of a bond between gas and liquid"),
    "bond_volume": ("κ", "", "Bonding volume of that bond"),
    "Tc": ("Tc", "K", "Critical temperature"),
    "omega": ("ω", "", "Acentric factor"),
    "cohesion": ("α", "", "Cohesion function"),
    "molar_mass": ("M", "g/mol", "Molar mass, as the model uses it"),
}
_SCOPE = "These concern the published parameters. The Accuracy view measures the fitted set."
_NO_VALUES = tag("p", "This pair needs no parameter of its own.")


@cache
def model_text(model: str) -> dict[str, str]:
    """Return the Markdown sections about a model by heading, with its introduction under "". A new model has none."""
    path = ASSETS / "papers" / f"{model}.md"
    first, *rest = re.split(r"^## (.+)$", path.read_text(encoding="utf-8") if path.exists() else "", flags=re.MULTILINE)
    return {heading: text.strip() for heading, text in [("", first), *zip(rest[::2], rest[1::2], strict=True)]}


def _meanings(parameters: Sequence[Parameter]) -> dict[str, tuple[str, str, str]]:
    meanings = {}
    for item in parameters:
        meanings[item.name] = item.symbol, item.unit, item.description
        if item.slope:
            meanings[item.slope] = (
                f"{item.symbol}′",
                "",
                f"The slope of {item.symbol}: per kelvin, or as in the equations",
            )
    return meanings | {name: meaning for name, meaning in _OTHERS.items() if name not in meanings}


def _written(value: float | str) -> str:
    if isinstance(value, str):
        return value.title()
    return str(Number(float(f"{value:.5g}"), digits=None if 1e-4 <= abs(value) < 1e6 else 4))


def _record_card(name: str, record: Record, parameters: Sequence[Parameter]) -> Markup:
    rows = []
    for key, (symbol, unit, meaning) in _meanings(parameters).items():
        if (value := record.values.get(key)) is not None:
            rows.append([explained(symbol, f"{meaning}."), _written(value), tag("span", unit, class_="muted")])
    low, high = record.T_range
    notes = [tag("p", subscripted(plain(text)), class_="warning") for text in record.notes]
    return tag(
        "section",
        tag("h3", tag("span", name), origin_badge(record.origin)),
        table(["Symbol", "Value", "Unit"], rows, f"Parameters of {name}") if rows else _NO_VALUES,
        tag("p", f"{subscripted(record.source).rstrip('.')}. Range: {low:.0f} to {high:.0f} K.", class_="note"),
        *notes,
        class_="card record",
    )


def _names(liquid: Liquid, solute: Solute | None) -> list[str]:
    """Return the names of a system's records: the liquid's, and with a solute also its own and the pair's."""
    return [liquid.label, solute.label, f"{solute.label} in {liquid.label}"] if solute else [liquid.label]


def _section(model: str, heading: str) -> Markup:
    text = model_text(model).get(heading)
    scope = tag("p", _SCOPE, class_="note") if heading == "Limits" else None
    return (
        tag("section", tag("h2", heading), scope, render(text), class_=f"card {heading.lower()}") if text else Markup()
    )


@cache
def theory(model: str) -> Markup:
    """Return the part of a model's page that no control changes. It is long, so it is sent apart from the rest."""
    pairs = {"theory": ("Equations", "Symbols"), "pair": ("Limits", "Errata")}
    rows = (tag("div", *(_section(model, name) for name in names), class_=kind) for kind, names in pairs.items())
    return tag("div", *rows, class_="model-page")


def _scene(state: State) -> Scene:
    """Return the visitor's system, with any edits that the Solubility view holds for it."""
    system = {"liquid": state.liquid, "gas": state.gas, "parameters": state.parameters}
    unedited = Layers(state).at_address(address.link(view="solubility", **system))[0].scene
    shown = state.scenes.get("solubility", unedited)
    same = all(getattr(shown, name) == getattr(unedited, name) for name in system)
    return unedited.but(edits=shown.edits) if same else unedited


class ModelPage:
    """One model, for the visitor's liquid, gas and parameter set."""

    def __init__(self, state: State, model: str) -> None:
        self._state, self._model = state, REGISTRY[model]
        self._system: ileos.System | None = None
        self._missing: Markup | None = None
        scene = _scene(state)
        for solute in (scene.solute, None):
            self._subject = scene.subject(model, (scene.liquid,), solute)
            try:
                self._system = self._subject.build()
                break
            except (InputError, NoParameters) as error:
                self._missing = self._why_missing(error)

    def _why_missing(self, error: Exception) -> Markup:
        # The library goes on to say what is covered, which the page offers as a link.
        return tag("p", sentence(plain(str(error)).partition(". ")[0]), self._offer(), class_="warning")

    def _offer(self) -> Markup | None:
        state, wanted = self._state, self._subject
        near = nearest(state.liquid, wanted.solute, wanted.model, wanted.parameters)
        if near is None:
            return None
        chosen = {"liquid": near[0].name, "gas": near[1].name if near[1] else state.gas, "parameters": state.parameters}
        link = address.link(view="learn", section="models", model=wanted.model, **chosen)
        return join([" ", tag("a", f"Show {_names(*near)[-1]}.", href=link)])

    def _drawings(self) -> Markup:
        liquid, model = parse_liquid(self._state.liquid), self._model
        seen = Markup()
        if self._system:
            records = self._system.records
            names = _names(liquid, self._system.solute)
            molecules = {name: record.values for name, record in zip(names, records[:2], strict=False)}
            seen = molecules_svg(molecules, records[2].values if records[2:] else {}, COLORS[model.name])
        caption = tag("div", render(model_text(model.name).get("Drawing", "")), class_="note") if seen else None
        return tag(
            "div",
            tag(
                "section",
                tag("h2", f"{liquid.label} to a chemist"),
                Markup(structure_svg(liquid)),
                class_="card formula",
            ),
            tag("section", tag("h2", f"… and to {model.label}"), seen, caption, self._missing, class_="card"),
            class_="portraits",
        )

    def field(self) -> Field:
        """Return the page."""
        state, model = self._state, self._model
        picker = liquid_fields(state, Topic("gas_solubility", parse_solute(state.gas)))
        choices = picker, [controls.gas_field(state), controls.parameter_set_field(state)]
        cards = []
        if system := self._system:
            kinds = model.pure, model.pure, model.binary
            cards = list(map(_record_card, _names(system.liquid, system.solute), system.records, kinds))
        parts = [
            Field(tag("header", tag("h1", model.label), render(model_text(model.name)[""]))),
            gather([gather(row, class_="fields inline") for row in choices], class_="bench card", data_id="system"),
            Field(self._drawings()),
            Field(join([tag("h2", "Current parameters"), tag("div", *cards, class_="grid records")] if cards else [])),
            Field(tag("div", data_slot=0, data_id="theory")),
        ]
        return gather(parts, "article", class_="model-page")

    def script(self) -> str:
        """Return the Python that prints these parameters."""
        if self._system is None:
            return ""
        return (
            f"import ileos\n\nsystem = {self._subject.code()}\nfor record in system.records:\n"
            '    print(record.label, record.origin, record.source, dict(record.values), sep="\\n  ")\n'
        )
