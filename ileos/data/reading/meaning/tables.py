"""Gather the blocks that have the same columns, and complete each column from the headings and from its cells."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice

from ... import quantities as q
from ..cells import BLANKS, Cell, decimal_marks, is_number, unit_in
from ..layout.blocks import Block
from ..words.facts import ANY, Column, Facts
from .naming import role_by_content

_SAMPLE_ROWS = 200
_ALIKE = {q.MOLE: (q.MOLE, q.MOLE_RATIO), q.MASS: (q.MASS, q.MASS_RATIO)}


@dataclass
class Table:
    """Blocks with the same columns, whose cells together show the decimal mark and which columns hold names."""

    columns: list[Column]
    blocks: list[Block] = field(default_factory=list)
    # The columns that say where a point comes from. One of sample names may turn out to name the liquid as well.
    sources: list[int] = field(default_factory=list)

    def rows(self) -> Iterator[tuple[Cell, ...] | list[Cell]]:
        """Return the cells of each row that has no fault."""
        return (record.cells for block in self.blocks for record in block.records if not record.fault)  # type: ignore[misc]

    def cells(self, at: int) -> Iterator[Cell]:
        """Return the cells of a column that are not empty."""
        return (cells[at] for cells in self.rows() if cells[at] not in BLANKS)

    def sample(self, at: int) -> list[Cell]:
        """Return the first cells of a column that are not empty."""
        return list(islice(self.cells(at), _SAMPLE_ROWS))

    def having(self, *roles: str) -> list[int]:
        """Return the places of the columns with one of some roles."""
        return [at for at, column in enumerate(self.columns) if column.role in roles]

    def overlap(self, first: int, second: int) -> bool:
        """Say whether any row fills both of two columns."""
        return any(cells[first] not in BLANKS and cells[second] not in BLANKS for cells in self.rows())

    @cached_property
    def marks(self) -> dict[int, set[str]]:
        """The decimal marks of each column with a unit: its own, or else those of the table."""
        own = {at: decimal_marks(self.cells(at)) for at, column in enumerate(self.columns) if column.unit}
        sheet = self.blocks[0].sheet
        elsewhere = set().union(*own.values())
        if not elsewhere and not self.blocks[0].is_alone:
            elsewhere = decimal_marks(cell for row in sheet.rows[:_SAMPLE_ROWS] for cell in row.cells)
        elsewhere = elsewhere or ({","} if sheet.delimiter == ";" else set())
        return {at: marks or elsewhere for at, marks in own.items()}


def _contradicts(column: Column, quantity: Column) -> bool:
    """Say whether a title gives a plain ``x`` or ``w`` another unit than a plain fraction."""
    if (
        not (column.unit and quantity.unit)
        or column.corrected
        or not re.fullmatch(r"(?i)[xw][\w^*]*(?: #\d+)?", column.label)
    ):
        return False
    is_alike = quantity.unit.basis in _ALIKE.get(column.unit.basis, ())
    return is_alike and (quantity.unit, quantity.scale) != (column.unit, column.scale)


def _from_headings(column: Column, facts: Facts, names_quantity: bool) -> Column:
    quantity = facts.quantity
    if column.role == q.UNNAMED and quantity and not names_quantity and column.certain:
        column = replace(quantity, label=column.label, facts=quantity.facts.updated(column.facts), owner="")
    elif column.is_numeric and column.unit is None and column.certain and quantity and quantity.role == column.role:
        column = replace(column, unit=quantity.unit, scale=column.scale * quantity.scale)
    elif quantity and _contradicts(column, quantity):
        column = replace(column, unit=None)
    if column.role in (q.COMPOSITION, q.VAPOR) and not column.owner and not column.corrected:
        owners = dict(facts.owners or ())
        column = replace(column, owner=owners.get(column.index) or owners.get(ANY, ""))
    if column.role == q.HENRY and column.unit and not column.unit.basis and not column.corrected:
        per_molality = facts.updated(column.facts).per_molality
        if per_molality:
            column = replace(column, unit=replace(column.unit, name=f"{column.unit.name} kg/mol", basis=q.MOLALITY))
        elif per_molality is None:
            column = replace(column, assumption="states no basis, and is taken to be on the mole-fraction basis")
    return column


def _from_cells(table: Table, at: int) -> Column:
    column, sample = table.columns[at], table.sample(at)
    if not sample:
        return column if column.is_numeric else Column(column.label, dismissed=True)
    if (column.is_numeric and column.unit is None) or column.is_unknown:
        unit = unit_in(sample[0], column.role if column.is_numeric else "")
        is_new = unit and (
            column.is_numeric or (unit.role in (q.TEMPERATURE, q.PRESSURE) and not table.having(unit.role))
        )
        if unit and is_new and all(unit_in(cell, unit.role) for cell in sample):
            return replace(column, role=unit.role, unit=unit)
    # A header such as "B" or "D" over text is no symbol of a quantity.
    if column.is_numeric and column.unit is None and len(column.label) == 1 and not any(map(is_number, sample)):
        column = Column(column.label)
    if (column.is_unknown or column.role == q.SOURCE) and not column.corrected and not all(map(is_number, sample)):
        return replace(column, role=role_by_content(column, table.cells(at)) or column.role)
    return column


def gather(blocks: Iterable[Block]) -> list[Table]:
    """Return the tables that some blocks form, in the order in which they begin."""
    tables: dict[object, Table] = {}
    completed: dict[object, tuple[Column, ...]] = {}
    for block in blocks:
        facts = block.outline.facts
        # With two compositions, a title's unit is that of the other one.
        if sum(column.role == q.COMPOSITION for column in block.columns) > 1:
            facts = facts._replace(quantity=None)
        key = block.columns, facts.quantity, facts.owners, facts.per_molality
        if key not in completed:
            names_quantity = any(column.role in q.KIND_OF_ROLE for column in block.columns)
            completed[key] = tuple(_from_headings(column, facts, names_quantity) for column in block.columns)
        columns = completed[key]
        identity = block.sheet.name, block.name, block.positions, columns, facts.x is None, facts.solute is None
        tables.setdefault(identity, Table(list(columns))).blocks.append(block)
    for table in tables.values():
        table.sources = table.having(q.SOURCE)
        for at in range(len(table.columns)):
            table.columns[at] = _from_cells(table, at)
    return list(tables.values())
