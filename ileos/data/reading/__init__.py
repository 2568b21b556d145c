"""Read a user's measurements from a table, a workbook, or an ILThermo or ThermoML file."""

import re
import warnings
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import pandas as pd

from ...errors import InputError
from ...substances import Liquid, Solute, parse_liquid, parse_solute
from ..files import MAX_ROWS, File, decode, quote, read_bytes, too_large
from ..quantities import KINDS
from .captions import Context
from .cells import Cell
from .databases import DataSet, read_ilthermo, read_thermoml, to_table
from .grids import Grid, text_grid, workbook_grids
from .headers import Column, correct
from .points import Point, Problem, Unnamed, read_points
from .series import OtherKind, find_series
from .tables import Table, find_tables

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old (.xls) or password-protected workbook. Save it as a plain xlsx or CSV file",
    b"%PDF-": "a PDF. Copy the table out of it and paste or save that as text",
    b"\x1f\x8b": "compressed. Unpack it first",
}
_MAX_TABLES = 2000
_MAX_VALUES = 5 * MAX_ROWS
_LISTED = 10


@dataclass(frozen=True)
class Document:
    """A file cut into tables, before the user's corrections."""

    tables: list[Table]
    skipped: list[str]


@dataclass
class Reading:
    """What a file gave, and what it did not.

    Attributes
    ----------
    points
        One table per kind of measurement, with the bundle's columns.
    columns
        How each column was read, with its first cells, by label.
    problems
        The rows that were left out, each with its line and cause.
    skipped, notes
        Sentences on the sets that were left out, and on what was assumed.
    questions
        What the user must settle before a table can be read.
    unnamed
        "liquid" or "solute", if a question is about that.
    """

    points: dict[str, pd.DataFrame] = field(default_factory=dict)
    columns: dict[str, tuple[Column, list[Cell]]] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    questions: list[str] = field(default_factory=list)
    unnamed: set[str] = field(default_factory=set)

    @property
    def omissions(self) -> str:
        """The first of the rows and sets that were left out, one to a line."""
        lines = [f"Left out {problem}." for problem in self.problems[:_LISTED]] + self.skipped[:_LISTED]
        more = len(self.problems) + len(self.skipped) - len(lines)
        return "\n".join([*lines, f"... and {more:,} more."] if more else lines)

    @property
    def failure(self) -> str:
        """Why the reading cannot be used as it stands, or an empty string."""
        if self.questions:
            return "\n".join(self.questions[:_LISTED])
        return "" if self.points else f"No measurement could be read.\n{self.omissions}".strip()


def _from_sets(sets: Iterable[DataSet]) -> Document:
    document = Document([], [])
    for data in sets:
        try:
            if not data.rows:
                raise OtherKind("it has no points")
            document.tables.append(to_table(data))
        except OtherKind as reason:
            document.skipped.append(f"Skipped {data.name}: {reason}.")
    return document


def _from_grids(grids: list[Grid]) -> Document:
    found = [(grid, find_tables(grid)) for grid in grids]
    tables = [table for _, tables in found for table in tables]
    if not tables:
        raise InputError(
            "No rows of numbers were found. A table needs a header such as 'T/K, p/MPa, x' and rows below it."
        )
    # Beside a recognised table, other numbers are a title block or a sheet of notes, not a reason to stop.
    kept = [table for table in tables if table.is_recognised] or tables
    skipped = [f"Skipped sheet {grid.name!r}: it has no rows of numbers." for grid, tables in found if not tables]
    skipped += [
        f"Skipped the numbers from {table.place} {table.records[0].line}: no header above them was recognised."
        for table in tables
        if kept is not tables and not table.is_recognised
    ]
    return Document(kept, skipped)


def load(file: File) -> Document:
    """Cut a file into tables. Its content decides the format, whatever its name."""
    content = read_bytes(file)
    for signature, advice in _OTHER_FORMATS.items():
        if content.startswith(signature):
            raise InputError(f"The file is {advice}.")
    if content.startswith(b"PK\x03\x04"):
        document = _from_grids(workbook_grids(content))
    elif re.match(r'\s*+(?:\[\s*+)?\{\s*+["}]', text := decode(content)):
        document = _from_sets(read_ilthermo(text))
    elif re.match(r"\s*+<(?:[?!]|html|(?:\w+:)?DataReport)", text):
        document = _from_sets(read_thermoml(text))
    else:
        document = _from_grids([text_grid(text)])
    if sum(len(table.records) for table in document.tables) > MAX_ROWS:
        raise too_large(f"it has over {MAX_ROWS:,} rows")
    if len(document.tables) > _MAX_TABLES:
        raise too_large(f"it holds over {_MAX_TABLES:,} separate tables")
    return document


