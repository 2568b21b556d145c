"""A chart that stands alone, with its title, legend and sources inside its own frame; and a figure of such charts."""

import os
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from bokeh import models as bk
from bokeh.embed import file_html
from bokeh.resources import INLINE
from markupsafe import escape

from ileos import InputError

from ..plots.calls import Array
from ..plots.chart import Axis, Chart, Parts, Span, Stroke, update_source
from ..plots.legends import BAND, stroke_key
from ..plots.markers import Columns, Markers, Placed, credit_of
from ..plots.points import Points
from ..plots.quantities import Quantity, pressure
from ..widgets.cards import Key
from ..widgets.markup import subscripted, tag

_WIDTH, _FRAME_HEIGHT, _ROW_HEIGHT = 820, 340, 24
_TITLE_CHARACTERS, _REMARK_CHARACTERS = 88, 120
_KEYS_PER_COLUMN = 22


@dataclass(frozen=True)
class Curve:
    """Results along a sweep, in the units of the axes. ``interval`` holds the two ends of its band."""

    label: str
    stroke: Stroke
    swept: Array
    values: Array
    interval: Sequence[Array] | None = None


@dataclass(frozen=True)
class Sketch:
    """One chart. If it is ``flipped``, the ``swept`` axis runs up the page. ``remarks`` stand under it."""

    title: str
    swept: Axis
    result: Axis
    curves: Sequence[Curve] = ()
    groups: Sequence[Placed] = ()
    flipped: bool = False
    remarks: Sequence[str] = ()

    def on_page(self, swept: Any, result: Any) -> tuple[Any, Any]:
        """Order a pair as across and up the page."""
        return (result, swept) if self.flipped else (swept, result)

    def place(self, points: Points, series: str = "", rank: int = 0) -> Placed:
        """Return measured points at their places on these axes."""
        swept, result = self.swept.quantity, self.result.quantity
        shown = show(result, points.value, points)
        x, y = self.on_page(self.swept.clean(swept.show(swept.of(points))), self.result.clean(shown))
        pressures = pressure("MPa").show(points.p)
        conditions = [f"{T:.5g} K, {p:.4g} MPa" for T, p in zip(points.T, pressures, strict=True)]
        readings = [f"{result.label}: {value:.5g} {result.unit.label}" for value in shown]
        return Placed(points, x, y, conditions, readings, series, rank)


def show(quantity: Quantity, values: Any, points: Points) -> Array:
    """Convert values from SI units, at points of one system."""
    liquid, solute = (next(iter(names), None) for names in (points.liquid, points.solute))
    return quantity.show(values, liquid and liquid.molar_mass, solute and solute.molar_mass) if points else values


def _curve_columns(sketch: Sketch, curve: Curve) -> Columns:
    x, y = sketch.on_page(sketch.swept.clean(curve.swept), sketch.result.clean(curve.values))
    low, high = map(sketch.result.clean, curve.interval or [np.full(x.size, np.nan)] * 2)
    return {"x": x, "y": y, "low": low, "high": high}


def _legend(keys: Sequence[Key], parts: Parts) -> tuple[bk.Legend, list[bk.GlyphRenderer]]:
    """Return a legend, and the renderers of its samples, which lie nowhere on the axes."""
    nowhere = bk.ColumnDataSource({"x": [np.nan], "y": [np.nan]})
    samples = []
    for key in keys:
        if key.marker:
            fill = {"fill_color": None if key.color == "none" else key.color, "fill_alpha": 0.25 if key is BAND else 1}
            shape = "square" if key.marker in ("band", "fill", "outline") else key.marker
            glyph = bk.Scatter(x="x", y="y", marker=shape, line_color=None if key is BAND else key.outline, **fill)
        else:
            glyph = bk.Line(x="x", y="y", line_color=key.color, line_width=2.5, line_dash=list(key.dash))
        samples.append(parts.renderer(nowhere, glyph))
    items = [
        bk.LegendItem(label={"value": key.label}, renderers=[each]) for key, each in zip(keys, samples, strict=True)
    ]
    legend = bk.Legend(
        items=items, location="top", border_line_color=None, label_text_font_size="12px", glyph_width=26, spacing=0,
        ncols=1 + len(keys) // _KEYS_PER_COLUMN,
    )  # fmt: skip
    return legend, samples


def _words(lines: Iterable[str], characters: int, **style: Any) -> bk.Title:
    text = "\n".join(textwrap.fill(line, characters) for line in lines)
    # Bokeh would typeset what stands between two pairs of dollar signs, and a user's file may hold anything.
    return bk.Title(text=text.replace("$$", "$ $"), **style)


