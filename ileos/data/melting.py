"""Measured melting points. Read without pandas, because every answer checks them."""

import csv
from functools import cache

from ..assets import ASSETS
from ..substances import Liquid


@cache
def _melting_points() -> dict[str, float]:
    with (ASSETS / "measurements" / "melting_point.csv").open(encoding="utf-8", newline="") as file:
        return {row["il"]: float(row["T_K"]) for row in csv.DictReader(file)}


def melting_point(liquid: Liquid) -> float | None:
    """Return the melting point in K, or None if none is bundled."""
    return _melting_points().get(liquid.name)
