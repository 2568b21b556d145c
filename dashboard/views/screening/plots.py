"""The cation-by-anion map, and the liquids as points between two of their values."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
from bokeh import models as bk

from ileos.models import REGISTRY
from ileos.screening import COLUMNS, interval_of
from ileos.screening.candidates import usual_liquids
from ileos.screening.columns import INTERVALS
from ileos.screening.ranking import pareto_front
from ileos.substances import ANIONS, CATIONS, parse_liquid, parse_solute

from ...plots.chart import update_source
from ...plots.heat_map import (
    HIGHLIGHT,
    MARK_FILL,
    MARK_OUTLINE,
    NEUTRAL,
    Cell,
    HeatMap,
    Shading,
    draw,
    hit_tools,
    on_pick,
)
from ...plots.ticks import log_ticker, power_of_ten, tick_formatter
from ...shell.state import State
from ...widgets.cards import Card, Key
from ...widgets.markup import tag
from .columns import Row, Shown, readable
from .selected import standing
from .settings import Settings
from .standings import Standings, label
from .table import origin_column

_COMMON_CATIONS = 14
_FRONT_HELP = "Among the liquids within the limits, no other is better on both axes. The intervals play no part in it."
_GROUPS = {
    "out": Key("left out", "#7c879459", marker="circle", outline="#7c879400"),
    "predicted": Key("within the limits, predicted", "#1c7fc400", marker="circle", outline="#1c7fc4"),
    "measured": Key("within the limits, {gas} measured", "#1c7fc4", marker="circle", outline="#1c7fc4"),
}
_FRONT = Key("best trade-offs", "#009e73", help=_FRONT_HELP)
_PINNED = Key("best trade-offs, pinned scenario", NEUTRAL, (2, 3))
_EQUAL = Key("real = ideal", NEUTRAL, (6, 4))
_PICKED = Key("selected", "#f0541e00", marker="circle", outline=HIGHLIGHT)
_BARS = Key("its 90 % intervals", HIGHLIGHT)


def plotted(standings: Standings, key: str, state: State) -> Shown:
    """Return a column to draw. Under a pure gas the ideal selectivity stands in for the real one."""
    return Shown.of(key if key in standings.table else "selectivity", state)


def _details(row: Row, columns: Sequence[Shown]) -> str:
    if math.isnan(row[columns[0].key]):
        return f"No value: {readable(row['reason']).rstrip('.')}." if row["reason"] else "No value."
    state = {"liquid": [], "solid": ["solid"], "unknown": ["may be solid"]}[row["state"]]
    return "; ".join([*(f"{each.heading} {each.text(row[each.key])}" for each in columns), *state])


def _card(standings: Standings, state: State, title: str, legend: Sequence[Key], marks: Sequence[str] = ()) -> Card:
    request, notes, row = standings.request, standings.table.attrs, standings.picked
    caption = f"{request.title}, {request.conditions(state)}"
    sources = f"Computed with {REGISTRY[notes['model']].label} ({notes['parameters']} parameters); "
    sources += "viscosity and heat capacity by correlation; melting points from the measurements bundled with ileos."
    picked = [f"selected: {label(row['il'])}, {standing(standings, row['il'])}"] if row else []
    summary, hint = "; ".join([*marks, *picked]), "" if row else "Click a liquid to select it."
    return Card(title, hint, legend, summary[:1].upper() + summary[1:], caption=caption, sources=sources)


def _empty(standings: Standings, title: str) -> Card:
    reasons = standings.table["reason"][standings.table["reason"] != ""].mode()
    text = "".join(f": {readable(reason).rstrip('.')}" for reason in reasons[:1])
    return Card(
        title, message=tag("p", f"No liquid here has this value{text}." if len(standings.table) else "All are hidden.")
    )


@cache
def _common_cations() -> set[str]:
    counts = Counter(liquid.cation.name for liquid in usual_liquids())
    return {name for name, _ in counts.most_common(_COMMON_CATIONS)}


def map_cations(standings: Standings, settings: Settings) -> list[str]:
    """Return the map's rows: one kind of cation, or the most studied with those of the short list and the selected."""
    if settings.cations != "common":
        return [cation.name for cation in CATIONS if cation.kind == settings.cations]
    names = [*standings.short_list.listed["il"][:10], *[settings.pick] * bool(settings.pick)]
    wanted = _common_cations() | {parse_liquid(name).cation.name for name in names}
    return [cation.name for cation in CATIONS if cation.name in wanted]


