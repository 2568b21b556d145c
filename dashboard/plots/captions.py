"""The words around the charts: origins, deviations, warnings, legends, and why a panel is empty."""

from collections.abc import Iterable, Sequence
from itertools import groupby

import numpy as np

from ileos.systems import covers, nearest

from ..shell.wording import plain
from ..widgets.cards import Card, Key
from ..widgets.markup import Markup, explained, join, subscripted, tag
from .chart import Stroke
from .legends import stroke_key
from .models import EVERY_MODEL, model_label
from .models import model_key as model_key
from .naming import option_label, trace_label
from .panels import Panel
from .scene import Scene
from .sheet import ORIGINS, Sheet, Trace, average_deviation, bias_by_paper, flaw

NO_MEASUREMENT = "model only: no bundled measurement"
AAD_HELP = (
    "AAD, the average absolute deviation from the points drawn, each at its own T and p. "
    "A point with no solution counts as 100 %."
)
_CAUTION = ("extrapolated", "uncalibrated", "edited")
_MAX_NOTES = 3
# Papers further apart than this ratio, and models further apart than that one, get a sentence.
_PAPERS_APART, _MODELS_APART = 1.15, 3.0


def percent(value: float, sign: str = "") -> str:
    """Write a deviation with the digits that mean something."""
    digits = 2 if abs(value) < 1 else 1 if abs(value) < 100 else 0
    return f"{value:{sign}.{digits}f} %".replace("-", "−") if abs(value) < 1e5 else f"{value:{sign}.1e} %"


def sentence(text: str) -> str:
    """Return text with a capital and a full stop, unless it starts with a name such as soft-SAFT."""
    if isinstance(text, Markup):
        return text
    named = text.startswith(tuple(model.label for model in EVERY_MODEL.values()))
    text = subscripted(plain(text))
    return (text if named else text[:1].upper() + text[1:]).rstrip(".") + "."


def origin_badge(origin: str) -> Markup:
    """Return an origin, with its meaning on hover."""
    return explained(origin, ORIGINS[origin], "badge caution" if origin in _CAUTION else "badge")


def _facts(trace: Trace) -> Iterable[Markup]:
    for fact, _, value in trace.facts:
        quantity = fact.quantity
        shown = f"{float(quantity.show(value)):.4g} {quantity.unit.label}" if np.isfinite(value) else "none"
        yield tag(
            "span", explained(quantity.symbol or quantity.label, quantity.help), " ", tag("b", shown.replace("-", "−"))
        )


def _score(traces: Sequence[Trace]) -> Markup:
    """Return the origin of one model's live curves, and how far they lie from the points."""
    solved = [trace for trace in traces if trace.calls]
    if not solved:
        return Markup()
    found = {origin for trace in solved for origin in trace.answer.origins or [trace.answer.origin] if origin}
    origins = sorted(found, key=list(ORIGINS).index)
    deviations = np.concatenate([trace.scored for trace in solved])
    score = None
    if deviations.size and not (len(solved) > 1 and solved[0].series.style):
        score = tag("span", explained("AAD", AAD_HELP), " ", tag("b", percent(average_deviation(deviations))))
    return join([*map(origin_badge, origins), score, *_facts(solved[0])])


def _summary(panel: Panel) -> Markup:
    live = [trace for trace in panel.traces if not trace.layer.pin]
    if panel.model:
        return _score(live)
    first: dict[str, Stroke] = {}
    for trace, stroke in zip(panel.traces, panel.strokes, strict=True):
        if trace.drawn:
            first.setdefault(trace.model, stroke)
    # Where dashes tell the series apart, a line beside the model's name would be that of one series only.
    keyed = len(first) > 1 or len(panel.strokes) == 1
    keys = {
        model: stroke_key(model_label(model), each).html() if keyed else model_label(model)
        for model, each in first.items()
    }
    return join(
        tag("span", key, _score([trace for trace in live if trace.model == model]), class_="entry")
        for model, key in keys.items()
    )


def _offers(scene: Scene, trace: Trace) -> list[Markup]:
    """Return links to what the model does cover."""
    model, liquid, solute = trace.model, trace.series.liquids[0], trace.series.solutes[0]
    chosen = scene.parameters if scene.parameters in ("fitted", "published") else None
    given = scene.subject(model, (liquid,), solute, False, **trace.series.options).edits
    options = {name: value for name, value in given if isinstance(value, str)}
    if trace.series.second or trace.series.parameters:
        return []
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


def _uncovered(trace: Trace) -> str:
    """Say what has no parameters. The library's own sentence names arguments, and what the page offers as buttons."""
    scene, series, model = trace.layer.scene, trace.series, trace.model
    solutes = [solute for solute in (series.solutes[0], series.second) if solute]
    subject = scene.subject(model, series.liquids[:1], series.solutes[0], False, **series.options)
    if subject.covered() and not series.second:
        return trace.problem.partition(". ")[0]
    gases = " and ".join(solute.label for solute in solutes) if len(series.solutes) == 1 else "these solutes"
    liquids = series.liquids[0].label if len(series.liquids) == 1 else "these liquids"
    chosen = f" {subject.parameters}" if subject.parameters else ""
    options = ", ".join(option_label(value) for _, value in subject.edits if isinstance(value, str))
    variant = " in this variant" if series.style else f" with the options chosen ({options})" if options else ""
    return f"{model_label(model)} has no{chosen} parameters for {f'{gases} in ' if gases else ''}{liquids}{variant}"


