"""Measurements from outside the bundle, which are only ever compared with and never fitted to."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from os import PathLike
from pathlib import Path

import numpy as np
import pandas as pd

from ...constants import ATMOSPHERE, MAX_PRESSURE, MAX_TEMPERATURE, MIN_TEMPERATURE
from ...data.bundle import sources
from ...data.files import decode, quote, read_bytes
from ...data.quantities import Unit
from ...data.reading.cells import decimal_marks, is_number, read_number
from ...data.reading.grids import Row, text_grid
from ...errors import InputError
from ...properties import MEASUREMENTS, PROPERTIES
from ...substances import parse_liquid, parse_solute, reaction
from ..observations import bundled, observations

# The columns that mark each kind of table, besides `il`, `T_K` and `source`.
_LAYOUTS = {
    kind: (*(name for name in each.conditions if name != "T_K"), each.column)
    for kind, each in MEASUREMENTS.items()
    if each.method
} | {"water_lle": ("phase", "x_water", "x_il")}
CORRELATED = [name for name, each in PROPERTIES.items() if each.correlation]
_UNKNOWN = "unknown"
_AS_WRITTEN = Unit("", "", "")
# A paper that repeats this many bundled points, or all of its own, is a bundled paper under another key.
_REPEATS = 3


def _cell(column: str, text: str, marks: set[str]) -> str | float:
    if column in ("il", "solute"):
        # Large compilations hold substances that ileos does not know; their rows are counted, not refused.
        with suppress(InputError):
            return (parse_liquid if column == "il" else parse_solute)(text).name
        return _UNKNOWN
    if column in ("source", "phase", "doi"):
        return text.strip().lower()
    try:
        return read_number(text, _AS_WRITTEN, marks)[0]
    except InputError as error:
        raise InputError(f"{column} {quote(text)} {error}.") from None


def _table(path: Path, rows: list[Row], wanted: tuple[str, ...]) -> pd.DataFrame | None:
    """Return the wanted columns from below the header that has them all, if there is one."""
    headers = ([str(cell).strip().lower() for cell in row.cells] for row in rows[:20])
    found = next(((at, cells) for at, cells in enumerate(headers) if {c.lower() for c in wanted} <= set(cells)), None)
    if found is None:
        return None
    places = [found[1].index(column.lower()) for column in wanted]
    body = [row for row in rows[found[0] + 1 :] if sum(cell != "" for cell in row.cells) > 1]
    # A row of units may stand under the header.
    if "T_K" in wanted and body and not any(map(is_number, body[0].cells)):
        body = body[1:]
    texts = [[str(row.cells[at]) if at < len(row.cells) else "" for at in places] for row in body]
    marks = decimal_marks(text for cells in texts for column, text in zip(wanted, cells, strict=True) if "_" in column)
    records = []
    for row, cells in zip(body, texts, strict=True):
        try:
            records.append([_cell(column, text, marks) for column, text in zip(wanted, cells, strict=True)])
        except InputError as error:
            raise InputError(f"{path.name}, line {row.line}: {error}") from None
    return pd.DataFrame(records, columns=list(wanted))


def _tables(folder: Path) -> Iterator[tuple[str, pd.DataFrame]]:
    layouts = {kind: ("il", "T_K", "source", *columns) for kind, columns in _LAYOUTS.items()} | {
        "keys": ("source", "doi")
    }
    for path in sorted(path for path in folder.iterdir() if path.suffix.lower() == ".csv"):
        rows = list(text_grid(decode(read_bytes(path))).rows)
        tables = ((kind, _table(path, rows, wanted)) for kind, wanted in layouts.items())
        if match := next(((kind, table) for kind, table in tables if table is not None), None):
            yield match
        elif not path.name.lower().startswith("sources"):
            expected = "; ".join(", ".join(columns) for columns in _LAYOUTS.values())
            raise InputError(f"{path.name} needs the columns il, T_K, source and one of these groups: {expected}.")


def _repeats_bundle(rows: pd.DataFrame) -> pd.Series:
    def states(table: pd.DataFrame) -> pd.MultiIndex:
        # Many laboratories measure a pure liquid at the same round state, so there the value must match as well.
        value = table["value"].where(table["property"] != "solubility", 0.0).map("{:.5g}".format)
        rounded = table.assign(T=table["T"].round(1), p=(table["p"] / 1e4).round(), value=value)
        return pd.MultiIndex.from_frame(rounded[["property", "il", "solute", "T", "p", "value"]])

    return pd.Series(states(rows).isin(states(bundled())), index=rows.index)


@lru_cache(maxsize=4096)
def _reacts(liquid: str, solute: str) -> bool:
    return (
        bool(solute) and _UNKNOWN not in (liquid, solute) and bool(reaction(parse_liquid(liquid), parse_solute(solute)))
    )


def read_outside(folder: str | PathLike[str]) -> tuple[pd.DataFrame, dict[str, int]]:
    """Return the observations in a folder of CSV files that the bundle does not hold, and counts of those set aside."""
    if not Path(folder).is_dir():
        raise InputError(f"{quote(folder, 200)} is not a folder.")
    tables = list(_tables(Path(folder)))
    measured = [observations({kind: table}) for kind, table in tables if kind != "keys"]
    if not measured:
        raise InputError(f"{quote(folder, 200)} holds no CSV file of measurements.")
    rows = pd.concat(measured, ignore_index=True).assign(conflict=False)
    dois = {key: doi for kind, table in tables if kind == "keys" for key, doi in table.itertuples(index=False) if doi}

    repeated = _repeats_bundle(rows)
    papers = repeated.groupby([rows["source"], rows["property"]])
    same_paper = rows["source"].map(lambda key: dois.get(key, key)).isin(set(sources()["doi"].str.lower()) - {""})
    same_paper |= papers.transform("all") | ((papers.transform("sum") >= _REPEATS) & (papers.transform("mean") > 0.05))
    inside = (
        rows["T"].between(MIN_TEMPERATURE, MAX_TEMPERATURE) & rows["p"].between(0, MAX_PRESSURE) & (rows["value"] > 0)
    )
    known = (rows["il"] != _UNKNOWN) & (rows["solute"] != _UNKNOWN)
    causes = {
        "the bundle holds them or their paper": same_paper | repeated,
        "ileos does not know their liquid or solute": ~known,
        "their liquid and solute react": [_reacts(*pair) for pair in zip(rows["il"], rows["solute"], strict=True)],
        "the correlations hold at 1 atm only": rows["property"].isin(CORRELATED) & (rows["p"] > 2 * ATMOSPHERE),
        "their temperature, pressure or value is outside the library's range": ~inside,
    }
    cause = pd.Series(np.select(list(causes.values()), list(causes), ""), index=rows.index)
    return rows[cause == ""], cause[cause != ""].value_counts().to_dict()
