"""Turn the rows of a block into points in the bundle's units, and list the rows that cannot be used."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from math import isclose

from ....constants import ATMOSPHERE
from ....errors import InputError
from ....substances import WATER, parse_liquid, parse_solute
from ... import quantities as q
from ...files import quote
from ..cells import BLANKS, Cell, show
from ..layout.blocks import Block, Record
from ..words.facts import Column, Facts, Name
from . import values
from .filling import fill_down
from .guards import is_trace
from .naming import Namer
from .series import OtherKind, Plan, Series
from .systems import ROLES, Ambiguous, OtherSystem, Question, Request, refusal
from .tables import Table

_MAX_SOURCE_LENGTH = 200
_FACTS = {q.TEMPERATURE: "T", q.PRESSURE: "p"}

Point = tuple[str | float, ...]


@dataclass
class Harvest:
    """What the rows of one block gave. ``lines`` has the line of each point, and ``causes`` those left out."""

    points: dict[str, list[Point]] = field(default_factory=dict)
    lines: dict[str, list[int]] = field(default_factory=dict)
    causes: dict[int, str] = field(default_factory=dict)
    notes: dict[str, None] = field(default_factory=dict)
    other_systems: dict[int, str] = field(default_factory=dict)
    ambiguous: dict[str, Ambiguous] = field(default_factory=dict)


def _rounded(value: float) -> float:
    """Drop the last bit that a conversion leaves, so that 40 °C is exactly 313.15 K."""
    return float(f"{value:.15g}")


@dataclass(frozen=True)
class _System:
    """The names of some rows as they are returned, what else holds for them, and their molar masses."""

    names: tuple[str, ...]
    facts: Facts
    masses: values.Masses


class TableReader:
    """Reads the blocks of one table."""

    def __init__(self, table: Table, plan: Plan, request: Request, rewritten: Mapping[str, str]) -> None:
        self.table, self.plan, self.request = table, plan, request
        self.namer = Namer(table.columns, rewritten)
        self.out_of_range: Counter[int] = Counter()
        named = {self.namer(cells) for cells in table.rows()} if self.namer.places else set()
        self.in_cells = {role: {name.key for facts in named if (name := getattr(facts, role))} for role in ROLES}

    def read(self, block: Block, corrected: Facts) -> Harvest:
        """Read every row. ``corrected`` is what the user says of the block, in place of its headings."""
        if block.outline.facts.obstacle:
            raise OtherKind(block.outline.facts.obstacle)
        if block.outline.is_calculated:
            raise OtherKind("its heading says that its values are calculated")
        harvest, columns = Harvest(), self.table.columns
        last = [series.places.get(q.role_of(series.kind)) for series in self.plan.series]
        kept_blank = [at for at in last if at is not None and columns[at].role != q.COMPOSITION]
        # Where kinds are mixed, a row is blank in the columns that its own kind does not have.
        kept_blank += self.table.having(q.COMPOSITION, q.SOLUTE) if len(last) > 1 else []
        records, filled = fill_down(block.records, columns, kept_blank)
        for at in filled:
            harvest.notes[f"Empty cells of column {quote(columns[at].label)} take the value above them."] = None
        own = [at for at, position in enumerate(block.positions) if position in block.own]
        if len(own) < len(columns):
            records = [
                new
                for new, old in zip(records, block.records, strict=True)
                if old.fault or any(old.cells[at] not in BLANKS for at in own)
            ]
        harvest.causes = {record.line: record.fault for record in records if record.fault}
        for series, place in zip(self.plan.series, last, strict=True):
            # Of several measured columns, some may be shorter than others.
            rows = [
                r
                for r in records
                if not r.fault and not (len(last) > 1 and place is not None and r.cells[place] in BLANKS)
            ]
            self._read_series(block, series, corrected, rows, harvest)
        if (doubt := block.outline.doubt) and harvest.points:
            harvest.notes[
                f"The heading {quote(doubt.text)} was not wholly understood, and is taken to change nothing."
            ] = None
        return harvest

    def _read_series(
        self, block: Block, series: Series, corrected: Facts, rows: list[Record], harvest: Harvest
    ) -> None:
        systems: dict[int, _System | InputError | str] = {}
        points, lines = [], []
        for record in rows:
            named = self.namer(record.cells)
            if id(named) not in systems:
                systems[id(named)] = self._system_or_why_not(block, series, corrected, named, harvest)
            system = systems[id(named)]
            if isinstance(system, str):
                harvest.other_systems[record.line] = system
                continue
            cause = (
                str(system)
                if isinstance(system, InputError)
                else next(filter(None, (g(record.cells) for g in self.plan.guards)), "")
            )
            try:
                if not cause and isinstance(system, _System):
                    points.append(self._point(block, series, system, record.cells, harvest))
                    lines.append(record.line)
            except Question:
                raise
            except InputError as error:
                cause = str(error)
            if cause:
                harvest.causes.setdefault(record.line, cause.rstrip("."))
        if points:
            harvest.points[series.kind.name], harvest.lines[series.kind.name] = points, lines

    def _system_or_why_not(
        self, block: Block, series: Series, corrected: Facts, named: Facts, harvest: Harvest
    ) -> _System | InputError | str:
        """Return the system of some rows, why they are left out, or the name of a system that was not asked for."""
        stated = block.outline.facts.updated(series.facts).updated(corrected)
        facts = stated.updated(named)
        roles = ROLES if series.kind.needs_solute else ROLES[:1]
        found: list[Name] = []
        try:
            if named.obstacle:
                raise InputError(named.obstacle)
            for role in roles:
                found.append(getattr(named, role) or self._unnamed_in_row(role, getattr(stated, role), block))
            names = tuple(self.request.settle(role, name, block) for role, name in zip(roles, found, strict=True))
            if not (corrected.solute and corrected.liquid):
                _check_purity(block, series, named, facts)
            if names[0] in block.foreign_masses:
                harvest.notes[f"The points for {quote(names[0])} were read, but no model covers that liquid."] = None
            elif len(names) > 1 and (reason := refusal(*names)):
                if not block.name:
                    raise InputError(reason)
                harvest.notes[reason] = None
        except OtherSystem:
            return " in ".join(name.key for name in reversed(found))
        except Ambiguous as question:
            harvest.ambiguous[question.name.text] = question
            return question
        except Question:
            # Rows of a liquid that was not asked for need no solute.
            if found and self.request.chosen.liquid and self.request.chosen.liquid.key not in found[0].options:
                return found[0].key
            raise
        except InputError as error:
            return error
        if len(found[0].options) > 1:
            harvest.notes[f"{quote(found[0].text)} is taken to be {names[0]}, the liquid that was asked for."] = None
        masses = values.Masses(partial(_molar_mass, names[0], block), lambda: parse_solute(names[-1]).molar_mass)
        return _System(names, facts, masses)

    def _unnamed_in_row(self, role: str, stated: Name | None, block: Block) -> Name:
        """Return the name for a row with none in its own cells. Where other rows name another, it may be anyone's."""
        in_cells = self.in_cells[role]
        if len(in_cells) <= 1 and (stated or not in_cells or getattr(self.request.chosen, role)):
            name = stated or self.request.fallback(role, block)
            if in_cells <= {name.key}:
                return name
        raise InputError(f"it names no {role}, while other rows do")

    def _number(self, at: int, cells: Sequence[Cell], series: Series, masses: values.Masses) -> float:
        """Return a condition in SI units, or a measured value in the unit of the bundle."""
        column, cell = self.table.columns[at], cells[at]
        try:
            if column.role != q.role_of(series.kind):
                return values.condition(cell, column, self.table.marks[at])
            value, unit = values.in_si(cell, column, self.table.marks[at])
            if column.role == q.COMPOSITION:
                return values.mole_fraction(value, unit, column.owner == q.LIQUID, masses)
            return values.measured(value, unit, series.kind, masses)
        except InputError as error:
            self.out_of_range[at] += isinstance(error, values.OutOfRange)
            raise InputError(
                f"{quote(cell) if cell != '' else 'the cell'} in column {quote(column.label)} {error}"
            ) from None

    def _point(self, block: Block, series: Series, system: _System, cells: Sequence[Cell], harvest: Harvest) -> Point:
        kind, places = series.kind, series.places

        def condition(role: str) -> float:
            if role in places:
                return self._number(places[role], cells, series, system.masses)
            return _stated(role, block, series, system.facts, harvest)

        numbers = [condition(q.TEMPERATURE)]
        if "p_MPa" in kind.columns:
            numbers.append(condition(q.PRESSURE) / 1e6)
        elif kind not in (q.VAPOR_KIND, q.HENRY_KIND) and (q.PRESSURE in places or system.facts.p):
            is_given = q.PRESSURE not in places or cells[places[q.PRESSURE]] not in BLANKS
            if is_given and condition(q.PRESSURE) > 2 * ATMOSPHERE:
                raise InputError(f"its {kind.label} is under pressure, and ileos gives that at 1 atm only")
        if (at := places.get(q.role_of(kind))) is not None:
            numbers.append(self._number(at, cells, series, system.masses))
        else:
            numbers.append(_stated_composition(system, harvest))
        for other in self.plan.repeats if kind is q.SOLUBILITY_KIND else ():
            if cells[other] not in BLANKS and not isclose(
                self._number(other, cells, series, system.masses), numbers[-1], rel_tol=0.1, abs_tol=0.005
            ):
                label = quote(self.table.columns[other].label)
                raise InputError(f"column {label} gives another composition, and may be a further component's")
        source = next((show(cells[at]) for at in self.table.sources if cells[at] != ""), block.source)
        return (*system.names, *map(_rounded, numbers), source[:_MAX_SOURCE_LENGTH])

    def wrong_units(self) -> dict[int, InputError]:
        """When most of a column is out of range, its unit is wrong, and the rest must not pass for good."""
        wrong = {}
        for at, count in self.out_of_range.items():
            column = self.table.columns[at]
            readers = sum(at in series.places.values() for series in self.plan.series)
            if count > readers and count * 2 > readers * sum(1 for _ in self.table.cells(at)):
                wrong[at] = InputError(
                    f"Most values of column {quote(column.label)} are out of range when read as {column.reading}. "
                    f"Check its unit, which may be one of {q.unit_names(column.role)}."
                )
        return wrong


