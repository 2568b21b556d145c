"""Density at a given pressure, on the physical branch."""

from typing import Literal

import numpy as np

from ..constants import R
from ..models.arithmetic import Array
from ..models.fluid import Branch, Fluid
from .derivatives import log_fugacity_ratio, pressure

Phase = Literal["liquid", "vapor", "stable"]

DIFFERENCE = 1e-6
TOLERANCE = 1e-7
# As fractions of the liquid start. Every critical density lies between the two, so together they miss no root.
THINNEST_LIQUID = 0.08
DENSEST_VAPOR = 0.6
_TABLE_NODES = 160
_PROBES = np.array([[1.0], [1 + DIFFERENCE]])


def advance(branch: Branch, r: Array, newton_step: Array) -> Array:
    """Take a limited Newton step in r / (pole - r), in which the repulsive pressure is much straighter than in r."""
    step = newton_step / np.maximum(1 + newton_step / (branch.pole - r), 0.2)
    return np.minimum(np.maximum(r + step, 0.6 * r), np.minimum(3 * r, 0.25 * r + 0.75 * branch.densest))


def follow_branch(fluid: Fluid, p: Array, x: Array, start: Array, floor: Array, ceiling: Array) -> Array:
    """Follow each isotherm from the reduced density ``start`` to the pressure ``p``, and return the molar density.

    The answer is NaN where the isotherm turns back, or leaves ``floor`` to ``ceiling``, before it gets there.
    """
    result = np.full(p.size, np.nan)
    todo: Array = np.arange(p.size)
    volume, r = fluid.volume(x[:, None])[0], start
    low: Array = np.zeros(p.size)
    high: Array = np.full(p.size, np.inf)
    for _ in range(80):
        here, nearby = pressure(fluid, _PROBES * (r / volume), x)
        excess, rise = here - p, nearby - here
        low, high = np.where(excess < 0, r, low), np.where(excess > 0, r, high)
        step = -DIFFERENCE * r * excess / rise
        bracketed = (low > 0) & (high < np.inf)
        stable = rise > 0
        solved = stable & (np.abs(step) <= TOLERANCE * r)
        result[todo[solved]] = ((r + step) / volume)[solved]

        r = advance(fluid.branch, r, step)
        r = np.where(bracketed & ~(stable & (r > low) & (r < high)), (low + high) / 2, r)
        going = (stable | bracketed) & ~solved & (high > floor) & (low < ceiling) & np.isfinite(excess)
        if not going.all():
            keep = np.flatnonzero(going)
            if not keep.size:
                break
            fluid, x = fluid.take(keep), x[:, keep]
            todo, p, volume, r, low, high, floor, ceiling = (
                values[keep] for values in (todo, p, volume, r, low, high, floor, ceiling)
            )
    return result


def _search_range(fluid: Fluid, p: Array, x: Array, phase: Phase) -> Array:
    start, ones = fluid.branch.liquid_start, np.ones(p.size)
    if phase == "liquid":
        return np.outer([start, THINNEST_LIQUID * start, fluid.branch.densest * (1 - 1e-6)], ones)
    ideal = p / (R * fluid.T) * fluid.volume(x[:, None])[0]
    return np.array([np.minimum(ideal, 0.15 * start), 0 * ones, DENSEST_VAPOR * start * ones])


def _move_starts_closer(fluid: Fluid, p: Array, x: Array, liquid: Array, vapor: Array) -> None:
    """Where all points lie on one isotherm, tabulate it once and start each search at the last node before its root."""
    r = np.linspace(0, liquid[0, 0], _TABLE_NODES + 1)[1:]
    table = pressure(fluid, r[:, None] / fluid.volume(x[:, None, :1]), x[:, :1])[:, 0]
    turns = np.flatnonzero(~(np.diff(table) > 0))
    light, dense = (turns[0], turns[-1] + 2) if turns.size else (r.size, 0)
    if dense < r.size:
        liquid[0] = r[np.minimum(dense + np.searchsorted(table[dense:], p), r.size - 1)]
    below = np.searchsorted(table[:light], p) - 1
    vapor[0] = np.where(below < 0, np.minimum(vapor[0], r[0]), r[below])


def both_roots(fluid: Fluid, p: Array, x: Array, divide: Array | None = None) -> Array:
    """Return the liquid and vapour densities, stacked; ``divide`` is a reduced density that keeps them apart."""
    liquid, vapor = _search_range(fluid, p, x, "liquid"), _search_range(fluid, p, x, "vapor")
    if divide is not None:
        liquid[1], vapor[2], vapor[0] = divide, divide, np.minimum(vapor[0], divide)
    elif fluid.uniform and (x == x[:, :1]).all():
        _move_starts_closer(fluid, p, x, liquid, vapor)
    twice = np.tile(np.arange(p.size), 2)
    return follow_branch(fluid.take(twice), p[twice], x[:, twice], *np.hstack([liquid, vapor])).reshape(2, -1)


def _solve(fluid: Fluid, p: Array, x: Array, phase: Phase) -> tuple[Array, Array]:
    """Return the density and ln(f/x) of a phase; the stable one is the root of lower Gibbs energy."""
    roots = both_roots(fluid, p, x) if phase == "stable" else density(fluid, p, x, phase)[None]
    log_f = log_fugacity_ratio(fluid, roots, x, p)
    gibbs = (x[:, None] * log_f).sum(axis=0)
    last = (gibbs[-1] < gibbs[0]) | np.isnan(gibbs[0])
    return np.where(last, roots[-1], roots[0]), np.where(last, log_f[:, -1], log_f[:, 0])


def density(fluid: Fluid, p: Array, x: Array, phase: Phase = "liquid") -> Array:
    """Return the molar density (mol/m³) at ``p`` (Pa) and ``x`` (components, points), NaN if the phase is absent."""
    if phase == "stable":
        return _solve(fluid, p, x, phase)[0]
    return follow_branch(fluid, p, x, *_search_range(fluid, p, x, phase))


def log_fugacity(fluid: Fluid, p: Array, x: Array, phase: Phase = "liquid") -> Array:
    """Return ln(f_i / x_i), f in Pa, with shape (components, points). Subtract ln p for the fugacity coefficient."""
    return _solve(fluid, p, x, phase)[1]
