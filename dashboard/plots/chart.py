"""One Bokeh plot whose sources are updated in place.

It is assembled from bare models, because ``figure`` adds tools and spare glyphs that every visitor would pay for.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from bokeh import models as bk
from bokeh.core.properties import field

from ..widgets.cards import OUTLINE
from .calls import Array
from .quantities import Quantity
from .ticks import log_ticker, tick_formatter

NEUTRAL = "#7c8794"
_MARGIN = 0.04
_SLANT = 1.1  # radians, for many names along an axis
_RESET_RANGES = """
for (const range of [cb_obj.origin.x_range, cb_obj.origin.y_range]) {
  range.setv({start: range.reset_start, end: range.reset_end})
}
"""


@dataclass(frozen=True)
class Axis:
    """What an axis shows. ``tight`` axes end where the data end."""

    quantity: Quantity
    log: bool = False
    from_zero: bool = False
    tight: bool = False

    @property
    def shape(self) -> tuple[object, ...]:
        """What cannot change without a new plot."""
        return self.log, self.quantity.whole, tuple((self.quantity.ticks or {}).items())

    def clean(self, values: Any) -> Array:
        """Return the values with NaN for those that this axis has no place for."""
        values = np.asarray(values, dtype=float)
        return np.where(np.isfinite(values) & ((values > 0) | (not self.log)), values, np.nan)

    def limits(self, values: Array) -> tuple[float, float]:
        """Return a range that holds the values."""
        values = self.clean(values)
        values = values[np.isfinite(values)]
        if not values.size:
            return (0.1, 10.0) if self.log else (0.0, 1.0)
        low, high = float(values.min()), float(values.max())
        if self.log:
            margin = max((high / low) ** _MARGIN, 1.05)
            return low / margin, high * margin
        if self.quantity.ticks or self.quantity.whole:
            return low - 0.5, high + 0.5
        if self.from_zero:
            low = min(low, 0.0)
        margin = (high - low) * (0.02 if self.tight else _MARGIN) or abs(high) * _MARGIN or 1.0
        return (0.0 if self.from_zero and low == 0 else low - margin), high + margin


@dataclass(frozen=True)
class Stroke:
    """How one curve looks. ``name`` is that of its source."""

    name: str
    color: str
    dash: tuple[int, ...]
    pinned: bool = False
    band: float = 0.0  # the opacity of its interval
    dots: bool = False  # its values stand at whole numbers or categories
    joined: bool = True  # no line runs between categories, and their intervals are bars


class Span:
    """The range of an axis, which several charts may share. It follows the data unless the visitor has zoomed."""

    def __init__(self) -> None:
        self.range = bk.Range1d(0.1, 1)
        self._fitted = (0.1, 1.0)

    def fit(self, axis: Axis, values: Array, force: bool) -> None:
        """Fit the values if forced, or else only once they leave the frame or shrink to a part of it."""
        low, high = axis.limits(values)
        if not force:
            if not np.allclose((self.range.start, self.range.end), self._fitted, rtol=1e-9, atol=0):
                return
            place = math.log if axis.log else float
            room = place(self._fitted[1]) - place(self._fitted[0])
            overflow = max(place(self._fitted[0]) - place(low), place(high) - place(self._fitted[1]))
            if overflow < 0.03 * room and place(high) - place(low) > 0.45 * room:
                return
        self._fitted = low, high
        self.range.update(start=low, end=high, reset_start=low, reset_end=high)

    def reset(self) -> None:
        """Undo the visitor's zoom."""
        self.range.update(start=self._fitted[0], end=self._fitted[1])


def update_source(source: bk.ColumnDataSource, data: Mapping[str, Any]) -> None:
    """Replace the data of a source, unless it is the same, so that nothing needless is sent or painted."""

    def same(old: Any, new: Any) -> bool:
        return np.array_equal(old, new, equal_nan=True) if isinstance(new, np.ndarray) else list(old) == list(new)

    if source.data.keys() != data.keys() or not all(same(source.data[name], data[name]) for name in data):
        source.data = dict(data)


def _ticker(axis: Axis) -> bk.Ticker:
    if axis.log:
        return log_ticker()
    if axis.quantity.ticks:
        return bk.FixedTicker(ticks=sorted(axis.quantity.ticks))
    return bk.BasicTicker(desired_num_ticks=5, num_minor_ticks=0, min_interval=1 if axis.quantity.whole else 0)


