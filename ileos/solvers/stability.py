"""The tangent-plane test: could a new phase lower the Gibbs energy?

Phases in equilibrium share their fugacities f. They are stable if no trial phase of composition x has a negative

    distance(x) = Σᵢ xᵢ (ln fᵢ(x) - ln fᵢ),

which is the change in G/RT for each mole of it that forms. Newton's method with a line search descends from a vapour,
from each pure liquid and from two mixed liquids, all at once.
"""

from dataclasses import dataclass

import numpy as np

from ..models.arithmetic import Array
from ..models.fluid import Fluid
from .density import Search, density
from .phases import (
    Phase,
    density_from,
    density_near,
    moved,
    normalised,
    phase_at,
    safe_length,
)
from .points import PointRecord

# Well above the rounding error of a distance, and of the equilibrium that is tested.
UNSTABLE = -1e-8
# A trial starts with so little of the other components that they cannot cluster.
_TRACE = 1e-30
_CLEARLY_UNSTABLE = -0.01
_SAME_PHASE = 0.004
_SWOLLEN = 0.7
# As a share of the liquid start. The vapour's trial covers anything thinner.
_THINNEST_TRIAL = 0.18


@dataclass
class Trial(PointRecord):
    """A trial phase, and its distance above the tangent plane."""

    phase: Phase
    distance: Array


@dataclass
class _Descent(PointRecord):
    """The trials that are still moving. ``length`` is the share of the Newton step that is tried next."""

    index: Array
    fluid: Fluid
    p: Array
    known: Phase
    trial: Trial
    length: Array


def _starts(fluid: Fluid, known: Phase, thorough: bool) -> list[Array]:
    """Return the compositions of the trial phases: a vapour, then liquids."""
    size, points = fluid.size, known.r.shape[-1]
    pure = [np.maximum(row, _TRACE)[:, None].repeat(points, axis=1) for row in np.eye(size)]
    log_f, trace = known.log_f[:, 0], np.full((1, points), _TRACE)
    starts = [np.exp(log_f - log_f.max(axis=0)), pure[-1]]
    if thorough:
        # The others as they are dissolved where the last component is commonest: nearly alone, and swelling it.
        richest = known.volume_fractions[-1].argmax(axis=0)
        shares = normalised(known.volume_fractions[:-1, richest, np.arange(points)])
        for loading in (_SWOLLEN, 1)[: size - 1]:
            starts.append(np.vstack([loading * shares, trace + (1 - loading)]) / fluid.pure_volumes)
        starts += pure[:-1]
    return [normalised(start) for start in starts]


def _trial(phase: Phase, known: Phase) -> Trial:
    distance = (phase.x * (phase.log_f - known.log_f[:, 0])).sum(axis=0)
    return Trial(phase, np.where(np.isnan(distance), np.inf, distance))


def _first_descent(fluid: Fluid, p: Array, known: Phase, thorough: bool) -> tuple[_Descent, int]:
    starts = _starts(fluid, known, thorough)
    owner, x = np.tile(np.arange(p.size), len(starts)), np.hstack(starts)
    search = Search.for_vapor(fluid, p, starts[0]).joined(Search.for_liquid(fluid.branch, owner.size - p.size))
    search.floor = np.where(search.floor > 0, _THINNEST_TRIAL * fluid.branch.liquid_start, 0)
    rho = density_from(fluid.take(owner), p[owner], x, search)
    # Where the ideal vapour is too heavy to exist, start from the most volatile component alone.
    if (heavy := np.flatnonzero(np.isnan(rho[: p.size]))).size:
        part, volatility = fluid.take(heavy), (known.log_f - np.log(known.x))[:, :, heavy].max(axis=1)
        x[:, heavy] = np.where(np.arange(fluid.size)[:, None] == volatility.argmax(axis=0), 1, _TRACE)
        rho[heavy] = density_from(part, p[heavy], x[:, heavy], Search.for_vapor(part, p[heavy], x[:, heavy]))
    index = np.flatnonzero(np.isfinite(rho))
    owner = owner[index]
    fluid, p, known = fluid.take(owner), p[owner], known.take(owner)
    trial = _trial(phase_at(fluid, p, x[:, index], rho[index]), known)
    return _Descent(index, fluid, p, known, trial, np.ones(index.size)), len(starts)


