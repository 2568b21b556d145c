"""A user's own parameters, and the TOML file that keeps them."""

import os
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import tomli_w

from .. import __version__
from ..errors import InputError
from ..models import REGISTRY
from ..models.correlations import CORRELATIONS
from ..models.schema import Section, sections, unknown_key
from ..properties import MEASUREMENTS
from ..substances import Liquid, Solute, parse_liquid, parse_solute
from .files import File, decode, quote, read_bytes

FORMAT = "ileos-parameters"
# Version 2 added the key fitted_to.
FORMAT_VERSION = 2
BASE_SETS = ("published", "fitted")
SAVED_MODELS = {**REGISTRY, **CORRELATIONS}

_SECTIONS = {name: sections(model) for name, model in SAVED_MODELS.items()}
_PREAMBLE = "# A user's own parameters for ileos. Load them with parameters=<this file>, or in the Your data view.\n"
_ENTRY_KEYS = ("model", "liquid", "solute", "base", "fitted", "fitted_to", "note", "values", "options")
_FILE_KEYS = ("format", "version", "written_by", "system", "end")


@dataclass(frozen=True)
class Entry:
    """One model's parameters for one liquid, or for one liquid and solute.

    ``values`` holds every pure and binary parameter, fitted or not, so that a later calibration of the ``base`` set
    cannot change the result. ``fitted`` names those that the user fitted, and ``fitted_to`` the kinds of measurement.
    """

    model: str
    liquid: Liquid
    solute: Solute | None
    base: str
    values: Mapping[str, float]
    options: Mapping[str, str] = field(default_factory=dict)
    fitted: tuple[str, ...] = ()
    note: str = ""
    fitted_to: tuple[str, ...] = ()

    def __hash__(self) -> int:
        return hash((self.key, self.base, frozenset(self.values.items()), frozenset(self.options.items())))

    @property
    def key(self) -> tuple[str, Liquid, Solute | None]:
        """What a file holds only once."""
        return self.model, self.liquid, self.solute

    @property
    def is_whole(self) -> bool:
        """Whether it describes the liquid in full, as a fit does, and does not merely change some of a set's values."""
        return _SECTIONS[self.model]["liquids"].lacking(self.values) is None

    def split(self) -> tuple[dict[str, float], dict[str, float]]:
        """Return the liquid's values and the pair's."""
        binary = {name: value for name, value in self.values.items() if name in _SECTIONS[self.model]["pairs"].units}
        return {name: value for name, value in self.values.items() if name not in binary}, binary


