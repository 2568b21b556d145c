"""Which measurements stand behind a fitted number, and so which origin it has."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..constants import MAX_PRESSURE
from ..substances import Liquid
from .records import Record

SOURCE = "ileos: fitted to the bundled measurements, not published"
_UNKNOWN_ION = (
    "Uncalibrated: an ion of this salt is not in the table, so its parameters are a first estimate from its atoms. "
    "Any reaction with the solute is not modelled."
)


@dataclass(frozen=True)
class Evidence:
    """The measurements of one property or gas, as the ``coverage`` tables of a fitted set state them."""

    T_range_K: tuple[float, float]
    p_max_Pa: float = MAX_PRESSURE
    liquids: frozenset[str] = frozenset()
    anions: frozenset[str] = frozenset()
    carbons: Mapping[str, tuple[int, int]] = field(default_factory=dict)
    """The fewest and the most carbons among the measured cations of each kind."""
    notes: Mapping[str, str] = field(default_factory=dict)
    """Warnings, keyed by "all", "unmeasured family", or the name of an anion or a liquid."""
    grounds: frozenset[str] = frozenset()
    """If not empty, the only anions and kinds of cation that get a number."""
    refusals: Mapping[str, str] = field(default_factory=dict)
    """Why the others get none, keyed by an anion or by "all"."""
    families: frozenset[str] = frozenset()
    """The families with a measurement."""

    @classmethod
    def read(cls, table: Mapping[str, Any]) -> "Evidence":
        sets = {key: frozenset(value) for key, value in table.items() if isinstance(value, list)}
        return cls(**{**table, **sets, "T_range_K": tuple(table["T_range_K"])})

    def _origin(self, liquid: Liquid) -> tuple[str, str]:
        if not liquid.known:
            return "uncalibrated", _UNKNOWN_ION
        if not self.liquids:
            return "uncalibrated", ""
        if liquid.name in self.liquids:
            return "fitted", ""
        fewest, most = self.carbons.get(liquid.cation.kind, (0, 0))
        carbons, lacking = liquid.cation.atoms["C"], []
        if liquid.anion.name not in self.anions:
            lacking.append(f"[{liquid.anion.name}] salt")
        if not most:
            lacking.append("cation of this kind")
        elif not fewest <= carbons <= most:
            lacking.append(f"cation of this kind as {'large' if carbons > most else 'small'} as this")
        if lacking:
            return "extrapolated", f"Extrapolated: the measurements behind this include no {' and no '.join(lacking)}."
        return "predicted", ""

    def record(self, label: str, liquid: Liquid, values: Mapping[str, Any]) -> Record:
        """Return some fitted values with their origin, range and warnings."""
        origin, reason = self._origin(liquid)
        notes = [reason]
        if self.notes:
            unmeasured = "unmeasured family" * (liquid.family.name not in self.families)
            notes += [self.notes.get(key, "") for key in ("all", unmeasured, liquid.anion.name, liquid.name)]
        refused = self.grounds and not {liquid.anion.name, liquid.cation.kind} <= self.grounds
        refusal = self.refusals.get(liquid.anion.name, self.refusals["all"]) if refused else ""
        return Record(label, values, origin, SOURCE, self.T_range_K, self.p_max_Pa, tuple(filter(None, notes)), refusal)
