"""Critical constants and the mass connectivity index of a liquid, from its groups.

The modified Lydersen-Joback-Reid method is that of Valderrama et al. (Ind. Eng. Chem. Res. 2007 and 2008), and the
index that of Valderrama and Rojas (Fluid Phase Equilib. 2010).
"""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from math import log10, sqrt

from ...constants import ATMOSPHERE
from ...substances import Liquid
from ..records import load


@dataclass(frozen=True)
class CriticalConstants:
    """Group estimates in SI units: kg/mol, K, Pa and m³/mol."""

    molar_mass: float
    Tb: float
    Tc: float
    pc: float
    vc: float
    omega: float
    connectivity: float


@lru_cache(maxsize=1024)
def critical_constants(liquid: Liquid) -> CriticalConstants | None:
    """Estimate a liquid's constants, or return None if the file does not divide both of its ions into groups."""
    method = load("patel-teja_groups")
    if liquid.cation.kind not in method["parts"] or liquid.anion.name not in method["parts"]:
        return None
    groups = method["groups"]
    counts = Counter({"CH2": liquid.n - 1, "CH3": 1})
    chain = ["r=N", *["CH2"] * (liquid.n - 1), "CH3"]
    bonds = [(1, chain[i], chain[i + 1]) for i in range(liquid.n)]
    for part in (method["parts"][liquid.family.cation], method["parts"][liquid.family.anion]):
        counts.update(part["groups"])
        bonds += part["bonds"]

    mass, dTb, dTc, dpc, dvc = (
        sum(groups[group][name] * count for group, count in counts.items())
        for name in ("mass", "dTb", "dTc", "dpc", "dvc")
    )
    Tb = 198.2 + dTb
    Tc = Tb / (0.5703 + 1.0121 * dTc - dTc**2)
    pc = 1e5 * mass / (0.2573 + dpc) ** 2
    decades = log10(pc / ATMOSPHERE)
    omega = decades * (Tc - 43) / (Tc - Tb) * ((Tb - 43) / (0.7 * Tc - 43) - 1) + decades - 1
    connectivity = 2 * sum(count / sqrt(groups[a]["mass"] * groups[b]["mass"]) for count, a, b in bonds)
    return CriticalConstants(mass / 1000, Tb, Tc, pc, (6.75 + dvc) * 1e-6, omega, connectivity)
