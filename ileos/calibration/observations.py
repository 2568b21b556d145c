"""Measurements of every kind in one table, in SI units, so that they can be fitted and judged alike."""

from collections.abc import Mapping
from functools import cache

import numpy as np
import pandas as pd

from ..constants import ATMOSPHERE
from ..data.bundle import measurements

COLUMNS = ["topic", "property", "il", "solute", "T", "p", "value", "source", "conflict"]

# Series that disagree with other laboratories or with their family, as (topic, liquid, source or None for all).
# They are fitted with less weight, and every figure is reported with and without them.
CONFLICTS = (
    ("CO2", "[C2mim][dca]", None),
    ("CO2", "[C8mim][PF6]", "safavi2013"),
    ("alkanes", "[C6mim][BF4]", None),
    ("vapor_pressure", "[C2mim][NTf2]", None),
    ("density", "[C6py][NTf2]", None),
)


def _rows(kind: str, table: pd.DataFrame) -> pd.DataFrame:
    rows = pd.DataFrame({"il": table["il"], "T": table["T_K"], "source": table["source"], "topic": kind, "solute": ""})
    rows["p"] = table["p_MPa"] * 1e6 if "p_MPa" in table else ATMOSPHERE
    match kind:
        case "gas_solubility":
            return rows.assign(
                property="solubility", topic=table["solute"], solute=table["solute"], value=table["x_solute"]
            )
        case "henry_constant":
            return rows.assign(
                property=kind, topic=table["solute"], solute=table["solute"], value=table["henry_MPa"] * 1e6
            )
        case "density":
            return rows.assign(property=kind, value=table["density_kg_m3"])
        case "surface_tension":
            return rows.assign(property=kind, value=table["surface_tension_mN_m"] / 1000)
        case "vapor_pressure":
            return rows.assign(property=kind, value=table["p_Pa"])
        case "vaporization_enthalpy":
            return rows.assign(property=kind, topic="vapor_pressure", value=table["enthalpy_kJ_mol"] * 1000)
        case "gamma_infinite":
            return rows.assign(
                property="activity_coefficient", topic="alkanes", solute=table["solute"], value=table["gamma"]
            )
    il_rich = table["phase"] == "il_rich"
    return rows.assign(
        property=np.where(il_rich, "water_in_liquid", "liquid_in_water"),
        topic="H2O",
        solute="H2O",
        value=np.where(il_rich, table["x_water"], table["x_il"]),
    )


def observations(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Join tables with the bundle's columns, keyed by their kind."""
    rows = pd.concat([_rows(kind, table) for kind, table in tables.items()], ignore_index=True)
    rows["conflict"] = False
    for topic, liquid, source in CONFLICTS:
        rows["conflict"] |= (
            (rows["topic"] == topic) & (rows["il"] == liquid) & (source is None or rows["source"] == source)
        )
    return rows[COLUMNS]


@cache
def bundled() -> pd.DataFrame:
    """Return everything that the calibration is fitted to. The mixed gases stay out, as a test."""
    kinds = ("density", "vapor_pressure", "surface_tension", "gas_solubility", "gamma_infinite", "water_lle")
    return observations({kind: measurements(kind) for kind in kinds})
