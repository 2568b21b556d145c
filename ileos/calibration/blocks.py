"""Turn measurements and declared priors into blocks of residuals."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..constants import R
from ..models.arithmetic import Array
from ..models.fluid import Mixture
from ..solvers import interface, saturation, solubility, split, volumetric
from ..solvers.density import density
from ..solvers.derivatives import gradients
from ..solvers.failures import MAX_SOLUBILITY, Failure
from ..substances import FAMILIES, LIQUIDS, Family, Liquid, parse_liquid, parse_solute
from .forms import Form
from .problem import Block, Residuals, Trends

# The relative scatter beyond which a residual counts by its size instead of its square.
SCATTER = {
    "density": 0.001,
    "vapor_pressure": 0.05,
    "surface_tension": 0.01,
    "solubility": 0.02,
    "henry_constant": 0.02,
    "activity_coefficient": 0.06,
    "water_in_liquid": 0.03,
    "liquid_in_water": 0.15,
}
# A series (one source, liquid and property) weighs as this many points, however many it has.
SERIES_WEIGHT = 4.0
CONFLICT_WEIGHT = 0.25
# What a point with no solution costs, as a deviation in the logarithm.
_UNSOLVED = 1.0
# The declared prior on volatility is 1e-4 Pa at 350 K; the penalty starts below it, so that the limit itself holds.
VOLATILITY_T, _VOLATILITY_ONSET = 350.0, 2e-5
# In ln H: each liquid should beat the one before by about four times this tolerance.
_ORDER_TOLERANCE, _ORDER_MARGIN = 0.005, 4.0
_ANCHORS = [Liquid(family, n) for family in FAMILIES for n in (1, 2, 4, 8, 14, 18)]

Predict = Callable[[Mixture], Array]


def _linearised_solubility(mixture: Mixture, T: Array, p: Array) -> tuple[Array, Predict]:
    """Solve, and return with the answer one Newton step from it, which serves for nearly equal parameters."""
    (x,), failure = solubility.solubility(mixture, T, p)
    x = np.where(failure == Failure.MIXES_COMPLETELY, MAX_SOLUBILITY, x)
    rho = density(mixture.at(T), p, np.array([x, 1 - x]))

    def state(trial: Mixture, x: Array, rho: Array) -> Array:
        mu, z = gradients(trial.at(T), rho[None], np.array([x, 1 - x])[:, None])
        return np.array([mu[0, 0] + np.log(x * rho), z[0] * rho * R * T])

    here, step = state(mixture, x, rho), 1e-6
    richer, denser = state(mixture, x * (1 + step), rho) - here, state(mixture, x, rho * (1 + step)) - here

    def at_fixed_pressure(change: Array) -> Array:
        return change[0] - denser[0] * change[1] / denser[1]

    response = np.where(failure == Failure.NONE, -step / at_fixed_pressure(richer), 0.0)
    return x, lambda trial: x * np.exp(response * at_fixed_pressure(state(trial, x, rho) - here))


def linearised_water(mixture: Mixture, rows: dict[str, Array], il_rich: bool) -> tuple[Array, Predict]:
    """Solve from the previous solution, which ``rows`` keeps, and linearise as for the solubility."""
    T, p = rows["T"], rows["p"]

    def measured_side(s: Array) -> Array:
        return 1 / (1 + np.exp(-s[0] if il_rich else s[1]))

    start = rows.get("logits", np.full((2, T.size), np.nan))
    s, failure = split.settle(mixture.at(T), p, np.where(np.isnan(start), [[-1.0], [8.0]], start), "liquid")
    s[:, failure != Failure.NONE] = np.nan
    rows["logits"] = s
    return measured_side(s), lambda trial: measured_side(s + split.tangent_step(trial.at(T), p, s, "liquid"))


def _predict(name: str, mixture: Mixture, rows: dict[str, Array]) -> tuple[Array, Predict]:
    T, p = rows["T"], rows["p"]
    if name == "solubility":
        return _linearised_solubility(mixture, T, p)
    if name in ("water_in_liquid", "liquid_in_water"):
        return linearised_water(mixture, rows, il_rich=name == "water_in_liquid")
    direct: Predict = {
        "density": lambda trial: volumetric.mass_density(trial, T, p)[0],
        # Every measured vapour pressure is below 30 Pa, where this equals the full solution.
        "vapor_pressure": lambda trial: saturation.zero_pressure_fugacity(trial, T)[0],
        "surface_tension": lambda trial: interface.surface_tension(trial, T)[0],
        "henry_constant": lambda trial: solubility.henry_constant(trial, T)[0],
        "activity_coefficient": lambda trial: solubility.activity_coefficient(trial, T, p)[0],
    }[name]
    return direct(mixture), direct


@dataclass
class Assembly:
    """Builds the mixture of some points from their trends, by the rules of the fitted set itself."""

    form: Form
    liquids: list[Liquid]
    solute: str = ""

    def __post_init__(self) -> None:
        self.n = np.array([float(liquid.n) for liquid in self.liquids])
        self.mass = np.array([1000 * liquid.molar_mass for liquid in self.liquids])

    def __call__(self, trends: Trends) -> Mixture:
        fitted = self.form.parameter_set
        own, pair = ({name: v for (role, name), v in trends.items() if role == wanted} for wanted in ("liquid", "pair"))
        liquid = {**fitted.rule(own, self.n), "molar_mass": self.mass}
        if not self.solute:
            return Mixture(self.form.model.fluid, (liquid,), {})
        record = fitted.solute(parse_solute(self.solute), {})
        assert record is not None
        return Mixture(self.form.model.fluid, (record.values, liquid), {(0, 1): pair})


def _weights(form: Form, rows: pd.DataFrame) -> Array:
    size = rows.groupby(["source", "il", "property", "topic"])["value"].transform("size").to_numpy()
    # A series of one or two points says less than a full one.
    weights = np.minimum(SERIES_WEIGHT / size, SERIES_WEIGHT / 3) * np.where(rows["conflict"], CONFLICT_WEIGHT, 1.0)
    return weights * form.emphasis(rows)


def _measured_block(form: Form, name: str, solute: str, rows: pd.DataFrame) -> Block:
    liquids = [parse_liquid(liquid) for liquid in rows["il"]]
    assemble = Assembly(form, liquids, solute)
    columns = {key: rows[key].to_numpy(dtype=float) for key in ("T", "p", "value", "weight")}

    def misfit(predicted: Array) -> Array:
        deviation = np.log(predicted / columns["value"])
        return np.where(np.isfinite(deviation), deviation, _UNSOLVED) / SCATTER[name]

    def solve(trends: Trends) -> tuple[Array, Residuals]:
        predicted, nearby = _predict(name, assemble(trends), columns)
        return misfit(predicted), lambda trial: misfit(nearby(assemble(trial)))

    return Block(liquids, form.groups(solute), solve, columns["weight"])


def measured_blocks(form: Form, rows: pd.DataFrame) -> list[Block]:
    """Return one block for each property and solute among some observations."""
    groups = rows.assign(weight=_weights(form, rows)).groupby(["property", "solute"], sort=False)
    return [_measured_block(form, name, solute, part) for (name, solute), part in groups]


def _limit_block(form: Form, excess: Residuals) -> Block:
    def residuals(trends: Trends) -> Array:
        return np.maximum(np.nan_to_num(excess(trends), nan=100.0), 0.0)

    return Block(_ANCHORS, form.groups(""), lambda t: (residuals(t), residuals), np.ones(len(_ANCHORS)), robust=False)


def _order_block(form: Form) -> Block:
    """Carry to every liquid the order that the measured ones show: more CO2 with each carbon, and most with NTf2."""
    place = {liquid: np.eye(len(LIQUIDS))[index] for index, liquid in enumerate(LIQUIDS)}
    pairs = [(liquid, Liquid(liquid.family, liquid.n - 1)) for liquid in LIQUIDS if liquid.n > 1]
    pairs += [(Liquid(Family("mim", "NTf2"), each.n), each) for each in LIQUIDS if each.family.anion != "NTf2"]
    contrasts = np.array([place[better] - place[worse] for better, worse in pairs])
    assemble, T = Assembly(form, list(LIQUIDS), "CO2"), np.full(len(LIQUIDS), 313.15)

    def log_henry(trends: Trends) -> Array:
        return np.nan_to_num(np.log(solubility.henry_constant(assemble(trends), T)[0])) / _ORDER_TOLERANCE

    solve, weights = (lambda trends: (log_henry(trends), log_henry)), np.ones(len(pairs))
    return Block(LIQUIDS, form.groups("CO2"), solve, weights, robust=False, contrasts=contrasts, margin=_ORDER_MARGIN)


def limit_blocks(form: Form) -> list[Block]:
    """Return the one-sided priors that hold for every liquid, measured or not."""
    assemble, T = Assembly(form, _ANCHORS), np.full(len(_ANCHORS), VOLATILITY_T)

    def volatility(trends: Trends) -> Array:
        return 2 * np.log(saturation.zero_pressure_fugacity(assemble(trends), T)[0] / _VOLATILITY_ONSET)

    def above(name: str, ceiling: float) -> Residuals:
        return lambda trends: 500 * (trends["liquid", name] / ceiling - 1)

    limits = [volatility, *(above(name, ceiling) for name, ceiling in form.ceilings.items())]
    return [*(_limit_block(form, excess) for excess in limits), _order_block(form)]
