"""The terms that describe a liquid to the fitted set. All follow from its ions' atoms, so that any salt has them.

A term is a plain word, such as ``size``, or a family and a member, such as ``anion:NTf2``.
"""

from functools import lru_cache
from math import log

from ..substances import Ion, Liquid

TERMS = {
    "base": "1 for every liquid",
    "bulk": "the atoms, each counted by its row of the periodic table; about a tenth of the molar volume in cm³/mol",
    "atoms": "the number of atoms of one element",
    "rings": "the number of rings",
    "size": "ln of the bulk over that of [C4mim][NTf2]",
    "size_squared": "the square of size",
    "chain": "ln of the cation's carbons over the 8 of [C4mim]",
    "anion_size": "ln of the anion's bulk over that of [PF6]",
    "alkyl": "the share of the bulk that is alkyl chain, less that of a butyl salt",
    "aromatic": "the share of the bulk that is aromatic cation",
    "fluorine": "the share of the bulk that is fluorine",
    "oxygen": "the share of the bulk that is oxygen",
    "nitrogen": "the share of the bulk that is the anion's nitrogen",
    "head": "1 for one kind of cation",
    "cation": "1 for one cation",
    "anion": "one anion; 1 beside [C4mim], and less as a larger cation dilutes it",
    "anion_count": "1 for one anion",
    "anion_chain": "chain, for one anion",
    "liquid": "1 for one liquid",
}

_ROWS = {
    "H": 0.3,
    "Li Be B C N O F": 1.0,
    "Na Mg Al Si P S Cl": 2.0,
    "K Ca Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br": 3.0,
}
_BULK = {element: bulk for row, bulk in _ROWS.items() for element in row.split()}
_HEAVIEST = 4.0
_CH2 = _BULK["C"] + 2 * _BULK["H"]
# The bulk of [C4mim], of [PF6] and of [C4mim][NTf2], and the alkyl share of the last.
_BUTYL, _PF6, _REFERENCE, _REFERENCE_ALKYL = 14.5, 8.0, 31.5, 0.2
# Curvature and chain effects level off beyond the largest ions that were measured.
_LARGEST_SIZE, _LONGEST_CHAIN = 1.2, 1.5


@lru_cache(maxsize=2048)
def _bulk(ion: Ion) -> float:
    return sum(count * _BULK.get(element, _HEAVIEST) for element, count in ion.atoms.items())


@lru_cache(maxsize=2048)
def paraffin(cation: Ion) -> tuple[int, int]:
    """Return the CH3 and CH2 groups of a cation's alkyl chains. Everything else in the salt is its polar head."""
    if len(cation.chains) > 1:
        # The carbons bound to an onium centre share its charge.
        tails = [length - 1 for length in cation.chains if length > 1]
    elif cation.chains:
        tails = list(cation.chains)
    else:
        # Each CH2 adds one more hydrogen than carbon; an imidazolium head has three more.
        carbons = cation.atoms.get("C", 0)
        length = min(cation.atoms.get("H", 0) - carbons - 3, carbons - 4)
        tails = [length] if length > 0 else []
    return len(tails), sum(tails) - len(tails)


@lru_cache(maxsize=8192)
def terms(liquid: Liquid) -> dict[str, float]:
    """Return the value of each of `TERMS` for one liquid; those left out are zero."""
    cation, anion = liquid.cation, liquid.anion
    bulk, alkyl = _bulk(cation) + _bulk(anion), _CH2 * sum(paraffin(cation))
    atoms = {name: cation.atoms.get(name, 0) + anion.atoms.get(name, 0) for name in (*cation.atoms, *anion.atoms)}
    size, chain = log(bulk / _REFERENCE), min(log(max(cation.atoms.get("C", 0), 3) / 8), _LONGEST_CHAIN)
    return {
        "base": 1.0,
        "bulk": bulk,
        **{f"atoms:{element}": float(count) for element, count in atoms.items()},
        "rings": float(cation.rings + anion.rings),
        "size": size,
        "size_squared": min(abs(size), _LARGEST_SIZE) ** 2,
        "chain": chain,
        "anion_size": min(log(_bulk(anion) / _PF6), _LARGEST_SIZE),
        "alkyl": alkyl / bulk - _REFERENCE_ALKYL,
        "aromatic": cation.aromatic * (_bulk(cation) - alkyl) / bulk,
        "fluorine": atoms.get("F", 0) / bulk,
        "oxygen": atoms.get("O", 0) / bulk,
        "nitrogen": anion.atoms.get("N", 0) / bulk,
        f"head:{cation.kind}": 1.0,
        f"cation:{cation.name}": 1.0,
        f"anion:{anion.name}": ((_BUTYL + _bulk(anion)) / bulk) ** 0.5,
        f"anion_count:{anion.name}": 1.0,
        f"anion_chain:{anion.name}": chain,
        f"liquid:{liquid.name}": 1.0,
    }


def family_of(term: str) -> str:
    """Return the key of a term in `TERMS`."""
    return term.partition(":")[0]
