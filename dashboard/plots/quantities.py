"""What an axis can show, and how SI values convert to it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import numpy as np

from ileos import properties
from ileos.properties import PROPERTIES
from ileos.properties.quantity import PRESSURE, TEMPERATURE
from ileos.substances import Solute, to_mass_fraction, to_molality

from ..widgets.units import MEGA, PRESSURE_UNITS, TEMPERATURE_UNITS, Unit
from .points import Points


@dataclass(frozen=True)
class Quantity:
    """``key`` says what it is whatever the unit, and ``column`` is its heading in a table."""

    key: str
    label: str
    column: str
    help: str
    unit: Unit = field(default_factory=Unit)
    # From SI values and the molar masses of the liquid and the solute, where a unit alone cannot convert.
    convert: Callable[[Any, Any, Any], Any] | None = None
    # Python for the same conversion, of {values} with {liquid} and {solute} as the molar masses.
    code: str = ""
    ticks: Mapping[int, str] | None = None
    whole: bool = False
    # Where measured points lie along it, in SI units, if it can be swept.
    locate: Callable[[Points], Any] = lambda points: points.T
    symbol: str = ""
    banded: bool = False  # its curves have an interval, until a parameter is edited

    @property
    def name(self) -> str:
        """The label without its symbol."""
        return self.label.removesuffix(f" {self.symbol}") if self.symbol else self.label

    @property
    def title(self) -> str:
        """The axis label."""
        return f"{self.label} ({self.unit.label})" if self.unit.label else self.label

    def show(self, values: Any, liquid_mass: Any = None, solute_mass: Any = None) -> Any:
        """Convert from SI units."""
        values = np.asarray(values, dtype=float)
        return self.convert(values, liquid_mass, solute_mass) if self.convert else self.unit.show(values)

    def python(self, values: str, liquid_mass: Any = None, solute_mass: Any = None) -> str:
        """Return the same conversion as Python."""
        if self.code:
            return self.code.format(values=values, liquid=liquid_mass, solute=solute_mass)
        if self.unit.offset:
            return f"{values} - {self.unit.offset!r}"
        return values if self.unit.scale == 1 else f"{values} / {self.unit.scale:g}"

    def of(self, points: Points) -> Any:
        """Return where measured points lie on this axis, in SI units."""
        return np.asarray(self.locate(points), dtype=float)


def _from_registry(key: str, known: properties.Quantity, explanation: str) -> Quantity:
    label = f"{known.label[0].upper()}{known.label[1:]} {known.symbol}"
    explained = f"{known.symbol}, {explanation}."
    return Quantity(key, label, known.column, explained, Unit(known.shown_unit, known.scale), symbol=known.symbol)


def of_property(name: str, explanation: str = "", part: str = "") -> Quantity:
    """Return a property of the registry, or one ``part`` of it. ``explanation`` says more than its purpose does."""
    known = PROPERTIES[name]
    return _from_registry(part or name, known.results[part] if part else known.main, explanation or known.purpose)


def in_units(quantity: Quantity, T_unit: str = "K", p_unit: str = "MPa") -> Quantity:
    """Return a quantity in the visitor's unit if it is a temperature or a pressure in MPa, and else as it is."""
    if quantity.unit.label == TEMPERATURE.shown_unit:
        unit, chosen = TEMPERATURE_UNITS[T_unit], T_unit
    elif quantity.unit.label == PRESSURE.shown_unit:
        unit, chosen = Unit(p_unit, PRESSURE_UNITS[p_unit].scale * MEGA), p_unit
    else:
        return quantity
    return replace(quantity, unit=unit, column=quantity.column.removesuffix(quantity.unit.label) + chosen)


@cache
def temperature(unit: str) -> Quantity:
    """T, in K or °C."""
    return in_units(_from_registry("T", TEMPERATURE, "the temperature"), T_unit=unit)


@cache
def pressure(unit: str) -> Quantity:
    """p, in MPa or bar."""
    quantity = in_units(_from_registry("p", PRESSURE, "the pressure"), p_unit=unit)
    return replace(quantity, locate=lambda points: points.p)


def fraction(key: str, label: str, explanation: str) -> Quantity:
    """A mole fraction that is a condition of the points, and not their result."""
    return Quantity(key, label, key, explanation, locate=lambda points: points.fraction)


@cache
def composition(basis: str, solute: Solute) -> Quantity:
    """How much solute the liquid holds, as a mole fraction, a molality or a mass fraction."""
    name, column = solute.label, PROPERTIES["solubility"].main.column
    if basis == "molality":
        return Quantity(
            "x", f"Molality of {name}", "molality_mol_kg", f"Moles of {name} per kilogram of ionic liquid.",
            Unit("mol/kg"), lambda x, liquid, _: to_molality(x, liquid),
            "ileos.substances.to_molality({values}, {liquid})", banded=True,
        )  # fmt: skip
    if basis == "mass":
        return Quantity(
            "x", f"Mass fraction of {name}", "mass_fraction", f"The mass of {name} over that of the whole solution.",
            convert=lambda x, liquid, gas: to_mass_fraction(x, gas, liquid),
            code="ileos.substances.to_mass_fraction({values}, {solute}, {liquid})", banded=True,
        )  # fmt: skip
    explanation = f"x, the moles of {name} over all moles in the phase; an ion pair counts once."
    return Quantity("x", f"Mole fraction x of {name}", column, explanation, symbol="x", banded=True)


CHAIN = Quantity("n", "Chain length n", "n", "n, the number of carbon atoms in the cation's chain.", whole=True)
CARBONS = Quantity("carbons", "Carbon atoms in the alkane", "carbons", "The length of the n-alkane.", whole=True)
INVERSE_TEMPERATURE = Quantity(
    "T", "1000/T", "1000_per_T_K", "The inverse temperature, against which a logarithm is nearly straight.",
    Unit("1/K"), lambda T, *_: 1000 / T, "1000 / {values}",
)  # fmt: skip
MOLAR_MASS = Quantity(
    "M", "Molar mass M", "molar_mass_g_mol", "M, the mass of a mole of ion pairs.", Unit("g/mol", 1e-3)
)
DEVIATION = Quantity("deviation", "Model − measured (%)", "deviation_percent", "Relative to the measured value.")
