"""The order of a calibration: the liquids with CO2 first, then everything that builds on them."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field

import pandas as pd

from ..models.descriptors import family_of, terms
from ..substances import Liquid
from . import limits, water
from .blocks import measured_blocks
from .forms import Form, Spec
from .gas_rule import rule_block
from .observations import liquids_of
from .problem import Coefficients, Key, Prior, Problem

# Families of terms that only a measured liquid has a coefficient for.
_OWN_TERMS = ("liquid", "cation")
_GRID_THINNING = 3


def _priors(group: str, spec: Spec, measured: Iterable[Liquid], others: Iterable[Liquid]) -> dict[Key, Prior]:
    shared = (term for liquid in others for term in terms(liquid) if family_of(term) not in _OWN_TERMS)
    present = sorted({*shared, *(term for liquid in measured for term in terms(liquid))})
    return {
        (group, trend, term): families[family_of(term)]
        for trend, families in spec.items()
        for term in present
        if family_of(term) in families
    }


@dataclass
class Training:
    """A form, and the observations that it is fitted to."""

    form: Form
    rows: pd.DataFrame

    def __post_init__(self) -> None:
        # An anion with no measurement at all gets no terms, like one that is not in the table.
        anions = {liquid.anion.name for liquid in liquids_of(self.rows)}
        self.anchors, self.grid = limits.anchors(anions), limits.anchors(anions, _GRID_THINNING)

    def of(self, *topics: str) -> pd.DataFrame:
        return self.rows[self.rows["topic"].isin(set(topics) & set(self.form.topics))]

    def measured(self, topic: str) -> list[Liquid]:
        return list(dict.fromkeys(liquids_of(self.of(topic))))


def _liquids(data: Training, known: Coefficients) -> Problem:
    form = data.form
    blocks, offsets = measured_blocks(form, data.of("density", "vapor_pressure", "CO2", "alkanes"))
    line, line_priors = limits.volatility_line(form, data.grid)
    blocks += [line, limits.volatility_block(form, data.anchors), *limits.range_blocks(form, data.anchors)]
    block, rule = rule_block(form, "CO2", known, data.anchors, data.measured("CO2"))
    blocks += [block, *limits.range_blocks(form, data.anchors, "CO2")]
    spec = {name: priors for name, priors in form.spec("liquid").items() if name != "log_influence"}
    unknowns = _priors("liquid", spec, data.measured("density"), data.anchors)
    unknowns |= _priors("CO2", form.spec("CO2"), data.measured("CO2"), data.anchors)
    return Problem(blocks, unknowns | line_priors | rule | offsets, known)


def _surface(data: Training, known: Coefficients) -> Problem:
    blocks, offsets = measured_blocks(data.form, data.of("surface_tension"))
    spec = {"log_influence": data.form.spec("liquid")["log_influence"]}
    return Problem(blocks, _priors("liquid", spec, data.measured("surface_tension"), data.anchors) | offsets, known)


def _gases(data: Training, known: Coefficients) -> Problem:
    form, unknowns = data.form, dict[Key, Prior]()
    blocks, others = measured_blocks(form, data.of(*form.gases))
    for gas in form.gases:
        measured = data.measured(gas)
        # Henry constants cannot tell a size correction from an energy correction, so an unmeasured gas has the latter.
        main = form.model.binary[0]
        spec = {name: each for name, each in form.spec(gas).items() if measured or name in (main.name, main.slope)}
        unknowns |= _priors(gas, spec, measured, data.anchors)
        block, rule = rule_block(form, gas, known, data.grid, measured)
        blocks += [block, *limits.range_blocks(form, data.anchors, gas)[:1]]
        others |= rule
    return Problem(blocks, unknowns | others, known)


def _water(data: Training, known: Coefficients) -> Problem:
    form, rows = data.form, data.of("H2O")
    blocks, offsets = measured_blocks(
        form, rows[[each.anion.name in form.water["anions"] for each in liquids_of(rows)]]
    )
    line, rule = water.line(form)
    blocks += [line, water.no_third_liquid(form), *limits.range_blocks(form, water.anchors(form), "H2O")]
    return Problem(blocks, _priors("H2O", form.spec("H2O"), [], water.anchors(form)) | rule | offsets, known)


STAGES: dict[str, Callable[[Training, Coefficients], Problem]] = {
    "liquids": _liquids,
    "surface": _surface,
    "gases": _gases,
    "water": _water,
}


@dataclass
class Calibration:
    """The coefficients that a fit found, with the problem of each stage, which knows their covariance."""

    data: Training
    coefficients: Coefficients = field(default_factory=dict)
    problems: dict[str, Problem] = field(default_factory=dict)


def stages_of(form: Form) -> list[str]:
    """Return the stages that a form has, in order."""
    return ["liquids", "surface", *["gases"] * bool(form.gases), *["water"] * ("H2O" in form.topics)]


def fit(form: Form, rows: pd.DataFrame, start: Coefficients | None = None, keep: Collection[str] = ()) -> Calibration:
    """Fit a form to some observations. The stages in ``keep`` take their coefficients from ``start`` as they are."""
    found = Calibration(Training(form, rows))
    for stage in stages_of(form):
        problem = found.problems[stage] = STAGES[stage](found.data, dict(found.coefficients))
        found.coefficients |= problem.kept(start or {}) if stage in keep else problem.fit(start or {})
    return found
