"""A sheet or a text as rows of cells, whatever format it came in."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from ..files import MAX_ROWS
from .cells import Cell, show

SPACES = " "
MAX_COLUMNS = 500
# Titles, headers and footnotes come on top of the limit on rows.
MAX_LINES = MAX_ROWS + 1000
MAX_CELLS = 4_000_000
MAX_VALUES = 5 * MAX_ROWS


class Row(NamedTuple):
    """One line of a text or row of a sheet.

    Attributes
    ----------
    spans
        The last column of each cell that is merged across, by its first.
    repeated
        The columns whose cell is merged with the one above, and repeats it.
    """

    line: int
    cells: Sequence[Cell]
    spans: Mapping[int, int] = MappingProxyType({})
    repeated: frozenset[int] = frozenset()

    def cell(self, position: int) -> Cell:
        """Return a cell, which is empty beyond the end of the row."""
        return self.cells[position] if position < len(self.cells) else ""

    def filled(self) -> dict[int, Cell]:
        """Return the cells that hold something of their own, by column."""
        return {at: cell for at, cell in enumerate(self.cells) if cell != "" and at not in self.repeated}

    @property
    def text(self) -> str:
        """All of the cells as one line."""
        return " ".join(map(show, self.filled().values()))


class Grid(NamedTuple):
    """A sheet or a text. ``delimiter`` is empty for a sheet, whose cells cannot slip into another column."""

    name: str
    rows: list[Row]
    delimiter: str

    @property
    def place(self) -> str:
        """How a message points at a row, before its number."""
        return f"sheet {self.name!r}, row" if self.name else "line"


def text_grid(text: str, name: str = "") -> Grid:
    """Split text at the delimiter that makes the most sense of its first lines."""
    from .formats.delimited import split_text

    return split_text(text, name)
