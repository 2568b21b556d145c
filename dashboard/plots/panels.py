"""Which trace goes into which panel, how it looks, and the columns that its source gets."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ileos.models import REGISTRY

from ..widgets.style import COLORS, DASHES, MARKERS, PATTERNS, SERIES
from .calls import Array
from .chart import Axis, Stroke
from .naming import trace_label
from .quantities import Quantity
from .sheet import Sheet, Trace, one_per_series

OWN_MARKER, OWN_FILL, FILL = "star", "#ffc857", "#ffffff"
DEVIATION = Quantity("deviation", "Model − measured (%)", "deviation_percent", "Relative to the measured value.")
# Bokeh draws these smaller than a circle of the same size.
_SIZES = {OWN_MARKER: 1.8, "triangle": 1.25, "inverted_triangle": 1.25, "diamond": 1.5}
_MAX_LABELS = 8
_BAND_ALPHA = 0.17


@dataclass(frozen=True)
class Panel:
    """One chart's share of a sheet. ``model`` is set if the panel is that model's alone."""

    title: str
    traces: Sequence[Trace]
    strokes: tuple[Stroke, ...]
    branch: int
    model: str = ""

    @property
    def labelled(self) -> bool:
        """Whether its curves carry their names. Variants have a legend instead."""
        plain = {trace.number for trace in self.traces if trace.series.style is None}
        marked = any(fact.marked for trace in self.traces for fact in trace.layer.plot.facts)
        return 1 < len(plain) <= _MAX_LABELS or marked or any(trace.layer.pin for trace in self.traces)


def marker(sheet: Sheet, trace: Trace) -> str:
    """Return the marker of a series' points. Variants of one model, and branches, share theirs."""
    return MARKERS[_rank(sheet, trace) % len(MARKERS)]


def _rank(sheet: Sheet, trace: Trace) -> int:
    names = dict.fromkeys((other.layer.pin, "" if other.series.style else other.series.label) for other in sheet.traces)
    return list(names).index((trace.layer.pin, "" if trace.series.style else trace.series.label))


def _strokes(sheet: Sheet, traces: Sequence[Trace], branch: int) -> tuple[Stroke, ...]:
    several_models = len({trace.model for trace in traces}) > 1
    several_series = len({trace.number for trace in traces}) > 1
    seen: Counter[str] = Counter()
    strokes = []
    for trace in traces:
        color, dash = COLORS[trace.model], tuple(DASHES[trace.model])
        if trace.series.style:
            color, dash = SERIES[trace.series.style[0] % len(SERIES)], PATTERNS[trace.series.style[1] % len(PATTERNS)]
        elif several_series and not several_models:
            dash = PATTERNS[_rank(sheet, trace) % len(PATTERNS)]
        seen[trace.model] += 1
        suffix = (f":branch{branch + 1}" if branch else "") + (f":{seen[trace.model]}" if seen[trace.model] > 1 else "")
        pinned = bool(trace.layer.pin)
        # Where bands overlap, each is fainter.
        band = _BAND_ALPHA / len(traces) ** 0.7 if sheet.plot.y[branch].key in ("x", "henry") and not pinned else 0.0
        dots = sheet.plot.x.whole or bool(sheet.plot.x.ticks) or sheet.plot.x.key == "M"
        strokes.append(Stroke(f"curve:{trace.model}{suffix}", color, dash, pinned, band, dots))
    return tuple(strokes)


def arrange(sheet: Sheet) -> list[Panel]:
    """Return the panels: one for each branch, or one for each model, or a single overlay."""
    plot = sheet.plot
    groups: list[tuple[str, int, str]]
    if plot.branches:
        groups = [(title, branch, "") for branch, title in enumerate(plot.branches)]
    elif sheet.models and (sheet.scene.layout == "side" or len(sheet.models) == 1):
        groups = [(REGISTRY[model].label, 0, model) for model in sheet.models]
    else:
        groups = [("All chosen models", 0, "")]
    panels = []
    for title, branch, model in groups:
        traces = [trace for trace in sheet.traces if trace.series.branch == branch and model in ("", trace.model)]
        panels.append(Panel(title, traces, _strokes(sheet, traces, branch), branch, model))
    return panels


def logarithmic(sheet: Sheet, branch: int = 0) -> tuple[bool, bool]:
    """Return whether the horizontal and the vertical axis are logarithmic."""
    plot, scene = sheet.plot, sheet.scene
    across, up = (plot.log[branch], False) if plot.flipped else (False, plot.log[branch])
    return across if scene.x_log is None else scene.x_log, up if scene.y_log is None else scene.y_log


