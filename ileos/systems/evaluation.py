"""Run a solver over broadcast arguments, for one liquid or many, and wrap what it finds in results."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import pairwise

import numpy as np

from ..errors import InputError
from ..models.arithmetic import Array
from ..models.fluid import Fluid, Mixture
from ..models.records import weakest
from ..properties import PROPERTIES
from ..properties.quantity import MOLE_FRACTION
from ..solvers.failures import REASONS
from ..substances import SOLUTES, Solute
from . import trust
from .members import NOT_COVERED, Member, Members, mixture_of
from .result import Result

__all__ = ["NOT_COVERED", "Evaluation", "Member", "Solver", "mixture_of"]

# Keeps the working arrays in the processor's cache, and memory flat however many points there are.
_CHUNK = 1024
_SENTENCES = np.array([REASONS[failure] for failure in sorted(REASONS)], dtype=object)

# Takes a mixture and flat arguments; gives arrays with the points last, then each point's Failure or its reason.
Solver = Callable[..., Sequence[Array]]
Interval = Callable[[], tuple[Array, Array] | None]


@dataclass
class Evaluation:
    """The points of one call: the liquid that each belongs to, and its arguments.

    Attributes
    ----------
    remarks : list of str
        Warnings about the call as a whole.
    checks : list of functions
        Each gives a sentence or "" for every point. They run when the warnings are first read.
    """

    members: Members
    shape: tuple[int, ...]
    owner: Array
    arguments: dict[str, Array]
    is_batch: bool = False
    remarks: list[str] = field(default_factory=list)
    checks: list[Callable[[], Array]] = field(default_factory=list)

    @classmethod
    def over(
        cls,
        members: Sequence[Member],
        axis: tuple[int, ...],
        arguments: Mapping[str, Array],
        remarks: Sequence[str] = (),
    ) -> "Evaluation":
        """Broadcast the arguments against the axis of liquids, which is () for a single system."""
        try:
            owner, *arrays = np.broadcast_arrays(np.arange(len(members)).reshape(axis), *arguments.values())
        except ValueError:
            shapes = [f"{name} has shape {value.shape}" for name, value in arguments.items()]
            liquids = f", with {len(members)} liquids along the last axis" if axis else ""
            raise InputError(f"The arguments do not broadcast together: {', '.join(shapes)}{liquids}.") from None
        flat = {name: array.ravel() for name, array in zip(arguments, arrays, strict=True)}
        members = members if isinstance(members, Members) else Members(members)
        return cls(members, owner.shape, owner.ravel(), flat, bool(axis), [*remarks, *members.remarks])

    def batches(self, dissolved: bool, wanted: Array) -> Iterator[tuple[Mixture, Array]]:
        """Yield the points of a mask in chunks, each with its mixture."""
        for mixture, place in self.members.groups(dissolved):
            points = np.flatnonzero(wanted & (place[self.owner] >= 0))
            for start in range(0, points.size, _CHUNK):
                chunk = points[start : start + _CHUNK]
                yield mixture.take(place[self.owner[chunk]]) if len(place) > 1 else mixture, chunk

    def solve(self, solver: Solver, count: int, dissolved: bool, name: str | None = None) -> tuple[Array, Array]:
        """Return ``count`` rows of values, and each point's reason. ``name`` is the property, if not solubility."""
        values = np.full((count, self.owner.size), np.nan)
        reasons = self.members.refusals(name or ("solubility" if dissolved else None), dissolved)[self.owner]
        # Trial states far from a solution overflow or leave a term's domain; the solvers treat NaN as "no such state".
        with np.errstate(all="ignore"):
            for mixture, points in self.batches(dissolved, reasons == ""):
                if "T" in self.arguments and mixture.fluid_type.refusals is not Fluid.refusals:
                    allowed = np.ones(points.size, dtype=bool)
                    for refused, reason in mixture.at(self.arguments["T"][points]).refusals():
                        reasons[points[allowed & refused]] = reason
                        allowed &= ~refused
                    if not allowed.all():
                        mixture, points = mixture.take(allowed), points[allowed]
                if points.size:
                    *found, failure = solver(mixture, *(array[points] for array in self.arguments.values()))
                    reasons[points] = why = failure if failure.dtype == object else _SENTENCES[failure]
                    values[:, points] = np.where(why == "", np.vstack(found), np.nan)
        return values, reasons

    def indices(self) -> list[Array]:
        """Return the points of each liquid."""
        order = np.argsort(self.owner, kind="stable")
        ends = np.searchsorted(self.owner[order], np.arange(len(self.members) + 1)).tolist()
        return [order[start:end] for start, end in pairwise(ends)]

    def state(self) -> tuple[Array, Array]:
        """Return each point's temperature and pressure, which are NaN where the property takes none."""
        unknown = np.full(self.owner.size, np.nan)
        # Without a temperature, as for a boiling point, the pressure is no condition of a fit.
        return (self.arguments["T"], self.arguments.get("p", unknown)) if "T" in self.arguments else (unknown, unknown)

    def each(self) -> Iterator[tuple[Member, Array, Array, Array]]:
        """Yield each covered liquid with the indices, temperatures and pressures of its points."""
        T, p = self.state()
        for member, points in zip(self.members, self.indices(), strict=True):
            if member:
                yield member, points, T[points], p[points]

    def wrap(
        self, name: str, units: Mapping[str, str], values: Array, reasons: Array, interval: Interval | None = None
    ) -> dict[str, Result]:
        """Return one result for each row of values, with the origin and warnings of the property ``name``."""
        judged, first, members = _Judgement(self, name), self.members.first, self.members
        result = partial(
            Result,
            reasons=tuple(reasons.tolist()),
            warnings=lambda: judged.warnings,
            origin=lambda: judged.origin,
            model=first.model.name,
            parameters=first.set_name,
            interval=interval,
            origins=lambda: judged.origins,
            warnings_by_liquid=lambda: judged.warnings_by_liquid,
            conditions=self._conditions(name),
            liquid=members.liquids or None if self.is_batch else first.substance,
            solute=members.solutes[0] if len(members.solutes) == 1 and PROPERTIES[name].needs_solute else None,
            property=name,
        )
        rows = zip(units.items(), values, strict=True)
        return {
            key: result(row.reshape(self.shape), unit, column=_column(name, key, unit)) for (key, unit), row in rows
        }

    def _conditions(self, name: str) -> dict[str, Array]:
        """Return the arguments that the caller gave, without those that only the solver or the warnings need."""
        return {
            key: values.reshape(self.shape)
            for key, values in self.arguments.items()
            if key in PROPERTIES[name].arguments or key not in ("T", "p", "placeholder")
        }


