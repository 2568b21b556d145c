"""What the measurements say of a liquid's state. Read without pandas, because every answer checks them."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache

from ..substances import Liquid
from .inventory import rows

# A liquid that is saturated with water says nothing of the dry one.
_TAKEN_ON_A_LIQUID = ("density", "viscosity", "heat_capacity", "surface_tension", "gas_solubility", "gamma_infinite")


@dataclass(frozen=True)
class MeltingPoint:
    """One source's melting point ``T`` in K, with the flags on it and the reasons for them."""

    T: float
    source: str
    flags: tuple[str, ...]
    doubts: tuple[str, ...]


@cache
def _flags() -> dict[tuple[str, str, str], dict[str, str]]:
    found: dict[tuple[str, str, str], dict[str, str]] = defaultdict(dict)
    for row in rows("flags"):
        found[row["il"], row["subject"], row["source"]][row["flag"]] = row["reason"]
    return dict(found)


@cache
def _melting_points() -> dict[str, list[MeltingPoint]]:
    found = defaultdict(list)
    for row in rows("melting_point"):
        flags = _flags().get((row["il"], "melting_point", row["source"]), {})
        found[row["il"]].append(MeltingPoint(float(row["T_K"]), row["source"], tuple(flags), tuple(flags.values())))
    return dict(found)


@cache
def _coldest() -> dict[str, float]:
    found: dict[str, float] = {}
    for kind in _TAKEN_ON_A_LIQUID:
        for row in rows(kind):
            if "melted_by_gas" not in _flags().get((row["il"], row.get("solute", kind), row["source"]), ()):
                found[row["il"]] = min(float(row["T_K"]), found.get(row["il"], float("inf")))
    return found


def melting_points(liquid: Liquid) -> tuple[MeltingPoint, ...]:
    """Return each source's melting point.

    Parameters
    ----------
    liquid : Liquid

    Returns
    -------
    tuple of MeltingPoint
        The lowest first.

    Examples
    --------
    >>> from ileos.substances import parse_liquid
    >>> [point.T for point in melting_points(parse_liquid("[C14mim][Cl]"))]
    [292.15, 467.2]
    """
    return tuple(sorted(_melting_points().get(liquid.name, ()), key=lambda point: point.T))


def melting_point(liquid: Liquid) -> float | None:
    """Return the temperature above which every source has the salt molten.

    Sources are never averaged: two that lie far apart may be a crystal's melting and a liquid crystal's clearing. One
    that measured another isomer counts only if there is no other.

    Parameters
    ----------
    liquid : Liquid

    Returns
    -------
    float or None
        The highest measured melting point in K, or None if none is bundled.

    Examples
    --------
    >>> from ileos.substances import parse_liquid
    >>> melting_point(parse_liquid("[C14mim][Cl]"))
    467.2
    """
    points = _melting_points().get(liquid.name, [])
    return max((point.T for point in [each for each in points if "isomer" not in each.flags] or points), default=None)


def coldest_measurement(liquid: Liquid) -> float | None:
    """Return the lowest temperature at which the salt was measured as a liquid, which may have been supercooled.

    Series in which a compressed gas melted the salt do not count.

    Parameters
    ----------
    liquid : Liquid

    Returns
    -------
    float or None
        In K, or None if no such measurement is bundled.

    Examples
    --------
    >>> from ileos.substances import parse_liquid
    >>> coldest_measurement(parse_liquid("[C2mim][TCB]")) < 298
    True
    """
    return _coldest().get(liquid.name)
