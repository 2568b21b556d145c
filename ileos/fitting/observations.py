"""The points of a user's fit: which properties, which system, and whose rows."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
import pandas as pd

from ..constants import ATMOSPHERE, MAX_PRESSURE
from ..data import bundle
from ..data.export import to_csv
from ..data.files import File, quote
from ..data.reading import Reading, read_report
from ..errors import InputError
from ..models.arithmetic import Array
from ..properties import MEASUREMENTS, Measurement
from ..substances import Liquid, Solute, parse_liquid, parse_solute

_Table: TypeAlias = File | pd.DataFrame | Reading
Data: TypeAlias = _Table | Sequence[_Table] | None
Names: TypeAlias = str | Iterable[str]

OWNERS = ("yours", "bundled", "both")
PROPERTIES = {name: kind for name, kind in MEASUREMENTS.items() if kind.fittable}
# A viscosity rises by about 1 % with each MPa.
_AMBIENT_PA = 1e6


def listed(names: Names) -> list[str]:
    """Return several names, given as a list or with commas between them."""
    return [name.strip() for name in names.split(",")] if isinstance(names, str) else list(names)


def _parse_property(name: str) -> Measurement:
    wanted = "_".join(str(name).lower().replace("-", " ").split()).replace("vapour", "vapor")
    for known in PROPERTIES.values():
        if wanted in (known.name, known.method):
            return known
    raise InputError(f"Cannot fit the property {quote(name)}. Choose from {', '.join(PROPERTIES)}.")


@dataclass(frozen=True)
class Wanted:
    """What a call says of its points. ``everything`` allows several properties and gases where it names none."""

    liquid: Liquid | None
    solute: Solute | None
    properties: tuple[Measurement, ...]
    points: str | None
    everything: bool

    @classmethod
    def of(
        cls,
        liquid: str | Liquid | None,
        solute: str | Solute | None,
        property: Names | None,
        points: str | None,
        everything: bool,
    ) -> "Wanted":
        """Read the arguments of `ileos.fit`."""
        if points and points not in OWNERS:
            raise InputError(f"Unknown choice of points {quote(points)}. Choose from {', '.join(OWNERS)}.")
        return cls(
            None if liquid is None else parse_liquid(liquid),
            None if solute is None else parse_solute(solute),
            tuple(dict.fromkeys(map(_parse_property, listed(property or [])))),
            points,
            everything,
        )


@dataclass(frozen=True)
class Observations:
    """Rows with the bundle's columns. ``solute`` is None for a pure liquid, and for several alkanes at once."""

    property: Measurement
    liquid: Liquid
    solute: Solute | None
    rows: pd.DataFrame
    omissions: tuple[str, ...] = ()


def conditions(rows: pd.DataFrame) -> tuple[Array, Array]:
    """Return T (K) and p (Pa) of some rows."""
    T = rows["T_K"].to_numpy(dtype=float)
    return T, rows["p_MPa"].to_numpy(dtype=float) * 1e6 if "p_MPa" in rows else np.full(T.size, ATMOSPHERE)


def name_points(rows: pd.DataFrame, most: int = 3) -> str:
    """Name the first of some rows by their conditions."""
    shown = rows.head(most).to_dict("records")
    names = [f"{row['T_K']:g} K" + (f" and {row['p_MPa']:g} MPa" if "p_MPa" in row else "") for row in shown]
    more = f" and {len(rows) - most} more" if len(rows) > most else ""
    return f"the point{'s' * (len(rows) > 1)} at {'; '.join(names)}{more}"


def read(data: Data, wanted: Wanted) -> list[Reading]:
    """Read each of the user's files and tables."""
    if data is None or isinstance(data, Reading):
        return [data] if data else []
    if isinstance(data, list | tuple):
        return [reading for each in data for reading in read(each, wanted)]
    if not isinstance(data, pd.DataFrame):
        return [read_report(data, wanted.liquid, wanted.solute)]  # type: ignore[arg-type]
    # A table is checked as a file would be. Several kinds in one table are NaN in each other's columns.
    parts = [data[data[kind.column].notna()] for kind in PROPERTIES.values() if kind.readable and kind.column in data]
    mixed = len(parts) > 1 and sum(map(len, parts)) == len(data)
    tables = [part.dropna(axis="columns", how="all") for part in parts if len(part)] if mixed else [data]
    return [read_report(to_csv(table), wanted.liquid, wanted.solute) for table in tables]


def _only(what: str, names: list[str]) -> str:
    if len(names) > 1:
        raise InputError(f"The data hold more than one {what}: {', '.join(names[:8])}. Name the {what} to fit.")
    return names[0]