class Parts:
    """The models that all charts on a page can share. Each model costs time to build, to send and to start.

    ``outline`` is the colour around the markers, or the column that holds it.
    """

    def __init__(self, enlarged: bool, outline: str = OUTLINE) -> None:
        self.size = 1.6 if enlarged else 1.0
        self.scales = {False: bk.LinearScale(), True: bk.LogScale()}
        self.markers = bk.Scatter(
            x="x", y="y", marker="marker", size="size", fill_color="fill", line_color=outline, line_width=1.2
        )
        self.zoom_box = bk.BoxZoomTool().overlay
        self.reset = bk.CustomJS(code=_RESET_RANGES, module=False)
        self._filter, self._policy = bk.AllIndices(), bk.UnionRenderers()
        self._formatter, self._spacing = tick_formatter(), bk.NoOverlap(min_distance=5)
        self._guides: dict[tuple[Span, int], tuple[bk.Axis, bk.Grid]] = {}

    def guides(self, axis: Axis, span: Span, dimension: int) -> tuple[bk.Axis, bk.Grid]:
        """Return the axis and the grid lines of a span."""
        if (span, dimension) not in self._guides:
            model = (bk.LogAxis if axis.log else bk.LinearAxis)(
                ticker=_ticker(axis),
                formatter=self._formatter,
                major_label_policy=self._spacing,
                major_label_overrides=dict(axis.quantity.ticks or {}),
                major_tick_in=0,
                major_label_orientation=_SLANT
                if dimension == 0 and len(axis.quantity.ticks or ()) > 8
                else "horizontal",
            )
            self._guides[span, dimension] = model, bk.Grid(dimension=dimension, ticker=model.ticker)
        return self._guides[span, dimension]

    def source(self, name: str | None = None) -> bk.ColumnDataSource:
        """Return an empty source."""
        return bk.ColumnDataSource(name=name, selection_policy=self._policy)

    def renderer(self, source: bk.ColumnDataSource, glyph: bk.Glyph) -> bk.GlyphRenderer:
        """Return what draws a source with a glyph."""
        view = bk.CDSView(filter=self._filter)
        return bk.GlyphRenderer(
            data_source=source, glyph=glyph, view=view, selection_glyph=None, nonselection_glyph=None
        )


def _band(stroke: Stroke, flipped: bool) -> bk.Glyph:
    if not stroke.joined:
        ends = {"x0": "low", "x1": "high", "y0": "y", "y1": "y"}
        upright = {"x0": "x", "x1": "x", "y0": "low", "y1": "high"}
        line = {"line_color": stroke.color, "line_alpha": 1.5 * stroke.band, "line_width": 8}
        return bk.Segment(**(ends if flipped else upright), **line)
    fill: dict[str, Any] = {"fill_color": stroke.color, "fill_alpha": stroke.band}
    return bk.HArea(x1="low", x2="high", y="y", **fill) if flipped else bk.VArea(x="x", y1="low", y2="high", **fill)


def _line(stroke: Stroke, size: float) -> bk.Glyph:
    width, dash = (1.7 if stroke.pinned else 2.5) * size, [round(size * length) for length in stroke.dash]
    return bk.Line(x="x", y="y", line_color=stroke.color, line_width=width, line_dash=dash)


def _dots(stroke: Stroke, size: float) -> bk.Glyph:
    diameter = (6 if stroke.joined else 9) * size
    return bk.Scatter(x="x", y="y", size=diameter, fill_color=stroke.color, line_color=None)


def _labels(size: float) -> bk.Glyph:
    return bk.Text(
        x="x", y="y", text="text", anchor=field("anchor"), text_color="white", text_font_size=f"{11 * size:.0f}px",
        text_font_style="bold", background_fill_color="color", padding=(3, 1), border_radius=3,
    )  # fmt: skip


class Chart:
    """Curves under points. In every source ``x`` runs across the page and ``y`` up it."""

    def __init__(
        self,
        parts: Parts,
        axes: tuple[Axis, Axis],
        spans: tuple[Span, Span],
        points: bk.ColumnDataSource,
        strokes: Sequence[Stroke] = (),
        flipped: bool = False,
        labelled: bool = False,
    ) -> None:
        self.points = points
        self.curves = [parts.source(stroke.name) for stroke in strokes]
        self.labels = parts.source() if labelled else None
        self._axes, grids = zip(*(parts.guides(axes[index], spans[index], index) for index in (0, 1)), strict=True)
        curves = list(zip(strokes, self.curves, strict=True))
        markers = parts.renderer(points, parts.markers)
        renderers = [
            *(parts.renderer(source, _band(stroke, flipped)) for stroke, source in curves if stroke.band),
            *(parts.renderer(source, _line(stroke, parts.size)) for stroke, source in curves if stroke.joined),
            *(parts.renderer(source, _dots(stroke, parts.size)) for stroke, source in curves if stroke.dots),
            markers,
            *([parts.renderer(self.labels, _labels(parts.size))] if self.labels else []),
        ]
        hover = bk.HoverTool(renderers=[markers], tooltips="<b>@source</b><br>@conditions<br>@reading", limit=3)
        self.plot = bk.Plot(
            x_range=spans[0].range,
            y_range=spans[1].range,
            x_scale=parts.scales[axes[0].log],
            y_scale=parts.scales[axes[1].log],
            below=[self._axes[0]],
            left=[self._axes[1]],
            center=list(grids),
            renderers=renderers,
            toolbar=bk.Toolbar(tools=[bk.BoxZoomTool(overlay=parts.zoom_box), hover]),
            toolbar_location=None,
            title=None,
            min_border_right=12,
            min_border_top=8,
            lod_threshold=None,
            sizing_mode="stretch_both",
            js_event_callbacks={"doubletap": [parts.reset]},
        )

    def mark_zero(self) -> None:
        """Draw the line that deviations are measured from."""
        self.plot.add_layout(bk.Span(location=0, dimension="width", line_color=NEUTRAL))

    def name_axes(self, axes: tuple[Axis, Axis]) -> None:
        """Label both axes."""
        for model, axis in zip(self._axes, axes, strict=True):
            if model.axis_label != axis.quantity.title:
                model.axis_label = axis.quantity.title
