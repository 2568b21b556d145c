"""A lesson's controls. They stand in the main area, so that presentation mode keeps them."""

import math
from collections.abc import Mapping
from typing import Any

from ileos import InputError
from ileos.models import REGISTRY
from ileos.substances import parse_family, parse_liquid, parse_solute

from ...plots.layers import Layers
from ...shell import address
from ...shell.background import Job
from ...shell.state import State
from ...widgets import controls
from ...widgets.controls import Field, Value
from ...widgets.markup import subscripted
from ...widgets.prose import SYMBOLS
from ...widgets.units import PRESSURE_UNITS, TEMPERATURE_UNITS
from .lesson import MAX_CONTROLS, Choice, FitButton, Lesson, Measure, Slider
from .measures import fitted_parameter
from .numbers import Numbers
from .settings import PREFIX

_STEPS = 120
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


class LessonControls:
    """``settings.moved`` holds each control that has left its start."""

    def __init__(self, state: State, settings: Any, lesson: Lesson) -> None:
        self._state, self._settings, self.lesson = state, settings, lesson
        self._layers, self._job = Layers(state), Job(state)

    @property
    def changes(self) -> dict[str, str]:
        """The settings that differ from the lesson's own link."""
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

    def place(self, positions: Mapping[str, str]) -> None:
        """Move these controls, and return the others to their start."""
        self._job.cancel()
        self._settings.moved = {}
        for setting, text in positions.items():
            if not self._allows(setting, text):
                raise InputError(f"The answer is about {setting} = {text}, where no control of this lesson goes.")
            self._move(setting, text)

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
        numbers = Numbers(self.lesson, self.changes, Layers(self._state))

        def apply(best: Any) -> None:
            text = f"{best.value:.4g}"
            if not self._allows(item.setting, text):
                raise InputError(f"The best fit, {text}, lies beyond the slider.")
            if self._settings.lesson == slug:
                self._move(item.setting, text)

        slug = self._settings.lesson
        self._job.start(lambda report: numbers.measure(Measure("best fit", name, {"models": model})), apply)

    def fields(self) -> list[Field]:
        """Return the controls as they stand."""
        now, start = self.lesson.settings(self.changes), self.lesson.settings({})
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
