"""Measurements of every kind in one table, in SI units, so that they can be fitted and judged alike."""

from collections.abc import Mapping
from functools import cache

import numpy as np
import pandas as pd

from ..constants import ATMOSPHERE
from ..data.bundle import flags, measurements, sources
from ..models.arithmetic import Array
from ..properties import MEASUREMENTS, PROPERTIES
from ..substances import Liquid, parse_liquid
from .forms import common

COLUMNS = ["topic", "property", "il", "solute", "T", "p", "value", "source", "conflict"]
# These are compared as ln(x / (1 - x)), and all others as their logarithm.
MOLE_FRACTIONS = ("solubility", "water_in_liquid", "liquid_in_water")
_DISAGREEMENTS = ("conflict", "laboratory_offset", "doubtful")


def _rows(kind: str, table: pd.DataFrame) -> pd.DataFrame:
    rows = pd.DataFrame({"il": table["il"], "T": table["T_K"], "source": table["source"], "solute": ""})
    rows["p"] = table["p_MPa"] * 1e6 if "p_MPa" in table else ATMOSPHERE
    if kind == "water_lle":
        il_rich = table["phase"] == "il_rich"
        side, value = np.where(il_rich, *MOLE_FRACTIONS[1:]), np.where(il_rich, table["x_water"], table["x_il"])
        return rows.assign(property=side, topic="H2O", solute="H2O", value=value)
    measured = MEASUREMENTS[kind]
    rows = rows.assign(property=measured.method, value=table[measured.column] * measured.scale)
    if not measured.needs_solute:
        return rows.assign(topic=PROPERTIES[measured.method].kind)
    return rows.assign(solute=table["solute"], topic="alkanes" if kind == "gamma_infinite" else table["solute"])


def observations(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Join tables with the bundle's columns, keyed by their kind."""
    rows = pd.concat([_rows(kind, table) for kind, table in tables.items()], ignore_index=True)
    flagged = flags().query("flag in @_DISAGREEMENTS")[["il", "subject", "source"]]
    rows["conflict"] = pd.MultiIndex.from_frame(rows[["il", "topic", "source"]]).isin(pd.MultiIndex.from_frame(flagged))
    for each in common()["conflicts"]:
        same_source = rows["source"] == each["source"] if "source" in each else True
        rows["conflict"] |= (rows["topic"] == each["topic"]) & (rows["il"] == each["liquid"]) & same_source
    return rows[COLUMNS]


@cache
def bundled() -> pd.DataFrame:
    """Return everything that the equations are fitted to. Mixed gases and loaded densities stay out, as tests."""
    kinds = [
        kind
        for kind, each in MEASUREMENTS.items()
        if each.bundled and (kind == "water_lle" or (each.method and not PROPERTIES[each.method].correlation))
    ]
    return observations({kind: measurements(kind) for kind in kinds})


def liquids_of(rows: pd.DataFrame) -> list[Liquid]:
    """Return the liquid of each row."""
    parsed = {name: parse_liquid(name) for name in rows["il"].unique()}
    return [parsed[name] for name in rows["il"]]


def logarithm(rows: pd.DataFrame, column: str = "value") -> Array:
    """Return a column on the scale on which errors are about equal."""
    values = rows[column].to_numpy(dtype=float)
    with np.errstate(all="ignore"):
        return np.log(np.where(rows["property"].isin(MOLE_FRACTIONS), values / (1 - values), values))


@cache
def papers() -> dict[str, tuple[str, str]]:
    """Return each source's paper and laboratory. Two keys may name one paper; a compilation names none."""
    found: dict[str, tuple[str, str]] = {}
    first_key: dict[object, str] = {}
    for key, row in sources().drop(index=common()["compilations"], errors="ignore").iterrows():
        paper = first_key.setdefault(row["doi"].lower() or key, str(key))
        last_author = row["authors"].split(";")[-1].split(",")[0].strip()
        found[str(key)] = (paper, last_author or paper)
    return found
