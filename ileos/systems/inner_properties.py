"""What only a single system gives: the inside of its model, and of its surface."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..constants import ATMOSPHERE
from ..errors import InputError
from ..models.arithmetic import Array
from ..models.fluid import Mixture
from ..solvers import anatomy
from .answering import Answering
from .inputs import fractions, pressure_hints, pressures, temperatures
from .members import mixture_of
from .result import Results
from .solving import solver_of

_PROFILE_NODES = 121


class InnerProperties(Answering):
    """Temperatures are in K and pressures in Pa."""

    def _anatomy(self, name: str, T: ArrayLike, p: ArrayLike, x: ArrayLike) -> Results:
        arguments = {"T": temperatures(T), "p": pressures(p), "x": fractions("x", x)}
        if self.solute is None and (name == "potential_terms" or arguments["x"].any()):
            raise InputError(f"{name} needs a system with a solute here.")
        judged_as, parts = name if self.solute else "density", solver_of(name)
        points = self._points(judged_as, pressure_hints(p), **arguments)
        first = points.members.first
        labels = [record.label for record in (first.solute, first.liquid) if record]
        solve = anatomy.Dissection(parts, labels).in_liquid  # type: ignore[arg-type]

        def solver(mixture: Mixture, T: Array, p: Array, x: Array) -> Sequence[Array]:
            values, failure = solve(mixture, T, p, x)
            return *values.values(), failure

        with np.errstate(all="ignore"):
            names = list(solve(mixture_of(points.members), np.full(1, 350.0), np.zeros(1), np.zeros(1))[0])
        if not names:
            return Results({})
        found = points.solve(solver, len(names), self.solute is not None, judged_as)
        return Results(points.wrap(judged_as, dict.fromkeys(names, ""), *found))

    def interface_profile(self, T: float) -> Results:
        """Return the density across the surface of the pure liquid, vapour side first.

        Parameters
        ----------
        T : float
            One temperature, in K.

        Returns
        -------
        Results
            ``density`` in kg/m³ against ``z`` in m.

        Examples
        --------
        >>> import ileos
        >>> liquid = ileos.system("[C4py][NTf2]", None, "soft-saft", "published")
        >>> round(liquid.interface_profile(350).density[-1], -2).item()
        1400.0
        """
        temperature = temperatures(T)
        if temperature.size != 1:
            raise InputError(f"interface_profile takes one temperature, not {temperature.size}.")
        nodes = np.full(_PROFILE_NODES, temperature.item())
        return self._several("interface_profile", self._points("interface_profile", T=nodes))

    def helmholtz_terms(self, T: ArrayLike, p: ArrayLike = ATMOSPHERE, x: ArrayLike = 0.0) -> Results:
        """Return each term of the liquid's residual Helmholtz energy.

        Parameters
        ----------
        T : array_like
            Temperature in K.
        p : array_like, optional
            Pressure in Pa; 1 atm by default.
        x : array_like, optional
            Mole fraction of the solute; 0 by default.

        Returns
        -------
        Results
            Each term over RT, by name.

        Examples
        --------
        >>> import ileos
        >>> mixture = ileos.system("[C4mim][NTf2]", "CO2", "soft-saft", "published")
        >>> list(mixture.helmholtz_terms(313.15))
        ['Lennard-Jones', 'chain', 'association', 'quadrupole']
        """
        return self._anatomy("helmholtz_terms", T, p, x)

    def potential_terms(self, T: ArrayLike, p: ArrayLike = ATMOSPHERE, x: ArrayLike = 0.0) -> Results:
        """Return each term of the solute's residual chemical potential in the liquid.

        Parameters
        ----------
        T : array_like
            Temperature in K.
        p : array_like, optional
            Pressure in Pa; 1 atm by default.
        x : array_like, optional
            Mole fraction of the solute; 0 by default.

        Returns
        -------
        Results
            Each term over RT, by name.

        Examples
        --------
        >>> import ileos
        >>> mixture = ileos.system("[C4mim][NTf2]", "CO2", "soft-saft", "published")
        >>> round(mixture.potential_terms(313.15), 1)
        {'Lennard-Jones': 2.1, 'chain': -2.1, 'association': -0.7, 'quadrupole': 0.0}
        """
        return self._anatomy("potential_terms", T, p, x)

    def bonded_fractions(self, T: ArrayLike, p: ArrayLike = ATMOSPHERE, x: ArrayLike = 0.0) -> Results:
        """Return the bonded fraction of each kind of site in the liquid.

        Parameters
        ----------
        T : array_like
            Temperature in K.
        p : array_like, optional
            Pressure in Pa; 1 atm by default.
        x : array_like, optional
            Mole fraction of the solute; 0 by default.

        Returns
        -------
        Results
            One fraction for each kind of site; a model without sites gives none.

        Examples
        --------
        >>> import ileos
        >>> mixture = ileos.system("[C4mim][NTf2]", "CO2", "soft-saft", "published")
        >>> [round(each, 2) for each in mixture.bonded_fractions(313.15).values()]
        [0.95, 0.48]
        """
        return self._anatomy("bonded_fractions", T, p, x)
