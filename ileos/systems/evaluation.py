"""Run a solver over broadcast arguments, for one liquid or many, and wrap what it finds in results."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError
from ..models.arithmetic import Array
from ..models.fluid import Mixture, Values
from ..models.records import weakest
from ..solvers.failures import REASONS
from . import trust
from .result import Result
from .selection import Selection

# Keeps the working arrays in the processor's cache, and memory flat however many points there are.
_CHUNK = 1024
NOT_COVERED = "this model and parameter set do not cover the liquid"

# Takes a mixture and flat arguments; gives arrays with the points last, then each point's Failure.
Solver = Callable[..., Sequence[Array]]
# One selection for each solute of a liquid (one in all if it is pure), or none if the liquid is not covered.
Member = Sequence[Selection]


def _stack(records: Sequence[Values]) -> Values:
    columns = {name: [record[name] for record in records] for name in records[0]}
    return {name: column[0] if len(set(column)) == 1 else np.array(column, float) for name, column in columns.items()}


def mixture_of(members: Sequence[Member], dissolved: bool = True) -> Mixture:
    """Return the mixture of some liquids of like form, with one point for each."""
    liquid = _stack([member[0].liquid.values for member in members])
    solutes, pairs = [], {}
    for i, selection in enumerate(members[0] if dissolved else ()):
        if selection.solute is not None:
            solutes.append(selection.solute.values)
            pairs[i, len(members[0])] = _stack([member[i].records[-1].values for member in members])
    return Mixture(members[0][0].model.fluid, (*solutes, liquid), pairs)


def _form(member: Member) -> tuple[Any, ...]:
    """Liquids can share a batch when they have the same parameter names and the same choices of function."""
    items = (item for selection in member for record in selection.records for item in record.values.items())
    return tuple((name, value) if isinstance(value, str) else name for name, value in items)


@dataclass
class Evaluation:
    """The points of one call: the liquid that each belongs to, and its arguments."""

    members: Sequence[Member]
    shape: tuple[int, ...]
    owner: Array
    arguments: dict[str, Array]

    @classmethod
    def over(cls, members: Sequence[Member], axis: tuple[int, ...], arguments: Mapping[str, Array]) -> "Evaluation":
        """Broadcast the arguments against the axis of liquids, which is () for a single system."""
        try:
            owner, *arrays = np.broadcast_arrays(np.arange(len(members)).reshape(axis), *arguments.values())
        except ValueError:
            shapes = [f"{name} has shape {value.shape}" for name, value in arguments.items()]
            liquids = f", with {len(members)} liquids along the last axis" if axis else ""
            raise InputError(f"The arguments do not broadcast together: {', '.join(shapes)}{liquids}.") from None
        flat = {name: array.ravel() for name, array in zip(arguments, arrays, strict=True)}
        return cls(members, owner.shape, owner.ravel(), flat)

    def _batches(self, dissolved: bool) -> Iterator[tuple[Mixture, Array]]:
        groups = defaultdict(list)
        for index, member in enumerate(self.members):
            if member:
                groups[_form(member)].append(index)
        for indices in groups.values():
            mixture = mixture_of([self.members[index] for index in indices], dissolved)
            place = np.full(len(self.members), -1)
            place[indices] = range(len(indices))
            points = np.flatnonzero(place[self.owner] >= 0)
            for start in range(0, points.size, _CHUNK):
                chunk = points[start : start + _CHUNK]
                yield mixture.take(place[self.owner[chunk]]), chunk

    def solve(self, solver: Solver, count: int, dissolved: bool) -> tuple[Array, Array]:
        """Return ``count`` rows of values, and the reason of each point."""
        values = np.full((count, self.owner.size), np.nan)
        reasons = np.full(self.owner.size, NOT_COVERED, dtype=object)
        sentences = np.array(list(REASONS.values()), dtype=object)
        # Trial states far from a solution overflow or leave a term's domain; the solvers treat NaN as "no such state".
        with np.errstate(all="ignore"):
            for mixture, points in self._batches(dissolved):
                if "T" in self.arguments:
                    allowed = np.ones(points.size, dtype=bool)
                    for refused, reason in mixture.at(self.arguments["T"][points]).refusals():
                        reasons[points[allowed & refused]] = reason
                        allowed &= ~refused
                    mixture, points = mixture.take(allowed), points[allowed]
                if points.size:
                    *found, failure = solver(mixture, *(array[points] for array in self.arguments.values()))
                    values[:, points] = np.where(failure == 0, np.vstack(found), np.nan)
                    reasons[points] = sentences[failure]
        return values, reasons

    def each(self) -> Iterator[tuple[Member, Array, Array, Array]]:
        """Yield each covered liquid with the indices, temperatures and pressures of its points."""
        order = np.argsort(self.owner, kind="stable")
        ends = np.searchsorted(self.owner[order], np.arange(1, len(self.members)))
        unknown = np.full(self.owner.size, np.nan)
        T, p = self.arguments.get("T", unknown), self.arguments.get("p", unknown)
        for member, points in zip(self.members, np.split(order, ends), strict=True):
            if member:
                yield member, points, T[points], p[points]

    def wrap(self, name: str, units: Mapping[str, str], values: Array, reasons: Array) -> dict[str, Result]:
        """Return one result for each row of values, with the origin and warnings of the property ``name``."""
        origins, warnings = [], []
        for member, _, T, p in self.each():
            for selection in member:
                origins.append(trust.origin(selection, name))
                warnings += trust.warnings(selection, name, T, p)
        first = next(member[0] for member in self.members if member)
        shared = tuple(reasons), tuple(dict.fromkeys(warnings)), weakest(origins), first.model.name, first.set_name
        rows = zip(units.items(), values, strict=True)
        return {key: Result(row.reshape(self.shape), unit, *shared) for (key, unit), row in rows}
