"""The few liquids to try first, and the unmeasured ones that might beat them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import pandas as pd

from ..errors import InputError
from ..substances import Liquid, Solute
from ..systems.selection import Parameters
from .candidates import Names
from .certainty import chance_of_beating
from .columns import SOLVENT
from .evidence import cations_of_liquids
from .limits import MAX_VISCOSITY, Limits, is_own
from .ranking import check_rankable, in_order, rank, shown
from .scenario import EXCHANGER, Composition, Conditions, Scenario, absorber_temperature
from .survey import Survey
from .table import screen
from .verdict import Spelling, Verdict, why_empty

TOP = 10
# No absorber runs on anything thicker, in Pa s, so such a limit was probably meant in mPa s.
_THICKEST = 10


def _check_top(top: Any) -> None:
    if top is not None and (not pd.api.types.is_integer(top) or top < 1):
        raise InputError(f"top = {top!r:.80} is not allowed: it must be a whole number from 1, or None for all.")


@dataclass(frozen=True, eq=False)
class Sifted:
    """A table from `ileos.screen`, passed through some limits."""

    table: pd.DataFrame
    limits: Limits

    @cached_property
    def listed(self) -> pd.DataFrame:
        """Every liquid within the limits, ranked by circulation."""
        return rank(self.table[self.limits.failed(self.table) == ""], SOLVENT)

    def verdict(self, spell: Spelling = str) -> list[str]:
        """Return the verdict's sentences, or why there is no liquid. ``spell`` writes the names."""
        return Verdict(self.listed, spell).sentences() if len(self.listed) else [why_empty(self.table, self.limits)]

    def notes(self) -> dict[str, Any]:
        """Return the verdict, the limits and what they removed, for a table's ``attrs``."""
        limits = self.limits
        return {
            "verdict": " ".join(self.verdict()),
            "states": " or ".join(limits.states),
            "highest viscosity": f"{1000 * limits.max_viscosity:.10g} mPa s" if limits.max_viscosity else "none",
            "least purity": f"{100 * limits.min_purity:.10g} %" if limits.min_purity else "none",
            "within the limits": len(self.listed),
            "removed": limits.removed(self.table),
        }

    def prospects(self, everything: pd.DataFrame) -> pd.DataFrame:
        """Return the unmeasured rows of a wider table that might beat the leader, the likeliest first."""
        limits, leader = replace(self.limits, states=("liquid", "unknown")), self.listed[:1]
        # The smallest cations would head the list, though every salt of theirs that was ever measured is a solid.
        proven = {cation.name for cation in cations_of_liquids(absorber_temperature(everything.attrs))}
        wanted = (everything["measured_points"] == 0) & ~is_own(everything) & everything["cation"].isin(proven)
        wanted &= (limits.failed(everything) == "") & ~everything["il"].isin(leader["il"])
        rows = everything[wanted].drop(
            columns=["rank", "rank_best", "rank_worst", "chance_top5", "pareto"], errors="ignore"
        )
        rivals = pd.concat([leader, rows])
        rivals.attrs, name = everything.attrs, "".join(leader["il"])
        rows.insert(1, "chance_to_lead", chance_of_beating(rivals, name, SOLVENT).to_numpy()[1:] if name else 0.0)
        rows = rows[rows["chance_to_lead"] > 0]
        rows = in_order(rows, SOLVENT).sort_values("chance_to_lead", ascending=False, kind="stable", ignore_index=True)
        rows.insert(1, "rank", rows.index + 1)
        rows.attrs = {**everything.attrs, "ranked by": SOLVENT, "leader": name}
        return rows


