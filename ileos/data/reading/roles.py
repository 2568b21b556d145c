"""Show the user's own cells with the role that each was given."""

from collections.abc import Iterable
from typing import NamedTuple

from .. import quantities as q
from .cells import show
from .layout.blocks import HEADER, NOT_UNDERSTOOD, Layout
from .report import BlockReading, Reading

UNUSED, LEFT_OUT = "not used", "left out"
_CHECKED = (*q.TEXT_ROLES, q.VAPOR, q.COMPONENT, "heading")


class Labelled(NamedTuple):
    """A cell's text and role. That of a value is its column's, such as "pressure"."""

    text: str
    role: str


def role_of_column(entry: BlockReading, at: int) -> str:
    """Return what a block does with one of its columns."""
    column = entry.columns[at]
    if column.is_unknown or column.role == q.UNNAMED:
        return NOT_UNDERSTOOD
    is_used = at in entry.used or column.role in _CHECKED or (column.is_numeric and bool(entry.verdict))
    return column.role if is_used else UNUSED


def label_cells(reading: Reading, layout: Layout, lines: Iterable[int] | None = None) -> dict[int, dict[int, Labelled]]:
    """Return every cell that holds anything in some lines of a sheet, or in all of them, by line and column."""
    wanted = None if lines is None else set(lines)
    roles: dict[int, dict[int, str]] = {}
    for entry in reading.blocks:
        block = entry.block
        for record in block.records if block.sheet is layout.sheet else ():
            if wanted is None or record.line in wanted:
                known = roles.setdefault(record.line, {})
                for at, position in enumerate(block.positions):
                    # A cell that blocks share is left out only if all of them leave it out.
                    if record.line in entry.left_out or entry.is_skipped:
                        known.setdefault(position, LEFT_OUT)
                    else:
                        known[position] = role_of_column(entry, at)
    cells = {}
    for row in layout.sheet.rows:
        if wanted is None or row.line in wanted:
            row = layout.fitted.get(row.line, row)
            known = roles.get(row.line, {}) | layout.marks.get(row.line, {})
            # A database's header is line 0. A cell beyond the header's columns is read by no block.
            other = HEADER if row.line == 0 else UNUSED if row.line in roles else NOT_UNDERSTOOD
            cells[row.line] = {at: Labelled(show(cell), known.get(at, other)) for at, cell in row.filled().items()}
    return cells
