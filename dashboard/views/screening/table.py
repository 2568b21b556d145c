"""The ranking as a table: its headings sort it, and its rows are one group of radio buttons."""

import math
from collections.abc import Callable
from functools import partial

import pandas as pd

from ileos.screening import RANKED, interval_of
from ileos.substances import parse_solute

from ...plots.sheet import ORIGINS
from ...widgets.controls import Field
from ...widgets.markup import Markup, icon, join, tag
from .columns import COLUMNS, column, digits, interval_text
from .standings import LABELS, Row, Standings, origin_column

_OPEN = icon("M7 17 17 7M9 7h8v8")
_DOUBTFUL = ("extrapolated", "uncalibrated")
_RANK_HELP = "The place by the ranked value. An equals sign marks the liquids that are tied with the selected one."
_TIED_HELP = (
    "The places that this liquid could hold: every liquid whose 90 % interval overlaps its own is tied with it."
)
_INTERVAL_HELP = "The ranked value with its 90 % interval. The shaded strip is the selected liquid's interval."
_PIN_HELP = "The ranked value in the pinned scenario, and the places gained or lost since."
_ORIGIN_HELP = "Where the parameters come from: the less trustworthy of the gases' origins. Numbers that rest on "
_ORIGIN_HELP += "extrapolated or uncalibrated parameters are in italics."
_DATA_HELP = "The number of bundled measurements in this liquid, of the captured and of the rejected gas."


