"""Decide which measurements a table holds, and which of its columns give them."""

import math
import re
from dataclasses import dataclass, field, replace
from itertools import islice

from ....errors import InputError
from ....properties import Measurement
from ....substances import WATER
from ... import quantities as q
from ...files import quote
from ..cells import is_number, show
from ..words.facts import NO_FACTS, Column, Facts
from ..words.headers import clean, mask
from ..words.ordinary import unknown_words
from .guards import Guard, complement, find_guards
from .tables import Table
from .values import in_si

_BASES = (q.MOLE, q.MOLALITY, q.MASS, q.MOLE_RATIO, q.MASS_RATIO, q.PER_SOLUTION)
_COMPARED_ROWS = 1000
# Tables that hold these beside another property have always been read for that other property.
_OPTIONAL = (q.VISCOSITY, q.HEAT_CAPACITY, q.HENRY)
_PRESSURE_LIKE = re.compile(r"(?i)p(?!c\b)\w{1,12}\W+(?:[mk]?pa|m?bar|atm|psia?)\W*")
_ABOUT_PRESSURE = re.compile(r"(?i)(?<![a-z])[du]?[tp](?:cal\w*)?(?![a-z])|vap|dev|aa?r?d|err|unc|std|sd|±")
_ABOUT_SOLUTE = re.compile(r"(?i)(?<![a-z])[xw](?![a-z])|[xw]cal|henry|solub|frac|molal|load|mol ?%")


class OtherKind(InputError):
    """The table holds measurements of a kind that ileos does not use."""


@dataclass(frozen=True)
class Series:
    """A kind of measurement, with the place of each of its columns by role and what their headers state."""

    kind: Measurement
    places: dict[str, int]
    facts: Facts
    is_optional: bool = False


@dataclass
class Plan:
    """How a table is read: its series, the checks on each row, and what was assumed or passed over."""

    series: list[Series] = field(default_factory=list)
    guards: list[Guard] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    # Mass fractions beside the composition that do not say whose they are, and so must agree with it.
    repeats: list[int] = field(default_factory=list)


def _labels(table: Table, places: list[int]) -> str:
    return ", ".join(quote(table.columns[at].label) for at in places[:4])


def rivalry(labels: str, role: str) -> InputError:
    """Return the question about columns of which only one can be meant."""
    return InputError(f"Columns {labels} each hold a {role}. Set all but one to 'ignore'.")


def _agree(table: Table, first: int, second: int) -> bool:
    """Say whether two columns give the same values, as T/K and t/°C do."""
    for cells in islice(table.rows(), _COMPARED_ROWS):
        try:
            a, b = (in_si(cells[at], table.columns[at], table.marks[at])[0] for at in (first, second))
        except InputError:
            continue
        if not math.isclose(a, b, rel_tol=0.003 if table.columns[first].role == q.TEMPERATURE else 0.02):
            return False
    return True


def _one(table: Table, role: str, plan: Plan) -> int | None:
    """Return the column that gives a quantity. Several must agree, unless their headers tell which one counts."""
    places = [at for at in table.having(role) if table.sample(at)] or table.having(role)
    if not places:
        return None

    def rank(at: int) -> tuple[bool, ...]:
        column = table.columns[at]
        return column.unit is None, column.initial, column.saturation, bool(column.unit and column.unit.basis)

    best = [at for at in places if rank(at) == min(map(rank, places))]
    best.sort(key=lambda at: not table.columns[at].certain)
    if table.columns[best[0]].unit and not all(_agree(table, best[0], other) for other in best[1:]):
        raise rivalry(_labels(table, best), role)
    if passed := [at for at in places if at not in best]:
        plan.notes.append(f"The {role} is taken from column {_labels(table, best[:1])}, not {_labels(table, passed)}.")
    return best[0]


def _is_water(column: Column) -> bool:
    return column.facts.solute is not None and column.facts.solute.key == WATER.name and column.owner != q.LIQUID


def _set_aside_components(table: Table) -> None:
    """Beside another measurement, the amount of water or of something unknown is that of a further component."""
    for at in table.having(q.COMPOSITION):
        column = table.columns[at]
        if column.index in ("3", "4"):
            raise OtherKind(f"column {quote(column.label)} speaks of a mixture of three or more components")
        others = [table.columns[other] for other in table.having(*q.KIND_OF_ROLE) if other != at]
        others = [other for other in others if other.unit and not _is_water(other) and other.owner != q.LIQUID]
        is_unknown = column.unit is None and unknown_words(mask(clean(column.label)).masked)
        if others and not column.corrected and (_is_water(column) or is_unknown):
            table.columns[at] = replace(column, role=q.COMPONENT)


