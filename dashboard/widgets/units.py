"""The units that a visitor can choose."""

from dataclasses import dataclass
from typing import Any

from ileos.constants import ZERO_CELSIUS


@dataclass(frozen=True)
class Unit:
    """A unit whose values are ``scale * value + offset`` in the base unit."""

    label: str = ""
    scale: float = 1.0
    offset: float = 0.0

    def show(self, value: Any) -> Any:
        """Convert from the base unit."""
        return (value - self.offset) / self.scale

    def read(self, value: float) -> float:
        """Convert to the base unit."""
        return round(value * self.scale + self.offset, 12)

    def text(self, value: float, digits: int = 5) -> str:
        """Write a value, given in the base unit, with this unit."""
        return f"{float(f'{round(self.show(value), 9):.{digits}g}'):g} {self.label}".strip()


TEMPERATURE_UNITS = {"K": Unit("K"), "C": Unit("°C", offset=ZERO_CELSIUS)}
# The dashboard keeps pressures in MPa.
PRESSURE_UNITS = {"MPa": Unit("MPa"), "bar": Unit("bar", 0.1)}
MEGA = 1e6
