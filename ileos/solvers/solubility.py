"""How much of a gas, or of a gas mixture, dissolves in an involatile liquid.

With a the residual Helmholtz energy over RT and μᵢ = ∂(n a)/∂nᵢ at fixed volume, the saturated liquid satisfies

    excess = ρRT Z - p                     = 0
    gapᵢ   = μᵢ + ln(xᵢ ρRT) - ln fᵢ(gas)  = 0    for each solute i.

The unknowns are the reduced density r and the solutes' volume fractions wᵢ, whose sum is the loading w. Newton's
method eliminates the density first, which leaves the gaps at the pressure p:

    Δln r = to_pressure + Σⱼ expansionⱼ Δln wⱼ
    0     = gapᵢ + Σⱼ jacobianᵢⱼ Δln wⱼ,    jacobianᵢⱼ = (∂gapᵢ/∂ln wⱼ) at fixed p.

Against ln w the gap is concave, so the steps approach the first root from below and cannot jump over it.
"""

from dataclasses import dataclass

import numpy as np

from ..constants import R
from ..models.arithmetic import Array
from ..models.fluid import Fluid, Mixture
from .bracketing import first_root
from .density import THINNEST_LIQUID, advance, density_and_log_fugacity, log_fugacity
from .failures import MAX_SOLUBILITY, Failure, where_missing
from .isotherm import Survey
from .linear import eliminate
from .points import PointRecord
from .response import probed, respond

# Stands for an absent solute, whose logarithm must be finite.
ABSENT = 1e-100
_FIRST_LOADING = 1e-4
_LARGEST_ADVANCE = 0.2
# Beyond this relative error in the density the gap cannot be trusted, and the loading waits.
_TRUSTED_DENSITY = 0.06
# The last step is still taken, so the error is of the order of its square.
_LAST_STEP = 1e-5
_SHARE_TOLERANCE = 1e-9


@dataclass
class Gas(PointRecord):
    """The phase above the liquid, in its stable state: p (Pa), mole fractions, ln f (Pa) and the molar density."""

    p: Array
    y: Array
    log_f: Array
    rho: Array
    liquid_trace: Array
    """ln(f/x) of a trace of the ionic liquid in it, or NaN where that has not been worked out."""


@dataclass
class Saturated(PointRecord):
    """The liquid under a gas: the solutes' mole fractions, and roughly its loading w and its own ln f (Pa)."""

    gas: Gas
    x: Array
    loading: Array
    liquid_log_f: Array
    failure: Array


@dataclass
class _Iterate(PointRecord):
    """The points that are still being loaded. ``size_ratio`` is each solute's volume over the liquid's."""

    index: Array
    fluid: Fluid
    gas: Gas
    size_ratio: Array
    w: Array
    r: Array


def _size_ratios(fluid: Fluid, points: int) -> Array:
    volumes = fluid.pure_volumes
    return volumes[:-1] / volumes[-1] * np.ones(points)


def _mole_fractions(w: Array, size_ratio: Array) -> Array:
    """Return the mole fractions of all components, the liquid last, from the solutes' volume fractions."""
    moles = np.concatenate([w / size_ratio, 1 - w.sum(axis=0, keepdims=True)])
    return moles / moles.sum(axis=0)


def _largest_loading(shares: Array, size_ratio: Array) -> Array:
    """Return w at the mole fraction ``MAX_SOLUBILITY``, for solutes that share it as given."""
    return 1 / (1 + (shares / size_ratio).sum(axis=0) * (1 / MAX_SOLUBILITY - 1))


def _one_gap(gaps: Array, jacobian: Array, shares: Array) -> tuple[Array, Array, Array, Array]:
    """Reduce several solutes to one, on the path along which their gaps stay equal.

    Return that common gap and its slope against ln w, then each Δln wᵢ at fixed w and its slope against ln w.
    """
    if len(shares) == 1:
        return gaps[0], jacobian[0, 0], np.zeros(gaps.shape), np.ones(1)
    solved = eliminate(jacobian, np.stack([np.ones_like(gaps), gaps], axis=1))[0]
    per_gap, to_zero = solved[:, 0], solved[:, 1]
    slope = 1 / (shares * per_gap).sum(axis=0)
    gap = slope * (shares * to_zero).sum(axis=0)
    return gap, slope, gap * per_gap - to_zero, slope * per_gap


