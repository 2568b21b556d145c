"""The numbers of a lesson: computed for one position of its controls, written out, and checked against its claims."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from ileos import InputError, NoParameters
from ileos.models import REGISTRY

from ...plots.calls import Call
from ...plots.layers import Layers
from ...plots.sheet import Layer
from ...shell.wording import plain
from ...widgets.units import MEGA, TEMPERATURE_UNITS, Unit
from .lesson import Combination, Comparison, Constant, Lesson, Measure, Settings
from .measures import MEASURES, PERCENT, PRESSURES, pressure_of

CONDITIONS = ("T", "T_min", "T_max", "p", "n")
NAMES = ("liquid", "gas", "model")
# Each with its arithmetic, and the same as Python.
OPERATORS: dict[str, tuple[Callable[[float, float], float], str]] = {
    "/": (lambda a, b: a / b, "{} / {}"),
    "-": (lambda a, b: a - b, "{} - {}"),
    "+": (lambda a, b: a + b, "{} + {}"),
    "above": (lambda a, b: a / b - 1, "{} / {} - 1"),
    "below": (lambda a, b: 1 - a / b, "1 - {} / {}"),
}
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Number:
    """A value in SI units, how it is shown, and the Python that gives it. With no ``digits`` it is shown as typed."""

    value: float
    unit: Unit = field(default_factory=Unit)
    digits: int | None = None
    code: str = ""
    call: Call | None = None

    def __str__(self) -> str:
        shown = float(self.unit.show(self.value))
        if not math.isfinite(shown):
            return "no value"
        if self.digits is None or shown == 0:
            text = f"{round(shown, 9):.6g}"
        elif 1e-4 <= abs(shown) < 1e6:
            size = math.floor(math.log10(abs(float(f"{shown:.{self.digits}g}"))))
            text = f"{shown:.{max(self.digits - 1 - size, 0)}f}"
        else:
            mantissa, _, power = f"{shown:.{self.digits - 1}e}".partition("e")
            text = f"{mantissa} × 10{str(int(power)).translate(_SUPERSCRIPTS)}"
        return f"{text.replace('-', '−')}\u00a0{self.unit.label}".strip("\u00a0")


class Numbers:
    """A lesson's numbers with the controls at ``changes``. Each is computed when it is first asked for."""

    def __init__(self, lesson: Lesson, changes: Settings, layers: Layers) -> None:
        self._lesson, self._changes, self._layers = lesson, changes, layers
        self._known: dict[str, Number] = {}
        self._layer = self._layer_at({})
        self.problems: list[str] = []

    def _layer_at(self, changes: Settings) -> Layer:
        choices, settings, problems = self._layers.read(self._lesson.query({**self._changes, **changes}, pins=False))
        if problems:
            raise InputError(problems[0])
        return self._layers.one(choices, settings)

    def _visitors(self, unit: Unit) -> Unit:
        scene = self._layer.scene
        if unit in TEMPERATURE_UNITS.values():
            return TEMPERATURE_UNITS[scene.T_unit]
        return PRESSURES[scene.p_unit] if unit in PRESSURES.values() else unit

    def _condition(self, name: str) -> Constant:
        scene = self._layer.scene
        if name == "p":
            return Constant(pressure_of(self._layer), PRESSURES["MPa"])
        if name == "n":
            return Constant(scene.liquid.n)
        return Constant(getattr(scene, name) or self._layer.plot.defaults.get(name, math.nan), TEMPERATURE_UNITS["K"])

    def _setting(self, text: str) -> str:
        """Return a setting as an address holds it, if it names a number."""
        if text not in (*self._lesson.numbers, *CONDITIONS):
            return text
        number = self[text]
        return f"{number.value / (MEGA if number.unit in PRESSURES.values() else 1):.12g}"

    def answer_positions(self) -> dict[str, str]:
        """Return where the controls stand for the answer. A computed position keeps one digit more than the text."""
        positions = {}
        for setting, text in self._lesson.answer_at.items():
            digits = self[text].digits if text in self._lesson.numbers else None
            positions[setting] = f"{float(self._setting(text)):.{digits + 1}g}" if digits else self._setting(text)
        return positions

    def measure(self, measure: Measure) -> Number:
        """Return a quantity of the first model that the plot draws."""
        recipe = MEASURES[measure.quantity]
        layer = self._layer
        if measure.changes:
            layer = self._layer_at({name: self._setting(text) for name, text in measure.changes.items()})
        if not layer.models:
            raise InputError("No model is chosen.")
        scene, arguments = layer.scene, recipe.arguments(layer, measure.of or self._lesson.over)
        if recipe.function is None:
            value = float(arguments["value"])
            return Number(value, recipe.unit, recipe.digits, f"{value!r}  # from the points that are drawn")
        subject = scene.subject(layer.models[0], (scene.liquid,), scene.solute)
        call = Call(subject, recipe.function, tuple(arguments.items()))
        value = float(call.run().values[0])
        return Number(value, self._visitors(recipe.unit), recipe.digits, f"float({call.code()})", call)

    def _combine(self, combination: Combination) -> Number:
        left, right = self[combination.left], self[combination.right]
        function, code = OPERATORS[combination.operator]
        with np.errstate(all="ignore"):
            value = float(function(np.float64(left.value), np.float64(right.value)))
        code = code.format(*(f"si[{name!r}]" for name in (combination.left, combination.right)))
        if combination.operator in "+-":
            return Number(value, replace(left.unit, offset=0.0), left.digits, code)
        return Number(value, Unit() if combination.operator == "/" else PERCENT, 2, code)

    def __getitem__(self, name: str) -> Number:
        if name not in self._known:
            definition = self._lesson.numbers.get(name) or self._condition(name)
            try:
                if isinstance(definition, Constant):
                    number = Number(definition.value, self._visitors(definition.unit), code=f"{definition.value!r}")
                else:
                    number = self.measure(definition) if isinstance(definition, Measure) else self._combine(definition)
            except (InputError, NoParameters) as error:
                self.problems.append(f"The number “{name}” has no value. {plain(str(error))}")
                number = Number(math.nan)
            self._known[name] = number
        return self._known[name]

    def text(self, name: str) -> str:
        """Return what stands for ``{name}`` in a lesson's text."""
        scene = self._layer.scene
        names = {
            "liquid": scene.liquid.label,
            "gas": scene.solute.label if scene.solute else "no gas",
            "model": ", ".join(REGISTRY[model].label for model in self._layer.models),
        }
        return names[name] if name in names else str(self[name])

    def holds(self, claim: Comparison) -> bool:
        """Say whether a claim is true. One about a number with no value is not."""
        values = [term.value if isinstance(term, Constant) else self[term].value for term in claim.ascending]
        return all(low < high for low, high in pairwise(values))

    def false_claims(self) -> list[str]:
        """Return a sentence for each of the lesson's claims that does not hold."""
        sentences = []
        for claim in self._lesson.claims:
            if not self.holds(claim):
                values = ", ".join(f"{term} = {self[term]}" for term in claim.ascending if isinstance(term, str))
                sentences.append(f"The claim “{claim.text}” does not hold{': ' * bool(values)}{values}.")
        return sentences

    def script(self, heading: str) -> str:
        """Return Python that computes and prints the numbers that were asked for so far."""
        known = {name: number for name, number in self._known.items() if math.isfinite(number.value)}
        if not known:
            return ""
        functions = [number.call.function for number in known.values() if number.call]
        imports = sorted({f"from {each.__module__} import {each.__name__}" for each in functions if callable(each)})
        lines = [f"# {heading}", *imports, "si = {}"]
        system = ""
        for name, number in known.items():
            if number.call and number.call.subject.code() != system:
                lines.append(f"system = {(system := number.call.subject.code())}")
            unit, label = number.unit, f"{name} ({number.unit.label})".removesuffix(" ()")
            shown = (
                f"si[{name!r}]" + f" - {unit.offset!r}" * bool(unit.offset) + f" / {unit.scale:g}" * (unit.scale != 1)
            )
            lines += [f"si[{name!r}] = {number.code}", f"print({f'{heading}: {label} ='!r}, format({shown}, '.6g'))"]
        return "\n".join(lines) + "\n"