def _cell_text(value: float) -> str:
    """At most four characters: the cells are narrow."""
    if math.isnan(value):
        return "–"
    if abs(value) >= 9950:
        return f"{value:.0e}".replace("e+0", "e").replace("e+", "e")
    return f"{value:.{0 if abs(value) >= 9.95 else 1 if abs(value) >= 0.995 else 2}f}".replace("-", "−")


def show_map(heat_map: HeatMap, standings: Standings, settings: Settings, state: State) -> Card:
    """Colour each combination by one column, and return the map's card."""
    column, cations, table = (
        plotted(standings, settings.color, state),
        map_cations(standings, settings),
        standings.table,
    )
    anions = [anion.name for anion in ANIONS if anion.name in set(table["anion"])]
    table = table[table["cation"].isin(cations) & table["anion"].isin(anions)]
    if (values := column.unit.show(table[column.key].dropna())).empty:
        return _empty(standings, column.title)
    typical = values.abs().median()
    power = 3 * math.floor(math.log10(typical * 10) / 3) if typical > 0 and not 0.1 <= typical < 3000 else 0
    origin = "origin_viscosity" if "viscosity" in column.key else origin_column(column.key)
    needed = ["il", "anion", "cation", "reason", "state", "solid", "measured_points", origin, column.key]
    cells = [
        Cell(
            row["il"], anions.index(row["anion"]), cations.index(row["cation"]), value, _cell_text(value / 10.0**power),
            label(row["il"]), _details(row, [column]), "" if column.key == "melting_point_K" else row[origin],
            row["measured_points"] > 0, row["solid"],
        )
        for row, value in zip(table[needed].to_dict("records"), column.unit.show(table[column.key]), strict=True)
    ]  # fmt: skip
    names = {ion.name: ion.label for ion in (*ANIONS, *CATIONS)}
    # A few extreme liquids would otherwise take most of the colours.
    limits = float(values.quantile(0.01)), float(values.quantile(0.97))
    heat_map.shading = Shading(log=column.log and limits[0] > 0, reverse=COLUMNS[column.key].better < 0)
    heat_map.slant_labels(math.pi / 2 if state.narrow else 0.6)
    labels = [names[name] for name in anions], [names[name] for name in cations]
    heat_map.show(cells, labels, settings.pick, limits, type_size=13 if state.present else 10)
    gas = parse_solute(standings.request.gas).label
    legend = [Key(f"{gas} measured", MARK_FILL, marker="circle")] * any(cell.dotted for cell in cells)
    legend += [Key("solid", MARK_OUTLINE, marker="square", outline=MARK_FILL)] * any(cell.squared for cell in cells)
    edges = {"extrapolated": "hatched edge", "uncalibrated": "crossed edge"}
    marks = [
        "Yellow is best",
        *(f"{look}: {name}" for name, look in edges.items() if any(c.origin == name for c in cells)),
    ]
    return _card(standings, state, column.title, legend, marks + [f"numbers × {power_of_ten(power)}"] * bool(power))


