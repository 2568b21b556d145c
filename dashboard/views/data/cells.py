"""A block of the visitor's own cells, each with the role that it was given."""

import re
from collections.abc import Mapping
from itertools import pairwise

from ileos.data import quantities as q
from ileos.data.reading import Reading
from ileos.data.reading.layout.blocks import HEADER, HEADING, NOT_UNDERSTOOD, NOTE, UNIT
from ileos.data.reading.report import BlockReading
from ileos.data.reading.roles import LEFT_OUT, Labelled, label_cells, role_of_column

from ...widgets.markup import Markup, tag

_MAX_ROWS, _MAX_LEFT_OUT, _MAX_ABOVE = 5, 3, 6
_MAX_COLUMNS = 24
_MAX_CELL_LENGTH, _MAX_HEADING_LENGTH = 44, 160
# The role of a value stands over its column. Any other cell carries its own.
_SELF_LABELLED = (HEADING, NOTE, NOT_UNDERSTOOD)


def _style(role: str) -> str:
    """All measured quantities share one colour, and so do all names."""
    group = "measured" if role in q.KIND_OF_ROLE else "name" if role in (q.LIQUID, q.SOLUTE) else role
    return "role-" + re.sub(r"\W+", "-", group)


def _cut(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def _row(line: int, cells: Mapping[int, Labelled], shown: list[int], entry: BlockReading) -> Markup:
    is_record = line >= entry.block.records[0].line and line not in entry.block.above
    roles = {cell.role for cell in cells.values()}
    status = LEFT_OUT if line in entry.left_out else next((role for role in (HEADER, UNIT) if role in roles), "")
    items = [
        tag("th", line or "", tag("small", status) if status else None, scope="row", title=entry.left_out.get(line))
    ]
    # A heading to the left of the columns on show still holds for them.
    if not is_record and not cells.keys() & set(shown) and (left := [c for at, c in cells.items() if at < shown[-1]]):
        cells = {shown[0]: left[-1], **cells}
    starts = [number for number, at in enumerate(shown) if at in cells or number == 0]
    for start, end in pairwise([*starts, len(shown)]):
        cell = cells.get(shown[start], Labelled("", ""))
        is_text = cell.role in _SELF_LABELLED and not (is_record and shown[start] in entry.block.positions)
        text = _cut(cell.text, _MAX_HEADING_LENGTH if is_text else _MAX_CELL_LENGTH)
        label = tag("small", cell.role) if is_text else None
        span = end - start if is_text else 1
        items.append(
            tag("td", text, label, class_=_style(cell.role) if cell.role else None, colspan=span if span > 1 else None)
        )
        items += [tag("td")] * (end - start - span)
    return tag("tr", *items)


def _head(entry: BlockReading, position: int) -> Markup:
    at = entry.block.positions.index(position)
    role = role_of_column(entry, at)
    name, _, unit = entry.columns[at].reading.partition(": ") if role in q.NUMERIC_ROLES else (role, "", "")
    return tag("th", name, tag("small", unit) if unit else None, scope="col", class_=_style(role))


def _lines(entry: BlockReading) -> list[int]:
    block = entry.block
    first = [record.line for record in block.records[:_MAX_ROWS]]
    left_out = [line for line in sorted(entry.left_out) if line not in first][:_MAX_LEFT_OUT]
    return sorted({*block.above[-_MAX_ABOVE:], block.header_line, *first, *left_out})


def cell_table(reading: Reading, entry: BlockReading) -> Markup:
    """Return a block's headings, its first rows and the first that were left out, under the role of each column."""
    block = entry.block
    layout = next(layout for layout in reading.layouts if layout.sheet is block.sheet)
    cells = label_cells(reading, layout, _lines(entry))
    filled = {at for row in cells.values() for at in row}
    shown = [position for position in block.positions if position in filled][:_MAX_COLUMNS]
    heads = [tag("th", "Point" if block.name else "Row", scope="col"), *(_head(entry, position) for position in shown)]
    rows = [_row(line, row, shown, entry) for line, row in cells.items()]
    if (more := len(block.records) - sum(record.line in cells for record in block.records)) > 0:
        rows.append(tag("tr", tag("td", f"… and {more:,} more", colspan=len(shown) + 1, class_="muted")))
    table = tag("table", tag("thead", tag("tr", *heads)), tag("tbody", *rows), class_="cells")
    return tag("div", table, class_="scroll", tabindex=0, role="group", aria_label="Your cells and their roles")
