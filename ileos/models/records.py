"""Parameter records, and the TOML files that hold them."""

import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Self

from ..assets import ASSETS
from ..constants import MAX_PRESSURE
from ..errors import InputError
from .checking import PROVENANCE, checked
from .schema import Section, sections

# From the most trustworthy. A result takes the last one found among its records.
ORIGINS = ("published", "correlated", "fitted", "predicted", "extrapolated", "uncalibrated", "edited")


@dataclass(frozen=True)
class Record:
    """Some parameters, where they come from, and the range (K, Pa) that they were fitted on."""

    label: str
    values: Mapping[str, Any]
    origin: str
    source: str
    T_range: tuple[float, float]
    p_max: float = MAX_PRESSURE
    notes: tuple[str, ...] = ()
    refusal: str = ""
    """Why the data give no ground for a number, where they do not."""

    def __post_init__(self) -> None:
        if self.origin not in ORIGINS or not self.source:
            raise ValueError(f"The record of {self.label} needs a source and one of the origins {ORIGINS}.")

    def with_values(self, **values: Any) -> Self:
        return replace(self, values={**self.values, **values})

    def derived(self, label: str, origin: str, *notes: str) -> Self:
        """Return this record as the starting point of another."""
        return replace(self, label=label, origin=origin, notes=(*self.notes, *notes))


def weakest(origins: Iterable[str]) -> str:
    return max(origins, key=ORIGINS.index)


def _sections(file: str) -> dict[str, Section]:
    # The registry holds the sets that call this, so it cannot be imported before them.
    from . import REGISTRY

    for model in REGISTRY.values():
        if file.partition("_")[0] == model.name or any(file in each.files for each in model.sets.values()):
            return sections(model)
    raise InputError(f"{file}.toml belongs to no model of REGISTRY. Its name should start with its model's, and a _.")


@cache
def load(name: str) -> dict[str, Any]:
    """Read one file of ``assets/parameters``, check it, and drop the units from its keys."""
    try:
        document = tomllib.loads((ASSETS / "parameters" / f"{name}.toml").read_text(encoding="utf-8-sig"))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{name}.toml is not TOML: {error}.") from None
    return checked(f"{name}.toml", document, _sections(name))


def find(file: Mapping[str, Any], *path: str) -> Record | None:
    """Return the record at a path of tables, which inherits whatever the tables above it state, or None."""
    table = file
    merged: dict[str, Any] = {}
    for key in (*path, None):
        merged |= {name: value for name, value in table.items() if not isinstance(value, dict)}
        if key is not None:
            if key not in table:
                return None
            table = table[key]
    values = {name: value for name, value in merged.items() if name not in PROVENANCE}
    low, high = merged["T_range"]
    label = " in ".join(key for key in path[1:])
    p_max, notes = merged.get("p_max", MAX_PRESSURE), tuple(merged.get("notes", ()))
    return Record(label, values, merged["origin"], merged["source"], (low, high), p_max, notes)
