"""Density of a pure liquid, and its response to pressure and temperature."""

import numpy as np

from ..models.arithmetic import Array
from ..models.fluid import Mixture
from .density import density
from .derivatives import pressure, pressure_slope, pure
from .failures import Failure, where_missing


def to_mass_density(mixture: Mixture, rho: Array) -> Array:
    """Convert mol/m³ to kg/m³, with the molar mass that the parameters were fitted with."""
    return rho * mixture.column("molar_mass")[-1] / 1000


def mass_density(mixture: Mixture, T: Array, p: Array) -> tuple[Array, Array]:
    """Return the density in kg/m³."""
    rho = density(mixture.at(T), p, pure(T.size))
    return to_mass_density(mixture, rho), where_missing(rho, Failure.NO_LIQUID)


def _bulk_modulus(mixture: Mixture, T: Array, p: Array) -> tuple[Array, Array]:
    fluid, x = mixture.at(T), pure(T.size)
    rho = density(fluid, p, x)[None]
    return rho, (rho * pressure_slope(fluid, rho, x))[0]


def compressibility(mixture: Mixture, T: Array, p: Array) -> tuple[Array, Array]:
    """Return the isothermal compressibility in 1/Pa."""
    modulus = _bulk_modulus(mixture, T, p)[1]
    return 1 / modulus, where_missing(modulus, Failure.NO_LIQUID)


def expansivity(mixture: Mixture, T: Array, p: Array) -> tuple[Array, Array]:
    """Return the isobaric thermal expansivity in 1/K."""
    rho, modulus = _bulk_modulus(mixture, T, p)
    step = 1e-4 * T
    warmer, cooler = (pressure(mixture.at(T + sign * step), rho, np.ones((1, T.size)))[0] for sign in (1, -1))
    return (warmer - cooler) / (2 * step * modulus), where_missing(modulus, Failure.NO_LIQUID)
