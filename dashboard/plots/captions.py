"""The words around the charts: origins, deviations, warnings, legends, and why a panel is empty."""

from collections.abc import Iterable, Sequence

import numpy as np

from ileos.models import REGISTRY
from ileos.systems import covers, nearest

from ..widgets.components import Card, Key
from ..widgets.markup import Markup, explained, join, subscripted, tag
from ..widgets.style import COLORS, DASHES
from .naming import trace_label
from .panels import FILL, OWN_FILL, OWN_MARKER, Panel, marker, measured
from .points import MAX_OWN_POINTS
from .scene import Scene
from .sheet import ORIGINS, Sheet, Trace, average_deviation, flaw

NO_MEASUREMENT = "model only: no bundled measurement"
AAD_HELP = (
    "AAD, the average absolute deviation from the points drawn, each at its own T and p. "
    "A point with no solution counts as 100 %."
)
_BAND_HELP = "90 % of measurements on unseen liquids fell within this band, in cross-validation."
_CAUTION = ("extrapolated", "uncalibrated", "edited")
_NEUTRAL = "#7c8794"
_MAX_NOTES = 3


def percent(value: float, sign: str = "") -> str:
    """Write a deviation with the digits that mean something."""
    digits = 2 if abs(value) < 1 else 1 if abs(value) < 100 else 0
    return f"{value:{sign}.{digits}f} %".replace("-", "−") if abs(value) < 1e5 else f"{value:{sign}.1e} %"


def sentence(text: str) -> str:
    """Return text with a capital and a full stop, unless it starts with a name such as soft-SAFT."""
    if isinstance(text, Markup):
        return text
    named = text.startswith(tuple(model.label for model in REGISTRY.values()))
    text = subscripted(text)
    return (text if named else text[:1].upper() + text[1:]).rstrip(".") + "."


def origin_badge(origin: str) -> Markup:
    """Return an origin, with its meaning on hover."""
    return explained(origin, ORIGINS[origin], "badge caution" if origin in _CAUTION else "badge")


def model_key(model: str) -> Key:
    """Return a model's name with its line."""
    return Key(REGISTRY[model].label, COLORS[model], DASHES[model])


def variant_label(trace: Trace) -> str:
    """Return the name of whatever the trace's colour stands for: its variant, or else its model."""
    return trace.series.label if trace.series.style else REGISTRY[trace.model].label


def _facts(trace: Trace) -> Iterable[Markup]:
    for fact, _, value in trace.facts:
        quantity = fact.quantity
        shown = f"{float(quantity.show(value)):.4g} {quantity.unit.label}" if np.isfinite(value) else "none"
        yield tag("span", explained(quantity.label, quantity.help), " ", tag("b", shown.replace("-", "−")))


def _score(traces: Sequence[Trace]) -> Markup:
    """Return the origin of one model's live curves, and how far they lie from the points."""
    solved = [trace for trace in traces if trace.calls]
    if not solved:
        return Markup()
    origins = sorted({trace.answer.origin for trace in solved}, key=list(ORIGINS).index)
    deviations = np.concatenate([trace.scored for trace in solved])
    score = None
    if deviations.size and not (len(solved) > 1 and solved[0].series.style):
        score = tag("span", explained("AAD", AAD_HELP), " ", tag("b", percent(average_deviation(deviations))))
    return join([*map(origin_badge, origins), score, *_facts(solved[0])])


def _summary(panel: Panel) -> Markup:
    live = [trace for trace in panel.traces if not trace.layer.pin]
    if panel.model:
        return _score(live)
    models = dict.fromkeys(trace.model for trace in panel.traces if trace.drawn)
    return join(
        tag("span", model_key(model).html(), _score([trace for trace in live if trace.model == model]), class_="entry")
        for model in models
    )


def _offers(scene: Scene, trace: Trace) -> list[Markup]:
    """Return links to what the model does cover."""
    model, liquid, solute = trace.model, trace.series.liquids[0], trace.series.solutes[0]
    chosen = scene.parameters if scene.parameters in ("fitted", "published") else None
    given = scene.subject(model, (liquid,), solute, False, **trace.series.options).edits
    options = {name: value for name, value in given if isinstance(value, str)}
    links = {}
    if (near := nearest(liquid, solute, model, chosen, **options)) and near != (liquid, solute):
        label = f"{near[1].label} in {near[0].label}" if near[1] else near[0].label
        if near[1] == solute:
            links[f"Show {label}"] = scene.link(liquid=near[0].name)
        elif near[1] and scene.solute and scene.solute.name == scene.gas:
            links[f"Show {label}"] = scene.link(liquid=near[0].name, gas=near[1].name)
    other = {"fitted": "published", "published": "fitted"}.get(scene.parameters)
    if other and covers(liquid, solute, model, other, **options):
        links[f"Use the {other} set"] = scene.link(parameters=other)
    return [tag("a", label, href=link, class_="button") for label, link in links.items()]


def _problem(trace: Trace) -> str:
    if trace.problem:
        # The library goes on to say what is covered, which the page offers as buttons.
        return sentence(trace.problem.partition(". ")[0] if trace.uncovered else trace.problem)
    return sentence(next(filter(None, trace.answer.reasons), "the model gives no value here"))


def _message(sheet: Sheet, panel: Panel) -> Markup:
    if any(trace.drawn for trace in panel.traces):
        return Markup()
    if not panel.traces:
        return tag("p", "No model is chosen. Tick one under Models.")
    first = panel.traces[0]
    return join([tag("p", _problem(first)), *(_offers(sheet.scene, first) if first.uncovered else [])])


