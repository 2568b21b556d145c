"""Ions, liquids and solutes, their names and their molar masses, all read from the tables in ``assets/substances``."""

from .alkyls import CHAIN_LENGTHS, MAX_CHAIN_LENGTH
from .formula import from_mass_fraction, from_molality, to_mass_fraction, to_molality
from .ions import ANIONS, CATIONS, Ion
from .liquids import CATION_FAMILIES, FAMILIES, LIQUIDS, Family, Liquid, all_liquids
from .names import (
    AmbiguousName,
    AmbiguousNameWarning,
    ambiguity,
    find_ion,
    parse_family,
    parse_liquid,
    parse_solute,
    readings,
)
from .reactions import possible_reaction, reaction
from .solutes import ALKANES, GASES, GASES_ONLY, SOLUTES, WATER, Solute
from .suggestions import nearest_liquids

__all__ = [
    "ALKANES", "ANIONS", "CATIONS", "CATION_FAMILIES", "CHAIN_LENGTHS", "FAMILIES", "GASES", "GASES_ONLY", "LIQUIDS",
    "MAX_CHAIN_LENGTH", "SOLUTES", "WATER",
    "AmbiguousName", "AmbiguousNameWarning", "Family", "Ion", "Liquid", "Solute",
    "all_liquids", "ambiguity", "find_ion", "from_mass_fraction", "from_molality", "nearest_liquids",
    "parse_family", "parse_liquid", "parse_solute", "possible_reaction", "reaction", "readings",
    "to_mass_fraction", "to_molality",
]  # fmt: skip
