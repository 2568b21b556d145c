"""Measured points, bundled or the visitor's own, as arrays in SI units."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from ileos.constants import ATMOSPHERE
from ileos.data import bundle
from ileos.data.tait import derived_compressibility
from ileos.properties import MEASUREMENTS
from ileos.substances import Liquid, Solute

from ..widgets.units import MEGA
from .credits import citations, flag_of
from .credits import credit as credit
from .memory import SHARED, Memory

# More than this many of a visitor's points in one series are thinned, so that a slider stays quick.
MAX_OWN_POINTS = 200
_BYTES_PER_SELECTION, _BYTES_PER_POINT = 1500, 130

_no_numbers = partial(np.empty, 0)
_no_objects = partial(np.empty, 0, object)


@dataclass(frozen=True)
class Points:
    """One entry per point. ``source`` is a key of the bundle, or the visitor's own text where ``own`` is set.

    ``flag`` holds the doubts about a point's series, and ``fraction`` a mole fraction that is one of its conditions.
    """

    liquid: Any = field(default_factory=_no_objects)
    solute: Any = field(default_factory=_no_objects)
    T: Any = field(default_factory=_no_numbers)
    p: Any = field(default_factory=_no_numbers)
    value: Any = field(default_factory=_no_numbers)
    source: Any = field(default_factory=_no_objects)
    own: Any = field(default_factory=partial(np.empty, 0, bool))
    flag: Any = field(default_factory=_no_objects)
    fraction: Any = field(default_factory=_no_numbers)

    def __len__(self) -> int:
        return len(self.T)

    def where(self, keep: Any) -> "Points":
        """Return the points that a mask or an index selects."""
        return Points(*(getattr(self, name)[keep] for name in _FIELDS))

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

    def isotherms(self) -> dict[float, int]:
        """Return the temperature (K) of each isotherm, with its number of points."""
        centres = bundle.isotherms(pd.DataFrame({"T_K": self.T}))
        return {T: int((np.abs(self.T - T) <= bundle.ISOTHERM_TOLERANCE_K).sum()) for T in centres}


_FIELDS = [column.name for column in fields(Points)]
_NONE = Points()


def combine(parts: Iterable[Points]) -> Points:
    """Return the points of all parts as one."""
    parts = [_NONE, *parts]
    return Points(*(np.concatenate([getattr(part, name) for part in parts]) for name in _FIELDS))


def points_in(
    rows: pd.DataFrame, values: Any, system: tuple[Liquid, Solute | None], subject: str, own: Any = False
) -> Points:
    """Return rows with the bundle's columns as points of one system, with these ``values`` in SI units.

    ``subject`` is what flags call their series. ``own`` marks the visitor's rows, all at once or each by itself.
    """
    count, (liquid, solute) = len(rows), system
    sources, owned = rows["source"].fillna("").to_numpy(dtype=object), np.broadcast_to(own, count).astype(bool)
    pressure = next((rows[name] for name in ("p_MPa", "p_total_MPa") if name in rows), None)
    flags = ["" if mine else flag_of(liquid.name, subject, key) for key, mine in zip(sources, owned, strict=True)]
    return Points(
        np.full(count, liquid),
        np.full(count, solute),
        rows["T_K"].to_numpy(dtype=float),
        np.full(count, ATMOSPHERE) if pressure is None else pressure.to_numpy(dtype=float) * MEGA,
        np.asarray(values, dtype=float),
        sources,
        owned,
        np.array(flags, dtype=object),
        np.full(count, np.nan),
    )


def _of_kind(rows: pd.DataFrame | None, kind: str, liquid: Liquid, solute: Solute | None, own: bool) -> Points:
    if rows is None:
        return _NONE
    measurement = MEASUREMENTS[kind]
    if solute and measurement.needs_solute:
        rows = rows[rows["solute"] == solute.name]
    subject = solute.name if solute and measurement.needs_solute else kind
    values = rows[measurement.column].to_numpy(dtype=float) * measurement.scale
    return points_in(rows, values, (liquid, solute), subject, own)


@cache
def _bundled(kind: str) -> tuple[pd.DataFrame, Mapping[Any, Any]]:
    table = bundle.measurements(kind)
    return table, table.groupby("il").indices


def bundled_rows(kind: str, liquid: Liquid) -> pd.DataFrame | None:
    """Return the bundle's rows of one kind for a liquid, or None if it has none."""
    if not MEASUREMENTS[kind].bundled:
        return None
    table, places = _bundled(kind)
    return table.iloc[places[liquid.name]] if liquid.name in places else None


def remembered(key: Any, make: Callable[[], Points], memory: Memory = SHARED) -> Points:
    """Return the points that ``make`` selects, which are kept under ``key``."""
    return memory.recall(key, make, lambda points: _BYTES_PER_SELECTION + _BYTES_PER_POINT * len(points))


def compressibilities(liquid: Liquid) -> Points:
    """Return the compressibilities that the engine derives from the bundled densities of a liquid."""

    def derive() -> Points:
        rows = derived_compressibility(liquid)
        return points_in(rows, rows["compressibility_per_Pa"], (liquid, None), "density")

    return remembered(("compressibility", liquid), derive) if liquid.name in _bundled("density")[1] else _NONE


class Measurements:
    """The bundle, together with one visitor's uploads. Selections are kept in ``memory``."""

    def __init__(self, uploads: Mapping[str, pd.DataFrame], memory: Memory = SHARED) -> None:
        self.uploads, self._memory = uploads, memory

    def find(self, kind: str, liquid: Liquid, solute: Solute | None = None) -> Points:
        """Return the points of one kind of the registry, for one system."""

        def select() -> Points:
            bundled = _of_kind(bundled_rows(kind, liquid), kind, liquid, solute, own=False)
            if (table := self.uploads.get(kind)) is None:
                return bundled
            return combine([bundled, _of_kind(table[table["il"] == liquid.name], kind, liquid, solute, own=True)])

        return remembered(("points", kind, liquid, solute), select, self._memory)

    def isotherms(self, kind: str, liquid: Liquid, solute: Solute | None = None) -> dict[float, int]:
        """Return the number of points at each measured temperature (K); for density, of those under pressure."""

        def count() -> dict[float, int]:
            points = self.find(kind, liquid, solute)
            return (points.where(points.p > 2 * ATMOSPHERE) if kind == "density" else points).isotherms()

        return self._memory.recall(("isotherms", kind, liquid, solute), count, lambda found: 100 * len(found))


BUNDLE = Measurements({})
