"""One model against one or more kinds of points that share its parameters."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from ..data.bundle import isotherms
from ..data.parameter_file import Entry, UserParameters
from ..errors import InputError, NoParameters
from ..models import Model
from ..models.arithmetic import Array
from ..models.correlations import CORRELATIONS
from ..models.model import INFLUENCE
from ..properties import MEASUREMENTS
from ..substances import Liquid, Solute
from ..systems import System, system
from ..systems.selection import Source
from .estimation import Estimate, estimate
from .observations import Observations, conditions
from .outcome import Fit, cautions, unsolved_points
from .requests import Request
from .unknowns import unknowns_of, usual, values_of

# Progress is reported, and so a fit can be cancelled, after this many points.
_CHUNK = 1024
_TYPICAL_INFLUENCE = 10.0
# Where the two are fitted together, 10 % in a vapour pressure counts as 0.2 % in a density.
_JOINT_WEIGHTS = {"vapor_pressure": 0.02}
_COMPRESSED_PA = 5e6
_MANY_TEMPERATURES, _WIDE_RANGE_K = 5, 35.0


class Unsolvable(InputError):
    """A model has no solution at any point, wherever its parameters are put."""


def _start(
    liquid: Liquid, solute: Solute | str | None, request: Request, source: Source
) -> tuple[System, dict[str, float | None]]:
    """Return the system to start from, and the neutral values that stand in for parameters that its set lacks."""
    model = request.model
    try:
        start = system(liquid, solute, model.name, source, **request.edits)
    except NoParameters as uncovered:
        neutral = {parameter.name: parameter.neutral for parameter in model.binary if solute}
        try:
            return system(liquid, solute, model.name, source, **{**neutral, **request.edits}), neutral
        except NoParameters:
            raise uncovered from None
    if INFLUENCE.name in request.names and INFLUENCE.name not in start.values:
        return start.replace(**{INFLUENCE.name: _TYPICAL_INFLUENCE}), {INFLUENCE.name: None}
    return start, {}


def _within_reach(model: Model, names: list[str], stage: Sequence[Observations]) -> list[str]:
    """Suit the usual parameters to the points: one temperature fixes only a curve's level, and many fix its bend."""
    temperatures = [T for part in stage for T in isotherms(part.rows)]
    if len(temperatures) == 1 and not (conditions(stage[0].rows)[1] > _COMPRESSED_PA).any():
        return names[:1]
    is_wide = len(temperatures) >= _MANY_TEMPERATURES and np.ptp(temperatures) >= _WIDE_RANGE_K
    return [parameter.name for parameter in model.pure] if is_wide and model.name in CORRELATIONS else names