def _column(name: str, key: str, unit: str) -> str:
    if quantity := PROPERTIES[name].results.get(key):
        return quantity.si_column
    return f"x_{key}" if unit == MOLE_FRACTION else key


def _naming_solutes(by_solute: Sequence[Sequence[str]], solutes: Sequence[Solute]) -> list[str]:
    """Join several solutes' warnings. One that holds for only some of them starts with their names."""
    holders: dict[str, list[str]] = {}
    for solute, texts in sorted(zip(solutes, by_solute, strict=False), key=lambda pair: SOLUTES.index(pair[0])):
        for text in dict.fromkeys(texts):
            holders.setdefault(text, []).append(solute.name)
    return [text if len(names) == len(solutes) else f"{', '.join(names)}: {text}" for text, names in holders.items()]


@dataclass
class _Judgement:
    """The origins and warnings of one call, each worked out when it is first read."""

    points: Evaluation
    name: str

    @cached_property
    def _refusals(self) -> Array:
        return self.points.members.refusals(self.name, PROPERTIES[self.name].needs_solute)

    @cached_property
    def origins(self) -> tuple[str, ...]:
        members = self.points.members
        return tuple(
            weakest([trust.origin(each, self.name) for each in member]) if member else "" for member in members
        )

    @cached_property
    def origin(self) -> str:
        answered = {origin for origin, refusal in zip(self.origins, self._refusals, strict=True) if not refusal}
        return weakest(answered or filter(None, self.origins))

    @cached_property
    def warnings_by_liquid(self) -> tuple[tuple[str, ...], ...]:
        T, p = self.points.state()
        checked = [check() for check in self.points.checks]
        found = []
        for member, refusal, points in zip(self.points.members, self._refusals, self.points.indices(), strict=True):
            by_solute = [
                [*selection.remarks, *trust.warnings(selection, self.name, T[points], p[points])]
                for selection in (() if refusal else member)
            ]
            texts = by_solute[0] if len(by_solute) == 1 else _naming_solutes(by_solute, self.points.members.solutes)
            texts += [text for sentences in checked for text in sentences[points] if text]
            found.append(tuple(dict.fromkeys(texts)))
        return tuple(found)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        of_liquids = (text for texts in self.warnings_by_liquid for text in texts)
        return tuple(dict.fromkeys((*self.points.remarks, *of_liquids)))
