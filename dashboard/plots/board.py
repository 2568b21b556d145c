"""The charts of a plot in their cards, redrawn in place as the scene changes."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import panel as pn
from bokeh import models as bk
from panel.viewable import Viewer

from ..shell.background import Job
from ..shell.state import State
from ..widgets.components import Card, Cards, Form, Key
from ..widgets.controls import Field, gather
from ..widgets.markup import Markup, join, tag
from ..widgets.style import stylesheet
from . import captions, details, export, panels
from .chart import Axis, Chart, Parts, Span, update_source
from .labels import label_columns
from .layers import Layers
from .panels import DEVIATION, Panel
from .sheet import Layer, Sheet, solve

# With more curves than this even a quick plot would hold up other visitors, so it is solved in the background.
_MAX_CURVES_AT_ONCE = 8
# While only these change, the visitor's zoom and a steady frame matter more than a tight fit.
_NUDGES = ("T", "p", "liquid", "parameters", "theme", "present")
_BAND_ROOM = 1.3
_PLOT_HEIGHT = "clamp(240px, 100vh - 170px - 9.5 * var(--type), 620px)"


def _settings_that_refit(sheet: Sheet) -> tuple[object, ...]:
    scene = sheet.scene
    rest = {name: value for name, value in scene.values.items() if name not in (*_NUDGES, "edits")}
    return rest, scene.liquid.family, [trace.drawn for trace in sheet.traces if not trace.layer.pin].count(True) > 0


class PlotBoard(Viewer):
    """A title, a legend and the charts.

    ``actions`` returns the controls beside the title, and ``extras`` those under the legend.
    """

    def __init__(
        self,
        state: State,
        actions: Callable[[], list[Field]] = list,
        extras: Callable[[], list[Field]] = list,
        plot_height: int | str = _PLOT_HEIGHT,
    ) -> None:
        super().__init__()
        self._state, self._actions, self._extras = state, actions, extras
        self.layers = Layers(state)
        self.sheet: Sheet | None = None
        self._job = Job(state)
        self._shape: object = None
        self._charts: list[Chart] = []
        self._spans: dict[object, Span] = {}
        self._points: list[bk.ColumnDataSource] = []
        self._deviations: Chart | None = None
        styles = [stylesheet("board")]
        self.heading = Form(state, self._heading_fields, stylesheets=styles)
        self._cards = Cards(plot_height=plot_height, stylesheets=styles)
        self._below: Cards | None = None
        self._layout = pn.Column(self.heading, self._cards, sizing_mode="stretch_width", margin=0)

    def add_details(self, between: Sequence[Any] = ()) -> None:
        """Show the deviations and the sources too, from now on."""
        self._below = Cards(plot_height=230, stylesheets=[stylesheet("board"), stylesheet("deviations")])
        if self.sheet:
            self._draw_below(self._below, self.sheet, panels.arrange(self.sheet), refit=True)
        self._layout.extend([*between, self._below])

    def __panel__(self) -> pn.Column:
        return self._layout

    def show_address(self, query: str) -> None:
        """Draw the plot at an address, and leave the visitor's own choices alone."""
        self.show(self.layers.at_address(query))

    def show(self, layers: Sequence[Layer]) -> None:  # type: ignore[override]
        """Solve and draw: at once if that is quick, and else in the background."""
        curves = sum(len(layer.models) * len(layer.plot.series) for layer in layers)
        if layers[0].plot.slow or curves > _MAX_CURVES_AT_ONCE:
            if self.sheet is None:
                self._cards.show([Card(layers[0].plot.title, message=tag("p", "Solving…"))])
            self._job.start(lambda report: solve(layers, report), self._draw)
        else:
            self._job.cancel()
            self._draw(solve(layers))

    def script(self) -> str:
        """Return the Python that reproduces what is drawn."""
        return export.script(self.sheet) if self.sheet else ""

    def reset_zoom(self) -> None:
        """Return every axis to its fitted range."""
        for span in self._spans.values():
            span.reset()

    def _heading_fields(self) -> list[Field]:
        if self.sheet is None:
            return []
        actions = gather(self._actions(), class_="row actions")
        top = gather([actions], "div", tag("h1", self.sheet.plot.title), class_="heading")
        return [top, Field(captions.shared_legend(self.sheet)), *self._extras()]

    def _page_axes(self, sheet: Sheet, panel: Panel) -> tuple[Axis, Axis]:
        return panels.on_page(sheet, *panels.axes_of(sheet, panel.branch))

    def _build(self, sheet: Sheet, arranged: Sequence[Panel]) -> None:
        self._parts = parts = Parts(self._state.present)
        branches = range(len(sheet.plot.y))
        self._spans = {key: Span() for key in ("swept", "deviation", *branches)}
        self._points = [
            parts.source(f"measurements:branch{index + 1}" if index else "measurements") for index in branches
        ]
        self._charts = [
            Chart(
                parts,
                self._page_axes(sheet, panel),
                panels.on_page(sheet, self._spans["swept"], self._spans[panel.branch]),
                self._points[panel.branch],
                panel.strokes,
                sheet.plot.flipped,
                panel.labelled,
            )
            for panel in arranged
        ]
        self._deviations = None

    def _draw(self, sheet: Sheet) -> None:
        arranged, enlarged = panels.arrange(sheet), self._state.present
        shape = enlarged, sheet.plot.flipped, [
            (panel.strokes, panel.labelled, *(axis.shape for axis in self._page_axes(sheet, panel)))
            for panel in arranged
        ]  # fmt: skip
        rebuilt = shape != self._shape
        if rebuilt:
            self._build(sheet, arranged)
        before, self.sheet, self._shape = self.sheet, sheet, shape
        refit = rebuilt or before is None or _settings_that_refit(before) != _settings_that_refit(sheet)
        only_edited = before is not None and before.scene.but(edits=None) == sheet.scene.but(edits=None)

        extents: dict[object, list[Any]] = {key: [[]] for key in self._spans}
        points = [panels.point_columns(sheet, branch, enlarged) for branch in range(len(self._points))]
        for branch, columns in enumerate(points):
            update_source(self._points[branch], columns)
            self._extend(extents, sheet, branch, columns)
        for panel, chart in zip(arranged, self._charts, strict=True):
            curves = [panels.curve_columns(sheet, trace) for trace in panel.traces]
            for source, columns in zip(chart.curves, curves, strict=True):
                update_source(source, columns)
                self._extend(extents, sheet, panel.branch, columns)
            if chart.labels:
                update_source(chart.labels, label_columns(sheet, panel, curves, points[panel.branch]))
            chart.name_axes(self._page_axes(sheet, panel))
        if refit or not only_edited:
            axes = {branch: panels.axes_of(sheet, branch)[1] for branch in range(len(self._points))}
            for key, axis in [("swept", panels.axes_of(sheet, 0)[0]), *axes.items()]:
                self._spans[key].fit(axis, np.concatenate(extents[key]), refit)

        said = captions.shared_warnings(arranged)
        cards = [captions.panel_card(sheet, panel, said) for panel in arranged]
        remarks = [tag("p", captions.sentence(text), class_="note") for text in (*said, sheet.plot.note) if text]
        self._cards.show(
            cards,
            [chart.plot for chart in self._charts] if rebuilt else None,
            after=join(remarks),
            wide=len({trace.number for trace in sheet.traces}) > 1,
        )
        if self._below:
            self._draw_below(self._below, sheet, arranged, refit)
        self.heading.refresh()

    @staticmethod
    def _extend(extents: dict[object, list[Any]], sheet: Sheet, branch: int, columns: dict[str, Any]) -> None:
        swept, result = panels.on_page(sheet, columns["x"], columns["y"])
        extents["swept"].append(swept[np.isfinite(result)])
        # A band may widen the frame, but a very wide one would squeeze the curves into a corner.
        ends = [np.clip(columns[end], result / _BAND_ROOM, result * _BAND_ROOM) for end in {"low", "high"} & {*columns}]
        extents[branch] += [result, *ends]

    def _draw_below(self, below: Cards, sheet: Sheet, arranged: Sequence[Panel], refit: bool) -> None:
        columns = panels.deviation_columns(sheet, arranged, self._state.present)
        axes = panels.axes_of(sheet, 0)[0], Axis(DEVIATION)
        plots = None
        if self._deviations is None:
            spans = self._spans["swept"], self._spans["deviation"]
            self._deviations = Chart(self._parts, axes, spans, self._parts.source("deviations"))
            self._deviations.plot.add_layout(bk.Span(location=0, dimension="width", line_color="#7c8794"))
            plots = [self._deviations.plot]
        update_source(self._deviations.points, columns)
        self._deviations.name_axes(axes)
        if columns["y"].size:
            self._spans["deviation"].fit(axes[1], np.append(columns["y"], 0), refit)
        keys = {
            (label := captions.variant_label(trace)): Key(label, stroke.color, marker=panels.model_marker(trace))
            for panel in arranged
            for trace, stroke in zip(panel.traces, panel.strokes, strict=True)
            if trace.modelled.size
        }
        card = Card(
            "Deviations from the measurements",
            legend=list(keys.values()),
            note=details.deviation_table(sheet),
            message=Markup() if keys else tag("p", "No measured point is drawn, so there is nothing to compare with."),
            caption=sheet.plot.title,
        )
        below.show([card], plots, after=details.sources(sheet))
