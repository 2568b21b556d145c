"""Find the tables in a grid: their titles, headers, units rows, subheadings and footnotes."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from .. import quantities as q
from .captions import Context, liquid_name, read_caption, solute_name
from .cells import Cell, is_number, unit_in
from .grids import SPACES, Grid, Row, split_words
from .headers import Column, read_header

OWN_SOURCE = "your data"

_SUMMARY = re.compile(r"(?i)(?:total|sum|mean|average|avg|median|std\.? ?dev\.?):?")
_FOOTNOTE = re.compile(r"(?i)[#*†‡ᵃᵇᶜ]|(?-i:\(?[a-h](?:[).]? |[A-Z]))|notes?\b|source\b")
_SAMPLE_ROWS = 50
_MAX_PLACEHOLDER = 8  # as long as #DIV/0! or missing


class Record(NamedTuple):
    """A row of a table. ``fault`` says why it cannot be read; ``temperatures`` are those of side-by-side groups."""

    line: int
    cells: Sequence[Cell]
    context: Context
    temperatures: tuple[float, ...] = ()
    fault: str = ""


@dataclass
class Table:
    """Rows under one header. ``place`` is how a row is pointed at: "line", "sheet 'A', row" or "set 2, point"."""

    name: str
    place: str
    columns: list[Column]
    records: list[Record] = field(default_factory=list)
    source: str = OWN_SOURCE
    delimiter: str = ""
    # A database vouches for its names, so a liquid that no model covers is no typing error. In kg/mol, if known.
    foreign_masses: dict[str, float | None] = field(default_factory=dict)

    @property
    def is_recognised(self) -> bool:
        return any(column.is_numeric for column in self.columns)

    def sample(self, position: int) -> list[Cell]:
        """Return the first cells of a column that are not empty."""
        rows = (record.cells for record in self.records[:_SAMPLE_ROWS] if not record.fault)
        return [cells[position] for cells in rows if position < len(cells) and cells[position] != ""]


def _text(row: Row) -> str:
    return " ".join(str(cell) for cell in row.cells if cell != "")


def _is_header(cells: Sequence[Cell]) -> bool:
    columns = [read_header(cell) for cell in cells if isinstance(cell, str) and cell and "=" not in cell[:4]]
    certain = [column for column in columns if column.is_numeric and column.certain]
    return bool(certain) and len({column.role for column in columns if column.is_numeric}) >= 2


def _is_other_header(cells: Sequence[Cell]) -> bool:
    """Say whether a row heads a table of something else, whose rows must not be read under the header before."""
    filled = [cell for cell in cells if cell != ""]
    columns = (read_header(str(cell)) for cell in filled)
    has_unit = any(column.unit and column.certain and column.role != q.COMPOSITION for column in columns)
    return has_unit and len(filled) >= 2 and not any(map(is_number, filled)) and "=" not in "".join(map(str, filled))


def _is_unit(cell: Cell) -> bool:
    text = q.normalise(str(cell))
    return bool(q.find_unit(text) or re.fullmatch(r"[(\[]? ?(?:[-%1]|[x×]? ?10\^?-?\d|dimensionless)? ?[)\]]?", text))


def _with_units(headers: list[str], cells: Sequence[Cell], spaced: bool) -> list[str] | None:
    """Return the headers joined to the units in the row below them, or None if that is no row of units."""
    units = [str(cell) for cell in cells]
    if spaced and len(units) != len(headers):
        # Nothing marks the place of a column with no unit, so each unit goes to the next column that it suits.
        waiting, units = units, []
        for header in headers:
            unit = q.find_unit(q.normalise(waiting[0])) if waiting else None
            units.append(waiting.pop(0) if unit and unit.role == read_header(header).role else "")
    units += [""] * (len(headers) - len(units))
    joined = [
        f"{header} {unit if unit.strip('()[]-–1') else ''}".strip()
        for header, unit in zip(headers, units, strict=False)
    ]
    gains = any(read_header(new).unit and new != old and (_is_unit(unit) or not read_header(old).unit)
                for new, old, unit in zip(joined, headers, units, strict=False))  # fmt: skip
    repeats_names = sum(read_header(unit).is_numeric and not _is_unit(unit) for unit in units) >= 2
    return joined if gains and not repeats_names and not any(map(is_number, filter(None, set(units) - {"1"}))) else None


def label_columns(headers: Sequence[str]) -> list[Column]:
    """Read headers, and give each column a label of its own, by which the user can correct it."""
    seen: Counter[str] = Counter()
    columns = []
    for number, header in enumerate(headers, 1):
        column = read_header(header)
        label = column.label or f"column {number}"
        seen[label] += 1
        columns.append(replace(column, label=label if seen[label] == 1 else f"{label} #{seen[label]}"))
    return columns


class _Finder:
    """Walks down a grid, and keeps the header and the context that hold for the next row of numbers."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.tables: dict[tuple[str, ...], Table] = {}
        self.table: Table | None = None
        self.context = read_caption(grid.name).context
        self.temperatures: tuple[float, ...] = ()
        self.texts: list[Row] = []

    def note(self, row: Row) -> None:
        caption = read_caption(_text(row))
        self.context |= caption.context
        # An earlier temperature ends here, even if this line does not settle the next one.
        if caption.mentions_temperature:
            self.context, self.temperatures = replace(self.context, T=caption.context.T), caption.temperatures

    def find_header(self, width: int) -> tuple[int, int, list[str]] | None:
        """Return where the header starts and ends among the waiting rows of text, and its cells."""
        spaced = self.grid.delimiter == SPACES
        nearest = list(enumerate(self.texts))[:-_SAMPLE_ROWS:-1]
        found = [position for position, row in nearest if _is_header(row.cells)]
        if not found and self.table is None:
            found = [position for position, row in nearest if width <= len(row.cells) and not _is_subheading(row)]
        found = found or [position for position, row in nearest if _is_other_header(row.cells)]
        if not found:
            return None
        start = found[0]
        above = [str(cell) for cell in self.texts[start - 1].cells] if start else []
        # A row of units looks like a header too.
        if all(map(_is_unit, self.texts[start].cells)) or (
            _is_header(above) and _with_units(above, self.texts[start].cells, spaced)
        ):
            start -= bool(start and _with_units(above, self.texts[start].cells, spaced))
        headers = [str(cell) for cell in self.texts[start].cells]
        below = self.texts[start + 1 : start + 2]
        joined = _with_units(headers, below[0].cells, spaced) if below else None
        return start, start + 1 + bool(joined), joined or headers

    def begin(self, headers: list[str]) -> Table:
        name = self.grid.name
        place = f"sheet {name!r}, row" if name else "line"
        if tuple(headers) not in self.tables:
            title = f"sheet {name!r}" if name else ""
            table = Table(title, place, label_columns(headers), delimiter=self.grid.delimiter)
            self.tables[tuple(headers)] = table
        return self.tables[tuple(headers)]

    def add(self, row: Row) -> None:
        if header := self.find_header(len(row.cells)) if self.texts else None:
            start, end, headers = header
            for title in self.texts[:start]:
                if self.table and self.is_failed_row(title):
                    self.table.records.append(Record(*title, self.context))
                elif not (self.table and _FOOTNOTE.match(_text(title))) or _is_subheading(title):
                    self.note(title)
            self.table, self.texts = self.begin(headers), self.texts[end:]
        elif self.table is None:
            for title in self.texts:
                self.note(title)
            self.table, self.texts = self.begin([""] * len(row.cells)), []
        for text in self.texts:
            caption, is_remark = read_caption(_text(text)), _FOOTNOTE.match(_text(text))
            if self.is_failed_row(text):
                self.table.records.append(Record(*text, self.context))
            elif caption.is_subheading or (
                not is_remark and (caption.mentions_temperature or caption.context != Context())
            ):
                self.note(text)
            elif re.search(r"\w", _text(text)) and not is_remark:
                self.table.records.append(Record(*text, self.context, fault="it is text, not a row of numbers"))
        self.texts = []
        self.table.records.append(Record(*row, self.context, self.temperatures))

    def is_failed_row(self, row: Row) -> bool:
        """Say whether a row with too few numbers was meant as data, and is no footnote."""
        columns = self.table.columns if self.table else []
        cells = [cell for cell, column in zip(row.cells, columns, strict=False) if column.is_numeric]
        caption = read_caption(_text(row))
        if not cells or not re.search(r"\w", _text(row)) or _is_header(row.cells):
            return False
        if any(map(is_number, cells)):
            return not (caption.is_subheading and (caption.temperatures or caption.context.p))
        return (
            len(row.cells) == len(columns)
            and all(0 < len(str(cell)) <= _MAX_PLACEHOLDER for cell in cells)
            and not caption.is_subheading
        )


