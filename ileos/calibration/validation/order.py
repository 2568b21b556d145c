"""Whether the models put unseen liquids in the measured order of their CO2 capacity."""

from functools import cache
from statistics import NormalDist

import numpy as np
import pandas as pd

from ...systems import batch, uncertainty
from ..observations import bundled, liquids_of, logarithm
from .baseline import conditions
from .folds import PROBE_T
from .stored import probe_pairs, probe_points

BASES = {"mol/kg": "per kg", "mol/L": "per litre", "mol/mol": "per mole"}
CONFIDENCE = 0.9


@cache
def measured_loadings() -> pd.Series:
    """Return each liquid's ln(x / (1 - x)) of CO2 at the probe's state, with no equation of state.

    One curve in T and p, fitted within the series, carries each point there, and the liquid's value is the median of
    its papers' medians. Points at 283-355 K and 0.03-5 MPa are used or, for a liquid that has none, all its points.
    """
    rows = bundled().query("topic == 'CO2'")
    near = rows["T"].between(283, 355) & rows["p"].between(3e4, 5e6)
    rows = rows[near | ~near.groupby(rows["il"]).transform("any")]
    table, series = (
        pd.DataFrame(np.column_stack([conditions(rows), logarithm(rows)]), rows.index),
        [rows["il"], rows["source"]],
    )
    within = (table - table.groupby(series).transform("mean")).to_numpy()
    curve = conditions(rows) @ np.linalg.lstsq(within[:, :-1], within[:, -1], rcond=None)[0]
    return pd.Series(logarithm(rows) - curve, rows.index).groupby(series).median().groupby("il").median()


@cache
def _sizes() -> pd.DataFrame:
    """Return what to take from the logarithm of a loading to have it on each basis."""
    liquids = liquids_of(measured_loadings().reset_index())
    mass = np.log([liquid.molar_mass for liquid in liquids])
    volume = mass - np.log(batch(liquids).density(PROBE_T).values / 1000)
    return pd.DataFrame(dict(zip(BASES, (mass, volume, 0.0), strict=True)), measured_loadings().index)


def _predicted(column: str) -> pd.DataFrame:
    table = probe_points()
    return table.assign(loading=logarithm(table, column)).pivot(index="il", columns="model", values="loading")


def capacity_correlations(column: str = "unseen") -> pd.DataFrame:
    """Return Spearman's correlation with the measured capacities, by model and basis.

    The row "baseline" is the correlation of molar mass alone, in whichever direction fits.
    """
    found = {}
    for basis, size in _sizes().items():
        measured = (measured_loadings() - size).rank()
        found[basis] = _predicted(column).sub(size, axis=0).rank().corrwith(measured)
        found[basis]["baseline"] = abs(_sizes()["mol/kg"].rank().corr(measured))
    return pd.DataFrame(found)


def rank_correlations() -> pd.Series:
    """Return how well each model orders unseen liquids by their mole fraction of CO2, at 313 K and 1 MPa.

    Molar mass alone does nearly as well on this basis; `capacity_correlations` has those that a user ranks by.

    Returns
    -------
    Series
        Spearman's correlation, by model.

    Examples
    --------
    >>> bool(rank_correlations()["soft-saft"] > 0.8)
    True
    """
    return capacity_correlations()["mol/mol"].drop("baseline").rename(None).rename_axis(None)


def ordered_pairs() -> pd.DataFrame:
    """Return, by model and basis, how many ``pairs`` of unseen liquids were tested, and in % how they fared.

    ``ordered`` is the share that the model orders with 90 % confidence, ``right`` the share of those that are in the
    measured order, and ``baseline`` the share of the same pairs that molar mass alone gets right.
    """
    rows, predicted = [], _predicted("unseen")
    for model, pairs in probe_pairs().groupby("model", sort=False):

        def differences(values: pd.Series, pairs: pd.DataFrame = pairs) -> np.ndarray:
            return values[pairs["first"]].to_numpy() - values[pairs["second"]].to_numpy()

        spread = uncertainty.stored()["intervals"][f"{model}_fitted:CO2"]["scale"] * pairs["spread"].to_numpy()
        for basis, size in _sizes().items():
            measured, ours = differences(measured_loadings() - size), differences(predicted[model] - size)
            sure = np.abs(ours) > NormalDist().inv_cdf(CONFIDENCE) * spread
            by_mass = (measured * differences(_sizes()["mol/kg"]) > 0)[sure].mean()
            shares = sure.mean(), (measured * ours > 0)[sure].mean(), max(by_mass, 1 - by_mass)
            rows.append((model, basis, len(pairs), *(100 * share for share in shares)))
    return pd.DataFrame(rows, columns=["model", "basis", "pairs", "ordered", "right", "baseline"])
