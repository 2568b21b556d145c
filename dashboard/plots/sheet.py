"""Solve a plot: every curve of every model, and how far each lies from the measurements."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np

from ileos import MODELS, InputError, NoParameters, systems
from ileos.substances import Liquid, Solute

from .calls import Answer, Array, Call, Grid, Subject
from .points import Points
from .quantities import Quantity
from .scene import Fact, Plot, Scene, Series

# From most to least trusted. A curve over several liquids takes the last of its origins.
ORIGINS = {
    "published": "The paper's own values for this system.",
    "fitted": "From this project's calibration to the bundled measurements.",
    "correlated": "From the paper's own rule for other chain lengths.",
    "yours": "From your own fit.",
    "extrapolated": "Beyond the chain lengths or families that the parameters were made for.",
    "uncalibrated": "No measurements of this gas went into the parameters.",
    "edited": "You have changed a parameter.",
}
# The pressure of these points is the measured value, or the model does not depend on it.
_CONDITIONS = {"vapor_pressure": ("T",), "surface_tension": ("T",), "activity_coefficient": ("T",)}


@dataclass(frozen=True)
class Layer:
    """A scene and its plot: the live one has ``pin`` 0, and pins count from 1.

    ``name`` is what tells it from the other layers of its sheet.
    """

    scene: Scene
    plot: Plot
    models: tuple[str, ...]
    pin: int = 0
    name: str = ""


@dataclass(frozen=True)
class Trace:
    """One model's curve for one series, in SI units. ``problem`` says why there is none."""

    model: str
    series: Series
    layer: Layer
    number: int  # of its series within the sheet, which decides its dash and its marker
    calls: Sequence[Call] = ()
    x: Array = field(default_factory=lambda: np.empty(0))
    answer: Answer = field(default_factory=lambda: Answer(np.empty(0), (), ""))
    liquids: Sequence[Liquid] = ()
    point_calls: Sequence[tuple[Any, Call]] = ()  # each with the indices of its points
    modelled: Array = field(default_factory=lambda: np.empty(0))
    facts: Sequence[tuple[Fact, Call, float]] = ()
    problem: str = ""
    uncovered: bool = False

    @property
    def drawn(self) -> bool:
        """Whether any point of the curve has a value."""
        return bool(np.isfinite(self.answer.values).any())

    @property
    def deviations(self) -> Array:
        """Model minus measured at each point, in percent of the measured value."""
        if not self.modelled.size:
            return self.modelled
        measured = self.series.points.value
        return 100 * (self.modelled / np.where(measured > 0, measured, np.nan) - 1)

    @property
    def scored(self) -> Array:
        """The deviations that count. A measured zero, below detection, has no relative deviation."""
        return self.deviations[self.series.points.value > 0] if self.modelled.size else self.modelled

    def masses(self, liquids: Iterable[Liquid] | None = None) -> tuple[Any, float | None]:
        """Return the molar masses that convert compositions: of the curve's liquids, or of others, and the solute's."""
        solute = self.series.solutes[0]
        chosen = self.liquids if liquids is None else liquids
        return np.array([liquid.molar_mass for liquid in chosen]), solute.molar_mass if solute else None

    def show(self, quantity: Quantity, values: Any) -> Array:
        """Convert values along the curve from SI units."""
        return quantity.show(values, *self.masses()) if len(values) else np.empty(0)

    def show_at_points(self, quantity: Quantity, values: Any) -> Array:
        """Convert values at the measured points from SI units."""
        return quantity.show(values, *self.masses(self.series.points.liquid))


def average_deviation(deviations: Array) -> float:
    """Return the average absolute deviation, in which a point with no solution counts as 100 %."""
    return float(np.mean(np.where(np.isfinite(deviations), np.abs(deviations), 100.0)))


@dataclass(frozen=True)
class Sheet:
    """Everything that is drawn. The first layer is the live one, and its quantities are the axes."""

    layers: Sequence[Layer]
    traces: Sequence[Trace]

    @property
    def scene(self) -> Scene:
        """The live scene."""
        return self.layers[0].scene

    @property
    def plot(self) -> Plot:
        """The live plot."""
        return self.layers[0].plot

    @property
    def models(self) -> list[str]:
        """The models of all layers."""
        return [model for model in MODELS if any(model in layer.models for layer in self.layers)]


def one_per_series(traces: Iterable[Trace]) -> list[Trace]:
    """Return a trace for each series. A series has the same points in every model."""
    return list({trace.number: trace for trace in traces}.values())


@lru_cache(maxsize=4096)
def _covered(subject: Subject) -> bool:
    try:
        return systems.covers(
            subject.liquids[0], subject.solute, subject.model, subject.parameters, **dict(subject.edits)
        )
    except InputError:
        return False


