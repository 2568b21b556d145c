"""Put a table of liquids in order, without claiming more than the calibration allows."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from ..errors import InputError
from ..models.arithmetic import Array
from .certainty import Places, merits
from .columns import COLUMNS, RANKED, interval_of

HIDDEN = ("extrapolated", "uncalibrated", "solid", "unmeasured")
BRIEF = (
    "rank", "rank_best", "rank_worst", "il", "x_solute", "capacity_mol_kg", "working_capacity_mol_kg", "selectivity",
    "real_selectivity", "viscosity_mPa_s", "origin", "solid", "reason",
)  # fmt: skip
_PLACES = ["rank", "rank_best", "rank_worst"]


def tied_with(table: pd.DataFrame, liquid: str, by: str) -> list[str]:
    """Return the liquids whose 90 % interval overlaps that of one of them.

    Intervals include errors that liquids share, so most of these can still be ordered: see `chance_of_beating`.

    Parameters
    ----------
    table : DataFrame
        From `ileos.screen`.
    liquid : str
        A name in its column ``il``.
    by : str
        A column in `RANKED`. A value without an interval counts as exact.

    Returns
    -------
    list of str
        The other liquids' names, in the table's order.

    Examples
    --------
    >>> import ileos
    >>> table = ileos.screen("CO2", liquids=["[C6mim][NTf2]", "[C7mim][NTf2]"], spread=False)
    >>> tied_with(table, "[C6mim][NTf2]", "capacity_mol_kg")
    ['[C7mim][NTf2]']
    """
    low, high = (table[column].fillna(table[by]).to_numpy(float) for column in interval_of(by))
    own = (table["il"] == liquid).to_numpy()
    overlap = ((low[:, None] <= high[own]) & (high[:, None] >= low[own])).any(axis=1)
    return list(table["il"][overlap & ~own])


def pareto_front(first: Array, second: Array) -> Array:
    """Mark the points that no other point matches in both values and beats in one."""
    front = np.zeros(len(first), dtype=bool)
    if (known := np.isfinite(first) & np.isfinite(second)).any():
        # From the best first value down, a point is unbeaten if it raises the best second value so far.
        points, which = np.unique(-np.column_stack([first, second])[known], axis=0, return_inverse=True)
        before = np.minimum.accumulate(np.append(np.inf, points[:-1, 1]))
        front[known] = (points[:, 1] < before)[which.ravel()]
    return front


def shown(table: pd.DataFrame, hide: Iterable[str] | str) -> pd.DataFrame:
    """Return the rows that are of none of the kinds in ``hide``."""
    keep = np.ones(len(table), dtype=bool)
    for name in [hide] if isinstance(hide, str) else hide:
        if name not in HIDDEN:
            raise InputError(f"Cannot hide {name!r}. Choose from {', '.join(HIDDEN)}.")
        origins = table[[column for column in ("origin", "origin_solute", "origin_over") if column in table]]
        marks = {"solid": table["solid"], "unmeasured": table["measured_points"] == 0}
        keep &= ~(marks[name] if name in marks else (origins == name).any(axis=1)).to_numpy()
    return table[keep]


def in_order(table: pd.DataFrame, by: str) -> pd.DataFrame:
    """Return the rows, the best first. Isomers can differ by the solver's last digits alone, and go by name."""
    merit = (COLUMNS[by].better * table[by]).to_numpy(np.float32)
    return table.iloc[np.lexsort((table["il"].to_numpy(str), -merit))].reset_index(drop=True)


def check_rankable(table: pd.DataFrame, by: str) -> None:
    """Raise unless a table can be ranked by the column ``by``."""
    if by not in RANKED:
        raise InputError(f"Cannot rank by {by!r}. Choose from {', '.join(RANKED)}.")
    if by not in table:
        needs = "a gas to reject" if by == "selectivity" else "a feed that also holds the gas to reject"
        raise InputError(f"Ranking by {by} needs {needs}.")


def rank(table: pd.DataFrame, by: str = "capacity_mol_kg", hide: Iterable[str] | str = ()) -> pd.DataFrame:
    """Rank the rows of a table from `ileos.screen` afresh, without solving anything.

    Parameters
    ----------
    table : DataFrame
        From `ileos.screen`, or some of its rows.
    by : str
        A column in `RANKED`. The least circulation comes first, and the most of anything else.
    hide : list of str
        Kinds of row to leave out, from `HIDDEN`.

    Returns
    -------
    DataFrame
        The best row first. ``rank_best`` to ``rank_worst`` holds a liquid's place in 90 % of the joint draws of the
        errors, and ``chance_top5`` is its share of draws among the first five. Rows without a value come last and have
        no rank; rows without an interval have no range and no chance.

    Examples
    --------
    >>> import ileos
    >>> table = ileos.screen("CO2", "CH4", liquids="[Cnmim][BF4]", spread=False)
    >>> rank(table, "x_solute")["x_solute"].is_monotonic_decreasing
    True
    """
    check_rankable(table, by)
    ranked = shown(table, hide).drop(columns=[*_PLACES, "chance_top5", "pareto"], errors="ignore")
    ranked = in_order(ranked, by)
    drawn, place = Places.of(merits(ranked, by)), np.arange(len(ranked)) + 1
    exact = ranked[interval_of(by)[0]].isna()
    places = place, np.minimum(drawn.best, place), np.maximum(drawn.worst, place)
    for position, (name, values) in enumerate(zip(_PLACES, places, strict=True), 1):
        missing = ranked[by].isna() if name == "rank" else exact
        ranked.insert(position, name, pd.Series(values, dtype="Int64").mask(missing))
    ranked.insert(len(_PLACES) + 1, "chance_top5", np.where(exact, np.nan, drawn.chance_top))
    if "selectivity" in ranked:
        front = pareto_front(ranked["capacity_mol_kg"].to_numpy(), ranked["selectivity"].to_numpy())
        ranked.insert(list(ranked).index("origin"), "pareto", front)
    ranked.attrs = {**table.attrs, "ranked by": by}
    if hidden := hide if isinstance(hide, str) else " ".join(hide):
        ranked.attrs["hidden"] = hidden
    return ranked
