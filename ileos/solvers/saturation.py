"""Vapour-liquid coexistence of a pure fluid, up to its critical point."""

from dataclasses import dataclass

import numpy as np

from ..constants import MAX_TEMPERATURE, MIN_TEMPERATURE, R
from ..models.arithmetic import Array
from ..models.fluid import Fluid, Mixture
from .bracketing import first_root
from .density import DENSEST_VAPOR, both_roots, density, log_fugacity
from .derivatives import helmholtz, log_fugacity_ratio, pressure, pressure_slope, pure
from .failures import Failure, where_missing

_BOILING_GRID = np.array([MIN_TEMPERATURE, 300, 450, 600, 750, 900, MAX_TEMPERATURE])
_ABOVE_ANY_LOG_PRESSURE = 25.0


@dataclass(frozen=True)
class Saturation:
    """Pressures in Pa and molar densities in mol/m³."""

    p: Array
    liquid: Array
    vapor: Array
    failure: Array


def zero_pressure_fugacity(mixture: Mixture, T: Array) -> tuple[Array, Array]:
    """Return the fugacity (Pa) of the liquid at p = 0, which is the vapour pressure while that is low."""
    fugacity = np.exp(log_fugacity(mixture.at(T), np.zeros(T.size), pure(T.size))[0])
    return fugacity, where_missing(fugacity, Failure.NO_ZERO_PRESSURE_LIQUID)


def flattest(fluid: Fluid, x: Array) -> tuple[Array, Array]:
    """Return the molar density at which each isotherm is least steep, and its slope there over RT."""
    columns = np.arange(x.shape[1])
    top = DENSEST_VAPOR * fluid.branch.liquid_start / fluid.volume(x[:, None])[0]
    grid = np.linspace(top / 20, top, 12)
    for _ in range(4):
        slopes = pressure_slope(fluid, grid, x) / (R * fluid.T)
        best = np.clip(np.nan_to_num(slopes, nan=np.inf).argmin(axis=0), 1, len(grid) - 2)
        left, middle, right = (slopes[best + shift, columns] for shift in (-1, 0, 1))
        centre, spacing = grid[best, columns], grid[1] - grid[0]
        grid = np.linspace(centre - spacing, centre + spacing, 9)
    offset = np.clip((left - right) / (2 * (left - 2 * middle + right)), -1, 1)
    return centre + offset * spacing, middle - (left - right) * offset / 4


def saturation(mixture: Mixture, T: Array) -> Saturation:
    """Return the state in which liquid and vapour have equal fugacity."""
    fluid, x, zero = mixture.at(T), pure(T.size), np.zeros(T.size)
    volume = fluid.volume(x[:, None])[0]
    cold = density(fluid, zero, x)
    log_p, divide = log_fugacity_ratio(fluid, cold[None], x, zero)[0, 0], 0.6 * cold * volume
    failure = np.full(T.size, Failure.NO_LIQUID)
    # Near the critical point no liquid survives at p = 0. The loop's steepest point then lies between the two phases.
    if (hot := np.flatnonzero(np.isnan(cold))).size:
        rho, slope = flattest(fluid.take(hot), x[:, hot])
        middle = np.maximum(pressure(fluid.take(hot), rho[None], x[:, hot])[0], 1.0)
        log_p[hot], divide[hot] = np.where(slope < 0, np.log(middle), np.nan), rho * volume[hot]
        failure[hot[~(slope < 0)]] = Failure.SUPERCRITICAL

    result = np.full((3, T.size), np.nan)
    low, high = np.full(T.size, -np.inf), np.full(T.size, np.inf)
    todo = np.flatnonzero(np.isfinite(log_p))
    for _ in range(60):
        if not todo.size:
            break
        part, now = fluid.take(todo), log_p[todo]
        p = np.exp(now)
        roots = both_roots(part, p, x[:, todo], divide[todo])
        reduced = roots * volume[todo]
        roots[0, reduced[0] < divide[todo]] = roots[1, reduced[1] > divide[todo]] = np.nan
        z = p / (roots * R * part.T)
        gibbs = helmholtz(part, roots, x[:, todo]) + z + np.log(roots)
        step = (gibbs[0] - gibbs[1]) / (z[1] - z[0])
        solved = np.abs(step) < 1e-10
        result[:, todo[solved]] = p[solved], *roots[:, solved]
        failure[todo[np.isfinite(roots[0])]] = Failure.NOT_CONVERGED
        failure[todo[solved]] = Failure.NONE

        too_low = np.isnan(roots[0]) | (step > 0)
        low[todo], high[todo] = np.where(too_low, now, low[todo]), np.where(too_low, high[todo], now)
        bisected = np.clip((low[todo] + high[todo]) / 2, now - 1, now + 1)
        log_p[todo] = np.where((now + step > low[todo]) & (now + step < high[todo]), now + step, bisected)
        todo = todo[~solved]
    return Saturation(result[0], result[1], result[2], failure)


