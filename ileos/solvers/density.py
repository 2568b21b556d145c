"""Density at a given pressure, on the physical branch."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from ..constants import R
from ..models.arithmetic import Array
from ..models.fluid import Branch, Fluid
from .derivatives import log_fugacity_ratio, pressure
from .points import PointRecord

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


@dataclass
class Search(PointRecord):
    """Where each search for a density starts, and the range that it may not leave, in reduced densities."""

    start: Array
    floor: Array
    ceiling: Array

    @classmethod
    def for_liquid(cls, branch: Branch, points: int) -> Self:
        limits = [branch.liquid_start, THINNEST_LIQUID * branch.liquid_start, branch.densest * (1 - 1e-6)]
        return cls(*np.outer(limits, np.ones(points)))

    @classmethod
    def for_vapor(cls, fluid: Fluid, p: Array, x: Array) -> Self:
        ideal, liquid = p / (R * fluid.T) * fluid.volume(x[:, None])[0], fluid.branch.liquid_start
        return cls(np.minimum(ideal, 0.15 * liquid), np.zeros(p.size), np.full(p.size, DENSEST_VAPOR * liquid))

    def joined(self, other: Self) -> Self:
        return type(self)(*map(np.concatenate, zip(vars(self).values(), vars(other).values(), strict=True)))


@dataclass(frozen=True)
class IsothermTable:
    """Pressures at even densities. They rise before node ``vapor_end``, and again from ``liquid_begin`` on."""

    r: Array
    p: Array
    vapor_end: int
    liquid_begin: int

    @classmethod
    def of(cls, fluid: Fluid, x: Array) -> Self:
        """Tabulate a uniform fluid at one composition (components, 1)."""
        r = np.arange(1, _TABLE_NODES + 1) * (fluid.branch.liquid_start / _TABLE_NODES)
        return cls.through(r, pressure(fluid, r[:, None] / fluid.volume(x[:, None]), x)[:, 0])

    @classmethod
    def through(cls, r: Array, p: Array) -> Self:
        turns = np.flatnonzero(~(p[1:] > p[:-1]))
        return cls(r, p, turns[0], turns[-1] + 2) if turns.size else cls(r, p, r.size, 0)

    def move_starts(self, p: Array, liquid: Search, vapor: Search) -> None:
        """Start each search at the last node before its root."""
        if (first := self.liquid_begin) < self.r.size:
            liquid.start = self.r[np.minimum(first + np.searchsorted(self.p[first:], p), self.r.size - 1)]
        below = np.searchsorted(self.p[: self.vapor_end], p) - 1
        vapor.start = np.where(below < 0, np.minimum(vapor.start, self.r[0]), self.r[below])


def follow_branch(fluid: Fluid, p: Array, x: Array, search: Search, tolerance: float = TOLERANCE) -> Array:
    """Follow each isotherm from its start to the pressure ``p``, and return the molar density.

    The answer is NaN where the isotherm turns back, or leaves the range of the search, before it gets there. The last
    step, which is at most ``tolerance``, is still taken, so the error is of the order of its square.
    """
    result = np.full(p.size, np.nan)
    todo: Array = np.arange(p.size)
    volume, r = fluid.volume(x[:, None])[0], search.start
    low: Array = np.zeros(p.size)
    high: Array = np.full(p.size, np.inf)
    for _ in range(80):
        here, nearby = pressure(fluid, _PROBES * (r / volume), x)
        excess, rise = here - p, nearby - here
        step = -DIFFERENCE * r * excess / rise
        stable = rise > 0
        solved = stable & (np.abs(step) <= tolerance * r)
        result[todo[solved]] = ((r + step) / volume)[solved]
        if solved.all():
            break

        low, high = np.where(excess < 0, r, low), np.where(excess > 0, r, high)
        bracketed = (low > 0) & (high < np.inf)
        r = advance(fluid.branch, r, step)
        r = np.where(bracketed & ~(stable & (r > low) & (r < high)), (low + high) / 2, r)
        going = (stable | bracketed) & ~solved & (high > search.floor) & (low < search.ceiling) & np.isfinite(excess)
        if not going.all():
            keep = np.flatnonzero(going)
            if not keep.size:
                break
            fluid, search, x = fluid.take(keep), search.take(keep), x[:, keep]
            todo, p, volume, r, low, high = (values[keep] for values in (todo, p, volume, r, low, high))
    return result


def both_roots(fluid: Fluid, p: Array, x: Array, divide: Array | None = None) -> Array:
    """Return the liquid and vapour densities, stacked; ``divide`` is a reduced density that keeps them apart."""
    liquid, vapor = Search.for_liquid(fluid.branch, p.size), Search.for_vapor(fluid, p, x)
    if divide is not None:
        liquid.floor, vapor.ceiling, vapor.start = divide, divide, np.minimum(vapor.start, divide)
    elif fluid.uniform and (x == x[:, :1]).all():
        IsothermTable.of(fluid, x[:, :1]).move_starts(p, liquid, vapor)
    twice = np.tile(np.arange(p.size), 2)
    return follow_branch(fluid.take(twice), p[twice], x[:, twice], liquid.joined(vapor)).reshape(2, -1)


def density_and_log_fugacity(fluid: Fluid, p: Array, x: Array, phase: Phase) -> tuple[Array, Array]:
    """Return the molar density and ln(f/x) of a phase; the stable one is the root of lower Gibbs energy."""
    roots = both_roots(fluid, p, x) if phase == "stable" else density(fluid, p, x, phase)[None]
    log_f = log_fugacity_ratio(fluid, roots, x, p)
    gibbs = (x[:, None] * log_f).sum(axis=0)
    last = (gibbs[-1] < gibbs[0]) | np.isnan(gibbs[0])
    return np.where(last, roots[-1], roots[0]), np.where(last, log_f[:, -1], log_f[:, 0])


def density(fluid: Fluid, p: Array, x: Array, phase: Phase = "liquid") -> Array:
    """Return the molar density (mol/m³) at ``p`` (Pa) and ``x`` (components, points), NaN if the phase is absent."""
    if phase == "stable":
        return density_and_log_fugacity(fluid, p, x, phase)[0]
    search = Search.for_liquid(fluid.branch, p.size) if phase == "liquid" else Search.for_vapor(fluid, p, x)
    return follow_branch(fluid, p, x, search)


def log_fugacity(fluid: Fluid, p: Array, x: Array, phase: Phase = "liquid") -> Array:
    """Return ln(f_i / x_i), f in Pa, with shape (components, points). Subtract ln p for the fugacity coefficient."""
    return density_and_log_fugacity(fluid, p, x, phase)[1]
