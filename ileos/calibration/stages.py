"""The order of a calibration: the liquids with CO2 first, then everything that builds on them."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from ..models import REGISTRY
from ..substances import parse_solute
from . import transfer
from .blocks import limit_blocks, measured_blocks
from .forms import MINOR_GASES, Form, priors
from .observations import COLUMNS
from .problem import Coefficients, Problem

LIQUID_TOPICS = ("density", "vapor_pressure", "CO2", "alkanes")
# Gases that dissolve by dispersion alone, among which ln H falls almost linearly with the critical temperature.
SIMPLE_GASES = ("H2", "CO", "O2", "CH4", "C2H6")
_REFERENCE_TEMPERATURES = np.array([298.15, 333.15, 373.15])


def topics(form: Form) -> list[str]:
    """Return the kinds of measurement that a form is fitted to."""
    optional = [*["alkanes"] * form.alkanes, *MINOR_GASES * bool(form.gas), *["H2O"] * bool(form.water)]
    return ["density", "vapor_pressure", "surface_tension", "CO2", *optional]


def problem(stage: str, form: Form, rows: pd.DataFrame, held: Coefficients) -> Problem:
    """Return one stage of the fit to some observations."""
    own = rows[rows["topic"].isin(topics(form)) & rows["topic"].isin(STAGES[stage])]
    blocks = measured_blocks(form, own)
    if stage == "liquids":
        unknowns = priors("liquid", form.liquid) | priors("CO2", form.co2)
        return Problem(blocks + limit_blocks(form), unknowns, {("liquid", "log_influence", "base"): 0.0})
    if stage == "surface":
        unknowns = priors("liquid", {"log_influence": form.influence})
    elif stage == "water":
        unknowns = priors("H2O", form.water) | transfer.water_priors()
        blocks.append(transfer.water_block(form))
    else:
        unknowns, affinity = transfer.class_priors(), transfer.chain_affinity(rows)
        for gas in own["topic"].unique():
            unknowns |= priors(gas, form.gas) | transfer.own_priors(gas, affinity, measured=True)
            blocks.append(transfer.transfer_block(form, gas, held))
    return Problem(blocks, unknowns, held)


STAGES = {"liquids": LIQUID_TOPICS, "surface": ("surface_tension",), "gases": MINOR_GASES, "water": ("H2O",)}


def fit(
    form: Form, rows: pd.DataFrame, start: Coefficients | None = None, needed: Collection[str] = ()
) -> Coefficients:
    """Fit a form to some observations. ``needed`` names the topics to be predicted, if not all are."""
    wanted = set(topics(form)) & set(needed or topics(form))
    found: Coefficients = {("liquid", "log_influence", "base"): 0.0}
    for stage, subjects in STAGES.items():
        if stage == "liquids" or wanted & set(subjects):
            found |= problem(stage, form, rows, found).fit(start or {})
    return found


def _critical_temperature(gas: str) -> float:
    record = REGISTRY["patel-teja"].sets["published"].solute(parse_solute(gas), {})
    assert record is not None
    return float(record.values["Tc"])


def estimate(form: Form, gas: str, known: Coefficients) -> Coefficients:
    """Give a gas with no data the Henry constants that its critical temperature suggests in the reference liquid."""
    guides, T = [other for other in SIMPLE_GASES if other != gas], _REFERENCE_TEMPERATURES
    logs = [transfer.log_henry(form, known, other, [transfer.REFERENCE_LIQUID] * T.size, T) for other in guides]
    slope, offset = np.polyfit([_critical_temperature(other) for other in guides], logs, 1)
    henry = np.exp(offset + slope * _critical_temperature(gas))
    row = (gas, "henry_constant", transfer.REFERENCE_LIQUID.name, gas, T, 0.0, henry, "rule", False)
    blocks = measured_blocks(form, pd.DataFrame(dict(zip(COLUMNS, row, strict=True))))
    # Henry constants cannot tell a size correction from an energy correction, so only the latter is fitted.
    main = form.model.binary[0]
    unknowns = priors(gas, {name: form.gas[name] for name in (main.name, str(main.slope))})
    unknowns |= transfer.own_priors(gas, measured=False)
    return Problem([*blocks, transfer.transfer_block(form, gas, known)], unknowns, known).fit({})
