"""The pressure at which a liquid of given composition is saturated with its solute."""

import numpy as np

from ..constants import MAX_PRESSURE
from ..models.arithmetic import Array
from ..models.fluid import Mixture
from .bracketing import first_root
from .density import log_fugacity
from .derivatives import pure
from .failures import MAX_SOLUBILITY, Failure
from .saturation import saturation
from .solubility import solubility

_NODES = 14


def _lowest_root(mixture: Mixture, T: Array, x: Array) -> Array:
    liquid, gas = mixture.at(T), mixture.select([0]).at(T)

    def dissolved(p: Array, index: Array) -> Array:
        return log_fugacity(liquid.take(index), p, np.array([x[index], 1 - x[index]]))[0] + np.log(x[index])

    def residual(log_p: Array, index: Array) -> Array:
        p = np.exp(log_p)
        outside = log_fugacity(gas.take(index), p, pure(p.size), "stable")[0]
        # Where a gas-rich liquid does not exist, the pressure is too low to hold the gas.
        return np.nan_to_num(outside - dissolved(p, index), nan=-1.0)

    lowest = np.fmin(dissolved(np.zeros(x.size), np.arange(x.size)) - 0.5, np.log(1e6))
    # Nodes crowd towards the low end, where most roots are; the top one stands just past the limit, which is allowed.
    grid = lowest + np.linspace(0, 1, _NODES)[:, None] ** 1.5 * (np.log(MAX_PRESSURE) + 1e-6 - lowest)
    return np.minimum(np.exp(first_root(residual, grid)), MAX_PRESSURE)


def bubble_pressure(mixture: Mixture, T: Array, x: Array) -> tuple[Array, Array]:
    """Return the lowest pressure (Pa) at which the solubility is ``x``, and each point's ``Failure``."""
    p = np.where(x == 0, 0.0, np.nan)
    failure = np.where(x > MAX_SOLUBILITY, Failure.MIXES_COMPLETELY, Failure.NO_BUBBLE_PRESSURE)
    if (inside := np.flatnonzero((x > 0) & (x <= MAX_SOLUBILITY))).size:
        p[inside] = _lowest_root(mixture.take(inside), T[inside], x[inside])
    if (found := np.flatnonzero(p > 0)).size:
        # Equal fugacities also hold on the unstable side of the two-phase region, which is no bubble point.
        saturated = solubility(mixture.take(found), T[found], p[found])[0][0]
        p[found] = np.where(np.abs(saturated / x[found] - 1) < 1e-5, p[found], np.nan)
    if (alone := np.flatnonzero(x == 1)).size:
        boiling = saturation(mixture.select([0]).take(alone), T[alone])
        p[alone], failure[alone] = boiling.p, boiling.failure
    return p, np.where(np.isnan(p), failure, Failure.NONE)
