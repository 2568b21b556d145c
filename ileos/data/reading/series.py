"""Decide which measurements a table holds, and which columns belong together."""

from dataclasses import dataclass, replace

from ...errors import InputError
from .. import quantities as q
from ..files import quote
from .captions import Context
from .cells import is_number
from .headers import Column
from .tables import Table

_BASES = (q.MOLE, q.MOLALITY, q.MASS, "")


class OtherKind(InputError):
    """The table holds measurements of a kind that ileos does not use."""


@dataclass(frozen=True)
class Series:
    """One measured column with the positions of its conditions. It is number ``group`` of ``groups`` side by side."""

    kind: q.Kind
    positions: dict[str, int]
    context: Context
    group: int
    groups: int


def _labels(table: Table, positions: list[int]) -> str:
    return ", ".join(quote(table.columns[position].label) for position in positions[:4])


def _of_solute(column: Column, table: Table) -> Column:
    """Use a title's numbering, as in "[bmim][PF6] (1) + CO2 (2)", to tell whose fraction x1 is."""
    index = table.records[0].context.solute_index
    is_fraction = column.unit is not None and column.unit.basis in (q.MOLE, q.MASS)
    return replace(column, of_liquid=True) if is_fraction and index and column.index not in (None, index) else column


def _best(table: Table, role: str) -> list[int]:
    """Return the columns of a role, less those that repeat another in a second unit or are understood less well."""
    columns = {position: column for position, column in enumerate(table.columns) if column.role == role}

    def rank(column: Column) -> tuple[bool, bool, bool, int]:
        basis = column.unit.basis if column.unit else ""
        return column.unit is None, not column.certain, column.of_liquid, _BASES.index(basis)

    if not columns:
        return []
    first = min(columns.values(), key=rank)
    return [
        position
        for position, column in columns.items()
        if (rank(column), column.unit) == (rank(first), first.unit)
        or (column.context not in (first.context, Context()) and rank(column) == rank(first))
    ]


def _kinds(table: Table, best: dict[str, list[int]], names_solute: bool) -> list[q.Kind]:
    if best[q.COMPOSITION]:
        stated = [p for role in (q.DENSITY, q.SURFACE_TENSION) for p in best[role] if table.columns[p].unit]
        others = stated + [p for p, column in enumerate(table.columns) if column.role == q.OTHER_PROPERTY]
        if others:
            raise OtherKind(
                f"it holds {_labels(table, others)} of a mixture, so its T, p and composition need not be a "
                "solubility. If they are at saturation, set that column to 'ignore'"
            )
        return [q.SOLUBILITY_KIND]
    if pure := [kind for kind in (q.DENSITY_KIND, q.TENSION_KIND) if best[kind.role]]:
        saturated = best[q.PRESSURE] and table.columns[best[q.PRESSURE][0]].saturation
        return [*pure, q.VAPOR_KIND] if saturated else pure
    if others := [p for p, column in enumerate(table.columns) if column.role == q.OTHER_PROPERTY]:
        raise OtherKind(f"it holds {_labels(table, others)}, which no model here gives")
    unread = [
        position
        for position, column in enumerate(table.columns)
        if column.role == q.IGNORED and not column.dismissed and any(map(is_number, table.sample(position)))
    ]
    # T and p alone are a vapour pressure, unless the composition is merely missing or under an unknown name.
    if best[q.PRESSURE] and (table.columns[best[q.PRESSURE][0]].saturation or not (unread or names_solute)):
        return [q.VAPOR_KIND]
    which = f"Say what is in {_labels(table, unread)}" if unread else "Add one, such as 'x'"
    raise InputError(
        f"No column was recognised as a solubility, a density, a surface tension or a vapour pressure. {which}."
    )


def _check_unit(column: Column, kind: q.Kind) -> None:
    if column.unit is None:
        raise InputError(
            f"Column {quote(column.label)} looks like a {column.role}, but its unit is missing or unknown. "
            f"Give one of {q.unit_names(column.role)}."
        )
    if column.unit is q.UNIT["mPa"] and kind is not q.VAPOR_KIND:
        raise InputError(f"Column {quote(column.label)} is in millipascals, which is unlikely. Is it MPa?")


def _roles(kind: q.Kind) -> tuple[str, ...]:
    return (q.TEMPERATURE, q.PRESSURE, kind.role) if "p_MPa" in kind.columns else (q.TEMPERATURE, kind.role)


def _series_of(table: Table, kind: q.Kind, best: dict[str, list[int]]) -> list[Series]:
    chosen = {role: best[role] for role in _roles(kind) if best[role]}
    count = max(map(len, chosen.values()))
    series = []
    for group in range(count):
        positions = {role: found[group if len(found) == count else 0] for role, found in chosen.items()}
        context = Context()
        for position in positions.values():
            _check_unit(table.columns[position], kind)
            context |= table.columns[position].context
        series.append(Series(kind, positions, context, group, count))
    repeated = [found for found in chosen.values() if len(found) > 1]
    told_apart = len(repeated) > 1 or len({one.context for one in series}) == count
    told_apart = told_apart or len(table.records[0].temperatures) == count
    if repeated and (not told_apart or any(len(found) != count for found in repeated)):
        role = table.columns[repeated[0][0]].role
        raise InputError(f"Columns {_labels(table, repeated[0])} each hold a {role}. Set all but one to 'ignore'.")
    return series


def find_series(table: Table, solute_given: bool) -> list[Series]:
    """Return the series of a table, whose columns are updated to say which are used and how.

    Raises
    ------
    InputError
        If the user has to say how a column is meant.
    """
    table.columns[:] = [_of_solute(column, table) for column in table.columns]
    best = {role: _best(table, role) for role in q.NUMERIC_ROLES}
    names_solute = solute_given or any(column.role == q.SOLUTE for column in table.columns)
    kinds = _kinds(table, best, names_solute or table.records[0].context.solute is not None)
    series = [one for kind in kinds for one in _series_of(table, kind, best)]
    used = {position for one in series for position in one.positions.values()}
    for position, column in enumerate(table.columns):
        if column.is_numeric and position not in used:
            table.columns[position] = Column(column.label)
    return series
