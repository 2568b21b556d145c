"""The six families of ionic liquids."""

from dataclasses import dataclass
from functools import cached_property
from numbers import Real

from ..errors import InputError
from .formula import SUBSCRIPTS, molar_mass

CHAIN_LENGTHS = range(1, 15)
MAX_CHAIN_LENGTH = 18

# Each cation without its alkyl chain.
_CORE_FORMULAS = {"mim": "C4H6N2", "py": "C5H5N", "mpy": "C6H7N"}
_ANION_FORMULAS = {"PF6": "PF6", "BF4": "BF4", "NTf2": "C2F6NO4S2", "dca": "C2N3"}


@dataclass(frozen=True)
class Family:
    """Liquids that differ only in the length of the cation's alkyl chain."""

    cation: str
    anion: str

    @property
    def name(self) -> str:
        return f"[Cn{self.cation}][{self.anion}]"

    @property
    def label(self) -> str:
        """The name with subscripts, for display."""
        return f"[Cₙ{self.cation}][{self.anion.translate(SUBSCRIPTS)}]"

    def __str__(self) -> str:
        return self.name


FAMILIES = (
    Family("mim", "PF6"),
    Family("mim", "BF4"),
    Family("mim", "NTf2"),
    Family("mim", "dca"),
    Family("py", "NTf2"),
    Family("mpy", "NTf2"),
)


@dataclass(frozen=True)
class Liquid:
    """One ionic liquid: a family and the number of carbon atoms in its chain."""

    family: Family
    n: int

    def __post_init__(self) -> None:
        if not isinstance(self.n, Real) or self.n not in range(1, MAX_CHAIN_LENGTH + 1):
            raise InputError(f"Chain length {self.n!r} is not a whole number from 1 to {MAX_CHAIN_LENGTH}.")
        object.__setattr__(self, "n", int(self.n))

    @cached_property
    def name(self) -> str:
        return f"[C{self.n}{self.family.cation}][{self.family.anion}]"

    @property
    def label(self) -> str:
        """The name with subscripts, for display."""
        return self.name.translate(SUBSCRIPTS)

    @cached_property
    def molar_mass(self) -> float:
        """The mass of one mole of ion pairs, in kg."""
        chain = f"C{self.n}H{2 * self.n + 1}"
        return molar_mass(chain + _CORE_FORMULAS[self.family.cation] + _ANION_FORMULAS[self.family.anion])

    def __str__(self) -> str:
        return self.name


LIQUIDS = tuple(Liquid(family, n) for family in FAMILIES for n in CHAIN_LENGTHS)
