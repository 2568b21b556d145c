"""Below the charts: the table of deviations, and where the measurements and parameters come from."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache, partial
from urllib.parse import quote

import numpy as np

from ..widgets.markup import Markup, explained, join, subscripted, table, tag
from .calls import Subject
from .captions import AAD_HELP, model_key, origin_badge, percent
from .credits import FLAG_CREDIT, citations
from .models import model_label
from .naming import trace_label
from .sheet import Sheet, Trace, average_deviation, bias_by_paper


def _row(sheet: Sheet, trace: Trace) -> list[object]:
    deviations = trace.scored
    solved = deviations[np.isfinite(deviations)]
    unsolved = deviations.size - solved.size
    branch = sheet.plot.branches[trace.series.branch] if sheet.plot.branches else ""
    name = ", ".join(filter(None, [branch, trace_label(trace)]))
    return [
        join([model_key(trace.model).html(), tag("span", f" {name}", class_="muted") if name else None]),
        origin_badge(trace.answer.origin),
        f"{deviations.size} ({unsolved} unsolved)" if unsolved else deviations.size,
        tag("b", percent(average_deviation(deviations))),
        percent(solved.mean(), "+") if solved.size else "–",
        percent(solved[np.abs(solved).argmax()], "+") if solved.size else "–",
    ]


def deviation_table(sheet: Sheet) -> Markup:
    """Return a row for each curve that has points."""
    headers = [
        "Model",
        "Origin",
        "Points",
        explained("AAD", AAD_HELP),
        explained("Bias", "The mean deviation with its sign. Positive: the model is too high."),
        explained("Largest", "The deviation of the point that the model misses most."),
    ]
    rows = [_row(sheet, trace) for trace in sheet.traces if trace.scored.size]
    return join([table(headers, rows, "Deviations"), _by_paper(sheet)]) if rows else Markup()


def _by_paper(sheet: Sheet) -> Markup | None:
    """Return each model's median deviation from each paper, where there are several papers."""
    live = [trace for trace in sheet.traces if trace.scored.size and not (trace.layer.pin or trace.series.style)]
    models = dict.fromkeys(trace.model for trace in live)
    biases = {model: bias_by_paper(trace for trace in live if trace.model == model) for model in models}
    papers = sorted({paper for each in biases.values() for paper in each})
    if len(papers) < 2 or sheet.plot.branches:
        return None
    heading = explained(
        "By paper", "Each model's median deviation from a paper's points. Positive: the model is higher."
    )
    rows = [
        [paper, *(percent(each[paper], "+") if paper in each else "–" for each in biases.values())] for paper in papers
    ]
    return table([heading, *map(model_label, biases)], rows, "Deviations by paper")


def _measurement_sources(sheet: Sheet) -> Iterable[Markup]:
    known = citations()
    flags: dict[str, dict[str, None]] = {}
    for points in {trace.number: trace.series.points for trace in sheet.traces}.values():
        for key, flag in set(zip(points.source[~points.own], points.flag[~points.own], strict=True)):
            flags.setdefault(key, {}).update({flag: None} if flag else {})
    for key in sorted(flags, key=known["short"].__getitem__):
        yield _cite(key, tuple(sorted(flags[key])))
    if any(flags.values()):
        yield tag("li", FLAG_CREDIT, class_="muted remark")


@lru_cache(maxsize=1024)
def _cite(key: str, flags: tuple[str, ...]) -> Markup:
    text, doi, seen_in = (citations()[column][key] for column in ("citation", "doi", "seen_in"))
    link = tag("a", f"doi:{doi}", href=f"https://doi.org/{quote(doi)}", target="_blank", rel="noreferrer")
    seen = tag("span", f" Seen in: {seen_in}", class_="muted")
    doubts = (tag("p", tag("b", "Flagged"), f" for {subscripted(flag)}.", class_="flag") for flag in flags)
    return tag("li", text.removesuffix(f"doi:{doi}"), link if doi else None, seen, *doubts)


def _sources_of(subject: Subject) -> dict[str, None]:
    gases = [subject.solute, subject.second] if subject.second else [subject.solute]
    built = [replace(subject, solute=gas, second=None).build() for gas in gases]
    systems = [system for each in built for system in getattr(each, "systems", [each]) if system]
    return dict.fromkeys(record.source for system in systems for record in system.records)


def _parameter_sources(sheet: Sheet) -> Iterable[Markup]:
    sources: dict[str, dict[str, None]] = {}
    for trace in sheet.traces:
        for call in trace.calls:
            subject = call.subject
            texts = subject.memory.recall((subject, "sources"), partial(_sources_of, subject), lambda _: 500)
            sources.setdefault(trace.model, {}).update(texts)
    for model, texts in sources.items():
        yield tag("li", tag("b", model_label(model)), ": ", tag("span", subscripted("; ".join(texts)), class_="muted"))


def sources(sheet: Sheet) -> Markup:
    """Return the citations of what is drawn."""
    lists = {"Measurements": list(_measurement_sources(sheet)), "Parameters": list(_parameter_sources(sheet))}
    parts = [join([tag("h3", title), tag("ul", *items)]) for title, items in lists.items() if items]
    return tag("section", tag("h2", "Sources"), *parts, class_="card sources") if parts else Markup()
