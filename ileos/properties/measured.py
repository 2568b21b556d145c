"""Every kind of measurement: the columns of its table, and the property that it tests."""

from collections.abc import Mapping
from dataclasses import dataclass

from .computed import PROPERTIES
from .quantity import DENSITY, LOADING, Quantity


@dataclass(frozen=True)
class Measurement:
    """A kind of table, named as in `ileos.measurements`.

    Attributes
    ----------
    method : str
        The property that predicts it, or "" if no single one does.
    quantity : Quantity
        What was measured. Its ``column`` holds the values, and its ``scale`` turns them into SI units.
    conditions : tuple of str
        The columns that say where it was measured, besides ``il``.
    plausible : pair of floats, or None
        SI limits that are wide enough for any ionic liquid, and narrow enough to catch a wrong unit.
    bundled, readable, fittable : bool
        Whether ileos ships such a table, reads one from a user's file, and fits parameters to one.
    """

    name: str
    method: str
    quantity: Quantity
    conditions: tuple[str, ...]
    plausible: tuple[float, float] | None = None
    bundled: bool = True
    readable: bool = True
    fittable: bool = True

    @property
    def label(self) -> str:
        """Its name in a sentence."""
        return self.quantity.label

    @property
    def column(self) -> str:
        """The column of the measured value."""
        return self.quantity.column

    @property
    def scale(self) -> float:
        """The factor from the column to SI units."""
        return self.quantity.scale

    @property
    def columns(self) -> tuple[str, ...]:
        """Every column of its table, in order."""
        return ("il", *self.conditions, self.column, "source")

    @property
    def needs_solute(self) -> bool:
        """Whether each row names a solute."""
        return "solute" in self.conditions

    @property
    def takes_pressure(self) -> bool:
        """Whether ``method`` takes each row's pressure after its temperature."""
        return "p_MPa" in self.conditions and bool(self.method) and "p" in PROPERTIES[self.method].arguments


def _of(
    method: str, conditions: tuple[str, ...], plausible: tuple[float, float] | None = None, name: str = "", **uses: bool
) -> Measurement:
    return Measurement(name or method, method, PROPERTIES[method].main, conditions, plausible, **uses)


def _bundled_only(name: str, quantity: Quantity, *conditions: str) -> Measurement:
    return Measurement(name, "", quantity, conditions, readable=False, fittable=False)


_ALL = (
    _of("solubility", ("solute", "T_K", "p_MPa"), (0.0, 1.0), name="gas_solubility"),
    _of("density", ("T_K", "p_MPa"), (500.0, 3000.0)),
    _of("surface_tension", ("T_K",), (1e-3, 0.2)),
    _of("vapor_pressure", ("T_K",), (0.0, 1e6)),
    _of("henry_constant", ("solute", "T_K"), (1e2, 1e11), bundled=False),
    _of("viscosity", ("T_K", "p_MPa"), (5e-4, 1e5)),
    _of("heat_capacity", ("T_K",), (100.0, 5000.0)),
    _of("activity_coefficient", ("solute", "T_K"), name="gamma_infinite", readable=False),
    _of("vaporization_enthalpy", ("T_K",), bundled=False, readable=False, fittable=False),
    _bundled_only("water_lle", Quantity("water in the liquid", "x", LOADING.unit, "x_water"), "T_K", "phase", "x_il"),
    _bundled_only(
        "mixed_gas", Quantity("solubility of the first gas", "x", LOADING.unit, "x_liquid_gas_1"),
        "gas_1", "gas_2", "T_K", "p_total_MPa", "x_liquid_gas_2", "y_vapor_gas_1", "y_vapor_gas_2",
    ),
    _bundled_only("melting_point", Quantity("melting point", "Tₘ", "K", "T_K")),
    _bundled_only("density_with_co2", DENSITY, "T_K", "p_MPa", "x_CO2", "composition"),
)  # fmt: skip

MEASUREMENTS: Mapping[str, Measurement] = {each.name: each for each in _ALL}
