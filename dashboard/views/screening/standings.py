"""A solved scenario as the visitor has arranged it: filtered, ranked, and with one liquid selected."""

from functools import cached_property
from typing import Any
from unicodedata import normalize

import pandas as pd

from ileos import InputError
from ileos.models import spelling
from ileos.models.records import ORIGINS
from ileos.screening import rank, tied_with
from ileos.substances import LIQUIDS, parse_family, parse_liquid

from ...shell import address
from .request import Solved
from .settings import WORKING, Settings

Row = dict[str, Any]

LABELS = {liquid.name: liquid.label for liquid in LIQUIDS}


def origin_column(name: str) -> str:
    """Return the column with the origin of a value: a selectivity rests on both gases, all else on the captured one."""
    return "origin" if "selectivity" in name else "origin_solute"


def _matching(text: str) -> list[str]:
    """Return the liquids that a name, a family's name or some parts of names stand for."""
    for read, of in ((parse_liquid, lambda each: each), (parse_family, lambda each: each.family)):
        try:
            wanted = read(text)
        except InputError:
            continue
        return [liquid.name for liquid in LIQUIDS if of(liquid) == wanted]
    parts = [spelling(part).replace("tf2n", "ntf2").replace("tfsi", "ntf2") for part in normalize("NFKC", text).split()]
    return [name for name in LABELS if all(part in spelling(name) for part in parts)]


class Standings:
    """``table`` holds the ranked liquids, and ``listed`` those of them that pass the filter, in the visitor's order."""

    def __init__(self, solved: Solved, settings: Settings, pinned: Solved | None = None) -> None:
        self.solved, self.request, self._settings = solved, solved.request, settings
        self.by = settings.rank_by
        if self.by not in solved.table:
            self.by = "selectivity"
        elif self.by == WORKING and solved.problem:
            self.by = "capacity_mol_kg"
        self.table = rank(solved.table[solved.table["family"].isin(settings.families)], self.by, settings.hide)
        self.rows: dict[str, Row] = {row["il"]: row for row in self.table.to_dict("records")}  # type: ignore[misc]
        self.picked = self.rows.get(settings.pick) or next(iter(self.rows.values()), None)
        self.pinned: Standings | None = Standings(pinned, settings) if pinned else None

    @cached_property
    def tied(self) -> set[str]:
        """The liquids whose interval overlaps the selected one's."""
        return set(tied_with(self.table, self.picked["il"], self.by)) if self.picked else set()

    @cached_property
    def listed(self) -> pd.DataFrame:
        find, sort = self._settings.find.strip(), self._settings.sort
        table = self.table[self.table["il"].isin(_matching(find))] if find else self.table
        name = sort.removeprefix("-") if sort.removeprefix("-") in table else "rank"
        order = {"il": list(LABELS), "origin": ORIGINS}.get(name)
        key = (lambda values: values.map({text: place for place, text in enumerate(order)})) if order else None
        return table.sort_values(name, ascending=not sort.startswith("-"), kind="stable", key=key)

    def link(self, liquid: str) -> str:
        """Return the address of the captured gas's isotherm in one liquid."""
        request = self.request
        chosen = request.parameters if isinstance(request.parameters, str | None) else "user"
        return address.link(view="solubility", liquid=liquid, gas=request.gas, T=request.T, parameters=chosen)
