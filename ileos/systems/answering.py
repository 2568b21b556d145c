"""The steps that every property takes: check the system, solve, and attach what is known of the answer."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import partial

import numpy as np

from ..errors import InputError, NoParameters
from ..models.arithmetic import Array
from ..models.correlations.fitted import CorrelationSet
from ..properties import PROPERTIES
from ..properties.quantity import MOLE_FRACTION
from ..solvers import saturation
from ..solvers.failures import REASONS, Failure
from ..substances import Solute
from . import trust
from .evaluation import Evaluation, Solver
from .members import Members, mixture_of
from .result import Result, Results
from .solving import solver_of


class Answering(ABC):
    """One liquid or many. The liquids of a batch lie along ``_axis``."""

    solute: Solute | None
    _axis: tuple[int, ...] = ()
    # Warnings about how the liquids' names were read.
    _remarks: tuple[str, ...] = ()

    @abstractmethod
    def _members(self, name: str) -> Members:
        """Return the records of each liquid, for the model that answers the property ``name``."""

    def _points(self, name: str, remarks: Sequence[str] = (), **arguments: Array) -> Evaluation:
        wanted = PROPERTIES[name]
        if wanted.needs_solute and self.solute is None:
            raise InputError(f'{name} needs a solute, as in ileos.system("[C4mim][PF6]", "CO2").')
        members, remarks = self._members(name), (*self._remarks, *remarks)
        return Evaluation.over(_able(members, name) if wanted.needs else members, self._axis, arguments, remarks)

    def _solve(self, name: str, points: Evaluation, solver: Solver | None = None) -> tuple[Array, Array]:
        wanted = PROPERTIES[name]
        values, reasons = points.solve(solver or solver_of(name), len(wanted.results), wanted.needs_solute, name)
        if not wanted.needs_solute and not self._axis:
            _name_critical_temperature(points.members, reasons)
        return values, reasons

    def _several(self, name: str, points: Evaluation) -> Results:
        units = {key: quantity.unit for key, quantity in PROPERTIES[name].parts.items()}
        return Results(points.wrap(name, units, *self._solve(name, points)))

    def _one(self, name: str, points: Evaluation, solver: Solver | None = None) -> Result:
        return wrap_one(name, points, *self._solve(name, points, solver))


def wrap_one(name: str, points: Evaluation, values: Array, reasons: Array) -> Result:
    """Return the result of a property that has one part, with its interval if errors were measured for it."""
    wanted = PROPERTIES[name]
    interval = partial(_interval, name, points, values[0].copy()) if wanted.has_interval else None
    return points.wrap(name, {name: wanted.main.unit}, values, reasons, interval)[name]


def _half_widths(points: Evaluation) -> Array:
    if isinstance(terms := points.members.first.parameter_set, CorrelationSet):
        is_edited = np.array([member[0].liquid.origin == "edited" for member in points.members])
        widths = terms.half_widths(points.members.liquids, points.owner, points.arguments["T"])
        return np.where(is_edited[points.owner], np.nan, widths)
    width = np.full(points.owner.size, np.nan)
    for member, index, T, p in points.each():
        width[index] = trust.half_width(member[0], points.members.solutes[0], T, p)
    return width


def _interval(name: str, points: Evaluation, values: Array) -> tuple[Array, Array] | None:
    width = _half_widths(points)
    if np.isnan(width).all():
        return None
    width, values = width.reshape(points.shape), values.reshape(points.shape)
    if PROPERTIES[name].main.unit == MOLE_FRACTION:
        return trust.widen(values, width)
    return values * np.exp(-width), values * np.exp(width)


def _able(members: Members, name: str) -> Members:
    """Return the members that have the parameter which a property needs."""
    needed, first = PROPERTIES[name].needs, members.first
    able = [member if member and needed in member[0].liquid.values else () for member in members]
    if not any(able):
        raise NoParameters(
            f"The {first.set_name} set of {first.model.label} has no {needed} parameter for {first.substance}, so it "
            f"gives no {PROPERTIES[PROPERTIES[name].kind].label}. The fitted set covers it, or pass {needed}= yourself."
        )
    return Members(able, members.liquids, members.solutes, members.remarks)


def _name_critical_temperature(members: Members, reasons: Array) -> None:
    if (too_hot := reasons == REASONS[Failure.SUPERCRITICAL]).any():
        with np.errstate(all="ignore"):
            T = saturation.critical_point(mixture_of(members, dissolved=False), 1)[0][0]
        if np.isfinite(T):
            reasons[too_hot] = REASONS[Failure.SUPERCRITICAL].replace("temperature", f"temperature of {T:.1f} K")
