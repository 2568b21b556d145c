"""Compressibility derived from measured densities by the Tait equation, v = v₀ (1 − C ln(1 + p/B))."""

from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ..constants import ATMOSPHERE
from ..substances import Liquid, parse_liquid
from .bundle import isotherms, measurements, near_temperature

Array = NDArray[np.float64]

COLUMN = "compressibility_per_Pa"
_PA_PER_MPA = 1e6
_MIN_POINTS = 5
_B_RANGE = np.geomspace(2e7, 2e9, 2000)
_C_RANGE = np.arange(0.05, 0.2, 0.005)


def _scatter(logarithms: Array, density: Array, C: float) -> Array:
    """Return the relative scatter of v₀ for each B. The best v₀ is their mean, which leaves a scan in B alone."""
    shapes = (1 - C * logarithms) * density
    return shapes.std(axis=1) / shapes.mean(axis=1)


def _logarithms(p: Array) -> Array:
    return np.log1p(p / _B_RANGE[:, None])


def tait_compressibility(p: ArrayLike, density: ArrayLike, C: float) -> Array:
    """Return the isothermal compressibility along one isotherm, from a fit of the Tait equation's B and v₀.

    Parameters
    ----------
    p : array
        The pressures in Pa.
    density : array
        The density at each, in any unit.
    C : float
        The equation's dimensionless constant.

    Returns
    -------
    array
        The compressibility at each pressure, in 1/Pa.

    Examples
    --------
    >>> p = np.linspace(0, 4e7, 5)
    >>> density = 1400 / (1 - 0.09 * np.log1p(p / 1.8e8))
    >>> print(f"{tait_compressibility(p, density, 0.09)[0]:.1e}")
    5.0e-10
    """
    p = np.asarray(p, dtype=float)
    B = _B_RANGE[_scatter(_logarithms(p), np.asarray(density, dtype=float), C).argmin()]
    return C / ((B + p) * (1 - C * np.log1p(p / B)))


def _series(rows: pd.DataFrame) -> list[pd.DataFrame]:
    """Return each source's isotherms under pressure, from the densities of one liquid."""
    temperatures = isotherms(rows[rows["p_MPa"] * _PA_PER_MPA > 2 * ATMOSPHERE])
    groups = [group for T in temperatures for _, group in near_temperature(rows, T).groupby("source", sort=False)]
    return [group for group in groups if group["p_MPa"].nunique() >= _MIN_POINTS]


def _columns(series: pd.DataFrame) -> tuple[Array, Array]:
    return series["p_MPa"].to_numpy(dtype=float) * _PA_PER_MPA, series["density_kg_m3"].to_numpy(dtype=float)


@cache
def _shared_constant() -> float:
    """Return the C that suits all bundled isotherms together; one alone has too few points to fix it as well as B."""
    table = measurements("density")
    compressed = table[table["il"].isin(table.query("p_MPa > 1")["il"])]
    total = np.zeros(_C_RANGE.size)
    for _, rows in compressed.groupby("il", sort=False):
        for p, density in map(_columns, _series(rows)):
            logarithms = _logarithms(p)
            total += [_scatter(logarithms, density, C).min() for C in _C_RANGE]
    return float(_C_RANGE[total.argmin()])


def derived_compressibility(liquid: str | Liquid) -> pd.DataFrame:
    """Return the compressibility at each bundled density that belongs to one source's isotherm under pressure.

    An isotherm needs five pressures. All share the C that fits the whole bundle best.

    Parameters
    ----------
    liquid : str or Liquid
        Any name of the liquid.

    Returns
    -------
    DataFrame
        The bundle's density columns and ``compressibility_per_Pa``. It is empty if there is no such isotherm.

    Examples
    --------
    >>> rows = derived_compressibility("[C3mpy][NTf2]")
    >>> bool(rows["compressibility_per_Pa"].between(3e-10, 1e-9).all())
    True
    """
    rows = measurements("density", parse_liquid(liquid))
    parts = [
        series.assign(**{COLUMN: tait_compressibility(*_columns(series), _shared_constant())})
        for series in _series(rows)
    ]
    return pd.concat(parts, ignore_index=True) if parts else rows.iloc[:0].assign(**{COLUMN: np.empty(0)})