def _is_subheading(row: Row) -> bool:
    return read_caption(_text(row)).is_subheading


def _is_data(row: Row) -> bool:
    numbers = [cell for cell in row.cells if cell != "" and is_number(cell)]
    if len(numbers) < 2:
        return False
    # "313 K, 333 K" stands above groups of columns, and "CO2, 313 K, 1 bar" is a title.
    conditions = (q.TEMPERATURE,) if is_number(row.cells[0]) else (q.TEMPERATURE, q.PRESSURE)
    if all((unit := unit_in(cell)) and unit.role in conditions for cell in numbers):
        return False
    return is_number(row.cells[0]) or not (_is_header(row.cells) or "=" in row.cells)


def _align_spaced(record: Record, table: Table) -> Record:
    """Fit a row that was split at spaces to the header's columns."""
    cells, columns = list(record.cells), table.columns
    if len(cells) != len(columns):
        cells = list(split_words(" ".join(map(str, cells))))
    if len(cells) > len(columns) and not columns[-1].is_numeric:
        cells[len(columns) - 1 :] = [" ".join(map(str, cells[len(columns) - 1 :]))]
    return record._replace(cells=cells)


def _check_widths(table: Table) -> None:
    """Mark the rows whose cells may have slipped into the wrong columns."""
    records, columns = table.records, table.columns
    if table.delimiter == SPACES:
        records[:] = [record if record.fault else _align_spaced(record, table) for record in records]
        _restore_leading_blanks(table)
    usual = Counter(len(record.cells) for record in records).most_common(1)[0][0]
    numeric = [i for i in range(min(usual, len(columns))) if any(map(is_number, table.sample(i)))]
    needed = max(numeric, default=-1) + 1
    # Groups that stand side by side may end at different rows.
    group_ends = {i for i, column in enumerate(columns) if column.label.startswith(f"{columns[0].label} #")}
    for position, record in enumerate(records):
        cells = record.cells
        extra = [cell for cell in cells[len(columns) :] if cell != ""]
        spills = bool(extra) and (
            any(map(is_number, extra)) or (needed < len(columns) and is_number(cells[len(columns) - 1]))
        )
        if not record.fault and (spills or (len(cells) < needed and len(cells) not in group_ends)):
            hint = " (a decimal comma needs quotes here)" if spills and table.delimiter == "," else ""
            records[position] = record._replace(fault=f"it has {len(cells)} cells under {len(columns)} headers{hint}")


