"""The lessons' figures that are bar charts."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ileos import InputError, NoParameters
from ileos.claims.agreement import ALL, cross_validation
from ileos.claims.derived import trade_off
from ileos.models import REGISTRY
from ileos.substances import find_ion, parse_liquid, parse_solute

from ...plots import captions
from ...plots.calls import Subject
from ...plots.credits import credit
from ...plots.layers import Layers
from ...plots.quantities import Quantity
from ...plots.sheet import Layer
from ...shell.state import State
from ...shell.wording import plain
from ...widgets.cards import Card, Cards
from ...widgets.markup import Markup, explained, join, subscripted, tag
from ...widgets.style import COLORS, SERIES, stylesheet
from ...widgets.units import Unit
from .bars import NEUTRAL, Bar, Bars, Row, Style
from .lesson import Lesson
from .measures import VISCOSITY, pressure_of
from .numbers import Number

HEIGHT = "var(--lesson-plot-height)"
IMPORTS = "import ileos\n\n"


def _subject(layer: Layer) -> Subject:
    scene = layer.scene
    if scene.solute is None or not layer.models:
        raise InputError("This figure needs a link to the Solubility view, with a model.")
    return scene.subject(layer.models[0], (scene.liquid,), scene.solute)


class BarFigure:
    """Bar charts in cards. A subclass draws them for a layer, and returns the Python that does the same."""

    titles: Sequence[str] = ()

    def __init__(self, state: State, lesson: Lesson) -> None:
        self._layers, self._lesson, self._script = Layers(state), lesson, IMPORTS
        self.charts = self._charts()
        self.cards = self._cards([chart.plot for chart in self.charts])

    def _charts(self) -> list[Bars]:
        raise NotImplementedError

    def _cards(self, plots: list[Any]) -> Cards:
        return Cards(plots, [], HEIGHT, stylesheets=[stylesheet("terms")])

    def _draw(self, live: Layer, pins: Sequence[Layer]) -> str:
        raise NotImplementedError

    def __panel__(self) -> Any:
        return self.cards.__panel__()

    def show(self, query: str) -> None:
        """Draw the system at an address, or say why not."""
        live, *pins = self._layers.at_address(query)
        try:
            self._script = IMPORTS + self._draw(live, pins)
        except (InputError, NoParameters) as error:
            message = tag("p", captions.sentence(plain(str(error))))
            self.cards.show([Card(title, message=message) for title in self.titles])
            self._script = IMPORTS

    def script(self) -> str:
        """Return the Python that prints the bars' values."""
        return self._script