def _newton(at: _Iterate) -> Saturated:
    """Load the liquid by the Newton steps of the module's equations."""
    gas, branch = at.gas, at.fluid.branch
    unknown = np.full((len(gas.y) + 2, gas.p.size), np.nan)
    found = Saturated(gas, unknown[2:], unknown[0], unknown[1], np.full(gas.p.size, Failure.NOT_CONVERGED))
    for _ in range(40):
        local = respond(at.fluid, at.gas.p, _mole_fractions(probed(at.w), at.size_ratio[:, None]), at.r)
        loading = at.w.sum(axis=0)
        shares = at.w / loading
        gap, slope, rebalance, rebalance_slope = _one_gap(local.log_f[:-1] - at.gas.log_f, local.jacobian[:-1], shares)

        trusted, limit = np.abs(local.to_pressure) < _TRUSTED_DENSITY, _largest_loading(shares, at.size_ratio)
        step = np.where(slope > 0, np.maximum(-gap / slope, -30), np.inf)
        furthest = np.minimum(loading + _LARGEST_ADVANCE * trusted, limit)
        next_loading = np.minimum(loading * np.exp(np.minimum(step, 30)), furthest)
        if len(shares) > 1:
            shift = rebalance + rebalance_slope * np.log(next_loading / loading)
            shares = shares * np.exp(np.clip(shift - (shares * shift).sum(axis=0), -30, 30))
            shares /= shares.sum(axis=0)
        w = shares * next_loading

        # Near the bend of an isotherm the slope is small, and a step leaves a larger error.
        error = np.abs(np.vstack([step, local.to_pressure, local.correction[:-1], rebalance])).max(axis=0)
        is_liquid = local.stiffness > 0
        solved = is_liquid & (error * error < _LAST_STEP**2 * np.clip(slope, 1e-4, 1)) & (next_loading < limit)
        full = (loading >= limit * (1 - 1e-6)) & (np.abs(rebalance).max(axis=0) < 1e-3)
        mixed = is_liquid & full & (gap < 0) & (np.abs(local.to_pressure) < 1e-3)
        lost = ~is_liquid | ~np.isfinite(gap) | ((slope <= 0) & (gap > 0) & trusted)
        lost |= at.r < THINNEST_LIQUID * branch.liquid_start
        # At fixed pressure r is nearly straight in w.
        r, drift = advance(branch, at.r, at.r * local.to_pressure), (local.expansion * (w / at.w - 1)).sum(axis=0)
        at.w, at.r = w, np.minimum(r * np.maximum(1 + drift, 0.7), (r + branch.densest) / 2)

        if (done := solved | mixed | lost).any():
            points = at.index[solved]
            found.x[:, points] = _mole_fractions(w, at.size_ratio)[:-1, solved]
            found.loading[points], found.liquid_log_f[points] = loading[solved], local.log_f[-1, solved]
            found.failure[at.index[mixed]], found.failure[points] = Failure.MIXES_COMPLETELY, Failure.NONE
            if done.all():
                break
            at = at.take(np.flatnonzero(~done))
    return found


def _scan(fluid: Fluid, gas: Gas) -> tuple[Array, Array]:
    """Bracket the first root on a grid of loadings: the fallback for the few points where Newton loses its way."""
    size_ratio, shares, everywhere = _size_ratios(fluid, gas.p.size), gas.y.copy(), np.arange(gas.p.size)

    def composition(log_w: Array, index: Array) -> Array:
        return _mole_fractions(shares[:, index] * np.exp(log_w), size_ratio[:, index])

    def gaps(log_w: Array, index: Array) -> Array:
        x = composition(log_w, index)
        return (log_fugacity(fluid.take(index), gas.p[index], x) + np.log(x))[:-1] - gas.log_f[:, index]

    def mean_gap(log_w: Array, index: Array) -> Array:
        return (shares[:, index] * gaps(log_w, index)).sum(axis=0)

    fractions = np.concatenate([[1e-200], np.geomspace(1e-6, 0.02, 6), np.linspace(0.04, 1, 33)])
    unsettled = np.zeros(gas.p.size, dtype=bool)
    for _ in range(40):
        grid = np.log(np.outer(fractions, _largest_loading(shares, size_ratio)))
        log_w = first_root(mean_gap, grid)
        if len(shares) == 1:
            break
        # Shift the dissolved gas towards the solutes whose fugacity is too low.
        shift = np.nan_to_num(gaps(log_w, everywhere))
        unsettled = np.abs(shift).max(axis=0) > _SHARE_TOLERANCE
        if not unsettled.any():
            break
        shares *= np.exp(shift.min(axis=0) - shift)
        shares /= shares.sum(axis=0)
    # With no root, either the liquid took up everything or it ceased to exist on the way.
    gone = np.isnan(mean_gap(grid[-1], everywhere))
    failure = np.where(gone, Failure.NO_LIQUID, Failure.MIXES_COMPLETELY) * np.isnan(log_w)
    x = np.where(unsettled, np.nan, composition(log_w, everywhere)[:-1])
    return x, np.where(unsettled, Failure.NOT_CONVERGED, failure)


def _solve_gas(gases: Fluid, gas: Gas, points: Array) -> None:
    # A batch of liquids often shares one state of the gas.
    same = points[:1] if gases.uniform and (gas.p == gas.p[0]).all() and (gas.y == gas.y[:, :1]).all() else points
    gas.rho[points], log_f = density_and_log_fugacity(gases.take(same), gas.p[same], gas.y[:, same], "stable")
    gas.log_f[:, points] = log_f + np.log(gas.y[:, same])


