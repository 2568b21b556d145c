"""The family-by-n heat map, and the liquids as points between two of their values."""

import math
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
from bokeh import models as bk

from ileos.screening import interval_of
from ileos.substances import CHAIN_LENGTHS, FAMILIES

from ...plots.calls import Array
from ...plots.chart import update_source
from ...plots.heat_map import HIGHLIGHT, NEUTRAL, Cell, HeatMap, draw, hit_tools, on_pick
from ...plots.ticks import set_log_ticks
from ...widgets.components import Key
from ...widgets.style import MARKERS, SERIES
from .columns import COLUMNS, interval_text
from .standings import LABELS, Row, Standings, origin_column

FAMILY_KEYS = {
    family.name: Key(family.label, color, marker=marker)
    for family, color, marker in zip(FAMILIES, SERIES, MARKERS, strict=True)
}
_FILL = {"extrapolated": 0.3, "uncalibrated": 0.0}
_POINT_COLUMNS = ("x", "y", "key", "title", "details", "color", "marker", "alpha")


def _details(row: Row, names: Sequence[str]) -> str:
    if math.isnan(row[names[0]]):
        return f"No value: {row['reason']}."
    values = [
        f"{COLUMNS[name].name} {COLUMNS[name].text(row[name])}"
        + (f" ({ends})" if (ends := interval_text(row, name)) else "")
        for name in names
    ]
    return "; ".join([*values, row["origin"], *["solid"] * row["solid"]])


def _cell_text(value: float) -> str:
    """At most three digits, and no zero before the point: the cells are narrow."""
    if math.isnan(value):
        return "–"
    text = f"{value:.{0 if abs(value) >= 9.95 else 1 if abs(value) >= 0.995 else 2}f}"
    return text.replace("0.", ".", abs(value) < 0.995).replace("-", "−")


def cell_power(standings: Standings) -> int:
    """Return the power of ten that the numbers in the heat map are multiples of."""
    typical = standings.table[standings.by].abs().median()
    return 3 * math.floor(math.log10(typical * 10) / 3) if typical > 0 and not 0.1 <= typical < 500 else 0


def show_heat_map(heat_map: HeatMap, standings: Standings, enlarged: bool) -> None:
    """Colour each ranked liquid by its ranked value."""
    by, families = standings.by, list(FAMILY_KEYS)
    unit = 10.0 ** cell_power(standings)
    cells = [
        Cell(
            name, row["n"] - 1, families.index(row["family"]), row[by], _cell_text(row[by] / unit), LABELS[name],
            _details(row, [by]), row[origin_column(by)], row["measured_points"] > 0,
        )
        for name, row in standings.rows.items()
    ]  # fmt: skip
    labels = [str(n) for n in CHAIN_LENGTHS], [key.label for key in FAMILY_KEYS.values()]
    heat_map.show(cells, labels, standings.picked["il"] if standings.picked else "", type_size=13 if enlarged else 10)


