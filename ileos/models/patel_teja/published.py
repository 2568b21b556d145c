"""The cohesion parameters of Joshipura (2013), on critical constants from groups."""

from dataclasses import replace

from ...properties import KIND_OF
from ...substances import Liquid, Solute
from ..fluid import Values
from ..model import Options, ParameterSet
from ..records import Record, load
from .cohesion import TWO_PARAMETER, critical_compressibility, soave_slope
from .groups import CriticalConstants, critical_constants

_PAPER = "patel-teja_joshipura2013"


def _equation(options: Options, omega: float) -> dict[str, float | str]:
    eos = options.get("eos", "patel-teja")
    return {"eos": eos} if eos == "peng-robinson" else {"eos": eos, "zeta": critical_compressibility(omega)}


def _generalised(cohesion: str, rule: Values, connectivity: float, omega: float) -> dict[str, float]:
    values = {
        name: c2 * connectivity**2 + c1 * connectivity + cw * omega + c0 for name, (c2, c1, cw, c0) in rule.items()
    }
    if "m" in values:
        return values
    g1, g2 = values["G1"], values["G2"]
    if cohesion == "heyen":
        n = g1 + g2 / (g1 - 1)
        return {"m": (g1 - 1) / n, "n": n}
    return {"m": 1 - g1 - 2 * g2, "n": 4 * g2}


class Published(ParameterSet):
    def __init__(self) -> None:
        super().__init__(_PAPER, "patel-teja_gases")

    def _choose(self, liquid: Liquid, options: Options) -> tuple[str, str]:
        """Fill in the cohesion function and its source: fitted Heyen where it exists, else generalised Joshipura."""
        source = options.get("cohesion_source", "fitted" if self._in_paper(liquid) else "generalised")
        preferred = {"fitted": "heyen", "generalised": "joshipura", "omega": "soave"}[source]
        return options.get("cohesion", preferred), source

    def _in_paper(self, liquid: Liquid) -> bool:
        return liquid.name in load(_PAPER)["fitted"]["patel-teja"]

    def _cohesion(self, liquid: Liquid, constants: CriticalConstants, options: Options) -> Record | None:
        (cohesion, source), eos = self._choose(liquid, options), options.get("eos", "patel-teja")
        if source == "fitted":
            row = self.listed("fitted", eos, liquid.name)
            return row and replace(row, values=dict(zip("mn", row.values[cohesion], strict=False)))
        if source == "omega":
            row = self.listed("omega") if cohesion == "soave" else None
            return row and row.with_values(m=soave_slope(constants.omega, eos))
        rule = self.listed("generalised", eos, cohesion)
        if rule is None or (cohesion in TWO_PARAMETER and not self._in_paper(liquid)):
            return None
        values = _generalised(cohesion, rule.values, constants.connectivity, constants.omega)
        return replace(rule, values=values, origin=rule.origin if self._in_paper(liquid) else "extrapolated")

    def liquid(self, liquid: Liquid, options: Options) -> Record | None:
        constants = critical_constants(liquid)
        if constants is None or (record := self._cohesion(liquid, constants, options)) is None:
            return None
        return replace(record, label=liquid.name).with_values(
            Tc=constants.Tc,
            pc=constants.pc,
            molar_mass=1000 * constants.molar_mass,
            cohesion=self._choose(liquid, options)[0],
            **_equation(options, constants.omega),
        )

    def solute(self, solute: Solute, options: Options) -> Record | None:
        if (record := super().solute(solute, options)) is None:
            return None
        omega = record.values["omega"]
        m = soave_slope(omega, options.get("eos", "patel-teja"))
        return record.with_values(
            cohesion="soave", m=m, molar_mass=1000 * solute.molar_mass, **_equation(options, omega)
        )

    def flaw(self, name: str, liquid: Liquid, options: Options) -> str:
        flaws = load(_PAPER)["flaws"]
        if KIND_OF[name] != "vapor_pressure":
            return super().flaw(name, liquid, options)
        if liquid.family.anion in ("PF6", "BF4"):
            return flaws["fluoride_salts"]
        return flaws["omega"] if self._choose(liquid, options)[1] == "omega" else ""
