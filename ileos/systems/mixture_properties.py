"""The properties of a liquid with a solute, written once for a single system and for a batch."""

from dataclasses import replace
from functools import partial

from numpy.typing import ArrayLike

from ..constants import ATMOSPHERE
from ..errors import InputError
from ..models.records import weakest
from ..solvers import metastability
from ..substances import GASES, GASES_ONLY
from .answering import Answering, wrap_one
from .evaluation import Evaluation, Solver
from .inputs import fractions, pressure_hints, pressures, temperatures
from .result import Result, Results
from .solving import solver_of, unless_condensed

_UNMEASURED_VOLATILITY = (
    "No bundled measurement bears on the amount of ionic liquid in the gas, and the models differ on it by many "
    "orders of magnitude."
)


class MixtureProperties(Answering):
    """Temperatures are in K and pressures in Pa, and arguments broadcast as in NumPy."""

    def _at(self, name: str, T: ArrayLike, p: ArrayLike, vacuum: bool = True) -> Evaluation:
        checked = {"T": temperatures(T), "p": pressures(p, vacuum=vacuum)}
        return self._points(name, pressure_hints(p), **checked)

    def _saturating(self, name: str) -> Solver:
        solver = solver_of(name)
        return unless_condensed(solver, name == "bubble_pressure") if self.solute in GASES_ONLY else solver

    def _loaded(self, name: str, T: ArrayLike, p: ArrayLike, x: ArrayLike | None) -> Result:
        if x is None:
            return self._one(name, self._at(name, T, p), self._saturating(name))
        checked = {"T": temperatures(T), "p": pressures(p), "x": fractions("x", x)}
        return self._one(name, self._points(name, pressure_hints(p), **checked))

    def _needs_liquid_solute(self, name: str, instead: str) -> None:
        if self.solute in GASES:
            raise InputError(
                f"{name} needs a liquid solute, water or an n-alkane; {self.solute} is a gas. Use {instead}."
            )

    def solubility(self, T: ArrayLike, p: ArrayLike) -> Result:
        """Return how much of the pure solute dissolves in the involatile liquid.

        Parameters
        ----------
        T : array_like
            Temperature in K.
        p : array_like
            Pressure in Pa.

        Returns
        -------
        Result
            The solute's mole fraction, with its 90 % interval. A value that is only metastable carries a warning.

        Examples
        --------
        >>> import ileos
        >>> mixture = ileos.system("[C4mim][PF6]", "CO2", "gc-eos", "published")
        >>> mixture.solubility(333.15, [1e6, 5e6])
        [0.093009 0.3412] mol/mol (gc-eos, published)
        """
        points, solver = self._at("solubility", T, p), self._saturating("solubility")
        if self.solute not in GASES:
            solver = partial(solver, condensable=[0])
        values, reasons = points.solve(solver, 2, dissolved=True)
        points.checks.append(partial(metastability.sentences, values[1]))
        return wrap_one("solubility", points, values[:1], reasons)

    def bubble_pressure(self, T: ArrayLike, x: ArrayLike) -> Result:
        """Return the lowest pressure at which the liquid holds a given amount of solute.

        Parameters
        ----------
        T : array_like
            Temperature in K.
        x : array_like
            Mole fraction of the solute in the liquid.

        Returns
        -------
        Result
            The pressure in Pa.

        Examples
        --------
        >>> import ileos
        >>> mixture = ileos.system("[C4mim][PF6]", "CO2", "gc-eos", "published")
        >>> mixture.bubble_pressure(333.15, 0.2)
        2.4216e+06 Pa (gc-eos, published)
        """
        points = self._points("bubble_pressure", T=temperatures(T), x=fractions("x", x))
        values, reasons = self._solve("bubble_pressure", points, self._saturating("bubble_pressure"))
        # The warnings about pressure apply to the answer.
        points.arguments["p"] = values[0].copy()
        return wrap_one("bubble_pressure", points, values, reasons)

    def henry_constant(self, T: ArrayLike) -> Result:
        """Return the limit of the solute's fugacity over its mole fraction, at zero pressure.

        Parameters
        ----------
        T : array_like
            Temperature in K.

        Returns
        -------
        Result
            The Henry constant in Pa, with its 90 % interval.

        Examples
        --------
        >>> import ileos
        >>> mixture = ileos.system("[C4mim][PF6]", "CO2", "gc-eos", "published")
        >>> mixture.henry_constant(333.15)
        9.81e+06 Pa (gc-eos, published)
        """
        return self._one("henry_constant", self._points("henry_constant", T=temperatures(T)))

    def solution_enthalpy(self, T: ArrayLike) -> Result:
        """Return the enthalpy of solution, from the ideal gas to infinite dilution.

        Parameters
        ----------
        T : array_like
            Temperature in K.

        Returns
        -------
        Result
            In J/mol of solute; negative if heat is given off.

        Examples
        --------
        >>> import ileos
        >>> mixture = ileos.system("[C4mim][PF6]", "CO2", "gc-eos", "published")
        >>> mixture.solution_enthalpy(333.15)
        -13669 J/mol (gc-eos, published)
        """
        return self._one("solution_enthalpy", self._points("solution_enthalpy", T=temperatures(T)))

    def solution_entropy(self, T: ArrayLike) -> Result:
        """Return the entropy of solution, from the ideal gas at 0.1 MPa, on the mole-fraction scale.

        Parameters
        ----------
        T : array_like
            Temperature in K.

        Returns
        -------
        Result
            In J/(mol K).

        Examples
        --------
        >>> import ileos
        >>> mixture = ileos.system("[C4mim][PF6]", "CO2", "gc-eos", "published")
        >>> mixture.solution_entropy(333.15)
        -79.161 J/(mol K) (gc-eos, published)
        """
        return self._one("solution_entropy", self._points("solution_entropy", T=temperatures(T)))

    def activity_coefficient(self, T: ArrayLike, p: ArrayLike = ATMOSPHERE) -> Result:
        """Return the activity coefficient of water or an alkane at infinite dilution.

        Parameters
        ----------
        T : array_like
            Temperature in K.
        p : array_like, optional
            Pressure in Pa; 1 atm by default.

        Returns
        -------
        Result
            Relative to the pure liquid solute; it has no unit.

        Examples
        --------
        >>> import ileos
        >>> mixture = ileos.system("[C6mim][PF6]", "hexane", "gc-eos", "published")
        >>> round(mixture.activity_coefficient(313.15), 1)
        16.0
        """
        self._needs_liquid_solute("activity_coefficient", "henry_constant")
        return self._one("activity_coefficient", self._at("activity_coefficient", T, p))

    def liquid_liquid(self, T: ArrayLike, p: ArrayLike = ATMOSPHERE) -> Results:
        """Return the mutual solubility of the ionic liquid and water or an alkane.

        Parameters
        ----------
        T : array_like
            Temperature in K.
        p : array_like, optional
            Pressure in Pa; 1 atm by default.

        Returns
        -------
        Results
            The mole fractions ``x_solute`` in the ionic liquid, and ``x_il`` in the liquid solute.

        Examples
        --------
        >>> import ileos
        >>> mixture = ileos.system("[C6mim][PF6]", "hexane", "gc-eos", "published")
        >>> round(mixture.liquid_liquid(313.15).x_solute, 3)
        0.08
        """
        self._needs_liquid_solute("liquid_liquid", "solubility or phase_split")
        return self._several("liquid_liquid", self._at("liquid_liquid", T, p))

    def phase_split(self, T: ArrayLike, p: ArrayLike) -> Results:
        """Return both phases when the ionic liquid too may evaporate.

        Parameters
        ----------
        T : array_like
            Temperature in K.
        p : array_like
            Pressure in Pa.

        Returns
        -------
        Results
            The mole fractions ``x_solute`` in the liquid, and ``y_il`` of the ionic liquid in the other phase.

        Examples
        --------
        >>> import ileos
        >>> mixture = ileos.system("[C4mim][PF6]", "CO2", "gc-eos", "published")
        >>> round(mixture.phase_split(333.15, 8e6).x_solute, 3)
        0.448
        """
        both = self._several("phase_split", self._at("phase_split", T, p, vacuum=False))
        if both.parameters != "fitted" or self.solute not in GASES:
            return both
        origins = tuple(origin and weakest([origin, "uncalibrated"]) for origin in both.origins)
        warnings = (*both.warnings, _UNMEASURED_VOLATILITY)
        y_il = replace(both["y_il"], origin=weakest(filter(None, origins)), origins=origins, warnings=warnings)
        return Results({**both, "y_il": y_il})

    def loaded_density(self, T: ArrayLike, p: ArrayLike, x: ArrayLike | None = None) -> Result:
        """Return the density of the liquid with its dissolved solute.

        Parameters
        ----------
        T : array_like
            Temperature in K.
        p : array_like
            Pressure in Pa.
        x : array_like, optional
            Mole fraction of the solute. By default the liquid is saturated at T and p.

        Returns
        -------
        Result
            In kg/m³.

        Examples
        --------
        >>> import ileos
        >>> mixture = ileos.system("[C4mim][NTf2]", "CO2", "soft-saft", "published")
        >>> round(mixture.loaded_density(313.15, 5e6)), round(mixture.loaded_density(313.15, 5e6, x=0.2))
        (1366, 1417)
        """
        return self._loaded("loaded_density", T, p, x)

    def swelling(self, T: ArrayLike, p: ArrayLike, x: ArrayLike | None = None) -> Result:
        """Return how much the liquid's volume grows as the solute dissolves.

        Parameters
        ----------
        T : array_like
            Temperature in K.
        p : array_like
            Pressure in Pa.
        x : array_like, optional
            Mole fraction of the solute. By default the liquid is saturated at T and p.

        Returns
        -------
        Result
            V/V₀ − 1, where V₀ is the volume of the same ionic liquid without solute, at the same T and p.

        Examples
        --------
        >>> import ileos
        >>> mixture = ileos.system("[C4mim][NTf2]", "CO2", "soft-saft", "published")
        >>> round(mixture.swelling(313.15, 5e6), 2)
        0.2
        """
        return self._loaded("swelling", T, p, x)
