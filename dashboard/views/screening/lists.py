"""The two short lists: the liquids to try, and those worth measuring."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import pandas as pd

from ileos.screening.columns import SOLVENT
from ileos.screening.limits import is_own
from ileos.substances import parse_solute

from ...shell.state import State
from ...widgets import controls
from ...widgets.controls import Field, gather
from ...widgets.markup import Markup, tag
from . import cells
from .columns import Row, Shown
from .selected import selected_card
from .settings import MAX_ROWS, Settings
from .standings import Standings, label

_MORE_ROWS = 10
_TO_LEAD_HELP = "How often it needs less solvent than the leader, in draws of the calibration's errors."


@dataclass(frozen=True)
class Listing:
    """The first rows of the short list, or of the list that is worth measuring."""

    standings: Standings
    settings: Settings
    state: State

    @property
    def _prospects(self) -> bool:
        return self.standings.wanted.page == "worth"

    @property
    def rows(self) -> pd.DataFrame:
        """The first rows and, wherever they stand, the selected liquid, the visitor's own and the best measured."""
        table = self.standings.table
        always = [self.settings.pick, *table["il"][table["measured_points"] > 0][:1]]
        return table[(table["rank"] <= self.settings.top) | table["il"].isin(always) | is_own(table)]

    def _columns(self) -> list[Shown]:
        keys = ["selectivity", *["purity"] * bool(self.settings.min_purity), "viscosity_mPa_s"]
        return [Shown.of(key, self.state) for key in keys]

    def _head(self) -> Markup:
        solvent, melts, chance = (Shown.of(key, self.state) for key in (SOLVENT, "melting_point_K", "chance_top5"))
        sure = [
            cells.heading("Likely", "places", cells.PLACES_HELP, "wide"),
            cells.heading("Top five", "chance", chance.help, "wide"),
        ]
        return tag(
            "tr",
            cells.heading("#", "", "The place in this list."),
            tag("th", "Liquid", scope="col", class_="name"),
            cells.heading("Beats the leader", "chance", _TO_LEAD_HELP) if self._prospects else None,
            cells.heading(solvent.heading, solvent.unit.label, solvent.help, "wide" if self._prospects else None),
            *(cells.heading(each.heading, each.unit.label, each.help, "wide") for each in self._columns()),
            cells.heading(melts.heading, "", melts.help, "wide"),
            cells.heading("Evidence", "", cells.EVIDENCE_HELP, "words wide"),
            *([] if self._prospects else sure),
        )

    def _brief(self, row: Row) -> Markup:
        """On a phone, two lines under the name stand for the columns that do not fit."""
        solvent, chance = Shown.of(SOLVENT, self.state), Shown.of("chance_top5", self.state)
        numbers = [
            each.text(row[each.key])
            if each.key == "viscosity_mPa_s"
            else f"{each.heading.lower()} {each.text(row[each.key])}"
            for each in self._columns()
        ]
        melting = cells.melting(row, self.standings.request.T, self.state)[0]
        numbers.append(
            "may be solid" if melting == "unknown" else melting if melting[0].isalpha() else f"melts {melting}"
        )
        trust = [cells.evidence(self.standings, row) + ", disputed" * row["disputed"]]
        if self._prospects:
            trust.append(solvent.text(row[SOLVENT]))
        elif not pd.isna(row["rank_best"]):
            trust.append(f"place {cells.places(row)} · top five {chance.text(row['chance_top5'])}")
        return tag("small", " · ".join(numbers), tag("br"), " · ".join(trust), class_="narrow")

    def _row(self, row: Row, longest: float) -> Markup:
        standings, chance = self.standings, Shown.of("chance_top5", self.state)
        solvent = Shown.of(SOLVENT, self.state).number(row[SOLVENT])
        if self._prospects:
            main = [_bar(chance.text(row["chance_to_lead"]), row["chance_to_lead"]), tag("td", solvent, class_="wide")]
            sure = []
        else:
            main = [_bar(solvent, row[SOLVENT] / longest)]
            top = "–" if pd.isna(row["chance_top5"]) else chance.text(row["chance_top5"])
            sure = [tag("td", text, class_="wide muted") for text in (cells.places(row), top)]
        return tag(
            "tr",
            tag("td", row["rank"], class_="muted"),
            cells.name_cell(standings, row, self.settings.pick, self._brief(row)),
            *main,
            *(tag("td", each.number(row[each.key]), class_="wide") for each in self._columns()),
            cells.melting_cell(row, standings.request.T, self.state),
            cells.evidence_cell(standings, row),
            *sure,
            class_="picked" if row["il"] == self.settings.pick else None,
        )

    def _table(self, pick: Callable[[str], None], card: Sequence[Field]) -> Field:
        rows, lines = self.rows, []
        longest = rows[SOLVENT].max()
        for row in rows.to_dict("records"):
            lines.append(Field(self._row(row, longest)))
            if row["il"] == self.settings.pick and card:
                lines.append(gather([gather(card, "td", colspan=11)], "tr", class_="opened", data_id="opened"))
        name = "Worth measuring" if self._prospects else "Short list"
        table = gather([gather(lines, "tbody")], "table", tag("thead", self._head()), aria_label=name)
        return Field(tag("div", table.html, class_="ranking few", data_id=name), {**table.handlers, "pick": pick})

    def _introduction(self) -> Field:
        listed = self.standings.short_list.listed
        if listed.empty:
            return controls.note("There is no leader to beat until the short list has a liquid.")
        leader, gas = listed.iloc[0], parse_solute(self.standings.request.gas).label
        beat = f"{label(leader['il'])} ({Shown.of(SOLVENT, self.state).text(leader[SOLVENT])})"
        if self.standings.table.empty:
            return controls.note(f"No unmeasured combination within the limits has a chance of beating {beat}.")
        return controls.note(
            f"Combinations with no measurement of {gas} that might need less solvent than {beat}. "
            "Where the melting point is unknown, measure that first."
        )

    def _more(self) -> list[Field]:
        if self.settings.top >= min(len(self.standings.table), MAX_ROWS):
            return []
        more = min(self.settings.top + _MORE_ROWS, MAX_ROWS)
        return [controls.button("More rows", lambda: setattr(self.settings, "top", more))]

    def fields(self, pick: Callable[[str], None], footer: Sequence[Field], downloads: Sequence[Field]) -> list[Field]:
        """Return the list's card. The selected liquid opens under its own row, or under the list if it has none."""
        card = selected_card(self.standings, self.settings, self.state)
        parts = [self._introduction()] if self._prospects else []
        if len(self.standings.table):
            parts.append(self._table(pick, card))
            footer = [*footer, gather([*self._more(), *downloads], class_="row tools")]
        parts += [gather(footer, "footer")] if footer else []
        apart = [] if self.settings.pick in set(self.rows["il"]) else [gather([each], class_="card") for each in card]
        return [gather(parts, "section", class_="card listing", data_id="listing"), *apart]


def _bar(text: str, share: float) -> Markup:
    return tag("td", tag("div", tag("i", style=f"--share:{100 * share:.0f}%"), tag("b", text)), class_="bar")
