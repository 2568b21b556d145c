"""How much of a gas, or of a gas mixture, dissolves in an involatile liquid."""

import numpy as np

from ..constants import R
from ..models.arithmetic import Array
from ..models.fluid import Fluid, Mixture
from .bracketing import first_root
from .density import DIFFERENCE, THINNEST_LIQUID, TOLERANCE, advance, log_fugacity
from .derivatives import gradients
from .failures import MAX_SOLUBILITY, Failure, where_missing

# The probes of one Newton step: the point itself, a little more solute, and a little denser.
_MORE_SOLUTE = np.array([[1.0], [1 + DIFFERENCE], [1.0]])
_DENSER = np.array([[1.0], [1.0], [1 + DIFFERENCE]])
_LARGEST_ADVANCE = 0.2
_SHARE_TOLERANCE = 1e-10


def _size_ratio(fluid: Fluid, shares: Array) -> Array:
    """Return the size of the dissolved gas over that of the liquid."""
    x = np.zeros((fluid.size, 2, shares.shape[1]))
    x[:-1, 0], x[-1, 1] = shares, 1
    gas, liquid = fluid.volume(x)
    return gas / liquid


def _mole_fraction(w: Array, size_ratio: Array) -> Array:
    return w / (w + size_ratio * (1 - w))


def _largest_loading(size_ratio: Array) -> Array:
    return _mole_fraction(np.array(MAX_SOLUBILITY), 1 / size_ratio)


def _rebalance(shares: Array, mismatch: Array) -> Array:
    """Shift the dissolved gas towards the components whose fugacity is too low."""
    shares = shares * np.exp(mismatch.min(axis=0) - mismatch)
    return shares / shares.sum(axis=0)


def _march(fluid: Fluid, p: Array, y: Array, target: Array) -> tuple[Array, Array]:
    """Load the liquid by Newton steps in its density and its solutes' volume fraction w, from almost none.

    Against ln w the fugacity is concave, so the steps approach the first root from below and cannot jump over it.
    """
    x, failure = np.full(y.shape, np.nan), np.full(p.size, Failure.NOT_CONVERGED)
    todo, shares = np.arange(p.size), y
    size_ratio = _size_ratio(fluid, y)
    limit = _largest_loading(size_ratio)
    w, r = np.full(p.size, 1e-4), np.full(p.size, fluid.branch.liquid_start)
    log_y = np.log(np.maximum(y, 1e-300))
    for _ in range(30 if len(y) == 1 else 150):
        total = _mole_fraction(_MORE_SOLUTE * w, size_ratio)
        composition = np.concatenate([shares[:, None] * total, [1 - total]])
        rho = _DENSER * r / fluid.volume(composition)
        mu, z = gradients(fluid, rho, composition)
        ideal = rho * (R * fluid.T)
        excess = z * ideal - p
        mismatch = mu[:-1] + np.log(ideal * total) - target[:, None]

        # Eliminate the density: how far it is from the pressure, and how it moves with ln w.
        rise = excess[2] - excess[0]
        settle, drift = -excess[0] / rise, (excess[0] - excess[1]) / rise
        denser = mismatch[:, 2] - mismatch[:, 0]
        slopes = (mismatch[:, 1] - mismatch[:, 0] + denser * drift) / DIFFERENCE
        gaps = mismatch[:, 0] + denser * settle
        if len(y) == 1:
            gap, slope = gaps[0], slopes[0]
        else:
            gaps += np.log(np.maximum(shares, 1e-300)) - log_y
            gap, slope = (shares * gaps).sum(axis=0), (shares * slopes).sum(axis=0)
        settle *= DIFFERENCE

        # While the density is far off the gap cannot be trusted, and the loading must not run ahead.
        room = _LARGEST_ADVANCE * (np.abs(settle) < 0.06)
        step = np.where(slope > 0, np.maximum(-gap / slope, -30), np.inf)
        next_w = np.minimum(w * np.exp(np.minimum(step, 30)), np.minimum(w + room, limit))
        solved = (rise > 0) & (np.abs(step) < TOLERANCE) & (np.abs(settle) < TOLERANCE)
        if len(y) > 1:
            previous, shares = shares, _rebalance(shares, gaps + slopes * np.log(next_w / w))
            solved &= (np.abs(shares - previous) <= _SHARE_TOLERANCE * shares).all(axis=0)
        mixed = (w >= limit) & (gap < 0) & (np.abs(settle) < 1e-3) & (rise > 0)
        lost = ~(rise > 0) | ~np.isfinite(gap) | ((slope <= 0) & (gap > 0) & (room > 0))
        lost |= r < THINNEST_LIQUID * fluid.branch.liquid_start
        r = advance(fluid.branch, r, r * (settle + drift * (next_w / w - 1)))
        w = next_w

        if (done := solved | mixed | lost).any():
            x[:, todo[solved]] = (shares * _mole_fraction(w, size_ratio))[:, solved]
            failure[todo[mixed]], failure[todo[solved]] = Failure.MIXES_COMPLETELY, Failure.NONE
            keep = np.flatnonzero(~done)
            if not keep.size:
                break
            fluid = fluid.take(keep)
            todo, p, w, r, size_ratio, limit, shares, target, log_y = (
                values[..., keep] for values in (todo, p, w, r, size_ratio, limit, shares, target, log_y)
            )
    return x, failure