class LiquidScatter:
    """Two columns against each other, on logarithmic axes so that scenarios far apart can share them."""

    def __init__(self, name: str, x: str, y: str, pick: Callable[[str], None]) -> None:
        self._names = x, y
        self._ranges = bk.Range1d(start=0.1, end=1), bk.Range1d(start=0.1, end=1)
        self._axes = [
            bk.LogAxis(axis_label=COLUMNS[each].title, ticker=bk.FixedTicker(), major_tick_in=0) for each in (x, y)
        ]
        self.plot = plot = bk.Plot(
            x_range=self._ranges[0], y_range=self._ranges[1], x_scale=bk.LogScale(), y_scale=bk.LogScale(),
            below=self._axes[:1], left=self._axes[1:], title=None, toolbar_location=None, min_border_right=12,
            center=[bk.Grid(dimension=index, axis=axis) for index, axis in enumerate(self._axes)],
            sizing_mode="stretch_both",
        )  # fmt: skip
        self.points = bk.ColumnDataSource({column: [] for column in _POINT_COLUMNS}, name=name)
        self._pinned, self._pinned_guide, self._guide, self._marked, self._picked = (
            bk.ColumnDataSource({"x": [], "y": []}, name=f"{name}:{part}")
            for part in ("pinned", "pinned-guide", "guide", "marked", "picked")
        )
        self._bars = bk.ColumnDataSource({"xs": [], "ys": []})
        xy = {"x": "x", "y": "y"}
        draw(plot, self._pinned_guide, bk.Line(**xy, line_color=NEUTRAL, line_width=1.5, line_dash=[2, 3]))
        draw(plot, self._pinned, bk.Scatter(**xy, marker="x", size=5, line_color=NEUTRAL))
        draw(plot, self._guide, bk.Line(**xy, line_color=NEUTRAL, line_width=2))
        draw(plot, self._bars, bk.MultiLine(xs="xs", ys="ys", line_color=HIGHLIGHT, line_width=1.5))
        self._markers = bk.Scatter(
            **xy, marker="marker", fill_color="color", fill_alpha="alpha", line_color="color", hit_dilation=1.4
        )
        self._rings = [
            bk.Scatter(**xy, fill_color=None, line_color=color, line_width=width)
            for color, width in ((NEUTRAL, 1.2), (HIGHLIGHT, 2.5))
        ]
        draw(plot, self._marked, self._rings[0])
        plot.toolbar = hit_tools(draw(plot, self.points, self._markers))
        draw(plot, self._picked, self._rings[1])
        on_pick(self.points, pick)

    def _xy(self, table: pd.DataFrame) -> dict[str, Array]:
        return {axis: table[name].to_numpy(float) for axis, name in zip("xy", self._names, strict=True)}

    def _fit(self, limits: Sequence[Array]) -> None:
        for extent, axis, values in zip(self._ranges, self._axes, limits, strict=True):
            if (values := values[values > 0]).size:
                margin = max((values.max() / values.min()) ** 0.06, 1.03)
                low, high = float(values.min() / margin), float(values.max() * margin)
                extent.update(start=low, end=high)
                set_log_ticks(axis, low, high)

    def _show(self, standings: Standings, enlarged: bool) -> dict[str, Array]:
        rows = [row for row in standings.rows.values() if row[self._names[0]] > 0 and row[self._names[1]] > 0]
        keys = [FAMILY_KEYS[row["family"]] for row in rows]
        xy = {axis: np.array([row[name] for row in rows]) for axis, name in zip("xy", self._names, strict=True)}
        columns = {
            "key": [row["il"] for row in rows],
            "title": [LABELS[row["il"]] for row in rows],
            "details": [_details(row, self._names) for row in rows],
            "color": [key.color for key in keys],
            "marker": [key.marker for key in keys],
            "alpha": [_FILL.get(row["origin"], 1.0) for row in rows],
        }
        update_source(self.points, xy | columns)
        self._markers.size = size = 11 if enlarged else 7.5
        for ring in self._rings:
            ring.size = 2 * size
        picked = [row for row in rows if row is standings.picked]
        x, y = ([row[name] for row in picked] for name in self._names)
        across, up = ([row[end] for row in picked for end in interval_of(name)] for name in self._names)
        update_source(self._picked, {"x": x, "y": y})
        bars = np.isfinite(across + up).all()
        update_source(self._bars, {"xs": [across, x * 2] if bars else [], "ys": [y * 2, up] if bars else []})
        return xy

    def _front(self, table: pd.DataFrame) -> dict[str, Array]:
        return self._xy(table[table["pareto"]].sort_values(self._names[0]))

    def show_trade_off(self, standings: Standings, enlarged: bool) -> None:
        """Draw the liquids with their Pareto front, over those of the pinned scenario."""
        xy, front = self._show(standings, enlarged), self._front(standings.table)
        before = standings.pinned.table if standings.pinned else standings.table[:0]
        pinned = self._xy(before)
        for source, data in ((self._guide, front), (self._marked, front), (self._pinned, pinned)):
            update_source(source, data)
        update_source(self._pinned_guide, self._front(before))
        self._fit([np.concatenate([xy[axis], pinned[axis]]) for axis in "xy"])

    def show_parity(self, standings: Standings, enlarged: bool) -> None:
        """Draw the liquids around the line on which both values are equal."""
        both = np.concatenate(list(self._show(standings, enlarged).values()))
        self._fit([both, both])
        ends = [self._ranges[0].start, self._ranges[0].end]
        update_source(self._guide, {"x": ends, "y": ends})
