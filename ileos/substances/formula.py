"""Molar masses from chemical formulas, and conversions between composition scales."""

import re

import numpy as np
from numpy.typing import ArrayLike, NDArray

_ATOMIC_MASS_G_MOL = {
    "H": 1.008, "B": 10.811, "C": 12.011, "N": 14.007, "O": 15.999, "F": 18.998, "P": 30.974, "S": 32.065, "Xe": 131.29,
}  # fmt: skip

SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def molar_mass(formula: str) -> float:
    """Return the molar mass in kg/mol of a formula without brackets, such as ``C8H15N2PF6``."""
    atoms = re.findall(r"([A-Z][a-z]?)(\d*)", formula)
    return sum(_ATOMIC_MASS_G_MOL[element] * int(count or 1) for element, count in atoms) / 1000


def to_molality(x: ArrayLike, liquid_mass: ArrayLike) -> NDArray[np.float64]:
    """Convert a solute mole fraction to mol per kg of liquid, whose molar mass is in kg/mol."""
    x = np.asarray(x, dtype=float)
    with np.errstate(divide="ignore"):
        return x / ((1 - x) * np.asarray(liquid_mass))


def from_molality(molality: ArrayLike, liquid_mass: ArrayLike) -> NDArray[np.float64]:
    """Convert mol of solute per kg of liquid to a mole fraction."""
    ratio = np.asarray(molality, dtype=float) * np.asarray(liquid_mass)
    return ratio / (1 + ratio)


def to_mass_fraction(x: ArrayLike, solute_mass: ArrayLike, liquid_mass: ArrayLike) -> NDArray[np.float64]:
    """Convert a solute mole fraction to a mass fraction."""
    x = np.asarray(x, dtype=float)
    solute = x * np.asarray(solute_mass)
    return solute / (solute + (1 - x) * np.asarray(liquid_mass))


def from_mass_fraction(w: ArrayLike, solute_mass: ArrayLike, liquid_mass: ArrayLike) -> NDArray[np.float64]:
    """Convert a solute mass fraction to a mole fraction."""
    return to_mass_fraction(w, liquid_mass, solute_mass)
