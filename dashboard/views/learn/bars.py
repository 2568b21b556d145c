"""A chart of horizontal bars whose source is updated in place."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from bokeh import models as bk
from bokeh.models.annotations import Span as Rule

from ...plots.chart import Axis, Span, update_source
from ...plots.quantities import Quantity
from ...widgets.cards import Key

NEUTRAL = "#7c8794"
_CLEAR = "#00000000"
_FEWEST_ROWS = 5  # that the height is shared among, so that two bars do not grow fat


@dataclass(frozen=True)
class Style:
    """What a kind of bar stands for. A ``hollow`` one is drawn in outline, so colour is not the only difference."""

    label: str
    color: str
    hollow: bool = False
    help: str = ""

    @property
    def fill(self) -> str:
        """The colour inside the outline."""
        return _CLEAR if self.hollow else self.color


@dataclass(frozen=True)
class Bar:
    """One bar, in the unit of its axis."""

    value: float
    style: Style


@dataclass(frozen=True)
class Row:
    """Bars that share a name on the left and a reading on the right."""

    name: str
    reading: str
    bars: Sequence[Bar]


def _label_axis() -> bk.LinearAxis:
    ticker: Any = bk.FixedTicker(ticks=[])
    return bk.LinearAxis(ticker=ticker, major_tick_in=0, major_tick_out=0)


class Bars:
    """Rows from the top down. Names and readings are axis labels, which follow the page's theme and type."""

    def __init__(self, name: str, quantity: Quantity) -> None:
        self.quantity = quantity
        self.keys: list[Key] = []  # of the bars that are drawn
        self._axis, self._span = Axis(quantity, from_zero=True), Span()
        self._source = bk.ColumnDataSource(name=name)
        self._names, self._readings = _label_axis(), _label_axis()
        below = bk.LinearAxis(axis_label=quantity.title, ticker=bk.BasicTicker(desired_num_ticks=4, num_minor_ticks=0))
        self.plot = bk.Plot(
            x_range=self._span.range,
            y_range=bk.Range1d(start=1, end=0),
            below=[below],
            left=[self._names],
            right=[self._readings],
            center=[bk.Grid(dimension=0, axis=below), Rule(location=0, dimension="height", line_color=NEUTRAL)],
            toolbar_location=None,
            title=None,
            sizing_mode="stretch_both",
        )
        glyph = bk.HBar(
            y="y",
            right="value",
            height="height",
            fill_color="fill",
            line_color="color",
            line_width=2,
        )
        self.plot.add_glyph(self._source, glyph)

    def show(self, rows: Sequence[Row], refit: bool) -> None:
        """Draw the rows. Unless ``refit``, the axis holds still while they fit it."""
        placed = [
            (index + 0.72 * ((place + 0.5) / len(row.bars) - 0.5), 0.6 / len(row.bars), bar)
            for index, row in enumerate(rows)
            for place, bar in enumerate(row.bars)
        ]
        values = np.array([bar.value for *_, bar in placed], dtype=float)
        columns = {
            "y": [y for y, *_ in placed],
            "height": [height for _, height, _ in placed],
            "value": values,
            "color": [bar.style.color for *_, bar in placed],
            "fill": [bar.style.fill for *_, bar in placed],
        }
        drawn = dict.fromkeys(bar.style for *_, bar in placed if np.isfinite(bar.value))
        self.keys = [Key(each.label, each.fill, marker="square", help=each.help, outline=each.color) for each in drawn]
        update_source(self._source, columns)
        self._span.fit(self._axis, np.append(values[np.isfinite(values)], 0.0), refit)
        spare = max(_FEWEST_ROWS - len(rows), 0) / 2
        self.plot.y_range.update(start=len(rows) - 0.4 + spare, end=-0.6 - spare)
        for axis, labels in (
            (self._names, [row.name for row in rows]),
            (self._readings, [row.reading for row in rows]),
        ):
            axis.ticker.update(ticks=list(range(len(rows))))  # type: ignore[union-attr]
            axis.major_label_overrides = dict(enumerate(labels))
