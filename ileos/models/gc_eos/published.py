"""The groups of Breure et al. (2007), assembled into molecules."""

from dataclasses import replace
from math import exp, log, log10

from ...substances import ALKANES, Liquid, Solute
from ..model import Options, ParameterSet
from ..records import Record

_CH3_VOLUME, _CH2_VOLUME = 0.9011, 0.6744


class Published(ParameterSet):
    def __init__(self) -> None:
        super().__init__("gc-eos_breure2007")

    def liquid(self, liquid: Liquid, options: Options) -> Record | None:
        if (head := self.listed("heads", liquid.family.name)) is None:
            return None
        values = dict(head.values)
        r = values.pop("volume") + _CH3_VOLUME + _CH2_VOLUME * (liquid.n - 1)
        # The two anions use different correlations for the diameter, one in each base.
        if "log10_dc" in values:
            offset, slope = values.pop("log10_dc")
            exponent = log(10) * (offset + slope * log10(r))
        else:
            offset, slope = values.pop("ln_dc")
            exponent = offset + slope * log(r)
        offset, slope = values.pop("Tc_rule")
        values |= {"dc": exp(exponent), "Tc": offset + slope * liquid.n, "n_CH3": 1, "n_CH2": liquid.n - 1}
        listed = liquid.n in values.pop("chain_lengths")
        origin = "published" if listed else "correlated" if 2 <= liquid.n <= 8 else "extrapolated"
        return replace(head.derived(liquid.name, origin), values={**values, "molar_mass": 1000 * liquid.molar_mass})

    def solute(self, solute: Solute, options: Options) -> Record | None:
        record = super().solute(solute, options)
        return record and replace(record, values={"molar_mass": 1000 * solute.molar_mass, **record.values})

    def pair(self, liquid: Liquid, solute: Solute, options: Options) -> Record | None:
        # An alkane has no group of its own, so its interaction is the head's with CH3 and CH2.
        record = self.listed("pairs", "alkanes" if solute in ALKANES.values() else solute.name, liquid.family.name)
        return record and replace(record, label=f"{solute.name} in {liquid.name}")