def axes_of(sheet: Sheet, branch: int) -> tuple[Axis, Axis]:
    """Return the axes of the swept quantity and of the result."""
    plot = sheet.plot
    swept_log, result_log = on_page(sheet, *logarithmic(sheet, branch))
    swept = Axis(plot.x, swept_log and not plot.x.ticks, from_zero=plot.x.key == "p", tight=True)
    return swept, Axis(plot.y[branch], result_log, plot.from_zero)


def on_page(sheet: Sheet, swept: Any, result: Any) -> tuple[Any, Any]:
    """Order a pair as across and up the page."""
    return (result, swept) if sheet.plot.flipped else (swept, result)


def curve_columns(sheet: Sheet, trace: Trace) -> dict[str, Array]:
    """Return the columns of a curve's source."""
    swept, result = axes_of(sheet, trace.series.branch)
    values = trace.answer.values
    x, y = on_page(
        sheet, swept.clean(trace.show(swept.quantity, trace.x)), result.clean(trace.show(result.quantity, values))
    )
    bounds = trace.answer.interval or (np.full(values.size, np.nan),) * 2
    low, high = (result.clean(trace.show(result.quantity, bound)) for bound in bounds)
    return {"x": x, "y": y, "low": low, "high": high}


def _point_rows(sheet: Sheet, trace: Trace, shape: str, enlarged: bool) -> dict[str, list[Any]]:
    points, scene = trace.series.points, sheet.scene
    swept, result = axes_of(sheet, trace.series.branch)
    shown = trace.show_at_points(result.quantity, points.value)
    x, y = on_page(sheet, swept.clean(swept.quantity.show(swept.quantity.of(points))), result.clean(shown))
    size = 11 if enlarged else 7
    with_pressure = result.quantity.key != "psat"
    return {
        "x": list(x),
        "y": list(y),
        "marker": [OWN_MARKER if own else shape for own in points.own],
        "fill": [OWN_FILL if own else FILL for own in points.own],
        "size": [size * _SIZES.get(OWN_MARKER if own else shape, 1) for own in points.own],
        "source": points.citations(),
        "conditions": [
            f"{liquid.label}, {scene.T_text(T)}" + (f", {scene.p_text(p)}" if with_pressure else "")
            for liquid, T, p in zip(points.liquid, points.T, points.p, strict=True)
        ],
        "reading": [f"{result.quantity.label}: {value:.5g} {result.quantity.unit.label}" for value in shown],
    }


def _stack(parts: Sequence[dict[str, list[Any]]]) -> dict[str, Any]:
    names = ("x", "y", "marker", "fill", "size", "source", "conditions", "reading")
    columns: dict[str, Any] = {name: [value for part in parts for value in part[name]] for name in names}
    return columns | {name: np.array(columns[name], dtype=float) for name in ("x", "y")}


def measured(sheet: Sheet, branch: int) -> list[Trace]:
    """Return one trace for each set of points in a branch."""
    traces = (trace for trace in one_per_series(sheet.traces) if trace.series.branch == branch and trace.series.points)
    return list({_rank(sheet, trace): trace for trace in traces}.values())


def point_columns(sheet: Sheet, branch: int, enlarged: bool) -> dict[str, Any]:
    """Return the columns of the measurements' source."""
    return _stack([_point_rows(sheet, trace, marker(sheet, trace), enlarged) for trace in measured(sheet, branch)])


def deviation_columns(sheet: Sheet, panels: Sequence[Panel], enlarged: bool) -> dict[str, Any]:
    """Return the columns of the deviation plot: each model's own marker and colour, at each point."""
    parts = []
    for panel in panels:
        for trace, stroke in zip(panel.traces, panel.strokes, strict=True):
            if trace.modelled.size:
                rows = _point_rows(sheet, trace, model_marker(trace), enlarged)
                count, label = len(rows["x"]), REGISTRY[trace.model].label
                rows |= {
                    "x": rows["y" if sheet.plot.flipped else "x"],
                    "y": list(trace.deviations),
                    "fill": [stroke.color] * count,
                    "reading": [f"{label} {trace_label(trace)}: {value:+.1f} %" for value in trace.deviations],
                }
                parts.append(rows)
    return _stack(parts)


def model_marker(trace: Trace) -> str:
    """Return the marker of a model, or of its variant, in the deviation plot."""
    index = trace.series.style[0] if trace.series.style else list(REGISTRY).index(trace.model)
    return MARKERS[index % len(MARKERS)]
