"""How the latest file was read, with the means to correct it."""

from collections.abc import Iterable
from functools import partial
from itertools import islice

import pandas as pd

from ileos.constants import MAX_PRESSURE
from ileos.data import quantities as q
from ileos.data.export import to_csv, to_xlsx
from ileos.data.reading import Reading
from ileos.data.reading.cells import Cell
from ileos.data.reading.headers import Column
from ileos.substances import LIQUIDS, SOLUTES

from ...fits.words import count, warning
from ...widgets import controls
from ...widgets.controls import Field, Value
from ...widgets.markup import tag
from .uploads import Upload, Uploads

_MAX_COLUMNS = 24
_MAX_LINES = 50
_READINGS = (
    *(Column("", unit.role, unit).reading for unit in q.UNITS),
    *q.TEXT_ROLES,
    q.IGNORED,
)
_NAMES = {
    q.LIQUID: {liquid.name: liquid.label for liquid in LIQUIDS},
    q.SOLUTE: {solute.name: controls.solute_label(solute) for solute in SOLUTES},
}


def _list(title: str, lines: Iterable[object], total: int, more: Iterable[Field] = (), open: bool = True) -> Field:
    items = [tag("li", line) for line in islice(lines, _MAX_LINES)]
    if total > _MAX_LINES:
        items.append(tag("li", f"… and {total - _MAX_LINES:,} more."))
    return controls.group(title, [Field(tag("ul", *items, tabindex=0)), *more], open)


def _column(uploads: Uploads, number: int, column: Column, sample: list[Cell]) -> Field:
    # The units of the column's own quantity come first.
    readings = sorted(dict.fromkeys((column.reading, *_READINGS)), key=lambda text: not text.startswith(column.role))
    options = {reading: reading.removeprefix(f"{q.COMPOSITION}: ") for reading in readings}

    def choose(reading: str) -> None:
        if reading != column.reading:
            uploads.correct(columns={column.label: reading})

    cells = " · ".join(f"{cell:.10g}" if isinstance(cell, float) else cell[:40] for cell in sample)
    select = controls.choice(Value(f"column-{number}", column.label, column.reading, choose), options)
    unclear = column.is_numeric and column.unit is None
    return controls.gather([select, controls.note(cells)], class_="unclear" if unclear else None)


def _columns(uploads: Uploads, reading: Reading) -> Field:
    numbered = list(enumerate(reading.columns.values()))
    kept = sorted(sorted(numbered, key=lambda item: item[1][0].role == q.IGNORED)[:_MAX_COLUMNS])
    fields = [controls.gather((_column(uploads, number, *item) for number, item in kept), class_="columns")]
    if len(numbered) > len(kept):
        fields.append(controls.note(f"{count(len(numbered) - len(kept), 'further column')} not shown."))
    return controls.group("How each column was read", fields)


def _system(uploads: Uploads, upload: Upload) -> list[Field]:
    def name(role: str, value: str) -> None:
        uploads.correct(named={role: value})

    choices = [
        controls.choice(Value(f"named-{role}", role.title(), value, partial(name, role)), {value: value} | _NAMES[role])
        for role, value in upload.named.items()
    ]
    if not choices:
        return []
    return [controls.row(warning(f"The table does not name the {' or '.join(upload.named)}. Is this right?"), *choices)]


def _omissions(reading: Reading) -> list[Field]:
    def as_csv() -> bytes:
        return to_csv(pd.DataFrame([(p.place, p.cause) for p in reading.problems], columns=["place", "cause"]), {})

    fields = []
    if total := len(reading.problems):
        whole = [controls.row(controls.download("The whole list", "ileos-left-out.csv", as_csv))]
        fields.append(_list(f"{count(total, 'row')} left out", reading.problems, total, whole * (total > _MAX_LINES)))
    if total := len(reading.skipped):
        fields.append(_list(f"{count(total, 'set')} skipped", reading.skipped, total, open=not reading.points))
    return fields


def _notes(reading: Reading) -> list[Field]:
    limit = MAX_PRESSURE / 1e6
    beyond = sum(int((points["p_MPa"] > limit).sum()) for points in reading.points.values() if "p_MPa" in points)
    notes = reading.notes[:_MAX_LINES]
    if beyond:
        notes.append(f"Not drawn or fitted: {count(beyond, 'point')} above {limit:g} MPa, where the models stop.")
    return [controls.note(" ".join(notes))] if notes else []


def _latest(uploads: Uploads, upload: Upload) -> list[Field]:
    reading = upload.reading
    found = " and ".join(count(len(points), f"{q.KINDS[kind].label} point") for kind, points in reading.points.items())
    actions = [controls.button("Remove", partial(uploads.remove, upload.name))]
    if reading.points:
        explanation = "Download the points as they were read, in K, MPa and mole fraction."
        make = partial(to_xlsx, reading.points, {"read from": upload.name})
        actions.insert(0, controls.download("Points as read", "ileos-points.xlsx", make, explanation))
    title = tag("h2", f"{found or 'No points'} read from {upload.name}", aria_live="polite")
    return [
        controls.gather([controls.row(*actions)], "div", title, class_="row top"),
        *map(warning, reading.questions[:3]),
        *_system(uploads, upload),
        *_notes(reading),
        *([_columns(uploads, reading)] if reading.columns else []),
        *_omissions(reading),
    ]


def preview(uploads: Uploads) -> list[Field]:
    """Return the card on the latest file, with the other files that are kept."""
    fields = [warning(uploads.error)] if uploads.error else []
    if uploads.latest:
        fields += _latest(uploads, uploads.latest)
    others = [
        controls.button(f"Remove {name}", partial(uploads.remove, name), key=f"remove-{number}")
        for number, name in enumerate(uploads.files)
        if uploads.latest is None or name != uploads.latest.name
    ]
    if others:
        fields.append(controls.row(controls.note("Also in use:"), *others))
    return [controls.gather(fields, "section", class_="card report", aria_label="Your file")] if fields else []
