"""Make a user's saved parameters mean the same under any calibration."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from ..data.parameter_file import SAVED_MODELS, Entry
from ..models import Parameter, Record
from ..models.arithmetic import Array
from ..models.correlations import CORRELATIONS
from ..models.fluid import Mixture, Values
from ..properties import MEASUREMENTS
from ..solvers.solubility import henry_constant

MATCHED_AT_K = 313.15
_GRID_POINTS = 17
_ZOOMS = 3
# The items of a record's values, which can key a cache.
_Items = frozenset[tuple[str, Any]]


def _with_keys(record: Record, saved: Mapping[str, float]) -> Record:
    """Drop the parameters that the set has gained since the file was written, and make room for those it has lost."""
    texts = {name: value for name, value in record.values.items() if isinstance(value, str)}
    return replace(record, values=texts | {name: record.values.get(name, value) for name, value in saved.items()})


@lru_cache(maxsize=512)
def _matching_value(entry: Entry, solute: _Items, liquid: _Items, pair: _Items) -> float | None:
    """Return the first binary parameter at which the entry's liquid has the Henry constant of the set's own."""
    model = SAVED_MODELS[entry.model]
    parameter: Parameter = model.binary[0]

    def log_henry(pure: Values, changes: Values, points: int) -> Array:
        mixture = Mixture(model.fluid, (dict(solute), pure), {(0, 1): {**dict(pair), **changes}})
        return np.log(henry_constant(mixture, np.full(points, MATCHED_AT_K))[0])

    start: Any = dict(pair).get(parameter.name, parameter.neutral)
    low, high = parameter.low, parameter.high
    with np.errstate(all="ignore"):
        wanted = log_henry(dict(liquid), {}, 1)
        for _ in range(_ZOOMS):
            grid = np.linspace(low, high, _GRID_POINTS)
            excess = log_henry({**dict(liquid), **entry.values}, {parameter.name: grid}, grid.size) - wanted
            if not (crossings := np.flatnonzero(excess[:-1] * excess[1:] <= 0)).size:
                return None
            at = crossings[np.argmin(np.abs(grid[crossings] - start))]
            low, high = grid[at : at + 2]
    return float(low + (high - low) * excess[at] / (excess[at] - excess[at + 1]))


def _carried_over(entry: Entry, liquid: Record, solute: Record, pair: Record) -> Record:
    """A calibrated binary parameter suits only the pure ones that it was fitted with, so it must move with them."""
    parameter = SAVED_MODELS[entry.model].binary[0]
    is_moved = any(liquid.values.get(name) != value for name, value in entry.values.items() if name != "influence")
    has_parameter = parameter.name in pair.values or parameter.neutral is not None
    if not (is_moved and has_parameter) or any(MEASUREMENTS[kind].needs_solute for kind in entry.fitted_to):
        return pair
    value = _matching_value(entry, *(frozenset(record.values.items()) for record in (solute, liquid, pair)))
    if value is None:
        note = f"Your pure parameters are far from those that {parameter.symbol} was calibrated with: fit it too."
        return pair.derived(pair.label, "uncalibrated", note)
    note = (
        f"Your fit did not include {solute.label}: {parameter.symbol} is set to keep the fitted set's Henry constant "
        f"at {MATCHED_AT_K:.0f} K."
    )
    return pair.derived(pair.label, pair.origin, note).with_values(**{parameter.name: value})


def prepared(entry: Entry, liquid: Record, solute: Record | None, pair: Record | None) -> tuple[Record, Record | None]:
    """Return the base set's records of a liquid and a pair, ready to take the values of a user's entry."""
    if pair and solute and entry.solute is None and entry.base == "fitted":
        pair = _carried_over(entry, liquid, solute, pair)
    if not entry.is_whole:
        return liquid, pair
    pure, binary = entry.split()
    if pair and entry.solute:
        pair = replace(_with_keys(pair, binary), refusal="", notes=() if entry.fitted_to else pair.notes)
    # The set's doubts about the liquid end once the user has measured what its parameters mainly rest on.
    is_measured = "density" in entry.fitted_to or (entry.model in CORRELATIONS and entry.fitted_to)
    return replace(_with_keys(liquid, pure), notes=() if is_measured else liquid.notes), pair
