"""One page of the full table: its headings sort it, and its rows are one group of radio buttons."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property, partial

import pandas as pd

from ileos.screening import COLUMNS, RANKED

from ...shell.state import State
from ...widgets import controls
from ...widgets.controls import Field, gather
from ...widgets.markup import Markup, join, tag
from . import cells
from .columns import Row, Shown, readable
from .settings import Settings
from .standings import Standings, listed

PAGE_ROWS = 25
_PIN_HELP = "The ranked value in the pinned scenario, and the places gained or lost since."
_DATA_HELP = "The number of bundled measurements in this liquid, of the captured and of the rejected gas."
_DOUBTFUL = ("extrapolated", "uncalibrated")


def sort_by(settings: Settings, name: str) -> None:
    """Answer a click on a heading: rank by the column if it can be ranked by, and otherwise sort, the best first."""
    if name in RANKED and name != settings.rank_by:
        settings.param.update(rank_by=name, sort="rank", page=1)
        return
    name = "rank" if name in RANKED else name
    largest_first = name == "measured_points" or (name in COLUMNS and COLUMNS[name].better > 0)
    first, second = (f"-{name}", name) if largest_first else (name, f"-{name}")
    settings.param.update(sort=second if settings.sort == first else first, page=1)


class Table:
    """The markup of one state of the standings."""

    def __init__(self, standings: Standings, settings: Settings, state: State) -> None:
        self._standings, self._settings, self._state = standings, settings, state
        self._by = standings.table.attrs["ranked by"]
        keys = dict.fromkeys([self._by, "chance_top5", "melting_point_K", *COLUMNS])
        self._columns = [Shown.of(key, state) for key in keys if key in standings.table]
        self.rows = listed(standings.table, settings.find, settings.sort)
        self._pages = math.ceil(len(self.rows) / PAGE_ROWS)

    @cached_property
    def _page(self) -> int:
        names = list(self.rows["il"])
        own = names.index(self._settings.pick) // PAGE_ROWS + 1 if self._settings.pick in names else 1
        return min(self._settings.page or own, self._pages)

    def _sorter(self, name: str, text: str, unit: str, explanation: str, class_: str | None = None) -> Markup:
        sort = self._settings.sort
        order = {name: "ascending", f"-{name}": "descending"}.get(sort) if name != "rank" else None
        if name == self._by:
            best_first, worst_first = ("descending", "ascending")[:: COLUMNS[name].better]
            order, class_ = {"rank": best_first, "-rank": worst_first}.get(sort, order), "ranked"
        button = tag("button", text, tag("small", unit), data_key=f"sort:{name}", data_help=explanation)
        return tag("th", button, scope="col", aria_sort=order, class_=class_)

    def _head(self) -> Markup:
        ranked, *others = (
            self._sorter(
                each.key,
                each.heading,
                each.unit.label * (each.key != "melting_point_K"),
                each.help + " Click to rank." * (each.key in RANKED),
            )
            for each in self._columns
        )
        return tag(
            "tr",
            self._sorter("rank", "#", "", "The place by the ranked value, among all of these liquids."),
            self._sorter("il", "Liquid", "", "The arrow opens it in Solubility.", "name"),
            ranked,
            cells.heading("Interval", "90 %", "Of the ranked value, with the scatter between laboratories."),
            cells.heading("Pinned", "", _PIN_HELP) if self._standings.pinned_table is not None else None,
            cells.heading("Likely", "places", cells.PLACES_HELP),
            *others,
            self._sorter("origin", "Evidence", "", cells.EVIDENCE_HELP, "words"),
            self._sorter("measured_points", "Data", "points", _DATA_HELP),
        )

    def _against_pin(self, row: Row) -> Markup | None:
        if (pinned := self._standings.pinned_table) is None:
            return None
        before = pinned.loc[pinned["il"] == row["il"], ["rank", pinned.attrs["ranked by"]]].dropna()
        if before.empty or pinned.attrs["ranked by"] != self._by or pd.isna(row["rank"]):
            return tag("td", "–")
        gain = before["rank"].iloc[0] - row["rank"]
        move = f"▲{gain}" if gain > 0 else f"▼{-gain}" if gain else "same"
        return tag("td", self._columns[0].number(before[self._by].iloc[0]), tag("small", move, class_="move"))

    def _number(self, row: Row, column: Shown) -> Markup:
        if column.key == "melting_point_K":
            return cells.melting_cell(row, self._standings.request.T, self._state)
        origin = row["origin_viscosity" if "viscosity" in column.key else origin_column(column.key)]
        looks = " ".join(["doubtful"] * (origin in _DOUBTFUL) + ["ranked"] * (column.key == self._by))
        missing = readable(row["reason"]) if math.isnan(row[column.key]) else ""
        return tag("td", column.number(row[column.key]), class_=looks or None, data_help=missing or None)

    def _row(self, row: Row) -> Markup:
        standings, picked = self._standings, row["il"] == self._settings.pick
        numbers: list[Markup | None]
        if math.isnan(row["x_solute"]) and math.isnan(row["henry_MPa"]):
            span = len(self._columns) + 2 + (standings.pinned_table is not None)
            numbers = [tag("td", f"No value: {readable(row['reason']).rstrip('.')}.", colspan=span, class_="words")]
        else:
            ranked, *others = (self._number(row, column) for column in self._columns)
            interval = tag("td", self._columns[0].interval(row) or "–", class_="muted")
            numbers = [ranked, interval, self._against_pin(row), tag("td", cells.places(row), class_="muted"), *others]
        points = row["measured_points"], row["measured_points_over"]
        return tag(
            "tr",
            tag("td", "–" if pd.isna(row["rank"]) else row["rank"], class_="muted"),
            cells.name_cell(standings, row, self._settings.pick),
            *numbers,
            cells.evidence_cell(standings, row),
            tag("td", ", ".join(map(str, points)) if any(points) else "none", class_=None if any(points) else "muted"),
            class_="picked" if picked else None,
            data_reveal=f"{row['il']} {self._by} {self._settings.sort}" if picked else None,
        )

    def _body(self, pick: Callable[[str], None]) -> Field:
        if self.rows.empty:
            return controls.note("No liquid passes the filter." if len(self._standings.table) else "All are hidden.")
        start = (self._page - 1) * PAGE_ROWS
        body = join(self._row(row) for row in self.rows[start : start + PAGE_ROWS].to_dict("records"))
        table = tag("table", tag("thead", self._head()), tag("tbody", body), aria_label="Ranking")
        names = ("rank", "il", *(column.key for column in self._columns), "origin", "measured_points")
        sorts = {f"sort:{name}": partial(lambda name, _: sort_by(self._settings, name), name) for name in names}
        return Field(tag("div", table, class_="scroll ranking many", data_id="ranking"), {**sorts, "pick": pick})

    def _pager(self) -> Field:
        def turn(text: str, page: int, at_end: str) -> Field:
            action = partial(setattr, self._settings, "page", page)
            return controls.button(text, action, disabled="" if 1 <= page <= self._pages else at_end)

        last = min(self._page * PAGE_ROWS, len(self.rows))
        count = tag("span", f"{max((self._page - 1) * PAGE_ROWS + 1, 0)}–{last} of {len(self.rows):,}")
        turns = turn("Previous", self._page - 1, "This is the first page."), turn("Next", self._page + 1, "No more.")
        return gather(turns, "div", count, class_="row")

    def field(self, pick: Callable[[str], None], downloads: Sequence[Field]) -> Field:
        """Return the table's card. ``pick`` is called with a liquid's name."""
        note = Field(tag("span", "Italics: extrapolated or uncalibrated.", class_="muted"))
        footer = gather([self._pager(), note, gather(downloads, class_="row tools")], "footer")
        parts = [self._body(pick), *[footer] * bool(len(self.rows))]
        return gather(parts, "section", class_="card listing", data_id="table")


def origin_column(name: str) -> str:
    """Return the column with the origin of a value: a selectivity rests on both gases, all else on the captured one."""
    return "origin" if "selectivity" in name or name == "purity" else "origin_solute"
