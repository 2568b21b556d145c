"""The gases, water and the n-alkanes."""

from dataclasses import dataclass
from functools import cached_property

from .formula import SUBSCRIPTS, molar_mass


@dataclass(frozen=True)
class Solute:
    """A small molecule that dissolves in a liquid. ``name`` is its spelling in tables and addresses."""

    name: str
    formula: str
    long_name: str

    @property
    def label(self) -> str:
        """The name with subscripts, for display."""
        return self.name.translate(SUBSCRIPTS)

    @cached_property
    def molar_mass(self) -> float:
        """In kg/mol."""
        return molar_mass(self.formula)

    def __str__(self) -> str:
        return self.name


_GAS_NAMES = {
    "CO2": "carbon dioxide",
    "H2": "hydrogen",
    "CH4": "methane",
    "C2H6": "ethane",
    "CO": "carbon monoxide",
    "O2": "oxygen",
    "H2S": "hydrogen sulfide",
    "SO2": "sulfur dioxide",
    "N2O": "nitrous oxide",
    "N2": "nitrogen",
    "Xe": "xenon",
}
_ALKANE_STEMS = ("prop", "but", "pent", "hex", "hept", "oct", "non", "dec", "undec", "dodec")

GASES = tuple(Solute(formula, formula, name) for formula, name in _GAS_NAMES.items())
# No solubility is given above the vapour pressure of these. With the published parameters liquid SO2 mixes completely,
# and whether a fit to low pressures does so too is an accident of that fit.
GASES_ONLY = tuple(gas for gas in GASES if gas.name == "SO2")
WATER = Solute("H2O", "H2O", "water")
ALKANES = {n: Solute(f"n-{stem}ane", f"C{n}H{2 * n + 2}", f"{stem}ane") for n, stem in enumerate(_ALKANE_STEMS, 3)}
SOLUTES = (*GASES, WATER, *ALKANES.values())
