"""Names written on the curves themselves, where they hide least."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from .calls import Array
from .naming import trace_label
from .panels import Panel, axes_of, on_page
from .sheet import Sheet, Trace

# A label's rough size as a share of the frame: the width of one character, and the height.
_CHARACTER, _HEIGHT = 0.02, 0.09
_NARROW = 2.5  # how much more of a frame it takes where every model has a column
_CANDIDATES = 40

Columns = dict[str, Array]


def _marks(sheet: Sheet, trace: Trace, curve: Columns) -> Iterable[tuple[float, float, str]]:
    """Return where the marked facts lie on the curve's last, falling branch."""
    swept, result = on_page(sheet, curve["x"], curve["y"])
    for fact, _, value in trace.facts:
        if fact.marked and trace.drawn and np.isfinite(value):
            falling = slice(None, int(np.nanargmax(swept)) - 1, -1)
            place = float(sheet.plot.x.show(value))
            yield *on_page(sheet, place, float(np.interp(place, swept[falling], result[falling]))), fact.quantity.symbol


def _in_frame(sheet: Sheet, panel: Panel, parts: Sequence[Columns]) -> list[Array]:
    """Return each part's places as rows of two numbers from 0 to 1."""
    axes = on_page(sheet, *axes_of(sheet, panel.branch))
    scaled = []
    for axis, name in zip(axes, "xy", strict=True):
        place = np.log if axis.log else np.asarray
        low, high = place(axis.limits(np.concatenate([part[name] for part in parts])))
        scaled.append([(place(part[name]) - low) / (high - low) for part in parts])
    return [np.column_stack(pair) for pair in zip(*scaled, strict=True)]


def _best_place(own: Array, others: Array, points: Array, taken: list[tuple[Array, float]], width: float) -> int:
    solved = np.flatnonzero(np.isfinite(own).all(axis=1))
    candidates = solved[:: max(solved.size // _CANDIDATES, 1)]
    places, size = own[candidates], np.array([width, _HEIGHT])

    def covered(things: Array, reach: Array) -> Array:
        return (np.abs(places[:, None] - things) < reach).all(axis=2).sum(axis=1)

    cost = 0.3 * covered(others, size / 2) + 2.0 * covered(points, size / 1.7) - places.sum(axis=1) / 10
    cost += 60 * np.maximum(np.abs(places - 0.5) + size / 2 - 0.5, 0).sum(axis=1)
    for place, other_width in taken:
        cost += 30 * covered(place[None], np.array([(width + other_width) / 2, _HEIGHT]))
    return int(candidates[cost.argmin()])


def label_columns(sheet: Sheet, panel: Panel, curves: Sequence[Columns], points: Columns) -> dict[str, Any]:
    """Return the columns of a panel's labels: one name for each series, and its marked facts."""
    *framed, framed_points = _in_frame(sheet, panel, [*curves, points])
    rows: list[tuple[float, float, str, str, str]] = []
    taken: list[tuple[Array, float]] = []
    written = set()
    for index, (trace, stroke, curve) in enumerate(zip(panel.traces, panel.strokes, curves, strict=True)):
        rows += [(*mark, stroke.color, "center") for mark in _marks(sheet, trace, curve)]
        text = trace.layer.name if trace.series.style else trace_label(trace)
        if text and (trace.layer.pin, text) not in written and np.isfinite(curve["x"] + curve["y"]).any():
            written.add((trace.layer.pin, text))
            width = _CHARACTER * (len(text) + 1) * (_NARROW if sheet.plot.per_model and panel.model else 1)
            others = np.concatenate([np.empty((0, 2)), *framed[:index], *framed[index + 1 :]])
            best = _best_place(framed[index], others, framed_points, taken, width)
            across = framed[index][best, 0]
            anchor = "center_right" if across > 1 - width / 2 else "center_left" if across < width / 2 else "center"
            taken.append((framed[index][best], width))
            rows.append((curve["x"][best], curve["y"][best], text, stroke.color, anchor))
    return {name: [row[index] for row in rows] for index, name in enumerate(("x", "y", "text", "color", "anchor"))}