class Table:
    """The markup of one state of the standings."""

    def __init__(self, standings: Standings, sort: str, p_unit: str) -> None:
        self._standings, self._sort = standings, sort
        self._columns = {name: column(name, p_unit) for name in COLUMNS if name in standings.table}
        self._gases = [parse_solute(gas).label for gas in (standings.request.gas, standings.request.over)]
        ends = standings.table[[standings.by, *interval_of(standings.by)]]
        self._low, self._high = float(ends.min().min()), float(ends.max().max())

    def _heading(self, text: str, unit: str, explanation: str, name: str = "", class_: str | None = None) -> Markup:
        words = text, tag("small", unit)
        if not name:
            label = tag("span", *words, data_help=explanation, tabindex=0)
            return tag("th", label, scope="col", class_=class_)
        order = {name: "ascending", f"-{name}": "descending"}.get(self._sort) if name != "rank" else None
        if name == self._standings.by:
            order, class_ = {"rank": "descending", "-rank": "ascending"}.get(self._sort), "ranked"
        button = tag("button", *words, data_key=f"sort:{name}", data_help=explanation)
        return tag("th", button, scope="col", aria_sort=order, class_=class_)

    def _head(self) -> Markup:
        numbers = (
            self._heading(each.heading, each.unit.label, each.help + " Click to rank by it." * (name in RANKED), name)
            for name, each in self._columns.items()
        )
        return tag(
            "tr",
            self._heading("#", "", _RANK_HELP, "rank"),
            self._heading("Liquid", "", "A star marks the Pareto front. The arrow opens Solubility.", "il", "name"),
            self._heading("Tied", "places", _TIED_HELP, class_="tied"),
            self._heading(
                "90 % interval", self._columns[self._standings.by].unit.label, _INTERVAL_HELP, class_="words"
            ),
            self._heading("Pinned", "", _PIN_HELP) if self._standings.pinned else None,
            *numbers,
            self._heading("Origin", "", _ORIGIN_HELP, "origin", "words"),
            self._heading("Data", "points", _DATA_HELP, "measured_points"),
        )

    def _places(self, row: Row | None, prefix: str = "") -> str:
        """Return the CSS variables that place a row's value and interval on the common scale."""
        by = self._standings.by
        if row is None or math.isnan(row[by]):
            return ""
        span = (self._high - self._low) or 1.0
        values = [row[name] if math.isfinite(row[name]) else row[by] for name in (by, *interval_of(by))]
        places = zip(("at", "from", "to"), values, strict=True)
        return ";".join(f"--{prefix}{name}:{100 * (value - self._low) / span:.1f}%" for name, value in places)

    def _name(self, row: Row, picked: bool) -> Markup:
        name, label = row["il"], LABELS[row["il"]]
        radio = tag("input", type="radio", name="pick", data_key="pick", value=name, checked=picked)
        star = tag("span", "★", class_="star", role="img", aria_label="Pareto front") if row["pareto"] else None
        melts = f"Solid: it melts at {row['melting_point_K']:.0f} K. These are values of the supercooled liquid."
        solid = tag("span", "solid", class_="badge caution", data_help=melts) if row["solid"] else None
        # Only the selected row's link is a stop for the Tab key; the arrow keys choose the row.
        link = tag(
            "a", _OPEN, href=self._standings.link(name), aria_label=f"Open {label} in Solubility",
            data_help="Open in Solubility.", tabindex=None if picked else -1,
        )  # fmt: skip
        return tag("th", tag("div", tag("label", radio, label), star, solid, link), scope="row", class_="name")

    def _against_pin(self, row: Row, pinned: Standings) -> Markup:
        before = pinned.rows.get(row["il"])
        if before is None or pinned.by != self._standings.by or pd.isna(before["rank"]) or pd.isna(row["rank"]):
            return tag("td", "–")
        gain = before["rank"] - row["rank"]
        move = f"▲{gain}" if gain > 0 else f"▼{-gain}" if gain else "same"
        return tag("td", digits(before[pinned.by]), tag("small", move, class_="move"))

    def _numbers(self, row: Row) -> list[Markup]:
        if math.isnan(row["x_solute"]):
            return [tag("td", f"No value: {row['reason']}.", colspan=len(self._columns), class_="words reason")]
        return [
            tag(
                "td",
                each.number(row[name]),
                class_=" ".join([row[origin_column(name)], "ranked" * (name == self._standings.by)]).strip(),
                data_help=row["reason"] or None if math.isnan(row[name]) else None,
            )
            for name, each in self._columns.items()
        ]

    def _origin(self, row: Row) -> Markup:
        if not (origin := row["origin"]):
            return tag("td", "–", class_="words")
        each = zip(self._gases, (row["origin_solute"], row["origin_over"]), strict=True)
        explanation = "; ".join(f"{gas}: {own or 'not covered'}" for gas, own in each) + f". {ORIGINS[origin]}"
        badge = tag("span", origin, class_=f"badge {origin} {'caution' * (origin in _DOUBTFUL)}", data_help=explanation)
        return tag("td", badge, class_="words")

    def _row(self, row: Row) -> Markup:
        standings = self._standings
        picked, ranked = row is standings.picked, not pd.isna(row["rank"])
        tied = row["il"] in standings.tied or (picked and bool(standings.tied))
        alone = pd.isna(row["rank_best"]) or row["rank_best"] == row["rank_worst"]
        bar = (
            tag("span", class_=f"whisker {row[origin_column(standings.by)]}", style=self._places(row))
            if ranked
            else None
        )
        points = row["measured_points"], row["measured_points_over"]
        return tag(
            "tr",
            tag("td", f"{'=' * tied}{row['rank']}" if ranked else "–"),
            self._name(row, picked),
            tag("td", "–" if alone else f"{row['rank_best']}–{row['rank_worst']}", class_="tied muted"),
            tag(
                "td",
                tag(
                    "div",
                    bar,
                    tag("b", digits(row[standings.by])),
                    tag("small", interval_text(row, standings.by) or "none"),
                ),
                class_="interval",
            ),
            self._against_pin(row, standings.pinned) if standings.pinned else None,
            *self._numbers(row),
            self._origin(row),
            tag("td", ", ".join(map(str, points)) if any(points) else "none", class_=None if any(points) else "muted"),
            class_="picked" if picked else None,
            data_reveal=f"{row['il']} {standings.by} {self._sort}" if picked else None,
        )

    def field(self, sort: Callable[[str], None], pick: Callable[[str], None]) -> Field:
        """Return the table, which calls ``sort`` with a column's name and ``pick`` with a liquid's."""
        standings = self._standings
        body = join(self._row(standings.rows[name]) for name in standings.listed["il"])
        table = tag(
            "table", tag("thead", self._head()), tag("tbody", body), aria_label="Ranking",
            style=self._places(standings.picked, "picked-"),
        )  # fmt: skip
        names = ("rank", "il", *self._columns, "origin", "measured_points")
        handlers = {f"sort:{name}": partial(lambda name, _: sort(name), name) for name in names}
        return Field(
            tag("div", table, class_=f"scroll ranking {'pinned' * bool(standings.pinned)}", data_id="ranking"),
            {**handlers, "pick": pick},
        )
