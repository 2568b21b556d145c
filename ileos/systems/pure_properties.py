"""The properties of a pure liquid, written once for a single system and for a batch."""

import numpy as np
from numpy.typing import ArrayLike

from ..constants import ATMOSPHERE
from ..errors import InputError
from ..solvers import saturation
from .answering import Answering
from .inputs import pressure_hints, pressures, temperatures
from .result import Result, Results

_VAPOR_PRESSURE_METHODS = ("equal-fugacity", "zero-pressure")


class PureProperties(Answering):
    """Temperatures are in K and pressures in Pa, and arguments broadcast as in NumPy."""

    def _of_temperature(self, name: str, T: ArrayLike) -> Result:
        return self._one(name, self._points(name, T=temperatures(T)))

    def _of_state(self, name: str, T: ArrayLike, p: ArrayLike) -> Result:
        checked = {"T": temperatures(T), "p": pressures(p)}
        return self._one(name, self._points(name, pressure_hints(p), **checked))

    def density(self, T: ArrayLike, p: ArrayLike = ATMOSPHERE) -> Result:
        """Return the density of the pure liquid.

        Parameters
        ----------
        T : array_like
            Temperature in K.
        p : array_like, optional
            Pressure in Pa; 1 atm by default.

        Returns
        -------
        Result
            In kg/m³.

        Examples
        --------
        >>> import ileos
        >>> liquid = ileos.system("[C4mim][NTf2]", None, "soft-saft", "published")
        >>> liquid.density([298.15, 348.15])
        [1439.1 1391.5] kg/m³ (soft-saft, published)
        """
        return self._of_state("density", T, p)

    def compressibility(self, T: ArrayLike, p: ArrayLike = ATMOSPHERE) -> Result:
        """Return the isothermal compressibility of the pure liquid.

        Parameters
        ----------
        T : array_like
            Temperature in K.
        p : array_like, optional
            Pressure in Pa; 1 atm by default.

        Returns
        -------
        Result
            In 1/Pa.

        Examples
        --------
        >>> import ileos
        >>> liquid = ileos.system("[C4mim][NTf2]", None, "soft-saft", "published")
        >>> f"{liquid.compressibility(323.15):.2e}"
        '5.85e-10'
        """
        return self._of_state("compressibility", T, p)

    def expansivity(self, T: ArrayLike, p: ArrayLike = ATMOSPHERE) -> Result:
        """Return the isobaric thermal expansivity of the pure liquid.

        Parameters
        ----------
        T : array_like
            Temperature in K.
        p : array_like, optional
            Pressure in Pa; 1 atm by default.

        Returns
        -------
        Result
            In 1/K.

        Examples
        --------
        >>> import ileos
        >>> liquid = ileos.system("[C4mim][NTf2]", None, "soft-saft", "published")
        >>> f"{liquid.expansivity(323.15):.2e}"
        '6.73e-04'
        """
        return self._of_state("expansivity", T, p)

    def vapor_pressure(self, T: ArrayLike, method: str = "equal-fugacity") -> Result:
        """Return the vapour pressure of the pure liquid.

        Parameters
        ----------
        T : array_like
            Temperature in K.
        method : str, optional
            "equal-fugacity" solves for both phases; "zero-pressure" takes the liquid's fugacity at p = 0.

        Returns
        -------
        Result
            In Pa.

        Examples
        --------
        >>> import ileos
        >>> liquid = ileos.system("[C4mim][NTf2]", None, "soft-saft", "published")
        >>> f"{liquid.vapor_pressure(480):.2g}"
        '79'
        """
        if method not in _VAPOR_PRESSURE_METHODS:
            raise InputError(f"Unknown method {method!r}. Choose from {', '.join(_VAPOR_PRESSURE_METHODS)}.")
        solver = saturation.zero_pressure_fugacity if method == "zero-pressure" else None
        return self._one("vapor_pressure", self._points("vapor_pressure", T=temperatures(T)), solver)

    def vaporization_enthalpy(self, T: ArrayLike) -> Result:
        """Return the enthalpy of vaporisation of the pure liquid.

        Parameters
        ----------
        T : array_like
            Temperature in K.

        Returns
        -------
        Result
            In J/mol.

        Examples
        --------
        >>> import ileos
        >>> liquid = ileos.system("[C4mim][NTf2]", None, "soft-saft", "published")
        >>> round(liquid.vaporization_enthalpy(480) / 1000)
        102
        """
        return self._of_temperature("vaporization_enthalpy", T)

    def coexistence(self, T: ArrayLike) -> Results:
        """Return the boiling liquid and its vapour.

        Parameters
        ----------
        T : array_like
            Temperature in K.

        Returns
        -------
        Results
            ``p`` in Pa, and ``liquid_density`` and ``vapor_density`` in kg/m³.

        Examples
        --------
        >>> import ileos
        >>> liquid = ileos.system("[C4mim][NTf2]", None, "soft-saft", "published")
        >>> round(liquid.coexistence(900).liquid_density)
        668
        """
        return self._several("coexistence", self._points("coexistence", T=temperatures(T)))

    def critical_point(self) -> Results:
        """Return the model's critical point. The real liquids decompose long before it.

        Returns
        -------
        Results
            ``T`` in K, ``p`` in Pa and ``density`` in kg/m³.

        Examples
        --------
        >>> import ileos
        >>> liquid = ileos.system("[C4mim][NTf2]", None, "soft-saft", "published")
        >>> round(liquid.critical_point().T)
        996
        """
        return self._several("critical_point", self._points("critical_point", placeholder=np.zeros(())))

    def boiling_point(self, p: ArrayLike = ATMOSPHERE) -> Result:
        """Return the temperature at which the model's vapour pressure reaches a given value.

        Parameters
        ----------
        p : array_like, optional
            Pressure in Pa; 1 atm by default.

        Returns
        -------
        Result
            In K.

        Examples
        --------
        >>> import ileos
        >>> liquid = ileos.system("[C4mim][NTf2]", None, "soft-saft", "published")
        >>> round(liquid.boiling_point())
        710
        """
        return self._one("boiling_point", self._points("boiling_point", p=pressures(p, vacuum=False)))

    def surface_tension(self, T: ArrayLike) -> Result:
        """Return the surface tension of the pure liquid, by density gradient theory.

        Parameters
        ----------
        T : array_like
            Temperature in K.

        Returns
        -------
        Result
            In N/m.

        Examples
        --------
        >>> import ileos
        >>> liquid = ileos.system("[C4py][NTf2]", None, "soft-saft", "published")
        >>> round(liquid.surface_tension(298.15), 4)
        0.033
        """
        return self._of_temperature("surface_tension", T)

    def viscosity(self, T: ArrayLike) -> Result:
        """Return the viscosity of the dry, gas-free liquid at 1 atm.

        It comes from a Vogel-Fulcher-Tammann correlation, whichever equation of state the system uses.

        Parameters
        ----------
        T : array_like
            Temperature in K.

        Returns
        -------
        Result
            In Pa s, with its 90 % interval.

        Examples
        --------
        >>> import ileos
        >>> eta = ileos.system("[C4mim][NTf2]").viscosity(298.15)
        >>> round(eta, 2), eta.unit, eta.origin
        (0.05, 'Pa s', 'fitted')
        """
        return self._of_temperature("viscosity", T)

    def heat_capacity(self, T: ArrayLike) -> Result:
        """Return the isobaric heat capacity of the gas-free liquid at 1 atm.

        It comes from a correlation, whichever equation of state the system uses.

        Parameters
        ----------
        T : array_like
            Temperature in K.

        Returns
        -------
        Result
            In J/(mol K), with its 90 % interval.

        Examples
        --------
        >>> import ileos
        >>> cp = ileos.system("[C4mim][NTf2]").heat_capacity(298.15)
        >>> round(cp, -2), cp.unit
        (600.0, 'J/(mol K)')
        """
        return self._of_temperature("heat_capacity", T)
