"""The records of many liquids, and the mixtures that they stack into."""

from collections import defaultdict
from collections.abc import Sequence
from operator import itemgetter

import numpy as np

from ..models.arithmetic import Array
from ..models.fluid import Mixture, Values
from ..substances import Liquid, Solute, reaction
from . import trust
from .selection import Selection

NOT_COVERED = "this model and parameter set do not cover the liquid"

# One selection for each solute of a liquid (one in all if it is pure), or none if the liquid is not covered.
Member = Sequence[Selection]


def _stack(records: Sequence[Values]) -> Values:
    if len(records) == 1:
        return records[0]
    columns = {name: list(map(itemgetter(name), records)) for name in records[0]}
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


def _form(member: Member) -> tuple[object, ...]:
    """Liquids can share a batch when they have the same parameter names, choices of function and solutes."""
    values = member[0].liquid.values
    form = [*values, *[value for value in values.values() if type(value) is str]]
    for selection in member:
        if selection.pair is not None and selection.solute is not None:
            form += (selection.set_name, *selection.options.values(), *selection.pair.values)
    return tuple(form)


class Members(list[Member]):
    """One member for each liquid of a call. What is worked out from them is kept for the next call.

    Attributes
    ----------
    remarks : tuple of str
        Warnings about the choice itself, which hold for every liquid.
    """

    def __init__(
        self,
        members: Sequence[Member],
        liquids: Sequence[Liquid] = (),
        solutes: Sequence[Solute | None] = (),
        remarks: Sequence[str] = (),
    ) -> None:
        super().__init__(members)
        self.liquids, self.remarks = tuple(liquids), tuple(remarks)
        self.solutes = tuple(solute for solute in solutes if solute is not None)
        self._groups: dict[bool, list[tuple[Mixture, Array]]] = {}
        self._refusals: dict[str | None, Array] = {}

    @property
    def first(self) -> Selection:
        """The first covered liquid's selection, which names the model and the set."""
        return next(member[0] for member in self if member)

    def groups(self, dissolved: bool) -> list[tuple[Mixture, Array]]:
        """Return a mixture for each form of record, with each liquid's place in it, or -1."""
        if dissolved not in self._groups:
            by_form = defaultdict(list)
            for index, member in enumerate(self):
                if member:
                    by_form[_form(member) if len(self) > 1 else ()].append(index)
            groups = []
            for indices in by_form.values():
                place = np.full(len(self), -1)
                place[indices] = range(len(indices))
                groups.append((mixture_of([self[index] for index in indices], dissolved), place))
            self._groups[dissolved] = groups
        return self._groups[dissolved]

    def refusals(self, name: str | None, dissolved: bool) -> Array:
        """Return why each liquid gets no value of a property at any condition, or ""."""
        if name not in self._refusals:
            reasons = ["" if member else NOT_COVERED for member in self]
            for index, member in enumerate(self if name else ()):
                for selection in member:
                    reasons[index] = reasons[index] or trust.refusal(selection, str(name))
            for solute in self.solutes if dissolved else ():
                reasons = [reaction(liquid, solute) or why for liquid, why in zip(self.liquids, reasons, strict=True)]
            self._refusals[name] = np.array(reasons, dtype=object)
        return self._refusals[name]
