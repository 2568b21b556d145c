"""The bundled measurements, each row traceable to its citation."""

from functools import cache

import numpy as np
import pandas as pd

from ..assets import ASSETS
from ..substances import Liquid, Solute, parse_liquid, parse_solute
from .inventory import KINDS as KINDS
from .inventory import SOLUTE_COLUMNS, check_kind

# Series taken at fixed composition drift by up to 1 K either way along an isotherm.
ISOTHERM_TOLERANCE_K = 1.5
_ISOTHERM_WIDTH_K = 2.0


@cache
def _table(name: str) -> pd.DataFrame:
    return pd.read_csv(ASSETS / "measurements" / f"{name}.csv", encoding="utf-8")


def measurements(
    kind: str = "gas_solubility", liquid: str | Liquid | None = None, solute: str | Solute | None = None
) -> pd.DataFrame:
    """Return the bundled measurements of one kind.

    Parameters
    ----------
    kind : str
        "gas_solubility", "density", "viscosity", "heat_capacity", "surface_tension", "vapor_pressure", "water_lle",
        "gamma_infinite", "mixed_gas", "density_with_co2" or "melting_point".
    liquid, solute : str, optional
        Keep only the rows of this liquid, and of this solute.

    Returns
    -------
    pandas.DataFrame
        Each column's name ends in its unit. ``source`` is a key of `sources`.

    Examples
    --------
    >>> list(measurements("gas_solubility", "[C2mim][TCB]", "CO2").columns)
    ['il', 'solute', 'T_K', 'p_MPa', 'x_solute', 'source']
    """
    check_kind(kind)
    table = _table(kind)
    keep = np.ones(len(table), dtype=bool)
    if liquid is not None:
        keep &= (table["il"] == parse_liquid(liquid).name).to_numpy()
    if solute is not None:
        name = parse_solute(solute).name
        if columns := [column for column in SOLUTE_COLUMNS if column in table]:
            keep &= (table[columns].to_numpy() == name).any(axis=1)
    return table[keep].reset_index(drop=True)


def flags(liquid: str | Liquid | None = None, subject: str | None = None) -> pd.DataFrame:
    """Return the doubts about bundled series. They are model-labelled, not the words of those who measured.

    Parameters
    ----------
    liquid : str, optional
        Keep only the flags of this liquid.
    subject : str, optional
        Keep only those on one gas's solubility, such as "CO2", or on one kind of measurement, such as "density".

    Returns
    -------
    pandas.DataFrame
        ``il``, ``subject`` and ``source`` name the series, ``flag`` the kind of doubt, and ``reason`` explains it.

    Examples
    --------
    >>> set(flags("[C14mim][Cl]", "melting_point")["flag"])
    {'liquid_crystal'}
    """
    table = _table("flags")
    if liquid is not None:
        table = table[table["il"] == parse_liquid(liquid).name]
    if subject is not None:
        table = table[table["subject"] == (subject if subject in KINDS else parse_solute(subject).name)]
    return table.reset_index(drop=True)


def _cite(row: pd.Series) -> str:
    year = f"({row['year']})" if row["year"] else ""
    place = ", ".join(part for part in (row["journal"], row["volume"], row["pages"]) if part)
    doi = f"doi:{row['doi']}" if row["doi"] else ""
    return " ".join(part for part in (row["authors"], year, place, doi) if part) or str(row["source"])


def _shorten(row: pd.Series) -> str:
    if not row["authors"]:
        return f"doi:{row['doi']}" if row["doi"] else str(row["source"])
    surname = row["authors"].split(",")[0]
    return f"{surname}{' et al.' if ';' in row['authors'] else ''} {row['year']}".strip()


@cache
def _sources() -> pd.DataFrame:
    paths = [ASSETS / "measurements" / f"sources_{part}.csv" for part in ("mixtures", "pure")]
    table = pd.concat(pd.read_csv(path, encoding="utf-8", dtype=str, keep_default_na=False) for path in paths)
    # A paper with both pure and mixture data is listed twice, and each compilation keeps its credit.
    seen_in = table.groupby("source")["seen_in"].agg(lambda texts: "; ".join(dict.fromkeys(texts)))
    table = table.sort_values("authors", ascending=False, kind="stable").drop_duplicates("source")
    table = table.assign(citation=table.apply(_cite, axis=1), short=table.apply(_shorten, axis=1))
    return table.set_index("source").sort_index().assign(seen_in=seen_in)


def sources() -> pd.DataFrame:
    """Return the citations of the bundled measurements.

    Returns
    -------
    pandas.DataFrame
        Indexed by ``source`` key, with the full ``citation``, a ``short`` one, and under ``seen_in`` the compilation
        that the numbers were read from.

    Examples
    --------
    >>> sources().loc["aki2004", "short"]
    'Aki et al. 2004'
    """
    return _sources().copy()


def isotherms(table: pd.DataFrame) -> list[float]:
    """Return the temperatures of the isotherms in a table.

    Parameters
    ----------
    table : pandas.DataFrame
        With a column ``T_K``.

    Returns
    -------
    list of float
        The median of each cluster of temperatures, in K.

    Examples
    --------
    >>> isotherms(pd.DataFrame({"T_K": [313.1, 313.2, 313.4, 333.0]}))
    [313.2, 333.0]
    """
    remaining = np.sort(table["T_K"].to_numpy(dtype=float))
    centres = []
    while remaining.size:
        cluster = remaining[remaining <= remaining[0] + _ISOTHERM_WIDTH_K]
        # Off centre if need be, so that the whole cluster lies within the tolerance of it.
        reach = ISOTHERM_TOLERANCE_K - 0.01
        centres.append(round(float(np.clip(np.median(cluster), cluster[-1] - reach, cluster[0] + reach)), 2))
        remaining = remaining[cluster.size :]
    return centres


def near_temperature(table: pd.DataFrame, T: float) -> pd.DataFrame:
    """Return the rows of a table that lie on one isotherm.

    Parameters
    ----------
    table : pandas.DataFrame
        With a column ``T_K``.
    T : float
        In K.

    Returns
    -------
    pandas.DataFrame

    Examples
    --------
    >>> len(near_temperature(pd.DataFrame({"T_K": [313.1, 314.0, 333.0]}), 313.15))
    2
    """
    return table[np.abs(table["T_K"].to_numpy(dtype=float) - T) <= ISOTHERM_TOLERANCE_K]
