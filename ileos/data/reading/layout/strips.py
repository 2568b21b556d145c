"""Part the tables that stand side by side but have no row of headers in common."""

from ..grids import Grid
from .header_rows import is_header
from .placing import is_numbers


def find_strips(grid: Grid) -> list[Grid]:
    """Cut a sheet at an empty column where the tables on its two sides start in different rows."""
    width = max(len(row.cells) for row in grid.rows)
    used = {at for row in grid.rows for at, cell in enumerate(row.cells) if cell != ""} if width > 4 else range(width)
    for gap in (at for at in range(2, width - 2) if at not in used and at + 1 in used):
        sides = [
            [row.line for row in grid.rows[:200] if not is_numbers(row.cells[part]) and is_header(row.cells[part])][:1]
            for part in (slice(gap), slice(gap, None))
        ]
        if all(sides) and sides[0] != sides[1]:
            left = [row._replace(cells=row.cells[:gap]) for row in grid.rows]
            right = [row._replace(cells=[""] * gap + list(row.cells[gap:])) for row in grid.rows]
            left, right = ([row for row in rows if row.filled()] for rows in (left, right))
            return [grid._replace(rows=left), *find_strips(grid._replace(rows=right))]
    return [grid]