def _composition(table: Table, plan: Plan) -> int | None:
    """Return the column that gives the composition. The others must repeat it, or be its complement."""
    places = [at for at in table.having(q.COMPOSITION) if table.sample(at)] or table.having(q.COMPOSITION)

    def rank(at: int) -> tuple[bool, bool, int]:
        column = table.columns[at]
        return column.unit is None, column.owner == q.LIQUID, _BASES.index(column.unit.basis) if column.unit else 0

    if not places:
        return None
    best = min(places, key=rank)
    chosen = table.columns[best]
    for at in places:
        column = table.columns[at]
        if at == best or not (column.unit and chosen.unit):
            continue
        same_basis = column.unit.basis == chosen.unit.basis
        solutes = {each.facts.solute.key for each in (column, chosen) if each.facts.solute}
        if (column.owner == q.LIQUID) != (chosen.owner == q.LIQUID):
            plan.guards += [complement(table, best, at)] * (same_basis and column.unit.basis in (q.MOLE, q.MASS))
        elif (
            len(solutes) > 1
            or len({column.index, chosen.index} - {""}) > 1
            or (same_basis and not _agree(table, best, at))
        ):
            raise rivalry(_labels(table, sorted((best, at))), q.COMPOSITION)
        elif column.unit.basis == q.MASS and not (same_basis or column.facts.solute or column.corrected):
            plan.repeats.append(at)
    if chosen.owner == q.LIQUID:
        plan.notes.append(f"Column {quote(chosen.label)} is read as the liquid's share, and converted to the solute's.")
    elif chosen.index and not chosen.owner:
        plan.notes.append(
            f"Column {quote(chosen.label)} is taken to be the solute's, since no heading numbers the components."
        )
    return best


def _is_about_vapor_pressure(label: str) -> bool:
    """Say whether an uncertainty or a calculated value may belong to a table of vapour pressures."""
    return bool(_ABOUT_PRESSURE.search(label)) and not _ABOUT_SOLUTE.search(label)


def _unread(table: Table) -> list[int]:
    """Return the columns of numbers that may be a composition under a name that was not understood."""
    return [
        at
        for at, column in enumerate(table.columns)
        if (column.is_unknown or column.role in (q.UNNAMED, q.VAPOR, q.COMPONENT)
            or (column.dismissed and not column.corrected and not _is_about_vapor_pressure(column.label)))
        and any(map(is_number, table.sample(at)))
    ]  # fmt: skip


def _kinds(table: Table, chosen: dict[str, int], facts: Facts, names_solute: bool, plan: Plan) -> list[Measurement]:
    measured = [role for role in q.KIND_OF_ROLE if role in chosen]
    others = table.having(q.OTHER_PROPERTY)
    if (at := chosen.get(q.COMPOSITION)) is not None:
        beside = [role for role in measured if role != q.COMPOSITION and table.overlap(at, chosen[role])]
        if mixed := [chosen[role] for role in beside if role != q.HENRY and table.columns[chosen[role]].unit] + others:
            raise OtherKind(
                f"it holds {_labels(table, mixed)} of a mixture, so its T, p and composition need not be a "
                "solubility. If they are at saturation, set that column to 'ignore'"
            )
        plan.notes += [
            f"Column {_labels(table, [chosen[role]])} is not read beside the composition." for role in beside
        ]
        return [q.KIND_OF_ROLE[role] for role in measured if role not in beside]
    saturated = q.PRESSURE in chosen and table.columns[chosen[q.PRESSURE]].saturation
    if measured:
        return [q.KIND_OF_ROLE[role] for role in measured] + [q.VAPOR_KIND] * (saturated and q.HENRY not in measured)
    if others:
        raise OtherKind(f"it holds {_labels(table, others)}, which no model here gives")
    if q.PRESSURE in chosen and facts.x:
        return [q.SOLUBILITY_KIND]
    # T and p alone are a vapour pressure, unless the composition is merely missing or under an unknown name.
    unread = _unread(table)
    if q.PRESSURE in chosen and (saturated or not (unread or names_solute)):
        return [q.VAPOR_KIND]
    *labels, last = (f"a {kind.label}" for kind in q.KINDS.values())
    which = f"Say what is in {_labels(table, unread)}" if unread else "Add one, such as 'x'"
    raise InputError(f"No column was recognised as {', '.join(labels)} or {last}. {which}.")


