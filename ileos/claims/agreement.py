"""How well a model agrees with measurements, as lessons quote it. Deviations are fractions, not percentages."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from ..calibration.validation import points
from ..calibration.validation.statistics import deviations
from ..data.inventory import measured_liquids
from ..fitting.regression import fit
from ..substances import parse_liquid
from ..systems import System
from .points import average_deviation

ALL = "all"
_TESTS = ("fitted", "unseen", "baseline")


def _ratios(subject: System, method: str, measured: Sequence[float], **conditions: Any) -> Any:
    return getattr(subject, method)(**conditions) / np.array(measured)


def deviation(subject: System, method: str, measured: Sequence[float], **conditions: Any) -> float:
    """Return the average absolute deviation from some points. One with no solution counts as 1.

    Parameters
    ----------
    subject : System
    method : str
        The property, such as "density".
    measured : sequence of float
        Its values in SI units.
    **conditions
        ``T`` (K), and ``p`` (Pa) if the property takes it, for each point.

    Returns
    -------
    float

    Examples
    --------
    >>> import ileos
    >>> s = ileos.system("[C4mim][NTf2]")
    >>> round(deviation(s, "density", [0.8 * float(s.density(300))], T=[300]), 2)
    0.25
    """
    return average_deviation(100 * (_ratios(subject, method, measured, **conditions) - 1)) / 100


def laboratory_spread(
    subject: System, method: str, measured: Sequence[float], source: Sequence[str], **conditions: Any
) -> float:
    """Return the factor between the laboratory that reads highest and the one that reads lowest.

    Each is compared with the model by the median of its points, so they need not share their conditions.

    Parameters
    ----------
    subject, method, measured, **conditions
        As for `deviation`.
    source : sequence of str
        Who measured each point.

    Returns
    -------
    float

    Examples
    --------
    >>> import ileos
    >>> round(laboratory_spread(ileos.system("[C4mim][NTf2]"), "density", [1400, 1470], "ab", T=[300, 300]), 2)
    1.05
    """
    medians = pd.Series(_ratios(subject, method, measured, **conditions), index=list(source)).groupby(level=0).median()
    return float(medians.max() / medians.min())


def best_fit(subject: System, T: Sequence[float], p: Sequence[float], measured: Sequence[float], name: str) -> float:
    """Return the value of one parameter that fits some solubilities best.

    Parameters
    ----------
    subject : System
        The start of the fit.
    T, p, measured : sequence of float
        Each point's temperature (K), pressure (Pa) and mole fraction.
    name : str
        The parameter.

    Returns
    -------
    float

    Examples
    --------
    >>> import ileos
    >>> s, p = ileos.system("[C6mim][NTf2]", "CO2", "soft-saft", "published", xi=1), [1e6, 2e6, 3e6]
    >>> round(best_fit(s, [333] * 3, p, s.replace(xi=0.96).solubility(333, p).values, "xi"), 3)
    0.96
    """
    columns = {"T_K": T, "p_MPa": np.array(p) / 1e6, "x_solute": measured}
    table = pd.DataFrame({"il": subject.liquid.name, "solute": str(subject.solute), **columns})
    start: dict[str, Any] = {**subject.options, **subject.values}
    found = fit(table, model=subject.model, parameters=subject.parameters, vary=name, **start)
    return float(found.table["value"].iloc[0])


@lru_cache(maxsize=128)
def cross_validation(model: str, gas: str, by: str = "il") -> pd.DataFrame:
    """Return the stored deviations of a gas's solubility, with each liquid in the fit and left out of it.

    Parameters
    ----------
    model, gas : str
    by : {"il", "anion"}
        What a row stands for. The last row, "all", has every point.

    Returns
    -------
    DataFrame
        ``points``, ``aad_percent`` and ``median_percent``, each after ``fitted_``, ``unseen_`` and ``baseline_``
        (molar mass alone). It is empty if nothing is stored, and is shared between callers: do not change it.

    Examples
    --------
    >>> total = cross_validation("soft-saft", "CO2").loc["all"]
    >>> bool(total["fitted_median_percent"] < total["unseen_median_percent"])
    True
    """
    table = points()
    rows = table[(table["property"] == "solubility") & (table["model"] == model) & (table["solute"] == gas)]
    if rows.empty:
        return pd.DataFrame()
    names = {name: parse_liquid(name).anion.name if by == "anion" else name for name in rows["il"].unique()}
    rows = pd.concat([rows.assign(group=rows["il"].map(names)), rows.assign(group=ALL)], ignore_index=True)
    found = pd.concat([deviations(rows, test, ["group"]).add_prefix(f"{test}_") for test in _TESTS], axis=1)
    return found.loc[[*found.drop(ALL).sort_values("unseen_median_percent").index, ALL]]


def stored_error(subject: System, column: str) -> float:
    """Return a stored deviation over all liquids, for the system's model and gas.

    Parameters
    ----------
    subject : System
    column : str
        A percentage of `cross_validation`.

    Returns
    -------
    float
        NaN if none is stored.

    Examples
    --------
    >>> import ileos
    >>> 0 < stored_error(ileos.system("[C4mim][PF6]", "CO2", "soft-saft"), "unseen_median_percent") < 0.2
    True
    """
    table = cross_validation(subject.model, str(subject.solute))
    return np.nan if table.empty else float(table.at[ALL, column]) / 100


def liquids_with_data(subject: System) -> int:
    """Return the number of liquids in which the system's gas was measured.

    Parameters
    ----------
    subject : System

    Returns
    -------
    int

    Examples
    --------
    >>> import ileos
    >>> liquids_with_data(ileos.system("[C6mim][NTf2]", "Xe"))
    0
    """
    return len(measured_liquids("gas_solubility", subject.solute))
