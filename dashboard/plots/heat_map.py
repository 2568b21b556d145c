"""A grid of coloured cells that can be clicked, updated in place."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from bokeh import models as bk
from bokeh.colors import RGB
from bokeh.transform import dodge, transform

from .chart import update_source

# These show on white, on near-black and on every colour of the palette.
HIGHLIGHT = "#f0541e"
NEUTRAL = "#7c8794"
# A dot is light with a dark outline, and a square the other way round.
MARK_FILL, MARK_OUTLINE = "#ffffff", "#30363d"
_HATCHES = {"extrapolated": "/", "uncalibrated": "x"}
_FIT_TEXT = "text.setv({visible: cb_obj.inner_width > cb_obj.x_range.end * text.tags[0]}, {sync: false})"


@dataclass(frozen=True)
class Cell:
    """One cell. ``key`` is what a click reports, and ``details`` shows on hover under ``title``."""

    key: str
    column: int
    row: int
    value: float
    text: str
    title: str
    details: str
    origin: str = ""
    dotted: bool = False
    squared: bool = False


@dataclass(frozen=True)
class Shading:
    """Whether the colours go by ratios, and whether the palette runs from the largest value to the smallest."""

    log: bool = False
    reverse: bool = False


def on_pick(source: bk.ColumnDataSource, pick: Callable[[str], None]) -> None:
    """Call ``pick`` with the ``key`` of the glyph that a tap tool hits, and be ready for the same one again."""

    def tapped(_name: str, _old: list[int], new: list[int]) -> None:
        keys = source.data["key"]
        if len(new) and new[-1] < len(keys):
            pick(keys[new[-1]])
        source.selected.indices = []

    source.selected.on_change("indices", tapped)


def hit_tools(renderer: bk.GlyphRenderer) -> bk.Toolbar:
    """Return the tools that explain a glyph on hover and pick it on a tap."""
    hover = bk.HoverTool(
        renderers=[renderer], tooltips="<b>@title</b><br>@details", limit=1, point_policy="follow_mouse"
    )
    return bk.Toolbar(tools=[bk.TapTool(renderers=[renderer], mode="replace"), hover])


def draw(plot: bk.Plot, source: bk.ColumnDataSource, glyph: bk.Glyph) -> bk.GlyphRenderer:
    """Add a glyph that looks the same whether or not it is selected."""
    return plot.add_glyph(source, glyph, selection_glyph=None, nonselection_glyph=None)


def _axis(**options: object) -> bk.LinearAxis:
    return bk.LinearAxis(ticker=bk.FixedTicker(), axis_line_alpha=0, major_tick_in=0, major_tick_out=0, **options)  # type: ignore[arg-type]


class HeatMap:
    """Rows run from the top down. The source of the cells is called ``name``."""

    def __init__(self, name: str, palette: Sequence[str], column_title: str = "") -> None:
        self._inks = ["#10161c" if RGB.from_hex_string(color).luminance > 0.2 else "#ffffff" for color in palette]
        self._palette, self.shading = list(palette), Shading()
        self._mapper = bk.LinearColorMapper(palette=list(palette), low=0, high=1, nan_color="#7c879426")
        self._axes = _axis(axis_label=column_title or None, axis_label_standoff=3), _axis()
        self._ranges = bk.Range1d(-0.5, 0.5), bk.Range1d(0.5, -0.5)
        self.cells = bk.ColumnDataSource(self._columns([]), name=name)
        self._outline = bk.ColumnDataSource({"x": [], "y": []}, name=f"{name}:picked")
        self.plot = plot = bk.Plot(
            x_range=self._ranges[0], y_range=self._ranges[1], left=[self._axes[1]], title=None, toolbar_location=None,
            outline_line_alpha=0, min_border=4, min_border_right=10, sizing_mode="stretch_both",
        )  # fmt: skip
        plot.add_layout(self._axes[0], "below" if column_title else "above")
        color = transform("shade", self._mapper)
        boxes = bk.Rect(x="x", y="y", width=0.96, height=0.94, line_color=None, fill_color=color)
        plot.toolbar = hit_tools(draw(plot, self.cells, boxes))
        hatch = bk.Rect(
            x="x", y=dodge("y", 0.36), width=0.96, height=0.22, line_color=None, fill_color=None,
            hatch_pattern="hatch", hatch_color="ink", hatch_alpha=0.8, hatch_scale=10,
        )  # fmt: skip
        draw(plot, self.cells, hatch)
        self._words = bk.Text(x="x", y="y", text="text", text_color="ink", anchor="center")
        self._text = draw(plot, self.cells, self._words)
        draw(plot, self.cells, bk.Scatter(x="dot_x", y="dot_y", size=5, fill_color=MARK_FILL, line_color=MARK_OUTLINE))
        square = bk.Scatter(
            x="square_x", y="dot_y", marker="square", size=6, fill_color=MARK_OUTLINE, line_color=MARK_FILL
        )
        draw(plot, self.cells, square)
        frame = bk.Rect(x="x", y="y", width=0.96, height=0.94, fill_color=None, line_color=HIGHLIGHT, line_width=3)
        draw(plot, self._outline, frame).level = "annotation"
        self._scale = bk.ColorBar(
            color_mapper=self._mapper, height=7, padding=2, margin=0, background_fill_color=None,
            major_tick_line_color=None, ticker=bk.BasicTicker(desired_num_ticks=5), label_standoff=3,
            major_label_text_color=NEUTRAL,
        )  # fmt: skip
        plot.add_layout(self._scale, "below")
        # Numbers that do not fit their cells are left to the colours and the hover.
        plot.js_on_change("inner_width", bk.CustomJS(args={"text": self._text}, code=_FIT_TEXT, module=False))

    def _columns(self, cells: Sequence[Cell]) -> dict[str, object]:
        x, y = np.array([(cell.column, cell.row) for cell in cells], dtype=float).reshape(-1, 2).T
        values = np.array([cell.value for cell in cells], dtype=float)
        low, high = float(self._mapper.low or 0), float(self._mapper.high or 0)
        scaled = np.log(np.maximum(values, 1e-300)) if self.shading.log else values
        shades = np.clip((scaled - low) / (high - low), 0, 1) * (len(self._inks) - 1)
        inks = self._inks[::-1] if self.shading.reverse else self._inks
        return {
            **{name: [getattr(cell, name) for cell in cells] for name in ("key", "text", "title", "details")},
            "x": x,
            "y": y,
            "value": values,
            "shade": scaled,
            "ink": [NEUTRAL if np.isnan(shade) else inks[round(shade)] for shade in shades],
            "hatch": [_HATCHES.get(cell.origin, " ") for cell in cells],
            "dot_x": np.where([cell.dotted for cell in cells], x + 0.31, np.nan),
            "square_x": np.where([cell.squared for cell in cells], x - 0.31, np.nan),
            "dot_y": y - 0.3,
        }

    def slant_labels(self, angle: float) -> None:
        """Turn the columns' labels by an angle in radians."""
        self._axes[0].major_label_orientation = angle

    def _set_scale(self, low: float, high: float) -> None:
        high = high if high > low else low + (abs(low) or 1)
        marks = [float(f"{mark:.2g}") for mark in np.geomspace(low, high, 11)[1::2]] if self.shading.log else []
        ticks = {float(np.log(mark)): f"{mark:g}" for mark in marks}
        if ticks != self._scale.major_label_overrides:
            ticker = bk.FixedTicker(ticks=list(ticks)) if ticks else bk.BasicTicker(desired_num_ticks=5)
            self._scale.update(ticker=ticker, major_label_overrides=ticks)
        low, high = (float(np.log(end)) if self.shading.log else end for end in (low, high))
        self._mapper.update(low=low, high=high, palette=self._palette[:: -1 if self.shading.reverse else 1])

    def show(
        self,
        cells: Sequence[Cell],
        labels: tuple[Sequence[str], Sequence[str]],
        picked: str | None = None,
        limits: tuple[float, float] | None = None,
        type_size: float = 10,
    ) -> None:
        """Draw cells under the ``labels`` of the columns and the rows. The colours span ``limits``, or the values."""
        values = [cell.value for cell in cells if np.isfinite(cell.value)] or [0.0]
        self._set_scale(*(limits or (min(values), max(values))))
        for axis, names in zip(self._axes, labels, strict=True):
            axis.ticker.update(ticks=list(range(len(names))))
            axis.major_label_overrides = dict(enumerate(names))
        self._ranges[0].end, self._ranges[1].start = len(labels[0]) - 0.5, len(labels[1]) - 0.5
        self._words.text_font_size = f"{type_size}px"
        self._text.tags = [0.52 * type_size * max((len(cell.text) for cell in cells), default=0) + 3]
        update_source(self.cells, self._columns(cells))
        chosen = [cell for cell in cells if cell.key == picked]
        update_source(self._outline, {"x": [cell.column for cell in chosen], "y": [cell.row for cell in chosen]})
