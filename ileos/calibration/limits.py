"""What is declared of every liquid, measured or not: its volatility, and the ranges of its parameters."""

from collections.abc import Callable, Collection, Sequence
from functools import cache

import numpy as np

from ..models import Parameter
from ..models.arithmetic import Array
from ..models.descriptors import terms
from ..models.fluid import Values
from ..models.model import INFLUENCE
from ..substances import ANIONS, CATIONS, Ion, Liquid
from .blocks import Assembly, follow
from .forms import Form, common, read_terms
from .problem import Block, Key, Prior, Residuals, Trends

# A limit is felt this far inside it, and is this stiff, as shares of the parameter's range.
_MARGIN, _STIFFNESS = 0.015, 0.002
_VOLATILITY_STIFFNESS = 0.3


@cache
def _cations() -> list[Ion]:
    """Return the smallest, a small, a middling and the largest cation of each kind."""
    kinds: dict[str, list[Ion]] = {}
    for cation in sorted(CATIONS, key=lambda ion: ion.molar_mass):
        kinds.setdefault(cation.kind, []).append(cation)
    return [ions[round(share * (len(ions) - 1))] for ions in kinds.values() for share in (0, 0.2, 0.5, 1)]


def anchors(anions: Collection[str], every: int = 1) -> list[Liquid]:
    """Return liquids that span the table, for some anions. ``every`` thins them out, differently for each anion."""
    wanted = [anion for anion in ANIONS if anion.name in anions]
    chosen = (Liquid.of(cation, anion) for i, anion in enumerate(wanted) for cation in _cations()[i % every :: every])
    return list(dict.fromkeys(chosen))


def volatility_block(form: Form, liquids: Sequence[Liquid]) -> Block:
    """Return the upper limit of the vapour pressure."""
    settings, assembly = common()["volatility"], Assembly(form, liquids)
    T = np.full(len(liquids), settings["T_K"])
    solve = assembly.residuals("vapor_pressure", T, 0 * T, np.log(settings["onset_Pa"]))
    return Block(liquids, assembly.groups, solve, _VOLATILITY_STIFFNESS, one_sided=True)


def volatility_line(form: Form, liquids: Sequence[Liquid]) -> tuple[Block, dict[Key, Prior]]:
    """Return how far the liquids' vapour pressures are from one smooth trend, and the priors of that trend."""
    settings, assembly = common()["volatility"], Assembly(form, liquids)
    T = np.full(len(liquids), settings["T_K"])
    rows, priors = follow(
        {"volatility": read_terms("common.toml, volatility.line", settings["line"])}, map(terms, liquids)
    )
    solve = assembly.residuals("vapor_pressure", T, 0 * T)
    return Block(liquids, assembly.groups, solve, settings["tolerance"], linear=rows), priors


def _range_block(assembly: Assembly, values: Callable[[Trends], Values], parameter: Parameter) -> Block:
    low, high = parameter.low, assembly.form.ceilings.get(parameter.name, parameter.high)
    middle = np.full(len(assembly.liquids), (low + high) / 2)

    def excess(trends: Trends) -> Array:
        # Peng-Robinson lacks one of the cubic's parameters.
        share = (values(trends).get(parameter.name, middle) - low) / (high - low)
        return np.abs(share - 0.5) - 0.5 + _MARGIN

    def solve(trends: Trends) -> tuple[Array, Residuals]:
        return excess(trends), excess

    return Block(assembly.liquids, assembly.groups, solve, _STIFFNESS, one_sided=True)


def range_blocks(form: Form, liquids: Sequence[Liquid], solute: str = "") -> list[Block]:
    """Return the limits of the liquid's parameters or, with a solute, of the pair's."""
    assembly = Assembly(form, liquids, solute)
    if solute:
        return [
            _range_block(assembly, assembly.pair, each) for each in form.model.binary if each.name in form.spec(solute)
        ]
    return [_range_block(assembly, assembly.liquid, each) for each in form.model.pure if each is not INFLUENCE]