def _check(column: Column, kind: Measurement) -> None:
    if column.unit is None:
        raise InputError(
            f"Column {quote(column.label)} looks like a {column.role}, but its unit is missing or unknown. "
            f"Give one of {q.unit_names(column.role)}."
        )
    if column.unit is q.UNIT["mPa"] and kind is not q.VAPOR_KIND:
        raise InputError(f"Column {quote(column.label)} is in millipascals, which is unlikely. Is it MPa?")
    if column.role == q.PRESSURE and kind is q.SOLUBILITY_KIND and not column.corrected:
        if column.owner == q.LIQUID:
            raise OtherKind(f"column {quote(column.label)} is the liquid's own partial pressure, not the solute's")
        if column.initial:
            raise InputError(
                f"Column {quote(column.label)} looks like a pressure before equilibrium. If it is not, give its unit."
            )


def _check_unknown_columns(table: Table, chosen: dict[str, int], plan: Plan) -> None:
    for at, column in enumerate(table.columns):
        if not column.is_unknown or not (sample := table.sample(at)):
            continue
        if q.PRESSURE in chosen and _PRESSURE_LIKE.fullmatch(column.label):
            raise rivalry(_labels(table, sorted((chosen[q.PRESSURE], at))), q.PRESSURE)
        if re.search(r"(?i)\bunits?\b", clean(column.label)) and len({q.find_unit(show(cell)) for cell in sample}) > 1:
            raise InputError(f"Column {quote(column.label)} gives each row its own unit. Write it after each number.")
        plan.notes.append(f"Column {quote(column.label)} was not understood, and is not used.")


def plan_table(table: Table, solute_given: bool) -> Plan:
    """Return how to read a table, whose columns are updated to say which are used and how.

    Raises
    ------
    InputError
        If the user has to say how a column is meant, or `OtherKind` if the table is about something else.
    """
    plan = Plan()
    _set_aside_components(table)
    found = {
        role: _composition(table, plan) if role == q.COMPOSITION else _one(table, role, plan)
        for role in q.NUMERIC_ROLES
    }
    chosen = {role: at for role, at in found.items() if at is not None}
    stated = table.blocks[0].outline.facts
    for at in chosen.values():
        stated = stated.updated(table.columns[at].facts)
    kinds = _kinds(table, chosen, stated, solute_given or bool(table.having(q.SOLUTE) or stated.solute), plan)
    for kind in kinds:
        roles = (
            (q.TEMPERATURE, q.role_of(kind)) if kind is q.HENRY_KIND else (q.TEMPERATURE, q.PRESSURE, q.role_of(kind))
        )
        places = {role: chosen[role] for role in roles if role in chosen}
        if (
            "p_MPa" not in kind.columns
            and kind is not q.VAPOR_KIND
            and q.PRESSURE in places
            and not table.columns[places[q.PRESSURE]].unit
        ):
            del places[q.PRESSURE]
        is_optional = q.role_of(kind) in _OPTIONAL and len(kinds) > 1
        facts = NO_FACTS
        try:
            for at in places.values():
                _check(table.columns[at], kind)
                facts = facts.updated(table.columns[at].facts)
        except InputError as error:
            if not is_optional:
                raise
            plan.skipped.append(str(error))
        else:
            plan.series.append(Series(kind, places, facts, is_optional))
    if not plan.series:
        raise InputError(plan.skipped[0])
    _check_unknown_columns(table, chosen, plan)
    plan.guards += find_guards(table, table.columns[chosen[q.COMPOSITION]] if q.COMPOSITION in chosen else None)
    used = {at for series in plan.series for at in series.places.values()}
    for at, column in enumerate(table.columns):
        if at in used and (column.assumption or not column.certain):
            said = column.assumption or f"is read as the {column.role}, though not every word of it was understood"
            plan.notes.append(f"Column {quote(column.label)} {said}.")
        elif column.role == q.COMPOSITION and column.unit is None:
            plan.notes.append(f"Column {quote(column.label)} has no unit that is understood, and is not used.")
    return plan
