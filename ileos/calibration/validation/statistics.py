"""Deviations of predictions from measurements."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from .stored import UNSOLVED


def deviations(table: pd.DataFrame, column: str, by: Sequence[str]) -> pd.DataFrame:
    """Return the points, AAD, median and bias (%), typical factor and unsolved count of one column of predictions.

    An unsolved point counts as 100 % in the AAD and as a factor of 2, and stays out of the bias.
    """
    table = table[table[column].notna()]
    unsolved = table[column] == UNSOLVED
    ratio = (table[column] / table["value"]).mask(unsolved)
    parts = pd.DataFrame(
        {"error": 100 * (ratio - 1), "log": np.abs(np.log(ratio)).fillna(np.log(2)), "unsolved": unsolved}
    )
    groups = parts.assign(size=parts["error"].abs().fillna(100.0)).groupby([table[key] for key in by])
    return pd.DataFrame(
        {
            "points": groups.size(),
            "aad_percent": groups["size"].mean(),
            "median_percent": groups["size"].median(),
            "bias_percent": groups["error"].mean(),
            "factor": np.exp(groups["log"].mean()),
            "unsolved": groups["unsolved"].sum(),
        }
    )
