"""One liquid, with or without a solute; and many liquids solved together."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError, Reacts
from ..figures import draw
from ..models import Record
from ..models.arithmetic import Array
from ..models.fluid import Mixture
from ..properties import KIND_OF
from ..substances import Liquid, Solute, parse_liquid, parse_solute, reaction
from . import trust
from .chosen import Chosen
from .coverage import describe
from .inner_properties import InnerProperties
from .inputs import pressures, temperatures
from .members import mixture_of
from .selection import Parameters, Selection, respell


class System(Chosen, InnerProperties):
    """An ionic liquid, with or without a solute. Create one with `ileos.system`.

    Each property is a method that takes SI units or pint quantities, broadcasts them as NumPy does, and returns a
    `Result`.

    Examples
    --------
    >>> import ileos
    >>> ileos.system("[bmim][PF6]", "carbon dioxide", "gc-eos", "published")
    <System CO2 in [C4mim][PF6]: gc-eos, published set, published>
    """

    @property
    def liquid(self) -> Liquid:
        """The ionic liquid."""
        return self._liquids[0]

    @property
    def molar_mass(self) -> float:
        """The liquid's molar mass in kg/mol: from its formula, unless ``molar_mass`` was edited."""
        return self._first.molar_mass

    @property
    def origin(self) -> str:
        """The origin of the solubility, or of the density for a pure liquid."""
        return trust.origin(self._first, self._main_property)

    @property
    def records(self) -> tuple[Record, ...]:
        """The liquid's record and, with a solute, the solute's and the pair's."""
        return self._first.records

    @property
    def values(self) -> dict[str, float]:
        """The liquid's parameters and the pair's, by the names that edit them."""
        pair = self._first.pair
        values = {**self._first.liquid.values, **(pair.values if pair else {})}
        return {name: float(value) for name, value in values.items() if not isinstance(value, str)}

    def values_at(self, T: ArrayLike) -> dict[str, Array]:
        """Return `values` at some temperatures, with each binary parameter's slope applied.

        Parameters
        ----------
        T : array_like
            Temperature in K.

        Returns
        -------
        dict
            An array shaped as ``T`` for each parameter, in its own unit.

        Examples
        --------
        >>> import ileos
        >>> mixture = ileos.system("[C4mim][PF6]", "CO2", "tpc-psaft", kij=0.1, kij_slope=1e-3)
        >>> mixture.values_at([333.15, 343.15])["kij"].round(3)
        array([0.1 , 0.11])
        """
        temperature, first, values = temperatures(T), self._first, self.values
        at = {name: np.full(temperature.shape, value) for name, value in values.items()}
        for parameter in first.model.binary:
            if first.solute and parameter.slope in values:
                value = values[parameter.name]
                factor = first.model.slope_factor(first.solute.values, first.liquid.values, value, temperature)
                at[parameter.name] = value + values[parameter.slope] * factor
        return at

    @property
    def mixture(self) -> Mixture:
        """The parameters as the solvers take them."""
        return mixture_of(self._main)

    def _selection(self, name: str) -> Selection:
        if name not in KIND_OF:
            raise InputError(f"Unknown property {name!r}. Choose from {', '.join(KIND_OF)}.")
        return self._members(name)[0][0]

    def replace(self, **edits: Any) -> "System":
        """Return this system with further edits.

        Parameters
        ----------
        **edits : float or str
            Parameters and options by name, as in `ileos.system`.

        Returns
        -------
        System
            A new one, with the same model and set.

        Examples
        --------
        >>> import ileos
        >>> mixture = ileos.system("[C4mim][PF6]", "CO2", "gc-eos", "published")
        >>> mixture.replace(k_star=0.9).origin, mixture.origin
        ('edited', 'published')
        """
        return System(self._liquids, self.solute, self.model, self._source, {**self._all_edits, **respell(edits)})

    def flaw(self, name: str) -> str:
        """Say whether this model and set are known to get a property wrong.

        Parameters
        ----------
        name : str
            A property, such as "density".

        Returns
        -------
        str
            A sentence, or "".

        Examples
        --------
        >>> import ileos
        >>> mixture = ileos.system("[C4mim][PF6]", "CO2", "gc-eos", "published")
        >>> bool(mixture.flaw("density")), mixture.flaw("solubility")
        (True, '')
        """
        return trust.flaw(self._selection(name), name)

    def warnings(self, name: str, T: ArrayLike, p: ArrayLike = 0.0) -> tuple[str, ...]:
        """Return what is known against a property at some conditions, without solving for it.

        Parameters
        ----------
        name : str
            A property, such as "density".
        T : array_like
            Temperature in K.
        p : array_like, optional
            Pressure in Pa.

        Returns
        -------
        tuple of str
            The warnings about its parameters, their range and the melting point.

        Examples
        --------
        >>> import ileos
        >>> mixture = ileos.system("[C4mim][PF6]", "CO2", "gc-eos", "published")
        >>> mixture.warnings("solubility", 333.15, 1e6), len(mixture.warnings("solubility", 450, 1e6))
        ((), 1)
        """
        selection = self._selection(name)
        return *selection.remarks, *trust.warnings(selection, name, temperatures(T), pressures(p))

    def plot(self, T: ArrayLike, p_max: ArrayLike | None = None, basis: str = "x") -> Any:
        """Return the figure of this system's isotherms, over the bundled measurements.

        Parameters
        ----------
        T : array_like
            The temperature of each isotherm, in K.
        p_max : float, optional
            The highest pressure, in Pa. By default the measurements set it.
        basis : str, optional
            The scale of the loading: "x" (mole fraction), "molality" or "mass" (mass fraction).

        Returns
        -------
        Figure
            It shows itself in a notebook. ``save(path)`` writes one HTML file that needs no internet.

        Examples
        --------
        >>> import ileos
        >>> ileos.system("[C4mim][PF6]", "CO2").plot([313.15, 333.15]).save("isotherms.html")
        """
        return draw("isotherm", self, *self._figure_conditions(T, p_max), basis)

    def plot_comparison(self, T: ArrayLike, p_max: ArrayLike | None = None, basis: str = "x") -> Any:
        """Return the figure of every model's isotherms for this liquid and solute, over the bundled measurements.

        The models take this system's choice of parameter set, and none of its edits.

        Parameters
        ----------
        T : array_like
            The temperature of each isotherm, in K.
        p_max : float, optional
            The highest pressure, in Pa. By default the measurements set it.
        basis : str, optional
            The scale of the loading: "x" (mole fraction), "molality" or "mass" (mass fraction).

        Returns
        -------
        Figure
            It shows itself in a notebook. ``save(path)`` writes one HTML file that needs no internet.

        Examples
        --------
        >>> import ileos
        >>> ileos.system("[C4mim][PF6]", "CO2").plot_comparison(333.15).save("models.html")
        """
        conditions = self._figure_conditions(T, p_max)
        return draw("comparison", self.liquid, self.solute, *conditions, basis, parameters=self._source)

    def _figure_conditions(self, T: ArrayLike, p_max: ArrayLike | None) -> tuple[list[float], float | None]:
        if self.solute is None:
            raise InputError("An isotherm needs a solute. Draw a pure liquid's property with system.density(T).plot().")
        return temperatures(T).ravel().tolist(), None if p_max is None else float(pressures(p_max, vacuum=False).max())

    def __repr__(self) -> str:
        return f"<System {describe(self.liquid, self.solute)}: {self.model}, {self.parameters} set, {self.origin}>"