class Terms(BarFigure):
    """Each term of the Helmholtz energy and of the gas's chemical potential, in the saturated liquid."""

    titles = ("Helmholtz energy of the liquid", "Chemical potential of the gas")
    _AXES = (("helmholtz_terms", "Residual energy a / RT"), ("potential_terms", "Residual potential μ / RT"))
    _SIGNS = (Style("drives apart", SERIES[3]), Style("holds together", SERIES[2]))
    _SUM = Style("sum", NEUTRAL, hollow=True)
    _shown = ""

    def _charts(self) -> list[Bars]:
        return [Bars(method, Quantity(method, label, method, label)) for method, label in self._AXES]

    def _rows(self, terms: dict[str, float]) -> list[Row]:
        def row(name: str, value: float, style: Style) -> Row:
            return Row(name, f"{value:+.2f}".replace("-", "−") if abs(value) >= 0.005 else "≈ 0", [Bar(value, style)])

        rows = [row(name, value, self._SIGNS[value < 0]) for name, value in terms.items()]
        return [*rows, row("sum", sum(terms.values()), self._SUM)]

    def _bonds(self, fractions: dict[str, float]) -> Markup:
        heading = explained("Bonded sites", "The share of each kind of site that is in a bond at any moment.")
        meters = [
            tag("label", subscripted(site), tag("meter", value=f"{share:.4f}"), tag("b", f"{100 * share:.1f} %"))
            for site, share in fractions.items()
        ]
        return tag("div", tag("b", heading), *meters or [tag("span", "This model has none.")], class_="bonds")

    def _draw(self, live: Layer, pins: Sequence[Layer]) -> str:
        scene, subject, T, p = live.scene, _subject(live), live.scene.T, pressure_of(live)
        system = subject.build()
        x = system.solubility(T, p)
        if np.isnan(float(x)):
            raise InputError(x.reasons[0])
        methods = [*(method for method, _ in self._AXES), "bonded_fractions"]
        *sides, bonded = ({name: float(part) for name, part in getattr(system, m)(T, p, x).items()} for m in methods)
        for chart, terms in zip(self.charts, sides, strict=True):
            chart.show(self._rows(terms), refit=self._shown != subject.model)
        self._shown, label = subject.model, REGISTRY[subject.model].label
        where = f"{system.solute.label} in {scene.liquid.label} at {scene.T_text()} and {scene.p_text(p)}"
        summaries = join([label, captions.origin_badge(x.origin)]), where
        cards = [
            Card(title, summary=summary, legend=chart.keys, caption=f"{where}, by {label}", sources=credit(()))
            for title, summary, chart in zip(self.titles, summaries, self.charts, strict=True)
        ]
        self.cards.show(cards, after=self._bonds(bonded), together=where)
        prints = "".join(f"print({method!r}, system.{method}(T, p, x), sep='\\n')\n" for method in methods)
        return f"system = {subject.code()}\nT, p = {T!r}, {p!r}\nx = system.solubility(T, p)\n{prints}"


class Unseen(BarFigure):
    """The deviations of liquids when they were in the fit, and when they were left out."""

    titles = ("Fitted and unseen liquids",)
    _MOST_ROWS = 14  # beyond which the liquids are gathered by anion
    _FITTED = Style("fitted", NEUTRAL, hollow=True, help="The liquid's own points were in the fit.")

    def _charts(self) -> list[Bars]:
        meaning = "Half of the points deviate by less."
        return [Bars("unseen", Quantity("median", "Median deviation in x", "median_percent", meaning, Unit("%")))]

    def _cards(self, plots: list[Any]) -> Cards:
        return Cards(plots, [], f"max({HEIGHT} + 2em, 26em)")

    def _row(self, name: str, found: Any, style: Style) -> Row:
        fitted, unseen = found["fitted_median_percent"], found["unseen_median_percent"]
        reading = f"{fitted:.1f} → {unseen:.1f}" if np.isfinite(unseen) else f"{fitted:.1f}, not testable"
        return Row(name, reading, [Bar(fitted, self._FITTED), Bar(unseen, style)])

    def _draw(self, live: Layer, pins: Sequence[Layer]) -> str:
        model, gas = _subject(live).model, parse_solute(live.scene.gas)
        table = cross_validation(model, gas.name)
        if table.empty:
            raise InputError(f"No cross-validation is stored for {gas.label} with this model.")
        liquids, count = len(table) - 1, int(table.at[ALL, "fitted_points"])
        by = "anion" if liquids > self._MOST_ROWS else "il"
        table, read = cross_validation(model, gas.name, by), find_ion if by == "anion" else parse_liquid
        names = [read(name).label for name in table.index[:-1]]  # type: ignore[union-attr]
        style = Style("unseen", COLORS[model], help="The fit was repeated without this liquid.")
        rows = zip([*names, "all points"], table.to_dict("records"), strict=True)
        self.charts[0].show([self._row(name, found, style) for name, found in rows], refit=True)
        data = f"{count:,} points in {liquids} {'liquid' if liquids == 1 else 'liquids'}"
        card = Card(
            f"{gas.label} by {REGISTRY[model].label}, in and out of the fit",
            summary=f"{data}{', gathered by anion' * (by == 'anion')}. On the right: fitted → unseen.",
            legend=self.charts[0].keys,
            sources=f"Measurements: all {data} that ileos bundles and credits for this gas.\n{credit(())}",
        )
        self.cards.show([card])
        call = f"cross_validation({model!r}, {gas.name!r}, {by!r})"
        return f"from ileos.claims.agreement import cross_validation\n\nprint({call}.to_string())\n"