class _Points:
    """The points of one kind, and the system of each of their solutes."""

    def __init__(self, observed: Observations, request: Request, source: Source, tick: Callable[[], None]) -> None:
        self.observed, self.tick = observed, tick
        rows, measured = observed.rows, observed.property
        self.T, self.p = conditions(rows)
        self.values = rows[measured.column].to_numpy(dtype=float) * measured.scale
        solutes = rows["solute"].to_numpy() if measured.needs_solute else np.full(len(rows), None)
        self.groups = [
            (*_start(observed.liquid, solute, request, source), np.flatnonzero(solutes == solute))
            for solute in dict.fromkeys(solutes)
        ]

    def predict(self, entry: Entry | None) -> tuple[Array, Array]:
        """Return each point's value and its reason for having none, with an entry's parameters or the first ones."""
        measured = self.observed.property
        found, reasons = np.full(self.T.size, np.nan), np.empty(self.T.size, dtype=object)
        for chosen, stand_ins, points in self.groups:
            if entry:
                # By way of an entry, so that a saved file gives exactly the numbers of the fit.
                lacking = {name: value for name, value in stand_ins.items() if name not in entry.values}
                chosen = system(entry.liquid, chosen.solute, entry.model, UserParameters((entry,)), **lacking)
            elif stand_ins:
                continue
            for chunk in np.array_split(points, -(-points.size // _CHUNK)):
                self.tick()
                arguments = (self.T[chunk], self.p[chunk])[: 1 + measured.takes_pressure]
                result = getattr(chosen, measured.method)(*arguments)
                found[chunk], reasons[chunk] = result.values, result.reasons
        return found, reasons

    def residuals(self, entry: Entry) -> pd.DataFrame:
        """Return the rows with the fitted value, and the deviation before and after."""
        measured, (after, reasons) = self.observed.property, self.predict(entry)
        rows = self.observed.rows.assign(
            **{f"fitted_{measured.column}": after / measured.scale},
            deviation_before_percent=100 * (self.predict(None)[0] / self.values - 1),
            deviation_after_percent=100 * (after / self.values - 1),
            reason=reasons,
        )
        rows.insert(0, "model", entry.model)
        return rows


def _note(observed: Observations, solved: pd.DataFrame) -> str:
    return (
        f"Fitted to {len(solved)} {observed.property.label} points from {solved['T_K'].min():g} to "
        f"{solved['T_K'].max():g} K, with an average absolute deviation of "
        f"{solved['deviation_after_percent'].abs().mean():.3g} %."
    )


class ModelFit:
    """One model against the points. ``tick`` is called often, with the number of evaluations so far."""

    def __init__(
        self, stage: Sequence[Observations], request: Request, source: Source, tick: Callable[[int], None]
    ) -> None:
        self.model, self.evaluations = request.model, 0
        self.parts = [_Points(observed, request, source, lambda: tick(self.evaluations)) for observed in stage]
        liquid, solute = stage[0].liquid, stage[0].solute
        # Points of several solutes share the liquid's own parameters and no others.
        start, _ = _start(liquid, solute, request, source)
        values, names = values_of(start), request.names
        if request.is_usual:
            # A system may lack a usual parameter: a cohesion function's second one, or an alkane's group pair.
            others = usual(self.model, MEASUREMENTS["gamma_infinite"], with_solute=False)
            names = _within_reach(self.model, [name for name in names if name in values] or others or names, stage)
        slopes = [p.slope for p in self.model.binary if p.slope and p.name in names and p.slope not in names]
        self.unknowns = unknowns_of(start, [*names, *(slopes if request.slope else ())])
        values |= dict.fromkeys(slopes, 0.0) if request.slope is False else {}
        self.held_slopes = {name: values[name] for name in slopes if not request.slope and values.get(name)}
        # The set's own values are the way back from a start that an edit put far from the data.
        self.listed = values
        with suppress(NoParameters):
            self.listed = _start(liquid, solute, replace(request, edits=start.options), source)[0].values
        earlier = source.entry(self.model.name, liquid, solute) if isinstance(source, UserParameters) else None
        kinds = (*(earlier.fitted_to if earlier else ()), *(observed.property.name for observed in stage))
        self.draft = Entry(
            self.model.name, liquid, solute, start.parameters, values, start.options,
            fitted=tuple(unknown.name for unknown in self.unknowns), fitted_to=tuple(dict.fromkeys(kinds)),
        )  # fmt: skip

    def _entry(self, varied: Array) -> Entry:
        values = dict(zip(self.draft.fitted, map(float, varied), strict=True))
        return replace(self.draft, values={**self.draft.values, **values})

    def _residuals(self, varied: Array) -> Array:
        self.evaluations += 1
        entry, weights = self._entry(varied), _JOINT_WEIGHTS if len(self.parts) > 1 else {}
        return np.concatenate(
            [
                weights.get(part.observed.property.name, 1.0)
                * np.log(np.maximum(part.predict(entry)[0], np.finfo(float).tiny) / part.values)
                for part in self.parts
            ]
        )

    def _table(self, found: Estimate, solved: pd.DataFrame) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "model": self.model.name,
                "parameter": self.draft.fitted,
                "unit": [unknown.unit for unknown in self.unknowns],
                "start": [unknown.start for unknown in self.unknowns],
                "value": found.values,
                "low_95": found.values - found.half_widths,
                "high_95": found.values + found.half_widths,
                "points": len(solved),
                "aad_before_percent": solved["deviation_before_percent"].abs().mean(),
                "aad_after_percent": solved["deviation_after_percent"].abs().mean(),
            }
        )

    def run(self) -> list[Fit]:
        """Return the fit as each kind of points sees it."""
        label, fallback = self.model.label, [self.listed.get(each.name, each.start) for each in self.unknowns]
        found = estimate(self._residuals, self.unknowns, np.array(fallback))
        entry = self._entry(found.values)
        residuals = [part.residuals(entry) for part in self.parts]
        solved = [rows[rows["deviation_after_percent"].notna()] for rows in residuals]
        for rows, kept in zip(residuals, solved, strict=True):
            if kept.empty:
                raise Unsolvable(f"{label} has a solution at none of the points: {rows['reason'][0].rstrip('.')}.")
        note = " ".join(_note(part.observed, kept) for part, kept in zip(self.parts, solved, strict=True))
        parameters = UserParameters((replace(entry, note=note),))
        notes = tuple(f"{label}: {name} stays at {value:.4g}." for name, value in self.held_slopes.items())
        fits = []
        for part, rows, kept in zip(self.parts, residuals, solved, strict=True):
            warnings = tuple(f"{label}: {text}" for text in (*unsolved_points(rows), *cautions(self.unknowns, found)))
            fits.append(Fit(part.observed, self._table(found, kept), rows, warnings, notes, parameters, parameters))
        return fits