def _corrections(document: Document, columns: Mapping[str, str]) -> dict[str, str]:
    labels = {column.label: None for table in document.tables for column in table.columns}
    by_any_case = {label.lower(): label for label in labels}
    corrections = {}
    for name, reading in columns.items():
        label = name if name in labels else by_any_case.get(" ".join(str(name).lower().split()))
        if label is None:
            raise InputError(
                f"There is no column {quote(name)}. The file has {', '.join(map(quote, list(labels)[:20]))}."
            )
        corrections[label] = reading
    return corrections


def interpret(
    document: Document,
    liquid: str | Liquid | None = None,
    solute: str | Solute | None = None,
    columns: Mapping[str, str] | None = None,
) -> Reading:
    """Read the points of a document. What is unclear is returned as ``questions``, for a preview to show."""
    chosen = Context(
        None if liquid is None else parse_liquid(liquid).name, None if solute is None else parse_solute(solute).name
    )
    corrections = _corrections(document, columns or {})
    reading = Reading(skipped=list(document.skipped))
    points: dict[str, list[Point]] = {}
    other_systems: Counter[str] = Counter()
    values = 0
    for original in document.tables:
        corrected = [correct(c, corrections[c.label]) if c.label in corrections else c for c in original.columns]
        table = replace(original, columns=corrected)
        try:
            series = find_series(table, solute is not None)
            if (values := values + len(series) * len(table.records)) > _MAX_VALUES:
                raise too_large(f"it has over {_MAX_VALUES:,} measured values")
            harvest = read_points(table, series, chosen)
        except OtherKind as reason:
            reading.skipped.append(f"Skipped {table.name or 'the table'}: {reason}.")
        except InputError as question:
            reading.questions.append(
                f"In {table.name}: {question}" if len(document.tables) > 1 and table.name else str(question)
            )
            reading.unnamed.update([question.role] if isinstance(question, Unnamed) else [])
        else:
            for kind, rows in harvest.points.items():
                points.setdefault(kind, []).extend(rows)
            reading.problems += harvest.problems
            reading.notes += harvest.notes
            other_systems += harvest.other_systems
        for position, column in enumerate(table.columns):
            reading.columns.setdefault(column.label, (column, table.sample(position)[:3]))
    reading.skipped += [
        f"Skipped {count} points of {name}: another system was asked for." for name, count in other_systems.items()
    ]
    reading.notes, reading.questions = list(dict.fromkeys(reading.notes)), list(dict.fromkeys(reading.questions))
    reading.points = {
        kind: pd.DataFrame(points[kind], columns=list(KINDS[kind].columns)) for kind in KINDS if kind in points
    }
    return reading


def read_report(
    path: File,
    liquid: str | Liquid | None = None,
    solute: str | Solute | None = None,
    *,
    columns: Mapping[str, str] | None = None,
) -> Reading:
    """Read a file as `read_measurements` does, and return the points by kind with the full list of omissions."""
    reading = interpret(load(path), liquid, solute, columns)
    if reading.failure:
        raise InputError(reading.failure)
    return reading


def read_measurements(
    path: File,
    liquid: str | Liquid | None = None,
    solute: str | Solute | None = None,
    *,
    columns: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """Read solubilities, densities, surface tensions or vapour pressures from a file.

    Parameters
    ----------
    path
        CSV, TSV, space-aligned text, xlsx, ILThermo JSON or ThermoML XML: a path, an open file or bytes.
    liquid, solute
        Name the system where the file does not, and select it where the file does.
    columns
        Corrections by header, such as ``{"P": "bar", "S": "mol %", "T2": "ignore"}``.

    Returns
    -------
    DataFrame
        One row per measurement, with the bundle's columns: ``il``, ``solute``, ``T_K``, ``p_MPa``, ``x_solute``,
        ``density_kg_m3``, ``surface_tension_mN_m`` or ``p_Pa``, and ``source``. With several kinds in one file, a
        row is NaN in the columns of the others. Rows and sets that were left out are named in a warning, and
        listed in ``attrs["problems"]`` and ``attrs["skipped"]``.

    Raises
    ------
    InputError
        If nothing can be read, or a column's meaning or unit is unclear. No unit is guessed.
    """
    reading = read_report(path, liquid, solute, columns=columns)
    if reading.omissions:
        warnings.warn(reading.omissions, stacklevel=2)
    table = pd.concat(reading.points.values(), ignore_index=True)
    table = table[[*table.columns.drop("source"), "source"]]
    table.attrs = {"problems": list(map(str, reading.problems)), "skipped": reading.skipped, "notes": reading.notes}
    return table