def _own_rows(readings: Sequence[Reading], wanted: Wanted) -> dict[str, pd.DataFrame]:
    own = {}
    for kind in PROPERTIES:
        if tables := [reading.points[kind] for reading in readings if kind in reading.points]:
            rows = pd.concat(tables, ignore_index=True)
            rows = rows[rows["il"] == wanted.liquid.name] if wanted.liquid else rows
            rows = rows[rows["solute"] == wanted.solute.name] if wanted.solute and "solute" in rows else rows
            if len(rows):
                own[kind] = rows
    return own


def _default_properties(own: dict[str, pd.DataFrame], wanted: Wanted) -> list[Measurement]:
    if own and wanted.everything:
        return [PROPERTIES[kind] for kind in own]
    if own:
        dissolved = [kind for kind in own if wanted.solute and PROPERTIES[kind].needs_solute]
        return [PROPERTIES[kind] for kind in dissolved or [_only("property", list(own))]]
    if wanted.solute is None:
        return [PROPERTIES["density"]]
    has_activities = len(bundle.measurements("gamma_infinite", wanted.liquid, wanted.solute))
    return [PROPERTIES["gamma_infinite" if has_activities else "gas_solubility"]]


def _with_bundled(observed: Observations, points: str) -> pd.DataFrame:
    measured, mine = observed.property, observed.rows.assign(own=True)
    if points == "yours" or not measured.bundled:
        return mine[: 0 if points == "bundled" else None]
    theirs = bundle.measurements(measured.name, observed.liquid, observed.solute).assign(own=False)
    if points == "bundled" or mine.empty:
        return theirs
    # A point that is in both counts once.
    same = [name for name in ("T_K", "p_MPa", measured.column) if name in theirs]
    theirs = theirs[~pd.MultiIndex.from_frame(theirs[same]).isin(pd.MultiIndex.from_frame(mine[same]))]
    return pd.concat([mine, theirs], ignore_index=True)


def _usable(observed: Observations, points: str) -> Observations:
    """Add the bundled rows if they are wanted, and leave out the rows that cannot be fitted."""
    measured, rows = observed.property, _with_bundled(observed, points)
    if measured.takes_pressure:
        highest, cause = MAX_PRESSURE, f"the models stop at {MAX_PRESSURE / 1e6:g} MPa"
    else:
        highest, cause = _AMBIENT_PA, f"the {measured.label} is fitted at atmospheric pressure"
    causes = {
        "a value of 0 has no relative deviation": rows[measured.column] == 0,
        cause: conditions(rows)[1] > highest,
    }
    omissions = [f"Left out {name_points(rows[which])}: {why}." for why, which in causes.items() if which.any()]
    rows = rows[~np.logical_or(*causes.values())].reset_index(drop=True)
    if rows.empty:
        subject = f"{observed.solute} in {observed.liquid}" if observed.solute else observed.liquid
        omissions.insert(0, f"There are no {measured.label} points to fit for {subject}.")
    return replace(observed, rows=rows, omissions=tuple(omissions))


def _by_solute(measured: Measurement, mine: pd.DataFrame, wanted: Wanted) -> dict[Solute | None, pd.DataFrame]:
    if not measured.needs_solute:
        return {None: mine}
    if mine.empty:
        if wanted.solute is None and measured.readable:
            raise InputError(f"Name the solute whose {measured.label} is to be fitted.")
        return {wanted.solute: mine}
    if not wanted.everything:
        _only("solute", list(mine["solute"].unique()))
    return {parse_solute(str(name)): rows for name, rows in mine.groupby("solute", sort=False)}


def gather(readings: Sequence[Reading], wanted: Wanted) -> list[Observations]:
    """Collect the points of one liquid, by property and solute, as `ileos.fit` describes."""
    points = wanted.points or ("yours" if readings else "bundled")
    if not readings and (points != "bundled" or wanted.liquid is None):
        raise InputError("Give data to fit, or name a liquid to fit its bundled points.")
    own = _own_rows(readings, wanted)
    properties = wanted.properties or _default_properties(own, wanted)
    for measured in properties:
        if measured.name not in own and (points == "yours" or wanted.liquid is None):
            raise InputError(f"The data hold no {measured.label}{f' for {wanted.liquid}' if wanted.liquid else ''}.")
    names = dict.fromkeys(name for each in properties if each.name in own for name in own[each.name]["il"])
    liquid = wanted.liquid or parse_liquid(_only("liquid", list(names)))
    found = [
        _usable(Observations(measured, liquid, solute, rows), points)
        for measured in properties
        for solute, rows in _by_solute(
            measured, own.get(measured.name, pd.DataFrame(columns=list(measured.columns))), wanted
        ).items()
    ]
    remarks = [line for part in found if part.rows.empty for line in part.omissions]
    remarks += [line for reading in readings for line in (*reading.omissions.splitlines(), *reading.cautions)]
    if not (found := [part for part in found if len(part.rows)]):
        raise InputError(" ".join(remarks))
    return [replace(found[0], omissions=(*remarks, *found[0].omissions)), *found[1:]]
