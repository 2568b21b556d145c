"""How far a number can be trusted: its origin, its warnings, its interval, and which model to prefer."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ..data.melting import melting_point
from ..errors import InputError
from ..models import MODELS, Record
from ..models.arithmetic import Array
from ..models.records import weakest
from ..models.trends import pair_topic
from ..properties import KIND_OF
from ..substances import Solute, parse_solute, possible_reaction
from . import uncertainty
from .selection import Selection

# Measured temperatures drift by about this much around a nominal one.
_SLACK_K = 1.0
# A choice, not a measurement: no data exist beyond the fitted range.
EXTRAPOLATION_FACTOR = 1.5


def topic(name: str, solute: Solute | None) -> str:
    """Return the key of the measurements that test a property: a kind of pure property, or the solute."""
    if name not in KIND_OF:
        raise InputError(f"Unknown property {name!r}. Choose from {', '.join(KIND_OF)}.")
    if KIND_OF[name] != "solubility":
        return KIND_OF[name]
    return pair_topic(solute) if solute else "CO2"


def ranking(name: str, solute: Solute | None) -> list[str]:
    """Return every model, the one that cross-validates best for this property and solute first."""
    return list(dict.fromkeys([*uncertainty.stored()["ranking"].get(topic(name, solute), ()), *MODELS]))


def recommended(name: str = "solubility", solute: str | Solute | None = None) -> str:
    """Return the model whose fitted set predicts unseen liquids best.

    Parameters
    ----------
    name : str
        A property, such as "solubility" or "density".
    solute : str, optional
        For a property of a solution; CO2 by default.

    Returns
    -------
    str
        One of `ileos.MODELS`.

    Examples
    --------
    >>> recommended("solubility", "CO2")
    'soft-saft'
    """
    return ranking(name, None if solute is None else parse_solute(solute))[0]


def basis(selection: Selection, name: str) -> tuple[Record, ...]:
    """Return the records that a property rests on. The last one holds the range that it was fitted on."""
    if KIND_OF[name] == "solubility":
        return selection.records
    if selection.liquid.origin == "edited":
        return (selection.liquid,)
    evidence = selection.parameter_set.evidence(KIND_OF[name], selection.substance, selection.options)
    return (evidence or selection.liquid,)


def origin(selection: Selection, name: str) -> str:
    return weakest(record.origin for record in basis(selection, name))


def flaw(selection: Selection, name: str) -> str:
    return selection.parameter_set.flaw(name, selection.substance, selection.options)


def refusal(selection: Selection, name: str) -> str:
    """Return why a property gets no number at all for this system, or "" if it gets one."""
    if KIND_OF[name] == "solubility":
        pair = selection.pair
        return pair.refusal if pair and pair.origin != "edited" else ""
    # Editing or fitting another property gives no ground for this one.
    if KIND_OF[name] in selection.fitted_to:
        return ""
    evidence = selection.parameter_set.evidence(KIND_OF[name], selection.substance, selection.options)
    return evidence.refusal if evidence else ""


def _outside(record: "Record | Interval", T: Array, p: Array) -> tuple[Array, Array]:
    low, high = record.T_range
    return (low - _SLACK_K > T) | (high + _SLACK_K < T), p > record.p_max * 1.01


def warnings(selection: Selection, name: str, T: Array, p: Array) -> list[str]:
    """Return what a user should know about a property at these temperatures (K) and pressures (Pa)."""
    records, liquid = basis(selection, name), selection.substance
    found = [flaw(selection, name)]
    # A pair's own note on extrapolation says more than its liquid's.
    found += records[-1].notes or [note for record in records for note in record.notes]
    if not any(found[1:]) and any(record.origin == "extrapolated" for record in records):
        found.append("Extrapolated beyond the liquids that these parameters were fitted to.")
    wrong_T, wrong_p = _outside(records[-1], T, p)
    if wrong_T.any():
        found.append("Outside the fitted range of temperature, {:.0f}-{:.0f} K.".format(*records[-1].T_range))
    if wrong_p.any():
        found.append(f"Above the fitted range of pressure, which ends at {records[-1].p_max / 1e6:.3g} MPa.")
    if (melting := melting_point(liquid)) is not None and (melting > T).any():
        found.append(f"{liquid} melts at {melting:.0f} K: below that, this is the supercooled liquid.")
    if KIND_OF[name] == "solubility" and selection.solute and not liquid.known:
        found.append(possible_reaction(liquid, parse_solute(selection.solute.label)))
    if name == "phase_split" and refusal(selection, "vapor_pressure"):
        found.append("No measurement gives ground for this liquid's volatility, so its share of the gas is a sketch.")
    found += selection.model.cautions(name, selection.liquid.values, T, p)
    return [text for text in found if text]


class Interval(NamedTuple):
    """What the width of a system's interval follows from. Each field may hold one value for each of many liquids."""

    scatter: Any = np.nan
    scale: Any = 0.0
    variance: Any = (0.0, 0.0, 0.0)
    least: Any = 0.0
    T_range: Any = (0.0, 0.0)
    p_max: Any = 0.0
    beyond: Any = EXTRAPOLATION_FACTOR

    @classmethod
    def of(cls, selection: Selection, solute: Solute | None) -> "Interval":
        file, subject = selection.parameter_set.files[0], topic("solubility", solute)
        widths, status = uncertainty.stored()["intervals"].get(f"{file}:{subject}"), origin(selection, "solubility")
        if widths is None or status == "edited" or (status == "uncalibrated" and "scale" not in widths):
            return cls()
        last = selection.records[-1]
        ranges: dict[str, Any] = {"T_range": last.T_range, "p_max": last.p_max}
        if "scale" not in widths:
            factor = EXTRAPOLATION_FACTOR if status == "extrapolated" else 1.0
            return cls(factor * widths["inside"], beyond=EXTRAPOLATION_FACTOR / factor, **ranges)
        variance = uncertainty.stored_variance(file, subject, selection.substance)
        least = widths["uncalibrated"] if status == "uncalibrated" or not variance else 0.0
        scatter = uncertainty.scatter(widths, selection.substance)
        return cls(scatter, widths["scale"], variance or cls().variance, least, **ranges)

    @classmethod
    def stacked(cls, each: Iterable["Interval"]) -> "Interval":
        """Return the intervals of many liquids as one, with the liquids along the last axis."""
        return cls(*(np.transpose(field) for field in zip(*each, strict=True)))

    def half_width(self, T: Array, p: Array) -> Array:
        """Return the half-width of the 90 % interval in ln(x / (1 - x)), or NaN where no error was measured."""
        width = uncertainty.half_width(self.scatter, self.scale, uncertainty.deviation(self.variance, T))
        wrong_T, wrong_p = _outside(self, T, p)
        return np.where(wrong_T | wrong_p, self.beyond, 1.0) * np.maximum(width, self.least)


def half_width(selection: Selection, solute: Solute | None, T: Array, p: Array) -> Array:
    """Return `Interval.half_width` of one system."""
    return Interval.of(selection, solute).half_width(T, p)


def widen(x: Array, width: Array) -> tuple[Array, Array]:
    """Return the ends of the interval around a mole fraction; they stay between 0 and 1."""
    return x / (x + (1 - x) * np.exp(width)), x / (x + (1 - x) * np.exp(-width))