def vaporization_enthalpy(mixture: Mixture, T: Array) -> tuple[Array, Array]:
    """Return the enthalpy of vaporisation in J/mol."""
    state, x, step = saturation(mixture, T), pure(T.size), 1e-5 * T
    rho = np.array([state.liquid, state.vapor])
    slope = (helmholtz(mixture.at(T + step), rho, x) - helmholtz(mixture.at(T - step), rho, x)) / (2 * step)
    liquid, vapor = -R * T**2 * slope + state.p / rho
    return vapor - liquid, state.failure


def critical_point(mixture: Mixture, points: int) -> tuple[Array, Array, Array]:
    """Return the critical temperature (K), pressure (Pa) and molar density, NaN where there is none."""

    def least_slope(log_T: Array, index: Array) -> Array:
        slope = flattest(mixture.take(index).at(np.exp(log_T)), pure(index.size))[1]
        # An equation whose attraction has run out (and turned to NaN) is past its critical point.
        return np.where(np.isnan(slope) & (log_T > np.log(500)), 1.0, slope)

    # The scan starts low enough for hydrogen.
    T = np.exp(
        first_root(least_slope, np.outer(np.linspace(np.log(20), np.log(1.5 * MAX_TEMPERATURE), 24), np.ones(points)))
    )
    fluid = mixture.at(T)
    rho, slope = flattest(fluid, pure(points))
    rho = np.where(np.abs(slope) < 1e-5, rho, np.nan)
    return np.where(np.isnan(rho), np.nan, T), pressure(fluid, rho[None], pure(points))[0], rho


def boiling_point(mixture: Mixture, p: Array) -> tuple[Array, Array]:
    """Return the temperature (K) at which the vapour pressure is ``p``."""
    # Against -1/T the logarithm of the pressure is nearly straight.
    nodes = -1000 / _BOILING_GRID
    one_liquid = mixture.at(_BOILING_GRID[:1]).uniform
    known: dict[float, float] = {}

    def log_pressure(warmth: Array, index: Array) -> Array:
        state = saturation(mixture.take(index), -1000 / warmth)
        return np.where(state.failure == Failure.SUPERCRITICAL, _ABOVE_ANY_LOG_PRESSURE, np.log(state.p))

    def residual(warmth: Array, index: Array) -> Array:
        if not one_liquid:
            return log_pressure(warmth, index) - np.log(p[index])
        if new := list(set(warmth[np.isfinite(warmth)].tolist()) - known.keys()):
            known.update(zip(new, log_pressure(np.array(new), index), strict=True))
        return np.array([known.get(value, np.nan) for value in warmth.tolist()]) - np.log(p[index])

    if one_liquid:
        # All pressures share the scan, so a fine one is cheap and saves steps.
        nodes = np.unique(np.linspace(nodes[:-1], nodes[1:], 9))
    warmth = first_root(residual, np.outer(nodes, np.ones(p.size)))
    # Above the critical pressure the search ends on the jump at the critical point, which is no root.
    T = np.where(np.abs(residual(warmth, np.arange(p.size))) < 1e-6, -1000 / warmth, np.nan)
    return T, where_missing(T, Failure.NO_BOILING_POINT)
