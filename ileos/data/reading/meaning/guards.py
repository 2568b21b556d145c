"""The columns that give no point, but show when a row is not about one liquid and at most one pure solute."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from ....errors import InputError
from ... import quantities as q
from ...files import quote
from ..cells import BLANKS, Cell, is_number, rough_value, show
from ..words.facts import Column
from ..words.headings import read_heading
from .tables import Table
from .values import in_si

# Returns why a row cannot be used, or "".
Guard = Callable[[Sequence[Cell]], str]

# A gas counts as pure above this mole fraction, and a further component as a trace below these.
PURE = 0.98
TRACE = {q.MOLE: 1 - PURE, q.MOLE_RATIO: 1 - PURE, q.MASS: 0.002, q.MASS_RATIO: 0.002}
_MIXED_GAS = "shows a mixed gas, so the pressure is not that of the pure solute"
_NOT_A_LIQUID = re.compile(r"(?i)(?:solid|crystal|glass)\b.*|gas|vapou?r")
_NOT_MEASURED = re.compile(
    r"(?i)(?:calc|predict|simulat|extrapolat|interpolat|correlat|estimat)\w*\.?|model|fit(?:ted)?|mean|average"
)


def is_trace(value: float, column: Column) -> bool:
    """Say whether so much of a further component, in the unit of its column, leaves the liquid pure."""
    unit = column.unit
    return value == 0 or (unit is not None and value * column.scale * unit.factor <= TRACE.get(unit.basis, 0))


def _cause(cell: Cell, column: Column, meaning: str) -> str:
    return f"{quote(show(cell))} in column {quote(column.label)} {meaning}. If it does not, set that column to 'ignore'"


def component(at: int, column: Column) -> Guard:
    """Refuse the rows that hold more than a trace of a further component."""

    def guard(cells: Sequence[Cell]) -> str:
        cell = cells[at]
        value = rough_value(cell.lstrip("<≤ ") if isinstance(cell, str) else cell)
        harmless = cell in BLANKS or (
            is_trace(value, column) if value is not None else bool(re.match(r"(?i)n\W?[ado]|dry", show(cell)))
        )
        return "" if harmless else _cause(cell, column, "speaks of a further component in the liquid")

    return guard


def vapor(at: int, column: Column, composition: Column | None) -> Guard:
    """Refuse the rows whose gas is not the pure solute, since their pressure is then not the solute's."""
    solute = composition and composition.facts.solute
    is_other = column.owner == q.LIQUID or not column.certain
    is_other = is_other or bool(solute and column.facts.solute and column.facts.solute.key != solute.key)
    # Nothing says whose y2 is beside a plain x, but in a pure gas it is 0 or 1.
    either = bool(column.index) and not column.owner and column.index != (composition.index if composition else "")

    def guard(cells: Sequence[Cell]) -> str:
        if (value := rough_value(cells[at])) is None:
            stated = read_heading(show(cells[at])).facts
            is_mixed = stated.obstacle or (stated.solute and stated.solute.several)
            return _cause(cells[at], column, _MIXED_GAS) if is_mixed else ""
        factor = column.scale * column.unit.factor if column.unit else 1
        value *= 0.01 if value * factor > 1.001 or show(cells[at]).endswith("%") else factor
        pure = (value <= 1 - PURE and (is_other or either)) or (value >= PURE and (not is_other or either))
        return "" if pure else _cause(cells[at], column, _MIXED_GAS)

    return guard


def complement(table: Table, first: int, second: int) -> Guard:
    """Refuse the rows in which the fractions of the liquid and of the solute leave room for something else."""

    def guard(cells: Sequence[Cell]) -> str:
        try:
            total = sum(in_si(cells[at], table.columns[at], table.marks[at])[0] for at in (first, second))
        except InputError:
            return ""
        meaning = f"does not add up to 1 with {quote(table.columns[first].label)}, which suggests a further component"
        return "" if abs(total - 1) <= 1 - PURE else _cause(cells[second], table.columns[second], meaning)

    return guard


def remark(at: int, column: Column) -> Guard:
    """Refuse the rows that a column of text marks as calculated, or as not liquid."""

    def guard(cells: Sequence[Cell]) -> str:
        text = show(cells[at])
        if _NOT_MEASURED.fullmatch(text):
            return _cause(text, column, "marks it as not measured")
        not_liquid = _NOT_A_LIQUID.fullmatch(text) and "liq" not in text.lower()
        return _cause(text, column, "says that it is not a liquid") if not_liquid else ""

    return guard


def find_guards(table: Table, composition: Column | None) -> list[Guard]:
    """Return a guard for each column of a table that may change the meaning of the others."""
    guards = []
    for at, column in enumerate(table.columns):
        if column.role == q.UNNAMED and not any(column.facts.system[2:]):
            table.columns[at] = column = replace(column, role=q.COMPONENT)
        if column.role == q.COMPONENT:
            guards.append(component(at, column))
        elif column.role == q.VAPOR:
            guards.append(vapor(at, column, composition))
        elif (column.is_unknown or column.role == q.SOURCE) and not all(map(is_number, table.sample(at))):
            guards.append(remark(at, column))
    return guards