class Batch(Chosen):
    """Many liquids with one model and one set. They form the last axis of every result. Create one with `batch`.

    Examples
    --------
    >>> from ileos.systems import batch
    >>> batch(["[C2mim][NTf2]", "[C4mim][NTf2]"]).density([[300], [320], [340]]).shape
    (3, 2)
    """

    @property
    def _axis(self) -> tuple[int, ...]:  # type: ignore[override]
        return (len(self._liquids),)

    @property
    def liquids(self) -> tuple[Liquid, ...]:
        """The liquids, in the order of the last axis."""
        return tuple(self._liquids)

    @property
    def systems(self) -> tuple[System | None, ...]:
        """The system of each liquid, or None for one that the set does not cover, or that reacts with the solute."""
        source = self._source or self.parameters
        covered = {liquid for liquid, member in zip(self._liquids, self._main, strict=True) if member}
        covered = {liquid for liquid in covered if not (self.solute and reaction(liquid, self.solute))}
        systems = {liquid: System([liquid], self.solute, self.model, source, self._all_edits) for liquid in covered}
        return tuple(systems.get(liquid) for liquid in self._liquids)


def system(
    liquid: str | Liquid,
    solute: str | Solute | None = None,
    model: str | None = None,
    parameters: Parameters = None,
    **edits: Any,
) -> System:
    """Set up an ionic liquid, with or without a solute. Its methods give the properties.

    Everything is in SI units: K, Pa and mole fractions; pint quantities are converted. With a solute there are
    ``solubility(T, p)``, ``bubble_pressure(T, x)``, ``henry_constant(T)``, ``loaded_density(T, p)`` and more. Any
    system has ``density(T)``, ``viscosity(T)``, ``heat_capacity(T)``, ``surface_tension(T)`` and more:
    ``help(ileos.System)`` lists them all.

    Parameters
    ----------
    liquid : str
        A name as chemists write it, such as "[bmim][Tf2N]" or "[P66614][Cl]", or the SMILES of any 1:1 salt.
    solute : str, optional
        A gas, water or an n-alkane, by formula or by name.
    model : str, optional
        One of `ileos.MODELS`. By default each property uses the model that cross-validates best for it, and its
        result names that model.
    parameters : str or path, optional
        "fitted", "published" or a saved file. By default the fitted set where it covers the system, else the published.
    **edits
        Parameters by name, such as ``xi=0.98``, and options, such as ``cohesion="heyen"``. A binary parameter given
        without its slope holds at every temperature.

    Returns
    -------
    System
        Each of its properties returns a `Result`: the ``values``, with their ``origin``, ``warnings`` and, where
        errors were measured, a 90 % ``interval``. A point with no solution is NaN, and has a reason.

    Raises
    ------
    InputError
        A name or a value cannot be used, or the solute reacts with the liquid.
    NoParameters
        The model and set do not cover the system.

    Examples
    --------
    >>> import numpy as np
    >>> import ileos
    >>> s = ileos.system("[C4mim][PF6]", "CO2")
    >>> x = s.solubility(T=313.15, p=1e6)
    >>> round(x, 1), x.origin
    (0.1, 'fitted')
    >>> low, high = x.interval
    >>> bool(low < x < high)
    True

    Arrays give whole curves, as a table or a figure:

    >>> curve = s.solubility(313.15, np.linspace(1e5, 5e6, 50))
    >>> table, figure = curve.to_frame(), curve.plot()

    A paper's own model and parameters:

    >>> ileos.system("[C4mim][PF6]", "CO2", model="gc-eos", parameters="published").solubility(333.15, 5e6)
    0.3412 mol/mol (gc-eos, published)
    """
    parsed = parse_liquid(liquid)
    if solute is not None and (reason := reaction(parsed, parse_solute(solute))):
        raise Reacts(reason)
    return System([parsed], solute, model, parameters, edits)._named([liquid])


