"""Choose the model and the records of one system, and apply a user's edits."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from os import PathLike
from typing import Any

from ..data.parameter_file import UserParameters, load_parameters
from ..errors import InputError
from ..models import Model, Record, spelling
from ..models.model import Options, ParameterSet
from ..substances import Liquid, Solute
from .inputs import numbers

SETS = ("fitted", "published")
# A set can also be passed as an object, which is how a calibration is tried before it is stored.
Parameters = str | PathLike[str] | UserParameters | ParameterSet | None
Source = str | UserParameters | ParameterSet | None
_SPELLINGS = {"k_ij": "kij", "k_ij_slope": "kij_slope", "ξ": "xi", "η": "eta"}


@dataclass(frozen=True)
class Selection:
    """The records that one model uses for one system. ``pair`` and ``solute`` are None for a pure liquid."""

    model: Model
    set_name: str
    parameter_set: ParameterSet
    options: Options
    substance: Liquid
    liquid: Record
    solute: Record | None
    pair: Record | None

    @property
    def records(self) -> tuple[Record, ...]:
        return tuple(record for record in (self.liquid, self.solute, self.pair) if record is not None)


def read_source(parameters: Parameters) -> Source:
    """Turn the ``parameters`` argument into a set's name or a loaded file."""
    if parameters is None or isinstance(parameters, UserParameters | ParameterSet):
        return parameters
    if isinstance(parameters, str) and parameters.strip().lower() in SETS:
        return parameters.strip().lower()
    if isinstance(parameters, PathLike) or (isinstance(parameters, str) and any(c in parameters for c in "./\\")):
        return load_parameters(parameters)
    raise InputError(f"Unknown parameter set {parameters!r}. Use 'fitted', 'published' or the path of a .toml file.")


def respell(edits: Mapping[str, Any]) -> dict[str, Any]:
    return {_SPELLINGS.get(name, name): value for name, value in edits.items() if value is not None}


def editable(model: Model) -> list[str]:
    """Return the names that a model always accepts; a system also accepts any other value of its records."""
    slopes = [parameter.slope for parameter in model.binary if parameter.slope]
    return [*(parameter.name for parameter in model.binary), *slopes, *(p.name for p in model.pure), *model.options]


def _read_options(model: Model, edits: Mapping[str, Any]) -> dict[str, str]:
    options = {}
    for name in model.options.keys() & edits.keys():
        wanted = spelling(edits[name]).replace("ized", "ised")
        # Initials are how the literature writes the double-barrelled names: PT, PR, SV, GL.
        matches = [
            choice
            for choice in model.options[name]
            if wanted == spelling(choice) or ("-" in choice and wanted == "".join(w[0] for w in choice.split("-")))
        ]
        if not matches:
            raise InputError(f"Unknown {name} {edits[name]!r}. Choose from {', '.join(model.options[name])}.")
        options[name] = matches[0]
    return options


def _read_number(model: Model, name: str, given: Any) -> float:
    value = numbers(name, given)
    if value.ndim:
        raise InputError(f"{name} must be one number, not {given!r:.80}.")
    for parameter in (*model.pure, *model.binary):
        if parameter.name == name and (value <= 0 < parameter.low or value < 0 <= parameter.low):
            usual = f"{parameter.low:g} to {parameter.high:g}"
            raise InputError(f"{name} = {value:g} is not allowed: it must be positive, and is usually {usual}.")
    return float(value)


def _edited(record: Record, changes: Mapping[str, float], always: bool) -> Record:
    if not changes or (not always and all(record.values.get(name, 0.0) == value for name, value in changes.items())):
        return record
    # The record's own notes describe values that are now gone, unless they warn that no data stand behind any value.
    notes = record.notes if record.origin == "uncalibrated" else ()
    source = f"Edited by you, from: {record.source}"
    return replace(record.with_values(**changes), origin="edited", source=source, notes=notes)


def _apply(selection: Selection, edits: Mapping[str, Any], saved: bool) -> Selection:
    model, pair = selection.model, selection.pair
    binary = {name for parameter in model.binary for name in (parameter.name, parameter.slope)}
    pure_changes, pair_changes = {}, {}
    for name, given in edits.items():
        if name in model.options:
            continue
        if name in binary or (pair is not None and name in pair.values):
            if pair is None:
                raise InputError(f"{name} is a binary parameter, so the system needs a solute.")
            pair_changes[name] = _read_number(model, name, given)
        elif name in selection.liquid.values or name in editable(model):
            pure_changes[name] = _read_number(model, name, given)
        else:
            raise InputError(f"{model.label} has no parameter {name!r}. It has {', '.join(editable(model))}.")
    for parameter in model.binary:
        if parameter.slope and parameter.name in pair_changes and pair and parameter.slope in pair.values:
            pair_changes.setdefault(parameter.slope, 0.0)
    return replace(
        selection,
        liquid=_edited(selection.liquid, pure_changes, saved),
        pair=pair and _edited(pair, pair_changes, saved),
    )


def _user_pair(model: Model, liquid: Record, solute: Solute, edits: Mapping[str, Any]) -> Record | None:
    """Return an empty pair for a set that lacks only the binary parameters, if the edits supply them all."""
    if not all(parameter.name in edits for parameter in model.binary):
        return None
    return Record(f"{solute.name} in {liquid.label}", {}, "edited", "your own values", (0.0, float("inf")))


def _from_set(
    model: Model, source: str | ParameterSet, liquid: Liquid, solute: Solute | None, edits: Mapping[str, Any]
) -> Selection | None:
    options = _read_options(model, edits)
    chosen = model.parameter_set(source, options) if isinstance(source, str) else source
    if chosen is None or (pure := chosen.liquid(liquid, options)) is None:
        return None
    name = source if isinstance(source, str) else "fitted"
    if solute is None:
        return Selection(model, name, chosen, options, liquid, pure, None, None)
    if (other := chosen.solute(solute, options)) is None:
        return None
    pair = chosen.pair(liquid, solute, options) or _user_pair(model, pure, solute, edits)
    return None if pair is None else Selection(model, name, chosen, options, liquid, pure, other, pair)


def select(
    model: Model, source: Source, liquid: Liquid, solute: Solute | None, edits: Mapping[str, Any]
) -> Selection | None:
    """Return the records of a system, or None if the set does not cover it."""
    if isinstance(source, UserParameters):
        if (entry := source.lookup(model.name, liquid, solute)) is None:
            return select(model, None, liquid, solute, edits)
        base, saved = entry
        selection = _from_set(model, base, liquid, solute, {**saved, **edits})
        return selection and _apply(_apply(selection, saved, saved=True), edits, saved=False)
    for candidate in SETS if source is None else (source,):
        if selection := _from_set(model, candidate, liquid, solute, edits):
            return _apply(selection, edits, saved=False)
    return None
