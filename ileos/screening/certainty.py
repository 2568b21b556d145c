"""How sure an order is, from joint draws of the calibration's errors, in which what two liquids share cancels."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
import pandas as pd

from ..errors import InputError
from ..models.arithmetic import Array
from ..substances import parse_liquid, parse_solute
from ..systems import trust, uncertainty
from .columns import COLUMNS, interval_of
from .scenario import absorber_temperature

DRAWS = 400
SEED = 0
# Two liquids count as separated when they come out in the same order in this share of the draws.
CONFIDENCE = 0.9
TOP = 5
_HALF_WIDTH_IN_SIGMAS = NormalDist().inv_cdf(0.95)


def _calibration_errors(table: pd.DataFrame, by: str) -> Array:
    notes, liquids = table.attrs, [parse_liquid(name) for name in table["il"]]

    def errors(role: str) -> Array:
        gas, T = parse_solute(notes[role]), absorber_temperature(notes)
        return uncertainty.draws(liquids, gas, notes["model"], T, count=DRAWS, seed=SEED)

    return errors("gas to capture") - errors("gas to reject") if "selectivity" in by else errors("gas to capture")


def _independent_errors(table: pd.DataFrame, by: str) -> Array:
    """A published set has no covariance, so each liquid errs on its own, within its interval."""
    ends = table[list(interval_of(by))].to_numpy(float).T
    low, high = ends / (1 - ends) if by == "x_solute" else ends
    sigma = np.abs(np.log(high / low)) / (2 * _HALF_WIDTH_IN_SIGMAS)
    return sigma * np.random.default_rng(SEED).standard_normal((DRAWS, len(table)))


def merits(table: pd.DataFrame, by: str) -> Array:
    """Return possible true values (draws, rows) of a ranked column, signed so that the largest is the best.

    A value without an interval counts as exact.
    """
    values, better = table[by].to_numpy(float), COLUMNS[by].better
    errors = np.zeros((DRAWS, len(table)))
    if (uncertain := table[interval_of(by)[0]].notna().to_numpy()).any():
        calibrated = table.attrs.get("parameters") in ("fitted", "yours")
        rows = table[["il", *interval_of(by)]][uncertain]
        errors[:, uncertain] = (_calibration_errors if calibrated else _independent_errors)(rows, by)
    if by == "x_solute":
        return trust.widen(values, errors)[1]
    # A liquid that dissolves more than was thought needs less circulation in the same ratio.
    return better * values * np.exp(better * errors)


@dataclass(frozen=True)
class Places:
    """For each row, the range that holds its place in 90 % of the draws, and its share of draws in the top five."""

    best: Array
    worst: Array
    chance_top: Array

    @classmethod
    def of(cls, drawn: Array) -> "Places":
        """Count the places in ``drawn``, from `merits`. Rows without a value come last in every draw."""
        count, rows = drawn.shape
        places = np.empty(drawn.shape, dtype=np.int32)
        np.put_along_axis(places, np.argsort(-drawn.astype(np.float32), axis=1), np.arange(1, rows + 1), axis=1)
        ordered, tail = np.sort(places.T, axis=1), round(count * (1 - CONFIDENCE) / 2)
        return cls(ordered[:, tail], ordered[:, -1 - tail], (places <= TOP).mean(axis=0))


def chance_of_beating(table: pd.DataFrame, liquid: str, by: str | None = None) -> pd.Series:
    """Return each liquid's chance of being better than one of them.

    Parameters
    ----------
    table : DataFrame
        From `ileos.screen` or `ileos.shortlist`.
    liquid : str
        The liquid to beat, which must be in the table.
    by : str, optional
        A column in `RANKED`; by default the one that the table is ranked by.

    Returns
    -------
    Series
        From 0 to 1, indexed by the liquids' names. It is NaN for ``liquid`` itself and for a row without a value.

    Examples
    --------
    >>> import ileos
    >>> table = ileos.screen("CO2", liquids=["[C4mim][NTf2]", "[C4mim][BF4]"], rank_by="x_solute", spread=False)
    >>> bool(chance_of_beating(table, "[C4mim][BF4]")["[C4mim][NTf2]"] > 0.9)
    True
    """
    by = by or table.attrs["ranked by"]
    if not (own := (table["il"] == parse_liquid(liquid).name).to_numpy()).any():
        raise InputError(f"{liquid} is not in this table.")
    drawn = merits(table, by)
    rival = drawn[:, own][:, :1]
    chance = np.where(own | np.isnan(drawn[0] + rival[0]), np.nan, (drawn > rival).mean(axis=0))
    return pd.Series(chance, index=table["il"].to_numpy(), name="chance")


def inseparable(table: pd.DataFrame, liquid: str, by: str | None = None) -> list[str]:
    """Return the liquids of a table that cannot be ordered against ``liquid`` with 90 % confidence."""
    chance = chance_of_beating(table, liquid, by)
    return list(chance.index[np.maximum(chance, 1 - chance) < CONFIDENCE])
