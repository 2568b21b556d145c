"""Solve a plot: every curve of every model, and how far each lies from the measurements."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from statistics import median
from typing import Any

import numpy as np

from ileos import InputError, NoParameters
from ileos.properties import PROPERTIES
from ileos.substances import Liquid, reaction

from .calls import Answer, Array, Call, Grid, Subject
from .memory import SHARED
from .models import EVERY_MODEL
from .points import Points
from .quantities import Quantity
from .scene import Fact, Plot, Scene, Series

# From most to least trusted. A curve over several liquids takes the last of its origins.
ORIGINS = {
    "published": "The paper's own values for this system.",
    "correlated": "From the paper's own rule for other chain lengths.",
    "fitted": "From this project's calibration, which holds measurements of this in this very liquid.",
    "yours": "From your own fit.",
    "predicted": "This was not measured in this liquid. It is predicted from its ions, as measured in other liquids.",
    "extrapolated": "Beyond the liquids or the conditions that the parameters were made for.",
    "uncalibrated": "A first estimate: no measurement of this gas, ion or property went into it.",
    "edited": "You have changed a parameter.",
}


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

    @cached_property
    def drawn(self) -> bool:
        """Whether any point of the curve has a value."""
        return bool(np.isfinite(self.answer.values).any())

    @cached_property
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

    @property
    def is_trend(self) -> bool:
        """Whether it runs through several liquids or solutes."""
        return len(self.series.liquids) * len(self.series.solutes) > 1

    def point_places(self) -> Array:
        """Return where the measured points lie along the swept axis, in SI units."""
        series = self.series
        if not (self.is_trend and isinstance(series.x, tuple)):
            return self.layer.plot.x.of(series.points)
        places = dict(zip(product(series.liquids, series.solutes), series.x, strict=True))
        return np.array([places[each] for each in zip(series.points.liquid, series.points.solute, strict=True)], float)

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


def weakest(origins: Iterable[str]) -> str:
    """Return the least trusted of some origins."""
    return max(origins, key=list(ORIGINS).index)


def average_deviation(deviations: Array) -> float:
    """Return the average absolute deviation, in which a point with no solution counts as 100 %."""
    return float(np.mean(np.where(np.isfinite(deviations), np.abs(deviations), 100.0)))


def bias_by_paper(traces: Iterable[Trace], least: int = 1) -> dict[str, float]:
    """Return the median deviation (%) of some traces from each paper that has at ``least`` so many points."""
    found: dict[str, list[float]] = {}
    for trace in traces:
        for paper, deviation in zip(trace.series.points.citations(), trace.deviations.tolist(), strict=False):
            if math.isfinite(deviation):
                found.setdefault(paper, []).append(deviation)
    return {paper: median(deviations) for paper, deviations in found.items() if len(deviations) >= least}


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
        return [model for model in EVERY_MODEL if any(model in layer.models for layer in self.layers)]


def one_per_series(traces: Iterable[Trace]) -> list[Trace]:
    """Return a trace for each series. A series has the same points in every model."""
    return list({trace.number: trace for trace in traces}.values())


def _members(scene: Scene, model: str, series: Series) -> list[tuple[int, Subject]]:
    """Return the systems of a series that the model covers, all from one parameter set, with their places in x."""
    scene = scene.but(parameters=series.parameters) if series.parameters else scene
    pairs = list(product(series.liquids, series.solutes))
    if series.second and series.solutes[0]:
        return [(0, scene.feed(model, (series.solutes[0], series.second)))]
    if len(pairs) == 1:
        return [(0, scene.subject(model, series.liquids, series.solutes[0], True, **series.options))]
    for name in [scene.parameters] if scene.parameters in ("fitted", "published") else ["fitted", "published"]:
        uniform = scene.but(parameters=name)
        subjects = [uniform.subject(model, (liquid,), solute, False, **series.options) for liquid, solute in pairs]
        if any(scene.users_own(model, *pair) for pair in pairs):
            subjects = [scene.with_fits(subject) for subject in subjects]
        if members := [(place, subject) for place, subject in enumerate(subjects) if subject.covered()]:
            return members
    return [(0, scene.subject(model, series.liquids[:1], series.solutes[0], False, **series.options))]


def _curve_calls(series: Series, subjects: list[Subject]) -> list[Call]:
    arguments = tuple(series.arguments.items())
    if len(series.liquids) > 1 and isinstance(series.function, str):
        # One private liquid makes the whole batch private.
        first = max(subjects, key=lambda subject: subject.memory is not SHARED)
        subjects = [replace(first, liquids=tuple(subject.liquids[0] for subject in subjects))]
    return [Call(subject, series.function, arguments, series.part) for subject in subjects]


def _conditions(series: Series) -> Mapping[str, str]:
    if series.conditions is not None:
        return series.conditions
    return {name: name for name in PROPERTIES[str(series.function)].arguments if name in series.arguments}


def _point_calls(scene: Scene, series: Series, subjects: list[Subject]) -> list[tuple[Any, Call]]:
    points = series.points
    if not points:
        return []
    calls = []
    for subject in subjects:
        places = np.flatnonzero((points.liquid == subject.liquids[0]) & (points.solute == subject.solute))
        if places.size:
            given = {name: tuple(getattr(points, of)[places].tolist()) for name, of in _conditions(series).items()}
            # The conditions of a visitor's points are as private as their values.
            asked = replace(subject, memory=scene.memory) if points.own.any() else subject
            arguments = tuple({**series.arguments, **given}.items())
            calls.append((places, Call(asked, series.function, arguments, series.part)))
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
        weakest(answer.origin for answer in answers),
        tuple(dict.fromkeys(warning for answer in answers for warning in answer.warnings)),
    )


def _with_true_origin(answer: Answer, blank: Trace, subject: Subject) -> Answer:
    """The library calls a saved fit edited, and knows nothing of what a plot cannot test."""
    scene, series, best = blank.layer.scene, blank.series, blank.layer.plot.best_origin
    own = scene.users_own(blank.model, subject.liquids[0], subject.solute) is not None
    unedited = own and subject == scene.subject(blank.model, subject.liquids, subject.solute, False, **series.options)
    if not (best or unedited or subject.saved):
        return answer

    def named(origin: str) -> str:
        if unedited or (origin == "edited" and subject.saved):
            origin = "yours"
        return origin and weakest([origin, best or origin])

    origins = tuple(map(named, answer.origins))
    return replace(answer, origin=weakest(filter(None, [named(answer.origin), *origins])), origins=origins)


def _solve(blank: Trace) -> Trace:
    scene, series, model = blank.layer.scene, blank.series, blank.model
    members = _members(scene, model, series)
    subjects = [subject for _, subject in members]
    for solute in filter(None, (subjects[0].solute, subjects[0].second)):
        if reacts := reaction(subjects[0].liquids[0], solute):
            raise InputError(reacts)
    calls = _curve_calls(series, subjects)
    answer = _with_true_origin(_joined([call.run() for call in calls]), blank, subjects[0])
    if answer.x is not None:
        x = answer.x
    elif isinstance(series.x, Grid):
        x = series.x.values()
    else:
        x = np.array(series.x, dtype=float)[[place for place, _ in members]]
    point_calls = _point_calls(scene, series, subjects)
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
    if not (plot.property and plot.series):
        return ""
    subject = _members(scene, model, replace(plot.series[0], second=None))[0][1]
    if not subject.covered():
        return ""
    names = filter(None, [plot.property, plot.rests_on])
    return subject.memory.recall(
        (subject, "flaw", plot.property, plot.rests_on),
        lambda: next(filter(None, map(subject.build().flaw, names)), ""),
    )


def covers(scene: Scene, plot: Plot, model: str) -> bool:
    """Return whether the model has parameters for any series of the plot."""
    return any(_members(scene, model, series)[0][1].covered() for series in plot.series)


def default_models(scene: Scene, plot: Plot) -> tuple[str, ...]:
    """Return the models that are on until the visitor chooses: all but those known to be wrong here."""
    sound = [model for model in plot.only_models if not flaw(scene, plot, model)]
    if plot.rarely_covered:
        sound = [model for model in sound if covers(scene, plot, model)]
    return tuple(sound or plot.only_models)
