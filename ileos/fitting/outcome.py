"""What a user's fit found, and what to be wary of."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from operator import or_
from typing import Any

import numpy as np
import pandas as pd
from markupsafe import Markup

from ..data.parameter_file import UserParameters
from ..figures import draw
from ..properties import PROPERTIES
from .estimation import Estimate, Unknown
from .observations import Observations, name_points

_DIGITS = "{:.5g}".format


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """The result of `ileos.fit`.

    Attributes
    ----------
    table : DataFrame
        A row per model and parameter: ``start``, ``value``, the interval ``low_95`` to ``high_95``, and the average
        absolute deviation over the ``points`` solved, before and after. If several properties or gases were fitted,
        ``property`` and ``solute`` tell their rows apart.
    residuals : DataFrame
        A row per model and point, with the fitted value and the deviation in percent before and after.
    warnings : tuple of str
        Points left out, parameters on a bound, and parameters that the points cannot determine.
    notes : tuple of str
        Temperature slopes that apply although they were not fitted.
    parameters : UserParameters
        Pass it as ``parameters`` to `ileos.system`. If the fit started from a file, this holds that file's systems too.
    entries : UserParameters
        Only the systems that were fitted now.
    observations : Observations
        The points; of several kinds, the last that an equation of state was fitted to.
    """

    observations: Observations
    table: pd.DataFrame
    residuals: pd.DataFrame
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    parameters: UserParameters
    entries: UserParameters = field(default_factory=UserParameters)
    parts: tuple["Fit", ...] = ()

    @property
    def steps(self) -> tuple["Fit", ...]:
        """The fit of each property and gas, in the order in which they were made."""
        return self.parts or (self,)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the parameters to a TOML file, which ``parameters=path`` loads.

        Parameters
        ----------
        path : str or path

        Examples
        --------
        >>> import ileos
        >>> ileos.fit(liquid="[C4mim][PF6]", model="gc-eos").save("mine.toml")
        >>> ileos.system("[C4mim][PF6]", parameters="mine.toml").model
        'gc-eos'
        """
        self.parameters.save(path)

    def to_frame(self) -> pd.DataFrame:
        """Return the fitted parameters as a table.

        Returns
        -------
        DataFrame
            A copy of ``table``, with the warnings and the notes in its ``attrs``.

        Examples
        --------
        >>> import ileos
        >>> list(ileos.fit(liquid="[C4mim][PF6]", model="gc-eos").to_frame()["parameter"])
        ['dc']
        """
        table = self.table.copy()
        table.attrs = {"warnings": list(self.warnings), "notes": list(self.notes)}
        return table

    def plot(self) -> Any:
        """Draw the points, the fitted curves and the deviations.

        Returns
        -------
        Figure
            It shows itself in a notebook. ``save(path)`` writes one HTML file that needs no internet.

        Examples
        --------
        >>> import ileos
        >>> ileos.fit(liquid="[C4mim][PF6]", model="gc-eos").plot().save("fit.html")
        """
        return draw("fit", self)

    def _remarks(self) -> list[str]:
        return [*(f"note: {note}" for note in self.notes), *(f"warning: {warning}" for warning in self.warnings)]

    def __repr__(self) -> str:
        return "\n".join([self.table.to_string(index=False, float_format=_DIGITS), *self._remarks()])

    def _repr_html_(self) -> str:
        remarks = (Markup("<p>{}</p>").format(text[0].upper() + text[1:]) for text in self._remarks())
        return "".join([self.table.to_html(index=False, float_format=_DIGITS, na_rep=""), *remarks])


def _joined(fits: Sequence[Fit], observations: Observations, labels: Sequence[dict[str, str]]) -> Fit:
    def stacked(name: str) -> pd.DataFrame:
        tables = [getattr(each, name).assign(**label) for each, label in zip(fits, labels, strict=True)]
        table = pd.concat(tables, ignore_index=True)
        return table[[*labels[0], *(column for column in table if column not in labels[0])]]

    entries = reduce(or_, (each.entries for each in fits))
    warnings = dict.fromkeys(text for each in fits for text in (*each.observations.omissions, *each.warnings))
    notes = dict.fromkeys(note for each in fits for note in each.notes)
    return Fit(observations, stacked("table"), stacked("residuals"), (*warnings,), (*notes,), entries, entries)


def side_by_side(fits: Sequence[Fit]) -> Fit:
    """Join several models' fits to the same points."""
    return _joined(fits, fits[0].observations, [{}] * len(fits))


def in_turn(steps: Sequence[Fit]) -> Fit:
    """Join the fits to several kinds of points."""
    if len(steps) == 1:
        return steps[0]
    observed = [step.observations for step in steps]
    last = max(reversed(observed), key=lambda part: not PROPERTIES[part.property.method].correlation)
    labels = [{"property": part.property.method, "solute": str(part.solute or "")} for part in observed]
    return replace(_joined(steps, last, labels), parts=tuple(steps))


def unsolved_points(residuals: pd.DataFrame) -> list[str]:
    """Return a sentence for each reason why a model has no solution at some points."""
    return [
        f"no solution for {name_points(rows)}, which the fit leaves out: {str(reason).rstrip('.')}."
        for reason, rows in residuals[residuals["reason"] != ""].groupby("reason", sort=False)
    ]


def cautions(unknowns: Sequence[Unknown], found: Estimate) -> list[str]:
    """Return a sentence for each thing that makes one model's parameters less than they seem."""
    sentences = []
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
