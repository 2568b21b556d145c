"""The keys of a chart's curves, read off the columns that it is given, so that they list just what it draws."""

from collections.abc import Sequence

import numpy as np

from ..widgets.cards import Key
from .chart import NEUTRAL, Stroke
from .markers import FLAG_OUTLINE, Columns
from .models import model_label
from .naming import trace_label
from .panels import Panel, deviation_marker
from .sheet import ORIGINS, Trace

BAND = Key(
    "90 % interval", NEUTRAL, marker="band",
    help="Where 90 % of measurements should fall, as tested on liquids that the fit had not seen.",
)  # fmt: skip
_FLAGGED = Key("flagged series", "none", marker="outline", outline=FLAG_OUTLINE)


def _shows(columns: Columns, *names: str) -> bool:
    return bool(np.isfinite(sum(columns[name] for name in names)).any())


def stroke_key(label: str, stroke: Stroke, explanation: str = "") -> Key:
    """Return the key of a curve: its line, or its dot where it has no line."""
    if stroke.joined:
        return Key(label, stroke.color, stroke.dash, help=explanation)
    return Key(label, stroke.color, marker="circle", help=explanation, outline=stroke.color)


def curve_keys(panel: Panel, curves: Sequence[Columns], name_model: bool = True) -> list[Key]:
    """Return a key for each look among the curves that a panel draws."""
    alike: dict[Key, list[Trace]] = {}
    for trace, stroke, columns in zip(panel.traces, panel.strokes, curves, strict=True):
        if _shows(columns, "x", "y"):
            alike.setdefault(stroke_key("", stroke), []).append(trace)
    series = {trace.number for trace in panel.traces}
    keys = []
    for look, traces in alike.items():
        models = dict.fromkeys(model_label(trace.model) for trace in traces if name_model)
        # Where one look serves every series, the names stand on the curves.
        names = dict.fromkeys(trace_label(trace) for trace in traces if len(traces) < len(series) or len(series) == 1)
        label = ", ".join(filter(None, [" and ".join(models), "; ".join(filter(None, names))]))
        explanation = ORIGINS[traces[0].answer.origin]
        keys.append(Key(label, look.color, look.dash, look.marker, explanation, look.outline))
    return keys


def band_keys(panel: Panel, curves: Sequence[Columns]) -> list[Key]:
    """Return the key of the interval, if the panel draws one."""
    pairs = zip(panel.strokes, curves, strict=True)
    return [BAND] if any(stroke.band and _shows(columns, "low", "high") for stroke, columns in pairs) else []


def deviation_keys(panels: Sequence[Panel]) -> list[Key]:
    """Return a key for each model, or variant of one, that has a deviation to draw."""
    names: dict[tuple[str, str], dict[str, None]] = {}
    flagged = False
    for panel in panels:
        for trace, stroke in zip(panel.traces, panel.strokes, strict=True):
            if (solved := np.isfinite(trace.deviations)).any():
                label = trace.series.label if trace.series.style else model_label(trace.model)
                names.setdefault((stroke.color, deviation_marker(trace)), {})[label] = None
                flagged |= any(trace.series.points.flag[solved])
    keys = [Key("; ".join(labels), color, marker=marker) for (color, marker), labels in names.items()]
    return keys + [_FLAGGED] * flagged
