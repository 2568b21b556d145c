"""A phase of any composition, as the stability test and the flash move it about."""

from dataclasses import dataclass

import numpy as np

from ..models.arithmetic import Array
from ..models.fluid import Fluid
from .density import Search, density, follow_branch
from .linear import eliminate, identity
from .points import PointRecord
from .response import probed, respond

# The response corrects what this leaves of the density's error.
_DENSITY_TOLERANCE = 2e-4
_LARGEST_MOVE = 0.25
_LEAST_CURVATURE = 1e-5
_RAREST = 1e-250


@dataclass
class Phase(PointRecord):
    """Mole and volume fractions, ln f (Pa) and the reduced density. ``log_f`` is NaN where the phase does not exist."""

    x: Array
    volume_fractions: Array
    log_f: Array
    r: Array
    compliance: Array
    """The inverse of δᵢⱼ + xⱼ n ∂ln φᵢ/∂nⱼ, made positive definite: it turns Δln f into a Newton step Δln x."""
    convex: Array
    """Whether that matrix was positive definite as it stood, so that the phase withstands small changes."""


def normalised(amounts: Array) -> Array:
    """Return fractions that add up to 1, none of them so small that its logarithm is lost."""
    return np.maximum(amounts / amounts.sum(axis=0), _RAREST)


def _compliance(jacobian: Array, x: Array) -> tuple[Array, Array]:
    unit = identity(len(x)) * np.ones(x.shape[1])
    matrix = jacobian + x
    inverse, pivots = eliminate(matrix, unit)
    convex: Array = np.asarray((pivots > _LEAST_CURVATURE).all(axis=0))
    if (concave := np.flatnonzero(~convex & np.isfinite(matrix).all(axis=(0, 1)))).size:
        # Weaken the non-ideality until the least curvature has changed sign. Steps then still go downhill.
        unit, excess, x = unit[..., concave], (matrix - unit)[..., concave], x[:, concave]
        # Of the two entries that give the symmetric form, the one for a change in the commoner component has digits.
        scaled = excess * np.sqrt(x[:, None] / x)
        symmetric = np.where(x[:, None] <= x, scaled, scaled.swapaxes(0, 1))
        least = np.minimum(1 + np.linalg.eigvalsh(np.moveaxis(symmetric, -1, 0))[:, 0], 0.5)
        weight = (1 - np.clip(np.abs(least), 10 * _LEAST_CURVATURE, 0.5)) / (1 - least)
        inverse[..., concave] = eliminate(unit + weight * excess, unit)[0]
    return inverse, convex


def phase_at(fluid: Fluid, p: Array, x: Array, rho: Array) -> Phase:
    """Return the phase at a molar density that nearly gives the pressure ``p``."""
    amounts, r = probed(x), rho * fluid.volume(x[:, None])[0]
    local = respond(fluid, p, amounts / amounts.sum(axis=0), r)
    volumes = normalised(x * fluid.pure_volumes)
    return Phase(x, volumes, local.log_f, r * (1 + local.to_pressure), *_compliance(local.jacobian, x))


def density_from(fluid: Fluid, p: Array, x: Array, search: Search) -> Array:
    """Return the molar density that a search finds, as closely as `phase_at` needs it."""
    return follow_branch(fluid, p, x, search, _DENSITY_TOLERANCE)


def density_near(fluid: Fluid, p: Array, x: Array, r: Array, may_jump: bool) -> Array:
    """Return the molar density on the branch of ``r``; if that has ended, NaN or with ``may_jump`` the other one."""
    rho = density_from(fluid, p, x, Search(r, np.zeros(r.size), np.full(r.size, fluid.branch.densest * (1 - 1e-6))))
    if may_jump and (ended := np.flatnonzero(np.isnan(rho))).size:
        rho[ended] = density(fluid.take(ended), p[ended], x[:, ended], "stable")
    return rho


def safe_length(phase: Phase, step: Array) -> Array:
    """Return the share of a step in ln x that moves no volume fraction by much, so that it skips no minimum."""
    fractions = phase.volume_fractions
    step = step - (fractions * step).sum(axis=0)
    room = np.log1p(np.sign(step) * _LARGEST_MOVE / fractions)
    return np.fmin.reduce(room / step, axis=0, initial=1.0)


def moved(x: Array, step: Array) -> Array:
    """Return x exp(step). A trace that clusters asks for an absurd step down, which is cut short."""
    return x * np.exp(np.maximum(step, -40))


def separation(fractions: Array, r: Array, other: Phase) -> Array:
    """Return how unlike another a phase is, from its volume fractions and reduced density."""
    return np.maximum(np.abs(fractions - other.volume_fractions).max(axis=0), np.abs(np.log(r / other.r)) / 4)