def chart(sketch: Sketch, dots: tuple[Columns, Sequence[Key]] | None = None) -> bk.Plot:
    """Return the Bokeh plot of a sketch. ``dots`` are the columns and keys of markers, in place of its groups'."""
    parts, spans, markers = Parts(False, outline="outline"), (Span(), Span()), Markers(sketch.groups)
    points, point_keys = dots or (markers.columns(sketch.groups), markers.keys(sketch.groups))
    axes = sketch.on_page(sketch.swept, sketch.result)
    drawn = Chart(parts, axes, spans, parts.source(), [curve.stroke for curve in sketch.curves], sketch.flipped)
    curves = [_curve_columns(sketch, curve) for curve in sketch.curves]
    for source, columns in zip([drawn.points, *drawn.curves], [points, *curves], strict=True):
        update_source(source, columns)
    for span, axis, name in zip(spans, axes, "xy", strict=True):
        ends = ["low", "high"] * (axis is sketch.result)
        values = [points[name], *(columns[each] for columns in curves for each in (name, *ends))]
        span.fit(axis, np.concatenate(values), force=True)
    drawn.name_axes(axes)

    shown = [
        (curve, each)
        for curve, each in zip(sketch.curves, curves, strict=True)
        if np.isfinite(each["x"] + each["y"]).any()
    ]
    keys = [stroke_key(curve.label, curve.stroke) for curve, _ in shown]
    keys += [BAND] * any(curve.stroke.band and np.isfinite(each["low"]).any() for curve, each in shown)
    legend, samples = _legend([*keys, *point_keys], parts)
    plot = drawn.plot
    plot.renderers += samples
    plot.add_layout(legend, "right")
    sources = credit_of(group.points.where(group.visible) for group in sketch.groups).splitlines()
    remarks = dict.fromkeys([*map(subscripted, sketch.remarks), *sources])
    style = {"text_font_size": "11px", "text_font_style": "normal", "text_color": "#56626f"}
    plot.add_layout(_words(remarks, _REMARK_CHARACTERS, **style), "below")
    plot.toolbar.tools += [bk.ResetTool(), bk.SaveTool()]
    plot.toolbar.logo = None
    for axis_model in (*plot.below, *plot.left):
        if isinstance(axis_model, bk.Axis):
            axis_model.axis_label_text_font_style = "normal"
    rows = len(axes[1].quantity.ticks or ())
    plot.update(
        title=_words([sketch.title], _TITLE_CHARACTERS, text_font_size="14px"), toolbar_location="above",
        sizing_mode=None, width=_WIDTH, frame_height=_ROW_HEIGHT * rows + 20 if rows else _FRAME_HEIGHT,
    )  # fmt: skip
    return plot


class Figure:
    """One or more charts. It shows itself in a notebook.

    Attributes
    ----------
    title : str
    bokeh : bokeh.models.Column
        The layout, for further styling with Bokeh.
    """

    def __init__(self, title: str, plots: Sequence[bk.Plot]) -> None:
        self.title = title
        self.bokeh = bk.Column(children=list(plots), spacing=18)

    def html(self) -> str:
        """Return the figure as a page that needs no internet.

        Returns
        -------
        str

        Examples
        --------
        >>> import ileos
        >>> "<title>CO₂ in" in ileos.system("[C4mim][PF6]", "CO2").plot(313.15).html()
        True
        """
        return file_html(self.bokeh, INLINE, self.title)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the figure as one HTML file that needs no internet.

        Parameters
        ----------
        path : str or path
            It ends in .html. The page has a button that saves each chart as PNG.

        Examples
        --------
        >>> import ileos
        >>> ileos.system("[C4mim][PF6]", "CO2").plot(313.15).save("isotherm.html")
        """
        if Path(path).suffix.lower() not in (".html", ".htm"):
            raise InputError(
                f"A figure is saved as a web page, so its name must end in .html, unlike {os.fspath(path)!r}."
            )
        page = self.html()
        try:
            Path(path).write_text(page, encoding="utf-8")
        except OSError as error:
            raise InputError(f"Cannot write {os.fspath(path)}: {error.strerror}.") from None

    def _repr_html_(self) -> str:
        height = sum(plot.frame_height + 210 for plot in self.bokeh.children)
        # `tag` remembers attributes, and this one is a megabyte long.
        frame = tag("iframe", title=self.title, width=_WIDTH + 40, height=height, style="border:0;background:white")
        return str(frame).replace("<iframe", f'<iframe srcdoc="{escape(self.html())}"', 1)

    def __repr__(self) -> str:
        return f"<Figure: {self.title}>"
