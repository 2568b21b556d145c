"""Rank the liquids for one gas against another, and name the few to try."""

from .certainty import chance_of_beating
from .columns import COLUMNS, RANKED, interval_of
from .mixed_gas import mixed_gas_deviations
from .presets import PRESETS, Preset
from .ranking import BRIEF, HIDDEN, rank, tied_with
from .scenario import StripperLoads, parse_feed
from .short_list import shortlist, worth_measuring
from .survey import NOT_MODELLED
from .table import screen

__all__ = [
    "BRIEF", "COLUMNS", "HIDDEN", "NOT_MODELLED", "PRESETS", "RANKED", "Preset", "StripperLoads", "chance_of_beating",
    "interval_of", "mixed_gas_deviations", "parse_feed", "rank", "screen", "shortlist", "tied_with", "worth_measuring",
]  # fmt: skip
