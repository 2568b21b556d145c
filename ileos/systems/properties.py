"""Every property, written once for a single system and for a batch of liquids."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ..constants import ATMOSPHERE
from ..errors import InputError, NoParameters
from ..models.arithmetic import Array
from ..properties import PROPERTIES
from ..properties.quantity import MOLE_FRACTION
from ..solvers import saturation
from ..solvers.failures import REASONS, Failure
from ..substances import GASES, GASES_ONLY, Solute
from . import solving, trust
from .evaluation import Evaluation, Member, Solver, mixture_of
from .inputs import fractions, pressures, temperatures
from .result import Result, Results

_VAPOR_PRESSURE_METHODS = ("equal-fugacity", "zero-pressure")


class Properties(ABC):
    """Temperatures are in K and pressures in Pa, and arguments broadcast as in NumPy."""

    solute: Solute | None
    _axis: tuple[int, ...] = ()

    @abstractmethod
    def _members(self, name: str) -> Sequence[Member]:
        """Return the records of each liquid, for the model that answers the property ``name``."""

    def _points(self, name: str, **arguments: Array) -> Evaluation:
        wanted = PROPERTIES[name]
        if wanted.needs_solute and self.solute is None:
            raise InputError(f'{name} needs a solute, as in ileos.system("[C4mim][PF6]", "CO2").')
        members = self._members(name)
        return Evaluation.over(_having(wanted.needs, name, members) if wanted.needs else members, self._axis, arguments)

    def _solve(self, name: str, points: Evaluation, solver: Solver | None = None) -> dict[str, Result]:
        wanted = PROPERTIES[name]
        units = {key: quantity.unit for key, quantity in wanted.results.items()}
        values, reasons = points.solve(solver or solving.solver_of(name), len(units), dissolved=wanted.needs_solute)
        if not wanted.needs_solute and not self._axis:
            _name_critical_temperature(points.members, reasons)
        return points.wrap(name, units, values, reasons)

    def _several(self, name: str, **arguments: Array) -> Results:
        return Results(self._solve(name, self._points(name, **arguments)))

    def _one(self, name: str, solver: Solver | None = None, **arguments: Array) -> Result:
        return self._solve(name, self._points(name, **arguments), solver)[name]

    def _with_interval(self, name: str, solver: Solver | None = None, **arguments: Array) -> Result:
        points = self._points(name, **arguments)
        result = self._solve(name, points, solver)[name]
        width = np.full(points.owner.size, np.nan)
        for member, index, T, p in points.each():
            width[index] = trust.half_width(member[0], self.solute, T, p)
        if np.isnan(width).all():
            return result
        width, values = width.reshape(points.shape), result.values
        if result.unit == MOLE_FRACTION:
            return replace(result, interval=trust.widen(values, width))
        return replace(result, interval=(values * np.exp(-width), values * np.exp(width)))

    def _needs_liquid_solute(self, name: str, instead: str) -> None:
        if self.solute in GASES:
            raise InputError(
                f"{name} needs a liquid solute, water or an n-alkane; {self.solute} is a gas. Use {instead}."
            )

    def solubility(self, T: ArrayLike, p: ArrayLike) -> Result:
        """Return the solute's mole fraction in the involatile liquid, under the pure solute at T (K) and p (Pa)."""
        solver = solving.gas_solubility if self.solute in GASES_ONLY else None
        return self._with_interval("solubility", solver, T=temperatures(T), p=pressures(p))

    def bubble_pressure(self, T: ArrayLike, x: ArrayLike) -> Result:
        """Return the lowest pressure (Pa) at which the liquid holds the mole fraction x of solute at T (K)."""
        points = self._points("bubble_pressure", T=temperatures(T), x=fractions("x", x))
        solver = solving.gas_bubble_pressure if self.solute in GASES_ONLY else solving.solver_of("bubble_pressure")
        values, reasons = points.solve(solver, 1, dissolved=True)
        # The warnings about pressure apply to the answer.
        points.arguments["p"] = values[0]
        return points.wrap("bubble_pressure", {"p": "Pa"}, values, reasons)["p"]

    def henry_constant(self, T: ArrayLike) -> Result:
        """Return the limit of fugacity over mole fraction (Pa) at zero pressure and T (K)."""
        return self._with_interval("henry_constant", T=temperatures(T))

    def solution_enthalpy(self, T: ArrayLike) -> Result:
        """Return the enthalpy (J/mol) of solution at infinite dilution; it is negative if heat is given off."""
        return self._one("solution_enthalpy", T=temperatures(T))

    def solution_entropy(self, T: ArrayLike) -> Result:
        """Return the entropy (J/(mol K)) of solution, from the ideal gas at 0.1 MPa, on the mole-fraction scale."""
        return self._one("solution_entropy", T=temperatures(T))

    def activity_coefficient(self, T: ArrayLike, p: ArrayLike = ATMOSPHERE) -> Result:
        """Return the activity coefficient of a liquid solute at infinite dilution, at T (K) and p (Pa)."""
        self._needs_liquid_solute("activity_coefficient", "henry_constant")
        return self._one("activity_coefficient", T=temperatures(T), p=pressures(p))

    def liquid_liquid(self, T: ArrayLike, p: ArrayLike = ATMOSPHERE) -> Results:
        """Return the mutual solubility: ``x_solute`` in the ionic liquid, and ``x_il`` in the liquid solute."""
        self._needs_liquid_solute("liquid_liquid", "solubility or phase_split")
        return self._several("liquid_liquid", T=temperatures(T), p=pressures(p))

    def phase_split(self, T: ArrayLike, p: ArrayLike) -> Results:
        """Return both phases when the liquid may evaporate: ``x_solute`` in the liquid, and ``y_il`` in the other."""
        return self._several("phase_split", T=temperatures(T), p=pressures(p, vacuum=False))

    def density(self, T: ArrayLike, p: ArrayLike = ATMOSPHERE) -> Result:
        """Return the density (kg/m³) of the pure liquid at T (K) and p (Pa)."""
        return self._one("density", T=temperatures(T), p=pressures(p))

    def compressibility(self, T: ArrayLike, p: ArrayLike = ATMOSPHERE) -> Result:
        """Return the isothermal compressibility (1/Pa) of the pure liquid at T (K) and p (Pa)."""
        return self._one("compressibility", T=temperatures(T), p=pressures(p))

    def expansivity(self, T: ArrayLike, p: ArrayLike = ATMOSPHERE) -> Result:
        """Return the isobaric thermal expansivity (1/K) of the pure liquid at T (K) and p (Pa)."""
        return self._one("expansivity", T=temperatures(T), p=pressures(p))

    def vapor_pressure(self, T: ArrayLike, method: str = "equal-fugacity") -> Result:
        """Return the vapour pressure (Pa) at T (K); "zero-pressure" takes the liquid's fugacity at p = 0 for it."""
        if method not in _VAPOR_PRESSURE_METHODS:
            raise InputError(f"Unknown method {method!r}. Choose from {', '.join(_VAPOR_PRESSURE_METHODS)}.")
        solver = saturation.zero_pressure_fugacity if method == "zero-pressure" else None
        return self._one("vapor_pressure", solver, T=temperatures(T))

    def vaporization_enthalpy(self, T: ArrayLike) -> Result:
        """Return the enthalpy of vaporisation (J/mol) at T (K)."""
        return self._one("vaporization_enthalpy", T=temperatures(T))

    def coexistence(self, T: ArrayLike) -> Results:
        """Return ``p`` (Pa), ``liquid_density`` and ``vapor_density`` (kg/m³) of the boiling liquid at T (K)."""
        return self._several("coexistence", T=temperatures(T))

    def critical_point(self) -> Results:
        """Return the model's critical ``T`` (K), ``p`` (Pa) and ``density`` (kg/m³)."""
        return self._several("critical_point", placeholder=np.zeros(()))

    def boiling_point(self, p: ArrayLike = ATMOSPHERE) -> Result:
        """Return the temperature (K) at which the vapour pressure is p (Pa)."""
        return self._one("boiling_point", pressure=pressures(p, vacuum=False))

    def surface_tension(self, T: ArrayLike) -> Result:
        """Return the surface tension (N/m) at T (K), by density gradient theory."""
        return self._one("surface_tension", T=temperatures(T))


def _having(parameter: str, name: str, members: Sequence[Member]) -> list[Member]:
    able = [member if member and parameter in member[0].liquid.values else () for member in members]
    if not any(able):
        first = next(member[0] for member in members if member)
        raise NoParameters(
            f"The {first.set_name} set of {first.model.label} has no {parameter} parameter for {first.substance}, so "
            f"it gives no {PROPERTIES[PROPERTIES[name].kind].label}. The fitted set covers it, or pass {parameter}= "
            "yourself."
        )
    return able


def _name_critical_temperature(members: Sequence[Member], reasons: Array) -> None:
    if (too_hot := reasons == REASONS[Failure.SUPERCRITICAL]).any():
        with np.errstate(all="ignore"):
            T = saturation.critical_point(mixture_of(members, dissolved=False), 1)[0][0]
        if np.isfinite(T):
            reasons[too_hot] = REASONS[Failure.SUPERCRITICAL].replace("temperature", f"temperature of {T:.1f} K")
