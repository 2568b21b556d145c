"""Read the tables of ``assets/substances``."""

import csv

from ..assets import ASSETS


def read_table(name: str) -> list[dict[str, str]]:
    """Return the rows of a table. Cells are stripped, and those that a short row leaves out are empty."""
    with (ASSETS / "substances" / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file, restval=""))
    for row in rows:
        if None in row:
            raise ValueError(f"{name}.csv: the row of {next(iter(row.values()))} has too many cells. Quote its commas.")
    return [{column: cell.strip() for column, cell in row.items()} for row in rows if any(row.values())]


def entries(cell: str) -> tuple[str, ...]:
    """Split a cell that holds a list."""
    return tuple(entry.strip() for entry in cell.split(";") if entry.strip())