def _labelled(text: str, trace: Trace) -> str:
    """Return the library's words with each liquid as the page writes it, and not as SMILES."""
    for liquid in trace.series.liquids:
        text = text.replace(liquid.name, liquid.label) if liquid.name in text else text
    return text


def _problem(trace: Trace) -> str:
    if trace.problem:
        text = _uncovered(trace) if trace.uncovered else trace.problem
    else:
        text = next(filter(None, trace.answer.reasons), "the model gives no value here")
    return sentence(_labelled(text, trace))


def _message(sheet: Sheet, panel: Panel) -> Markup:
    if any(trace.drawn for trace in panel.traces):
        return Markup()
    if not panel.traces:
        return tag("p", sentence(sheet.plot.refusal or "No model is chosen. Tick one under Models"))
    reasons = dict.fromkeys(map(_problem, panel.traces))
    offers = dict.fromkeys(
        offer for trace in panel.traces if trace.uncovered and not trace.layer.pin and not trace.number > panel.branch
        for offer in _offers(sheet.scene, trace)
    )  # fmt: skip
    return join([*(tag("p", reason) for reason in list(reasons)[: len(sheet.models)]), *list(offers)[:_MAX_NOTES]])


def _named_places(sheet: Sheet, places: Iterable[float]) -> str:
    """Name some liquids of a trend by their places on its axis."""
    axis = sheet.plot.x
    if not axis.whole:
        return ", ".join(axis.ticks[round(at)] if axis.ticks else f"{float(axis.show(at)):.4g}" for at in places)
    runs = [[round(at) for _, at in run] for _, run in groupby(enumerate(places), lambda each: each[1] - each[0])]
    return f"{axis.column} = " + ", ".join(f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def _warnings(sheet: Sheet, trace: Trace) -> list[str]:
    """Return a curve's warnings. Along a trend, one that holds for some liquids only says for which."""
    answer = trace.answer
    if not answer.own_warnings:
        return [_labelled(text, trace) for text in answer.warnings]
    texts = []
    if len(set(answer.origins)) > 1 and (best := min(filter(None, answer.origins), key=list(ORIGINS).index)):
        where = _named_places(sheet, trace.x[np.array(answer.origins) == best])
        texts.append(f"{best.title()} only for {where}{f' in {trace.series.label}' * bool(trace.series.label)}.")
    for text in answer.warnings:
        holds = [text in own for own in answer.own_warnings]
        says_which = all(holds) or not any(holds) or any(liquid.name in text for liquid in trace.liquids)
        texts.append(text if says_which else f"For {_named_places(sheet, trace.x[holds])}: {text}")
    return [_labelled(text, trace) for text in texts]


def folded(lines: Sequence[Markup]) -> Markup:
    """Return the first few lines, and the rest behind a click."""
    rest = lines[_MAX_NOTES:] if len(lines) > _MAX_NOTES + 1 else []
    more = tag("details", tag("summary", f"{len(rest)} more"), *rest, class_="note") if rest else None
    return join([*lines[: len(lines) - len(rest)], more])


def _gaps(sheet: Sheet, trace: Trace) -> Iterable[str]:
    """Say where a curve has no value, and why."""
    quantity, reasons = sheet.plot.x, np.array(trace.answer.reasons)
    for reason in dict.fromkeys(filter(None, trace.answer.reasons)):
        places = quantity.show(trace.x[reasons == reason])
        ends = dict.fromkeys(f"{place:.4g}" for place in (places.min(), places.max()))
        where = " to ".join(ends) + f" {quantity.unit.label}".rstrip()
        named = where if quantity.unit.label else f"{quantity.name.lower()} {where}"
        if quantity.ticks:
            named = _named_places(sheet, places)
        yield (
            f"No value at {named}: {subscripted(plain(reason)).rstrip('.')}."
            if np.isfinite(places).all()
            else sentence(reason)
        )


def _remarks(sheet: Sheet, panel: Panel, trace: Trace) -> Iterable[str]:
    model = "" if panel.model or trace.uncovered else model_label(trace.model)
    owner = ", ".join(filter(None, [model, trace_label(trace)]))
    for text in _gaps(sheet, trace) if trace.drawn else [_problem(trace)]:
        yield f"{owner}: {text}" if owner else text


def shared_warnings(sheet: Sheet, panels: Sequence[Panel]) -> list[str]:
    """Return the warnings that hold for every model in every panel, which are given once."""
    found: dict[tuple[str, int], dict[str, None]] = {}
    for panel in panels:
        for trace in panel.traces:
            if trace.drawn:
                found.setdefault((trace.model, panel.branch), {}).update(dict.fromkeys(_warnings(sheet, trace)))
    if len(found) < 2:
        return []
    return [text for text in next(iter(found.values())) if all(text in others for others in found.values())]


def _notes(sheet: Sheet, panel: Panel, said: Sequence[str]) -> Markup:
    drawn = [trace for trace in panel.traces if trace.drawn]
    flaws = dict.fromkeys(filter(None, (flaw(trace.layer.scene, trace.layer.plot, trace.model) for trace in drawn)))
    remarks = [text for trace in panel.traces for text in _remarks(sheet, panel, trace)]
    for trace in drawn:
        owner = "" if panel.model else f"{model_label(trace.model)}: "
        elsewhere = (*said, *(_labelled(text, trace) for text in flaws))
        remarks += [owner + sentence(text) for text in _warnings(sheet, trace) if text not in elsewhere]
    lines = [tag("p", text) for text in dict.fromkeys(remarks)]
    offers = (
        []
        if panel.model
        else [o for t in panel.traces if t.uncovered and not t.number for o in _offers(sheet.scene, t)]
    )
    return join([*(tag("p", sentence(text), class_="warning") for text in flaws), folded(lines), *offers])


def lists_its_curves(sheet: Sheet, panel: Panel) -> bool:
    """Return whether a panel needs keys under it, because neither its title nor labels on its curves name them."""
    alone = panel.model or len(sheet.models) == 1
    several = len({trace.number for trace in panel.traces}) > 1
    return any(trace.series.style for trace in panel.traces) or bool(several and alone and not panel.labelled)


def panel_card(sheet: Sheet, panel: Panel, said: Sequence[str]) -> Card:
    """Return the words around one panel, without keys. ``said`` are the warnings that stand elsewhere."""
    message, title = _message(sheet, panel), panel.title
    # With several curves, no one line stands for the model.
    if panel.model and len(panel.strokes) == 1:
        title = join([stroke_key("", panel.strokes[0]).swatch(), title])
    return Card(
        title=title,
        summary=Markup() if message else _summary(panel),
        note="" if message else _notes(sheet, panel, said),
        message=message,
        caption=sheet.plot.title,
    )


def shared_legend(sheet: Sheet, points: Sequence[Key], band: Sequence[Key], crowded: bool) -> Markup:
    """Return the line over the charts: the keys of the points unless they are ``crowded``, and of the band."""
    said = ""
    if crowded:
        said = "The points are keyed by paper under the plots."
    elif not points and sheet.plot.measurable:
        elsewhere = " at these conditions" if sheet.plot.defaults.get("measured") else ""
        said = sentence(NO_MEASUREMENT + elsewhere)
    quantities = {quantity.label: quantity for quantity in (*sheet.plot.y, sheet.plot.x)}.values()
    symbols = (explained(quantity.label, quantity.help, "term muted") for quantity in quantities)
    keys = (key.html() for key in (*(() if crowded else points), *band))
    words = tag("span", said, class_="muted") if said else None
    return tag("div", *keys, words, tag("span", *symbols, class_="symbols"), class_="shared keys")


def disagreement(sheet: Sheet) -> str:
    """Name the two papers that lie furthest apart, if they lie far apart."""
    scored = [trace for trace in sheet.traces if trace.scored.size and not trace.layer.pin and not trace.is_trend]
    if not scored or sheet.plot.branches:
        return ""
    # Papers cover different pressures, so they are compared through the curve that follows them best.
    best = min(scored, key=lambda trace: average_deviation(trace.scored))
    alike = [each for each in scored if each.model == best.model and each.series.style == best.series.style]
    levels = {paper: 1 / (1 + bias / 100) for paper, bias in bias_by_paper(alike, least=3).items() if bias > -100}
    if not levels or max(levels.values()) < _PAPERS_APART * min(levels.values()):
        return ""
    high, low = max(levels, key=levels.__getitem__), min(levels, key=levels.__getitem__)
    return (
        f"The papers disagree: against the same curve, the values of {high} lie "
        f"{100 * (levels[high] / levels[low] - 1):.0f} % above those of {low}"
    )


def spread(sheet: Sheet) -> str:
    """Say how far the models lie apart, if that is far and no point says which is right."""
    if not sheet.plot.measurable or any(trace.series.points for trace in sheet.traces):
        return ""
    widest = 1.0
    for number in {trace.number for trace in sheet.traces}:
        traces = [trace for trace in sheet.traces if trace.number == number and trace.drawn and trace.answer.x is None]
        curves = np.array([trace.answer.values for trace in traces if np.array_equal(trace.x, traces[0].x)])
        if len(curves) > 1 and (shared := curves[:, (curves > 0).all(axis=0)]).size:
            widest = max(widest, float(np.median(shared.max(axis=0) / shared.min(axis=0))))
    if widest < _MODELS_APART:
        return ""
    apart = f"{np.log10(widest):.0f} powers of ten" if widest > 300 else f"a factor of {float(f'{widest:.2g}'):g}"
    return f"The models lie about {apart} apart here, and no measurement on this plot says which is right"
