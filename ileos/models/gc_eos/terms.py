"""GC-EOS (Skjold-Jørgensen, Fluid Phase Equilib. 1984): hard spheres, and attraction between groups.

A molecule is some CH3 and CH2 groups and at most one group of its own, its head: CO2, or a ring with its anion.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...constants import ATMOSPHERE, R
from ...errors import NoParameters
from ..arithmetic import Array, combine, exp, log1p, table
from ..fluid import Branch, Fluid, Mixture, Values, column
from ..records import load

# The parameters are in cm³, mol and atm.
_GAS_CONSTANT = R / ATMOSPHERE * 1e6
_HALF_COORDINATION = 5
_PARAFFINS = ("CH3", "CH2")


def hard_sphere_diameter(dc: Array, Tc: Array, T: Array) -> Array:
    return 1.065655 * dc * (1 - 0.12 * np.exp(-2 * Tc / (3 * T)))


def free_volume(rho: Array, l1: Array, l2: Array, l3: Array) -> Array:
    """Mansoori-Leland hard spheres, from the first three moments of the diameter."""
    eta = rho * (np.pi / 6e6 * l3)
    crowding = eta / (1 - eta)
    ratio = l2 / l3
    f = l2 * ratio * ratio
    return crowding * (3 * l1 * ratio + f * (1 + crowding)) + (f - 1) * log1p(-eta)


def attraction(s: Array, surface: Array, energy: Array, bias: Array) -> Array:
    """Density-dependent NRTL; ``energy`` and ``bias`` are indexed by the neighbour, then by the central group."""
    weight = surface[:, None] * exp(s * bias)
    felt = (weight * energy).sum(axis=0) / weight.sum(axis=0)
    return -_HALF_COORDINATION * s * (surface * felt).sum(axis=0)


def _group_pairs(mixture: Mixture, heads: list[int]) -> dict[tuple[int, int], tuple[Any, Any, Any]]:
    """Return k*, k' and α for each neighbour and central group that are not alike."""
    pairs = {}
    for a, i in enumerate(heads, len(_PARAFFINS)):
        head = mixture.components[i]
        for paraffin, k in enumerate((head.get("k_methyl", head["k_paraffin"]), head["k_paraffin"])):
            pairs[a, paraffin] = (k, 0.0, head["alpha_head"])
            pairs[paraffin, a] = (k, 0.0, head["alpha_paraffin"])
        for b, j in enumerate(heads, len(_PARAFFINS)):
            # A pair is stored solute first, but its α_ij has the liquid's head as i, as in the paper's table.
            if pair := mixture.pairs.get((i, j)):
                pairs[b, a] = (pair["k_star"], pair.get("k_prime", 0.0), pair["alpha_ij"])
                pairs[a, b] = (pair["k_star"], pair.get("k_prime", 0.0), pair["alpha_ji"])
            elif (j, i) not in mixture.pairs and not np.array_equal(head["g_star"], mixture.components[j]["g_star"]):
                raise NoParameters("GC-EOS has no interaction parameters between two of these head groups.")
    return pairs


class GcEos(Fluid):
    branch = Branch(liquid_start=0.62, densest=0.9, pole=1.0)

    def __init__(self, mixture: Mixture, T: Array) -> None:
        super().__init__(mixture, T)
        d = hard_sphere_diameter(mixture.column("dc"), mixture.column("Tc"), T)
        self.moments = table(d, d**2, d**3)

        heads = [i for i, values in enumerate(mixture.components) if "q" in values]
        paraffins: Mapping[str, Values] = load("gc-eos_breure2007")["groups"]
        groups = [*(paraffins[name] for name in _PARAFFINS), *(mixture.components[i] for i in heads)]
        q, t_star, g_star, g_prime, g_second = (
            column([group.get(name, 0.0) for group in groups])
            for name in ("q", "T_star", "g_star", "g_prime", "g_second")
        )
        counts = [mixture.column(f"n_{name}") for name in _PARAFFINS] + [np.eye(self.size)[:, i, None] for i in heads]
        self.surface = table(*counts) * q[:, None]
        self.own_energy = g = g_star * (1 + g_prime * (T / t_star - 1) + g_second * np.log(T / t_star))

        pairs, size = _group_pairs(mixture, heads), len(groups)
        entries = [pairs.get((k, j), (1.0, 0.0, 0.0)) for k in range(size) for j in range(size)]
        k_star, k_prime, alpha = (column(entry).reshape(size, size, -1) for entry in zip(*entries, strict=True))
        root = np.sqrt(np.where(g > 0, g, np.nan))
        energy = k_star * (1 + k_prime * np.log(2 * T / (t_star[:, None] + t_star))) * root[:, None] * root
        self.energy, self.bias = energy[:, :, None], (alpha * (energy - g))[:, :, None]
        self.scale = 1e-6 / (_GAS_CONSTANT * T)

    def terms(self, rho: Array, x: Array) -> dict[str, Array]:
        surface = combine(self.surface, x)
        return {
            "free volume": free_volume(rho, *combine(self.moments, x)),
            "attraction": attraction(rho * (self.scale * surface.sum(axis=0)), surface, self.energy, self.bias),
        }

    def volume(self, x: Array) -> Array:
        return np.pi / 6e6 * combine(self.moments[2:], x)[0]

    def refusals(self) -> list[tuple[Array, str]]:
        return [((self.own_energy <= 0).any(axis=0), "too hot for GC-EOS: a group's attraction has fallen to zero")]
