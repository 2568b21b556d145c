"""Below the charts: the table of deviations, and where the measurements and parameters come from."""

from collections.abc import Iterable
from urllib.parse import quote

import numpy as np

from ileos.models import REGISTRY

from ..widgets.markup import Markup, explained, join, subscripted, table, tag
from .captions import AAD_HELP, model_key, origin_badge, percent
from .naming import trace_label
from .points import citations
from .sheet import Sheet, Trace, average_deviation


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
    return table(headers, rows, "Deviations") if rows else Markup()


def _measurement_sources(sheet: Sheet) -> Iterable[Markup]:
    known = citations()
    points = [trace.series.points for trace in sheet.traces]
    for key in sorted({key for part in points for key in part.source[~part.own]}):
        text, doi = known["citation"][key], known["doi"][key]
        link = tag("a", f"doi:{doi}", href=f"https://doi.org/{quote(doi)}", target="_blank", rel="noreferrer")
        seen = tag("span", f" Seen in: {known['seen_in'][key]}", class_="muted")
        yield tag("li", text.removesuffix(f"doi:{doi}"), link if doi else None, seen)


def _parameter_sources(sheet: Sheet) -> Iterable[Markup]:
    sources: dict[str, dict[str, None]] = {}
    for trace in sheet.traces:
        for call in trace.calls:
            built = call.subject.build()
            for system in getattr(built, "systems", [built]):
                sources.setdefault(trace.model, {}).update(dict.fromkeys(record.source for record in system.records))
    for model, texts in sources.items():
        yield tag(
            "li", tag("b", REGISTRY[model].label), ": ", tag("span", subscripted("; ".join(texts)), class_="muted")
        )


def sources(sheet: Sheet) -> Markup:
    """Return the citations of what is drawn."""
    lists = {"Measurements": list(_measurement_sources(sheet)), "Parameters": list(_parameter_sources(sheet))}
    parts = [join([tag("h3", title), tag("ul", *items)]) for title, items in lists.items() if items]
    return tag("section", tag("h2", "Sources"), *parts, class_="card sources") if parts else Markup()
