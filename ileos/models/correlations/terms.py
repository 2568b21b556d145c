"""The traits of ions that a correlation may use.

A term is a trait of either ion, or the product of one of each, as in "size × anion:NTf2". Its group, which has one
prior, is its name without the part after each colon.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from ...substances import Ion
from ..arithmetic import Array

BASE = "base"
OWN = "liquid"
# Viscosity stops falling at about the size of C2mim: in a smaller cation the charge is less shielded.
_SMALLEST_SIZE = 8


@lru_cache(maxsize=1024)
def heavy_atoms(ion: Ion) -> int:
    return sum(ion.atoms.values()) - ion.atoms.get("H", 0)


def _counts(ion: Ion) -> dict[str, float]:
    """These have the same name in both ions, so one coefficient serves both."""
    elements = {f"element:{element}": count for element, count in ion.atoms.items() if element != "H"}
    return {"heavy atoms": heavy_atoms(ion), "hydrogen atoms": ion.atoms.get("H", 0), "rings": ion.rings, **elements}


@lru_cache(maxsize=1024)
def cation_traits(ion: Ion) -> dict[str, float]:
    """Sizes are counted from that of C4mim, with its ten heavy atoms."""
    size = math.log(max(heavy_atoms(ion), _SMALLEST_SIZE) / 10)
    shape = "aromatic" if ion.aromatic else "ring" if ion.rings else "open"
    traits = {
        BASE: 1.0,
        "size": size,
        "size squared": size**2,
        f"shape:{shape}": 1.0,
        f"size in shape:{shape}": size,
        "aliphatic": not ion.aromatic,
        f"head:{ion.kind}": 1.0,
        "only methyl": max(ion.chains, default=0) == 1,
        "further long chains": sum(n >= 4 for n in ion.chains[1:]) / 3,
        # Chains on all sides keep the anion from the charge. This is 1 for P66614, and 0 up to three propyls.
        "shielding": min(max(sum(ion.chains[1:]) / 9 - 1, 0), 1),
        **_counts(ion),
    }
    return {name: float(value) for name, value in traits.items() if value}


@lru_cache(maxsize=1024)
def anion_traits(ion: Ion) -> dict[str, float]:
    """Sizes are counted from that of PF6, with its seven heavy atoms."""
    heavy, atoms = heavy_atoms(ion), ion.atoms
    traits = {
        BASE: 1.0,
        f"anion:{ion.name}": 1.0,
        "anion size": math.log(heavy / 7),
        **{f"anion share:{element}": atoms.get(element, 0) / heavy for element in ("F", "O", "N")},
        "anion hydrogens": math.log1p(atoms.get("H", 0)),
        **_counts(ion),
    }
    return {name: float(value) for name, value in traits.items() if value}


def term_name(of_cation: str, of_anion: str) -> str:
    return of_anion if of_cation == BASE else of_cation if of_anion == BASE else f"{of_cation} × {of_anion}"


@lru_cache(maxsize=16384)
def group_of(term: str) -> str:
    return " × ".join(trait.partition(":")[0] for trait in term.split(" × "))


def term_matrix(cations: Sequence[Ion], anion: Ion, groups: Collection[str]) -> tuple[list[str], Array]:
    """Return the terms in some groups for several salts of one anion: their names, and a row for each salt."""
    of_each = [cation_traits(cation) for cation in cations]
    columns: dict[str, Any] = defaultdict(float)
    for of_cation in dict.fromkeys(trait for traits in of_each for trait in traits):
        first = np.array([traits.get(of_cation, 0.0) for traits in of_each])
        for of_anion, second in anion_traits(anion).items():
            if group_of(name := term_name(of_cation, of_anion)) in groups:
                columns[name] += first * second
    return list(columns), np.array(list(columns.values())).reshape(len(columns), len(cations)).T