def _scan(fluid: Fluid, p: Array, y: Array, target: Array) -> tuple[Array, Array]:
    """Bracket the first root on a grid of loadings: the fallback for the few points where the march loses its way."""
    size_ratio, shares = _size_ratio(fluid, y), y

    def mismatch(log_w: Array, index: Array) -> Array:
        total = _mole_fraction(np.exp(log_w), size_ratio[index])
        x = np.vstack([shares[:, index] * total, 1 - total])
        enrichment = np.maximum(shares[:, index], 1e-300) / np.maximum(y[:, index], 1e-300)
        return log_fugacity(fluid.take(index), p[index], x)[:-1] + np.log(total * enrichment) - target[:, index]

    fractions = np.concatenate([[1e-200], np.geomspace(1e-6, 0.02, 6), np.linspace(0.04, 1, 33)])
    grid = np.log(np.outer(fractions, _largest_loading(size_ratio)))
    everywhere = np.arange(p.size)
    unsettled = np.zeros(p.size, dtype=bool)
    for _ in range(40):
        log_w = first_root(lambda log_w, index: (shares[:, index] * mismatch(log_w, index)).sum(axis=0), grid)  # noqa: B023
        if len(y) == 1:
            break
        previous, shares = shares, _rebalance(shares, np.nan_to_num(mismatch(log_w, everywhere)))
        unsettled = (np.abs(shares - previous) > 10 * _SHARE_TOLERANCE * shares).any(axis=0)
        if not unsettled.any():
            break
    # With no root, either the liquid took up everything or it ceased to exist on the way.
    last = mismatch(grid[-1], everywhere)[0]
    failure = np.where(np.isnan(last), Failure.NO_LIQUID, Failure.MIXES_COMPLETELY) * np.isnan(log_w)
    x = np.where(unsettled, np.nan, shares * _mole_fraction(np.exp(log_w), size_ratio))
    return x, np.where(unsettled, Failure.NOT_CONVERGED, failure)


def solubility(mixture: Mixture, T: Array, p: Array, y: Array | None = None) -> tuple[Array, Array]:
    """Return the solutes' mole fractions (solutes, points) in the saturated liquid, and each point's ``Failure``.

    The other phase has the composition ``y`` (solutes, points), or is the one pure solute, and is in its stable state.
    Of several solutions this is the one with the least solute.
    """
    y = np.ones((1, p.size)) if y is None else y
    vacuum = p == 0
    p = np.where(vacuum, 1.0, p)
    target = log_fugacity(mixture.select(range(len(y))).at(T), p, y, "stable")
    fluid = mixture.at(T)
    x, failure = _march(fluid, p, y, target)
    failure[np.isnan(target[0])] = Failure.NO_SOLUTE_PHASE
    if (hard := np.flatnonzero(failure == Failure.NOT_CONVERGED)).size:
        x[:, hard], failure[hard] = _scan(fluid.take(hard), p[hard], y[:, hard], target[:, hard])
    x[:, vacuum & (failure == Failure.NONE)] = 0
    return x, failure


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
