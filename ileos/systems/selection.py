"""Choose the model and the records of one system, and apply a user's edits."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from os import PathLike
from typing import Any

from ..data.parameter_file import Entry, UserParameters, load_parameters
from ..errors import InputError
from ..models import Model, Record, spelling
from ..models.model import Options, Parameter, ParameterSet
from ..substances import Liquid, Solute
from .inputs import numbers
from .saved import prepared

SETS = ("fitted", "published")
# A set can also be passed as an object, which is how a calibration is tried before it is stored.
Parameters = str | PathLike[str] | UserParameters | ParameterSet | None
Source = str | UserParameters | ParameterSet | None
_SPELLINGS = {"k_ij": "kij", "k_ij_slope": "kij_slope", "ξ": "xi", "η": "eta"}
_MOLAR_MASS = Parameter("molar_mass", "M", "g/mol", "Mass of a mole of ion pairs", 100, 1500)


@dataclass(frozen=True, slots=True)
class Selection:
    """The records that one model uses for one system. ``pair`` and ``solute`` are None for a pure liquid.

    ``remarks`` are warnings about the user's edits, and ``fitted_to`` the kinds of measurement behind their own fit.
    """

    model: Model
    set_name: str
    parameter_set: ParameterSet
    options: Options
    substance: Liquid
    liquid: Record
    solute: Record | None
    pair: Record | None
    remarks: tuple[str, ...] = ()
    edited_molar_mass: float | None = None
    fitted_to: tuple[str, ...] = ()

    @property
    def records(self) -> tuple[Record, ...]:
        return (self.liquid, self.solute, self.pair) if self.solute and self.pair else (self.liquid,)

    @property
    def molar_mass(self) -> float:
        """The liquid's, in kg/mol: from its formula, unless it was edited."""
        return self.edited_molar_mass or self.substance.molar_mass


# Gives a liquid's records, or None if the set does not cover it.
Selector = Callable[[Liquid], Selection | None]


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


def _parameter(model: Model, name: str) -> Parameter | None:
    return next((each for each in (*model.pure, *model.binary, _MOLAR_MASS) if each.name == name), None)


def _usual(parameter: Parameter) -> str:
    return f"{parameter.low:g} to {parameter.high:g} {parameter.unit}".rstrip()


def _read_number(model: Model, name: str, given: Any) -> float:
    parameter = _parameter(model, name)
    value = numbers(name, given, parameter.unit if parameter else "1/K" if name.endswith("_slope") else "")
    if value.ndim:
        raise InputError(f"{name} must be one number, not {given!r:.80}.")
    if parameter and (value <= 0 < parameter.low or value < 0 <= parameter.low):
        raise InputError(f"{name} = {value:g} is not allowed: it must be positive, and is usually {_usual(parameter)}.")
    return float(value)


def _far_outside(model: Model, name: str, value: float, listed: float | None) -> str:
    """Return a warning for a value so far from the usual ones that its unit is probably wrong."""
    if value == listed:
        return ""
    if parameter := _parameter(model, name):
        width = parameter.high - parameter.low
        low, high = (parameter.low / 2, parameter.high * 2) if parameter.low > 0 else (-width, width)
        # A range that starts at zero has no lower end to be far from, so the set's own value stands in for it.
        vanishing = parameter.low == 0 and listed is not None and 0 < value < listed / 1e3
        if vanishing or not min(low, parameter.low) <= value <= max(high, parameter.high + width / 2):
            return f"{name} = {value:g} is far outside its usual range, {_usual(parameter)}. Check its unit."
    elif sloped := next((each for each in model.binary if each.slope == name and name.endswith("_slope")), None):
        if 50 * abs(value) > sloped.high - sloped.low:
            return f"{name} = {value:g} per K takes {sloped.name} across its whole range, {_usual(sloped)}, in 50 K."
    elif listed and value and not 1e-3 < abs(value / listed) < 1e3 and name not in editable(model):
        return f"{name} = {value:g} is far from the set's own value, {listed:g}. Check its unit."
    return ""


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
    remarks = [
        _far_outside(model, name, value, record.values.get(name))
        for record, changes in ((selection.liquid, pure_changes), (pair, pair_changes))
        for name, value in changes.items()
        if record is not None
    ]
    mass = pure_changes.get("molar_mass")
    is_new_mass = mass is not None and mass != selection.liquid.values.get("molar_mass")
    return replace(
        selection,
        remarks=(*selection.remarks, *filter(None, remarks)),
        edited_molar_mass=mass / 1000 if mass and is_new_mass else selection.edited_molar_mass,
        liquid=_edited(selection.liquid, pure_changes, saved),
        pair=pair and _edited(pair, pair_changes, saved),
    )


def _user_pair(model: Model, liquid: Record, solute: Solute, edits: Mapping[str, Any]) -> Record | None:
    """Return an empty pair for a set that lacks only the binary parameters, if the edits supply them all."""
    if not all(parameter.name in edits for parameter in model.binary):
        return None
    return Record(f"{solute.name} in {liquid.label}", {}, "edited", "your own values", (0.0, float("inf")))


def _from_set(model: Model, source: str | ParameterSet, solute: Solute | None, edits: Mapping[str, Any]) -> Selector:
    options = _read_options(model, edits)
    chosen = model.parameter_set(source, options) if isinstance(source, str) else source
    name = source if isinstance(source, str) else "fitted"
    other = chosen.solute(solute, options) if chosen and solute else None

    def look_up(liquid: Liquid) -> Selection | None:
        if chosen is None or (solute and other is None) or (pure := chosen.liquid(liquid, options)) is None:
            return None
        if solute is None:
            return Selection(model, name, chosen, options, liquid, pure, None, None)
        pair = chosen.pair(liquid, solute, options) or _user_pair(model, pure, solute, edits)
        return None if pair is None else Selection(model, name, chosen, options, liquid, pure, other, pair)

    return look_up


def _from_entry(model: Model, entry: Entry, solute: Solute | None, edits: Mapping[str, Any]) -> Selection | None:
    saved = {**entry.options, **entry.values}
    if (selection := _from_set(model, entry.base, solute, {**saved, **edits})(entry.liquid)) is None:
        return None
    pure, pair = prepared(entry, selection.liquid, selection.solute, selection.pair)
    selection = replace(selection, liquid=pure, pair=pair, fitted_to=entry.fitted_to)
    return _apply(_apply(selection, saved, saved=True), edits, saved=False)


def selector(model: Model, source: Source, solute: Solute | None, edits: Mapping[str, Any]) -> Selector:
    """Return `select` as a function of the liquid alone, with what all liquids share looked up once."""
    sets = SETS if source is None or isinstance(source, UserParameters) else (source,)
    in_order = [_from_set(model, each, solute, edits) for each in sets]
    file = source if isinstance(source, UserParameters) else UserParameters()
    own = {entry.liquid for entry in file.entries}

    def look_up(liquid: Liquid) -> Selection | None:
        if own and liquid in own and (entry := file.entry(model.name, liquid, solute)):
            return _from_entry(model, entry, solute, edits)
        for from_set in in_order:
            if selection := from_set(liquid):
                return _apply(selection, edits, saved=False) if edits else selection
        return None

    return look_up


def select(
    model: Model, source: Source, liquid: Liquid, solute: Solute | None, edits: Mapping[str, Any]
) -> Selection | None:
    """Return the records of a system, or None if the set does not cover it."""
    return selector(model, source, solute, edits)(liquid)
