"""Molar masses from chemical formulas, and conversions between composition scales."""

import re
from collections import Counter
from collections.abc import Mapping
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

_ATOMIC_MASS_G_MOL = {
    "H": 1.008, "B": 10.811, "C": 12.011, "N": 14.007, "O": 15.999, "F": 18.998, "P": 30.974, "S": 32.065, "Cl": 35.453,
    "Br": 79.904, "Xe": 131.29,
}  # fmt: skip

SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def count_atoms(formula: str) -> Counter[str]:
    """Count the atoms of each element in a formula without brackets."""
    atoms: Counter[str] = Counter()
    for element, count in re.findall(r"([A-Z][a-z]?)(\d*)", formula):
        atoms[element] += int(count or 1)
    return atoms


def write_formula(atoms: Mapping[str, int]) -> str:
    """Write carbon and hydrogen first, and oxygen and the halogens last, as in HSO4 and AlCl4."""
    first, last = ("C", "H"), ("O", "F", "Cl", "Br", "I")
    order = (*first, *sorted(set(atoms) - {*first, *last}), *last)
    return "".join(f"{element}{atoms[element] if atoms[element] > 1 else ''}" for element in order if element in atoms)


@cache
def _atomic_mass(element: str) -> float:
    if element in _ATOMIC_MASS_G_MOL:
        return _ATOMIC_MASS_G_MOL[element]
    from .molecules import atomic_masses

    return atomic_masses()[element]


def molar_mass(formula: str) -> float:
    """Return the molar mass of a formula.

    Parameters
    ----------
    formula : str
        Without brackets.

    Returns
    -------
    float
        In kg/mol.

    Examples
    --------
    >>> round(molar_mass("C8H15N2PF6"), 5)
    0.28418
    """
    return sum(_atomic_mass(element) * count for element, count in count_atoms(formula).items()) / 1000


def to_molality(x: ArrayLike, liquid_mass: ArrayLike) -> NDArray[np.float64]:
    """Convert a solute mole fraction to mol per kg of liquid.

    Parameters
    ----------
    x : array_like
        The solute's mole fraction.
    liquid_mass : array_like
        The liquid's molar mass, in kg/mol.

    Returns
    -------
    ndarray
        The molality, in mol/kg.

    Examples
    --------
    >>> float(to_molality(0.5, 0.25))
    4.0
    """
    x = np.asarray(x, dtype=float)
    with np.errstate(divide="ignore"):
        return x / ((1 - x) * np.asarray(liquid_mass))


def from_molality(molality: ArrayLike, liquid_mass: ArrayLike) -> NDArray[np.float64]:
    """Convert mol of solute per kg of liquid to a mole fraction.

    Parameters
    ----------
    molality : array_like
        In mol/kg.
    liquid_mass : array_like
        The liquid's molar mass, in kg/mol.

    Returns
    -------
    ndarray
        The solute's mole fraction.

    Examples
    --------
    >>> float(from_molality(4.0, 0.25))
    0.5
    """
    ratio = np.asarray(molality, dtype=float) * np.asarray(liquid_mass)
    return ratio / (1 + ratio)


def to_mass_fraction(x: ArrayLike, solute_mass: ArrayLike, liquid_mass: ArrayLike) -> NDArray[np.float64]:
    """Convert a solute mole fraction to a mass fraction.

    Parameters
    ----------
    x : array_like
        The solute's mole fraction.
    solute_mass, liquid_mass : array_like
        The molar masses, in kg/mol.

    Returns
    -------
    ndarray
        The solute's mass fraction.

    Examples
    --------
    >>> float(to_mass_fraction(0.5, 0.125, 0.375))
    0.25
    """
    x = np.asarray(x, dtype=float)
    solute = x * np.asarray(solute_mass)
    return solute / (solute + (1 - x) * np.asarray(liquid_mass))


def from_mass_fraction(w: ArrayLike, solute_mass: ArrayLike, liquid_mass: ArrayLike) -> NDArray[np.float64]:
    """Convert a solute mass fraction to a mole fraction.

    Parameters
    ----------
    w : array_like
        The solute's mass fraction.
    solute_mass, liquid_mass : array_like
        The molar masses, in kg/mol.

    Returns
    -------
    ndarray
        The solute's mole fraction.

    Examples
    --------
    >>> float(from_mass_fraction(0.25, 0.125, 0.375))
    0.5
    """
    return to_mass_fraction(w, liquid_mass, solute_mass)