class TradeOff:
    """Two columns against each other. ``logs`` says which axes are logarithmic, and cannot change."""

    def __init__(self, logs: tuple[bool, bool], pick: Callable[[str], None]) -> None:
        self.logs = logs
        self._ranges = bk.Range1d(start=0.1, end=1), bk.Range1d(start=0.1, end=1)
        style = {"major_tick_in": 0, "formatter": tick_formatter()}
        self._axes = [bk.LogAxis(ticker=log_ticker(), **style) if log else bk.LinearAxis(**style) for log in logs]
        scales = [bk.LogScale() if log else bk.LinearScale() for log in logs]
        self.plot = plot = bk.Plot(
            x_range=self._ranges[0], y_range=self._ranges[1], x_scale=scales[0], y_scale=scales[1],
            below=self._axes[:1], left=self._axes[1:], title=None, toolbar_location=None, min_border_right=12,
            center=[bk.Grid(dimension=index, axis=axis) for index, axis in enumerate(self._axes)],
            sizing_mode="stretch_both",
        )  # fmt: skip
        empty: dict[str, list[float]] = {name: [] for name in ("x", "y", "key", "title", "details", "fill", "edge")}
        self.points = bk.ColumnDataSource(empty, name="screening:trade-off")
        self._lines = {}
        for part, key in (("equal", _EQUAL), ("pinned", _PINNED), ("front", _FRONT)):
            self._lines[key] = source = bk.ColumnDataSource({"x": [], "y": []}, name=f"screening:trade-off:{part}")
            draw(plot, source, bk.Line(x="x", y="y", line_color=key.color, line_width=2, line_dash=list(key.dash)))
        self._markers = bk.Scatter(x="x", y="y", fill_color="fill", line_color="edge", line_width=1.3, hit_dilation=1.4)
        plot.toolbar = hit_tools(draw(plot, self.points, self._markers))
        self._names = bk.ColumnDataSource({"x": [], "y": [], "text": []})
        self._words = bk.Text(
            x="x",
            y="y",
            text="text",
            text_color="#ffffff",
            background_fill_color="#30363d",
            padding=3,
            border_radius=3,
            anchor="bottom_left",
            x_offset=8,
            y_offset=-8,
        )
        self._bars = bk.ColumnDataSource({"x": [], "y": []})
        draw(plot, self._bars, bk.Line(x="x", y="y", line_color=HIGHLIGHT, line_width=1.5))
        self._picked = bk.ColumnDataSource({"x": [], "y": []}, name="screening:trade-off:picked")
        draw(
            plot,
            self._picked,
            bk.Scatter(x="x", y="y", size=16, fill_color=_PICKED.color, line_color=HIGHLIGHT, line_width=2.5),
        )
        draw(plot, self._names, self._words)
        on_pick(self.points, pick)

    def _drawable(self, table: pd.DataFrame, columns: Sequence[Shown]) -> pd.DataFrame:
        """Return the rows that have a place in the plot, with that place in ``x`` and ``y``."""
        places = {axis: each.unit.show(table.get(each.key, np.nan)) for axis, each in zip("xy", columns, strict=True)}
        table = table.assign(**places).dropna(subset=["x", "y"])
        return table[((table["x"] > 0) | (not self.logs[0])) & ((table["y"] > 0) | (not self.logs[1]))]

    def _front(self, table: pd.DataFrame, standings: Standings, columns: Sequence[Shown]) -> pd.DataFrame:
        table = table[standings.wanted.limits.failed(table) == ""]
        merits = (
            COLUMNS[each.key].better * table[axis].to_numpy(float) for axis, each in zip("xy", columns, strict=True)
        )
        return table[pareto_front(*merits)].sort_values("x")

    def _fit(self, tables: Sequence[pd.DataFrame], columns: Sequence[Shown]) -> None:
        for index, (axis, extent) in enumerate(zip(self._axes, self._ranges, strict=True)):
            values, log = np.concatenate([table["xy"[index]] for table in tables]), self.logs[index]
            low, high = (np.log if log else np.asarray)([values.min(), values.max()])
            margin = max(0.07 * (high - low), 0.03)
            low, high = map(float, (np.exp if log else np.asarray)([low - margin, high + margin]))
            extent.update(start=low, end=high)
            axis.axis_label = columns[index].title

    def _show_picked(self, picked: pd.DataFrame, columns: Sequence[Shown]) -> list[Key]:
        update_source(self._picked, {axis: picked[axis].to_numpy(float) for axis in "xy"})
        bars: dict[str, list[float]] = {"x": [], "y": []}
        for row in picked.to_dict("records"):
            for (along, other), each in zip((("x", "y"), ("y", "x")), columns, strict=True):
                if each.key in INTERVALS and min(ends := [row[end] for end in interval_of(each.key)]) > 0:
                    bars[along] += [*ends, math.nan]
                    bars[other] += [row[other], row[other], math.nan]
        update_source(self._bars, {axis: np.array(values) for axis, values in bars.items()})
        return [_PICKED] * len(picked) + [_BARS] * bool(bars["x"])

    def _show_points(self, table: pd.DataFrame, columns: Sequence[Shown], gas: str) -> list[Key]:
        rows = table[list(dict.fromkeys(["il", "reason", "state", *(each.key for each in columns)]))].to_dict("records")
        keys = [_GROUPS[group] for group in table["group"]]
        update_source(
            self.points,
            {
                **{axis: table[axis].to_numpy(np.float32) for axis in "xy"},
                "key": list(table["il"]),
                "title": [label(name) for name in table["il"]],
                "details": [_details(row, columns) for row in rows],
                "fill": [key.color for key in keys],
                "edge": [key.outline for key in keys],
            },
        )
        drawn = [key for key in reversed(_GROUPS.values()) if key in keys]
        return [replace(key, label=key.label.format(gas=gas)) for key in drawn]

    def show(self, standings: Standings, columns: Sequence[Shown], pick: str, state: State) -> Card:
        """Draw the liquids with their best trade-offs, over those of the pinned scenario, and return the card."""
        title = f"{columns[1].name} against {columns[0].name[0].lower()}{columns[0].name[1:]}"
        if (table := self._drawable(standings.table, columns)).empty:
            return _empty(standings, title)
        within = standings.wanted.limits.failed(table) == ""
        table = table.assign(group=np.select([~within, table["measured_points"] > 0], ["out", "measured"], "predicted"))
        table = table.sort_values("group", ascending=False, key=lambda groups: groups.map(list(_GROUPS)[::-1].index))
        before = table[:0] if standings.pinned_table is None else self._drawable(standings.pinned_table, columns)
        lines = {_FRONT: self._front(table, standings, columns), _PINNED: self._front(before, standings, columns)}
        both = table[["x", "y"]].to_numpy(float)
        ends = [both.min(), both.max()] if {each.key for each in columns} == {"selectivity", "real_selectivity"} else []
        lines[_EQUAL] = pd.DataFrame({"x": ends, "y": ends})
        for key, line in lines.items():
            update_source(
                self._lines[key], {axis: line[axis].to_numpy(float)[: len(line) * (len(line) > 1)] for axis in "xy"}
            )
        legend = self._show_points(table, columns, parse_solute(standings.request.gas).label)
        legend += [key for key, line in lines.items() if len(line) > 1]
        legend += self._show_picked(table[table["il"] == pick], columns)
        named = table[table["il"].isin([pick or next(iter(standings.short_list.places), "")])]
        update_source(self._names, {"x": list(named["x"]), "y": list(named["y"]), "text": list(named["il"].map(label))})
        # The name stands on the side that has room.
        right = bool((named["x"] > table["x"].median()).any())
        self._words.update(anchor="bottom_right" if right else "bottom_left", x_offset=-8 if right else 8)
        self._markers.size, self._words.text_font_size = (11, "16px") if state.present else (7.5, "12px")
        self._fit([table, lines[_PINNED]], columns)
        return _card(standings, state, title, legend)
