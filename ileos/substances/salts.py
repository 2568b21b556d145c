"""Read a salt from its SMILES. Either ion may also go by its name, as in ``[C4mim].OS(=O)(=O)[O-]``."""

import re

from ..errors import InputError
from .ions import Ion, ion_from_smiles
from .liquids import Liquid
from .spellings import anion_spellings, read_cation, squeeze

_BRACKET_ATOM = r"\[\d*(?:[A-Z][a-z]?|[a-z]{1,2})@{0,2}(?:H\d?)?(?:[+-]\d?|\+\+|--)?(?::\d+)?\]"
_SMILES = re.compile(rf"(?:{_BRACKET_ATOM}|Cl|Br|[BCNOPSFIbcnops*\d()=#$:/\\%-])+", re.ASCII)
_CHARGED = re.compile(r"[+-]\d?(?::\d+)?\]")
# Far more than any salt within the limit on atoms needs, and little enough for RDKit to read at once.
_LONGEST = 5000
_EXAMPLE = "CCCC[n+]1ccn(C)c1.[Cl-]"


def named_ions(part: str) -> tuple[Ion, ...]:
    """Return every ion that a name can mean."""
    text = squeeze(part)
    return (anion_spellings()[text],) if text in anion_spellings() else read_cation(text)


def is_smiles(text: str) -> bool:
    """Say, without RDKit, whether text is meant as SMILES: each part is SMILES or a name, and one has atoms."""
    parts = text[:_LONGEST].split(".")
    written = [part for part in parts if _SMILES.fullmatch(part)]
    if len(text) > _LONGEST:
        return bool(_SMILES.match(text)) and text[:_LONGEST].lower().count("c") > _LONGEST / 10
    return any(re.search("[A-Za-z]", part) for part in written) and all(p in written or named_ions(p) for p in parts)


def is_salt(text: str) -> bool:
    """Say, without RDKit, whether text has the look of a salt's SMILES: several parts, and a charged atom."""
    return "." in text and bool(_CHARGED.search(text)) and is_smiles(text)


def read_ion(text: str) -> Ion | None:
    """Return the singly charged ion that SMILES describes, if it does."""
    if len(text) > _LONGEST or not (_CHARGED.search(text) and _SMILES.fullmatch(text)):
        return None
    from .molecules import MAX_HEAVY_ATOMS, describe, heavy_atoms

    try:
        usable = heavy_atoms(text) < MAX_HEAVY_ATOMS and abs(describe(text).charge) == 1
        return ion_from_smiles(text) if usable else None
    except InputError:
        return None


def _ions(text: str) -> list[tuple[Ion, ...]]:
    from .molecules import MAX_HEAVY_ATOMS, describe, heavy_atoms

    parts = text.split(".")
    if len(text) > _LONGEST:
        raise InputError(f"it is far too long, and the limit is {MAX_HEAVY_ATOMS} heavy atoms")
    structures = [part if _SMILES.fullmatch(part) else named_ions(part)[0].smiles for part in parts]
    if (size := sum(map(heavy_atoms, structures))) > MAX_HEAVY_ATOMS:
        raise InputError(f"it has {size} heavy atoms, and the limit is {MAX_HEAVY_ATOMS}")
    charges = [describe(structure).charge for structure in structures]
    if not any(charges):
        raise InputError(f"it is no salt. Write a cation and an anion, joined by a dot, as in {_EXAMPLE}")
    if sorted(charges) != [-1, 1]:
        listed = " and ".join(f"{charge:+d}" if charge else "0" for charge in charges[:6])
        found = f"it is a single ion, of charge {listed}" if len(parts) == 1 else f"its parts have the charges {listed}"
        raise InputError(f"{found}. A 1:1 salt has one cation of charge +1 and one anion of charge -1, as {_EXAMPLE}")
    ions = [(ion_from_smiles(part),) if _SMILES.fullmatch(part) else named_ions(part) for part in parts]
    return ions if charges[0] > 0 else ions[::-1]


def read_salt(text: str) -> tuple[Liquid, ...]:
    """Return the liquid that SMILES describes, or each one if it has an ambiguous name for its cation."""
    try:
        cations, (anion,) = _ions(text)
        if "C" not in cations[0].atoms:
            raise InputError("its cation has no carbon, and every estimate here rests on salts of organic cations")
    except InputError as error:
        shown = text if len(text) <= 120 else text[:117] + "..."
        raise InputError(f"The SMILES {shown!r} cannot be used as a liquid: {error}.") from None
    return tuple(Liquid.of(cation, anion) for cation in cations)
