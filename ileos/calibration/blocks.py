"""Turn measurements into blocks of residuals, with offsets for those who measured them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..models.arithmetic import Array
from ..models.descriptors import family_of
from ..models.fluid import Mixture, Values
from ..models.trends import structure
from ..substances import Liquid
from .forms import MINOR_GASES, Form, Noise, Terms
from .linearised import LINEARISED
from .observations import liquids_of, logarithm, papers
from .problem import Block, Key, Prior, Residuals, Solve, Trends

# The groups of coefficients that take part in a fit and in no prediction.
OFFSETS, RULES = "offsets", "rules"
# What a point with no solution costs, as a deviation in the logarithm.
UNSOLVED_COST = 3.0
_TYPICAL_PRESSURE = 1e6


@dataclass
class Assembly:
    """Builds the mixture of some points from their trends, by the rule of the fitted set itself."""

    form: Form
    liquids: Sequence[Liquid]
    solute: str = ""

    def __post_init__(self) -> None:
        each = [structure(liquid) for liquid in self.liquids]
        self._structure = {name: np.array([float(one[name]) for one in each]) for name in (each or [{}])[0]}

    @property
    def groups(self) -> list[str]:
        return ["liquid", self.solute]

    def liquid(self, trends: Trends) -> Values:
        own = {name: values for (group, name), values in trends.items() if group == "liquid"}
        return self.form.parameter_set.rule({"log_influence": 0.0, **own}, self._structure)

    def pair(self, trends: Trends) -> Values:
        return {name: values for (group, name), values in trends.items() if group == self.solute}

    def __call__(self, trends: Trends) -> Mixture:
        if not self.solute:
            return Mixture(self.form.model.fluid, (self.liquid(trends),), {})
        components = self.form.solute(self.solute), self.liquid(trends)
        return Mixture(self.form.model.fluid, components, {(0, 1): self.pair(trends)})

    def residuals(self, name: str, T: Array, p: Array, wanted: Array | float = 0.0) -> Solve:
        """Return a block's solver for the logarithm of a property, less what it should be."""

        def solve(trends: Trends) -> tuple[Array, Residuals]:
            predict = LINEARISED[name](self(trends), T, p)

            def nearby(trial: Trends) -> Array:
                missed = predict(self(trial)) - wanted
                return np.where(np.isfinite(missed), missed, UNSOLVED_COST)

            return nearby(trends), nearby

        return solve


def follow(
    rules: Mapping[str, Terms], points: Iterable[Mapping[str, float]]
) -> tuple[list[dict[Key, float]], dict[Key, Prior]]:
    """Return what to add to a block's residuals so that they follow the sum of some rules, and the rules' priors.

    Each point is given as the amount of each of its terms.
    """
    rows, priors = [], {}
    for amounts in points:
        row: dict[Key, float] = {}
        for term, amount in amounts.items():
            for name, rule in rules.items():
                if prior := rule.get(family_of(term)):
                    row[RULES, name, term], priors[RULES, name, term] = -amount, prior
        rows.append(row)
    return rows, priors


def _offsets(noise: Noise, rows: pd.DataFrame) -> tuple[list[dict[Key, float]], dict[Key, Prior]]:
    """Return the offsets that act on each row, and their priors."""
    acting: list[dict[Key, float]] = []
    priors = {}
    for name, topic, liquid, source, p in rows[["property", "topic", "il", "source", "p"]].itertuples(index=False):
        paper, laboratory = papers().get(source, (f"{source} {liquid}",) * 2)
        drift = np.clip(np.log(max(p, 1.0) / _TYPICAL_PRESSURE), -3, 3)
        names = {"laboratory": laboratory, "paper": paper, "series": f"{paper} {liquid}", "pressure_drift": paper}
        acting.append({})
        for level, who in names.items():
            if width := getattr(noise, level):
                key = (OFFSETS, f"{topic} {name}", f"{level}:{who}")
                acting[-1][key] = drift if level == "pressure_drift" else 1.0
                priors[key] = Prior(0.0, width, noise.heavy_tails)
    return acting, priors


def _weights(form: Form, noise: Noise, rows: pd.DataFrame) -> Array:
    size = rows.groupby(["source", "il"])["value"].transform("size").to_numpy()
    weights = 1 / (1 + (size - 1) / noise.points)
    if form.high_pressure:
        high = (rows["property"] == "solubility") & (rows["p"] > form.high_pressure["above_Pa"])
        weights *= np.where(high, form.high_pressure["weight"], 1.0)
    return weights


def measured_blocks(form: Form, rows: pd.DataFrame) -> tuple[list[Block], dict[Key, Prior]]:
    """Return one block for each property and solute among some observations, and the priors of their offsets."""
    blocks: list[Block] = []
    priors: dict[Key, Prior] = {}
    for (name, solute), part in rows.groupby(["property", "solute"], sort=False):
        noise = form.noise["minor_gas" if solute in MINOR_GASES else name]
        assembly = Assembly(form, liquids_of(part), solute)
        solve = assembly.residuals(name, part["T"].to_numpy(), part["p"].to_numpy(), logarithm(part))
        acting, own = _offsets(noise, part)
        weights = _weights(form, noise, part)
        blocks.append(
            Block(assembly.liquids, assembly.groups, solve, noise.scatter, weights, noise.heavy_tails, acting)
        )
        priors |= own
    return blocks, priors
