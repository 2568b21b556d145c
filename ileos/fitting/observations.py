"""The points of a user's fit: which property, which system, and whose rows."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pandas as pd

from ..constants import ATMOSPHERE, MAX_PRESSURE
from ..data import bundle
from ..data.export import to_csv
from ..data.files import File, quote
from ..data.quantities import KINDS
from ..data.reading import Reading, read_report
from ..errors import InputError
from ..models.arithmetic import Array
from ..substances import Liquid, Solute, parse_liquid, parse_solute
from ..systems import Result, System

Data: TypeAlias = File | pd.DataFrame | Reading | None
OWNERS = ("yours", "bundled", "both")


@dataclass(frozen=True)
class Property:
    """A kind of measurement that can be fitted. ``column`` times ``scale`` is what ``method`` returns."""

    name: str
    label: str
    method: str
    column: str
    scale: float = 1.0
    takes_pressure: bool = False
    needs_solute: bool = False

    def predict(self, system: System, T: Array, p: Array) -> Result:
        """Return the property at T (K) and p (Pa), in SI units."""
        return getattr(system, self.method)(*((T, p) if self.takes_pressure else (T,)))


PROPERTIES = {
    **{
        kind.name: Property(
            kind.name, kind.label, kind.name.removeprefix("gas_"), kind.column, kind.scale,
            takes_pressure="p_MPa" in kind.columns, needs_solute="solute" in kind.columns,
        )
        for kind in KINDS.values()
    },
    "gamma_infinite": Property(
        "gamma_infinite", "activity coefficient", "activity_coefficient", "gamma", needs_solute=True
    ),
}  # fmt: skip


@dataclass(frozen=True)
class Observations:
    """Rows with the bundle's columns. ``solute`` is None for a pure liquid, and for several alkanes at once."""

    property: Property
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


def _parse_property(name: str) -> Property:
    wanted = str(name).lower().replace(" ", "_").replace("vapour", "vapor")
    for known in PROPERTIES.values():
        if wanted in (known.name, known.method):
            return known
    raise InputError(f"Cannot fit the property {quote(name)}. Choose from {', '.join(PROPERTIES)}.")


def _readings(data: Data, liquid: Liquid | None, solute: Solute | None) -> list[Reading]:
    if data is None or isinstance(data, Reading):
        return [data] if data else []
    if not isinstance(data, pd.DataFrame):
        return [read_report(data, liquid, solute)]
    # A table is checked as a file would be. Several kinds in one table are NaN in each other's columns.
    parts = [data[data[kind.column].notna()] for kind in KINDS.values() if kind.column in data]
    mixed = len(parts) > 1 and sum(map(len, parts)) == len(data)
    tables = [part.dropna(axis="columns", how="all") for part in parts if len(part)] if mixed else [data]
    return [read_report(to_csv(table), liquid, solute) for table in tables]


def _only(what: str, names: list[str]) -> str:
    if len(names) > 1:
        raise InputError(f"The data hold more than one {what}: {', '.join(names[:8])}. Name the {what} to fit.")
    return names[0]


def _of_system(rows: pd.DataFrame, liquid: Liquid | None, solute: Solute | None) -> pd.DataFrame:
    rows = rows[rows["il"] == liquid.name] if liquid else rows
    return rows[rows["solute"] == solute.name] if solute and "solute" in rows else rows


def _choose_property(own: dict[str, pd.DataFrame], liquid: Liquid | None, solute: Solute | None) -> Property:
    if "gas_solubility" in own and solute:
        return PROPERTIES["gas_solubility"]
    if own:
        return PROPERTIES[_only("property", list(own))]
    if solute is None:
        return PROPERTIES["density"]
    return PROPERTIES[
        "gamma_infinite" if len(bundle.measurements("gamma_infinite", liquid, solute)) else "gas_solubility"
    ]


def gather(
    data: Data, liquid: str | Liquid | None, solute: str | Solute | None, property: str | None, points: str | None
) -> Observations:
    """Collect the points of one property and one system, as `ileos.fit` describes."""
    points = points or ("bundled" if data is None else "yours")
    if points not in OWNERS:
        raise InputError(f"Unknown choice of points {quote(points)}. Choose from {', '.join(OWNERS)}.")
    if data is None and (points != "bundled" or liquid is None):
        raise InputError("Give data to fit, or name a liquid to fit its bundled points.")
    wanted = None if liquid is None else parse_liquid(liquid)
    dissolved = None if solute is None else parse_solute(solute)
    readings = _readings(data, wanted, dissolved)
    tables = {kind: _of_system(rows, wanted, dissolved) for one in readings for kind, rows in one.points.items()}
    own = {kind: rows for kind, rows in tables.items() if len(rows)}
    measured = _parse_property(property) if property else _choose_property(own, wanted, dissolved)
    mine = own.get(measured.name)
    if mine is None and (points == "yours" or wanted is None):
        raise InputError(f"The data hold no {measured.label}{f' for {wanted}' if wanted else ''}.")
    if mine is not None:
        wanted = parse_liquid(_only("liquid", list(mine["il"].unique())))
        dissolved = parse_solute(_only("solute", list(mine["solute"].unique()))) if measured.needs_solute else None
    assert wanted is not None
    if measured.name == "gas_solubility" and dissolved is None:
        raise InputError("Name the solute whose solubility is to be fitted.")
    dissolved = dissolved if measured.needs_solute else None
    parts = [mine.assign(own=True)] if mine is not None and points != "bundled" else []
    if points != "yours":
        theirs = bundle.measurements(measured.name, wanted, dissolved).assign(own=False)
        if parts:
            # A point that is in both counts once.
            same = [name for name in ("T_K", "p_MPa", measured.column) if name in theirs]
            theirs = theirs[~pd.MultiIndex.from_frame(theirs[same]).isin(pd.MultiIndex.from_frame(parts[0][same]))]
        parts.append(theirs)
    rows = pd.concat(parts, ignore_index=True)
    omissions = [line for one in readings for line in one.omissions.splitlines()]
    for unusable, cause in (
        (rows[measured.column] == 0, "a value of 0 has no relative deviation"),
        (conditions(rows)[1] > MAX_PRESSURE, f"the models stop at {MAX_PRESSURE / 1e6:g} MPa"),
    ):
        if unusable.any():
            omissions.append(f"Left out {name_points(rows[unusable])}: {cause}.")
    rows = rows[(rows[measured.column] != 0) & (conditions(rows)[1] <= MAX_PRESSURE)].reset_index(drop=True)
    if rows.empty:
        subject = f"{dissolved} in {wanted}" if dissolved else wanted
        raise InputError(" ".join([f"There are no {measured.label} points to fit for {subject}.", *omissions]))
    return Observations(measured, wanted, dissolved, rows, tuple(omissions))
