"""The parameters and chain-length rules of Andreu and Vega (2008) and of Oliveira et al. (2012)."""

from dataclasses import replace

import numpy as np

from ...substances import WATER, Liquid, Solute
from ..model import Options, ParameterSet
from ..records import Record, load

_ANDREU, _OLIVEIRA = "soft-saft_andreu2008", "soft-saft_oliveira2012"
_NEUTRAL = {"xi": 1.0, "eta": 1.0}


def _polynomial(coefficients: list[float], mass: float) -> float:
    return float(np.polyval(coefficients, mass))


class Published(ParameterSet):
    def __init__(self) -> None:
        super().__init__(_ANDREU, _OLIVEIRA)

    def liquid(self, liquid: Liquid, options: Options) -> Record | None:
        if listed := self.listed("liquids", liquid.name):
            return listed
        if (rule := self.listed("rules", liquid.family.name)) is None:
            return None
        values = dict(rule.values)
        mass = values.pop("ethyl_molar_mass") + 14.027 * (liquid.n - 2)
        m = _polynomial(values.pop("m_rule"), mass)
        values |= {"molar_mass": mass, "m": m, "sigma": (_polynomial(values.pop("volume_rule"), mass) / m) ** (1 / 3)}
        if "energy_rule" in values:
            values["epsilon"] = _polynomial(values.pop("energy_rule"), mass) / m
        shortest, longest = values.pop("n_range")
        origin = "correlated" if shortest <= liquid.n <= longest else "extrapolated"
        return replace(rule.derived(liquid.name, origin), values=values)

    def pair(self, liquid: Liquid, solute: Solute, options: Options) -> Record | None:
        pure = self.liquid(liquid, options)
        if pure is None or self.solute(solute, options) is None:
            return None
        label, mass = f"{solute.name} in {liquid.name}", pure.values["molar_mass"]
        record = self.listed("pairs", solute.name, liquid.name)
        if liquid.family.cation != "mim" and solute == WATER:
            record = self._water(record, options.get("water", "listed"), mass)
        elif record is None and solute.name == "CO2":
            record = self._interpolated(liquid) if liquid.family.cation == "mim" else self._by_mass("CO2", "xi", mass)
        if record is None:
            note = "The papers give no binary parameter for this pair; ξ = η = 1 can be wrong by a factor of 2 or more."
            record = replace(pure, values={}, origin="uncalibrated", notes=(note,))
        return replace(record, label=label, values={**_NEUTRAL, **record.values})

    def flaw(self, name: str, liquid: Liquid, options: Options) -> str:
        return ParameterSet(_ANDREU if liquid.family.cation == "mim" else _OLIVEIRA).flaw(name, liquid, options)

    def _rule(self, name: str) -> Record:
        record = self.listed("pair_rules", name)
        assert record is not None
        return record

    def _by_mass(self, name: str, parameter: str, mass: float) -> Record:
        rule = self._rule(name)
        lightest, heaviest = rule.values["mass_range"]
        value = _polynomial(rule.values["polynomial"], min(mass, rule.values.get("mass_cap", mass)))
        origin = "correlated" if lightest <= mass <= heaviest else "extrapolated"
        return replace(rule, values={parameter: value}, origin=origin)

    def _water(self, listed: Record | None, choice: str, mass: float) -> Record:
        if choice in ("common", "refit"):
            return self._rule(f"H2O-{choice}")
        return listed if listed and choice == "listed" else self._by_mass("H2O", "eta", mass)

    def _interpolated(self, liquid: Liquid) -> Record:
        listed = load(_ANDREU)["pairs"]["CO2"]
        lengths = [n for n in range(1, 15) if Liquid(liquid.family, n).name in listed]
        xi = np.interp(liquid.n, lengths, [listed[Liquid(liquid.family, n).name]["xi"] for n in lengths])
        nearest = self.listed("pairs", "CO2", Liquid(liquid.family, min(lengths, key=lambda n: abs(n - liquid.n))).name)
        assert nearest is not None
        origin = "correlated" if lengths[0] < liquid.n < lengths[-1] else "extrapolated"
        note = "The paper lists no ξ for this chain length: ileos takes it from the neighbouring ones."
        return nearest.derived(liquid.name, origin, note).with_values(xi=float(xi))
