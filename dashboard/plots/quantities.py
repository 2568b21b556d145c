"""What an axis can show, and how SI values convert to it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ileos.substances import ALKANES, Solute, to_mass_fraction, to_molality

from ..widgets.units import MEGA, PRESSURE_UNITS, TEMPERATURE_UNITS, Unit
from .points import Points

_CARBONS = {solute: n for n, solute in ALKANES.items()}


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
        if self.key == "n":
            return np.array([liquid.n for liquid in points.liquid], dtype=float)
        if self.key == "carbons":
            return np.array([_CARBONS[solute] for solute in points.solute], dtype=float)
        if self.key == "family" and self.ticks:
            places = {label: place for place, label in self.ticks.items()}
            return np.array([places[anion_label(liquid.family.label)] for liquid in points.liquid], dtype=float)
        return points.p if self.key == "p" else points.T


def anion_label(name: str) -> str:
    """Return the anion of a liquid's or a family's name, without brackets."""
    return name.rpartition("[")[2].rstrip("]")


def temperature(unit: str) -> Quantity:
    """T, in K or °C."""
    return Quantity("T", "Temperature T", f"T_{unit}", "T, the temperature.", TEMPERATURE_UNITS[unit])


def _pressure_unit(unit: str) -> Unit:
    return Unit(unit, PRESSURE_UNITS[unit].scale * MEGA)


def pressure(unit: str) -> Quantity:
    """p, in MPa or bar."""
    return Quantity("p", "Pressure p", f"p_{unit}", "p, the pressure.", _pressure_unit(unit))


def henry(unit: str) -> Quantity:
    """The Henry constant, in MPa or bar."""
    explanation = "H, the limit of fugacity over mole fraction as the gas thins out. Lower means more soluble."
    return Quantity("henry", "Henry constant H", f"henry_{unit}", explanation, _pressure_unit(unit))


def composition(basis: str, solute: Solute) -> Quantity:
    """How much solute the liquid holds, as a mole fraction, a molality or a mass fraction."""
    name = solute.label
    if basis == "molality":
        return Quantity(
            "x", f"Molality of {name}", "molality_mol_kg", f"Moles of {name} per kilogram of ionic liquid.",
            Unit("mol/kg"), lambda x, liquid, _: to_molality(x, liquid),
            "ileos.substances.to_molality({values}, {liquid})",
        )  # fmt: skip
    if basis == "mass":
        return Quantity(
            "x", f"Mass fraction of {name}", "mass_fraction", f"The mass of {name} over that of the whole solution.",
            convert=lambda x, liquid, gas: to_mass_fraction(x, gas, liquid),
            code="ileos.substances.to_mass_fraction({values}, {solute}, {liquid})",
        )  # fmt: skip
    explanation = f"x, the moles of {name} over all moles in the phase; an ion pair counts once."
    return Quantity("x", f"Mole fraction x of {name}", "x_solute", explanation)


def _simple(key: str, label: str, unit: str, scale: float, column: str, explanation: str) -> Quantity:
    return Quantity(key, label, column, explanation, Unit(unit, scale))


CHAIN = Quantity("n", "Chain length n", "n", "n, the number of carbon atoms in the cation's chain.", whole=True)
CARBONS = Quantity("carbons", "Carbon atoms in the alkane", "carbons", "The length of the n-alkane.", whole=True)
INVERSE_TEMPERATURE = Quantity(
    "T", "1000/T", "1000_per_T_K", "The inverse temperature, against which log p is nearly straight.", Unit("1/K"),
    lambda T, *_: 1000 / T, "1000 / {values}",
)  # fmt: skip
MOLAR_MASS = _simple("M", "Molar mass M", "g/mol", 1e-3, "molar_mass_g_mol", "M, the mass of a mole of ion pairs.")
DENSITY = _simple("density", "Density ρ", "kg/m³", 1, "density_kg_m3", "ρ, mass per volume.")
COMPRESSIBILITY = _simple(
    "compressibility", "Compressibility κ", "1/GPa", 1e-9, "compressibility_per_GPa",
    "κ, the relative loss of volume per unit of pressure, at constant temperature.",
)  # fmt: skip
EXPANSIVITY = _simple(
    "expansivity", "Expansivity α", "10⁻⁴/K", 1e-4, "expansivity_per_10000_K",
    "α, the relative gain of volume per kelvin, at constant pressure.",
)  # fmt: skip
VAPOR_PRESSURE = _simple("psat", "Vapour pressure", "Pa", 1, "p_Pa", "The pressure at which the pure liquid boils.")
ENTHALPY = _simple(
    "enthalpy", "Enthalpy of vaporisation", "kJ/mol", 1e3, "enthalpy_kJ_mol", "The heat that evaporates a mole."
)
TENSION = _simple(
    "tension", "Surface tension σ", "mN/m", 1e-3, "surface_tension_mN_m",
    "σ, the work that makes a unit of surface, here from density gradient theory.",
)  # fmt: skip
DEPTH = _simple("z", "Position z", "nm", 1e-9, "z_nm", "z, the distance across the interface.")
ACTIVITY = Quantity(
    "gamma", "Activity coefficient γ∞", "gamma",
    "γ∞, the activity coefficient at infinite dilution. Above 1, the liquid is a poor solvent.",
)  # fmt: skip
LIQUID_IN_GAS = Quantity("y", "Mole fraction y of liquid in the gas", "y_il", "y, the ionic liquid's share of the gas.")
WATER_IN_LIQUID = Quantity("xw", "Mole fraction of water", "x_water", "Water's share of the ionic-liquid-rich phase.")
LIQUID_IN_WATER = Quantity(
    "xil", "Mole fraction of ionic liquid", "x_il", "The liquid's share of the water-rich phase."
)
SOLUTION_ENTHALPY = _simple(
    "dH", "ΔH", "kJ/mol", 1e3, "enthalpy_kJ_mol",
    "ΔH, the enthalpy of solution. Negative: dissolving releases heat, and solubility falls as T rises.",
)  # fmt: skip
SOLUTION_ENTROPY = _simple(
    "dS", "ΔS", "J/(mol K)", 1, "entropy_J_mol_K", "ΔS, the entropy of solution. Negative: the gas loses freedom."
)
