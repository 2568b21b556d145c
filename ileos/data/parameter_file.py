"""A user's own parameters, and the TOML file that keeps them."""

import os
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import tomli_w

from .. import __version__
from ..errors import InputError
from ..models import REGISTRY
from ..substances import Liquid, Solute, parse_liquid, parse_solute
from .files import File, decode, quote, read_bytes

FORMAT = "ileos-parameters"
FORMAT_VERSION = 1
BASE_SETS = ("published", "fitted")

_PREAMBLE = "# A user's own parameters for ileos. Load them with parameters=<this file>, or in the Your data view.\n"
_ENTRY_KEYS = ("model", "liquid", "solute", "base", "fitted", "note", "values", "options")


@dataclass(frozen=True)
class Entry:
    """One model's parameters for one liquid, or for one liquid and solute.

    ``values`` holds every pure and binary parameter, fitted or not, so that a later calibration of the ``base`` set
    cannot change the result. ``fitted`` names those that the user fitted.
    """

    model: str
    liquid: Liquid
    solute: Solute | None
    base: str
    values: Mapping[str, float]
    options: Mapping[str, str] = field(default_factory=dict)
    fitted: tuple[str, ...] = ()
    note: str = ""

    def __hash__(self) -> int:
        return hash((self.key, self.base, frozenset(self.values.items()), frozenset(self.options.items())))

    @property
    def key(self) -> tuple[str, Liquid, Solute | None]:
        return self.model, self.liquid, self.solute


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
        """Return the system's own entry, or else the pure liquid's, which holds with any solute."""
        entries = {entry.key: entry for entry in self.entries}
        return entries.get((model, liquid, solute)) or entries.get((model, liquid, None))

    def lookup(self, model: str, liquid: Liquid, solute: Solute | None) -> tuple[str, dict[str, float | str]] | None:
        """Return the name of the base set and the edits to it, options included."""
        entry = self.entry(model, liquid, solute)
        return (entry.base, {**entry.options, **entry.values}) if entry else None

    def models(self, liquid: Liquid, solute: Solute | None) -> tuple[str, ...]:
        """Return the names of the models that have an entry for the system."""
        names = dict.fromkeys(entry.model for entry in self.entries)
        return tuple(name for name in names if self.entry(name, liquid, solute))

    def to_toml(self) -> str:
        """Return the text of the parameter file."""
        parts = [tomli_w.dumps({"format": FORMAT, "version": FORMAT_VERSION, "written_by": f"ileos {__version__}"})]
        for entry in self.entries:
            fields = {
                "model": entry.model,
                "liquid": entry.liquid.name,
                "solute": entry.solute and entry.solute.name,
                "base": entry.base,
                "fitted": list(entry.fitted),
                "note": entry.note,
            }
            parts.append("[[system]]\n" + tomli_w.dumps({key: value for key, value in fields.items() if value}))
            if entry.options:
                parts.append("[system.options]\n" + tomli_w.dumps(dict(entry.options)))
            parts.append("[system.values]\n" + tomli_w.dumps({name: float(v) for name, v in entry.values.items()}))
        parts.append("# This last table shows that the file was not cut short.\n[end]\n")
        return _PREAMBLE + "\n".join(parts)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the parameter file. A failed write leaves an existing file as it was."""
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
    )
    _check_choice("the model", entry.model, REGISTRY)
    options = REGISTRY[entry.model].options
    for name, choice in entry.options.items():
        _check_choice("the option", name, options)
        _check_choice(f"the {name}", choice, options[name])
    _check_choice("the base set", entry.base, BASE_SETS)
    for name in entry.fitted:
        _check_choice("the fitted parameter", name, entry.values)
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
    """Read a parameter file from a path, an open file or bytes.

    Raises
    ------
    InputError
        If the file is damaged, cut short or of a newer format version.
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
