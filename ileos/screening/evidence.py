"""What the bundled measurements say of each liquid: whether it is one, and which gases were measured in it."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cache, lru_cache

from ..data.inventory import measured_liquids, rows
from ..data.melting import coldest_measurement, melting_points
from ..substances import Ion, Liquid, Solute

# Laboratories differ by about 3 K on a melting point, and a plant has spots that are colder than its absorber.
NEAR_MELTING_K = 10.0
# These melting points may be too low, or belong to another compound, so they cannot show that a salt is liquid.
_NO_PROOF = {"doubtful", "metastable", "isomer"}
_DISPUTES = {"conflict", "laboratory_offset", "doubtful"}


@lru_cache(maxsize=8192)
def _thresholds(liquid: Liquid) -> tuple[float, float]:
    """Return the temperatures (K) below which a salt is known to be solid, and from which it is known to be liquid."""
    points = melting_points(liquid)
    own = [point for point in points if "isomer" not in point.flags]
    highest = max((point.T for point in own), default=0.0)
    proven = any(_NO_PROOF.isdisjoint(point.flags) for point in own)
    liquid_from = highest if proven else max(highest, coldest_measurement(liquid) or math.inf)
    stable = [point.T for point in own if "metastable" not in point.flags]
    return min(stable, default=highest), liquid_from


def state_at(liquid: Liquid, T: float) -> str:
    """Say from measurements alone whether a salt is "liquid" or "solid" at T (K), or that this is "unknown".

    A melting point overrides data taken colder, which may be of a supercooled or wet sample. Between two sources'
    melting points the state is unknown: one is wrong, or the salt is a liquid crystal there.
    """
    solid_below, liquid_from = _thresholds(liquid)
    return "solid" if solid_below > T else "liquid" if liquid_from <= T else "unknown"


def cations_of_liquids(T: float) -> set[Ion]:
    """Return the cations that form at least one salt which is known to be liquid at T (K)."""
    return {liquid.cation for liquid in measured_liquids() if state_at(liquid, T) == "liquid"}


@dataclass(frozen=True)
class Support:
    """The bundled solubilities of one gas in one liquid. They are disputed if every paper is at odds with another."""

    points: int = 0
    papers: int = 0
    disputed: bool = False


@cache
def support(gas: Solute) -> dict[str, Support]:
    """Return the measurements of a gas, by the name of each liquid that has some."""
    papers: dict[str, Counter[str]] = defaultdict(Counter)
    for row in rows("gas_solubility"):
        if row["solute"] == gas.name:
            papers[row["il"]][row["source"]] += 1
    flags = (row for row in rows("flags") if row["subject"] == gas.name and row["flag"] in _DISPUTES)
    flagged = {(row["il"], row["source"]) for row in flags}
    return {
        name: Support(counts.total(), len(counts), all((name, source) in flagged for source in counts))
        for name, counts in papers.items()
    }
