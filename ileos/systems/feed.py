"""A liquid under a mixture of gases."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from ..models import parse_model
from ..models.arithmetic import Array
from ..models.fluid import Mixture
from ..properties.quantity import MOLE_FRACTION
from ..solvers import gas_mixture, metastability
from ..solvers.failures import Failure
from ..substances import GASES, Liquid, Solute, parse_liquid, parse_solute
from .choice import choose
from .evaluation import Evaluation, Solver
from .inputs import fractions, pressure_hints, pressures, temperatures
from .members import Members, mixture_of
from .result import Result, Results
from .selection import Parameters, read_source, respell
from .system import parse_liquids

_LIQUID_FEED = "The feed is above its dew point and wholly liquid: these are solubilities from that liquid."
# Stands for a gas that is absent, so that the selectivity is its limit there.
_TRACE = 1e-30


class Feed:
    """One liquid or many, under several gases. Gas-gas binary parameters are left neutral.

    Parameters
    ----------
    liquids : str, or a list of them
        A list forms the last axis of every result.
    gases : list of str
        Any solutes, in any order.
    model, parameters, **options
        As for `ileos.system`. One model serves all the gases.

    Examples
    --------
    >>> import ileos
    >>> biogas = ileos.systems.feed("[C4mim][NTf2]", ["CO2", "CH4"])
    >>> x = biogas.solubility(313.15, 1e6, [0.4, 0.6])
    >>> bool(x["CO2"] > x["CH4"])
    True
    """

    def __init__(
        self,
        liquids: str | Liquid | Iterable[str | Liquid],
        gases: Sequence[str | Solute],
        model: str | None = None,
        parameters: Parameters = None,
        **options: Any,
    ) -> None:
        self.liquids = [parse_liquid(liquids)] if isinstance(liquids, str | Liquid) else parse_liquids(liquids)
        self._axis = () if isinstance(liquids, str | Liquid) else (len(self.liquids),)
        self.gases = [parse_solute(gas) for gas in ([gases] if isinstance(gases, str) else gases)]
        if not self.gases or len(set(self.gases)) < len(self.gases):
            raise InputError(f"Name one or more solutes that all differ, not {[gas.name for gas in self.gases]}.")
        named = None if model is None else parse_model(model)
        self._members = choose("solubility", self.liquids, self.gases, named, read_source(parameters), respell(options))

    @property
    def members(self) -> Members:
        """The records of each liquid with each gas."""
        return self._members

    def _vapor(self, y: Sequence[ArrayLike]) -> dict[str, Array]:
        if not hasattr(y, "__len__") or isinstance(y, str | Mapping) or len(y) != len(self.gases):
            raise InputError(f"y needs one mole fraction for each of the {len(self.gases)} gases, not {y!r:.80}.")
        vapor = {f"y({gas})": fractions(f"y({gas})", share) for gas, share in zip(self.gases, y, strict=True)}
        total = np.sum(list(Evaluation.over([()], (), vapor).arguments.values()), axis=0)
        if (wrong := np.abs(total - 1) > 1e-6).any():
            raise InputError(f"The mole fractions of the feed add up to {total[wrong][0]:g}; they must add up to 1.")
        return vapor

    def _needs_two(self, name: str) -> None:
        if len(self.gases) != 2:
            raise InputError(f"{name} compares two gases, and this feed has {len(self.gases)}.")

    def _under(self, mixture: Mixture, T: Array, p: Array, *shares: Array) -> Sequence[Array]:
        """Return each gas's x, the first gas's y, the selectivity, two rows of flags for warnings, and the failure."""
        y = np.array(shares) / np.sum(shares, axis=0)
        splits, is_liquid = gas_mixture.condensation(mixture.select(range(len(y))), T, p, y)
        condensable = [index for index, gas in enumerate(self.gases) if gas not in GASES]
        # At no pressure or no share of a gas, the selectivity is its limit.
        traced, some_p = np.maximum(y, _TRACE), np.where(p == 0, 1.0, p)
        x, metastable = np.full(y.shape, np.nan), np.zeros(p.size)
        failure = np.full(p.size, Failure.ABOVE_DEW_POINT)
        if (dry := np.flatnonzero(~splits)).size:
            x[:, dry], metastable[dry], failure[dry] = metastability.tested_solubility(
                mixture.take(dry), T[dry], some_p[dry], traced[:, dry], condensable
            )
        selectivity = x[0] / traced[0] / (x[-1] / traced[-1])
        return x * (y > 0) * (p > 0), y[0], selectivity, metastable * (p > 0), is_liquid, failure

    def _solve(self, points: Evaluation, solver: Solver) -> dict[str, Result]:
        units = {gas.name: MOLE_FRACTION for gas in self.gases} | {"y": MOLE_FRACTION, "selectivity": ""}
        values, reasons = points.solve(solver, len(units) + 2, dissolved=True)
        points.checks.append(lambda: metastability.sentences(values[-2]))
        points.checks.append(lambda: np.where(values[-1] == 1, _LIQUID_FEED, "").astype(object))
        parts = points.wrap("solubility", units, values[:-2], reasons)
        return parts | {"y": relabelled(parts["y"], column=f"y_{self.gases[0].name}")}

    def solubility(self, T: ArrayLike, p: ArrayLike, y: Sequence[ArrayLike]) -> Results:
        """Return each gas's mole fraction in the saturated liquid.

        Parameters
        ----------
        T, p : array_like
            Temperature in K, and total pressure in Pa.
        y : sequence
            The mole fraction, or an array of them, of each gas in the feed.

        Returns
        -------
        Results
            One part for each gas. A feed that partly condenses by itself gives NaN, and that reason.

        Examples
        --------
        >>> import ileos
        >>> wet = ileos.systems.feed("[C4mim][NTf2]", ["CO2", "water"])
        >>> wet.solubility(313.15, 1e6, [0.985, 0.015]).reasons[0][:31]
        'the feed is above its dew point'
        """
        parts = self._solve(points_of(self, T, p, self._vapor(y)), self._under)
        return Results({gas.name: parts[gas.name] for gas in self.gases})

    def equilibrium(self, T: ArrayLike, p: ArrayLike, y: Sequence[ArrayLike]) -> Results:
        """Return the solubilities of two gases together with their selectivity.

        Parameters
        ----------
        T, p, y
            As for `solubility`: K, Pa and the feed's mole fractions.

        Returns
        -------
        Results
            Each gas's mole fraction in the liquid, ``y`` of the first gas, and ``selectivity``, (x₁/y₁)/(x₂/y₂).

        Examples
        --------
        >>> import ileos
        >>> list(ileos.systems.feed("[C4mim][NTf2]", ["CO2", "CH4"]).equilibrium(313.15, 1e6, [0.4, 0.6]))
        ['CO2', 'CH4', 'y', 'selectivity']
        """
        self._needs_two("A selectivity")
        return Results(self._solve(points_of(self, T, p, self._vapor(y)), self._under))

    def selectivity(self, T: ArrayLike, p: ArrayLike, y: Sequence[ArrayLike]) -> Result:
        """Return the real selectivity for the first of two gases, (x₁/y₁)/(x₂/y₂).

        Parameters
        ----------
        T, p, y
            As for `solubility`: K, Pa and the feed's mole fractions.

        Returns
        -------
        Result
            A plain number. At low pressure it is the inverse ratio of the Henry constants.

        Examples
        --------
        >>> import ileos
        >>> bool(ileos.systems.feed("[C4mim][NTf2]", ["CO2", "CH4"]).selectivity(313.15, 1e6, [0.4, 0.6]) > 5)
        True
        """
        return self.equilibrium(T, p, y)["selectivity"]

    def at_dissolved_share(self, T: ArrayLike, p: ArrayLike, share: ArrayLike) -> Results:
        """Return the saturated liquid that holds two gases in a given ratio, and the vapour that keeps it so.

        Parameters
        ----------
        T, p : array_like
            Temperature in K, and total pressure in Pa.
        share : array_like
            x₁/(x₁ + x₂), as a bubble-point measurement fixes it.

        Returns
        -------
        Results
            As `equilibrium` gives.

        Examples
        --------
        >>> import ileos
        >>> found = ileos.systems.feed("[C4mim][NTf2]", ["CO2", "CH4"]).at_dissolved_share(313.15, 2e6, 0.5)
        >>> round(float(found["CO2"] / found["CH4"]), 6)
        1.0
        """

        def solver(mixture: Mixture, T: Array, p: Array, share: Array) -> Sequence[Array]:
            y, no_vapor = gas_mixture.vapor_for_share(mixture, T, p, share)
            y = np.nan_to_num(y)
            *rows, failure = self._under(mixture, T, p, y, 1 - y)
            return *rows, np.where(no_vapor, no_vapor, failure)

        self._needs_two("A dissolved share")
        return Results(self._solve(points_of(self, T, p, {"share": fractions("share", share)}), solver))

    def condenses(self, T: ArrayLike, p: ArrayLike, y: Sequence[ArrayLike]) -> Array:
        """Say whether the feed by itself is above its dew point. No liquid is solved.

        Parameters
        ----------
        T, p, y
            As for `solubility`: K, Pa and the feed's mole fractions.

        Returns
        -------
        array of bool
            True where the feed is partly or wholly liquid.

        Examples
        --------
        >>> import ileos
        >>> ileos.systems.feed("[C4mim][NTf2]", ["CO2", "water"]).condenses(313.15, [1e5, 1e6], [0.985, 0.015])
        array([False,  True])
        """
        member = next(filter(None, self._members))
        states = Evaluation.over([member], (), {"T": temperatures(T), "p": pressures(p), **self._vapor(y)})
        if not states.owner.size:
            return np.zeros(states.shape, dtype=bool)
        gases, (T, p, *shares) = mixture_of([member]).select(range(len(self.gases))), states.arguments.values()
        with np.errstate(all="ignore"):
            return np.any(gas_mixture.condensation(gases, T, p, np.array(shares)), axis=0).reshape(states.shape)


def points_of(mixed: Feed, T: ArrayLike, p: ArrayLike, composition: Mapping[str, Array]) -> Evaluation:
    """Return the points of one call: T (K), p (Pa) and a composition, broadcast against the liquids."""
    arguments = {"T": temperatures(T), "p": pressures(p), **composition}
    return Evaluation.over(mixed.members, mixed._axis, arguments, pressure_hints(p))


def relabelled(result: Result, **changes: Any) -> Result:
    """Return a result with some fields changed, without working out those that are still deferred."""
    return replace(result, **{**vars(result), **changes})


feed = Feed
