"""What a user's fit found, and what to be wary of."""

import os
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..data.parameter_file import UserParameters
from .estimation import Estimate, Unknown
from .observations import Observations, name_points


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """The result of `ileos.fit`.

    Attributes
    ----------
    table : DataFrame
        A row per model and parameter: ``start``, ``value``, the interval ``low_95`` to ``high_95``, and the average
        absolute deviation over the ``points`` solved, before and after.
    residuals : DataFrame
        A row per model and point, with the fitted value and the deviation in percent before and after.
    warnings : tuple of str
        Points left out, parameters on a bound, and parameters that the points cannot determine.
    notes : tuple of str
        Temperature slopes that apply although they were not fitted.
    parameters : UserParameters
        Pass it as ``parameters`` to `ileos.system`. If the fit started from a file, this holds that file's systems too.
    """

    observations: Observations
    table: pd.DataFrame
    residuals: pd.DataFrame
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    parameters: UserParameters

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the parameters to a TOML file, which ``parameters=path`` loads."""
        self.parameters.save(path)

    def __repr__(self) -> str:
        remarks = [*(f"note: {note}" for note in self.notes), *(f"warning: {warning}" for warning in self.warnings)]
        return "\n".join([self.table.to_string(index=False, float_format="{:.5g}".format), *remarks])


def cautions(unknowns: Sequence[Unknown], found: Estimate, residuals: pd.DataFrame) -> list[str]:
    """Return a sentence for each thing that makes one model's fit less than it seems."""
    unsolved = residuals[residuals["reason"] != ""]
    sentences = [
        f"no solution for {name_points(rows)}, which the fit leaves out: {str(reason).rstrip('.')}."
        for reason, rows in unsolved.groupby("reason", sort=False)
    ]
    for unknown, value, on_bound in zip(unknowns, found.values, found.on_bound, strict=True):
        if on_bound:
            side = "lower" if value - unknown.low < unknown.high - value else "upper"
            sentences.append(f"{unknown.name} sits on its {side} bound, {value:.4g}, so its interval does not hold.")
    vague = found.half_widths > np.array([unknown.vague for unknown in unknowns])
    if vague.any():
        names = ", ".join(unknown.name for unknown, flag in zip(unknowns, vague, strict=True) if flag)
        sentences.append(
            f"the points cannot determine {names}. Fit fewer parameters, or add points at other conditions."
        )
    if not found.converged:
        sentences.append("the search stopped short of a minimum, so the values and intervals are rough.")
    return sentences
