"""The live figures that a lesson can show."""

from dataclasses import replace
from typing import Any, Protocol

from ileos import InputError
from ileos.claims.derived import henry_line
from ileos.models import REGISTRY

from ...plots.board import PlotBoard
from ...plots.points import Points
from ...plots.sheet import Layer
from ...shell.state import State
from .bar_figures import HEIGHT, IMPORTS, Terms, TradeOff, Unseen
from .lesson import Lesson

_SMALL_HEADING = ".heading h1 { font-size: 1.05em; } .symbols { display: none; }"


class Figure(Protocol):
    """Something that draws the system at an address."""

    def __init__(self, state: State, lesson: Lesson) -> None: ...

    def __panel__(self) -> Any: ...

    def show(self, query: str) -> None:
        """Draw what an address names."""

    def script(self) -> str:
        """Return the Python of what is drawn."""


class DashboardPlot:
    """Any plot of the Solubility, Pure liquid or Water view, without the intervals that would bury a lesson's idea."""

    def __init__(self, state: State, lesson: Lesson) -> None:
        self.board = PlotBoard(state, plot_height=HEIGHT, bands=False)
        heading = self.board.heading.pane
        heading.stylesheets = [*heading.stylesheets, _SMALL_HEADING]

    def __panel__(self) -> Any:
        return self.board.__panel__()

    def show(self, query: str) -> None:
        """Draw the plot at an address."""
        self.board.show_address(query)

    def script(self) -> str:
        """Return the Python of the curves."""
        return self.board.script() or IMPORTS


class HenryLine(DashboardPlot):
    """An isotherm with its tangent at zero pressure."""

    def _with_line(self, live: Layer) -> Layer:
        isotherm = live.plot.series[0]
        if isotherm.function != "solubility" or len(live.plot.series) > 1 or live.plot.x.key != "p":
            raise InputError("The figure “henry line” needs a link to one isotherm of the Solubility view.")
        # As variants, the two get a key each, which is drawn from the line itself. They share the last one's points.
        name = REGISTRY[live.models[0]].label if len(live.models) == 1 else "The model"
        curve = replace(isotherm, label=name, style=(0, 0))
        line = replace(isotherm, label="Henry's law", function=henry_line, points=Points(), style=(1, 1))
        return replace(live, plot=replace(live.plot, series=[line, curve]))

    def show(self, query: str) -> None:
        """Draw the isotherm at an address, and its tangent."""
        live, *pins = self.board.layers.at_address(query)
        self.board.show([self._with_line(live), *pins])


FIGURES: dict[str, type[Figure]] = {
    "plot": DashboardPlot,
    "henry line": HenryLine,
    "terms": Terms,
    "unseen": Unseen,
    "trade-off": TradeOff,
}
