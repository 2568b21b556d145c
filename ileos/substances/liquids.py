"""A liquid is a cation and an anion; a family is the liquids that differ in the length of one chain."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from numbers import Real

from ..errors import InputError
from .alkyls import CHAIN_LENGTHS, MAX_CHAIN_LENGTH, read_digits
from .formula import SUBSCRIPTS
from .ions import ANIONS, CATIONS, HEADS, TABLE, Ion, ion_from_smiles, table_ion


def _single_ion(name: str, charge: int) -> Ion:
    try:
        ion = table_ion(name) if name in TABLE and name not in HEADS else ion_from_smiles(name)
        if ion.charge == charge:
            return ion
    except InputError:
        pass
    raise InputError(f"{name!r:.120} is not {'a cation' if charge > 0 else 'an anion'} of the table, nor one's SMILES.")


@lru_cache(maxsize=1024)
def _head_and_chains(cation: str) -> tuple[str, tuple[int, ...]] | None:
    """Return the head of a family's cation and the chains that it holds fixed, or None for a single ion."""
    if cation in HEADS and HEADS[cation].chain_count == 1:
        return cation, ()
    match = re.fullmatch(r"([A-Za-z]+)([\d,-]+)", cation)
    if match and match[1] in HEADS and len(held := read_digits(match[2], HEADS[match[1]].chain_count - 1)) == 1:
        return match[1], held[0]
    return None


def family_cation(head: str, chains: Sequence[int]) -> str:
    """Spell a family's cation, given its head and the chains that it holds fixed."""
    return head + ("-" if max(chains, default=0) > 9 else "").join(map(str, sorted(chains)))


@dataclass(frozen=True)
class Family:
    """Liquids that differ only in the length of one of the cation's alkyl chains.

    Parameters
    ----------
    cation : str
        A ring, such as "mim", or an onium with all its chains but one, such as "P666". A cation with no such chain
        stands here by its name or SMILES, and its family has one member.
    anion : str
        The anion's name or SMILES.

    Examples
    --------
    >>> Family("P666", "Cl").name
    '[P666n][Cl]'
    """

    cation: str
    anion: str

    @property
    def has_chain(self) -> bool:
        """Whether the cation has a chain whose length can vary."""
        return _head_and_chains(self.cation) is not None

    @property
    def _pattern(self) -> str:
        return f"Cn{self.cation}" if self.cation in HEADS else f"{self.cation}{'-' * ('-' in self.cation)}n"

    @property
    def name(self) -> str:
        """The name with ``n`` for the chain's length, which ``parse_family`` reads."""
        if not self.has_chain:
            return Liquid(self, 0).name
        return f"[{self._pattern}][{self.anion}]" if self.anion in TABLE else f"[{self._pattern}].{self.anion}"

    @property
    def label(self) -> str:
        """The name with subscripts, for display."""
        return f"{self.cation_label}[{_single_ion(self.anion, -1).label}]"

    @property
    def cation_label(self) -> str:
        """The cation's half of the label, such as [Cₙmim]."""
        if not self.has_chain:
            return f"[{_single_ion(self.cation, 1).label}]"
        return "[" + re.sub(r"(?<=^C)n|(?<=[\d,])n$", "ₙ", self._pattern.replace("-", ",")).translate(SUBSCRIPTS) + "]"

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Liquid:
    """One ionic liquid. Two are equal when their ions are, whichever family they were reached through.

    Parameters
    ----------
    family : Family
    n : int
        The carbon atoms in the family's varying chain, from 1 to 18. It is 0 where the family has no such chain.

    Attributes
    ----------
    cation, anion : Ion

    Examples
    --------
    >>> liquid = Liquid(Family("mim", "PF6"), 4)
    >>> liquid.name, liquid.smiles
    ('[C4mim][PF6]', 'CCCC[n+]1ccn(C)c1.F[P-](F)(F)(F)(F)F')
    """

    family: Family = field(compare=False)
    n: int = field(compare=False)
    cation: Ion = field(init=False, repr=False)
    anion: Ion = field(init=False, repr=False)

    def __post_init__(self) -> None:
        if (parts := _head_and_chains(self.family.cation)) is None:
            n, cation = 0, _single_ion(self.family.cation, 1)
        elif isinstance(self.n, Real) and self.n in range(1, MAX_CHAIN_LENGTH + 1):
            n = int(self.n)
            cation = table_ion(parts[0], (*parts[1], n))
        else:
            raise InputError(f"Chain length {self.n!r} is not a whole number from 1 to {MAX_CHAIN_LENGTH}.")
        object.__setattr__(self, "n", n)
        object.__setattr__(self, "cation", cation)
        object.__setattr__(self, "anion", _single_ion(self.family.anion, -1))

    @classmethod
    def of(cls, cation: Ion, anion: Ion) -> "Liquid":
        """Return the salt of two ions.

        An onium's varying chain is the one that differs from all the others, or else its longest.

        Parameters
        ----------
        cation, anion : Ion

        Returns
        -------
        Liquid

        Examples
        --------
        >>> Liquid.of(CATIONS[3], ANIONS[0]).name
        '[C4mim][PF6]'
        """
        if not cation.chains:
            return cls(Family(cation.name, anion.name), 0)
        chains, counts = list(cation.chains), Counter(cation.chains)
        n = min(counts, key=counts.__getitem__) if len(counts) == 2 else chains[0]
        chains.remove(n)
        return cls(Family(family_cation(cation.kind, chains), anion.name), n)

    @property
    def known(self) -> bool:
        """Whether both ions are in the table."""
        return self.cation.known and self.anion.known

    @property
    def smiles(self) -> str:
        """The cation's SMILES and the anion's, joined by a dot."""
        return f"{self.cation.smiles}.{self.anion.smiles}"

    @cached_property
    def name(self) -> str:
        """Its spelling in tables and addresses, which is its SMILES if an ion is not in the table."""
        return f"[{self.cation.name}][{self.anion.name}]" if self.known else self.smiles

    @property
    def label(self) -> str:
        """The name with subscripts, for display. An ion that is not in the table shows as its formula."""
        return f"[{self.cation.label}][{self.anion.label}]"

    @property
    def long_name(self) -> str:
        """The full chemical name."""
        return f"{self.cation.long_name} {self.anion.long_name}"

    @cached_property
    def molar_mass(self) -> float:
        """The mass of one mole of ion pairs, in kg."""
        return self.cation.molar_mass + self.anion.molar_mass

    def __hash__(self) -> int:
        return hash(self.name)

    def __str__(self) -> str:
        return self.name


# The families that the published parameter sets were made for.
FAMILIES = (
    Family("mim", "PF6"),
    Family("mim", "BF4"),
    Family("mim", "NTf2"),
    Family("mim", "dca"),
    Family("py", "NTf2"),
    Family("mpy", "NTf2"),
)
LIQUIDS = tuple(Liquid(family, n) for family in FAMILIES for n in CHAIN_LENGTHS)
# A liquid's family without its anion, for every cation of the table.
CATION_FAMILIES = tuple(dict.fromkeys(Liquid.of(cation, ANIONS[0]).family.cation for cation in CATIONS))


@cache
def all_liquids() -> tuple[Liquid, ...]:
    """Combine every cation of ``CATIONS`` with every anion.

    Returns
    -------
    tuple of Liquid

    Examples
    --------
    >>> len(all_liquids()) == len(CATIONS) * len(ANIONS)
    True
    """
    return tuple(Liquid.of(cation, anion) for cation in CATIONS for anion in ANIONS)