def _restore_leading_blanks(table: Table) -> None:
    """Papers print a temperature once per isotherm, which leaves the rows below it one cell short."""
    width = len(table.columns)
    short = [len(record.cells) == width - 1 for record in table.records]
    if table.columns[0].role == q.TEMPERATURE and not short[0] and sum(short) * 2 >= len(short):
        table.records[:] = [
            record._replace(cells=["", *record.cells]) if is_short else record
            for record, is_short in zip(table.records, short, strict=True)
        ]


def _read_from_cells(table: Table) -> None:
    """Complete the columns whose cells say more than their header does."""
    for position, column in enumerate(table.columns):
        sample = table.sample(position)
        roles = {other.role for other in table.columns}
        if not sample:
            if not column.is_numeric:
                table.columns[position] = Column(column.label)
        elif column.is_numeric and column.unit is None:
            if (unit := unit_in(sample[0])) and unit.role == column.role and all(map(unit_in, sample)):
                table.columns[position] = replace(column, unit=unit)
        elif column.role == q.IGNORED and isinstance(sample[0], str):
            for role, find in ((q.LIQUID, liquid_name), (q.SOLUTE, solute_name)):
                if role not in roles and find(sample[0]):
                    table.columns[position] = Column(column.label, role)


def find_tables(grid: Grid) -> list[Table]:
    """Return the tables of a grid. Rows under a repeated header join the first table with that header."""
    finder = _Finder(grid)
    for row in grid.rows:
        if _is_data(row):
            finder.add(row)
        else:
            finder.texts.append(row)
    if finder.table:
        finder.table.records += [Record(*row, finder.context) for row in finder.texts if finder.is_failed_row(row)]
    for table in finder.tables.values():
        for position, record in enumerate(table.records):
            if any(isinstance(cell, str) and _SUMMARY.fullmatch(cell) for cell in record.cells[:3]):
                table.records[position] = record._replace(fault="it is a total or an average, not a measurement")
        if table.delimiter:
            _check_widths(table)
        _read_from_cells(table)
    return list(finder.tables.values())
