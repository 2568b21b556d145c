"""What a liquid must meet to enter a short list, how many each condition removes, and how to loosen it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError
from ..systems.inputs import fractions, numbers
from .columns import SOLVENT
from .scenario import one_number

STATES = ("liquid", "unknown", "solid")
# In the order of use: a liquid is counted under the first that it fails.
FILTERS = ("reacts", "no value", "solid", "unknown", "viscosity", "purity")
MAX_VISCOSITY = 0.1
_PURITY_STEPS = (0.999, 0.995, 0.99, 0.98, *(step / 20 for step in range(19, 0, -1)))


def is_own(table: pd.DataFrame) -> pd.Series:
    """Mark the rows whose captured gas rests on the user's own fit."""
    return table["origin_solute"] == "edited"


def _round_above(value: float) -> float:
    power = math.floor(math.log10(value))
    return next(step for lead in (1, 2, 5, 10) if (step := float(f"{lead}e{power}")) >= value)


@dataclass(frozen=True)
class Limits:
    """The highest viscosity (Pa s), the least purity (a mole fraction) and the states allowed. None sets no limit."""

    max_viscosity: float | None = MAX_VISCOSITY
    min_purity: float | None = None
    states: tuple[str, ...] = ("liquid",)

    @classmethod
    def read(cls, max_viscosity: Any, min_purity: Any, states: Iterable[str] | str) -> "Limits":
        """Check what a user gave."""
        if isinstance(max_viscosity, float) and max_viscosity == math.inf:
            max_viscosity = None
        if max_viscosity is not None:
            max_viscosity = one_number("max_viscosity", max_viscosity, partial(numbers, "max_viscosity", unit="Pa*s"))
            if max_viscosity <= 0:
                raise InputError(f"max_viscosity = {max_viscosity:g} Pa s is not allowed: it must be positive.")
        if min_purity is not None:
            min_purity = one_number("min_purity", min_purity, partial(fractions, "min_purity"))
        chosen = [states] if isinstance(states, str) else list(states)
        if not chosen or (set(chosen) - set(STATES)):
            raise InputError(f"states = {chosen!r:.80} cannot be used. Choose one or more of {', '.join(STATES)}.")
        return cls(max_viscosity, min_purity, tuple(state for state in STATES if state in chosen))

    def failed(self, table: pd.DataFrame) -> pd.Series:
        """Return the first of `FILTERS` that each row of a table from `ileos.screen` fails, or ""."""
        barred = ~table["state"].isin(self.states)
        failures = {
            "reacts": table["reacts"],
            "no value": table[SOLVENT].isna(),
            "solid": barred & (table["state"] == "solid"),
            # Whoever fitted a liquid's solubility has had it in hand.
            "unknown": barred & (table["state"] != "solid") & ((table["state"] == "liquid") | ~is_own(table)),
            "viscosity": table["viscosity_mPa_s"] > 1000 * (self.max_viscosity or math.inf),
            "purity": table["purity"] < (self.min_purity or 0),
        }
        return pd.Series(np.select([failures[name] for name in FILTERS], FILTERS, ""), index=table.index)

    def removed(self, table: pd.DataFrame) -> dict[str, int]:
        """Return how many rows each filter removes."""
        counts = self.failed(table).value_counts()
        return {name: int(counts.get(name, 0)) for name in FILTERS}

    def loosened(self, table: pd.DataFrame, name: str) -> "Limits | None":
        """Return these limits with one filter eased by a round step that lets a liquid through it, if there is one."""
        if (stopped := table[self.failed(table) == name]).empty:
            return None
        if name in STATES:
            return replace(self, states=tuple(each for each in STATES if each in (*self.states, *stopped["state"])))
        if name == "viscosity":
            return replace(self, max_viscosity=_round_above(stopped["viscosity_mPa_s"].min() / 1000))
        if name == "purity":
            best = stopped["purity"].max()
            return replace(self, min_purity=next((step for step in _PURITY_STEPS if step <= best), None))
        return None

    def emptied_by(self, table: pd.DataFrame) -> str:
        """Return the filter that removes the last of a table's rows, or "" if any row passes or there is none."""
        failed = set(self.failed(table))
        return "" if "" in failed else next((name for name in reversed(FILTERS) if name in failed), "")

    def mended(self, table: pd.DataFrame) -> "Limits | None":
        """Return the nearest limits that leave a liquid, or None if no limits would."""
        limits: Limits | None = self
        while limits and (name := limits.emptied_by(table)):
            limits = limits.loosened(table, name)
        return limits if len(table) else None