def _members(scene: Scene, model: str, series: Series) -> list[tuple[int, Subject]]:
    """Return the systems of a series that the model covers, all from one parameter set, with their places in x."""
    pairs = [(liquid, solute) for liquid in series.liquids for solute in series.solutes]
    if len(pairs) == 1:
        return [(0, scene.subject(model, series.liquids, series.solutes[0], True, **series.options))]
    for name in [scene.parameters] if scene.parameters in ("fitted", "published") else ["fitted", "published"]:
        uniform = scene.but(parameters=name)
        subjects = [uniform.subject(model, (liquid,), solute, False, **series.options) for liquid, solute in pairs]
        if members := [(place, subject) for place, subject in enumerate(subjects) if _covered(subject)]:
            return members
    return [(0, scene.subject(model, series.liquids[:1], series.solutes[0], False, **series.options))]


def _curve_calls(series: Series, subjects: list[Subject]) -> list[Call]:
    arguments = tuple(series.arguments.items())
    if len(series.liquids) > 1 and isinstance(series.function, str):
        subjects = [replace(subjects[0], liquids=tuple(subject.liquids[0] for subject in subjects))]
    return [Call(subject, series.function, arguments, series.part) for subject in subjects]


def _point_calls(series: Series, subjects: list[Subject]) -> list[tuple[Any, Call]]:
    points, method = series.points, str(series.function)
    if not points:
        return []
    others = {name: value for name, value in series.arguments.items() if name == "method"}
    calls = []
    for subject in subjects:
        own = np.flatnonzero((points.liquid == subject.liquids[0]) & (points.solute == subject.solute))
        if own.size:
            given = {name: tuple(getattr(points, name)[own].tolist()) for name in _CONDITIONS.get(method, ("T", "p"))}
            calls.append((own, Call(subject, method, tuple((given | others).items()), series.part)))
    return calls


def _at_points(points: Points, calls: list[tuple[Any, Call]]) -> Array:
    modelled = np.full(len(points), np.nan)
    for indices, call in calls:
        modelled[indices] = call.run().values
    return modelled


def _joined(answers: list[Answer]) -> Answer:
    if len(answers) == 1:
        return answers[0]
    return Answer(
        np.concatenate([answer.values for answer in answers]),
        tuple(reason for answer in answers for reason in answer.reasons),
        max((answer.origin for answer in answers), key=list(ORIGINS).index),
        tuple(dict.fromkeys(warning for answer in answers for warning in answer.warnings)),
    )


def _is_users(scene: Scene, model: str, series: Series, subject: Subject) -> bool:
    solute: Solute | None = series.solutes[0]
    unedited = scene.subject(model, series.liquids[:1], solute, False, **series.options)
    return subject == unedited and scene.users_own(model, series.liquids[0], solute) is not None


def _solve(blank: Trace) -> Trace:
    scene, series, model = blank.layer.scene, blank.series, blank.model
    members = _members(scene, model, series)
    subjects = [subject for _, subject in members]
    calls = _curve_calls(series, subjects)
    answer = _joined([call.run() for call in calls])
    if _is_users(scene, model, series, subjects[0]):
        answer = replace(answer, origin="yours")
    if answer.x is not None:
        x = answer.x
    elif isinstance(series.x, Grid):
        x = series.x.values()
    else:
        x = np.array(series.x, dtype=float)[[place for place, _ in members]]
    point_calls = _point_calls(series, subjects)
    facts = []
    for fact in blank.layer.plot.facts:
        call = Call(subjects[0], fact.function, tuple(fact.arguments.items()), fact.part)
        facts.append((fact, call, float(call.run().values[0])))
    return replace(
        blank,
        calls=calls,
        x=x,
        answer=answer,
        liquids=[subject.liquids[0] for subject in subjects],
        point_calls=point_calls,
        modelled=_at_points(series.points, point_calls),
        facts=facts,
    )


def solve(layers: Sequence[Layer], report: Callable[[], None] = lambda: None) -> Sheet:
    """Solve every layer. ``report`` is called between curves, and may raise to stop."""
    traces = []
    numbered = [(layer, series) for layer in layers for series in layer.plot.series]
    for number, (layer, series) in enumerate(numbered):
        series = replace(series, points=series.points.thinned())
        for model in layer.models:
            report()
            blank = Trace(model, series, layer, number)
            try:
                traces.append(_solve(blank))
            except (NoParameters, InputError) as error:
                traces.append(replace(blank, problem=str(error), uncovered=isinstance(error, NoParameters)))
    return Sheet(layers, traces)


def flaw(scene: Scene, plot: Plot, model: str) -> str:
    """Return what the model is known to get wrong about the plot's property, if anything."""
    series = plot.series[0]
    subject = _members(scene, model, series)[0][1]
    return subject.build().flaw(plot.property) if plot.property and _covered(subject) else ""


def covers(scene: Scene, plot: Plot, model: str) -> bool:
    """Return whether the model has parameters for any series of the plot."""
    return any(_covered(_members(scene, model, series)[0][1]) for series in plot.series)


def default_models(scene: Scene, plot: Plot) -> tuple[str, ...]:
    """Return the models that are on until the visitor chooses: all but those known to be wrong here."""
    sound = [model for model in plot.only_models if not flaw(scene, plot, model)]
    if plot.rarely_covered:
        sound = [model for model in sound if covers(scene, plot, model)]
    return tuple(sound or plot.only_models)