def shortlist(
    gas: str | Solute,
    over: str | Solute | None = None,
    T: float = 313.15,
    p: float = 1e6,
    *,
    feed: Composition = None,
    stripper_T: float | None = None,
    stripper_p: float | None = None,
    exchanger: float = EXCHANGER,
    max_viscosity: float | None = MAX_VISCOSITY,
    min_purity: float | None = None,
    states: Iterable[str] = ("liquid",),
    top: int | None = TOP,
    model: str | None = None,
    parameters: Parameters = None,
    liquids: Iterable[str | Liquid] | None = None,
    rank_by: str = SOLVENT,
    hide: Iterable[str] = (),
    spread: bool = True,
    before_solve: Callable[[], None] = lambda: None,
) -> pd.DataFrame:
    """Return the liquids to try first: known to be liquid, thin enough and inert, with the least circulation.

    Parameters
    ----------
    gas, over, T, p, feed, stripper_T, stripper_p, exchanger
        The separation, as in `ileos.screen` (K, Pa, mole fractions).
    max_viscosity : float or None
        The highest viscosity (Pa s) at T.
    min_purity : float, optional
        The least mole fraction of ``gas`` in what the stripper releases.
    states : list of str
        The states at T to admit: "liquid", "unknown" or "solid".
    top : int or None
        How many rows to return. Places and chances count every liquid within the limits.
    model, parameters, liquids, rank_by, hide, spread, before_solve
        As in `ileos.screen`. The verdict goes by circulation, whatever the rows go by.

    Returns
    -------
    DataFrame
        The columns of `ileos.screen`, the best liquid first. ``attrs["verdict"]`` says which to try and how sure that
        is or, for an empty list, which condition emptied it and what to change. ``attrs["removed"]`` counts what each
        filter removed.

    Raises
    ------
    InputError, NoParameters
        As `ileos.screen` does.

    Examples
    --------
    >>> best = shortlist("CO2", over="CH4", feed=0.4, stripper_T=353.15, stripper_p=1e5, top=3)
    >>> len(best), set(best["state"]), bool(best["viscosity_mPa_s"].max() <= 100)
    (3, {'liquid'}, True)
    >>> best.attrs["verdict"].startswith(f"Try {best['il'][0]}")
    True
    """
    _check_top(top)
    limits, hide = Limits.read(max_viscosity, min_purity, states), hide if isinstance(hide, str) else tuple(hide)
    case = Scenario.read(gas, over, Conditions(feed, T, p, stripper_T, stripper_p, exchanger))
    if isinstance(max_viscosity, int | float) and (limit := limits.max_viscosity or 0) >= _THICKEST:
        hint = (
            f"The viscosity limit of {limit:g} Pa s removes hardly anything: {limit:g} mPa s is {limit / 1000:g} Pa s."
        )
        case = replace(case, hints=(*case.hints, hint))
    survey = Survey.of(case, liquids, model, parameters, before_solve)
    sifted = Sifted(shown(survey.table(), hide), limits)
    check_rankable(sifted.table, rank_by)
    best = (sifted.listed if rank_by == SOLVENT and not hide else rank(sifted.listed, rank_by, hide))[:top]
    # The other models are solved for these few rows alone.
    best = survey.completed(best, spread)
    best.attrs = sifted.notes() | best.attrs
    return best


def worth_measuring(
    gas: str | Solute,
    over: str | Solute | None = None,
    T: float = 313.15,
    p: float = 1e6,
    *,
    candidates: Names = "all",
    max_viscosity: float | None = MAX_VISCOSITY,
    min_purity: float | None = None,
    states: Iterable[str] = ("liquid",),
    top: int | None = TOP,
    **arguments: Any,
) -> pd.DataFrame:
    """Return the unmeasured combinations with the best chance of needing less solvent than the short list's leader.

    A combination counts if ileos has no measurement of ``gas`` in it, it is not known to be solid, its predicted
    viscosity and purity are within the limits, and its cation forms at least one salt known to be liquid at T.

    Parameters
    ----------
    gas, over, T, p, max_viscosity, min_purity, states, top, **arguments
        As in `ileos.shortlist` (K, Pa, Pa s), which decides the leader.
    candidates : list of str, or "all"
        The liquids or families to look among.

    Returns
    -------
    DataFrame
        The columns of `ileos.screen` for one model, without ranges of places, and ``chance_to_lead``, the likeliest
        first. ``attrs["leader"]`` names the liquid to beat. It is empty if the short list is.

    Examples
    --------
    >>> prospects = worth_measuring("CO2", top=3)
    >>> list(prospects["measured_points"]), prospects["chance_to_lead"].is_monotonic_decreasing
    ([0, 0, 0], True)
    """
    _check_top(top)
    limits = Limits.read(max_viscosity, min_purity, states)
    arguments |= {"T": T, "p": p, "spread": False, "rank_by": SOLVENT}
    sifted = Sifted(screen(gas, over, **arguments), limits)
    wider: dict[str, Any] = arguments | {"liquids": candidates, "model": sifted.table.attrs["model"]}
    return sifted.prospects(screen(gas, over, **wider))[:top]
