"""Notice the rows of a text whose cells may have slipped into the wrong columns."""

from collections.abc import Callable, Sequence

from ... import quantities as q
from ..cells import Cell, is_number
from ..formats.spaced import split_words
from ..grids import SPACES, Row
from ..words.facts import Column
from .lanes import Lane


class Fitter:
    """Fits each row of numbers to the columns of a header."""

    def __init__(self, columns: Sequence[Column], lanes: Sequence[Lane], delimiter: str) -> None:
        self._columns, self._lanes, self._delimiter = columns, lanes, delimiter
        self._needed = max((at + 1 for at, column in enumerate(columns) if column.is_numeric), default=0)
        self._group_ends = {lane.own[-1] + 1 for lane in lanes}
        self._ends_in_text = False
        self._widest = 0

    def fit(self, row: Row, are_alike: Callable[[], bool]) -> tuple[Row, str]:
        """Return a row with its cells in their columns, and why it cannot be read if it cannot."""
        count, width = len(row.cells), len(self._columns)
        if not self._delimiter:
            return row, ""
        if count != width and self._delimiter == SPACES:
            row = row._replace(cells=self._respaced(row.cells))
            count = len(row.cells)
        hint = ""
        if count > width and self._spills(row.cells):
            hint = " (a decimal comma needs quotes here)" if self._delimiter == "," else " "
        elif count < width and self._is_short(row.cells) and not (count in self._group_ends and are_alike()):
            hint = ", and nothing shows which are empty" if len(self._lanes) > 1 else " "
        elif count >= width:
            self._ends_in_text = not is_number(row.cells[width - 1])
            self._widest = max(at + 1 for at, cell in enumerate(row.cells[:width]) if is_number(cell) or not at)
        return row, hint and f"it has {count} cells under {width} headers{hint}".rstrip()

    def _spills(self, cells: Sequence[Cell]) -> bool:
        width = len(self._columns)
        extra = [cell for cell in cells[width:] if cell != ""]
        return bool(extra) and (any(map(is_number, extra)) or (self._ends_in_text and is_number(cells[width - 1])))

    def _is_short(self, cells: Sequence[Cell]) -> bool:
        if len(self._lanes) > 1:
            # Groups that stand side by side may end at different rows, but spaces do not show which one has ended.
            if self._delimiter != SPACES:
                return len(cells) not in self._group_ends and len(cells) < self._needed and self._delimiter == ","
            return len(cells) < self._needed
        return len(cells) < max(self._needed, self._widest if self._delimiter != "\t" else 0)

    def _respaced(self, cells: Sequence[Cell]) -> list[Cell]:
        width = len(self._columns)
        words: list[Cell] = list(split_words(" ".join(map(str, cells))))
        if len(words) > width and not self._columns[-1].is_numeric:
            words[width - 1 :] = [" ".join(map(str, words[width - 1 :]))]
        first = self._columns[0]
        # Papers print a temperature or a composition once per series, which leaves the rows below it one cell short.
        if (
            len(words) == width - 1
            and self._widest
            and len(self._lanes) == 1
            and first.role in (q.TEMPERATURE, q.COMPOSITION)
        ):
            return ["", *words] if self._needed == width and all(map(is_number, words)) else words
        return words
