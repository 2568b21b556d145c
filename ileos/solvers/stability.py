"""The tangent-plane test: could a new phase lower the Gibbs energy?

Phases in equilibrium share their fugacities f. They are stable if no trial phase of composition x has a negative

    distance(x) = Σᵢ xᵢ (ln fᵢ(x) - ln fᵢ),

which is the change in G/RT for each mole of it that forms. Newton's method with a line search descends from a vapour,
from each pure liquid and from some mixed liquids, all at once.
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


def _swollen(fluid: Fluid, shares: Array, loading: float) -> Array:
    """Return the mole fractions of the last component with a volume fraction of the others, in the given shares."""
    rest = np.full((1, shares.shape[1]), _TRACE + (1 - loading))
    return normalised(np.vstack([loading * shares, rest]) / fluid.pure_volumes)


def _vapor(fluid: Fluid, p: Array, known: Phase) -> tuple[Array, Array]:
    """Return the composition and density of the ideal vapour or, where that is too heavy to exist, the lightest one."""
    log_f = known.log_f[:, 0]
    x = normalised(np.exp(log_f - log_f.max(axis=0)))
    rho = density_from(fluid, p, x, Search.for_vapor(fluid, p, x))
    if (heavy := np.flatnonzero(np.isnan(rho))).size:
        fluid, volatility = fluid.take(heavy), (known.log_f - np.log(known.x))[:, :, heavy].max(axis=1)
        x[:, heavy] = np.where(np.arange(fluid.size)[:, None] == volatility.argmax(axis=0), 1, _TRACE)
        rho[heavy] = density_from(fluid, p[heavy], x[:, heavy], Search.for_vapor(fluid, p[heavy], x[:, heavy]))
    return x, rho


def _liquid_densities(fluid: Fluid, p: Array, starts: list[Array], wanted: Array | bool = True) -> Array:
    """Return the densities (starts, points) of some compositions as liquids, NaN where there is none."""
    rho = np.full((len(starts), p.size), np.nan)
    row, owner = np.nonzero(np.broadcast_to(wanted, rho.shape))
    if owner.size:
        search = Search.for_liquid(fluid.branch, owner.size)
        search.floor[:] = _THINNEST_TRIAL * fluid.branch.liquid_start
        rho[row, owner] = density_from(fluid.take(owner), p[owner], np.array(starts)[row, :, owner].T, search)
    return rho


def _starts(fluid: Fluid, p: Array, known: Phase, thorough: bool) -> tuple[Array, Array]:
    """Return the compositions and densities of the trial phases, with one kind of trial after another."""
    size = fluid.size
    pure = [np.maximum(row, _TRACE)[:, None].repeat(p.size, axis=1) for row in np.eye(size)]
    liquids = pure[-1:]
    if thorough:
        # The solutes as they are dissolved where the last component is commonest: swelling it, and nearly alone.
        richest = known.volume_fractions[-1].argmax(axis=0)
        shares = normalised(known.volume_fractions[:-1, richest, np.arange(p.size)])
        liquids += [_swollen(fluid, shares, loading) for loading in (_SWOLLEN, 1)[: size - 1]] + pure[:-1]
    rho = _liquid_densities(fluid, p, liquids)
    if thorough and size > 2:
        # A solute that can be a liquid may also swell the last component by itself.
        swollen = [_swollen(fluid, one[:-1], _SWOLLEN) for one in pure[:-1]]
        rho = np.vstack([rho, _liquid_densities(fluid, p, swollen, np.isfinite(rho[1 - size :]))])
        liquids += swollen
    if thorough and size > 2 and len(known.r) > 2:
        # With three phases, the solutes of any of them may form a liquid by themselves.
        alone = [_swollen(fluid, normalised(each), 1) for each in known.volume_fractions[:-1].swapaxes(0, 1)]
        rho = np.vstack([rho, _liquid_densities(fluid, p, alone)])
        liquids += alone
    vapor, vapor_rho = _vapor(fluid, p, known)
    return np.hstack([vapor, *liquids]), np.append(vapor_rho, rho)


def _trial(phase: Phase, known: Phase) -> Trial:
    distance = (phase.x * (phase.log_f - known.log_f[:, 0])).sum(axis=0)
    return Trial(phase, np.where(np.isnan(distance), np.inf, distance))


def _first_descent(fluid: Fluid, p: Array, known: Phase, thorough: bool) -> tuple[_Descent, int]:
    x, rho = _starts(fluid, p, known, thorough)
    index, count = np.flatnonzero(np.isfinite(rho)), rho.size // p.size
    owner = index % p.size
    fluid, p, known = fluid.take(owner), p[owner], known.take(owner)
    trial = _trial(phase_at(fluid, p, x[:, index], rho[index]), known)
    return _Descent(index, fluid, p, known, trial, np.ones(index.size)), count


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
