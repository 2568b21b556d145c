"""One lesson on screen: its idea and question beside the live figure and its controls."""

import math
from typing import Any

from ileos import InputError
from ileos.models import REGISTRY
from ileos.substances import parse_family, parse_liquid, parse_solute

from ...plots.layers import Layers
from ...shell import address
from ...shell.background import Job
from ...shell.state import State
from ...widgets import controls
from ...widgets.controls import Field, Value, gather
from ...widgets.markup import Markup, icon, subscripted, tag
from ...widgets.prose import SYMBOLS, render
from ...widgets.units import PRESSURE_UNITS, TEMPERATURE_UNITS
from .figures import FIGURES
from .lesson import MAX_CONTROLS, Choice, FitButton, Lesson, Measure, Slider
from .measures import fitted_parameter
from .numbers import Numbers
from .settings import PREFIX

_STEPS = 120
_RIGHT, _WRONG, _ONWARD = icon("M5 13l5 5 9-11"), icon("M7 7l10 10M17 7 7 17"), icon("M5 12h14m-6-6 6 6-6 6")
_HELP = {
    **{name: f"{name}: {meaning}" for name, meaning in SYMBOLS.items()},
    **{f"{m.name}.{item.name}": f"{item.description}." for m in REGISTRY.values() for item in (*m.pure, *m.binary)},
}
_NAMED: dict[str, Any] = {"liquid": parse_liquid, "family": parse_family, "gas": parse_solute}


def _option_label(setting: str, value: str) -> str:
    if setting in _NAMED:
        return str(_NAMED[setting](value).label)
    return REGISTRY[value].label if setting == "models" and value in REGISTRY else subscripted(value)


def _same(one: str, other: str) -> bool:
    try:
        return address.read_number(one) == address.read_number(other)
    except InputError:
        return one.casefold() == other.casefold()


class LessonPage:
    """``settings`` holds where the controls stand, the visitor's guess, and whether the answer shows."""

    def __init__(self, state: State, settings: Any, lesson: Lesson) -> None:
        self._state, self._settings, self.lesson = state, settings, lesson
        self._layers, self._job = Layers(state), Job(state)
        self.figure = FIGURES[lesson.figure](state)
        self._drawn: object = None
        self._at_start = self._now = Numbers(lesson, {}, self._layers)

    @property
    def _changes(self) -> dict[str, str]:
        return {key.removeprefix(PREFIX): text for key, text in self._settings.moved.items()}

    def _allows(self, setting: str, text: str) -> bool:
        own = (item for item in self.lesson.controls if item.setting == setting)
        control = min(own, key=lambda item: isinstance(item, FitButton), default=None)
        try:
            if isinstance(control, Choice):
                return text in control.options
            if isinstance(control, Slider):
                address.check_bounds(address.read_number(text), control.low, control.high)
            return control is not None and not self._layers.read(self.lesson.query({setting: text}, pins=False))[2]
        except InputError:
            return False

    def drop_unusable(self) -> list[str]:
        """Forget positions from an address that this lesson's controls cannot take, and say so."""
        wrong = {key: text for key, text in self._settings.moved.items() if not self._allows(key[len(PREFIX) :], text)}
        self._settings.moved = {key: text for key, text in self._settings.moved.items() if key not in wrong}
        return [
            f"Ignored “{key[:30]}={text[:40]}”: no control of this lesson goes there." for key, text in wrong.items()
        ]

    def refresh(self) -> None:
        """Draw the figure where the controls stand."""
        state, changes = self._state, self._changes
        wanted = changes, state.p_unit, state.T_unit, state.present, id(state.uploads)
        if wanted != self._drawn:
            self._at_start, self._now = (Numbers(self.lesson, each, self._layers) for each in ({}, changes))
            self.figure.show(self.lesson.query(changes))
            self._drawn = wanted

    def script(self) -> str:
        """Return the Python of the figure and of every number in the text."""
        parts = self.figure.script(), self._at_start.script("In the text"), self._now.script("At the controls")
        return "\n".join(filter(None, parts))

    def _move(self, setting: str, text: str) -> None:
        moved = {key: old for key, old in self._settings.moved.items() if key != PREFIX + setting}
        at_start = _same(text, self.lesson.settings({}).get(setting, ""))
        self._settings.moved = moved if at_start else {**moved, PREFIX + setting: text}

    def _slider(self, item: Slider, now: str, start: str) -> Field:
        def move(value: float) -> None:
            self._job.cancel()
            self._move(item.setting, f"{round(value) if item.setting == 'n' else value:.12g}")

        value = Value(
            PREFIX + item.setting, item.label, float(now), move, _HELP.get(item.setting.partition("_")[0], "")
        )
        common: dict[str, Any] = {"start": float(start)}
        if item.setting in ("p", "p_max"):
            common |= {"unit": PRESSURE_UNITS[self._state.p_unit], "log": True}
        elif item.setting in ("T", "T_min", "T_max"):
            common["unit"] = TEMPERATURE_UNITS[self._state.T_unit]
        elif item.setting != "n":
            common["step"] = 10.0 ** round(math.log10((item.high - item.low) / _STEPS))
        return controls.slider(value, item.low, item.high, **common)

    def _choice(self, item: Choice, now: str) -> Field:
        labels = {key: label or _option_label(item.setting, key) for key, label in item.options.items()}
        shown = _option_label(item.setting, now)
        chosen = next((key for key in labels if _same(_option_label(item.setting, key), shown)), now)
        value = Value(PREFIX + item.setting, item.label, chosen, lambda key: self._move(item.setting, key))
        crowded = len(labels) > (6 if len(self.lesson.controls) < MAX_CONTROLS else 2)
        return controls.choice(value, labels, "select" if crowded else "chips")

    def _fit(self, item: FitButton) -> None:
        model, name = fitted_parameter(item.setting)
        numbers = Numbers(self.lesson, self._changes, Layers(self._state))

        def apply(best: Any) -> None:
            text = f"{best.value:.4g}"
            if not self._allows(item.setting, text):
                raise InputError(f"The best fit, {text}, lies beyond the slider.")
            if self._settings.lesson == slug:
                self._move(item.setting, text)

        slug = self._settings.lesson
        self._job.start(lambda report: numbers.measure(Measure("best fit", name, {"models": model})), apply)

    def _controls(self) -> list[Field]:
        now, start = self.lesson.settings(self._changes), self.lesson.settings({})
        fields = []
        for item in self.lesson.controls:
            if isinstance(item, Slider):
                fields.append(self._slider(item, now[item.setting], start[item.setting]))
            elif isinstance(item, Choice):
                fields.append(self._choice(item, now[item.setting]))
            else:
                explanation = "Least squares on the points that are drawn."
                action = lambda item=item: self._fit(item)  # noqa: E731
                fields.append(controls.button(item.label, action, help=explanation, key=f"fit-{item.setting}"))
        return fields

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

    def _answer(self) -> Field:
        lesson, settings = self.lesson, self._settings
        shown = None
        if settings.answer:
            shown = tag("div", tag("h2", "Why"), self._prose(lesson.answer, self._at_start), class_="why")
        toggle = controls.button(
            "Hide the answer" if settings.answer else "Show the answer",
            lambda: setattr(settings, "answer", not settings.answer),
            primary=bool(settings.guess and not settings.answer),
            key="answer",
        )
        full = f"?{lesson.full_query(self._changes)}"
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
        bench = [gather(self._controls(), class_="fields inline"), Field(readout)]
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