def _gaps(sheet: Sheet, trace: Trace) -> Iterable[str]:
    """Say where a curve has no value, and why."""
    quantity, reasons = sheet.plot.x, np.array(trace.answer.reasons)
    for reason in dict.fromkeys(filter(None, trace.answer.reasons)):
        places = quantity.show(trace.x[reasons == reason])
        ends = dict.fromkeys(f"{place:.4g}" for place in (places.min(), places.max()))
        where = " to ".join(ends) + f" {quantity.unit.label}".rstrip()
        named = where if quantity.unit.label else f"{quantity.column} = {where}"
        yield f"No value at {named}: {reason}." if np.isfinite(places).all() else sentence(reason)


def _remarks(sheet: Sheet, panel: Panel, trace: Trace) -> Iterable[str]:
    model = "" if panel.model or trace.uncovered else REGISTRY[trace.model].label
    owner = ", ".join(filter(None, [model, trace_label(trace)]))
    for text in _gaps(sheet, trace) if trace.drawn else [_problem(trace)]:
        yield f"{owner}: {text}" if owner else text


def shared_warnings(panels: Sequence[Panel]) -> list[str]:
    """Return the warnings that hold for every model in every panel, which are given once."""
    found: dict[tuple[str, int], dict[str, None]] = {}
    for panel in panels:
        for trace in panel.traces:
            if trace.drawn:
                found.setdefault((trace.model, panel.branch), {}).update(dict.fromkeys(trace.answer.warnings))
    if len(found) < 2:
        return []
    return [text for text in next(iter(found.values())) if all(text in others for others in found.values())]


def _notes(sheet: Sheet, panel: Panel, said: Sequence[str]) -> Markup:
    drawn = [trace for trace in panel.traces if trace.drawn]
    flaws = dict.fromkeys(filter(None, (flaw(trace.layer.scene, trace.layer.plot, trace.model) for trace in drawn)))
    remarks = [text for trace in panel.traces for text in _remarks(sheet, panel, trace)]
    for trace in drawn:
        owner = "" if panel.model else f"{REGISTRY[trace.model].label}: "
        remarks += [owner + sentence(text) for text in trace.answer.warnings if text not in (*said, *flaws)]
    lines = [tag("p", text) for text in dict.fromkeys(remarks)]
    rest = lines[_MAX_NOTES:]
    more = tag("details", tag("summary", f"{len(rest)} more"), *rest) if rest else None
    offers = (
        []
        if panel.model
        else [o for t in panel.traces if t.uncovered and not t.number for o in _offers(sheet.scene, t)]
    )
    return join([*(tag("p", sentence(text), class_="warning") for text in flaws), *lines[:_MAX_NOTES], more, *offers])


def panel_card(sheet: Sheet, panel: Panel, said: Sequence[str]) -> Card:
    """Return the words around one panel. ``said`` are the warnings that stand elsewhere."""
    message = _message(sheet, panel)
    keys = {}
    if len({trace.number for trace in panel.traces}) > 1:
        for trace, stroke in zip(panel.traces, panel.strokes, strict=True):
            alone = panel.model or trace.series.style or len(sheet.models) == 1
            if trace.drawn and alone and (trace.series.style or not panel.labelled):
                keys[trace.number] = Key(
                    trace_label(trace), stroke.color, stroke.dash, help=ORIGINS[trace.answer.origin]
                )
    return Card(
        title=join([model_key(panel.model).swatch(), panel.title]) if panel.model else panel.title,
        summary=_summary(panel),
        legend=list(keys.values()),
        note="" if message else _notes(sheet, panel, said),
        message=message,
        caption=sheet.plot.title,
    )


def shared_legend(sheet: Sheet) -> Markup:
    """Return the keys that all panels share: the points, and the band."""
    branches = range(len(sheet.plot.y))
    traces = [trace for branch in branches for trace in measured(sheet, branch)]
    counts: dict[tuple[str, str], int] = {}
    for trace in traces:
        name = "" if trace.series.style else trace_label(trace)
        key = marker(sheet, trace), name
        counts[key] = counts.get(key, 0) + int((~trace.series.points.own).sum())
    kind = "derived" if sheet.plot.y[0].key == "compressibility" else "measured"
    keys = [
        Key(
            f"{name or kind} ({count})",
            FILL,
            marker=shape,
            help=f"{count} {kind} points. Hover over one for its source.",
        )
        for (shape, name), count in counts.items()
        if count
    ]
    if own := sum(int(trace.series.points.own.sum()) for trace in traces):
        thinned = f" At most {MAX_OWN_POINTS} are drawn for each curve." if own >= MAX_OWN_POINTS else ""
        keys.append(Key(f"yours ({own})", OWN_FILL, marker=OWN_MARKER, help=f"The points that you uploaded.{thinned}"))
    if any(trace.drawn and trace.answer.interval and not trace.layer.pin for trace in sheet.traces):
        keys.append(Key("90 % interval", _NEUTRAL, marker="band", help=_BAND_HELP))
    elsewhere = " at these conditions" if sheet.plot.defaults.get("measured") else ""
    absent = (
        None
        if traces or not (sheet.traces and sheet.plot.measurable)
        else tag("span", sentence(NO_MEASUREMENT + elsewhere), class_="muted")
    )
    symbols = (explained(quantity.label, quantity.help, "term muted") for quantity in (*sheet.plot.y, sheet.plot.x))
    return tag(
        "div", *(key.html() for key in keys), absent, tag("span", *symbols, class_="symbols"), class_="shared keys"
    )
