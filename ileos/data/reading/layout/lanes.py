"""Split a header across, into the groups of columns that stand side by side."""

import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from ....substances import WATER
from ... import quantities as q
from ..words.facts import Column


class Lane(NamedTuple):
    """The columns of one group, and those that it shares with the others, by position."""

    own: tuple[int, ...]
    shared: tuple[int, ...] = ()
    is_single: bool = False  # its own columns hold one quantity, so only a heading tells it from its neighbours


def base_label(column: Column) -> str:
    """Return a column's label without the number that tells it from an equal one."""
    return re.sub(r" #\d+$|^column \d+$", "", column.label)


def _is_measured(column: Column) -> bool:
    return column.role in q.KIND_OF_ROLE or column.role == q.UNNAMED


def _roles(columns: list[Column], positions: range) -> set[str]:
    return {columns[at].role for at in positions if columns[at].is_numeric}


def _cuts(columns: list[Column], start: int) -> list[int]:
    """Return where the quantity at ``start`` comes back, each time after and before a whole group."""
    cuts = [start]
    again = [at for at in range(start + 1, len(columns)) if columns[at].role == columns[start].role]
    for at in again:
        before, after = _roles(columns, range(cuts[-1], at)), _roles(columns, range(at, len(columns)))
        measured = [bool(roles & set(q.KIND_OF_ROLE)) for roles in (before, after)]
        if len(before) >= 2 and len(after) >= 2 and measured[0] == measured[1]:
            cuts.append(at)
    return cuts


def _identity(column: Column) -> str:
    return column.role if column.is_numeric else base_label(column)


def _groups(columns: list[Column], start: int, is_first: bool) -> list[Lane] | None:
    """Find groups of several quantities: ``T p x | T p x``, or ``T | p x | p x``."""
    cuts = _cuts(columns, start)
    if len(cuts) < 2:
        return None
    first, second = columns[cuts[0]], columns[cuts[1]]
    if not is_first and (first.unit != second.unit or first.initial != second.initial) and first.facts == second.facts:
        return None
    counts = Counter(map(_identity, columns))
    # A group begins with the columns of text that stand before the first group too.
    leading = {_identity(column) for column in columns[:start] if not column.is_numeric} | {""}
    for number, cut in enumerate(cuts):
        while cut and not columns[cut - 1].is_numeric and _identity(columns[cut - 1]) in leading:
            if counts[_identity(columns[cut - 1])] < len(cuts) and (number == 0 or _identity(columns[cut - 1])):
                break
            cut -= 1
        cuts[number] = cut
    end = len(columns)
    while counts[_identity(columns[end - 1])] == 1 and not _is_measured(columns[end - 1]):
        if columns[end - 1].is_numeric and _roles(columns, range(cuts[-1], end - 1)) != _roles(
            columns, range(*cuts[:2])
        ):
            break
        end -= 1
    shared = (*range(cuts[0]), *range(end, len(columns)))
    return [Lane(tuple(range(left, right)), shared) for left, right in zip(cuts, [*cuts[1:], end], strict=True)]


def _fans_out(columns: list[Column]) -> bool:
    """Say whether columns of one role are separate series, rather than one quantity given twice."""
    if len(columns) < 2:
        return False
    if columns[0].role == q.UNNAMED or len(set(map(base_label, columns))) == 1:
        return True
    solutes = {column.facts.solute and column.facts.solute.key for column in columns}
    # Water beside a gas is what the liquid was wet with.
    if WATER.name in solutes and len(solutes) == 2 and columns[0].role == q.COMPOSITION:
        return False
    systems = [column.facts.system for column in columns]
    is_pair = len(columns) == 2 and {column.owner for column in columns} == {q.LIQUID, q.SOLUTE}
    return all(map(any, systems)) and len(set(systems)) > 1 and not is_pair


def _singles(columns: list[Column]) -> list[Lane] | None:
    """Find one column for each temperature, pressure, liquid or gas: ``p | x | x | x``."""
    by_role: dict[str, list[int]] = {}
    for at, column in enumerate(columns):
        by_role.setdefault(column.role, []).append(at)
    # Beside a measured column, one that is headed by a substance alone is a further component.
    roles = q.NUMERIC_ROLES if set(by_role) & set(q.KIND_OF_ROLE) - {q.COMPOSITION} else (*q.NUMERIC_ROLES, q.UNNAMED)
    fanned = {role for role in roles if _fans_out([columns[at] for at in by_role.get(role, [])])}
    if q.COMPOSITION in by_role and not any(columns[at].facts.T for at in by_role.get(q.UNNAMED, [])):
        fanned.discard(q.UNNAMED)
    if not fanned:
        return None
    starts = [
        at
        for at, column in enumerate(columns)
        if column.role in fanned
        or (
            column.role in q.KIND_OF_ROLE
            and column.role != q.COMPOSITION
            and q.COMPOSITION not in by_role
            and fanned & set(q.KIND_OF_ROLE)
        )
    ]
    counts = Counter(map(base_label, columns))
    lanes: list[list[int]] = []
    shared = []
    for at, column in enumerate(columns):
        if at in starts:
            lanes.append([at])
        elif lanes and not column.is_numeric and (column.dismissed or counts[base_label(column)] > 1):
            lanes[-1].append(at)
        else:
            shared.append(at)
    return [Lane(tuple(own), tuple(shared), True) for own in lanes]


def find_lanes(columns: list[Column]) -> tuple[list[Column], list[Lane]]:
    """Return the columns and their groups, of which there is one if nothing stands side by side."""
    numeric = [at for at, column in enumerate(columns) if column.is_numeric]
    groups = (_groups(columns, start, start == numeric[0]) for start in numeric[:3])
    lanes = next(filter(None, groups), None) or _singles(columns) or [Lane(tuple(range(len(columns))))]
    # "x [bmim][PF6]" beside "x [bmim][BF4]" says which liquid, not whose fraction.
    named = {column.facts.liquid.key for column in columns if column.facts.liquid and column.owner == q.LIQUID}
    if len(lanes) > 1 and len(named) > 1:
        columns = [replace(c, owner="") if c.facts.liquid and not re.search(r"\bof\b", c.label) else c for c in columns]
    return columns, lanes
