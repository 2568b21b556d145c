"""Repeat a condition that is printed once for a group of rows down that group."""

from collections.abc import Sequence
from itertools import pairwise

from ... import quantities as q
from ..cells import Cell, rough_value
from ..layout.blocks import Record
from ..words.facts import Column
from .naming import NAMING_ROLES

_DITTO = ('"', "''", "〃", "”", "ditto")
_CONDITIONS = (q.TEMPERATURE, q.PRESSURE, q.COMPOSITION)


def _runs_through(cells: Sequence[Cell], starts: Sequence[int]) -> bool:
    """Say whether a column rises or falls through each group, and turns back where the next one starts."""
    values = [rough_value(cell) for cell in cells]
    steps = {
        row: (after > before) - (after < before)
        for row, (before, after) in enumerate(pairwise(values), 1)
        if before is not None and after is not None
    }
    between = [steps.pop(row, None) for row in starts[1:]]
    within = set(steps.values())
    return (
        len(within) == 1
        and within != {0}
        and bool(between)
        and not within.intersection(between)
        and None not in between
    )


def _is_printed_once(at: int, columns: Sequence[Column], rows: list[list[Cell]], earlier: list[int]) -> bool:
    cells = [row[at] for row in rows]
    starts = [row for row, cell in enumerate(cells) if cell != ""]
    if not starts or starts[0] or len(starts) == len(cells) or any(a == b != "" for a, b in pairwise(cells)):
        return False
    role, sparse = columns[at].role, len(starts) * 2 <= len(cells)
    if sparse and role not in (q.PRESSURE, q.COMPOSITION):
        return True
    # Blanks may as well be values that were not measured, unless the other columns show the groups.
    conditions = [other for other, column in enumerate(columns) if column.role in _CONDITIONS]
    leads = all(other >= at or other in earlier for other in conditions)
    running = (other for other in conditions if other != at and other not in earlier)
    grouped = any(_runs_through([row[other] for row in rows], starts) for other in running)
    # One blank cell is no pattern.
    repeats = sum(after - before > 1 for before, after in pairwise([*starts, len(cells)])) > 1
    return (sparse and leads) or (grouped and repeats and (leads or sparse or role == q.TEMPERATURE))


def fill_down(
    records: Sequence[Record], columns: Sequence[Column], kept_blank: Sequence[int]
) -> tuple[list[Record], list[int]]:
    """Return the records with their groups filled in, and the columns that this was done for.

    The columns ``kept_blank``, such as those of measured values, are never filled.
    """
    candidates = [
        at
        for at, column in enumerate(columns)
        if column.role in (*_CONDITIONS, *NAMING_ROLES) and at not in kept_blank
        and any(record.cells[at] == "" or record.cells[at] in _DITTO for record in records if not record.fault)
    ]  # fmt: skip
    if not candidates:
        return list(records), []
    rows = [list(record.cells) for record in records]
    whole = [row for row, record in zip(rows, records, strict=True) if not record.fault]
    filled: list[int] = []
    for at in candidates:
        blanks = (*_DITTO, "") if _is_printed_once(at, columns, whole, filled) else _DITTO
        names = [other for other in range(at) if columns[other].role in NAMING_ROLES]
        changed = False
        for number in range(1, len(rows)):
            above, row = rows[number - 1], rows[number]
            # A row that cannot be read may have begun the next group, and so does another liquid.
            if (
                row[at] in blanks
                and not records[number - 1].fault
                and all(row[other] == above[other] for other in names)
            ):
                row[at], changed = above[at], True
        filled += [at] if changed else []
    return [record._replace(cells=row) for record, row in zip(records, rows, strict=True)], filled
