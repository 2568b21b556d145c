"""Compressibility derived from measured densities."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from ileos.data.bundle import measurements
from ileos.substances import Liquid, parse_liquid

from .calls import Array
from .points import Measurements, Points, combine

_MIN_POINTS = 5
_B_RANGE = np.geomspace(2e7, 2e9, 2000)
_C_RANGE = np.arange(0.05, 0.2, 0.005)


def _fit_isotherm(p: Array, density: Array, C: float) -> tuple[float, float]:
    """Return the B (Pa) of v = v0 (1 - C ln(1 + p/B)), and the relative scatter that remains."""
    shapes = (1 - C * np.log1p(p / _B_RANGE[:, None])) * density
    # For each B the best v0 follows in closed form, which leaves a scan in one variable.
    scatter = shapes.std(axis=1) / shapes.mean(axis=1)
    return _B_RANGE[scatter.argmin()], scatter.min()


def tait_compressibility(p: Array, density: Array, C: float) -> Array:
    """Return the compressibility (1/Pa) at each point of an isotherm, by a fit of the Tait equation with this C."""
    B = _fit_isotherm(p, density, C)[0]
    return C / ((B + p) * (1 - C * np.log1p(p / B)))


def _isotherms(liquid: Liquid) -> Iterator[Points]:
    """Yield each source's isotherms of density under pressure."""
    bundled = Measurements({})
    for T in bundled.isotherms("density", liquid):
        isotherm = bundled.find("density", liquid).at_temperature(T)
        for source in dict.fromkeys(isotherm.source):
            points = isotherm.where(isotherm.source == source)
            if np.unique(points.p).size >= _MIN_POINTS:
                yield points


@cache
def _shared_constant() -> float:
    """Return the C that suits all bundled isotherms together; one alone has too few points to fix it as well as B."""
    compressed = measurements("density").query("p_MPa > 1")["il"].unique()
    isotherms = [points for name in compressed for points in _isotherms(parse_liquid(name))]
    return min(_C_RANGE, key=lambda C: sum(_fit_isotherm(each.p, each.value, C)[1] for each in isotherms))


@cache
def derived_compressibility(liquid: Liquid) -> Points:
    """Return a value at each bundled density that belongs to one source's isotherm under pressure."""
    C = _shared_constant()
    return combine([each.with_values(tait_compressibility(each.p, each.value, C)) for each in _isotherms(liquid)])
