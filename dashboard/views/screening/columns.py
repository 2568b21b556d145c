"""The numbers of a ranking as a visitor reads them."""

import math
from dataclasses import dataclass
from typing import Any

from ileos.screening import COLUMNS, interval_of
from ileos.screening.columns import INTERVALS, digits, percent

from ...shell.state import Choices
from ...shell.wording import plain
from ...widgets.markup import subscripted
from ...widgets.units import PRESSURE_UNITS, TEMPERATURE_UNITS, Unit

Row = dict[Any, Any]

_HEADINGS = {
    "solvent_m3_per_t": "Circulation", "selectivity": "Selectivity", "recovery": "Recovery", "x_solute": "x",
    "working_capacity_mol_kg": "Working", "real_selectivity": "Real S", "henry_MPa": "H", "enthalpy_kJ_mol": "ΔH",
    "melting_point_K": "Melts at", "chance_top5": "Top five", "spread_percent": "Spread",
}  # fmt: skip
_SHARES = ("purity", "recovery", "chance_top5")
_LINEAR = (*_SHARES, "enthalpy_kJ_mol", "melting_point_K", "spread_percent")
_ROUGH = ("viscosity_mPa_s", "spread_percent")


def readable(message: str) -> str:
    """Return one of the engine's messages in a visitor's words."""
    return subscripted(plain(message))


@dataclass(frozen=True)
class Shown:
    """The column ``key`` of `ileos.screen`, in the visitor's units."""

    key: str
    unit: Unit

    @classmethod
    def of(cls, key: str, choices: Choices) -> "Shown":
        units = {"MPa": PRESSURE_UNITS[choices.p_unit], "K": TEMPERATURE_UNITS[choices.T_unit]}
        return cls(key, Unit("%", 0.01) if key in _SHARES else units.get(unit := COLUMNS[key].unit, Unit(unit)))

    @property
    def name(self) -> str:
        return COLUMNS[self.key].name

    @property
    def heading(self) -> str:
        return _HEADINGS.get(self.key, self.name)

    @property
    def help(self) -> str:
        return f"{self.name}. {COLUMNS[self.key].meaning}"

    @property
    def title(self) -> str:
        return f"{self.name} ({self.unit.label})" if self.unit.label else self.name

    @property
    def log(self) -> bool:
        """Whether a plot spreads it by ratios."""
        return self.key not in _LINEAR

    def number(self, value: float) -> str:
        if self.key == "chance_top5" and not math.isnan(value):
            # Some hundreds of draws prove neither certainty nor impossibility.
            return ">99" if value > 0.99 else "<1" if value < 0.01 else percent(value)
        if self.key in _SHARES:
            return percent(value)
        if self.key == "melting_point_K" and not math.isnan(value):
            return str(round(self.unit.show(value))).replace("-", "−")
        return digits(self.unit.show(value), 2 if self.key in _ROUGH else 3)

    def text(self, value: float) -> str:
        return f"{self.number(value)} {self.unit.label}".strip()

    def interval(self, row: Row) -> str:
        """Write a row's 90 % interval, or nothing if it has none."""
        low, high = (row[end] for end in interval_of(self.key)) if self.key in INTERVALS else (math.nan, math.nan)
        return f"{digits(low, 2)}{' to ' if low < 0 else '–'}{digits(high, 2)}" if math.isfinite(low) else ""
