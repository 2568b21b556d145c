"""The density of a liquid that holds a solute, and how far the solute swells it."""

import numpy as np

from ..models.arithmetic import Array
from ..models.fluid import Mixture
from .density import density
from .failures import Failure, where_missing
from .solubility import solubility


def _composition(mixture: Mixture, T: Array, p: Array, x: Array | None) -> tuple[Array, Array]:
    failure = np.full(p.size, Failure.NONE)
    if x is None:
        (x,), failure = solubility(mixture, T, p)
    return np.array([x, 1 - x]), failure


def loaded_density(mixture: Mixture, T: Array, p: Array, x: Array | None = None) -> tuple[Array, Array]:
    """Return the density (kg/m³) of the liquid with the mole fraction ``x`` of solute, or saturated with it."""
    composition, failure = _composition(mixture, T, p, x)
    molar_mass = (composition * mixture.column("molar_mass", np.nan)).sum(axis=0) / 1000
    rho = density(mixture.at(T), p, composition)
    return rho * molar_mass, np.where(failure, failure, where_missing(rho, Failure.NO_LIQUID))


def swelling(mixture: Mixture, T: Array, p: Array, x: Array | None = None) -> tuple[Array, Array]:
    """Return V/V₀ - 1, where V₀ is the volume of the same ionic liquid without the solute, at the same T and p."""
    composition, failure = _composition(mixture, T, p, x)
    fluid, unloaded = mixture.at(T), np.outer([0.0, 1.0], np.ones(p.size))
    liquid_per_volume = density(fluid, p, composition) * composition[1]
    growth = density(fluid, p, unloaded) / np.where(liquid_per_volume > 0, liquid_per_volume, np.nan) - 1
    return growth, np.where(failure, failure, where_missing(growth, Failure.NO_LIQUID))
