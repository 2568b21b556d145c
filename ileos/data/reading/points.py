"""Turn the rows of a table into points in the bundle's units, and list the rows that cannot be used."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise

from ...constants import ATMOSPHERE
from ...errors import InputError
from ...substances import from_mass_fraction, from_molality, parse_liquid, parse_solute
from .. import quantities as q
from ..files import quote
from .captions import Context, liquid_name, solute_name
from .cells import Cell, decimal_marks, read_number
from .series import Series
from .tables import Record, Table

_MAX_SOURCE_LENGTH = 200

Point = tuple[str | float, ...]


@dataclass(frozen=True)
class Problem:
    """A row that was left out. ``place`` reads like "line 7" or "sheet 'Run 2', row 7"."""

    line: int
    place: str
    cause: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}"


class Unnamed(InputError):
    """Neither the file nor the caller says which liquid, or which solute, was measured."""

    def __init__(self, role: str) -> None:
        super().__init__(f"The file does not say which {role} was measured. Name the {role}, or add a {role!r} column.")
        self.role = role


@dataclass
class Harvest:
    """What the rows of a table gave."""

    points: dict[str, list[Point]] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    notes: dict[str, None] = field(default_factory=dict)
    other_systems: Counter[str] = field(default_factory=Counter)


def _rounded(value: float) -> float:
    """Drop the last bit that a conversion leaves, so that 40 °C is exactly 313.15 K."""
    return float(f"{value:.15g}")


def _cell(record: Record, position: int) -> Cell:
    return record.cells[position] if position < len(record.cells) else ""


class _RowReader:
    def __init__(self, table: Table, chosen: Context, harvest: Harvest) -> None:
        self.table, self.chosen, self.harvest = table, chosen, harvest
        self.records = [record for record in table.records if not record.fault]
        self.positions = {
            role: [position for position, column in enumerate(table.columns) if column.role == role]
            for role in q.TEXT_ROLES
        }
        self.cells = {
            position: self.column(position)
            for position, column in enumerate(table.columns)
            if column.is_numeric or column.role in q.TEXT_ROLES
        }
        marks = {
            position: decimal_marks(cells) for position, cells in self.cells.items() if table.columns[position].unit
        }
        elsewhere = set().union(*marks.values()) or ({","} if table.delimiter == ";" else set())
        self.marks = {position: own or elsewhere for position, own in marks.items()}
        self.implausible: Counter[int] = Counter()

    def column(self, position: int) -> list[Cell]:
        """Return a column's cells. A condition that is printed once per group of rows is repeated down the group."""
        cells = [_cell(record, position) for record in self.records]
        column = self.table.columns[position]
        if column.role not in (q.TEMPERATURE, q.LIQUID, q.SOLUTE) or not cells or cells[0] == "":
            return cells
        if cells.count("") * 2 < len(cells) or any(a == b != "" for a, b in pairwise(cells)):
            return cells
        self.harvest.notes[f"Empty cells of column {quote(column.label)} take the value above them."] = None
        for row in range(1, len(cells)):
            cells[row] = cells[row - 1] if cells[row] == "" else cells[row]
        return cells

    def substance(self, role: str, row: int, context: Context) -> str:
        """Return the name in the row's own cell, or else the header's or title's, or else the caller's."""
        text = " ".join(str(self.cells[position][row]) for position in self.positions[role]).strip()
        text = text or getattr(context, role) or getattr(self.chosen, role)
        if not text and not self.positions[role]:
            raise Unnamed(role)
        if not text:
            raise InputError(f"the {role} is not named")
        if text in self.table.foreign_masses:
            self.harvest.notes[f"The points for {quote(text)} were read, but no model covers that liquid."] = None
            return text
        find, parse = (liquid_name, parse_liquid) if role == q.LIQUID else (solute_name, parse_solute)
        return find(text) or parse(text).name

    def number(self, position: int, row: int, limits: str = "") -> tuple[float, q.Unit]:
        """Return a cell's value in SI units."""
        column, cell = self.table.columns[position], self.cells[position][row]
        assert column.unit is not None
        try:
            number, unit = read_number(cell, column.unit, self.marks[position])
            value = number * (column.scale if unit is column.unit else 1) * unit.factor + unit.offset
            low, high, allowed = q.PLAUSIBLE[limits or (q.MOLALITY if unit.basis == q.MOLALITY else column.role)]
            if not low < value < high:
                self.implausible[position] += value != 0
                raise InputError(f"is out of range as {unit.name} (expected: {allowed})")
        except InputError as error:
            raise InputError(
                f"{quote(cell) if cell != '' else 'the cell'} in column {quote(column.label)} {error}"
            ) from None
        return value, unit

    def mole_fraction(self, position: int, row: int, liquid: str, solute: str) -> float:
        value, unit = self.number(position, row)
        value = 1 - value if self.table.columns[position].of_liquid else value
        if unit.basis == q.MOLE:
            return value
        masses = self.table.foreign_masses
        mass = masses[liquid] if liquid in masses else parse_liquid(liquid).molar_mass
        if mass is None:
            raise InputError(f"the molar mass of {quote(liquid)} is not known")
        if unit.basis == q.MASS:
            return float(from_mass_fraction(value, parse_solute(solute).molar_mass, mass))
        return float(from_molality(value, mass))

    def condition(self, role: str, series: Series, row: int, stated: float | None) -> float:
        if role in series.positions:
            return self.number(series.positions[role], row)[0]
        if stated is not None:
            shown = f"{stated:g} K" if role == q.TEMPERATURE else f"{stated / 1e6:g} MPa"
            self.harvest.notes[f"The {role} {shown} was taken from a heading."] = None
            return stated
        if series.kind is q.DENSITY_KIND and role == q.PRESSURE:
            self.harvest.notes["The densities come with no pressure, and are taken to be at 1 atm."] = None
            return ATMOSPHERE
        raise _Missing(f"No column was recognised as the {role}. Say which one it is, or add one with its unit.")

    def point(self, series: Series, row: int) -> Point | None:
        record, kind = self.records[row], series.kind
        context = record.context if series.context == _NO_CONTEXT else record.context | series.context
        names = [self.substance(q.LIQUID, row, context)]
        if kind is q.SOLUBILITY_KIND:
            names.append(self.substance(q.SOLUTE, row, context))
        if any(
            wanted not in (None, name)
            for wanted, name in zip((self.chosen.liquid, self.chosen.solute), names, strict=False)
        ):
            self.harvest.other_systems[" in ".join(reversed(names))] += 1
            return None
        side_by_side = series.context.T is None and len(record.temperatures) == series.groups
        values = [
            self.condition(q.TEMPERATURE, series, row, record.temperatures[series.group] if side_by_side else context.T)
        ]
        if "p_MPa" in kind.columns:
            values.append(self.condition(q.PRESSURE, series, row, context.p) / 1e6)
        position = series.positions[kind.role]
        if kind is q.SOLUBILITY_KIND:
            values.append(self.mole_fraction(position, row, *names))
        else:
            values.append(self.number(position, row, kind.name if kind is q.VAPOR_KIND else "")[0] / kind.scale)
        sources = (self.cells[position][row] for position in self.positions[q.SOURCE])
        source = next(
            (f"{cell:g}" if isinstance(cell, float) else cell for cell in sources if cell != ""), self.table.source
        )
        return (*names, *map(_rounded, values), source[:_MAX_SOURCE_LENGTH])

    def check_units(self) -> None:
        """When most of a column is out of range, its unit is wrong, and the rest must not pass for good."""
        for position, count in self.implausible.items():
            if count > 1 and count * 2 > sum(cell != "" for cell in self.cells[position]):
                column = self.table.columns[position]
                raise InputError(
                    f"Most values of column {quote(column.label)} are out of range when read as {column.reading}. "
                    f"Check its unit, which may be one of {q.unit_names(column.role)}."
                )


class _Missing(InputError):
    """A condition is stated nowhere."""


_NO_CONTEXT = Context()


def read_points(table: Table, all_series: list[Series], chosen: Context) -> Harvest:
    """Read every row. ``chosen`` names the system where the table does not, and selects it where the table does."""
    harvest = Harvest()
    reader = _RowReader(table, chosen, harvest)
    causes = {record.line: record.fault for record in table.records if record.fault}
    measured = [reader.cells[series.positions[series.kind.role]] for series in all_series]
    for series, cells in zip(all_series, measured, strict=True):
        for row, record in enumerate(reader.records):
            # Of several measured columns, some may be shorter than others.
            if cells[row] in ("", "-", "–", "—") and len(measured) > 1:
                continue
            try:
                if point := reader.point(series, row):
                    harvest.points.setdefault(series.kind.name, []).append(point)
            except (Unnamed, _Missing):
                raise
            except InputError as error:
                causes.setdefault(record.line, str(error).rstrip("."))
    reader.check_units()
    harvest.problems = [Problem(line, f"{table.place} {line}", cause) for line, cause in sorted(causes.items())]
    return harvest
