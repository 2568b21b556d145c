"""What a command found, written as a table, CSV or JSON."""

import json
import math
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import __version__

if TYPE_CHECKING:
    import pandas as pd

FORMATS = ("table", "csv", "json")
Row = dict[str, Any]

# In a table these stand once, above the columns, when all rows agree.
_HEADLINE = ("il", "solute", "model", "parameters", "origin")


def rows_of(table: "pd.DataFrame") -> list[Row]:
    """Return a DataFrame's rows, with None for what is missing."""
    return table.astype(object).where(table.notna(), None).to_dict("records")  # type: ignore[return-value]


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _cell(value: Any) -> str:
    if (value := _plain(value)) is None:
        return "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    # Text from a user's file must not move the terminal's cursor.
    return f"{value:.5g}" if isinstance(value, float) else "".join(c if c.isprintable() else " " for c in str(value))


def table_text(rows: Sequence[Row]) -> str:
    """Return aligned columns, without those that are empty throughout."""
    headline, columns = [], []
    for name in dict.fromkeys(name for row in rows for name in row):
        values = [row.get(name) for row in rows]
        cells = [_cell(value) for value in values]
        if name in _HEADLINE and len(set(cells)) == 1 and values[0]:
            headline.append(f"{name}: {cells[0]}")
        elif any(value not in ("", None) for value in values):
            align = str.ljust if any(isinstance(value, str) for value in values) else str.rjust
            width = max(map(len, [name, *cells]))
            columns.append([align(cell, width) for cell in (name, *cells)])
    lines = ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]
    return "\n".join(["   ".join(headline), *lines] if headline else lines)


@dataclass
class Report:
    """Rows, whose keys carry the units, and what goes with them.

    Attributes
    ----------
    conditions
        What holds for every row.
    summary
        A second, short table.
    display
        The rows as a terminal shows them, where that differs from what a program should get.
    """

    rows: list[Row]
    warnings: Sequence[str] = ()
    conditions: Mapping[str, Any] = field(default_factory=dict)
    summary: list[Row] = field(default_factory=list)
    display: list[Row] | None = None

    def write(self, form: str) -> None:
        """Print the report. Warnings go to standard error, so that standard output holds the data alone."""
        warnings = list(dict.fromkeys(self.warnings))
        if form == "json":
            whole = {"ileos": __version__, "conditions": self.conditions, "rows": self.rows, "summary": self.summary}
            print(json.dumps(_plain({**whole, "warnings": warnings}), indent=2, ensure_ascii=False, default=str))
        elif form == "csv":
            import pandas as pd

            from ..data.export import csv_text

            print(csv_text(pd.DataFrame(self.rows)), end="")
        else:
            conditions = "\n".join(f"{name}: {_cell(value)}" for name, value in self.conditions.items())
            parts = conditions, table_text(self.display or self.rows), table_text(self.summary)
            print("\n\n".join(filter(None, parts)))
        sys.stdout.flush()
        for warning in warnings:
            print(f"warning: {_cell(warning)}", file=sys.stderr)
