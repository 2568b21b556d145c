"""The live figures that a lesson can show."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Protocol

import numpy as np

from ileos import InputError, NoParameters
from ileos.claims.derived import cross_validation, henry_line
from ileos.models import REGISTRY
from ileos.substances import parse_liquid

from ...plots import captions
from ...plots.board import PlotBoard
from ...plots.layers import Layers
from ...plots.points import Points
from ...plots.quantities import Quantity
from ...plots.sheet import Layer, Sheet
from ...shell.state import State
from ...widgets.cards import Card, Cards, Key
from ...widgets.markup import Markup, explained, join, subscripted, tag
from ...widgets.style import COLORS, SERIES, stylesheet
from ...widgets.units import Unit
from .bars import Bar, Bars, Row
from .measures import pressure_of

_HEIGHT = "var(--lesson-plot-height)"
_NEUTRAL = "#7c8794"
_SMALL_HEADING = ".heading h1 { font-size: 1.05em; } .symbols { display: none; }"
_IMPORTS = "import ileos\n\n"


class Figure(Protocol):
    """Something that draws the system at an address."""

    def __init__(self, state: State) -> None: ...

    def __panel__(self) -> Any: ...

    def show(self, query: str) -> None: ...

    def script(self) -> str: ...


class _PlainBoard(PlotBoard):
    """A board without the bands of the 90 % interval, which would bury a lesson's one idea."""

    def _draw(self, sheet: Sheet) -> None:
        traces = [replace(trace, answer=replace(trace.answer, interval=None)) for trace in sheet.traces]
        super()._draw(replace(sheet, traces=traces))


class DashboardPlot:
    """Any plot of the Solubility, Pure liquid or Water view."""

    def __init__(self, state: State) -> None:
        self._board = _PlainBoard(state, plot_height=_HEIGHT)
        heading = self._board.heading.pane
        heading.stylesheets = [*heading.stylesheets, _SMALL_HEADING]

    def __panel__(self) -> Any:
        return self._board.__panel__()

    def _adapt(self, live: Layer) -> Layer:
        return live

    def show(self, query: str) -> None:
        live, *pins = self._board.layers.at_address(query)
        self._board.show([self._adapt(live), *pins])

    def script(self) -> str:
        return self._board.script() or _IMPORTS


class HenryLine(DashboardPlot):
    """An isotherm with its tangent at zero pressure."""

    def _adapt(self, live: Layer) -> Layer:
        isotherm = live.plot.series[0]
        if isotherm.function != "solubility" or len(live.plot.series) > 1 or live.plot.x.key != "p":
            raise InputError("The figure “henry line” needs a link to one isotherm of the Solubility view.")
        line = replace(isotherm, label="Henry's law", function=henry_line, points=Points())
        return replace(live, plot=replace(live.plot, series=[isotherm, line]))


