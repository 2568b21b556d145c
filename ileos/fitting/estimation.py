"""Bounded least squares with intervals, for residuals that are NaN where a model has no solution."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..models.arithmetic import Array

Residuals = Callable[[Array], Array]

CONFIDENCE = 0.95
# Residuals are logarithms of ratios. A point with no solution costs at least as much as being off by a factor of e.
_UNSOLVED = 1.0
_POOR_START = 0.25
_SCAN_POINTS = 17
_STEP = 1e-5
_MAX_EVALUATIONS = 80
# Finite differences blur an exact dependence between parameters to about this relative size.
_SINGULAR = 1e-5
_NO_EFFECT = 1e-6


@dataclass(frozen=True)
class Unknown:
    """A parameter to estimate. ``scale`` is a change that matters, and ``vague`` a half-width that says nothing."""

    name: str
    symbol: str
    unit: str
    start: float
    low: float
    high: float
    scale: float
    vague: float


@dataclass(frozen=True)
class Estimate:
    """``half_widths`` are infinite for what the points cannot determine."""

    values: Array
    half_widths: Array
    on_bound: Array
    converged: bool


def _cost(residuals: Array) -> float:
    """Rank starting points by a measure that no single wild point can dominate."""
    return float(np.mean(np.where(np.isfinite(residuals), np.log1p(np.abs(residuals)), 4 * _UNSOLVED)))


def _better_start(residuals: Residuals, unknowns: Sequence[Unknown], guesses: Sequence[Array]) -> Array:
    """Far from the data a model is flat or has no solution, so a poor start gives way to a coarse search."""
    start = np.array([unknown.start for unknown in unknowns])
    best = _cost(residuals(start))
    scan = ([value, *guesses[-1][1:]] for value in np.linspace(unknowns[0].low, unknowns[0].high, _SCAN_POINTS))
    for candidates in (guesses, scan):
        if best <= _POOR_START:
            break
        for candidate in map(np.array, candidates):
            if (cost := _cost(residuals(candidate))) < best:
                start, best = candidate, cost
    return start


def _half_widths(jacobian: Array, residuals: Array) -> Array:
    """Return the half-widths from Student's t and the covariance of the linearised problem."""
    from scipy.special import stdtrit

    norms = np.linalg.norm(jacobian, axis=0)
    effective = norms > _NO_EFFECT
    widths = np.full(norms.size, np.inf)
    if not effective.any():
        return widths
    columns = jacobian[:, effective] / norms[effective]
    squares, directions = np.linalg.eigh(columns.T @ columns)
    seen = squares > _SINGULAR**2 * squares[-1]
    if (freedom := residuals.size - seen.sum()) > 0:
        variances = (directions[:, seen] ** 2 / squares[seen]).sum(axis=1) * (residuals @ residuals) / freedom
        variances[(np.abs(directions[:, ~seen]) > 1e-2).any(axis=1)] = np.inf
        widths[effective] = stdtrit(freedom, (1 + CONFIDENCE) / 2) * np.sqrt(variances) / norms[effective]
    return widths


def estimate(residuals: Residuals, unknowns: Sequence[Unknown], fallback: Array) -> Estimate:
    """Minimise the sum of squared residuals. ``fallback`` holds other values to start from if the start is poor."""
    # SciPy takes half a second to import, which the dashboard should not spend before its first page.
    from scipy.optimize import least_squares

    low, high, scale = (np.array([getattr(each, name) for each in unknowns]) for name in ("low", "high", "scale"))
    known: dict[bytes, Array] = {}

    def remembered(values: Array) -> Array:
        if values.tobytes() not in known:
            known[values.tobytes()] = residuals(values)
            if len(known) > 2 * len(unknowns) + 2:
                del known[next(iter(known))]
        return known[values.tobytes()]

    start = _better_start(remembered, unknowns, [np.clip(fallback, low, high)])
    penalty = np.fmax(np.abs(remembered(start)), _UNSOLVED)

    # The start lies at z = 1, because SciPy sizes its first step by the norm of z.
    def values_at(z: Array) -> Array:
        return np.clip(start + (z - 1) * scale, low, high)

    def penalised(z: Array) -> Array:
        found = remembered(values_at(z))
        return np.where(np.isfinite(found), found, penalty)

    def jacobian(z: Array) -> Array:
        here = remembered(values_at(z))
        steps = np.where(values_at(z) + _STEP * scale < high, _STEP, -_STEP)
        slopes = [(remembered(values_at(z + shift)) - here) / shift.sum() for shift in np.diag(steps)]
        return np.nan_to_num(np.column_stack(slopes), nan=0.0)

    with np.errstate(all="ignore"):
        found = least_squares(
            penalised, np.ones(start.size), jacobian, (1 + (low - start) / scale, 1 + (high - start) / scale),
            ftol=1e-8, xtol=1e-8, gtol=1e-12, max_nfev=_MAX_EVALUATIONS,
        )  # fmt: skip
    values = values_at(found.x)
    solved = np.isfinite(remembered(values))
    slopes, misfit = found.jac[solved], found.fun[solved]
    on_bound = np.minimum(values - low, high - values) < 1e-4 * scale
    # At a minimum a further linear step gains nothing. It does where the search met the edge of solvability.
    gain = slopes[:, ~on_bound] @ np.linalg.lstsq(slopes[:, ~on_bound], misfit, rcond=_SINGULAR)[0]
    converged = bool(gain @ gain <= 0.01 * (misfit @ misfit) + 1e-10)
    return Estimate(values, _half_widths(slopes, misfit) * scale, on_bound, converged)
