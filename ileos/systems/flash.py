"""Which phases form when a liquid and some solutes share a vessel."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError, Reacts
from ..models.arithmetic import Array
from ..models.fluid import Mixture
from ..properties.quantity import MOLE_FRACTION
from ..solvers import flash as solver
from ..substances import Liquid, Solute, parse_solute, reaction, readings
from . import tables
from .feed import Feed, points_of, relabelled
from .inputs import fractions, pressures
from .result import Result, Results
from .selection import Parameters

if TYPE_CHECKING:
    import pandas as pd

_LIQUID_KEY = "il"
_UNFITTED_PAIRS = (
    "No parameter between two solutes was fitted, so how much of one dissolves in a liquid of another is a rough guess."
)


class Composition(Results):
    """One phase's mole fractions: each solute's under any spelling, and the ionic liquid's under "il" or its name."""

    def __missing__(self, name: str | Solute | Liquid) -> Result:
        own = self[_LIQUID_KEY].liquid
        if isinstance(own, Liquid) and own in (name, *readings(str(name))):
            return self[_LIQUID_KEY]
        try:
            key = parse_solute(str(name)).name
        except InputError:
            key = ""
        if key not in self:
            raise KeyError(f"No component called {name!r}; there are {', '.join(self)}.")
        return self[key]


@dataclass(frozen=True, repr=False, eq=False)
class Flash:
    """The stable phases of a mixture. Create one with `ileos.flash`.

    Attributes
    ----------
    phases : Result
        How many phases there are.
    vapor_fraction, liquid_fraction, liquid2_fraction : Result
        The moles of each phase for each mole in the vessel; 0 where the phase is absent.
    y, x, x2 : Results
        Mole fractions in the vapour, in the liquid that is richest in ionic liquid, and in a second liquid. They are
        NaN, with a reason, where the phase is absent. A supercritical fluid counts as the vapour.
    liquids, liquid_fractions : tuple
        The same for every liquid that the phase rule allows, the richest in ionic liquid first.
    reasons, warnings, origin, model, parameters, conditions
        As for any `Result`.

    Examples
    --------
    >>> import ileos
    >>> f = ileos.flash("[C4mim][PF6]", {"CO2": [0.05, 0.5]}, 333.15, 1e6, "gc-eos", "published")
    >>> f.phases.values, round(f.x["CO2"], 3)
    (array([1., 2.]), array([0.05 , 0.093]))
    """

    phases: Result
    vapor_fraction: Result
    y: Results
    liquid_fractions: tuple[Result, ...]
    liquids: tuple[Results, ...]

    def __getattr__(self, name: str) -> Any:
        if name in ("reasons", "warnings", "origin", "origins", "model", "parameters", "conditions", "shape"):
            return getattr(self.phases, name)
        raise AttributeError(f"A flash has no {name!r}. It has phases, vapor_fraction, x and y: see help(type(it)).")

    @property
    def x(self) -> Results:
        """The mole fractions in the liquid that is richest in ionic liquid."""
        return self.liquids[0]

    @property
    def x2(self) -> Results:
        """The mole fractions in a second liquid, such as water or condensed CO2."""
        return self.liquids[1]

    @property
    def liquid_fraction(self) -> Result:
        """The moles of the liquid ``x`` for each mole in the vessel."""
        return self.liquid_fractions[0]

    @property
    def liquid2_fraction(self) -> Result:
        """The moles of the liquid ``x2`` for each mole in the vessel."""
        return self.liquid_fractions[1]

    def _shown(self) -> list[tuple[Result, Results]]:
        """Return the vapour, the first liquid, and those further liquids that occur."""
        first, *further = zip(self.liquid_fractions, self.liquids, strict=True)
        return [(self.vapor_fraction, self.y), first, *(each for each in further if (each[0].values > 0).any())]

    def columns(self) -> list[Result]:
        """Return the results that `to_frame` sets side by side.

        Returns
        -------
        list of Result
            The number of phases, each phase's fraction, then the mole fractions. Each names its ``column``.

        Examples
        --------
        >>> import ileos
        >>> [part.column for part in ileos.flash("[C4mim][PF6]", {"CO2": 0.5}, 333.15, 1e6).columns()]
        ['phases', 'vapor_fraction', 'liquid_fraction', 'y_CO2', 'y_il', 'x_CO2', 'x_il']
        """
        shown = self._shown()
        return [self.phases, *(amount for amount, _ in shown), *(part for _, each in shown for part in each.values())]

    def to_frame(self) -> "pd.DataFrame":
        """Return a table with one row for each point.

        Returns
        -------
        DataFrame
            The conditions in SI units, the `columns`, then ``model``, ``origin`` and ``reason``.

        Examples
        --------
        >>> import ileos
        >>> f = ileos.flash("[C4mim][PF6]", {"CO2": 0.5}, 333.15, [1e6, 5e6], "gc-eos", "published")
        >>> f.to_frame()[["p_Pa", "vapor_fraction", "x_CO2"]].round(3)
                p_Pa  vapor_fraction  x_CO2
        0  1000000.0           0.449  0.093
        1  5000000.0           0.241  0.341
        """
        return tables.frame(self.columns())

    def _repr_html_(self) -> str:
        return tables.html(self.columns())

    def __repr__(self) -> str:
        def text(result: Result) -> str:
            numbers = np.array2string(result.values, formatter={"float_kind": "{:.5g}".format}, threshold=12)
            return " ".join(numbers.split())

        lines = [f"phases: {text(self.phases)} ({self.model}, {self.origin})"]
        for amount, composition in self._shown():
            if (amount.values > 0).any():
                parts = ", ".join(f"{name} {text(part)}" for name, part in composition.items())
                lines.append(f"  {amount.column} {text(amount)}: {parts}")
        lines += [f"  no solution: {reason}" for reason in tables.first_few(self.reasons)]
        return "\n".join(lines + [f"  warning: {warning}" for warning in tables.first_few(self.warnings)])


