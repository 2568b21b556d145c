"""Liquids, solutes, their names and their molar masses."""

from .formula import from_mass_fraction, from_molality, to_mass_fraction, to_molality
from .liquids import CHAIN_LENGTHS, FAMILIES, LIQUIDS, MAX_CHAIN_LENGTH, Family, Liquid
from .names import parse_family, parse_liquid, parse_solute
from .solutes import ALKANES, GASES, GASES_ONLY, SOLUTES, WATER, Solute

__all__ = [
    "ALKANES", "CHAIN_LENGTHS", "FAMILIES", "GASES", "GASES_ONLY", "LIQUIDS", "MAX_CHAIN_LENGTH", "SOLUTES", "WATER",
    "Family", "Liquid", "Solute",
    "from_mass_fraction", "from_molality", "parse_family", "parse_liquid", "parse_solute", "to_mass_fraction",
    "to_molality",
]  # fmt: skip