def _molar_mass(liquid: str, block: Block) -> float:
    mass = block.foreign_masses[liquid] if liquid in block.foreign_masses else parse_liquid(liquid).molar_mass
    if mass is None:
        raise InputError(f"cannot be converted, since the molar mass of {quote(liquid)} is not known")
    return mass


def _check_purity(block: Block, series: Series, named: Facts, facts: Facts) -> None:
    """Refuse rows for which the headings, the header and the cells together name a substance too many."""
    outline, header = block.outline, series.facts.solute
    if outline.doubt and outline.doubt.names_other and not outline.facts.liquid:
        raise InputError(f"the heading {quote(outline.doubt.text)} names another substance")
    if facts.x and (q.role_of(series.kind) in series.places or facts.x[0].role != q.COMPOSITION):
        column, value = facts.x
        if not (value >= 0.98 if column.role == q.VAPOR else is_trace(value, column)):
            raise InputError(
                f"its heading gives {column.label} = {value:g}, so it is about a mixture with a further component"
            )
    if not series.kind.needs_solute:
        if (named.solute or facts.dissolved) and facts.solute:
            raise InputError(
                f"it is the {series.kind.label} of a mixture with {quote(facts.solute.text)}, not of the pure liquid"
            )
        return
    heading = outline.facts.solute
    overrules = heading and not heading.several and (facts.dissolved or outline.lines["solute"] > block.header_line)
    for other in (named.solute, heading if overrules else None):
        if header and other and other.key != header.key:
            wet = ", or a wet liquid" if WATER.name in (other.key, header.key) else ""
            raise InputError(
                f"its header says {quote(header.text)} and its heading or row {quote(other.text)}: another solute{wet}"
            )


