"""The Accuracy view's part of the address."""

from typing import Any

import param

from ileos.substances import ANIONS

from .subjects import TESTS, subjects

EVERY_ANION = "all"


class Settings(param.Parameterized):
    """The Accuracy view's part of the address."""

    subject: Any = param.Selector(default="CO2", objects=list(subjects()), label="Property", doc="What was measured.")
    anion: Any = param.Selector(
        default=EVERY_ANION,
        objects=[EVERY_ANION, *(anion.name for anion in ANIONS)],
        label="Anion",
        doc="Judge the salts of one anion alone.",
    )
    test: Any = param.Selector(
        default="unseen",
        objects=list(TESTS),
        label="Test",
        doc=" ".join(f"{test.label}: {test.help[0].lower()}{test.help[1:]}" for test in TESTS.values()),
    )
    conflicts = param.Boolean(
        default=True,
        label="Count disputed series",
        doc="Series that disagree with other laboratories' data. The marks are ileos's own, and model-labelled.",
    )
