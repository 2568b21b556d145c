"""What ILThermo and ThermoML both say of a set of measurements, and the block that such a set becomes."""

import re
from collections import Counter
from dataclasses import dataclass, replace

from ....substances.formula import molar_mass
from ... import quantities as q
from ...files import quote
from ..grids import Grid, Row
from ..layout.blocks import OWN_SOURCE, Block, Record
from ..layout.outline import Outline
from ..meaning.series import OtherKind
from ..words.facts import Column, Facts, Name
from ..words.headings import read_heading
from ..words.names import liquid_names, solute_names
from .vocabulary import FLUID, GAS, LIQUID, PARTIAL_PRESSURES, PHASES, look_up, term_of

_MAX_NAME_LENGTH = 200


def without_tags(text: str) -> str:
    """Return a text without its subscript and superscript tags."""
    return re.sub(r"(?i)</?su[bp]>", "", text)


@dataclass(frozen=True)
class Compound:
    """A substance of a set. ``formula`` may be empty."""

    name: str
    formula: str = ""

    @property
    def usual_name(self) -> str:
        """The spelling of ileos, or else the file's."""
        return next(
            iter(liquid_names(self.name) or solute_names(self.name)), " ".join(self.name.split())[:_MAX_NAME_LENGTH]
        )

    @property
    def molar_mass(self) -> float | None:
        """In kg/mol, if the formula gives it."""
        formula = without_tags(self.formula).strip()
        try:
            return molar_mass(formula) if re.fullmatch(r"(?:[A-Z][a-z]?(?:[1-9]\d{0,2})?){1,20}", formula) else None
        except (KeyError, ValueError):
            return None


@dataclass(frozen=True)
class Variable:
    """A column of a set. ``term`` is the database's name for it, without the ``compound`` that it is about."""

    label: str
    term: str
    compound: Compound | None
    phase: str
    is_measured: bool


@dataclass(frozen=True)
class DataSet:
    """One set. ``constraints`` is free text on its conditions."""

    number: int
    compounds: list[Compound]
    phases: list[str]
    variables: list[Variable]
    rows: list[list[str]]
    citation: str
    constraints: str = ""

    @property
    def name(self) -> str:
        """How a message points at it."""
        measured = "; ".join(variable.label for variable in self.variables if variable.is_measured)
        names = " + ".join(compound.usual_name for compound in self.compounds)
        return f"set {self.number} ({measured[:_MAX_NAME_LENGTH]}: {names[:_MAX_NAME_LENGTH]})"


def _column(variable: Variable, liquid: Compound, has_solute: bool, gases: set[str]) -> Column:
    column = look_up(variable.label, variable.term)
    phase = PHASES.get(variable.phase.lower(), LIQUID if not variable.phase else "")
    owner = "" if variable.compound is None else q.LIQUID if variable.compound == liquid else q.SOLUTE
    if column.role == q.COMPOSITION:
        if not owner and "solute" not in variable.term.lower():
            return Column(column.label, q.OTHER_PROPERTY)
        return replace(column, role=q.VAPOR if phase in gases else column.role, owner=owner or q.SOLUTE)
    if (
        column.role == q.PRESSURE
        and has_solute
        and owner == q.LIQUID
        and term_of(variable.term)[0] in PARTIAL_PRESSURES
    ):
        raise OtherKind("its pressure is the liquid's own partial pressure, not the solute's")
    if column.role in (q.DENSITY, q.VISCOSITY, q.HEAT_CAPACITY) and phase in gases:
        raise OtherKind(f"it is the {column.role} of a gas")
    if column.role == q.HENRY and owner == q.LIQUID:
        raise OtherKind("it is the Henry constant of the liquid, not of the solute")
    return column


def _columns(data: DataSet, liquid: Compound, has_solute: bool) -> list[Column]:
    phases = {PHASES.get(phase.lower()) for phase in data.phases}
    gases = {GAS, FLUID} if LIQUID in phases or has_solute else {GAS}
    if None in phases or not phases - gases:
        raise OtherKind(f"its phases are {quote(', '.join(data.phases))}, not one liquid with or without a gas")
    columns = [_column(variable, liquid, has_solute, gases) for variable in data.variables]
    roles = {column.role for column in columns}
    # A condition that is not understood, such as a frequency, may change what was measured.
    for variable, column in zip(data.variables, columns, strict=True):
        if column.role == q.OTHER_PROPERTY and not variable.is_measured:
            raise OtherKind(f"it depends on {quote(variable.label)}, which no model here does")
    if q.HENRY in roles and has_solute:
        return columns
    if q.OTHER_PROPERTY in roles and not roles & set(q.KIND_OF_ROLE):
        raise OtherKind("it holds a property that no model here gives")
    if has_solute != (q.COMPOSITION in roles) or (has_solute and q.PRESSURE not in roles):
        raise OtherKind("it does not give the pressure and the liquid's composition")
    if has_solute and not phases & gases and not roles & {*q.KIND_OF_ROLE, q.OTHER_PROPERTY} - {q.COMPOSITION}:
        raise OtherKind("its liquid is not in equilibrium with a gas")
    return columns


def to_block(data: DataSet) -> Block:
    """Return a set as a block.

    Raises
    ------
    OtherKind
        If it is not about a pure liquid, or one solute in one liquid.
    """
    if not data.rows:
        raise OtherKind("it has no points")
    solutes = [name for compound in data.compounds for name in solute_names(compound.name)]
    liquids = [compound for compound in data.compounds if not solute_names(compound.name)]
    if len(liquids) != 1 or len(solutes) > 1:
        raise OtherKind("it is not about one ionic liquid, pure or with one of the known solutes")
    seen: Counter[str] = Counter()
    columns = []
    for column in _columns(data, liquids[0], bool(solutes)):
        seen[column.label] += 1
        columns.append(
            replace(column, label=f"{column.label} #{seen[column.label]}") if seen[column.label] > 1 else column
        )
    options, stated = liquid_names(liquids[0].name), read_heading(data.constraints).facts
    liquid = Name(liquids[0].name if options else liquids[0].usual_name, options)
    facts = Facts(liquid, Name(solutes[0], (solutes[0],)) if solutes else None, stated.T, stated.p)
    rows = [Row(number, cells or [""] * len(columns)) for number, cells in enumerate(data.rows, 1)]
    positions = tuple(range(len(columns)))
    return Block(
        Grid(f"set {data.number}", [Row(0, [column.label for column in columns]), *rows], ""),
        tuple(columns),
        positions,
        positions,
        Outline(facts, dict.fromkeys(facts.stated(), 0)),
        [
            Record(row.line, row.cells, "" if cells else "it has not one value for each column")
            for row, cells in zip(rows, data.rows, strict=True)
        ],
        above=(0,),
        name=data.name,
        place=f"set {data.number}, point",
        source=data.citation or OWN_SOURCE,
        foreign_masses={} if options else {liquid.text: liquids[0].molar_mass},
    )
