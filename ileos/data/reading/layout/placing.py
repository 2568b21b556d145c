"""Decide what a row is, and over which groups of columns each of its headings stands."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ... import quantities as q
from ..cells import Cell, is_number, rough_value, show, unit_in
from ..grids import Row
from ..words.headers import read_header
from ..words.headings import Heading, read_heading
from .lanes import Lane

_SYMBOLS = {q.TEMPERATURE: "T", q.PRESSURE: "p"}
_PLACEHOLDER = re.compile(r"(?i)[\W_]*|n[./]?[adm]\.?|nan|none|null|inf|missing|#.*|=.*|[<>≤≥].*")


def is_placeholder(cell: Cell) -> bool:
    """Say whether a cell stands for a value that is missing, as "n/a" does."""
    return bool(_PLACEHOLDER.fullmatch(str(cell)))


def is_numbers(cells: Sequence[Cell]) -> bool:
    """Say whether some cells are a row of measurements, with no header to go by."""
    numbers = [cell for cell in cells if cell != "" and is_number(cell)]
    if len(numbers) < 2:
        return False
    first = next(cell for cell in cells if cell != "")
    # "313 K, 333 K" stands above groups of columns, and "CO2, 313 K, 1 bar" is a title.
    roles = {unit.role if (unit := unit_in(cell)) else "" for cell in numbers}
    if roles <= set(_SYMBOLS) and (len(roles) == 1 or not is_number(first)):
        return False
    if is_number(first):
        return True
    # A row may hold words such as "Density", but only a header has two quantities with their units.
    with_units = {column.role for cell in cells if isinstance(cell, str) and (column := read_header(cell)).unit}
    return len(with_units) < 2 and not any(str(cell).endswith("=") for cell in cells)


def spell_scale(row: Row, above: Row | None) -> tuple[Row, Row | None]:
    """Rewrite the bare temperatures or pressures over the columns of a wide table as ``T = 303.15 K``.

    Their quantity and unit stand before them, as in ``T/K, 303.15, 323.15`` and ``p/MPa \\ T/K, 303.15, 323.15``,
    or alone above them. Returns both rows.
    """
    filled = row.filled()
    numbers = [at for at, cell in filled.items() if is_number(cell)]
    texts = [at for at in filled if at not in numbers]
    if len(numbers) < 2 or any(at > numbers[0] for at in texts) or any(unit_in(filled[at]) for at in numbers):
        return row, above
    kept, _, label = show(filled[texts[-1]]).rpartition("\\") if texts else ("", "", "")
    column = read_header(label.strip(" =:"))
    rest = above
    upper = read_header(show(above.cell(numbers[0]))) if above and numbers[0] else None
    if upper and upper.role in _SYMBOLS and above and not any(above.cell(at) != "" for at in numbers[1:]):
        column, kept = upper, show(filled[texts[-1]]) if texts else ""
        rest = above._replace(cells=above.cells[: numbers[0]])
    if not (column.role in _SYMBOLS and column.unit and column.certain and column.scale == 1):
        return row, above
    cells = list(row.cells)
    for at in numbers:
        cells[at] = f"{_SYMBOLS[column.role]} = {show(cells[at])} {column.unit.name}"
    for at in texts[-1:]:
        cells[at] = kept.strip()
    return row._replace(cells=cells), rest


def is_failed_row(cells: Sequence[Cell], before: Sequence[Cell], after: Sequence[Cell]) -> bool:
    """Say whether the cells under the numeric columns were meant as a measurement, rather than as a heading.

    ``before`` and ``after`` are the same cells of the rows of numbers around them, where there are any.
    """
    filled = {at: cell for at, cell in enumerate(cells) if cell != ""}
    values = {at: value for at, cell in filled.items() if (value := rough_value(cell)) is not None}
    texts = [str(cell) for at, cell in filled.items() if at not in values]
    if not values:
        return len(texts) > 1 and all(map(is_placeholder, texts)) and bool(re.search(r"\w", "".join(texts)))
    if read_heading(" ".join(map(show, filled.values()))).mentioned:
        return False
    if not after or (texts and (min(filled) in values or all(map(is_placeholder, texts)))):
        return True
    # A number that carries its column on is a measurement. One that does not may be the next temperature.
    for at, value in values.items():
        low, high = (rough_value(row[at]) if row else None for row in (before, after))
        if high is not None and (value <= high if low is None else min(low, high) <= value <= max(low, high)):
            return True
    return False


def _kinds(heading: Heading) -> set[str]:
    return (heading.facts.stated() & {"liquid", "solute", "T", "p", "x"}) | set(heading.mentioned)


def _pieces(row: Row, lanes: Sequence[Lane]) -> dict[int, list[int]]:
    """Return the columns of a row that hold text, by the group that they stand in. -1 is left of every group."""
    starts = [lane.own[0] for lane in lanes]
    pieces: dict[int, list[int]] = {}
    for at in row.filled():
        pieces.setdefault(sum(start <= at for start in starts) - 1, []).append(at)
    return pieces


def distribute(row: Row, lanes: Sequence[Lane], held: Sequence[set[str]]) -> list[tuple[Heading, bool] | None]:
    """Return the heading that a row of text puts over each group, and whether it is that group's alone.

    ``held`` has the facts for which each group has had a heading of its own.
    """
    whole = read_heading(row.text)
    if len(lanes) == 1:
        return [(whole, False)]
    filled, pieces = row.filled(), _pieces(row, lanes)
    if (
        len(filled) == len(lanes)
        and len(pieces) != len(lanes)
        and all(_kinds(read_heading(show(c))) for c in filled.values())
    ):
        pieces = {number: [at] for number, at in enumerate(filled)}
    headings = {number: read_heading(" ".join(show(filled[at]) for at in own)) for number, own in pieces.items()}
    beside = [_kinds(heading) for number, heading in headings.items() if number >= 0]
    # The commas of one title cut it into cells too, but each of those says something else.
    is_title = min(filled) == 0 and len(pieces) > 1 and (whole.is_sentence or all(beside) or -1 in pieces)
    is_title = (
        is_title and sum(map(len, beside)) == len(set().union(*beside)) and not (len(beside) > 1 and not any(beside))
    )
    if len(whole.each) == len(lanes) and (len(pieces) != len(lanes) + (-1 in pieces) or is_title):
        common = whole.facts.without(whole.each[0].stated())
        return [(replace(whole, facts=common.updated(facts)), True) for facts in whole.each]
    if is_title or list(pieces) == [-1]:
        return [(whole, False)] * len(lanes)
    prefix = f"{headings[-1].text} " if -1 in headings else ""
    result: list[tuple[Heading, bool] | None] = [None] * len(lanes)
    for number, heading in headings.items():
        heading = read_heading(prefix + heading.text) if prefix else heading
        last = row.spans.get(pieces[number][-1])
        # A title that is merged over part of the table is still the whole table's.
        last = None if len(pieces) == 1 and number == 0 and not heading.is_subheading else last
        for other in range(number, len(lanes)) if number >= 0 else ():
            if other > number and (other in pieces or (last is not None and lanes[other].own[0] > last)):
                break
            if other == number or not _kinds(heading) or not _kinds(heading) <= held[other]:
                result[other] = heading, len(pieces) > 1 or number > 0 or last is not None
    return result