class TradeOff(BarFigure):
    """Capacity, selectivity and viscosity along a family, beside those of the lesson's curve to compare with."""

    titles = ("Capacity", "Selectivity", "Viscosity")
    _BETTER = ("more is better", "more is better", "less is better")
    _LENGTHS = (2, 4, 6, 8, 10)
    _LAYOUT = """
        @container (min-width: 620px) { .cards[data-count="3"] { --columns: 3; } }
        @container (max-width: 559px) { .cards[data-count="3"] .plot { height: 170px; } }
    """

    def _quantities(self) -> list[Quantity]:
        over = parse_solute(self._lesson.over).label
        return [
            Quantity("capacity", "Gas held", "capacity_mol_kg", "In a kilogram of liquid.", Unit("mol/kg")),
            Quantity("selectivity", f"Selectivity over {over}", "selectivity", "A ratio of Henry constants."),
            Quantity("viscosity", "Viscosity", "viscosity_mPa_s", "Of the gas-free liquid.", VISCOSITY),
        ]

    def _charts(self) -> list[Bars]:
        return [Bars(quantity.key, quantity) for quantity in self._quantities()]

    def _cards(self, plots: list[Any]) -> Cards:
        return Cards(plots, [], HEIGHT, stylesheets=[self._LAYOUT])

    def _conditions(self, layer: Layer) -> tuple[float, float, str, tuple[int, ...]]:
        return layer.scene.T, pressure_of(layer), self._lesson.over, self._LENGTHS

    def _name(self, layer: Layer, live: Layer, other: Layer) -> str:
        """Name a layer by what tells the two apart."""
        parts = [
            (each.scene.liquid.family.label, each.scene.T_text(), each.scene.p_text(pressure_of(each)))
            for each in (layer, live, other)
        ]
        return ", ".join(own for own, one, two in zip(*parts, strict=True) if one != two) or layer.scene.T_text()

    def _draw(self, live: Layer, pins: Sequence[Layer]) -> str:
        layers, subject = [*pins[:1], live], _subject(live)
        styles = [
            Style(self._name(layer, live, layers[0]), NEUTRAL if layer.pin else COLORS[subject.model], bool(layer.pin))
            for layer in layers
        ]
        found = [trade_off(_subject(layer).build(), *self._conditions(layer)) for layer in layers]
        scene, cards = live.scene, []
        gas, model = parse_solute(scene.gas).label, REGISTRY[subject.model].label
        where = f"{gas} at {scene.p_text(pressure_of(live))} in {scene.liquid.family.label}, by {model}"
        for chart, title, better in zip(self.charts, self.titles, self._BETTER, strict=True):
            unit, origin = chart.quantity.unit, found[-1][chart.quantity.key][1]
            columns = np.array([unit.show(each[chart.quantity.key][0]) for each in found]).T
            rows = [
                Row(f"n = {n}", str(Number(values[-1], digits=2)), list(map(Bar, values, styles)))
                for n, values in zip(self._LENGTHS, columns, strict=True)
            ]
            chart.show(rows, refit=False)
            summary = join([better, captions.origin_badge(origin)])
            sources = f"Viscosity is from a correlation, for the gas-free liquid.\n{credit(())}"
            cards.append(Card(title, summary=summary, legend=chart.keys, caption=where, sources=sources))
        self.cards.show(cards, after=tag("p", f"{where}. n is the length of the chain.", class_="note"), together=where)
        calls = (f"print(trade_off({_subject(layer).code()}, *{self._conditions(layer)!r}))\n" for layer in layers)
        return f"from ileos.claims.derived import trade_off\n\n{''.join(calls)}"
