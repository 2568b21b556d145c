"""What a sheet is cut into."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..cells import Cell
from ..grids import Grid, Row
from ..words.facts import Column
from .outline import Outline

OWN_SOURCE = "your data"
# The roles of the cells that are not values.
HEADING, HEADER, UNIT, NOTE, NOT_UNDERSTOOD = "heading", "header", "unit", "note", "not understood"


class Record(NamedTuple):
    """A row of a block, with one cell for each of the block's columns. ``fault`` says why it cannot be read."""

    line: int
    cells: Sequence[Cell]
    fault: str = ""


@dataclass
class Block:
    """Rows that follow each other under one header, in one group of columns, with the same headings.

    Attributes
    ----------
    positions
        The column of the sheet in which each of ``columns`` stands.
    own
        Those of the positions that the block does not share with the blocks beside it.
    above
        The lines of its header and headings.
    band
        The same for blocks that stand side by side and share all but one column.
    """

    sheet: Grid
    columns: tuple[Column, ...]
    positions: tuple[int, ...]
    own: tuple[int, ...]
    outline: Outline = field(default_factory=Outline)
    records: list[Record] = field(default_factory=list)
    above: tuple[int, ...] = ()
    header_line: int = 0
    is_alone: bool = True  # no other block stands beside it
    band: object = None
    # Only a database's set has these.
    name: str = ""
    place: str = ""
    source: str = OWN_SOURCE
    # A database vouches for its names, so a liquid that no model covers is no typing error. In kg/mol, if known.
    foreign_masses: dict[str, float | None] = field(default_factory=dict)

    @property
    def key(self) -> str:
        """What a correction names the block by. It stays the same when the file is read again."""
        return f"{self.sheet.name}:{self.records[0].line}:{self.own[0]}"

    @property
    def where(self) -> str:
        """Its place in words, such as "sheet 'A', rows 3-9, columns 4-6"."""
        if self.name:
            return self.name
        first, last = self.records[0].line, self.records[-1].line
        lines = f"{self.sheet.place} {first}" if first == last else f"{self.sheet.place}s {first}-{last}"
        if self.is_alone:
            return lines
        left, right = self.own[0] + 1, self.own[-1] + 1
        return f"{lines}, column {left}" if left == right else f"{lines}, columns {left}-{right}"

    def place_of(self, line: int) -> str:
        """Return how a message points at one of its rows."""
        return f"{self.place or self.sheet.place} {line}"


@dataclass
class Layout:
    """The blocks of a sheet, and the role of each cell of text outside them, by line and column."""

    sheet: Grid
    blocks: list[Block] = field(default_factory=list)
    marks: dict[int, dict[int, str]] = field(default_factory=dict)
    fitted: dict[int, Row] = field(default_factory=dict)  # the rows that were cut anew to fit their header
