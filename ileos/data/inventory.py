"""Which liquids have which bundled measurements. Read without pandas, so that it can be asked at any time."""

import csv
from collections import Counter
from collections.abc import Iterator
from functools import cache

from ..assets import ASSETS
from ..errors import InputError
from ..properties import MEASUREMENTS
from ..substances import Liquid, Solute, parse_liquid, parse_solute

KINDS = tuple(name for name, kind in MEASUREMENTS.items() if kind.bundled)
SOLUTE_COLUMNS = ("solute", "gas_1", "gas_2")
_ONE_SOLUTE = {"water_lle": "H2O", "density_with_co2": "CO2"}


def check_kind(kind: str) -> None:
    """Refuse a kind of measurement that is not bundled."""
    if kind not in KINDS:
        raise InputError(f"Unknown kind of measurement {kind!r}. Choose from {', '.join(KINDS)}.")


def rows(name: str) -> Iterator[dict[str, str]]:
    """Yield the rows of one file of ``assets/measurements``, as text."""
    with (ASSETS / "measurements" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        yield from csv.DictReader(file)


@cache
def _counts(kind: str) -> Counter[tuple[str, str | None]]:
    """Count the rows of each liquid (under None), and of each liquid with each solute."""
    check_kind(kind)
    counts: Counter[tuple[str, str | None]] = Counter()
    for row in rows(kind):
        solutes = {None, _ONE_SOLUTE.get(kind), *(row.get(column) for column in SOLUTE_COLUMNS)}
        counts.update((row["il"], solute) for solute in solutes)
    return counts


def point_count(liquid: Liquid, kind: str, solute: str | Solute | None = None) -> int:
    """Count a liquid's bundled points of one kind.

    Parameters
    ----------
    liquid : Liquid
    kind : str
        One of ``KINDS``.
    solute : str or Solute, optional
        Count only the points with this solute.

    Returns
    -------
    int

    Examples
    --------
    >>> point_count(parse_liquid("[C4mim][PF6]"), "density") > 0
    True
    """
    return _counts(kind)[liquid.name, parse_solute(solute).name if solute else None]


@cache
def measured_liquids(kind: str | None = None, solute: str | Solute | None = None) -> tuple[Liquid, ...]:
    """Return the liquids that have bundled measurements.

    Parameters
    ----------
    kind : str, optional
        One of ``KINDS``; by default any.
    solute : str or Solute, optional
        Only measurements with this solute count.

    Returns
    -------
    tuple of Liquid
        In the order of the files.

    Examples
    --------
    >>> parse_liquid("[C2mim][TCB]") in measured_liquids("gas_solubility")
    True
    """
    wanted = parse_solute(solute).name if solute else None
    names = (name for each in ([kind] if kind else KINDS) for name, found in _counts(each) if found == wanted)
    return tuple(map(parse_liquid, dict.fromkeys(names)))
