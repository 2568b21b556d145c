"""Choose one model and one parameter set for a call."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..data.parameter_file import UserParameters
from ..errors import InputError, NoParameters, Reacts
from ..models import REGISTRY, Model
from ..properties import KIND_OF, PROPERTIES
from ..substances import SOLUTES, Liquid, Solute, reaction
from . import trust
from .coverage import not_covered
from .members import Member, Members
from .selection import SETS, Source, editable, select, selector


def _in_table_order(solutes: Sequence[Solute | None]) -> list[Solute | None]:
    return sorted(solutes, key=lambda solute: -1 if solute is None else SOLUTES.index(solute))


def _candidates(name: str, solutes: Sequence[Solute | None], edits: Mapping[str, Any]) -> list[Model]:
    """Return the models that could answer when none is named, the best first.

    Of several solutes, the one that stands first in the table decides, whatever order they were given in. That is
    CO2 if it is among them, which has by far the most measurements.
    """
    models = [REGISTRY[each] for each in trust.ranking(name, _in_table_order(solutes)[0])]
    able = [model for model in models if edits.keys() <= set(editable(model))] if edits else models
    if not able:
        able = [model for model in models if edits.keys() <= {*editable(model), "molar_mass"}]
    if not able:
        offers = "; ".join(f"{model.name}: {', '.join(editable(model))}" for model in REGISTRY.values())
        raise InputError(f"No model has all of the parameters {', '.join(edits)}. They have {offers}.")
    return able


def _with_one_liquid(member: Member, solutes: Sequence[Solute | None]) -> Member:
    """Give every solute the same liquid, where a user's file holds it with one of them and not with another."""
    in_order = [member[solutes.index(solute)].liquid for solute in _in_table_order(solutes)]
    liquid = next((record for record in in_order if record.origin == "edited"), in_order[0])
    return [replace(selection, liquid=liquid) for selection in member]


def _members(
    model: Model, source: Source, liquids: Sequence[Liquid], solutes: Sequence[Solute | None], edits: Mapping[str, Any]
) -> list[Member]:
    distinct = list(dict.fromkeys(liquids))
    columns = [map(selector(model, source, solute, edits), distinct) for solute in solutes]
    found: list[Any] = [row if all(row) else () for row in zip(*columns, strict=True)]
    if isinstance(source, UserParameters) and len(solutes) > 1:
        own = {entry.liquid for entry in source.entries}
        found = [_with_one_liquid(row, solutes) if row and row[0].substance in own else row for row in found]
    if len(distinct) == len(liquids):
        return found
    by_liquid = dict(zip(distinct, found, strict=True))
    return [by_liquid[liquid] for liquid in liquids]


def _other_defaults(name: str, model: Model, solutes: Sequence[Solute | None]) -> list[str]:
    best = {solute: trust.ranking(name, solute)[0] for solute in _in_table_order(solutes)}
    others = [f"{solute} defaults to {REGISTRY[each].label}" for solute, each in best.items() if each != model.name]
    if len(solutes) < 2 or not others:
        return []
    return [
        f"One model, {model.label}, serves all of these solutes. Taken alone, {' and '.join(others)}, which gives "
        "other values. Name the model to compare like with like."
    ]


def _refusal(
    model: Model | None,
    models: Sequence[Model],
    source: Source,
    liquid: Liquid,
    solutes: Sequence[Solute | None],
    edits: Mapping[str, Any],
) -> NoParameters:
    for solute in _in_table_order(solutes):
        if solute and (reason := reaction(liquid, solute)):
            return Reacts(reason)
        if not any(select(each, source, liquid, solute, edits) for each in models):
            break
    return not_covered(model, source, liquid, solute, edits)


def choose(
    name: str,
    liquids: Sequence[Liquid],
    solutes: Sequence[Solute | None],
    model: Model | None,
    source: Source,
    edits: Mapping[str, Any],
) -> Members:
    """Return the records of some liquids for the property ``name``, all from one model and one set."""
    models, needed = [model] if model else _candidates(name, solutes, edits), PROPERTIES[name].needs
    if isinstance(source, UserParameters):
        own = {entry.liquid for entry in source.entries} & set(liquids)
        saved = {each for liquid in own for solute in solutes for each in source.models(liquid, solute)}
        models.sort(key=lambda each: each.name not in saved)
    for candidate in SETS if source is None else (source,):
        flawed = None
        for each in models:
            if not any(found := _members(each, candidate, liquids, solutes, edits)):
                continue
            members = Members(found, liquids, solutes, () if model else _other_defaults(name, each, solutes))
            first = members.first
            is_users = KIND_OF[name] in first.fitted_to
            if model or is_users or not ((needed and needed not in first.liquid.values) or trust.flaw(first, name)):
                return members
            flawed = flawed or members
        if flawed:
            return flawed
    raise _refusal(model, models, source, liquids[0], solutes, edits)
