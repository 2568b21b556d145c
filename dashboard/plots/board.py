"""The charts of a plot in their cards, redrawn in place as the scene changes."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import panel as pn
from bokeh import models as bk
from panel.viewable import Viewer

from ..shell.background import Job
from ..shell.state import Choices, State
from ..widgets.cards import Card, Cards
from ..widgets.components import Form
from ..widgets.controls import Field, gather
from ..widgets.markup import tag
from ..widgets.style import stylesheet
from . import export, panels
from .chart import Axis, Chart, Parts, Span, update_source
from .drawing import Drawing, without_bands
from .layers import Layers
from .memory import SHARED
from .quantities import DEVIATION
from .scene import PlotSettings
from .sheet import Layer, Sheet, solve

# With more curves than this even a quick plot would hold up other visitors, so it is solved in the background.
_MAX_CURVES_AT_ONCE = 8
# While only these change, the visitor's zoom and a steady frame matter more than a tight fit.
_NUDGES = ("T", "p", "liquid", "parameters", "theme", "present")
_PLOT_HEIGHT = "clamp(240px, 100vh - 170px - 9.5 * var(--type), 620px)"


def _settings_that_refit(sheet: Sheet) -> tuple[object, ...]:
    scene = sheet.scene
    rest = {name: value for name, value in scene.values.items() if name not in (*_NUDGES, "edits")}
    return rest, scene.liquid.family, any(trace.drawn for trace in sheet.traces if not trace.layer.pin)


def _only_edited(before: Sheet, after: Sheet) -> bool:
    old, new = (sheet.scene.but(edits=None).values for sheet in (before, after))
    return old == new and before.scene.edits != after.scene.edits


class PlotBoard(Viewer):
    """A title, a legend and the charts.

    ``actions`` returns the controls beside the title, and ``extras`` those under the legend. Without ``bands`` no
    interval is drawn.
    """

    def __init__(
        self,
        state: State,
        actions: Callable[[], list[Field]] = list,
        extras: Callable[[], list[Field]] = list,
        plot_height: int | str = _PLOT_HEIGHT,
        bands: bool = True,
    ) -> None:
        super().__init__()
        self._state, self._actions, self._extras, self._bands = state, actions, extras, bands
        self.layers = Layers(state)
        self.wanted: Sequence[Layer] = ()  # what is on screen, or will be once it is solved
        self.drawing: Drawing | None = None
        self._job = Job(state)
        self.charts: list[Chart] = []
        self._spans: dict[object, Span] = {}
        self._points: list[bk.ColumnDataSource] = []
        self.deviations: Chart | None = None
        styles = [stylesheet("board")]
        self.heading = Form(state, self._heading_fields, stylesheets=styles)
        self._cards = Cards(plot_height=plot_height, stylesheets=styles)
        self._below: Cards | None = None
        self._layout = pn.Column(self.heading, self._cards, sizing_mode="stretch_width", margin=0)

    @property
    def sheet(self) -> Sheet | None:
        """The curves and points on screen."""
        return self.drawing.sheet if self.drawing else None

    def add_details(self, between: Sequence[Any] = ()) -> None:
        """Show the deviations and the sources too, from now on."""
        self._below = Cards(plot_height=230, stylesheets=[stylesheet("board"), stylesheet("deviations")])
        if self.drawing:
            self._draw_below(self._below, self.drawing, refit=True)
        self._layout.extend([*between, self._below])

    def __panel__(self) -> pn.Column:
        return self._layout

    def show_address(self, query: str) -> None:
        """Draw the plot at an address, and leave the visitor's own choices alone."""
        self.show_settings(*self.layers.read(query)[:2])

    def show_settings(self, choices: Choices, settings: PlotSettings) -> None:
        """Draw the plot of some choices and settings.

        A class mostly asks for the same plots, so a drawing is kept for the next visitor unless it holds anything
        private.
        """
        key = self.layers.key(choices, settings), self._state.present, self._bands
        own = self.layers.own_memory
        if drawing := own.get(key) or (None if self.layers.has_private_data else SHARED.get(key)):
            self._job.cancel()
            self.wanted = drawing.sheet.layers
            self._draw(drawing)
            return
        layers = self.layers.of(choices, settings)
        memory = SHARED if all(layer.scene.memory is SHARED for layer in layers) else own
        self._solve(layers, lambda drawing: memory.keep(key, drawing, drawing.size))

    def show(self, layers: Sequence[Layer]) -> None:  # type: ignore[override]
        """Solve and draw some layers."""
        self._solve(layers, lambda drawing: None)

    def _solve(self, layers: Sequence[Layer], keep: Callable[[Drawing], None]) -> None:
        """Solve at once if that is quick, and else in the background."""
        self.wanted, enlarged = layers, self._state.present

        def work(report: Callable[[], None] = lambda: None) -> Drawing:
            sheet = solve(layers, report)
            drawing = Drawing(sheet if self._bands else without_bands(sheet), enlarged)
            keep(drawing)
            return drawing

        curves = sum(len(layer.models) * len(layer.plot.series) for layer in layers)
        if layers[0].plot.slow or curves > _MAX_CURVES_AT_ONCE:
            if self.drawing is None:
                self._cards.show([Card(layers[0].plot.title, message=tag("p", "Solving…"))])
            self._job.start(work, self._draw)
        else:
            self._job.cancel()
            self._draw(work())

    def script(self) -> str:
        """Return the Python that reproduces what is drawn."""
        return export.script(self.sheet) if self.sheet else ""

    def reset_zoom(self) -> None:
        """Return every axis to its fitted range."""
        for span in self._spans.values():
            span.reset()

    def _heading_fields(self) -> list[Field]:
        if self.drawing is None:
            return []
        actions = gather(self._actions(), class_="row actions")
        top = gather([actions], "div", tag("h1", self.drawing.sheet.plot.title), class_="heading")
        return [top, Field(self.drawing.legend), *self._extras()]

    def _build(self, drawing: Drawing) -> None:
        self._parts = parts = Parts(drawing.enlarged, outline="outline")
        sheet, branches = drawing.sheet, range(len(drawing.points))
        self._spans = {key: Span() for key in ("swept", "deviation", *branches)}
        self._points = [
            parts.source(f"measurements:branch{index + 1}" if index else "measurements") for index in branches
        ]
        self.charts = [
            Chart(
                parts,
                drawing.page_axes(panel),
                panels.on_page(sheet, self._spans["swept"], self._spans[panel.branch]),
                self._points[panel.branch],
                panel.strokes,
                sheet.plot.flipped,
                panel.labelled,
            )
            for panel in drawing.panels
        ]
        self.deviations = None

    def _fill(self, drawing: Drawing) -> None:
        for source, columns in zip(self._points, drawing.points, strict=True):
            update_source(source, columns)
        for panel, chart, curves, labels in zip(
            drawing.panels, self.charts, drawing.curves, drawing.labels, strict=True
        ):
            for source, columns in zip(chart.curves, curves, strict=True):
                update_source(source, columns)
            if chart.labels and labels:
                update_source(chart.labels, labels)
            chart.name_axes(drawing.page_axes(panel))

    def _draw(self, drawing: Drawing) -> None:
        before, sheet = self.drawing, drawing.sheet
        rebuilt = before is None or before.shape != drawing.shape
        if rebuilt:
            self._build(drawing)
        self.drawing = drawing
        self._fill(drawing)
        refit = before is None or rebuilt or _settings_that_refit(before.sheet) != _settings_that_refit(sheet)
        if before is None or refit or not _only_edited(before.sheet, sheet):
            axes = {"swept": drawing.axes[0][0]} | {branch: pair[1] for branch, pair in enumerate(drawing.axes)}
            for key, axis in axes.items():
                self._spans[key].fit(axis, drawing.extents[key], refit)
        self._cards.show(
            drawing.cards,
            [chart.plot for chart in self.charts] if rebuilt else None,
            after=drawing.after,
            wide=len({trace.number for trace in sheet.traces}) > 1,
            together=sheet.plot.title,
            rows=len(sheet.plot.x.ticks or ()) if sheet.plot.flipped else 0,
            per_row=len(sheet.models)
            if sheet.plot.per_model and drawing.panels[0].model and len(sheet.models) > 1
            else 0,
        )
        if self._below:
            self._draw_below(self._below, drawing, refit)
        self.heading.refresh()

    def _draw_below(self, below: Cards, drawing: Drawing, refit: bool) -> None:
        columns, axes = drawing.deviations, (drawing.axes[0][0], Axis(DEVIATION))
        plots = None
        if self.deviations is None:
            spans = self._spans["swept"], self._spans["deviation"]
            self.deviations = Chart(self._parts, axes, spans, self._parts.source("deviations"))
            self.deviations.mark_zero()
            plots = [self.deviations.plot]
        update_source(self.deviations.points, columns)
        self.deviations.name_axes(axes)
        if columns["y"].size:
            self._spans["deviation"].fit(axes[1], np.append(columns["y"], 0), refit)
        below.show([drawing.deviation_card], plots, after=drawing.sources)
