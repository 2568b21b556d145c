"""What a single system and a batch share: the model and the set that serve each property."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Self

from ..data.parameter_file import UserParameters
from ..errors import InputError
from ..models import MODELS, parse_model
from ..models.correlations import CORRELATIONS
from ..properties import KIND_OF, PROPERTIES
from ..substances import Liquid, Solute, ambiguity, parse_solute
from .choice import choose
from .members import Members
from .mixture_properties import MixtureProperties
from .pure_properties import PureProperties
from .selection import Parameters, read_source, respell


class Chosen(MixtureProperties, PureProperties):
    """Liquids, a solute, and the choice of model and set that serves each property."""

    def __init__(
        self,
        liquids: Sequence[Liquid],
        solute: str | Solute | None,
        model: str | None,
        parameters: Parameters,
        edits: Mapping[str, Any],
    ) -> None:
        self.solute = None if solute is None else parse_solute(solute)
        self._liquids, self._source, self._all_edits = liquids, read_source(parameters), respell(edits)
        self._model = None if model is None else CORRELATIONS.get(str(model).strip().lower()) or parse_model(model)
        self._correlation_edits = {
            name: {each.name: self._all_edits[each.name] for each in other.pure if each.name in self._all_edits}
            for name, other in CORRELATIONS.items()
        }
        taken = {name for edits in self._correlation_edits.values() for name in edits}
        self._edits = {name: value for name, value in self._all_edits.items() if name not in taken}
        self._chosen: dict[str, Members] = {}
        if self._model and self._model.name in CORRELATIONS:
            self._main_property = next(iter(self._model.usual))
            if self.solute:
                raise InputError(f"{self._model.label} is for the gas-free liquid, so it takes no solute.")
            # The correlation refuses by name an edit that is not its own.
            self._correlation_edits[self._model.name] |= self._edits
            self._main = self._members(self._main_property)
        else:
            self._main_property = "solubility" if self.solute else "density"
            self._main = choose(self._main_property, liquids, [self.solute], self._model, self._source, self._edits)
        self._first = self._main.first
        # An edit belongs to one model, so it settles the choice for every property.
        if self._edits:
            self._model = self._first.model
        self._chosen[KIND_OF[self._main_property]] = self._main

    def _named(self, names: Iterable[str | Liquid]) -> Self:
        written = dict.fromkeys(name for name in names if isinstance(name, str))
        self._remarks = tuple(filter(None, map(ambiguity, written)))
        return self

    def _members(self, name: str) -> Members:
        kind, correlation = KIND_OF[name], PROPERTIES[name].correlation
        if correlation and kind not in self._chosen:
            # The papers have no such correlations, so only a user's file can stand in for the fitted set.
            source = self._source if isinstance(self._source, UserParameters) else None
            edits = self._correlation_edits[correlation]
            self._chosen[kind] = choose(name, self._liquids, [None], CORRELATIONS[correlation], source, edits)
        elif self._model is not None and not correlation:
            if self._model.name in CORRELATIONS:
                label = PROPERTIES[name].label
                raise InputError(f"{self._model.label} gives no {label}. Name one of {', '.join(MODELS)}, or none.")
            return self._main
        elif kind not in self._chosen:
            self._chosen[kind] = choose(name, self._liquids, [None], None, self._source, self._edits)
        return self._chosen[kind]

    @property
    def model(self) -> str:
        """The model of the solubility, or of the density for a pure liquid. Each result names its own."""
        return self._first.model.name

    @property
    def parameters(self) -> str:
        """The set that the parameters come from, before any edit."""
        return self._first.set_name

    @property
    def options(self) -> dict[str, str]:
        """The model's options that were chosen, such as the cohesion function."""
        return dict(self._first.options)
