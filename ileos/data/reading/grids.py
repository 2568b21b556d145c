"""Cut delimited text and workbooks into rows of cells."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from ...errors import InputError
from ..files import MAX_BYTES, MAX_ROWS, too_large
from ..quantities import IGNORED, find_unit
from .cells import Cell, is_number
from .headers import read_header

SPACES = " "
MAX_COLUMNS = 500

_DELIMITERS = ("\t", ";", ",", "|", SPACES)
# Titles, headers and footnotes come on top of the limit on rows.
_MAX_LINES = MAX_ROWS + 1000
_MAX_CELLS = 4_000_000
_SAMPLE_LINES = 120
_SAMPLE_COLUMNS = 40
_MAX_LINES_IN_CELL = 10
_MAX_WORDS_IN_ROW = 3
_MAX_HEADER_LENGTH = 1000
_GAP = re.compile(r"\s{2,}|\t")
# Spaces inside one value: 0.123 ± 0.002, 0.123 (2), 1.2 × 10-3, 12 %.
_INNER_SPACE = re.compile(r" ?(±|\+/-|×|·) ?|(?<=\d) (?=\([\d.,]+\)|%|[a-h*†](?: |$))| (x) (?=10[-−^⁻])")


class Row(NamedTuple):
    line: int
    cells: Sequence[Cell]


class Grid(NamedTuple):
    """A sheet or a text. ``delimiter`` is empty for a sheet, whose cells cannot slip into another column."""

    name: str
    rows: list[Row]
    delimiter: str


def split_words(line: str) -> list[str]:
    """Split a row of numbers at every space that does not lie within one value."""
    return _INNER_SPACE.sub(lambda match: match[1] or match[2] or "", " ".join(line.split())).split(" ", MAX_COLUMNS)


def _continues(header: str, word: str) -> bool:
    """Say whether a word belongs to the header before it, in a line with single spaces throughout."""
    unfinished = sum(map(header.count, "([")) > sum(map(header.count, ")]")) or header[-1] in "/·×*,="
    if unfinished or word[0] in "([/·×*%=" or re.fullmatch(r"10[\d^⁰¹²³⁴⁵⁶]*", header):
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
    return sum(read_header(cell).unit is not None for cell in cells), len(cells) > 1


def _split_spaced(line: str) -> list[str]:
    words = split_words(line)
    chunks = _GAP.split(line.strip(), MAX_COLUMNS)
    if sum(map(is_number, words[:_SAMPLE_COLUMNS])) * 2 > len(words[:_SAMPLE_COLUMNS]):
        return chunks if sum(map(is_number, chunks)) >= sum(map(is_number, words)) else words
    if len(line) > _MAX_HEADER_LENGTH or sum(map(is_number, chunks)) >= 2:
        return chunks
    cells = max(chunks, _split_header(line), key=_header_merit)
    numbers = sum(map(is_number, cells))
    is_sentence = numbers >= 2 and len(cells) - numbers > _MAX_WORDS_IN_ROW and not is_number(cells[0])
    return [line] if is_sentence else cells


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
                cells = _split_spaced(line)
            elif '"' in line:
                cells, count = _split_quoted(lines, position, delimiter)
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
            pending = max(pending, len({column.role for column in columns if column.is_numeric and column.certain}))
    if best >= 2:
        return best, 0
    # Commas and spaces also occur within numbers, and splitting there makes more of them.
    return best, numbers * (1 if delimiter in (",", SPACES) else 3)


def text_grid(text: str, name: str = "") -> Grid:
    """Split text at the delimiter that makes the most sense of its first lines."""
    lines = [line if line.strip(" \t,;") else "" for line in text.split("\n")]
    if len(lines) - lines.count("") > _MAX_LINES:
        raise too_large(f"it has over {MAX_ROWS:,} rows")
    sample = [line[:_MAX_HEADER_LENGTH] for line in islice(filter(str.strip, lines), 4 * _SAMPLE_LINES)]
    delimiter = max(_DELIMITERS, key=lambda delimiter: _score(sample, delimiter))
    return Grid(name, list(_split(lines, delimiter)), delimiter)


def _cell_value(cell: Any) -> Cell:
    value = cell.value
    if type(value) not in (int, float):
        return "" if value is None else str(value).strip()
    # A cell that shows 12.3 % stores 0.123, whatever its header says.
    is_percent = "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
    return f"{value * 100:.14e}%" if is_percent else float(value)


def _sheets(content: bytes) -> Iterator[tuple[str, list[Row]]]:
    from openpyxl import load_workbook

    lines = cells = 0
    for sheet in load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False).worksheets:
        # Some programs write wrong dimensions, which would cut the sheet short.
        sheet.reset_dimensions()
        rows = []
        for line, stored in enumerate(sheet.iter_rows(), 1):
            values = [_cell_value(cell) for cell in stored[:MAX_COLUMNS]]
            if any(value != "" for value in values):
                rows.append(Row(line, values))
                lines += 1
            cells += len(stored) + 1
            if lines > _MAX_LINES or cells > _MAX_CELLS:
                raise too_large(f"it has over {MAX_ROWS:,} rows" if lines > _MAX_LINES else "it has millions of cells")
        yield sheet.title, rows


def workbook_grids(content: bytes) -> list[Grid]:
    """Return each sheet of an xlsx workbook that holds anything, with the values that its formulas last gave."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            if (size := sum(member.file_size for member in archive.infolist())) > MAX_BYTES:
                raise too_large(f"it unpacks to {size / 1e6:.1f} MB")
            warnings.filterwarnings("ignore", module="openpyxl")
            sheets = [(name, rows) for name, rows in _sheets(content) if rows]
    except InputError:
        raise
    except Exception as error:  # openpyxl meets a damaged file with any kind of exception
        raise InputError(
            "The file is damaged, or is an archive other than an xlsx workbook. Save it as xlsx or CSV."
        ) from error
    if not sheets:
        raise InputError("The workbook is empty.")
    return [_sheet_grid(name, rows) for name, rows in sheets]


def _sheet_grid(name: str, rows: list[Row]) -> Grid:
    if any(cell != "" for row in rows for cell in row.cells[1:]):
        return Grid(name, rows, "")
    # Text that was opened with the wrong delimiter lands whole in the first column.
    lines = {row.line: " ".join(str(row.cells[0]).splitlines()) for row in rows}
    return text_grid("\n".join(lines.get(line, "") for line in range(1, rows[-1].line + 1)), name)
