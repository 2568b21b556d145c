"""How the open file was read: first what needs an answer, was assumed or was left out, then its cells."""

from collections.abc import Iterable, Sequence
from functools import partial

import pandas as pd

from ileos.constants import MAX_PRESSURE
from ileos.data import quantities as q
from ileos.data.export import to_csv, to_xlsx
from ileos.data.reading import Reading
from ileos.fitting.plausibility import PARTLY_CHECKED

from ...fits.words import count, warning
from ...widgets import controls
from ...widgets.controls import Field
from ...widgets.markup import tag
from .corrections import Corrector
from .uploads import Upload, Uploads

_MAX_LINES = 50
_MAX_WARNINGS = 3


def _list(key: str, title: str, lines: Sequence[object], more: Iterable[Field] = ()) -> Field:
    items = [tag("li", str(line)) for line in lines[:_MAX_LINES]]
    if len(lines) > _MAX_LINES:
        items.append(tag("li", f"… and {len(lines) - _MAX_LINES:,} more."))
    listed = Field(tag("ul", *items, tabindex=0, aria_label=title))
    return controls.gather([listed, *more], "div", tag("h3", title), data_id=key)


def _assumed(upload: Upload) -> list[Field]:
    rewritten = [
        f"“{text[:60]}” is read as “{reading[:60]}”, as you said." for text, reading in upload.edits.columns.items()
    ]
    notes = [*upload.reading.notes, *rewritten, *[PARTLY_CHECKED] * (PARTLY_CHECKED in upload.doubts)]
    return [_list("assumed", "Assumed", notes)] if notes else []


def _left_out(reading: Reading) -> list[Field]:
    def as_csv() -> bytes:
        rows = [*(("", line) for line in reading.skipped), *((each.place, each.cause) for each in reading.problems)]
        return to_csv(pd.DataFrame(rows, columns=["place", "cause"]), {})

    limit = MAX_PRESSURE / 1e6
    beyond = sum(int((points["p_MPa"] > limit).sum()) for points in reading.points.values() if "p_MPa" in points)
    lines: list[object] = [
        f"Not drawn or fitted: {count(beyond, 'point')} above {limit:g} MPa, where the models stop."
    ] * bool(beyond)
    lines += reading.skipped
    by_cause: dict[str, list[str]] = {}
    for problem in reading.problems:
        by_cause.setdefault(problem.cause, []).append(problem.place)
    lines += [
        f"{places[0]}{f' and {len(places) - 1:,} more' * (len(places) > 1)}: {cause}"
        for cause, places in by_cause.items()
    ]
    sizes = [
        count(len(listed), noun) for listed, noun in ((reading.problems, "row"), (reading.skipped, "set")) if listed
    ]
    whole = [controls.row(controls.download("The whole list", "ileos-left-out.csv", as_csv))]
    title = f"Left out: {' and '.join(sizes)}" if sizes else "Left out"
    return (
        [_list("left-out", title, lines, whole * (len(reading.problems) + len(reading.skipped) > _MAX_WARNINGS))]
        if lines
        else []
    )


def _warnings(sentences: Sequence[str]) -> list[Field]:
    more = [controls.note(f"… and {len(sentences) - _MAX_WARNINGS:,} more like these.")] * (
        len(sentences) > _MAX_WARNINGS
    )
    return [*map(warning, sentences[:_MAX_WARNINGS]), *more]


def _open_file(uploads: Uploads, corrector: Corrector, upload: Upload) -> list[Field]:
    reading = upload.reading
    found = " and ".join(count(len(points), f"{q.KINDS[kind].label} point") for kind, points in reading.points.items())
    actions = [controls.button("Remove", partial(uploads.remove, upload.name))]
    if reading.points:
        explanation = "Download the points as they were read, in K, MPa and mole fraction."
        make = partial(to_xlsx, reading.points, {"read from": upload.name})
        actions.insert(0, controls.download("Points as read", "ileos-points.xlsx", make, explanation))
    title = tag("h2", f"{found or 'No points'} read from {upload.name}", aria_live="polite")
    lists = [*_assumed(upload), *_left_out(reading)]
    return [
        controls.gather([controls.row(*actions)], "div", title, class_="row top"),
        *_warnings(reading.questions),
        *corrector.assumed(upload),
        *_warnings([doubt for doubt in upload.doubts if doubt != PARTLY_CHECKED]),
        *([controls.gather(lists, class_="lists", data_id="lists")] if lists else []),
        *corrector.fields(upload),
    ]


def _other_files(uploads: Uploads) -> list[Field]:
    rows = []
    for number, name in enumerate(uploads.names):
        if uploads.latest is None or name != uploads.latest.name:
            reason = "" if uploads.can_open(name) else "only its points are kept"
            show = controls.button(f"Show {name}", partial(uploads.open, name), disabled=reason, key=f"show-{number}")
            rows += [show, controls.button(f"Remove {name}", partial(uploads.remove, name), key=f"remove-{number}")]
    return [controls.row(controls.note("Also in use:" if uploads.latest else "In use:"), *rows)] if rows else []


def preview(uploads: Uploads, corrector: Corrector) -> list[Field]:
    """Return the card on the open file, with the other files that are held."""
    fields = [warning(uploads.error)] if uploads.error else []
    fields += _open_file(uploads, corrector, uploads.latest) if uploads.latest else []
    fields += _other_files(uploads)
    return (
        [controls.gather(fields, "section", class_="card report", aria_label="Your file", data_id="file")]
        if fields
        else []
    )
