"""Measured points, bundled or the visitor's own, as arrays in SI units."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from ileos.constants import ATMOSPHERE
from ileos.data import bundle
from ileos.substances import Liquid, Solute

from ..widgets.units import MEGA

# More than this many of a visitor's points in one series are thinned, so that a slider stays quick.
MAX_OWN_POINTS = 200

# Each kind's table, the column of its value, and the factor to SI.
_COLUMNS = {
    "gas_solubility": ("gas_solubility", "x_solute", 1.0),
    "density": ("density", "density_kg_m3", 1.0),
    "surface_tension": ("surface_tension", "surface_tension_mN_m", 1e-3),
    "vapor_pressure": ("vapor_pressure", "p_Pa", 1.0),
    "gamma_infinite": ("gamma_infinite", "gamma", 1.0),
    "il_rich": ("water_lle", "x_water", 1.0),
    "water_rich": ("water_lle", "x_il", 1.0),
}


_no_numbers = partial(np.empty, 0)
_no_objects = partial(np.empty, 0, object)


@dataclass(frozen=True)
class Points:
    """One entry per point. ``source`` is a key of the bundle, or the visitor's own text where ``own`` is set."""

    liquid: Any = field(default_factory=_no_objects)
    solute: Any = field(default_factory=_no_objects)
    T: Any = field(default_factory=_no_numbers)
    p: Any = field(default_factory=_no_numbers)
    value: Any = field(default_factory=_no_numbers)
    source: Any = field(default_factory=_no_objects)
    own: Any = field(default_factory=partial(np.empty, 0, bool))

    def __len__(self) -> int:
        return len(self.T)

    def where(self, keep: Any) -> "Points":
        """Return the points that a mask or an index selects."""
        return Points(*(getattr(self, column.name)[keep] for column in fields(self)))

    def at_temperature(self, T: float) -> "Points":
        """Return the points on the isotherm at ``T`` (K)."""
        return self.where(np.abs(self.T - T) <= bundle.ISOTHERM_TOLERANCE_K)

    def at_pressure(self, p: float, tolerance: float = 0.05) -> "Points":
        """Return the points within a relative ``tolerance`` of ``p`` (Pa)."""
        return self.where(np.abs(self.p - p) <= tolerance * p)

    def thinned(self) -> "Points":
        """Return every bundled point, and an even selection of the visitor's own."""
        own = np.flatnonzero(self.own)
        if own.size <= MAX_OWN_POINTS:
            return self
        chosen = own[np.linspace(0, own.size - 1, MAX_OWN_POINTS).astype(int)]
        return self.where(np.concatenate([np.flatnonzero(~self.own), chosen]))

    def with_values(self, value: Any) -> "Points":
        """Return the same points with other values."""
        return replace(self, value=value)

    def citations(self) -> list[str]:
        """Return the short name of each point's source."""
        short = citations()["short"]
        return [f"Yours: {key}" if own else short[key] for key, own in zip(self.source, self.own, strict=True)]


def combine(parts: Iterable[Points]) -> Points:
    """Return the points of all parts as one."""
    parts = [Points(), *parts]
    return Points(*(np.concatenate([getattr(part, column.name) for part in parts]) for column in fields(Points)))


@cache
def citations() -> dict[str, dict[str, str]]:
    """Return ``short``, ``citation``, ``doi`` and ``seen_in``, each by source key."""
    return {str(name): dict(column) for name, column in bundle.sources().items()}


def _select(table: pd.DataFrame, kind: str, liquid: Liquid, solute: Solute | None, own: bool) -> Points:
    keep = table["il"] == liquid.name
    if solute and "solute" in table:
        keep &= table["solute"] == solute.name
    if "phase" in table:
        keep &= table["phase"] == kind
    rows = table[keep]
    _, column, factor = _COLUMNS[kind]
    count = len(rows)
    return Points(
        np.full(count, liquid),
        np.full(count, solute),
        rows["T_K"].to_numpy(dtype=float),
        rows["p_MPa"].to_numpy(dtype=float) * MEGA if "p_MPa" in rows else np.full(count, ATMOSPHERE),
        rows[column].to_numpy(dtype=float) * factor,
        rows["source"].fillna("").to_numpy(dtype=object),
        np.full(count, own),
    )


@cache
def _bundled(kind: str, liquid: Liquid, solute: Solute | None) -> Points:
    return _select(bundle.measurements(_COLUMNS[kind][0]), kind, liquid, solute, own=False)


class Measurements:
    """The bundle, together with one visitor's uploads."""

    def __init__(self, uploads: Mapping[str, pd.DataFrame]) -> None:
        self.uploads = uploads
        self._found: dict[tuple[str, Liquid, Solute | None], Points] = {}
        self._isotherms: dict[tuple[str, Liquid, Solute | None], list[float]] = {}

    def find(self, kind: str, liquid: Liquid, solute: Solute | None = None) -> Points:
        """Return the points of one kind for one system."""
        key = kind, liquid, solute
        table = self.uploads.get(_COLUMNS[kind][0])
        if table is None:
            return _bundled(*key)
        if key not in self._found:
            self._found[key] = combine([_bundled(*key), _select(table, *key, own=True)])
        return self._found[key]

    def isotherms(self, kind: str, liquid: Liquid, solute: Solute | None = None) -> list[float]:
        """Return the temperatures (K) at which the system was measured; for density, under pressure."""
        key = kind, liquid, solute
        if key not in self._isotherms:
            points = self.find(*key)
            T = points.T[points.p > 2 * ATMOSPHERE] if kind == "density" else points.T
            self._isotherms[key] = bundle.isotherms(pd.DataFrame({"T_K": T}))
        return self._isotherms[key]
