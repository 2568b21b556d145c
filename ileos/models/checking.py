"""Check a file of ``assets/parameters`` against its model's schema, and drop the units from its keys."""

import math
from collections.abc import Mapping
from typing import Any

from ..errors import InputError
from ..substances import SOLUTES, parse_family, parse_liquid
from .schema import Section, unknown_key, with_unit

_PROVENANCE_UNITS = {"origin": "", "source": "", "T_range": "K", "p_max": "Pa", "notes": ""}
PROVENANCE = tuple(_PROVENANCE_UNITS)
_PROVENANCE = Section(
    units=_PROVENANCE_UNITS,
    lists={"T_range": [2]},
    texts=["origin", "source"],
    required=["origin", "source", "T_range"],
)


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and math.isfinite(value)


def _needed(name: str, value: Any, section: Section) -> str:
    """Return what a value should have been, or "" if it is that."""
    if name in section.nested:
        return "" if isinstance(value, dict | list) else "a table or a list"
    if name in section.texts:
        return "" if isinstance(value, str) and value else "text"
    if name == "notes":
        return "" if isinstance(value, list) and all(isinstance(note, str) for note in value) else "a list of texts"
    if name in section.lists:
        lengths = section.lists[name]
        is_list = isinstance(value, list) and value and all(map(_is_number, value))
        count = f"{' or '.join(map(str, lengths))} " if lengths else ""
        return "" if is_list and (not lengths or len(value) in lengths) else f"a list of {count}numbers"
    return "" if _is_number(value) else "a finite number"


def _values(place: str, table: Mapping[str, Any], section: Section) -> dict[str, Any]:
    units = {**section.units, **dict.fromkeys((*section.texts, *section.nested), ""), **_PROVENANCE_UNITS}
    spellings = {with_unit(name, unit): name for name, unit in units.items()}
    values = {}
    for key, value in table.items():
        # A key without a unit is in the unit that the model states.
        if (name := spellings.get(key, key)) not in units:
            raise unknown_key(place, key, spellings, units)
        if name in values:
            raise InputError(f"{place} gives {name!r} twice.")
        if needed := _needed(name, value, _PROVENANCE if name in PROVENANCE else section):
            raise InputError(f"{place}: {key!r} must be {needed}, not {value!r:.80}.")
        values[name] = value
    return values


def _check_name(place: str, name: str, role: str) -> None:
    """Records are looked up by ileos's own spelling, so one under another would never be found."""
    try:
        if role == "solute" and name not in ("alkanes", *(solute.name for solute in SOLUTES)):
            raise InputError(f"No solute of solutes.csv is spelt {name!r}.")
        if role in ("liquid", "family"):
            spelling = (parse_liquid(name) if role == "liquid" else parse_family(name)).name
            if spelling != name:
                raise InputError(f"Write {name!r} as {spelling!r}.")
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _read_table(
    file: str, path: tuple[str, ...], table: Mapping[str, Any], section: Section, inherited: frozenset[str]
) -> dict[str, Any]:
    place, depth = f"{file}, [{'.'.join(path)}]", len(path) - 1
    is_record = depth == len(section.path)
    below = {} if is_record else {name: value for name, value in table.items() if isinstance(value, dict)}
    found = _values(place, {key: value for key, value in table.items() if key not in below}, section)
    stated = inherited.union(found)
    if is_record:
        section.check_complete(place, stated)
        if section.records:
            _PROVENANCE.check_complete(place, stated)
    for name, value in below.items():
        _check_name(place, name, section.path[depth])
        found[name] = _read_table(file, (*path, name), value, section, stated)
    return found


def checked(file: str, document: Mapping[str, Any], sections: Mapping[str, Section]) -> dict[str, Any]:
    """Return a file's tables without the units in their keys.

    Raises
    ------
    InputError
        It names the table and the key that is unknown, has an unknown unit, or lacks a value.
    """
    tables = {name: value for name, value in document.items() if isinstance(value, dict)}
    # What stands at the top holds for every record below it.
    shared = Section(units={name: unit for each in sections.values() for name, unit in each.units.items()})
    found = _values(file, {key: value for key, value in document.items() if key not in tables}, shared)
    inherited = frozenset(found)
    for name, table in tables.items():
        if name not in sections:
            raise InputError(f"{file} has the unknown table [{name}]. It may have {', '.join(sections)}.")
        found[name] = _read_table(file, (name,), table, sections[name], inherited)
    return found
