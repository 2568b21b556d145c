"""What is declared about water, which is measured in few liquids. The model's file of priors gives the reasons."""

import numpy as np

from ..constants import ATMOSPHERE
from ..models.arithmetic import Array
from ..models.descriptors import terms
from ..substances import Family, Liquid
from ..systems.uncertainty import coldness
from .blocks import Assembly, follow
from .forms import Form, read_terms
from .problem import Block, Key, Prior, Residuals, Trends

_CHAINS, _TEMPERATURES = (1, 3, 6, 9, 12, 15, 18), (283.15, 298.15, 323.15, 353.15)
# Shorter chains dissolve so well in water that a false phase has no room.
_CLUSTERING_FROM = 6
_LEAST_HEIGHT, _HEIGHT_TOLERANCE = 0.2, 0.1
_LINE_WEIGHT = 0.15


def anchors(form: Form, shortest: int = 1) -> list[Liquid]:
    """Return liquids that span those that get a number with water."""
    heads, anions = form.water["heads"], form.water["anions"]
    return [Liquid(Family(head, anion), n) for head in heads for anion in anions for n in _CHAINS if n >= shortest]


def _at_each_temperature(form: Form, liquids: list[Liquid]) -> tuple[Assembly, Array, Array]:
    T = np.repeat(_TEMPERATURES, len(liquids))
    return Assembly(form, liquids * len(_TEMPERATURES), "H2O"), T, np.full(T.size, ATMOSPHERE)


def line(form: Form) -> tuple[Block, dict[Key, Prior]]:
    """Return how far the liquids' solubilities in water are from one smooth trend, and the priors of that trend."""
    assembly, T, p = _at_each_temperature(form, anchors(form))
    points = (terms(liquid) | {"warming": cold} for liquid, cold in zip(assembly.liquids, coldness(T), strict=True))
    rows, priors = follow({"water": read_terms("water.line", form.water["line"], ("warming",))}, points)
    solve = assembly.residuals("liquid_in_water", T, p)
    return Block(assembly.liquids, assembly.groups, solve, form.water["tolerance"], _LINE_WEIGHT, linear=rows), priors


def no_third_liquid(form: Form) -> Block:
    """Return the limit that keeps a false phase of clustered ion pairs from forming between the two liquids."""
    assembly, T, p = _at_each_temperature(form, anchors(form, _CLUSTERING_FROM))
    height = assembly.residuals("third_liquid", T, p, _LEAST_HEIGHT)

    def solve(trends: Trends) -> tuple[Array, Residuals]:
        here, nearby = height(trends)
        return -here, lambda trial: -nearby(trial)

    return Block(assembly.liquids, assembly.groups, solve, _HEIGHT_TOLERANCE, one_sided=True)
