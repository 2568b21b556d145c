"""Find the header among some rows of text, and join a header of several rows into one."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ... import quantities as q
from ..cells import Cell, is_number, show
from ..grids import Row
from ..words.facts import Column, Facts
from ..words.headers import read_header
from ..words.headings import read_heading
from .blocks import HEADER, UNIT

_MAX_ROWS_ABOVE = 50
_NO_UNIT = re.compile(r"[(\[]? ?(?:[-%1]|[x×]? ?10\^?-?\d|dimensionless)? ?[)\]]?")


@dataclass
class Header:
    """The text over each column, the rows of text that are left above and below it, and the roles of its cells."""

    cells: list[str]
    above: list[Row]
    below: list[Row]
    marks: dict[int, dict[int, str]]


def column_of(header: str) -> Column:
    """Read a header, which may be no more than ``x1 = 0.102`` if the title says what was measured."""
    if "=" in header and (heading := read_heading(header)).is_subheading and not heading.facts.quantity:
        return Column(read_header(header).label, q.UNNAMED, facts=heading.facts)
    # "p/MPa (x = 0.1)" is a header with a heading of its own.
    if (match := re.fullmatch(r"(.+?)(?: at |, ?| ?\()([^=(]+=[^=]+?)\)?", header)) and (
        x := read_heading(match[2]).facts.x
    ):
        column = read_header(match[1])
        return replace(column, label=read_header(header).label, facts=column.facts.updated(Facts(x=x)))
    return read_header(header)


def label_columns(headers: Sequence[str]) -> list[Column]:
    """Read headers, and give each column a label of its own, by which the user can correct it."""
    seen: Counter[str] = Counter()
    columns = []
    for number, header in enumerate(headers, 1):
        column = column_of(header)
        label = column.label or f"column {number}"
        seen[label] += 1
        columns.append(replace(column, label=label if seen[label] == 1 else f"{label} #{seen[label]}"))
    return columns


def is_header(cells: Sequence[Cell]) -> bool:
    """Say whether some cells name two quantities, or one and the liquids, gases or conditions of the other columns."""
    columns = [column_of(cell) for cell in cells if isinstance(cell, str) and cell]
    numeric = [column for column in columns if column.is_numeric]
    if len({column.role for column in numeric}) >= 2:
        return any(column.certain for column in numeric)
    first = next((str(cell) for cell in cells if cell != ""), "")
    keyed = bool(numeric) and column_of(first).is_numeric and numeric[0].certain and numeric[0].unit is not None
    # "T/K, 313.15 K" is a condition in two cells.
    others = (
        [c for c in columns if c.role == q.UNNAMED and (c.facts.T is None or numeric[0].role != q.TEMPERATURE)]
        if keyed
        else []
    )
    return bool(others)


def _heads_something_else(row: Row) -> bool:
    """Say whether a row heads a table whose rows must not be read under the header before."""
    filled = list(map(show, row.filled().values()))
    has_unit = any(c.unit and c.certain and c.role != q.COMPOSITION for c in map(read_header, filled))
    return has_unit and len(filled) >= 2 and not any(map(is_number, filled)) and "=" not in "".join(filled)


def _is_unit(cell: Cell) -> bool:
    text = q.normalise(show(cell))
    return bool(
        q.find_unit(text)
        or _NO_UNIT.fullmatch(text)
        or re.fullmatch(r"[(\[]?m?(?:mol|k?g) ?\w* ?/ ?(?:mol|k?g)\b.*", text)
    )


def _placed_units(headers: list[str], row: Row, spaced: bool) -> list[str]:
    units = [show(row.cell(at)) if at not in row.repeated else "" for at in range(max(len(headers), len(row.cells)))]
    if not spaced or len(row.cells) == len(headers):
        return units
    # Nothing marks the place of a column with no unit, so each unit goes to the next column that it suits.
    waiting, units = [unit for unit in units if unit], []
    for header in headers:
        suits = waiting and q.find_unit(q.normalise(waiting[0]), read_header(header).role)
        units.append(waiting.pop(0) if suits else "")
    return units


def _spread(headers: list[str], below: list[str]) -> list[str]:
    """A header that spans several columns, each with its own cell below, stands only in the first of them."""
    headers = headers + [""] * (len(below) - len(headers))
    for at in range(1, len(below)):
        if not headers[at] and below[at] and below[at - 1] and read_header(headers[at - 1]).is_numeric:
            headers[at] = headers[at - 1]
    return headers


def _join_below(headers: list[str], row: Row, spaced: bool) -> tuple[list[str], Row | None] | None:
    """Return the headers completed by the row below them, and the headings that are left of that row.

    Returns None if the row is no part of the header.
    """
    below = _placed_units(headers, row, spaced)
    if any(is_number(cell) and not read_heading(cell).is_subheading for cell in below if cell not in ("", "1")):
        return None
    if sum(read_header(cell).is_numeric and not _is_unit(cell) for cell in below) >= 2 and is_header(below):
        return None
    spread = _spread(headers, below)
    joined = [f"{top} {cell if cell.strip('()[]-–1') else ''}".strip() for top, cell in zip(spread, below, strict=True)]
    gains = [
        bool(cell) and read_header(new).unit is not None and (_is_unit(cell) or not read_header(old).unit)
        for new, old, cell in zip(joined, spread, below, strict=True)
    ]
    if not any(gains) and spread[: len(headers)] == headers and not any(spread[len(headers) :]):
        return None
    left: list[Cell] = [""] * len(below)
    for at, cell in enumerate(below):
        heading = read_heading(cell)
        if (
            cell
            and not _is_unit(cell)
            and not gains[at]
            and read_header(spread[at]).is_numeric
            and (heading.is_subheading or (not heading.is_understood and cell[0] not in "(["))
        ):
            joined[at], left[at] = spread[at], cell
    return joined, Row(row.line, left) if any(left) else None


def _join_above(headers: list[str], row: Row) -> tuple[list[str], list[int]]:
    """Return the headers completed by the row above them, and the columns of that row which were used."""
    filled, width = row.filled(), len(headers)
    headers, used = headers + [""] * (max(filled, default=0) + 1 - len(headers)), []
    for at, cell in filled.items():
        upper, lower = read_header(show(cell)), read_header(headers[at])
        if list(filled) == [0] and not row.spans and upper.role not in (q.TEMPERATURE, q.PRESSURE):
            break  # a title
        if not headers[at] and (upper.role in q.TEXT_ROLES or (upper.is_numeric and upper.certain)):
            headers[at] = show(cell)
        elif not (
            upper.is_numeric and upper.certain and upper.role == lower.role and upper.facts.system == Facts().system
        ):
            continue
        elif lower.unit is None and upper.unit is not None:
            headers[at] = show(cell)
        used.append(at)
    return headers[: max([width, *(at + 1 for at in used)])], used


def _texts(row: Row) -> list[str]:
    return ["" if at in row.repeated else show(cell) for at, cell in enumerate(row.cells)]


def _main_row(rows: list[Row], width: int, is_first: bool) -> int | None:
    nearest = list(enumerate(rows))[:-_MAX_ROWS_ABOVE:-1]
    for position, row in nearest:
        # In a header of two rows, neither may name two quantities by itself.
        above = rows[position - 1] if position else Row(0, ())
        if is_header(_texts(row)) or (len(row.filled()) > 1 and not is_header(_texts(above))
                                      and is_header(_join_above(_texts(row), above)[0])
                                      and any(column_of(cell).role != q.IGNORED for cell in _texts(row))):  # fmt: skip
            return position
    found = [at for at, row in nearest if _heads_something_else(row) and not all(map(_is_unit, row.cells))]
    if is_first:
        found += [at for at, row in nearest if width <= len(row.cells) and not read_heading(row.text).is_subheading]
    return next(iter(found), None)


def find_header(rows: list[Row], width: int, is_first: bool, spaced: bool) -> Header | None:
    """Return the header among the rows of text above a row of ``width`` cells.

    Above the ``is_first`` numbers of a sheet any row that is wide enough will do, so that the user can correct it.
    """
    main = _main_row(rows, width, is_first)
    if main is None:
        return None
    # A row of units looks like a header too.
    if main and (all(map(_is_unit, rows[main].cells)) or is_header(_texts(rows[main - 1]))):
        main -= bool(_join_below(_texts(rows[main - 1]), rows[main], spaced))
    headers, above, below = _texts(rows[main]), rows[:main], rows[main + 1 :]
    marks = {rows[main].line: dict.fromkeys(rows[main].filled(), HEADER)}
    for _ in range(2):
        if above and (joined := _join_above(headers, above[-1]))[1]:
            headers, row = joined[0], above.pop()
            marks[row.line] = dict.fromkeys(joined[1], HEADER)
            rest = row._replace(cells=["" if at in joined[1] else cell for at, cell in enumerate(row.cells)])
            above += [rest] if rest.filled() else []
    headings: list[Row] = []
    while below and len(marks) < 4 and (completed := _join_below(headers, below[0], spaced)):
        headers, left = completed
        marks[below[0].line] = dict.fromkeys(below[0].filled(), UNIT)
        headings, below = headings + ([left] if left else []), below[1:]
    return Header(headers, above, headings + below, marks)
