"""Compressibility derived from measured densities."""

from functools import cache

import numpy as np

from ileos.substances import Liquid

from .calls import Array
from .points import Measurements, Points, combine

_MIN_POINTS = 5
# Tait's C is nearly universal, and a handful of densities cannot determine it as well as B.
_C = 0.0894
_B_RANGE = np.geomspace(2e7, 2e9, 2000)


def tait_compressibility(p: Array, density: Array) -> Array:
    """Return the compressibility (1/Pa) at each point of an isotherm, by a fit of v = v0 (1 - C ln(1 + p/B))."""
    shapes = (1 - _C * np.log1p(p / _B_RANGE[:, None])) * density
    # For each B the best v0 follows in closed form, which leaves a scan in one variable.
    best = np.argmin(shapes.std(axis=1) / shapes.mean(axis=1))
    B = _B_RANGE[best]
    return _C / ((B + p) * (1 - _C * np.log1p(p / B)))


@cache
def derived_compressibility(liquid: Liquid) -> Points:
    """Return a value at each bundled density that belongs to one source's isotherm under pressure."""
    bundled = Measurements({})
    parts = []
    for T in bundled.isotherms("density", liquid):
        isotherm = bundled.find("density", liquid).at_temperature(T)
        for source in dict.fromkeys(isotherm.source):
            points = isotherm.where(isotherm.source == source)
            if np.unique(points.p).size >= _MIN_POINTS:
                parts.append(points.with_values(tait_compressibility(points.p, points.value)))
    return combine(parts)
