"""The parameters of Kroon et al. (2006), with rules for the chain lengths that they do not list."""

from dataclasses import replace
from math import sqrt

from ...constants import AVOGADRO
from ...substances import Liquid, Solute
from ..model import Options, ParameterSet
from ..records import Record

_LISTED_LENGTHS = (2, 4, 6, 8)
_LONGEST = 12


def segment_diameter(v00: float) -> float:
    """Convert the paper's segment volume (cm³/mol) to a diameter (Å)."""
    return (sqrt(2) * v00 / (AVOGADRO * 1e-24)) ** (1 / 3)


def _with_diameter(record: Record | None) -> Record | None:
    if record is None or "v00" not in record.values:
        return record
    values = dict(record.values)
    values["sigma"] = segment_diameter(values.pop("v00"))
    return replace(record, values=values)


class Published(ParameterSet):
    def __init__(self) -> None:
        super().__init__("tpc-psaft_kroon2006", "tpc-psaft_literature")

    def liquid(self, liquid: Liquid, options: Options) -> Record | None:
        if listed := self.listed("liquids", liquid.name):
            return _with_diameter(listed)
        shorter = max([n for n in _LISTED_LENGTHS[:-1] if n < liquid.n], default=_LISTED_LENGTHS[0])
        low, high = (self.listed("liquids", Liquid(liquid.family, n).name) for n in (shorter, shorter + 2))
        if low is None or high is None or liquid.n > _LONGEST:
            return None
        weight = (liquid.n - shorter) / 2
        values = {name: value + weight * (high.values[name] - value) for name, value in low.values.items()}
        origin = "correlated" if 0 < weight < 1 else "extrapolated"
        return _with_diameter(low.derived(liquid.name, origin).with_values(**values))

    def solute(self, solute: Solute, options: Options) -> Record | None:
        return _with_diameter(super().solute(solute, options))

    def pair(self, liquid: Liquid, solute: Solute, options: Options) -> Record | None:
        if (rule := self.listed("pair_rules", solute.name, liquid.family.name)) is None:
            return None
        values = dict(rule.values)
        values["kij"] = values.pop("k0") + values.pop("k1") / (liquid.n + 4)
        lengths = values.pop("chain_lengths")
        inside = "published" if liquid.n in lengths else "correlated"
        origin = inside if lengths[0] <= liquid.n <= lengths[-1] else "extrapolated"
        return replace(rule.derived(f"{solute.name} in {liquid.name}", origin), values=values)
