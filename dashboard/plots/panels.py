"""Which trace goes into which panel, how it looks, and the columns that its source gets."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..widgets.style import MARKERS, PATTERNS, SERIES
from .calls import Array
from .chart import Axis, Stroke
from .markers import Columns, Placed, hover_sources, marker_size, outlines, stack
from .models import model_color, model_dash, model_label, model_marker
from .naming import trace_label
from .quantities import DEVIATION as DEVIATION
from .sheet import Sheet, Trace, one_per_series

_MAX_LABELS = 8
_MAX_BANDS = 4  # more of them in one panel merge into a fog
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


def _identity(trace: Trace) -> tuple[int, str]:
    return trace.layer.pin, "" if trace.series.style else trace.series.label


def _ranks(sheet: Sheet) -> dict[tuple[int, str], int]:
    """Number the sets of points. Variants of one model, and branches, share theirs."""
    return {identity: rank for rank, identity in enumerate(dict.fromkeys(map(_identity, sheet.traces)))}


def _strokes(sheet: Sheet, traces: Sequence[Trace], branch: int) -> tuple[Stroke, ...]:
    several_models = len({trace.model for trace in traces}) > 1
    several_series = len({trace.number for trace in traces}) > 1
    live = sum(not trace.layer.pin for trace in traces)
    swept, ranks = sheet.plot.x, _ranks(sheet)
    seen: Counter[str] = Counter()
    strokes = []
    for trace in traces:
        color, dash = model_color(trace.model), model_dash(trace.model)
        if trace.series.style:
            color, dash = SERIES[trace.series.style[0] % len(SERIES)], PATTERNS[trace.series.style[1] % len(PATTERNS)]
        elif several_series and not several_models:
            dash = PATTERNS[ranks[_identity(trace)] % len(PATTERNS)]
        seen[trace.model] += 1
        suffix = (f":branch{branch + 1}" if branch else "") + (f":{seen[trace.model]}" if seen[trace.model] > 1 else "")
        pinned = bool(trace.layer.pin)
        has_band = (sheet.plot.y[branch].banded or trace.answer.interval) and not pinned and live <= _MAX_BANDS
        # Where bands overlap, each is fainter.
        band = _BAND_ALPHA / len(traces) ** 0.7 if has_band else 0.0
        dots = swept.whole or bool(swept.ticks) or len(trace.series.liquids) > 1
        # Only a line can carry the dashes that tell a pin from the live curve.
        joined = pinned or not swept.ticks
        strokes.append(Stroke(f"curve:{trace.model}{suffix}", color, dash, pinned, band, dots, joined))
    return tuple(strokes)


def _all_fail_alike(sheet: Sheet) -> bool:
    reasons = {trace.problem or next(iter(trace.answer.reasons), "") for trace in sheet.traces}
    return len(reasons) <= 1 and not any(trace.drawn for trace in sheet.traces)


def arrange(sheet: Sheet) -> list[Panel]:
    """Return the panels: one for each model or each branch or both, or a single overlay."""
    plot, models = sheet.plot, sheet.models
    apart = sheet.scene.layout != "overlay" or len(models) == 1
    groups: list[tuple[str, int, str]]
    measured = any(trace.series.points for trace in sheet.traces)
    if _all_fail_alike(sheet) and not (measured and plot.branches):
        groups = [("Measurements only" if measured else "Nothing to draw", 0, "")]
    elif plot.per_model and apart and not _all_fail_alike(sheet):
        groups = [(model_label(model), branch, model) for branch in range(len(plot.y)) for model in models]
    elif plot.branches:
        groups = [(title, branch, "") for branch, title in enumerate(plot.branches)]
    elif apart:
        groups = [(model_label(model), 0, model) for model in models]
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


def _conditions(sheet: Sheet, trace: Trace) -> list[str]:
    points, scene = trace.series.points, sheet.scene
    liquids = {
        liquid: f"{liquid.label}, " for liquid in trace.series.liquids if len(sheet.layers) > 1 or trace.is_trend
    }
    temperatures = {T: scene.T_text(T) for T in set(points.T)}
    with_pressure = "p" in trace.series.arguments
    return [
        f"{liquids.get(liquid, '')}{temperatures[T]}" + (f", {scene.p_text(p)}" if with_pressure else "")
        for liquid, T, p in zip(points.liquid, points.T, points.p, strict=True)
    ]


def _place(sheet: Sheet, trace: Trace, rank: int) -> Placed:
    points = trace.series.points
    swept, result = axes_of(sheet, trace.series.branch)
    shown = trace.show_at_points(result.quantity, points.value)
    x, y = on_page(sheet, swept.clean(swept.quantity.show(trace.point_places())), result.clean(shown))
    name, unit = result.quantity.symbol or result.quantity.label, result.quantity.unit.label
    readings = [f"{name} = {value:.5g} {unit}" for value in shown]
    series = trace.layer.name if trace.series.style else trace_label(trace)
    return Placed(points, x, y, _conditions(sheet, trace), readings, series, rank)


def placed_points(sheet: Sheet, branch: int) -> dict[tuple[int, str], Placed]:
    """Return each set of points in a branch, at its places on the page."""
    ranks = _ranks(sheet)
    traces = {_identity(trace): trace for trace in one_per_series(sheet.traces) if trace.series.branch == branch}
    return {key: _place(sheet, trace, ranks[key]) for key, trace in traces.items() if trace.series.points}


def deviation_marker(trace: Trace) -> str:
    """Return the marker of a model, or of its variant, in the deviation plot."""
    return MARKERS[trace.series.style[0] % len(MARKERS)] if trace.series.style else model_marker(trace.model)


def deviation_columns(
    sheet: Sheet, panels: Sequence[Panel], placed: Sequence[dict[tuple[int, str], Placed]], enlarged: bool
) -> Columns:
    """Return the columns of the deviation plot: each model's own marker and colour, at each point."""
    parts = []
    for panel in panels:
        for trace, stroke in zip(panel.traces, panel.strokes, strict=True):
            if trace.modelled.size:
                group, marker = placed[panel.branch][_identity(trace)], deviation_marker(trace)
                count, name = len(group.points), f"{model_label(trace.model)} {trace_label(trace)}".strip()
                parts.append({
                    "x": on_page(sheet, group.x, group.y)[0],
                    "y": trace.deviations,
                    "marker": [marker] * count,
                    "fill": [stroke.color] * count,
                    "outline": outlines(group.points),
                    "size": [marker_size(marker, enlarged)] * count,
                    "source": hover_sources(group.points),
                    "conditions": group.conditions,
                    "reading": [f"{name}: {value:+.1f} %" for value in trace.deviations.tolist()],
                })  # fmt: skip
    return stack(parts)