def _first_iterate(mixture: Mixture, T: Array, p: Array, y: Array) -> _Iterate:
    """Solve the gas. Start the liquid from the isotherm's table if there is one, and else from almost no solute."""
    fluid, unknown = mixture.at(T), np.full((len(y) + 2, p.size), np.nan)
    gas, size_ratio = Gas(p, y, unknown[2:], *unknown[:2]), _size_ratios(fluid, p.size)
    survey = Survey.of(fluid, size_ratio[0, 0]) if fluid.uniform and len(y) == 1 else None
    if survey:
        gas.log_f[0], ideal, gas.liquid_trace = survey.solute(p)
        gas.rho = ideal / (R * fluid.T)
    if (unsolved := np.isnan(gas.rho)).any():
        _solve_gas(mixture.select(range(len(y))).at(T), gas, np.flatnonzero(unsolved))
    w, r = _FIRST_LOADING * y, np.full(p.size, fluid.branch.liquid_start)
    if survey:
        near_w, near_r = survey.liquid_start(p, gas.log_f[0])
        known = np.isfinite(near_w + near_r)
        w, r = np.where(known, near_w, w), np.where(known, near_r, r)
    return _Iterate(np.arange(p.size), fluid, gas, size_ratio, w, r)


def saturate(mixture: Mixture, T: Array, p: Array, y: Array | None = None) -> Saturated:
    """Return the saturated liquid of `solubility`, with what the solver learnt of both phases on the way."""
    y = np.ones((1, p.size)) if y is None else y
    start = _first_iterate(mixture, T, np.where(p == 0, 1.0, p), np.maximum(y, ABSENT))
    found, fluid, gas = _newton(start), start.fluid, start.gas
    found.failure[np.isnan(gas.rho)] = Failure.NO_SOLUTE_PHASE
    if (hard := np.flatnonzero(found.failure == Failure.NOT_CONVERGED)).size:
        found.x[:, hard], found.failure[hard] = _scan(fluid.take(hard), gas.take(hard))
    found.x[((p == 0) | (y == 0)) & (found.failure == Failure.NONE)] = 0
    return found


def solubility(mixture: Mixture, T: Array, p: Array, y: Array | None = None) -> tuple[Array, Array]:
    """Return the solutes' mole fractions (solutes, points) in the saturated liquid, and each point's ``Failure``.

    The other phase has the composition ``y`` (solutes, points), or is the one pure solute, and is in its stable state.
    Of several solutions this is the one with the least solute.
    """
    found = saturate(mixture, T, p, y)
    return found.x, found.failure


def log_dilute_fugacity(mixture: Mixture, T: Array, p: Array) -> Array:
    """Return ln(f/x) of the first solute, f in Pa, at infinite dilution in the liquid."""
    x = np.zeros((len(mixture), T.size))
    x[-1] = 1
    return log_fugacity(mixture.at(T), p, x)[0]


def henry_constant(mixture: Mixture, T: Array) -> tuple[Array, Array]:
    """Return the Henry constant (Pa) at zero pressure."""
    henry = np.exp(log_dilute_fugacity(mixture, T, np.zeros(T.size)))
    return henry, where_missing(henry, Failure.NO_ZERO_PRESSURE_LIQUID)


def solution_enthalpy(mixture: Mixture, T: Array) -> tuple[Array, Array]:
    """Return the enthalpy (J/mol) of moving the solute from the ideal gas to infinite dilution."""
    step = 1e-4 * T
    warmer, cooler = (log_dilute_fugacity(mixture, T + sign * step, np.zeros(T.size)) for sign in (1, -1))
    enthalpy = -R * T**2 * (warmer - cooler) / (2 * step)
    return enthalpy, where_missing(enthalpy, Failure.NO_ZERO_PRESSURE_LIQUID)


def solution_entropy(mixture: Mixture, T: Array) -> tuple[Array, Array]:
    """Return the entropy of solution (J/(mol K)), from the ideal gas at 0.1 MPa to unit mole fraction."""
    enthalpy, failure = solution_enthalpy(mixture, T)
    return enthalpy / T - R * np.log(henry_constant(mixture, T)[0] / 1e5), failure


def activity_coefficient(mixture: Mixture, T: Array, p: Array) -> tuple[Array, Array]:
    """Return the solute's activity coefficient at infinite dilution, relative to its own pure liquid."""
    dissolved = log_dilute_fugacity(mixture, T, p)
    gamma = np.exp(dissolved - log_fugacity(mixture.select([0]).at(T), p, np.ones((1, T.size)))[0])
    return gamma, np.where(np.isnan(dissolved), Failure.NO_LIQUID, where_missing(gamma, Failure.NO_LIQUID_SOLUTE))
