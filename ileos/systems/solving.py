"""Find each property's solver, and fit those that give more or less than the property to the common form."""

from collections.abc import Sequence
from functools import cache
from importlib import import_module

import numpy as np

from ..models.arithmetic import Array
from ..models.fluid import Mixture
from ..properties import PROPERTIES
from ..solvers import interface, saturation, volumetric
from ..solvers.failures import Failure, where_missing
from .evaluation import Solver


@cache
def solver_of(name: str) -> Solver:
    """Return the function that the registry names for a property."""
    module, function = PROPERTIES[name].solver.split(":")
    return getattr(import_module(f"ileos.{module}"), function)


def coexistence(mixture: Mixture, T: Array) -> Sequence[Array]:
    state = saturation.saturation(mixture, T)
    return state.p, volumetric.to_mass_density(mixture, np.array([state.liquid, state.vapor])), state.failure


def vapor_pressure(mixture: Mixture, T: Array) -> Sequence[Array]:
    state = saturation.saturation(mixture, T)
    return state.p, state.failure


def critical_point(mixture: Mixture, placeholder: Array) -> Sequence[Array]:
    T, p, rho = saturation.critical_point(mixture, placeholder.size)
    return T, p, volumetric.to_mass_density(mixture, rho), where_missing(T, Failure.NO_CRITICAL_POINT)


def interface_profile(mixture: Mixture, T: Array) -> Sequence[Array]:
    """Return one profile, with a node for each entry of ``T``; they all hold the same temperature."""
    z, rho, failure = interface.interface_profile(mixture.take(np.zeros(1, int)), T[:1], T.size)
    return z.T, volumetric.to_mass_density(mixture, rho).T, failure.repeat(T.size)


def unless_condensed(solver: Solver, pressure_is_answer: bool = False) -> Solver:
    """Return a solver that gives no saturated liquid above the vapour pressure of the solute."""

    def guarded(mixture: Mixture, T: Array, condition: Array) -> Sequence[Array]:
        *found, failure = solver(mixture, T, condition)
        p = found[0] * (1 - 1e-9) if pressure_is_answer else condition
        condensed = p > saturation.saturation(mixture.select([0]), T).p
        return *found, np.where(condensed & (failure == Failure.NONE), Failure.CONDENSED, failure)

    return guarded
