"""Solve for a property once, and return with it a cheap function that is right for nearly equal parameters."""

from collections.abc import Callable

import numpy as np

from ..constants import R
from ..models.arithmetic import Array
from ..models.fluid import Mixture
from ..solvers import interface, solubility, split
from ..solvers.density import density, log_fugacity
from ..solvers.derivatives import gradients, helmholtz, pressure, pressure_slope, pure
from ..solvers.failures import MAX_SOLUBILITY, Failure

# Each gives a logarithm: of the value in SI units, or of x / (1 - x) for a mole fraction.
Nearby = Callable[[Mixture], Array]
_STEP = 1e-6
# Values of ln(x_water / x_liquid) at which ion pairs that cluster in water can make a false phase.
_BETWEEN = (3.5, 4.5, 5.5, 6.5)


def mass_density(mixture: Mixture, T: Array, p: Array) -> Nearby:
    fluid, x = mixture.at(T), pure(T.size)
    rho = density(fluid, p, x)[None]
    modulus, here = (rho * pressure_slope(fluid, rho, x))[0], pressure(fluid, rho, x)[0]
    value = np.log(rho[0] * mixture.column("molar_mass")[0] / 1000)
    return lambda trial: value - (pressure(trial.at(T), rho, x)[0] - here) / modulus


def vapor_pressure(mixture: Mixture, T: Array, p: Array) -> Nearby:
    """The fugacity at zero pressure, which is stationary in the density. All measured pressures are below 30 Pa."""
    x = pure(T.size)
    rho = density(mixture.at(T), np.zeros(T.size), x)[None]
    return lambda trial: (helmholtz(trial.at(T), rho, x) - 1 + np.log(rho * R * T))[0]


def surface_tension(mixture: Mixture, T: Array, p: Array) -> Nearby:
    """Right for any influence parameter, as long as the other parameters stay."""
    rest = np.log(interface.surface_tension(mixture, T)[0]) - np.log(mixture.column("influence")[0]) / 2
    return lambda trial: rest + np.log(trial.column("influence")[0]) / 2


def _solute_fugacity(mixture: Mixture, T: Array, p: Array, x: Array) -> Callable[[Mixture, Array], Array]:
    """Return ln(f / x) of the solute as a function of the parameters and of x, at fixed pressure."""
    rho = density(mixture.at(T), p, np.array([x, 1 - x]))

    def state(trial: Mixture, x: Array, rho: Array) -> Array:
        mu, z = gradients(trial.at(T), rho[None], np.array([x, 1 - x])[:, None])
        return np.array([mu[0, 0] + np.log(rho * R * T), z[0] * rho * R * T - p])

    denser = state(mixture, x, rho * (1 + _STEP)) - state(mixture, x, rho)

    def at_fixed_pressure(trial: Mixture, x: Array) -> Array:
        log_f, excess = state(trial, x, rho)
        return log_f - denser[0] * excess / denser[1]

    return at_fixed_pressure


def henry_constant(mixture: Mixture, T: Array, p: Array) -> Nearby:
    zero = np.zeros(T.size)
    fugacity = _solute_fugacity(mixture, T, zero, zero)
    return lambda trial: fugacity(trial, zero)


def activity_coefficient(mixture: Mixture, T: Array, p: Array) -> Nearby:
    zero = np.zeros(T.size)
    fugacity, alone = _solute_fugacity(mixture, T, p, zero), log_fugacity(mixture.select([0]).at(T), p, pure(T.size))
    return lambda trial: fugacity(trial, zero) - alone[0]


def gas_solubility(mixture: Mixture, T: Array, p: Array) -> Nearby:
    (x,), failure = solubility.solubility(mixture, T, p)
    x = np.where(failure == Failure.MIXES_COMPLETELY, MAX_SOLUBILITY, x)
    fugacity = _solute_fugacity(mixture, T, p, x)
    here = fugacity(mixture, x)
    stiffness = (1 - x) * (1 + (fugacity(mixture, x * (1 + _STEP)) - here) / _STEP)
    response = np.where(failure == Failure.NONE, -1 / stiffness, 0.0)
    return lambda trial: np.log(x / (1 - x)) + response * (fugacity(trial, x) - here)


def _both_liquids(mixture: Mixture, T: Array, p: Array) -> Array:
    s, failure = split.settle(mixture.at(T), p, np.outer([-1.0, 10.0], np.ones(T.size)), "liquid")
    return np.where(failure == Failure.NONE, s, np.nan)


def third_liquid(mixture: Mixture, T: Array, p: Array) -> Nearby:
    """How far, in RT for each ion pair, the likeliest phase between the two liquids lies above their common tangent."""
    s = np.vstack([_both_liquids(mixture, T, p), np.outer(_BETWEEN, np.ones(T.size))])
    x = 1 / (1 + np.exp(np.array([-s, s])))

    def nearby(trial: Mixture) -> Array:
        gibbs = (x * split.log_fugacities(trial.at(T), p, s, "liquid")).sum(axis=0)
        tangent = gibbs[1] + (gibbs[0] - gibbs[1]) * (x[1, 2:] - x[1, 1]) / (x[1, 0] - x[1, 1])
        return ((gibbs[2:] - tangent) / x[1, 2:]).min(axis=0)

    return nearby


def two_liquids(mixture: Mixture, T: Array, p: Array, il_rich: bool) -> Nearby:
    """Water in the phase rich in ionic liquid, or the ionic liquid in the other."""
    s = _both_liquids(mixture, T, p)

    def nearby(trial: Mixture) -> Array:
        moved = s + split.tangent_step(trial.at(T), p, s, "liquid")
        return moved[0] if il_rich else -moved[1]

    return nearby


LINEARISED: dict[str, Callable[[Mixture, Array, Array], Nearby]] = {
    "density": mass_density,
    "vapor_pressure": vapor_pressure,
    "surface_tension": surface_tension,
    "henry_constant": henry_constant,
    "activity_coefficient": activity_coefficient,
    "solubility": gas_solubility,
    "third_liquid": third_liquid,
    "water_in_liquid": lambda mixture, T, p: two_liquids(mixture, T, p, il_rich=True),
    "liquid_in_water": lambda mixture, T, p: two_liquids(mixture, T, p, il_rich=False),
}
