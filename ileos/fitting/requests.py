"""Share out a call's parameters and edits among the models that have them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..data.files import quote
from ..data.parameter_file import SAVED_MODELS
from ..errors import InputError
from ..models import Model, parse_model, spelling
from ..systems.selection import editable, respell
from .observations import Names, Observations, listed
from .unknowns import models_for, usual, variable_names


@dataclass(frozen=True)
class Choices:
    """The arguments of `ileos.fit` that say what to vary, and from where."""

    model: Names | None
    vary: Names | Mapping[str, Names | None] | None
    slope: bool | None
    edits: Mapping[str, Any]
    start: Mapping[str, Mapping[str, Any]]


@dataclass(frozen=True)
class Request:
    """What one model is to vary. ``is_usual`` says that the user left the choice to ileos."""

    model: Model
    names: list[str]
    edits: dict[str, Any]
    slope: bool | None
    is_usual: bool


def _model(name: str) -> Model:
    by_spelling = {spelling(each): model for each, model in SAVED_MODELS.items()}
    return by_spelling.get(spelling(name)) or parse_model(name)


def _models(able: Sequence[Model], named: Iterable[str] | None) -> list[Model]:
    """A property that only one correlation gives takes that, whichever equations of state are named."""
    models = able if named is None else [_model(name) for name in named]
    chosen = {each.name: each for each in models if each in able}
    return list(chosen.values() if len(able) > 1 else able)


def requests_for(stage: Sequence[Observations], choices: Choices, others: Sequence[Observations]) -> list[Request]:
    """Return a request for each model that is to fit some points together. ``others`` are the rest of the call's."""
    vary = choices.vary
    by_model = {_model(name).name: names for name, names in vary.items()} if isinstance(vary, Mapping) else None
    named = (by_model or None) if choices.model is None else listed(choices.model)
    models = _models(models_for(stage[0].property), named)
    in_call = [*models, *(each for other in others for each in _models(models_for(other.property), named))]
    requests = []
    for each in models:
        given = by_model.get(each.name) if by_model is not None else vary
        default = [name for part in stage for name in usual(each, part.property, part.solute is not None)]
        names = list(respell(dict.fromkeys(default if given is None else listed(given), True)))
        rivals = [each] if by_model else models
        for name in names:
            if not any(name in variable_names(rival) for rival in rivals):
                offers = "; ".join(f"{rival.name} has {', '.join(variable_names(rival))}" for rival in rivals)
                raise InputError(f"There is no parameter {quote(name)} to fit: {offers}.")
        # An edit that no model knows goes to all, so that the engine can refuse it by name.
        foreign = {name for rival in in_call for name in editable(rival)} - set(editable(each))
        edits = {name: value for name, value in choices.edits.items() if name not in foreign}
        edits |= next((respell(values) for name, values in choices.start.items() if _model(name) is each), {})
        if others and not stage[0].property.needs_solute:
            binary = {name for parameter in each.binary for name in (parameter.name, parameter.slope)}
            edits = {name: value for name, value in edits.items() if name not in binary}
        if names := [name for name in names if name in variable_names(each)]:
            requests.append(Request(each, names, edits, choices.slope, is_usual=given is None))
        elif choices.model is not None:
            raise InputError(f"No parameter of {each.label} is chosen. It has {', '.join(variable_names(each))}.")
    return requests
