"""Which keys a model's parameters have, in which units, and which of them cannot be left out.

They follow from the parameters that the model lists, and from ``assets/parameters/keys.toml``.
"""

import re
import tomllib
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import TYPE_CHECKING, Any

from ..assets import ASSETS
from ..errors import InputError
from ..properties import KIND_OF
from .fluid import Fluid

if TYPE_CHECKING:
    from .model import Model


@dataclass(frozen=True)
class Section:
    """What one kind of table may hold. ``keys.toml`` explains the fields."""

    path: Sequence[str] = ()
    units: Mapping[str, str] = field(default_factory=dict)
    lists: Mapping[str, Sequence[int]] = field(default_factory=dict)
    texts: Sequence[str] = ()
    nested: Sequence[str] = ()
    required: Sequence[str] = ()
    together: Sequence[Sequence[str]] = ()
    records: bool = True

    def lacking(self, keys: Collection[str]) -> str | None:
        """Return the first value that a record with these keys lacks."""

        def has(choices: str) -> bool:
            return any(name in keys for name in choices.split("|"))

        needed = [*self.required, *(name for group in self.together if any(map(has, group)) for name in group)]
        return next((choices for choices in needed if not has(choices)), None)

    def check_complete(self, place: str, keys: Collection[str]) -> None:
        """Raise an error that names the first value that a record lacks."""
        if missing := self.lacking(keys):
            raise InputError(f"{place} lacks a value for {' or '.join(map(repr, missing.split('|')))}.")


def with_unit(name: str, unit: str) -> str:
    """Return a parameter's key in a file, such as ``b_m3_mol`` for b in m³/mol."""
    plain = unicodedata.normalize("NFKC", unit).replace("Å", "angstrom").replace("10−", "1e-")
    plain = re.sub(r"^1/", "per ", re.sub("[\\^⁄]", "", plain))
    return "_".join([name, *re.findall(r"[\w-]+", plain)])


def unknown_key(place: str, key: str, spellings: Mapping[str, str], units: Mapping[str, str]) -> InputError:
    """Explain a key that is not among ``spellings``, which maps each allowed key to its parameter."""
    named = [name for name in spellings.values() if key.startswith(f"{name}_") and not key.endswith("slope")]
    if name := max(named, key=len, default=None):
        unit = f"in {units[name]}" if units.get(name) else "which has no unit"
        right = next(spelling for spelling, each in spellings.items() if each == name)
        found = key[len(name) + 1 :]
        fault = "" if key == with_unit(name, units[name]) else f", with the unknown unit {found!r:.40}"
        return InputError(f"{place} has the key {key!r:.80}{fault}. Write {right!r}, {unit}.")
    return InputError(f"{place} has the unknown key {key!r:.80}. It may have {', '.join(spellings)}.")


@cache
def _declared() -> dict[str, Any]:
    return tomllib.loads((ASSETS / "parameters" / "keys.toml").read_text(encoding="utf-8"))


def _extended(section: Section, declared: Mapping[str, Any]) -> Section:
    given = {name: value for name, value in declared.items() if name != "like"}
    units = {**section.units, **dict.fromkeys(given.get("lists", ()), ""), **given.get("units", {})}
    return replace(section, **{**given, "units": units, "texts": (*section.texts, *given.get("texts", ()))})


def sections(model: "Model") -> dict[str, Section]:
    """Return each kind of table that a model's files may hold."""
    declared = _declared().get(model.name, {})
    pure = {"molar_mass": "g/mol"} | {parameter.name: parameter.unit for parameter in model.pure}
    # Without an influence parameter a liquid only has no surface tension.
    needed = [parameter.name for parameter in model.pure if parameter.name != "influence"]
    is_correlation = model.fluid is Fluid
    binary = {parameter.name: parameter.unit for parameter in model.binary}
    binary |= {each.slope: f"{each.unit or 1}/K" for each in model.binary if each.slope}
    unset = [parameter.name for parameter in model.binary if parameter.neutral is None]
    liquids = _extended(
        Section(["liquid"], pure, required=["molar_mass"] * (not is_correlation) + needed), declared.get("liquids", {})
    )
    found = {
        "liquids": liquids,
        "solutes": _extended(Section(["solute"], liquids.units, required=needed), declared.get("solutes", {})),
        "pairs": _extended(Section(["solute", "liquid"], binary, required=unset), declared.get("pairs", {})),
        "flaws": _extended(Section(texts=[*KIND_OF], records=False), declared.get("flaws", {})),
    }
    for name, table in declared.items():
        if name not in found:
            found[name] = _extended(Section(units=found[table["like"]].units if "like" in table else {}), table)
    return found


def units_of(model: "Model") -> dict[str, str]:
    """Return the unit of every value that a model's liquids, solutes and pairs can have."""
    found = sections(model)
    return {**found["solutes"].units, **found["pairs"].units}