def _solve(mixture: Mixture, T: Array, p: Array, *z: Array) -> Sequence[Array]:
    found = solver.flash(mixture, T, p, np.array([*z, 1 - np.sum(z, axis=0)]))
    return found.amount, found.x.reshape(-1, p.size), found.failure


def _phase(count: Result, place: int, amount: Array, x: Mapping[str, Array]) -> tuple[Result, Results]:
    """Return the fraction and the composition of the vapour (place 0) or of a liquid."""
    number = str(place) * (place > 1)
    name, symbol = (f"liquid{number}", f"x{number}") if place else ("vapor", "y")
    absent = f"there is no {['vapour', 'liquid', 'second liquid'][place] if place < 3 else 'further liquid'} here"
    reasons = tuple(absent if gone else why for gone, why in zip(amount == 0, count.reasons, strict=True))

    def part(values: Array, column: str, why: tuple[str, ...]) -> Result:
        return relabelled(count, values=values.reshape(count.shape), unit=MOLE_FRACTION, column=column, reasons=why)

    composition = Composition({key: part(values, f"{symbol}_{key}", reasons) for key, values in x.items()})
    return part(amount, f"{name}_fraction", count.reasons), composition


def flash(
    liquid: str | Liquid | Iterable[str | Liquid],
    z: Mapping[Any, ArrayLike],
    T: ArrayLike,
    p: ArrayLike,
    model: str | None = None,
    parameters: Parameters = None,
    **edits: Any,
) -> Flash:
    """Find the stable phases of an ionic liquid with any number of solutes. No guess is needed.

    Parameters
    ----------
    liquid : str, or a list of them
        A list forms the last axis of every result.
    z : mapping
        Each solute's overall mole fraction, or an array of them. The rest is the ionic liquid.
    T, p : array_like
        Temperature in K and pressure in Pa. They broadcast with the mole fractions.
    model, parameters, **edits
        As for `ileos.system`. One model serves all the solutes, and an edit applies to each.

    Returns
    -------
    Flash
        The number of phases, and each one's amount and composition.

    Raises
    ------
    InputError
        A name or a value cannot be used, the solutes leave no room for the liquid, or one reacts with it. In a list of
        liquids, one that reacts gets NaN and that reason.
    NoParameters
        No model, or not the one named, covers every solute in this liquid.

    Examples
    --------
    >>> import ileos
    >>> f = ileos.flash("[C4mim][NTf2]", {"CO2": 0.3, "CH4": 0.2}, T=313.15, p=2e6)
    >>> int(f.phases), round(f.vapor_fraction, 1), round(f.x["CO2"], 1), round(f.y["CO2"], 1)
    (2, 0.4, 0.2, 0.5)
    """
    if not hasattr(z, "items"):
        raise InputError(f'z gives each solute its overall mole fraction, as in {{"CO2": 0.3}}; not {z!r:.80}.')
    names, shares = [name for name, _ in z.items()], [share for _, share in z.items()]
    mixed = Feed(liquid, names, model, parameters, **edits)
    for gas in mixed.gases if isinstance(liquid, str | Liquid) else ():
        if reason := reaction(mixed.liquids[0], gas):
            raise Reacts(reason)
    overall = {f"z({gas})": fractions(f"z({gas})", share) for gas, share in zip(mixed.gases, shares, strict=True)}
    pressures(p, vacuum=False)
    points = points_of(mixed, T, p, overall)
    total = np.sum([points.arguments[name] for name in overall], axis=0)
    if (full := total > 1 - 1e-12).any():
        raise InputError(
            f"The solutes' mole fractions add up to {total[full][0]:g}. They are overall, and the rest is the ionic "
            "liquid, so they must add up to less than 1."
        )

    keys = [*(gas.name for gas in mixed.gases), _LIQUID_KEY]
    places = len(keys) + 1
    values, reasons = points.solve(_solve, places * places, dissolved=True)
    amounts, x = values[:places], values[places:].reshape(len(keys), places, reasons.size)
    if len(overall) > 1:
        points.checks.append(lambda: np.where(amounts[2] > 0, _UNFITTED_PAIRS, "").astype(object))
    found = np.sign(amounts).sum(axis=0, keepdims=True)
    count = relabelled(points.wrap("solubility", {"phases": ""}, found, reasons)["phases"], solute=None)
    phases = [_phase(count, k, amounts[k], dict(zip(keys, x[:, k], strict=True))) for k in range(places)]
    liquid_fractions, liquids = zip(*phases[1:], strict=True)
    return Flash(count, *phases[0], liquid_fractions, liquids)