@dataclass(frozen=True)
class UserParameters:
    """An immutable, hashable set of entries, which ``ileos.system`` takes as ``parameters``."""

    entries: tuple[Entry, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.entries)

    def __or__(self, newer: "UserParameters") -> "UserParameters":
        """Return both sets as one. Where both hold a system, the right-hand one stands."""
        return UserParameters(tuple({entry.key: entry for entry in (*self.entries, *newer.entries)}.values()))

    def entry(self, model: str, liquid: Liquid, solute: Solute | None) -> Entry | None:
        """Return the system's own entry, or else the pure liquid's, which holds with any solute.

        Parameters
        ----------
        model : str
        liquid : Liquid
        solute : Solute or None

        Returns
        -------
        Entry or None

        Examples
        --------
        >>> import ileos
        >>> mine = ileos.fit(liquid="[C4mim][PF6]", model="gc-eos").parameters
        >>> mine.entry("gc-eos", parse_liquid("[C4mim][PF6]"), parse_solute("CO2")).fitted
        ('dc',)
        """
        entries = {entry.key: entry for entry in self.entries}
        return entries.get((model, liquid, solute)) or entries.get((model, liquid, None))

    def lookup(self, model: str, liquid: Liquid, solute: Solute | None) -> tuple[str, dict[str, float | str]] | None:
        """Return the name of the base set and the edits to it, options included.

        Parameters
        ----------
        model : str
        liquid : Liquid
        solute : Solute or None

        Returns
        -------
        tuple of str and dict, or None

        Examples
        --------
        >>> import ileos
        >>> mine = ileos.fit(liquid="[C4mim][PF6]", model="gc-eos").parameters
        >>> base, edits = mine.lookup("gc-eos", parse_liquid("[C4mim][PF6]"), None)
        >>> base, "dc" in edits
        ('fitted', True)
        """
        entry = self.entry(model, liquid, solute)
        return (entry.base, {**entry.options, **entry.values}) if entry else None

    def models(self, liquid: Liquid, solute: Solute | None) -> tuple[str, ...]:
        """Return the names of the models that have an entry for the system.

        Parameters
        ----------
        liquid : Liquid
        solute : Solute or None

        Returns
        -------
        tuple of str

        Examples
        --------
        >>> import ileos
        >>> mine = ileos.fit(liquid="[C4mim][PF6]", model="gc-eos").parameters
        >>> mine.models(parse_liquid("[C4mim][PF6]"), None)
        ('gc-eos',)
        """
        names = dict.fromkeys(entry.model for entry in self.entries)
        return tuple(name for name in names if self.entry(name, liquid, solute))

    def to_toml(self) -> str:
        """Return the text of the parameter file.

        Returns
        -------
        str

        Examples
        --------
        >>> import ileos
        >>> mine = ileos.fit(liquid="[C4mim][PF6]", model="gc-eos").parameters
        >>> load_parameters(mine.to_toml().encode()) == mine
        True
        """
        parts = [tomli_w.dumps({"format": FORMAT, "version": FORMAT_VERSION, "written_by": f"ileos {__version__}"})]
        for entry in self.entries:
            fields = {
                "model": entry.model,
                "liquid": entry.liquid.name,
                "solute": entry.solute and entry.solute.name,
                "base": entry.base,
                "fitted": list(entry.fitted),
                "fitted_to": list(entry.fitted_to),
                "note": entry.note,
            }
            parts.append("[[system]]\n" + tomli_w.dumps({key: value for key, value in fields.items() if value}))
            if entry.options:
                parts.append("[system.options]\n" + tomli_w.dumps(dict(entry.options)))
            parts.append("[system.values]\n" + tomli_w.dumps({name: float(v) for name, v in entry.values.items()}))
        parts.append("# This last table shows that the file was not cut short.\n[end]\n")
        return _PREAMBLE + "\n".join(parts)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the parameter file. A failed write leaves an existing file as it was.

        Parameters
        ----------
        path : str or path

        Examples
        --------
        >>> import ileos
        >>> mine = ileos.fit(liquid="[C4mim][PF6]", model="gc-eos").parameters
        >>> mine.save("mine.toml")
        """
        target = Path(path).expanduser().resolve()
        draft = target.parent / f".{target.name}.{os.getpid()}"
        try:
            try:
                draft.write_text(self.to_toml(), encoding="utf-8")
                draft.replace(target)
            finally:
                draft.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(f"Cannot write {quote(os.fspath(path), 200)}: {error.strerror}.") from None


def _field(table: Mapping[str, Any], key: str, kind: type, default: Any = None) -> Any:
    value = table.get(key, default)
    if value is None:
        raise InputError(f"{key!r} is missing.")
    if not isinstance(value, kind):
        needed = {"str": "text", "dict": "a table", "list": "a list"}[kind.__name__]
        raise InputError(f"{key!r} must be {needed}, not {quote(value)}.")
    return value


def _check_choice(what: str, value: object, allowed: Any) -> None:
    if value not in tuple(allowed):
        raise InputError(f"{what} {quote(value)} is unknown. Choose from: {', '.join(allowed) or 'none'}.")


def _check_values(entry: Entry) -> None:
    """A table may hold binary parameters alone. One that describes the liquid must describe the whole system."""
    model, place = SAVED_MODELS[entry.model], "[system.values]"
    liquids, pairs = _SECTIONS[entry.model]["liquids"], _SECTIONS[entry.model]["pairs"]
    units = {**liquids.units, **pairs.units}
    for name in entry.values.keys() - units.keys():
        raise unknown_key(place, name, {name: name for name in units}, units)
    pure, binary = entry.split()
    if binary and entry.solute is None:
        raise InputError(f"{next(iter(binary))!r} is a binary parameter, but 'solute' is missing.")
    if pure or not binary:
        liquids.check_complete(place, pure)
        # Which of its parameters a model uses can depend on the options.
        chosen = model.parameter_set(entry.base, entry.options)
        used = record.values if (record := chosen and chosen.liquid(entry.liquid, entry.options)) else {}
        required = [parameter.name for parameter in model.pure if parameter.name in used]
        Section(required=required).check_complete(place, pure)
    if pure and entry.solute:
        required = [parameter.name for parameter in model.binary if parameter.neutral is not None]
        replace(pairs, required=required).check_complete(place, binary)


def _read_entry(table: Mapping[str, Any]) -> Entry:
    for key in table:
        _check_choice("the key", key, _ENTRY_KEYS)
    values = _field(table, "values", dict)
    for name, value in values.items():
        if type(value) not in (int, float) or not abs(value) < 1e300:
            raise InputError(f"{quote(name)} must be a finite number without quotes, not {quote(value)}.")
    entry = Entry(
        model=_field(table, "model", str).strip().lower(),
        liquid=parse_liquid(_field(table, "liquid", str)),
        solute=parse_solute(_field(table, "solute", str)) if "solute" in table else None,
        base=_field(table, "base", str).strip().lower(),
        values={name: float(value) for name, value in values.items()},
        options={name: str(choice).strip().lower() for name, choice in _field(table, "options", dict, {}).items()},
        fitted=tuple(_field(table, "fitted", list, [])),
        note=_field(table, "note", str, ""),
        fitted_to=tuple(_field(table, "fitted_to", list, [])),
    )
    _check_choice("the model", entry.model, SAVED_MODELS)
    options = SAVED_MODELS[entry.model].options
    for name, choice in entry.options.items():
        _check_choice("the option", name, options)
        _check_choice(f"the {name}", choice, options[name])
    _check_choice("the base set", entry.base, BASE_SETS)
    _check_values(entry)
    for name in entry.fitted:
        _check_choice("the fitted parameter", name, entry.values)
    for kind in entry.fitted_to:
        _check_choice("the kind of measurement", kind, MEASUREMENTS)
    return entry


def _check_version(document: Mapping[str, Any]) -> None:
    if document.get("format") != FORMAT:
        raise InputError(f'This is not an ileos parameter file: it lacks the line format = "{FORMAT}".')
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise InputError(f"The parameter file is damaged: its version is {quote(version)}, not a whole number from 1.")
    if version > FORMAT_VERSION:
        raise InputError(
            f"The parameter file has format version {version}, but ileos {__version__} reads up to version "
            f"{FORMAT_VERSION}. Update ileos to load it."
        )


def load_parameters(file: File) -> UserParameters:
    """Read a parameter file, as `Fit.save` and the dashboard write it.

    Parameters
    ----------
    file : path, open file or bytes

    Returns
    -------
    UserParameters
        Pass it as ``parameters`` to `ileos.system`.

    Raises
    ------
    InputError
        If the file is damaged, cut short or of a newer format version. It names an unknown key or unit, and a
        missing value.

    Examples
    --------
    >>> import ileos
    >>> ileos.fit(liquid="[C4mim][PF6]", model="gc-eos").save("mine.toml")
    >>> [entry.fitted for entry in ileos.load_parameters("mine.toml").entries]
    [('dc',)]
    """
    try:
        document = tomllib.loads(decode(read_bytes(file)).replace("\N{NO-BREAK SPACE}", " "))
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"The parameter file is damaged, or is not TOML: {error}.") from None
    _check_version(document)
    if "end" not in document:
        raise InputError("The parameter file is cut short: its last line, [end], is missing.")
    # A line typed below [end] lands in that table.
    for key in (*document, *(document["end"] if isinstance(document["end"], dict) else ())):
        if key not in _FILE_KEYS:
            raise InputError(f"The parameter file has the unknown key {quote(key)} outside any [[system]] table.")
    tables = document.get("system")
    if not (tables and isinstance(tables, list) and all(isinstance(table, dict) for table in tables)):
        raise InputError("The parameter file holds no [[system]] table.")
    entries: dict[object, Entry] = {}
    for number, table in enumerate(tables, 1):
        try:
            entry = _read_entry(table)
            if entries.setdefault(entry.key, entry) is not entry:
                raise InputError("an earlier table has the same model, liquid and solute.")
        except InputError as error:
            raise InputError(f"The parameter file is damaged in system {number}: {error}") from None
    return UserParameters(tuple(entries.values()))
