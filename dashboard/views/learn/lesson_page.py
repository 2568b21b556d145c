"""One lesson on screen: its idea and question beside the live figure and its controls."""

from typing import Any

from ...plots.layers import Layers
from ...shell.state import State
from ...widgets import controls
from ...widgets.controls import Field, gather
from ...widgets.markup import Markup, icon, subscripted, tag
from ...widgets.prose import render
from .fields import LessonControls
from .lesson import Lesson
from .numbers import Numbers
from .plots import FIGURES

_RIGHT, _WRONG, _ONWARD = icon("M5 13l5 5 9-11"), icon("M7 7l10 10M17 7 7 17"), icon("M5 12h14m-6-6 6 6-6 6")


class LessonPage:
    """``settings`` holds where the controls stand, the visitor's guess, and whether the answer shows."""

    def __init__(self, state: State, settings: Any, lesson: Lesson) -> None:
        self._state, self._settings, self.lesson = state, settings, lesson
        self._layers, self.controls = Layers(state), LessonControls(state, settings, lesson)
        self.figure = FIGURES[lesson.figure](state, lesson)
        self._drawn: object = None
        self._at_start = self._now = Numbers(lesson, {}, self._layers)

    def refresh(self) -> None:
        """Draw the figure where the controls stand."""
        state, changes = self._state, self.controls.changes
        wanted = changes, state.p_unit, state.T_unit, state.present, id(state.uploads)
        if wanted != self._drawn:
            self._at_start, self._now = (Numbers(self.lesson, each, self._layers) for each in ({}, changes))
            self.figure.show(self.lesson.query(changes))
            self._drawn = wanted

    def script(self) -> str:
        """Return the Python of the figure and of every number in the text."""
        parts = self.figure.script(), self._at_start.script("In the text"), self._now.script("At the controls")
        return "\n".join(filter(None, parts))

    def _prose(self, text: str, numbers: Numbers, inline: bool = False) -> Markup:
        def fill(name: str) -> Markup:
            return tag("span", numbers.text(name), class_="computed")

        return render(text, fill, self.lesson.symbols, inline)

    def _option(self, number: int, text: str, right: bool) -> Field:
        settings = self._settings
        chosen, judged = settings.guess == number, settings.answer
        mark: Any = "ABCDEFGHIJ"[(number - 1) % 10]
        outcome = ("right" if right else "wrong") if judged else ""
        if judged and not (right or chosen):
            return Field(Markup())
        if judged:
            mark = tag("span", _RIGHT if right else _WRONG, role="img", aria_label=outcome)
        words = tag("span", render(text, self._at_start.text, inline=True))
        button = tag(
            "button", tag("span", mark, class_="mark"), words, class_=f"option {outcome}",
            aria_pressed=str(chosen).lower(), data_key=f"guess-{number}", data_id=f"guess-{number}",
        )  # fmt: skip
        return Field(button, {} if judged else {f"guess-{number}": lambda _: setattr(settings, "guess", number)})

    def _question(self) -> list[Field]:
        lesson = self.lesson
        if not (lesson.question or lesson.options):
            return []
        options = gather((self._option(n, *option) for n, option in enumerate(lesson.options, 1)), class_="choices")
        lead = tag("h2", "Predict, before you move anything"), self._prose(lesson.question, self._at_start)
        return [gather([options], "section", *lead, class_="question card", data_id="question")]

    def _toggle_answer(self) -> None:
        self._settings.answer = not self._settings.answer
        if self._settings.answer and self.lesson.answer_at:
            self.controls.place(self._at_start.answer_positions())

    def _answer(self) -> Field:
        lesson, settings = self.lesson, self._settings
        shown = None
        if settings.answer:
            shown = tag("div", tag("h2", "Why"), self._prose(lesson.answer, self._at_start), class_="why")
        toggle = controls.button(
            "Hide the answer" if settings.answer else "Show the answer",
            self._toggle_answer,
            primary=bool(settings.guess and not settings.answer),
            key="answer",
        )
        full = f"?{lesson.full_query(self.controls.changes)}"
        link = Field(tag("a", "Open in the full view", _ONWARD, href=full, class_="button"))
        actions = gather([toggle, link] if lesson.answer or lesson.options else [link], class_="row")
        return gather([actions], "div", tag("div", shown, aria_live="polite"), class_="answer", data_id="answer-box")

    def field(self) -> Field:
        """Return the page, with a slot for the figure."""
        lesson = self.lesson
        idea = Field(tag("header", tag("h1", subscripted(lesson.title)), self._prose(lesson.idea, self._at_start)))
        words = [idea, *self._question(), self._answer()]
        readout = tag("div", self._prose(lesson.readout, self._now), class_="readout") if lesson.readout else Markup()
        doubts = self._at_start.false_claims() if self._settings.answer else []
        doubts = list(dict.fromkeys([*self._at_start.problems, *self._now.problems, *doubts]))
        words.append(Field(tag("div", *(tag("p", text, class_="warning") for text in doubts), class_="doubts")))
        bench = [gather(self.controls.fields(), class_="fields inline"), Field(readout)]
        stage = [gather(bench, class_="bench card", data_id="bench")] if lesson.controls or readout else []
        stage.append(Field(tag("div", data_slot=0, data_id="figure")))
        settings = self._settings
        flags = {
            "data_started": bool(settings.guess or settings.answer or settings.moved),
            "data_answered": settings.answer,
            "data_present": self._state.present,
        }
        columns = [gather(words, class_="words"), gather(stage, class_="stage")]
        return gather(columns, "article", class_="lesson", **flags)
