"""Find the delimiter of a text, and cut it into rows of cells."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from ... import quantities as q
from ...files import MAX_ROWS, too_large
from ..cells import is_number
from ..grids import MAX_COLUMNS, MAX_LINES, SPACES, Grid, Row
from ..words.headers import read_header
from .spaced import line_up, split_spaced

_DELIMITERS = ("\t", ";", ",", "|", SPACES)
_SAMPLE_LINES = 120
_SAMPLE_COLUMNS = 40
_SAMPLE_LENGTH = 1000
_MAX_LINES_IN_CELL = 10
# As in [P6,6,6,14] and 1,3-dimethylimidazolium, which nobody thinks to put in quotes.
_COMMA_IN_NAME = re.compile(r"\[[A-Za-z]\w{0,6}(?:,\w{1,8}){1,4}\]|(?<![\w.])(?:\d,\d|N,N)-(?=[dD]i[a-z]{4})")


def _split_quoted(lines: Sequence[str], start: int, delimiter: str) -> tuple[list[str], int]:
    """Return one record and its number of lines. A stray quote spoils its own line only."""
    reader = csv.reader(
        (line + "\n" for line in lines[start : start + _MAX_LINES_IN_CELL]), delimiter=delimiter, skipinitialspace=True
    )
    try:
        cells = next(reader)
    except csv.Error:
        return lines[start].split(delimiter, MAX_COLUMNS), 1
    spanned = lines[start : start + reader.line_num]
    swallows_rows = any(sum(map(is_number, line.split(delimiter, MAX_COLUMNS))) >= 2 for line in spanned[1:-1])
    opens_twice = len(spanned) > 1 and not re.search(rf'" *(?:{re.escape(delimiter)}|$)', spanned[-1])
    if swallows_rows or opens_twice or (len(spanned) > 1 and sum(line.count('"') for line in spanned) % 2):
        return lines[start].split(delimiter, MAX_COLUMNS), 1
    return cells, reader.line_num


def _split(lines: Sequence[str], delimiter: str) -> Iterator[Row]:
    position = 0
    while position < len(lines):
        line, count = lines[position], 1
        if line and not line.isspace():
            if delimiter == SPACES:
                cells = split_spaced(line)
            elif '"' in line:
                cells, count = _split_quoted(lines, position, delimiter)
            elif delimiter == "," and _COMMA_IN_NAME.search(line):
                protected = _COMMA_IN_NAME.sub(lambda name: name[0].replace(",", "\0"), line)
                cells = [cell.replace("\0", ",") for cell in protected.split(",", MAX_COLUMNS)]
            else:
                cells = (line.strip().strip("|") if delimiter == "|" else line).split(delimiter, MAX_COLUMNS)
            cells = [cell.strip() for cell in cells[:MAX_COLUMNS]]
            if any(cells):
                yield Row(position + 1, cells)
        position += count


def _score(lines: Sequence[str], delimiter: str) -> tuple[int, int]:
    """Count the quantities in the best header that has numbers below it or, failing such a header, the numbers."""
    best = pending = numbers = 0
    for row in islice(_split(lines, delimiter), _SAMPLE_LINES):
        cells = row.cells[:_SAMPLE_COLUMNS]
        if (count := sum(map(is_number, cells))) >= 2:
            best, numbers = max(best, pending), numbers + count
        else:
            columns = [read_header(str(cell)) for cell in cells]
            roles = {column.role for column in columns if column.is_numeric and column.certain}
            pending = max(pending, len(roles) + (len(roles) == 1 and any(c.role == q.UNNAMED for c in columns)))
    if best >= 2:
        return best, 0
    # Commas and spaces also occur within numbers, and splitting there makes more of them.
    return best, numbers * (1 if delimiter in (",", SPACES) else 3)


def split_text(text: str, name: str = "") -> Grid:
    """Split text at the delimiter that makes the most sense of its first lines."""
    lines = [line if line.strip(" \t,;") else "" for line in text.split("\n")]
    if len(lines) - lines.count("") > MAX_LINES:
        raise too_large(f"it has over {MAX_ROWS:,} rows")
    sample = [line[:_SAMPLE_LENGTH] for line in islice(filter(str.strip, lines), 4 * _SAMPLE_LINES)]
    delimiter = max(_DELIMITERS, key=lambda delimiter: _score(sample, delimiter))
    rows = list(_split(lines, delimiter))
    return Grid(name, line_up(rows, lines) if delimiter == SPACES else rows, delimiter)
