"""Rank the liquids for one gas against another."""

from .mixed_gas import mixed_gas_deviations
from .presets import PRESETS, Preset
from .ranking import BRIEF, HIDDEN, RANKED, interval_of, rank, tied_with
from .scenario import StripperLoads, parse_feed
from .table import NOT_MODELLED, screen

__all__ = [
    "BRIEF", "HIDDEN", "NOT_MODELLED", "PRESETS", "RANKED", "Preset", "StripperLoads",
    "interval_of", "mixed_gas_deviations", "parse_feed", "rank", "screen", "tied_with",
]  # fmt: skip