def _heads_for(phase: Phase, step: Array, known: Phase) -> Array:
    """Say whether a step leads to a known phase. With another minimum near, Newton would cover less of the way."""
    ahead = normalised(moved(phase.volume_fractions, np.minimum(step, 2)))
    now, then = (np.abs(each[:, None] - known.volume_fractions).max(axis=0) for each in (phase.volume_fractions, ahead))
    same_branch = np.abs(np.log(phase.r / known.r)) < np.maximum(4 * _SAME_PHASE, now)
    return ((now < 0.25) & (then < np.maximum(_SAME_PHASE, 0.15 * now)) & same_branch & known.convex).any(axis=0)


def _newton_step(at: _Descent) -> tuple[Array, Array]:
    """Return each trial's step in ln x, and whether the trial has nothing more to tell."""
    phase, distance = at.trial.phase, at.trial.distance
    slope = phase.log_f - at.known.log_f[:, 0] - distance
    step = -(phase.compliance * slope).sum(axis=1)
    gain = (phase.x * np.abs(slope * np.expm1(np.minimum(step, 2)))).sum(axis=0)
    # A trace that is still growing fast may yet matter.
    near_minimum = phase.convex & (step.max(axis=0) < 1) & (gain < 0.02 * np.abs(distance) + 1e-11)
    trivial = phase.convex & (distance > UNSTABLE) & (step.max(axis=0) < 1) & _heads_for(phase, step, at.known)
    return step, near_minimum | trivial | (at.length < 0.01) | ~np.isfinite(gain)


def lowest_trial(fluid: Fluid, p: Array, known: Phase, thorough: bool = True) -> Trial:
    """Return the trial phase that lies lowest against the tangent plane of some phases in equilibrium.

    ``known`` holds those phases along the axis before the points. They are unstable if the distance is below
    ``UNSTABLE``. Unless ``thorough``, only a vapour and the liquid of the last component are tried, until one is
    clearly below the plane.
    """
    at, count = _first_descent(fluid, p, known, thorough)
    first = known.take(np.tile(np.arange(p.size), count)).along(0)
    found = Trial(first, np.full(count * p.size, np.inf))
    for remaining in range(60, -1, -1):
        step, done = _newton_step(at)
        done |= remaining == 0
        if not thorough:
            done |= at.trial.distance < _CLEARLY_UNSTABLE
        found.put(at.index[done], at.trial.take(done))
        if done.all():
            break
        if done.any():
            at, step = at.take(np.flatnonzero(~done)), step[:, ~done]
        phase = at.trial.phase
        x = normalised(moved(phase.x, step * (at.length * safe_length(phase, step))))
        rho = density_near(at.fluid, at.p, x, phase.r, may_jump=False)
        trial = _trial(phase_at(at.fluid, at.p, x, rho), at.known)
        lower = trial.distance < at.trial.distance + 1e-10
        at.trial.put(lower, trial.take(lower))
        at.length = np.where(lower, np.minimum(2 * at.length, 1), 0.3 * at.length)
    best = found.distance.reshape(count, p.size).argmin(axis=0)
    return found.take(best * p.size + np.arange(p.size))


def tangent_plane_distance(fluid: Fluid, p: Array, x: Array, rho: Array | None = None) -> Array:
    """Return the least distance from the tangent plane of one phase, which is stable unless that is below ``UNSTABLE``.

    The phase has the mole fractions ``x`` (components, points), and the molar density ``rho`` or else the stable one.
    """
    x = normalised(x)
    phase = phase_at(fluid, p, x, density(fluid, p, x, "stable") if rho is None else rho)
    distance = lowest_trial(fluid, p, phase.along(np.newaxis)).distance
    return np.where(np.isnan(phase.r), np.nan, np.minimum(distance, 0))
