"""Read the JSON of ILThermo, and hand that of ThermoML on."""

import json
import re
from collections.abc import Iterable
from typing import Any

from ....errors import InputError
from ..grids import MAX_COLUMNS
from .datasets import Compound, DataSet, Variable, without_tags
from .thermoml import read_report, to_element


def _first(cell: Any) -> str:
    """A cell is a value with or without its uncertainty."""
    value = next(iter(cell), None) if isinstance(cell, list) else cell
    return "" if value is None else str(value).strip()


def _variable(head: list[Any], compounds: list[Compound], is_measured: bool) -> Variable:
    """ILThermo writes the compound into the term: "Mole fraction of water", "Mass ratio of water to solvent"."""
    label = " ".join(without_tags(head[0]).split())
    for compound in sorted(compounds, key=lambda compound: -len(compound.name)):
        before, named, after = re.sub(r" of component ", " of ", label).partition(f" of {compound.name}")
        if named:
            term = f"{before} of solute{after}" if after.startswith(" to ") else before + after
            return Variable(label, term, compound, _first(head[1:]), is_measured)
    return Variable(label, label, None, _first(head[1:]), is_measured)


def _set(number: int, entry: dict[str, Any]) -> DataSet:
    heads = entry["dhead"][:MAX_COLUMNS]
    compounds = [
        Compound(" ".join(each["name"].split()), str(each.get("formula") or "")) for each in entry["components"][:20]
    ]
    return DataSet(
        number,
        compounds,
        [phase.strip() for phase in entry["phases"]],
        [_variable(head, compounds, head is heads[-1]) for head in heads],
        [list(map(_first, row)) if isinstance(row, list) and len(row) == len(heads) else [] for row in entry["data"]],
        str((entry.get("ref") or {}).get("full") or "").strip(),
        " ".join(map(str, entry.get("constr") or [])),
    )


def read_json(text: str) -> Iterable[DataSet]:
    """Read a ThermoML report, one ILThermo set, or a list of ILThermo sets."""
    try:
        document = json.loads(text)
        report = document.get("DataReport", document) if isinstance(document, dict) else None
        if isinstance(report, dict) and {"PureOrMixtureData", "ReactionData", "Compound"} & set(report):
            return read_report(to_element("DataReport", report))
    except (ValueError, RecursionError) as error:
        raise InputError(f"The JSON file is damaged: {error}.") from None
    try:
        entries = document if isinstance(document, list) else [document]
        return [_set(number, entry) for number, entry in enumerate(entries, 1)]
    except (LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(
            "The JSON file is neither a ThermoML report nor an ILThermo data set, which has the lists 'components', "
            "'phases', 'dhead' and 'data'."
        ) from None
