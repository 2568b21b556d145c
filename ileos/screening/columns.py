"""The numeric columns of a ranking: their names, units, meanings and intervals."""

import math
from dataclasses import dataclass

SOLVENT = "solvent_m3_per_t"
WORKING = "working_capacity_mol_kg"

# What a ranking can go by, and the pattern of the columns that hold its interval.
RANKED = {
    "capacity_mol_kg": "capacity_{}_mol_kg",
    "capacity_mol_L": "capacity_{}_mol_L",
    WORKING: "working_capacity_{}_mol_kg",
    "x_solute": "x_solute_{}",
    "selectivity": "selectivity_{}",
    "real_selectivity": "real_selectivity_{}",
    SOLVENT: "solvent_{}_m3_per_t",
}
INTERVALS = RANKED | {"viscosity_mPa_s": "viscosity_{}_mPa_s"}


@dataclass(frozen=True)
class Column:
    """What a column is called, its unit, what it means, and whether more of it is better (1), worse (-1) or neither."""

    name: str
    unit: str
    meaning: str
    better: int = 1


COLUMNS = {
    SOLVENT: Column(
        "Solvent circulation", "m³/t", "The least solvent that must go round, in m³ per tonne of gas captured.", -1
    ),
    "selectivity": Column(
        "Ideal selectivity", "", "The Henry constant of the rejected gas over that of the captured gas, from one model."
    ),
    "viscosity_mPa_s": Column(
        "Viscosity", "mPa s", "Of the gas-free liquid at the absorber's temperature, from a correlation.", -1
    ),
    "heat_GJ_per_t": Column(
        "Heat", "GJ/t", "Desorption, and the sensible heat that the exchanger does not recover, per tonne captured.", -1
    ),
    "purity": Column("Purity", "", "The captured gas's share of the moles that the stripper releases."),
    "recovery": Column("Highest recovery", "", "The largest share of the feed's gas that the lean solvent can take."),
    "capacity_mol_kg": Column("Capacity", "mol/kg", "Moles of captured gas in the absorber, per kilogram of liquid."),
    "capacity_mol_L": Column("Capacity", "mol/L", "Moles of captured gas in the absorber, per litre of liquid."),
    WORKING: Column(
        "Working capacity", "mol/kg", "What the liquid holds in the absorber, less what it keeps in the stripper."
    ),
    "x_solute": Column(
        "Solubility x", "", "The captured gas's mole fraction in the loaded liquid. It flatters heavy liquids."
    ),
    "real_selectivity": Column(
        "Real selectivity", "", "The ratio of the two gases in the liquid over that in the feed, solved as a mixture."
    ),
    "henry_MPa": Column(
        "Henry constant", "MPa", "The captured gas's fugacity over its mole fraction when dilute.", -1
    ),
    "enthalpy_kJ_mol": Column(
        "Enthalpy of absorption", "kJ/mol", "At infinite dilution. Negative means that heat is given off."
    ),
    "melting_point_K": Column("Melting point", "K", "Measured, never predicted. Most liquids have none.", -1),
    "chance_top5": Column("Chance of the top five", "", "How often it is among the first five, given the errors."),
    "spread_percent": Column(
        "Spread between the models", "%", "The models' highest solubility less their lowest, over their mean.", -1
    ),
}  # fmt: skip


def interval_of(name: str) -> tuple[str, str]:
    """Return the columns that hold the two ends of a column's 90 % interval.

    Parameters
    ----------
    name : str
        A column in `RANKED`, or "viscosity_mPa_s".

    Returns
    -------
    tuple of str
        The names of the lower and of the upper end.

    Examples
    --------
    >>> interval_of("capacity_mol_kg")
    ('capacity_low_mol_kg', 'capacity_high_mol_kg')
    """
    return INTERVALS[name].format("low"), INTERVALS[name].format("high")


def digits(value: float, count: int = 3) -> str:
    """Write a number with ``count`` significant digits, and a dash for none."""
    if not math.isfinite(value):
        return "–"
    rounded = float(f"{value:.{count}g}")
    power = math.floor(math.log10(abs(rounded))) if rounded else 0
    text = f"{rounded:.{max(count - 1 - power, 0)}f}" if -5 <= power < 6 else f"{rounded:.{count - 1}e}"
    return text.replace("-", "−")


def percent(share: float) -> str:
    """Write a share as a percentage that is never rounded up to 100 or down to 0."""
    if not math.isfinite(share):
        return "–"
    if 0.999 < share < 1 or 0 < share < 0.001:
        return "over 99.9" if share > 0.5 else "under 0.1"
    return f"{100 * share:.{1 if 0.99 < share < 1 or 0 < share < 0.01 else 0}f}"
