"""Convert a number from the unit and basis of its column to SI units and mole fractions."""

from collections.abc import Callable
from typing import NamedTuple

from ....errors import InputError
from ....properties import Measurement
from ... import quantities as q
from ..cells import Cell, read_number
from ..words.facts import Column

_FRACTIONS = (q.MOLE, q.MASS)
_LARGEST_RATIO = 1e4


class OutOfRange(InputError):
    """A number cannot be what its column says. The message continues the cell's text."""


class Masses(NamedTuple):
    """Give the molar masses in kg/mol. They are asked for only if a conversion needs them."""

    liquid: Callable[[], float]
    solute: Callable[[], float]


def in_si(cell: Cell, column: Column, marks: set[str]) -> tuple[float, q.Unit]:
    """Return a cell's number times the factor of its unit, and that unit."""
    assert column.unit is not None
    number, unit = read_number(cell, column.unit, marks)
    if unit is column.unit:
        return number * column.scale * unit.factor + unit.offset, unit
    # "59 bar" under a header on the molality basis is on that basis too.
    return number * unit.factor + unit.offset, column.unit if unit.role == q.HENRY and not unit.basis else unit


def condition(cell: Cell, column: Column, marks: set[str]) -> float:
    """Return a temperature in K or a pressure in Pa."""
    value, unit = in_si(cell, column, marks)
    low, high = q.PLAUSIBLE[column.role]
    if not low < value < high:
        allowed = f"{low:.0f} to {high:g} K" if column.role == q.TEMPERATURE else f"above 0, up to {high / 1e6:g} MPa"
        raise (OutOfRange if value else InputError)(f"is out of range as {unit.name} (expected: {allowed})")
    return value


def mole_fraction(value: float, unit: q.Unit, of_liquid: bool, masses: Masses) -> float:
    """Return the solute's mole fraction, from a composition of the solute or of the liquid on any basis."""
    if not 0 <= value < (1 if unit.basis in _FRACTIONS else _LARGEST_RATIO):
        allowed = "a fraction from 0 to below 1" if unit.basis in _FRACTIONS else f"0 to {_LARGEST_RATIO:g}"
        raise OutOfRange(f"is out of range as {unit.name} (expected: {allowed})")
    own, other = masses if of_liquid else masses[::-1]
    # The amounts of the substance that the column is about, and of the other one.
    if unit.basis == q.MOLE:
        first, second = value, 1 - value
    elif unit.basis == q.MOLE_RATIO:
        first, second = value, 1.0
    elif unit.basis in (q.MASS, q.MASS_RATIO):
        first, second = value / own(), (1 - value if unit.basis == q.MASS else 1) / other()
    else:
        first, second = value, (1 - value * own() if unit.basis == q.PER_SOLUTION else 1) / other()
    x = value if unit.basis == q.MOLE and not of_liquid else (second if of_liquid else first) / (first + second)
    if second <= 0 or x >= 1:
        raise OutOfRange(f"is out of range as {unit.name}: it leaves no liquid")
    return x


def measured(value: float, unit: q.Unit, kind: Measurement, masses: Masses) -> float:
    """Return a property in the unit of its column in the bundle."""
    if value > 0 and unit.basis:
        if unit.basis in (q.SPECIFIC_VOLUME, q.MOLAR_VOLUME):
            value = (masses.liquid() if unit.basis == q.MOLAR_VOLUME else 1) / value
        else:
            # At infinite dilution the molality is x over the liquid's molar mass.
            value = value / masses.liquid() if unit.basis == q.MOLALITY else value * masses.liquid()
    low, high = kind.plausible or (float("-inf"), float("inf"))
    if not low < value < high:
        allowed = f"{low / kind.scale:g} to {high / kind.scale:g} {kind.quantity.shown_unit}"
        raise (OutOfRange if value else InputError)(
            f"is out of range as {unit.name} (expected: a {kind.label} of {allowed})"
        )
    return value / kind.scale
