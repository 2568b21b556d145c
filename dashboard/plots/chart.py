"""One Bokeh plot whose sources are updated in place.

It is assembled from bare models, because ``figure`` adds tools and spare glyphs that every visitor would pay for.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from bokeh import models as bk

from .calls import Array
from .quantities import Quantity

_MARGIN = 0.04
_INK = "#30363d"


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
    band: bool = False
    dots: bool = False  # its values stand at whole numbers or categories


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


def _axis_model(axis: Axis) -> bk.Axis:
    if axis.log:
        return bk.LogAxis(ticker=bk.LogTicker(desired_num_ticks=5, num_minor_ticks=0), major_tick_in=0)
    ticks = axis.quantity.ticks
    if ticks:
        return bk.LinearAxis(ticker=bk.FixedTicker(ticks=list(ticks)), major_label_overrides=ticks, major_tick_in=0)
    ticker = bk.BasicTicker(desired_num_ticks=5, num_minor_ticks=0, min_interval=1 if axis.quantity.whole else 0)
    return bk.LinearAxis(ticker=ticker, major_tick_in=0)


def _renderer(source: bk.ColumnDataSource, glyph: bk.Glyph) -> bk.GlyphRenderer:
    return bk.GlyphRenderer(data_source=source, glyph=glyph, selection_glyph=None, nonselection_glyph=None)


class Chart:
    """Curves over points. In every source ``x`` runs across the page and ``y`` up it."""

    def __init__(
        self,
        axes: tuple[Axis, Axis],
        spans: tuple[Span, Span],
        points: bk.ColumnDataSource,
        strokes: Sequence[Stroke] = (),
        flipped: bool = False,
        labelled: bool = False,
        enlarged: bool = False,
    ) -> None:
        size = 1.6 if enlarged else 1.0
        self.points = points
        self._axes = [_axis_model(axis) for axis in axes]
        self.curves = [bk.ColumnDataSource({"x": [], "y": [], "low": [], "high": []}, name=s.name) for s in strokes]
        self.labels = bk.ColumnDataSource({"x": [], "y": [], "text": [], "color": []}) if labelled else None
        bands, lines, dots = [], [], []
        for stroke, source in zip(strokes, self.curves, strict=True):
            if stroke.band:
                fill: dict[str, Any] = {"fill_color": stroke.color, "fill_alpha": 0.16}
                band = (
                    bk.HArea(x1="low", x2="high", y="y", **fill)
                    if flipped
                    else bk.VArea(x="x", y1="low", y2="high", **fill)
                )
                bands.append(_renderer(source, band))
            width = (1.7 if stroke.pinned else 2.5) * size
            line = bk.Line(
                x="x",
                y="y",
                line_color=stroke.color,
                line_width=width,
                line_dash=[round(size * length) for length in stroke.dash],
            )
            lines.append(_renderer(source, line))
            if stroke.dots:
                dots.append(
                    _renderer(source, bk.Scatter(x="x", y="y", size=6 * size, fill_color=stroke.color, line_color=None))
                )
        markers = _renderer(
            points,
            bk.Scatter(x="x", y="y", marker="marker", size="size", fill_color="fill", line_color=_INK, line_width=1.2),
        )
        renderers = [*bands, *lines, *dots, markers]
        if self.labels:
            text = bk.Text(
                x="x", y="y", text="text", anchor="center", text_color="white", text_font_size=f"{11 * size:.0f}px",
                text_font_style="bold", background_fill_color="color", padding=(3, 1), border_radius=3,
            )  # fmt: skip
            renderers.append(_renderer(self.labels, text))
        tooltip = "<b>@source</b><br>@conditions<br>@reading"
        self.plot = bk.Plot(
            x_range=spans[0].range,
            y_range=spans[1].range,
            x_scale=bk.LogScale() if axes[0].log else bk.LinearScale(),
            y_scale=bk.LogScale() if axes[1].log else bk.LinearScale(),
            below=[self._axes[0]],
            left=[self._axes[1]],
            center=[bk.Grid(dimension=index, axis=axis) for index, axis in enumerate(self._axes)],
            renderers=renderers,
            toolbar=bk.Toolbar(tools=[bk.BoxZoomTool(), bk.HoverTool(renderers=[markers], tooltips=tooltip, limit=3)]),
            toolbar_location=None,
            title=None,
            min_border_right=12,
            min_border_top=8,
            lod_threshold=None,
            sizing_mode="stretch_both",
        )
        self.plot.js_on_event("doubletap", bk.CustomJS(code="cb_obj.origin.reset.emit()", module=False))

    def name_axes(self, axes: tuple[Axis, Axis]) -> None:
        """Label both axes."""
        for model, axis in zip(self._axes, axes, strict=True):
            if model.axis_label != axis.quantity.title:
                model.axis_label = axis.quantity.title