class Terms:
    """Each term of the Helmholtz energy and of the gas's chemical potential, in the saturated liquid."""

    _SIDES = (
        ("helmholtz_terms", "Helmholtz energy of the liquid", "Residual energy a / RT"),
        ("potential_terms", "Chemical potential of the gas", "Residual potential μ / RT"),
    )
    _KEYS = (Key("drives apart", SERIES[3], marker="square"), Key("holds together", SERIES[2], marker="square"))

    def __init__(self, state: State) -> None:
        self._layers = Layers(state)
        self._charts = [Bars(method, Quantity(method, label, method, label)) for method, _, label in self._SIDES]
        self._cards = Cards([chart.plot for chart in self._charts], [], _HEIGHT, stylesheets=[stylesheet("terms")])
        self._script, self._shown = _IMPORTS, ""

    def __panel__(self) -> Any:
        return self._cards.__panel__()

    def _rows(self, terms: dict[str, float]) -> Sequence[Row]:
        def row(name: str, value: float, hollow: bool = False) -> Row:
            bar = Bar(value, self._KEYS[value < 0].color, hollow)
            return Row(name, f"{value:+.2f}".replace("-", "−") if abs(value) >= 0.005 else "≈ 0", [bar])

        return [*(row(name, value) for name, value in terms.items()), row("sum", sum(terms.values()), hollow=True)]

    def _bonds(self, fractions: dict[str, float]) -> Markup:
        heading = explained("Bonded sites", "The share of each kind of site that is in a bond at any moment.")
        meters = [
            tag("label", subscripted(site), tag("meter", value=f"{share:.4f}"), tag("b", f"{100 * share:.1f} %"))
            for site, share in fractions.items()
        ]
        return tag("div", tag("b", heading), *meters or [tag("span", "This model has none.")], class_="bonds")

    def show(self, query: str) -> None:
        layer = self._layers.at_address(query)[0]
        scene, T, p = layer.scene, layer.scene.T, pressure_of(layer)
        try:
            if scene.solute is None or not layer.models:
                raise InputError("The figure “terms” needs a link to the Solubility view, with a model.")
            subject = scene.subject(layer.models[0], (scene.liquid,), scene.solute)
            system = subject.build()
            x = system.solubility(T, p)
            if np.isnan(float(x)):
                raise InputError(captions.sentence(x.reasons[0]))
        except (InputError, NoParameters) as error:
            self._cards.show([Card(title, message=tag("p", str(error))) for _, title, _ in self._SIDES])
            self._script = _IMPORTS
            return

        def parts(method: str) -> dict[str, float]:
            return {name: float(value) for name, value in getattr(system, method)(T, p, x).items()}

        for chart, (method, *_) in zip(self._charts, self._SIDES, strict=True):
            chart.show(self._rows(parts(method)), refit=self._shown != subject.model)
        self._shown = subject.model
        where = f"{scene.solute.label} in {scene.liquid.label} at {scene.T_text()} and {scene.p_text(p)}"
        model = join([REGISTRY[subject.model].label, captions.origin_badge(x.origin)])
        cards = [
            Card(title, summary=summary, legend=self._KEYS, caption=where)
            for (_, title, _), summary in zip(self._SIDES, (model, where), strict=True)
        ]
        self._cards.show(cards, after=self._bonds(parts("bonded_fractions")))
        methods = [method for method, *_ in self._SIDES] + ["bonded_fractions"]
        self._script = f"{_IMPORTS}system = {subject.code()}\nT, p = {T!r}, {p!r}\nx = system.solubility(T, p)\n"
        self._script += "".join(f"print({method!r}, system.{method}(T, p, x), sep='\\n')\n" for method in methods)

    def script(self) -> str:
        return self._script


class Unseen:
    """Each liquid's deviation when it was in the fit, and when it was left out."""

    _AXIS = Quantity("aad", "Average absolute deviation", "aad_percent", captions.AAD_HELP, Unit("%"))
    _NOTE = "From the stored cross-validation of the fitted set. On the right: fitted → unseen."

    def __init__(self, state: State) -> None:
        self._layers, self._chart = Layers(state), Bars("unseen", self._AXIS)
        self._cards = Cards([self._chart.plot], [], f"max({_HEIGHT} + 3em, 22em)")
        self._script = _IMPORTS

    def __panel__(self) -> Any:
        return self._cards.__panel__()

    def _row(self, color: str, liquid: str, fitted: float, unseen: float) -> Row:
        name = "all liquids" if liquid == "all" else parse_liquid(liquid).label
        reading = f"{fitted:.1f} → {unseen:.1f}" if np.isfinite(unseen) else f"{fitted:.1f}, not testable"
        return Row(name, reading, [Bar(fitted, _NEUTRAL, hollow=True), Bar(unseen, color)])

    def show(self, query: str) -> None:
        layer = self._layers.at_address(query)[0]
        model, gas = next(iter(layer.models), ""), layer.scene.gas
        if (table := cross_validation().get((model, gas))) is None:
            message = tag("p", f"No cross-validation is stored for {subscripted(gas)} with this model.")
            self._cards.show([Card("Fitted and unseen liquids", message=message)])
            self._script = _IMPORTS
            return
        order = [*table.drop("all").sort_values("unseen_aad_percent").index, "all"]
        self._chart.show([self._row(COLORS[model], name, *table.loc[name]) for name in order], refit=True)
        keys = [
            Key("fitted", _NEUTRAL, marker="band", help="The liquid's own points were in the fit."),
            Key("unseen", COLORS[model], marker="square", help="The fit was repeated without this liquid."),
        ]
        title = f"{subscripted(gas)} by {REGISTRY[model].label}, in and out of the fit"
        self._cards.show([Card(title, note=self._NOTE, legend=keys)])
        self._script = f"{_IMPORTS}from ileos.claims.derived import cross_validation\n\n"
        self._script += f"print(cross_validation()[{model!r}, {gas!r}])\n"

    def script(self) -> str:
        return self._script


FIGURES: dict[str, type[Figure]] = {"plot": DashboardPlot, "henry line": HenryLine, "terms": Terms, "unseen": Unseen}
