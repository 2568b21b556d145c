"""Fit a model's parameters to a user's points, to the bundled ones, or to both."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from operator import or_
from typing import Any

import numpy as np
import pandas as pd

from ..data.files import quote
from ..data.parameter_file import Entry, UserParameters
from ..errors import InputError, NoParameters
from ..models import REGISTRY, Model, parse_model
from ..models.arithmetic import Array
from ..models.model import INFLUENCE
from ..substances import Liquid, Solute
from ..systems import System, system
from ..systems.selection import Parameters, Source, editable, read_source, respell
from .estimation import estimate
from .observations import PROPERTIES, Data, Observations, conditions, gather
from .outcome import Fit, cautions
from .unknowns import unknowns_of, usual, values_of, variable_names

Names = str | Iterable[str]
Progress = Callable[[float, str], None]

# Progress is reported, and so a fit can be cancelled, after this many points.
_CHUNK = 1024
_TYPICAL_EVALUATIONS = 12
_TYPICAL_INFLUENCE = 10.0


@dataclass(frozen=True)
class _Request:
    model: Model
    names: list[str]
    edits: dict[str, Any]
    is_usual: bool


def _listed(names: Names) -> list[str]:
    return [name.strip() for name in names.split(",")] if isinstance(names, str) else list(names)


def _requests(
    observed: Observations,
    model: Names | None,
    vary: Names | Mapping[str, Names | None] | None,
    edits: Mapping[str, Any],
    start: Mapping[str, Mapping[str, Any]],
) -> list[_Request]:
    """Share out the parameters and the edits among the models that have them."""
    by_model = {parse_model(name).name: names for name, names in vary.items()} if isinstance(vary, Mapping) else None
    models = [parse_model(name) for name in _listed((by_model or REGISTRY) if model is None else model)]
    requests = []
    for each in {each.name: each for each in models}.values():
        given = by_model.get(each.name) if by_model is not None else vary
        default = usual(each, observed.property, observed.solute is not None)
        names = default if given is None else list(respell(dict.fromkeys(_listed(given), True)))
        allowed = variable_names(each)
        rivals = [each] if by_model else models
        for name in names:
            if not any(name in variable_names(rival) for rival in rivals):
                offers = "; ".join(f"{rival.name} has {', '.join(variable_names(rival))}" for rival in rivals)
                raise InputError(f"There is no parameter {quote(name)} to fit: {offers}.")
        # An edit that no model knows goes to all, so that the engine can refuse it by name.
        foreign = {name for rival in models for name in editable(rival)} - set(editable(each))
        own_edits = {name: value for name, value in edits.items() if name not in foreign}
        own_edits |= next((respell(values) for name, values in start.items() if parse_model(name) is each), {})
        if names := [name for name in names if name in allowed]:
            requests.append(_Request(each, names, own_edits, is_usual=given is None))
        elif model is not None:
            raise InputError(f"No parameter of {each.label} is chosen. It has {', '.join(allowed)}.")
    if not requests:
        raise InputError("Choose at least one model and one parameter to fit.")
    return requests


def _start(
    observed: Observations, solute: Solute | str | None, request: _Request, source: Source
) -> tuple[System, bool]:
    """Return the system to start from, and whether its set lacked a parameter for which a neutral value stands in."""
    model = request.model
    try:
        start = system(observed.liquid, solute, model.name, source, **request.edits)
    except NoParameters as uncovered:
        neutral = {parameter.name: parameter.neutral for parameter in model.binary if solute}
        try:
            return system(observed.liquid, solute, model.name, source, **{**neutral, **request.edits}), True
        except NoParameters:
            raise uncovered from None
    if INFLUENCE.name in request.names and INFLUENCE.name not in start.values:
        return start.replace(**{INFLUENCE.name: _TYPICAL_INFLUENCE}), True
    return start, False


class _Regression:
    """One model against the points."""

    def __init__(
        self, observed: Observations, request: _Request, source: Source, slope: bool | None, tick: Callable[[int], None]
    ) -> None:
        self.observed, self.model, self.tick, self.evaluations = observed, request.model, tick, 0
        rows = observed.rows
        self.T, self.p = conditions(rows)
        self.measured = rows[observed.property.column].to_numpy(dtype=float) * observed.property.scale
        solutes = rows["solute"].to_numpy() if observed.property.needs_solute else np.full(len(rows), None)
        starts = {solute: _start(observed, solute, request, source) for solute in dict.fromkeys(solutes)}
        self.groups = [(start, np.flatnonzero(solutes == solute)) for solute, (start, _) in starts.items()]
        self.has_before = not any(is_made_up for _, is_made_up in starts.values())
        # Points of several solutes share the liquid's own parameters and no others.
        self.start, _ = _start(observed, observed.solute, request, source)
        names = request.names
        if request.is_usual:
            # A system may lack a usual parameter: a cohesion function's second one, or an alkane's group pair.
            others = usual(self.model, PROPERTIES["gamma_infinite"], with_solute=False)
            names = [name for name in names if name in values_of(self.start)] or others or names
        slopes = [p.slope for p in self.model.binary if p.slope and p.name in names and p.slope not in names]
        self.unknowns = unknowns_of(self.start, [*names, *(slopes if slope else ())])
        # Naming a binary parameter alone would drop its slope, so every value is passed on.
        self.held = values_of(self.start) | (dict.fromkeys(slopes, 0.0) if slope is False else {})
        self.held_slopes = {name: self.held[name] for name in slopes if not slope and self.held.get(name)}
        # The set's own values are the way back from a start that an edit put far from the data.
        self.listed = self.held
        with suppress(NoParameters):
            self.listed = _start(observed, observed.solute, replace(request, edits=self.start.options), source)[
                0
            ].values

    def values(self, varied: Array) -> dict[str, float]:
        return self.held | {unknown.name: float(value) for unknown, value in zip(self.unknowns, varied, strict=True)}

    def predict(self, values: Mapping[str, float]) -> tuple[Array, Array]:
        """Return the model's value and its reason for having none, for every point."""
        found, reasons = np.empty(self.T.size), np.empty(self.T.size, dtype=object)
        self.evaluations += 1
        for start, points in self.groups:
            edited = start.replace(**values)
            for chunk in np.array_split(points, -(-points.size // _CHUNK)):
                self.tick(self.evaluations)
                result = self.observed.property.predict(edited, self.T[chunk], self.p[chunk])
                found[chunk], reasons[chunk] = result.values, result.reasons
        return found, reasons

    def residuals(self, varied: Array) -> Array:
        found = self.predict(self.values(varied))[0]
        return np.log(np.maximum(found, np.finfo(float).tiny) / self.measured)

    def run(self) -> Fit:
        observed, model, unknowns = self.observed, self.model, self.unknowns
        before = self.predict({})[0] if self.has_before else np.full(self.T.size, np.nan)
        found = estimate(
            self.residuals, unknowns, np.array([self.listed.get(each.name, each.start) for each in unknowns])
        )
        values = self.values(found.values)
        after, reasons = self.predict(values)
        solved = np.isfinite(after)
        if not solved.any():
            raise _Unsolvable(f"{model.label} has a solution at none of the points: {reasons[0].rstrip('.')}.")
        residuals = observed.rows.assign(
            **{f"fitted_{observed.property.column}": after / observed.property.scale},
            deviation_before_percent=100 * (before / self.measured - 1),
            deviation_after_percent=100 * (after / self.measured - 1),
            reason=reasons,
        )
        residuals.insert(0, "model", model.name)
        aad = {when: residuals.loc[solved, f"deviation_{when}_percent"].abs().mean() for when in ("before", "after")}
        table = pd.DataFrame(
            {
                "model": model.name,
                "parameter": [unknown.name for unknown in unknowns],
                "unit": [unknown.unit for unknown in unknowns],
                "start": [unknown.start for unknown in unknowns],
                "value": found.values,
                "low_95": found.values - found.half_widths,
                "high_95": found.values + found.half_widths,
                "points": int(solved.sum()),
                "aad_before_percent": aad["before"],
                "aad_after_percent": aad["after"],
            }
        )
        note = (
            f"Fitted to {solved.sum()} {observed.property.label} points from {self.T[solved].min():g} to "
            f"{self.T[solved].max():g} K, with an average absolute deviation of {aad['after']:.3g} %."
        )
        entry = Entry(
            model.name, observed.liquid, observed.solute, self.start.parameters, values, self.start.options,
            tuple(table["parameter"]), note,
        )  # fmt: skip
        warnings = tuple(f"{model.label}: {sentence}" for sentence in cautions(unknowns, found, residuals))
        notes = tuple(f"{model.label}: {name} stays at {value:.4g}." for name, value in self.held_slopes.items())
        return Fit(observed, table, residuals, warnings, notes, UserParameters((entry,)))


class _Unsolvable(InputError):
    """A model has no solution at any point, wherever its parameters are put."""


def fit(
    data: Data = None,
    liquid: str | Liquid | None = None,
    solute: str | Solute | None = None,
    model: Names | None = None,
    *,
    vary: Names | Mapping[str, Names | None] | None = None,
    slope: bool | None = None,
    points: str | None = None,
    property: str | None = None,
    parameters: Parameters = None,
    start: Mapping[str, Mapping[str, Any]] | None = None,
    progress: Progress | None = None,
    **edits: Any,
) -> Fit:
    """Fit parameters by least squares on the logarithm of calculated over measured values.

    Parameters
    ----------
    data
        Anything that `ileos.read_measurements` reads or returns. Without it, the bundled points are fitted.
    liquid, solute
        Needed where the data do not hold exactly one system.
    model
        One name or several. By default, every model that covers the system.
    vary
        Names of parameters, or a mapping from model to names. By default, the usual ones for the property.
    slope
        True fits each binary parameter's temperature slope, False sets it to zero, and None keeps it as it is.
    points
        "yours" (the default with data), "bundled" or "both".
    property
        "solubility", "density", "surface_tension", "vapor_pressure" or "activity_coefficient". By default, what the
        data hold. Activity coefficients are the bundled ones, of all alkanes unless a solute is named.
    parameters
        The set or file to start from, as in `ileos.system`.
    start
        Edits for one model each, such as ``{"patel-teja": {"kij": 0.05}}``, where two models share a name.
    progress
        Called often with the fraction done and the model's name. An exception that it raises cancels the fit.
    **edits
        Starting or fixed values and options, such as ``xi=0.9`` or ``cohesion="heyen"``.

    Raises
    ------
    InputError
        The data or the choices cannot be used.
    NoParameters
        None of the models covers the system.
    """
    observed, source = gather(data, liquid, solute, property, points), read_source(parameters)
    requests = _requests(observed, model, vary, respell(edits), start or {})
    fits, failures = [], []
    for number, request in enumerate(requests):

        def tick(evaluations: int, number: int = number, name: str = request.model.name) -> None:
            if progress:
                progress((number + evaluations / (evaluations + _TYPICAL_EVALUATIONS)) / len(requests), name)

        try:
            fits.append(_Regression(observed, request, source, slope, tick).run())
        except (NoParameters, _Unsolvable) as failure:
            failures.append(failure)
    if not fits:
        raise failures[0]
    if progress:
        progress(1.0, requests[-1].model.name)
    return Fit(
        observed,
        pd.concat([each.table for each in fits], ignore_index=True),
        pd.concat([each.residuals for each in fits], ignore_index=True),
        (*observed.omissions, *(warning for each in fits for warning in each.warnings), *map(str, failures)),
        tuple(note for each in fits for note in each.notes),
        reduce(
            or_, (each.parameters for each in fits), source if isinstance(source, UserParameters) else UserParameters()
        ),
    )
