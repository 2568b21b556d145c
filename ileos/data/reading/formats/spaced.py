"""Cut text whose columns are set off by spaces, and keep each cell in the column that it stands in."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ... import quantities as q
from ...quantities import IGNORED, find_unit
from ..cells import is_number, unit_in
from ..grids import MAX_COLUMNS, Row
from ..words.headers import read_header
from ..words.headings import read_heading

_SAMPLE_COLUMNS = 40
_MAX_WORDS_IN_ROW = 3
_MAX_HEADER_LENGTH = 1000
_GAP = re.compile(r"\s{2,}|\t")
# Spaces inside one value: 0.123 ± 0.002, 0.123 (2), 1.2 × 10-3, 12 %.
_INNER_SPACE = re.compile(r" ?(±|\+/-|×|·) ?|(?<=\d) (?=\([\d.,]+\)|%|[a-h*†](?: |$))| (x) (?=10[-−^⁻])")


Span = tuple[int, int]


def split_words(line: str) -> list[str]:
    """Split a row of numbers at every space that does not lie within one value."""
    return _INNER_SPACE.sub(lambda match: match[1] or match[2] or "", " ".join(line.split())).split(" ", MAX_COLUMNS)


def _continues(header: str, word: str) -> bool:
    """Say whether a word belongs to the header before it, in a line with single spaces throughout."""
    unfinished = sum(map(header.count, "([")) > sum(map(header.count, ")]")) or header[-1] in "/·×*,="
    if unfinished or word[0] in "([/·×*%=" or re.fullmatch(r"10[\d^⁰¹²³⁴⁵⁶]*", header):
        return True
    if header[-1].isdigit() and (unit := find_unit(word)) and unit.role in (q.TEMPERATURE, q.PRESSURE):
        return True
    before, alone, joined = read_header(header), read_header(word), read_header(f"{header} {word}")
    if not joined.is_numeric or not joined.certain or (word[0].isdigit() and not header.endswith(" x")):
        return False
    is_new = alone.role != IGNORED and not find_unit(word) and before.role != IGNORED
    return not is_new or (before.unit is None and before.role == alone.role and not before.certain)


def _split_header(line: str) -> list[str]:
    headers: list[str] = []
    for word in line.split():
        if headers and _continues(headers[-1], word):
            headers[-1] += f" {word}"
        else:
            headers.append(word)
    return headers


def _header_merit(cells: list[str]) -> tuple[int, bool]:
    columns = [read_header(cell) for cell in cells]
    return sum(column.unit is not None or column.role == q.UNNAMED for column in columns), len(cells) > 1


def _is_title(line: str, cells: list[str]) -> bool:
    """A line that names a system or a quantity is one heading, unless its words head columns."""
    columns, heading = [read_header(cell) for cell in cells], read_heading(line)
    if len({column.role for column in columns if column.unit and column.certain}) >= 2:
        return False
    if columns[0].unit and columns[0].role in (q.TEMPERATURE, q.PRESSURE):
        return False
    return any(heading.facts.system) or bool(heading.each or (heading.facts.quantity and not columns[0].is_numeric))


def _mostly_numbers(words: list[str]) -> bool:
    return sum(map(is_number, words[:_SAMPLE_COLUMNS])) * 2 > len(words[:_SAMPLE_COLUMNS])


def split_spaced(line: str) -> list[str]:
    """Split a line at its wide gaps, or at single spaces where those are what parts its values."""
    chunks = _GAP.split(line.strip(), MAX_COLUMNS)
    if len(chunks) > 1 and all(map(is_number, chunks)) and " " not in "".join(chunks):
        return chunks
    words = split_words(line)
    if _mostly_numbers(words):
        parts = [[chunk] if is_number(chunk) and len(chunks) > 1 else split_words(chunk) for chunk in chunks]
        return [
            cell
            for chunk, part in zip(chunks, parts, strict=True)
            for cell in (part if _mostly_numbers(part) else [chunk])
        ]
    if len(line) > _MAX_HEADER_LENGTH or sum(map(is_number, chunks)) >= 2:
        return chunks
    cells = max(chunks, _split_header(line), key=_header_merit)
    if cells is not chunks and _is_title(line, cells):
        return chunks
    numbers = sum(map(is_number, cells))
    is_sentence = numbers >= 2 and len(cells) - numbers > _MAX_WORDS_IN_ROW and not is_number(cells[0])
    return [line] if is_sentence else cells


def _spans(line: str, cells: Sequence[object]) -> list[Span] | None:
    """Return where each cell starts and ends in its line."""
    spans, end = [], 0
    for cell in map(str, cells):
        if (start := line.find(cell, end)) < 0:
            return None
        spans.append((start, end := start + len(cell)))
    return spans


def _widened(columns: list[Span], spans: list[Span] | None) -> list[Span] | None:
    """Return columns that take in one more row, or None if they would run into each other."""
    if spans is None or len(spans) != len(columns):
        return None
    wider = [(min(a[0], b[0]), max(a[1], b[1])) for a, b in zip(columns, spans, strict=True)]
    return wider if all(left[1] < right[0] for left, right in pairwise(wider)) else None


def _is_numbers(row: Row) -> bool:
    numbers = [cell for cell in row.cells[:_SAMPLE_COLUMNS] if is_number(cell)]
    return len(numbers) >= 2 and not all(map(unit_in, numbers))


def _is_header(row: Row) -> bool:
    return not _is_numbers(row) and sum(read_header(str(cell)).unit is not None for cell in row.cells) >= 2


def _sections(rows: list[Row]) -> Iterator[list[Row]]:
    """Cut before the lines of text that lead up to each header."""
    start = after_numbers = 0
    for position, row in enumerate(rows):
        if _is_numbers(row):
            after_numbers = position + 1
        elif after_numbers > start and _is_header(row):
            yield rows[start:after_numbers]
            start = after_numbers
    yield rows[start:]


def _columns(section: list[Row], lines: Sequence[str]) -> list[Span] | None:
    """Return the stretch of the line that each column fills, if the rows are lined up."""
    numbers = [row for row in section if _is_numbers(row)]
    widths = Counter(len(row.cells) for row in numbers)
    if not widths:
        return None
    header = max(filter(_is_header, section), key=lambda row: len(row.cells), default=None)
    usual = widths.most_common(1)[0][0]
    width = max(
        [usual, *(len(row.cells) for row in numbers if len(row.cells) > usual and all(map(is_number, row.cells)))]
    )
    width = len(header.cells) if header and len(header.cells) in widths and len(header.cells) > width else width
    if all(len(row.cells) == width for row in section):
        return None
    full = [row for row in numbers if len(row.cells) == width]
    columns = _spans(lines[full[0].line - 1], full[0].cells)
    for row in full:
        columns = columns and _widened(columns, _spans(lines[row.line - 1], row.cells))
    # Rows of equally long numbers line up by accident, even where each gap was cut to one space.
    if columns is None or not any(_GAP.search(lines[row.line - 1]) for row in section if len(row.cells) > 1):
        return None
    return (header and _widened(columns, _spans(lines[header.line - 1], header.cells))) or columns


def _placed(row: Row, line: str, columns: list[Span]) -> Row:
    """Return a short row with each cell in the column above it, or unchanged if that is not beyond doubt."""
    spans = _spans(line, row.cells)
    if spans is None or len(row.cells) >= len(columns) or (len(row.cells) > 1 and not _GAP.search(line)):
        return row
    cells, last = [""] * len(columns), -1
    for cell, (start, end) in zip(row.cells, spans, strict=True):
        over = [at for at, (left, right) in enumerate(columns) if start < right and end > left]
        if not is_number(cell):
            over = over[:1] or [min(range(len(columns)), key=lambda at: abs(columns[at][0] - start))]
        if len(over) != 1 or over[0] <= last:
            return row
        cells[last := over[0]] = str(cell)
    return row._replace(cells=cells)


def line_up(rows: list[Row], lines: Sequence[str]) -> list[Row]:
    """Give each row that is shorter than its neighbours its empty cells back, where their place shows."""
    lines = [line.expandtabs() for line in lines]
    result: list[Row] = []
    for section in _sections(rows):
        columns = _columns(section, lines)
        result += [_placed(row, lines[row.line - 1], columns) for row in section] if columns else section
    return result
