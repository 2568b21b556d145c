"""Results as tables: a DataFrame to work with, and a few rows of HTML for a notebook."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..models.arithmetic import Array
from ..properties.quantity import CONDITIONS

if TYPE_CHECKING:
    import pandas as pd

    from .result import Result

_SHOWN = 10


def first_few(texts: Iterable[str]) -> list[str]:
    """Return the distinct texts, cut short where a large batch has hundreds."""
    distinct = [text for text in dict.fromkeys(texts) if text]
    return distinct if len(distinct) <= _SHOWN else [*distinct[:_SHOWN], f"and {len(distinct) - _SHOWN} more"]


def _columns(parts: Sequence["Result"]) -> dict[str, Array]:
    first = parts[0]

    def per_point(values: Any) -> Array:
        return np.broadcast_to(np.array(values, dtype=object), first.shape).ravel()

    columns = {}
    is_batch = isinstance(first.liquid, tuple)
    if first.liquid is not None:
        columns["il"] = per_point([each.name for each in first.liquid] if is_batch else first.liquid.name)  # type: ignore[union-attr]
    if first.solute is not None:
        columns["solute"] = per_point(first.solute.name)
    for name, values in first.conditions.items():
        heading = CONDITIONS[name].si_column if name in CONDITIONS else name.replace("(", "_").removesuffix(")")
        columns[heading] = values.ravel()
    for part in parts:
        columns[part.column] = part.values.ravel()
        for end, values in zip(("low_90", "high_90"), part.interval or (), strict=False):
            columns[f"{part.column}_{end}"] = np.ravel(values)
    return columns | {
        "model": per_point(first.model),
        "origin": per_point(first.origins if is_batch else first.origin),
        "reason": np.array(first.reasons, dtype=object),
    }


def _warnings(parts: Sequence["Result"]) -> list[str]:
    return list(dict.fromkeys(warning for part in parts for warning in part.warnings))


def frame(parts: Sequence["Result"]) -> "pd.DataFrame":
    """Return the results of one calculation side by side."""
    import pandas as pd

    table = pd.DataFrame(_columns(parts) if parts else {})
    table.attrs["warnings"] = _warnings(parts)
    return table


def html(parts: Sequence["Result"]) -> str:
    """Return the first and last rows of the same table. Text that every row shares stands once, as its caption."""
    from markupsafe import Markup

    def joined(tag: str, texts: Iterable[str]) -> Markup:
        return Markup().join(Markup(f"<{tag}>{{}}</{tag}>").format(text) for text in texts)

    columns = _columns(parts) if parts else {}
    shared = {name: cells[0] for name, cells in columns.items() if cells.dtype == object and len(set(cells)) == 1}
    columns = {name: cells for name, cells in columns.items() if name not in shared}
    count, half = parts[0].values.size if parts else 0, _SHOWN // 2
    shown = range(count) if count <= _SHOWN else [*range(half), *range(count - half, count)]
    rows = [
        joined("td", (cells[row] if cells.dtype == object else f"{cells[row]:.5g}" for cells in columns.values()))
        for row in shown
    ]
    if count > _SHOWN:
        rows.insert(half, Markup('<td colspan="{}">… {} more rows</td>').format(len(columns), count - _SHOWN))
    caption = joined("caption", [", ".join(filter(None, shared.values()))])
    table = joined("table", [caption + joined("tr", [joined("th", columns), *rows])])
    return str(table + joined("p", (f"Warning: {text}" for text in first_few(_warnings(parts)))))
