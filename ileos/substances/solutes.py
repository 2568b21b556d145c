"""The gases, water and the n-alkanes of ``assets/substances/solutes.csv``."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from .formula import SUBSCRIPTS, count_atoms, molar_mass
from .tables import entries, read_table

_GROUPS = ("gas", "water", "alkane")


@dataclass(frozen=True)
class Solute:
    """A small molecule that dissolves in a liquid.

    Attributes
    ----------
    name : str
        Its spelling in tables and addresses.
    formula, long_name : str
    spellings : tuple of str
        Its other names.
    group : {"gas", "water", "alkane"}
    gas_only : bool
        Whether no solubility is given above its vapour pressure.
    usual_pressure : float or None
        Where an isotherm of a solute that condenses easily is best ended, in Pa.

    Examples
    --------
    >>> GASES[0].label, round(GASES[0].molar_mass, 3)
    ('CO₂', 0.044)
    """

    name: str
    formula: str
    long_name: str
    spellings: tuple[str, ...] = field(default=(), compare=False, repr=False)
    group: str = field(default="gas", compare=False, repr=False)
    gas_only: bool = field(default=False, compare=False, repr=False)
    usual_pressure: float | None = field(default=None, compare=False, repr=False)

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


def _read_solute(row: Mapping[str, str]) -> Solute:
    if not (row["name"] and row["formula"] and row["long_name"]) or row["group"] not in _GROUPS:
        raise ValueError(f"solutes.csv: {row['name']!r} needs a name, a formula, a long name and a group of {_GROUPS}.")
    return Solute(
        name=row["name"],
        formula=row["formula"],
        long_name=row["long_name"],
        spellings=entries(row["spellings"]),
        group=row["group"],
        gas_only=row["gas_only"] == "yes",
        usual_pressure=1e6 * float(row["usual_pressure_MPa"]) if row["usual_pressure_MPa"] else None,
    )


SOLUTES = tuple(sorted(map(_read_solute, read_table("solutes")), key=lambda solute: _GROUPS.index(solute.group)))
GASES = tuple(solute for solute in SOLUTES if solute.group == "gas")
# With the published parameters liquid SO2 mixes completely, and whether a fit to low pressures does so too is an
# accident of that fit.
GASES_ONLY = tuple(gas for gas in GASES if gas.gas_only)
WATER = next(solute for solute in SOLUTES if solute.group == "water")
ALKANES = {count_atoms(solute.formula)["C"]: solute for solute in SOLUTES if solute.group == "alkane"}
