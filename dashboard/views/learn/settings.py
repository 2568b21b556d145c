"""The Learn view's part of the address."""

from typing import Any

import param

from ileos import MODELS, InputError
from ileos.claims.evidence import VERDICTS

from ...shell import address

PREFIX = "set."
SECTIONS = {"lessons": "Lessons", "papers": "Papers", "models": "Models"}


def _read_position(key: str, text: str) -> str:
    if not key.startswith(PREFIX):
        raise InputError("This view has no such setting.")
    return text


class Settings(param.Parameterized):
    """Which page is open, and how far a lesson has got."""

    section: Any = param.Selector(default="lessons", objects=list(SECTIONS))
    lesson = param.String(default="", doc="The name of the open lesson's file, or nothing for the overview.")
    moved = address.Entries(_read_position, doc="Where the lesson's controls stand, such as set.T=340.")
    guess = param.Integer(default=0, bounds=(0, 100))
    answer = param.Boolean(default=False)
    verdict: Any = param.Selector(default="all", objects=["all", *VERDICTS])
    claim = param.String(default="", doc="A claim to open: the address leads on to its plot.")
    plot = param.Integer(default=0, bounds=(0, 100), doc="Which of that claim's plots.")
    model: Any = param.Selector(default=MODELS[0], objects=list(MODELS))
