"""What the user says about a file where the reader asked, or got it wrong."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ...errors import InputError
from ...substances import Liquid, Solute, parse_liquid, parse_solute
from .. import quantities as q
from ..files import quote
from .words.facts import Column, Facts, Name
from .words.headers import read_header
from .words.headings import read_heading

# Stands for every block in `Corrections.blocks`.
ALL = "*"
OF_LIQUID = f"{q.COMPOSITION} of the liquid"
_ROLES = {role.lower(): role for role in (*q.NUMERIC_ROLES, OF_LIQUID)}
# Every reading that a list can offer for a column.
READINGS = (
    *(Column("", unit.role, unit).reading for unit in q.UNITS),
    *(Column("", unit.role, unit, owner=q.LIQUID).reading for unit in q.UNITS if unit.role == q.COMPOSITION),
    *q.TEXT_ROLES,
    q.IGNORED,
)


def name_system(liquid: str | Liquid | None, solute: str | Solute | None) -> Facts:
    """Return the facts that a caller's liquid and solute amount to. An unknown name is an error."""
    names = [
        None if liquid is None else parse_liquid(liquid).name,
        None if solute is None else parse_solute(solute).name,
    ]
    return Facts(*(None if name is None else Name(name, (name,)) for name in names))  # type: ignore[arg-type]


@dataclass(frozen=True)
class BlockCorrection:
    """How to read a block's columns, by label, and what holds for it whatever its headings say.

    ``conditions`` is a text such as "313.15 K, 1 bar".
    """

    columns: Mapping[str, str] = field(default_factory=dict)
    liquid: str | None = None
    solute: str | None = None
    conditions: str = ""

    @property
    def facts(self) -> Facts:
        """The system and the conditions."""
        stated = read_heading(self.conditions).facts
        if self.conditions and stated.T is None and stated.p is None:
            raise InputError(
                f"{quote(self.conditions)} is no temperature or pressure. Give its unit, as in 313.15 K or 1 bar."
            )
        return name_system(self.liquid, self.solute)._replace(T=stated.T, p=stated.p)


@dataclass(frozen=True)
class Corrections:
    """Corrections beyond those to columns by header.

    Attributes
    ----------
    blocks
        By the block's key, or `ALL`.
    liquid, solute
        Stand in where the file names none. Unlike a caller's, they leave out no other system.
    """

    blocks: Mapping[str, BlockCorrection] = field(default_factory=dict)
    liquid: str | None = None
    solute: str | None = None


def _stated(column: Column, reading: str) -> Column:
    role_text, _, unit_text = reading.partition(":")
    role = _ROLES.get(role_text.strip().lower())
    # A unit alone is one of the column's own quantity, if it has such a unit.
    role, unit_text = (role, unit_text) if role else (column.role if column.is_numeric else "", reading)
    base = q.COMPOSITION if role == OF_LIQUID else role
    named = (unit for unit in q.UNITS if unit.name == unit_text.strip() and base in ("", unit.role))
    if unit := next(named, None) or (q.find_unit(q.normalise(unit_text), base) if base else None):
        return Column("", unit.role, unit, owner=q.LIQUID if role == OF_LIQUID else "")
    return read_header(reading)


def correct(column: Column, reading: str) -> Column:
    """Return a column as the user says to read it: ``bar``, ``pressure: bar``, ``100x``, ``ignore``, ``liquid``..."""
    reading = str(reading).strip()
    if reading.lower() in (q.IGNORED, *q.TEXT_ROLES):
        return Column(column.label, reading.lower(), dismissed=True, corrected=True)
    stated = _stated(column, reading)
    if stated.unit is None or not stated.certain or not stated.is_numeric:
        raise InputError(
            f"Cannot read column {quote(column.label)} as {quote(reading)}. Give one of "
            f"{', '.join((*dict.fromkeys(unit.name for unit in q.UNITS), *q.TEXT_ROLES, q.IGNORED))}."
        )
    saturation = stated.role == q.PRESSURE and (column.saturation or stated.saturation)
    facts = column.facts.updated(stated.facts)
    return replace(stated, label=column.label, facts=facts, saturation=saturation, corrected=True)