def _stated(role: str, block: Block, series: Series, facts: Facts, harvest: Harvest) -> float:
    """Return a temperature or pressure that no column gives."""
    name = _FACTS[role]
    if (value := getattr(facts, name)) is not None:
        shown = f"{value:g} K" if role == q.TEMPERATURE else f"{value / 1e6:g} MPa"
        harvest.notes[f"The {role} {shown} was taken from a heading."] = None
        return float(value)
    if ended := block.outline.ended.get(name):
        raise Question(
            f"The {role} under the heading {quote(ended)} is not "
            f"known. State it there, as in '{name} = ...' with a unit."
        )
    if role == q.PRESSURE and not series.kind.needs_solute:
        harvest.notes[f"The {series.kind.label} comes with no pressure, and is taken to be at 1 atm."] = None
        return ATMOSPHERE
    raise Question(f"No column was recognised as the {role}. Say which one it is, or add one with its unit.")


def _stated_composition(system: _System, harvest: Harvest) -> float:
    if system.facts.x is None or system.facts.x[0].unit is None:
        raise Question("No column or heading gives the composition with its unit. Add one, such as 'x'.")
    column: Column = system.facts.x[0]
    owners = dict(system.facts.owners or ())
    of_liquid = (column.owner or owners.get(column.index) or owners.get("*")) == q.LIQUID
    harvest.notes[f"The composition {column.label} = {system.facts.x[1]:g} was taken from a heading."] = None
    try:
        return values.mole_fraction(*values.in_si(system.facts.x[1], column, set()), of_liquid, system.masses)
    except InputError as error:
        raise InputError(f"{column.label} = {system.facts.x[1]:g} in its heading {error}") from None
