"""The numbers of a ranking as a visitor reads them."""

import math
from dataclasses import dataclass, replace
from typing import Any

from ileos.screening import interval_of

from ...widgets.units import PRESSURE_UNITS, Unit


def digits(value: float, count: int = 3) -> str:
    """Write a number with ``count`` significant digits, and a dash for none."""
    if not math.isfinite(value):
        return "–"
    rounded = float(f"{value:.{count}g}")
    power = math.floor(math.log10(abs(rounded))) if rounded else 0
    text = f"{rounded:.{max(count - 1 - power, 0)}f}" if -5 <= power < 6 else f"{rounded:.{count - 1}e}"
    return text.replace("-", "−")


@dataclass(frozen=True)
class Column:
    """A column of `ileos.screen`: its short heading, its full name, its unit and its meaning."""

    heading: str
    name: str
    unit: Unit
    help: str
    precision: int = 3

    @property
    def title(self) -> str:
        return f"{self.name} ({self.unit.label})" if self.unit.label else self.name

    def number(self, value: float) -> str:
        return digits(self.unit.show(value), self.precision)

    def text(self, value: float) -> str:
        return f"{self.number(value)} {self.unit.label}".strip()


COLUMNS = {
    "x_solute": Column(
        "x", "Solubility x", Unit(),
        "x, the captured gas's mole fraction in the liquid that leaves the absorber. It flatters heavy liquids.",
    ),
    "capacity_mol_kg": Column(
        "Capacity", "Capacity", Unit("mol/kg"), "Moles of the captured gas in the absorber, per kilogram of liquid."
    ),
    "capacity_mol_L": Column(
        "Capacity", "Capacity", Unit("mol/L"), "Moles of captured gas in the absorber, per litre of gas-free liquid."
    ),
    "working_capacity_mol_kg": Column(
        "Working", "Working capacity", Unit("mol/kg"),
        "Working capacity: what the liquid holds in the absorber, less what it keeps in the stripper.",
    ),
    "selectivity": Column(
        "Ideal S", "Ideal selectivity", Unit(),
        "Ideal selectivity: the Henry constant of the rejected gas over that of the captured gas.",
    ),
    "real_selectivity": Column(
        "Real S", "Real selectivity", Unit(),
        "Real selectivity: the ratio of the two gases in the liquid over their ratio in the feed, solved as a mixture.",
    ),
    "henry_MPa": Column(
        "H", "Henry constant", Unit("MPa"),
        "H, the captured gas's Henry constant: fugacity over mole fraction when dilute. Smaller dissolves more.",
    ),
    "enthalpy_kJ_mol": Column(
        "ΔH", "Enthalpy of absorption", Unit("kJ/mol"),
        "ΔH, the enthalpy of absorption at infinite dilution. Negative means that heat is given off.",
    ),
    "spread_percent": Column(
        "Spread", "Spread between the models", Unit("%"),
        "The highest solubility less the lowest, over their mean, among the models that cover these gases.", 2,
    ),
}  # fmt: skip


def column(name: str, p_unit: str = "MPa") -> Column:
    """Return a column, with a pressure in the visitor's unit."""
    found = COLUMNS[name]
    return replace(found, unit=PRESSURE_UNITS[p_unit]) if found.unit.label == "MPa" else found


def interval_text(row: dict[str, Any], name: str) -> str:
    """Write a row's 90 % interval of a ranked column, or nothing if it has none."""
    low, high = (row[end] for end in interval_of(name))
    return f"{digits(low, 2)}{' to ' if low < 0 else '–'}{digits(high, 2)}" if math.isfinite(low) else ""
