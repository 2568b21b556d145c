"""A mixed gas: whether it condenses by itself, and which composition gives the liquid a wanted one."""

import numpy as np

from ..models.arithmetic import Array
from ..models.fluid import Mixture
from .density import density
from .failures import Failure
from .flash import is_vapor
from .phases import normalised
from .solubility import ABSENT, solubility
from .stability import UNSTABLE, tangent_plane_distance

_RATIO_TOLERANCE = 1e-8


def condensation(gases: Mixture, T: Array, p: Array, y: Array) -> tuple[Array, Array]:
    """Say where some gases of mole fractions ``y`` split into phases, and where they are one liquid."""
    states = np.vstack([T, np.where(p == 0, 1.0, p), y])
    # A batch of liquids repeats each state of the gas.
    states, spread = np.unique(states, axis=1, return_inverse=True) if gases.uniform else (states, slice(None))
    fluid, p, y = gases.at(states[0]), states[1], normalised(np.maximum(states[2:], ABSENT))
    rho = density(fluid, p, y, "stable")
    splits = tangent_plane_distance(fluid, p, y, rho) < UNSTABLE if len(y) > 1 else np.zeros(p.size, dtype=bool)
    liquid = ~splits & ~is_vapor(fluid, y, rho * fluid.volume(y[:, None])[0])
    return splits[spread].ravel(), liquid[spread].ravel()


def vapor_for_share(mixture: Mixture, T: Array, p: Array, share: Array) -> tuple[Array, Array]:
    """Return y₁ of the two gases under which the saturated liquid has x₁/(x₁ + x₂) = ``share``, and the failures.

    It takes secant steps in ln(y₁/y₂), against which ln(x₁/x₂) is nearly straight.
    """
    todo = np.flatnonzero((share > 0) & (share < 1))
    found, failure = share.copy(), np.full(p.size, Failure.NONE)
    failure[todo] = Failure.NOT_CONVERGED
    # From a vapour poor in each gas in turn, because a liquid may mix completely with one that is rich in it.
    for start in (-3.0, 3.0):
        going, log_odds = todo, np.full(todo.size, start)
        step, before = np.full((2, todo.size), np.nan)
        for _ in range(40):
            if not going.size:
                break
            y = 1 / (1 + np.exp([-log_odds, log_odds]))
            x, failed = solubility(mixture.take(going), T[going], np.where(p == 0, 1.0, p)[going], y)
            gap = np.log(x[0] / x[1] * (1 - share[going]) / share[going])
            done = ~(np.abs(gap) > _RATIO_TOLERANCE)
            found[going[done]], failure[going[done]] = y[0, done], failed[done]
            slope = np.clip(np.nan_to_num((gap - before) / step, nan=1), 0.1, 10)
            step = np.clip(-gap / slope, -1.5, 1.5)
            going, log_odds, step, before = (values[~done] for values in (going, log_odds + step, step, gap))
        todo = todo[failure[todo] != Failure.NONE]
    return np.where(failure == Failure.NONE, found, np.nan), failure
