"""The Accuracy view's heading, which holds its controls."""

from ileos.data.export import to_csv
from ileos.substances import ANIONS

from ...widgets import controls
from ...widgets.controls import Field, gather
from ...widgets.markup import tag
from .scores import Scores, anions_of
from .settings import EVERY_ANION, Settings
from .subjects import TESTS, subjects


def heading(settings: Settings, scores: Scores, title: str) -> Field:
    """Return the title, with the choices and the download beside it."""
    own, measured = settings.param, anions_of(settings.subject, settings.conflicts)
    anions = {EVERY_ANION: "Every anion"} | {anion.name: f"[{anion.label}]" for anion in ANIONS}
    notes = {"property": scores.subject.label, "anion": scores.anion, "disputed series counted": settings.conflicts}
    untested = {test: "no such figures" for test in TESTS if not scores.all[test]}
    choices = [
        controls.choice(own.subject, {key: subject.label for key, subject in subjects().items()}),
        controls.choice(own.anion, {name: label for name, label in anions.items() if name in (EVERY_ANION, *measured)}),
        controls.choice(
            own.test, {key: test.label for key, test in TESTS.items()}, style="segments", disabled=untested
        ),
        controls.switch(own.conflicts),
        controls.download(
            "CSV",
            f"ileos-accuracy-{settings.subject}.csv",
            lambda: to_csv(scores.table(), notes),
            "Every model, system and test of this property.",
        ),
    ]
    return gather([gather(choices, class_="row actions")], "div", tag("h1", title), class_="heading")
