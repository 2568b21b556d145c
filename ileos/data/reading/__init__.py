"""Read a user's measurements from a table, a workbook, or an ILThermo or ThermoML file.

Every cell that holds anything gets a role, and nothing is inherited across a cell that has none. The steps are
``formats`` (bytes to cells), ``layout`` (cells to blocks) and ``meaning`` (blocks to points), all of which turn to
``words`` for what a text means.
"""

import warnings
from collections.abc import Mapping

import pandas as pd

from ...errors import InputError
from ...substances import Liquid, Solute
from ..files import File
from .documents import Document, load
from .interpretation import interpret
from .report import Reading

__all__ = ["Document", "Reading", "interpret", "load", "read_measurements", "read_report"]


def read_report(
    path: File,
    liquid: str | Liquid | None = None,
    solute: str | Solute | None = None,
    *,
    columns: Mapping[str, str] | None = None,
) -> Reading:
    """Read a file as `ileos.read_measurements` does, and return the points by kind with all that was left out.

    Examples
    --------
    >>> read_report(b"T/K,density (g/mL)\\n298.15,1.367", "bmim PF6").notes
    ['The density comes with no pressure, and is taken to be at 1 atm.']
    """
    reading = interpret(load(path), liquid, solute, columns)
    if reading.failure:
        raise InputError(reading.failure)
    return reading


def read_measurements(
    path: File,
    liquid: str | Liquid | None = None,
    solute: str | Solute | None = None,
    *,
    columns: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """Read a file as `ileos.read_measurements` does, but without comparing its points with the models.

    Examples
    --------
    >>> read_measurements(b"T/K,p/bar,x\\n313.15,10,0.13", "bmim PF6", "CO2")["p_MPa"].tolist()
    [1.0]
    """
    reading = read_report(path, liquid, solute, columns=columns)
    for text in filter(None, (reading.omissions, *reading.cautions)):
        warnings.warn(text, stacklevel=2)
    return reading.to_frame()
