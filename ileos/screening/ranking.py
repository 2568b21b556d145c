"""Put a table of liquids in order, without claiming more than its intervals allow."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from ..errors import InputError
from ..models.arithmetic import Array

# What a ranking can go by, the largest first, and the pattern of the columns that hold its interval.
RANKED = {
    "capacity_mol_kg": "capacity_{}_mol_kg",
    "capacity_mol_L": "capacity_{}_mol_L",
    "working_capacity_mol_kg": "working_capacity_{}_mol_kg",
    "x_solute": "x_solute_{}",
    "selectivity": "selectivity_{}",
    "real_selectivity": "real_selectivity_{}",
}
HIDDEN = ("extrapolated", "uncalibrated", "solid", "unmeasured")
BRIEF = (
    "rank", "rank_best", "rank_worst", "il", "x_solute", "capacity_mol_kg", "working_capacity_mol_kg", "selectivity",
    "real_selectivity", "origin", "solid", "reason",
)  # fmt: skip
_PLACES = ["rank", "rank_best", "rank_worst"]


def interval_of(name: str) -> tuple[str, str]:
    """Return the columns that hold the two ends of the 90 % interval of a column in `RANKED`."""
    return RANKED[name].format("low"), RANKED[name].format("high")


def _ends(table: pd.DataFrame, by: str) -> tuple[Array, Array]:
    """A value without an interval counts as exact."""
    low, high = (table[column].fillna(table[by]).to_numpy(float) for column in interval_of(by))
    return low, high


def tied_with(table: pd.DataFrame, liquid: str, by: str) -> list[str]:
    """Return the other liquids of a table whose interval of the column ``by`` overlaps that of ``liquid``."""
    (low, high), own = _ends(table, by), (table["il"] == liquid).to_numpy()
    overlap = ((low[:, None] <= high[own]) & (high[:, None] >= low[own])).any(axis=1)
    return list(table["il"][overlap & ~own])


def pareto_front(first: Array, second: Array) -> Array:
    """Mark the points that no other point matches in both values and beats in one."""
    matched = (first >= first[:, None]) & (second >= second[:, None])
    beaten = matched & ((first > first[:, None]) | (second > second[:, None]))
    return ~beaten.any(axis=1) & np.isfinite(first) & np.isfinite(second)


def _shown(table: pd.DataFrame, hide: Iterable[str] | str) -> pd.DataFrame:
    origins = table[[column for column in ("origin", "origin_solute", "origin_over") if column in table]]
    keep = np.ones(len(table), dtype=bool)
    for name in [hide] if isinstance(hide, str) else hide:
        if name not in HIDDEN:
            raise InputError(f"Cannot hide {name!r}. Choose from {', '.join(HIDDEN)}.")
        marks = {"solid": table["solid"], "unmeasured": table["measured_points"] == 0}
        keep &= ~(marks[name] if name in marks else (origins == name).any(axis=1)).to_numpy()
    return table[keep]


def rank(table: pd.DataFrame, by: str = "capacity_mol_kg", hide: Iterable[str] | str = ()) -> pd.DataFrame:
    """Rank the rows of a table from `ileos.screen` afresh, without solving anything.

    Overlap is not transitive, so ties form no groups. Each liquid gets the range of places that it could hold
    instead: ``rank_best`` counts only the liquids whose whole interval lies above its own, and ``rank_worst`` also
    those that overlap it. Rows without a value come last and have no rank, and rows without an interval have no range.
    """
    if by not in RANKED:
        raise InputError(f"Cannot rank by {by!r}. Choose from {', '.join(RANKED)}.")
    if by not in table:
        needs = "a gas to reject" if by == "selectivity" else "a feed that also holds the gas to reject"
        raise InputError(f"Ranking by {by} needs {needs}.")
    ranked = _shown(table, hide).drop(columns=[*_PLACES, "pareto"], errors="ignore")
    ranked = ranked.sort_values(by, ascending=False, kind="stable", ignore_index=True)
    low, high = _ends(ranked, by)
    places = np.arange(len(ranked)) + 1, (low > high[:, None]).sum(axis=1) + 1, (high >= low[:, None]).sum(axis=1)
    for position, (name, place, basis) in enumerate(zip(_PLACES, places, (by, *interval_of(by)), strict=True), 1):
        ranked.insert(position, name, pd.Series(place, dtype="Int64").mask(ranked[basis].isna()))
    if "selectivity" in ranked:
        front = pareto_front(ranked["capacity_mol_kg"].to_numpy(), ranked["selectivity"].to_numpy())
        ranked.insert(list(ranked).index("origin"), "pareto", front)
    ranked.attrs = {**table.attrs, "ranked by": by}
    if hidden := hide if isinstance(hide, str) else " ".join(hide):
        ranked.attrs["hidden"] = hidden
    return ranked