def parse_liquids(liquids: Iterable[str | Liquid]) -> list[Liquid]:
    if isinstance(liquids, str | Liquid) or not (parsed := [parse_liquid(liquid) for liquid in liquids]):
        raise InputError(f"A batch needs a list of one or more liquids, not {liquids!r}.")
    return parsed


def batch(
    liquids: Iterable[str | Liquid],
    solute: str | Solute | None = None,
    model: str | None = None,
    parameters: Parameters = None,
    **edits: Any,
) -> Batch:
    """Set up many liquids to be solved together, with one model and one parameter set.

    Parameters
    ----------
    liquids : list of str
        Names or SMILES.
    solute, model, parameters, **edits : optional
        As in `ileos.system`.

    Returns
    -------
    Batch
        It has a system's properties, with the liquids as the last axis of every result. A liquid that is not covered,
        or that reacts with the solute, gets NaN and a reason.

    Examples
    --------
    >>> from ileos.systems import batch
    >>> x = batch(["[C4mim][PF6]", "[C4mim][NTf2]"], "CO2", "gc-eos", "published").solubility(333.15, 5e6)
    >>> x.values.round(3), x.origins
    (array([0.341,   nan]), ('published', ''))
    """
    names = liquids if isinstance(liquids, str | Liquid) else list(liquids)
    return Batch(parse_liquids(names), solute, model, parameters, edits)._named(names)
