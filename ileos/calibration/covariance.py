"""Carry a calibration's covariance over to the Henry constants of any liquid, so that an interval needs no solver."""

from collections.abc import Sequence

import numpy as np

from ..models.arithmetic import Array
from ..models.descriptors import family_of, terms
from ..substances import Liquid
from ..systems.uncertainty import Errors, coldness
from . import gas_rule
from .blocks import Assembly
from .problem import Block, Problem
from .stages import Calibration

_TEMPERATURES = np.array([298.15, 353.15])
_SHARED = ("base", "size", "size_squared", "chain", "alkyl", "aromatic", "head", "anion")
# Directions with less variance than this, in ln H, are dropped.
_NEGLIGIBLE = 1e-5


def _slopes(found: Calibration, problem: Problem, gas: str, liquids: Sequence[Liquid]) -> Array:
    """Return the slopes of ln H at the reference temperature and of its warming: shape (liquids, 2, unknowns)."""
    assembly, T = Assembly(found.data.form, [*liquids, *liquids], gas), np.repeat(_TEMPERATURES, len(liquids))
    block = Block(assembly.liquids, assembly.groups, assembly.residuals("henry_constant", T, 0 * T), 1.0)
    at_each = problem.jacobian(block, found.coefficients).reshape(2, len(liquids), -1)
    return np.einsum("ij,jlu->liu", np.linalg.inv(np.vander(coldness(_TEMPERATURES), increasing=True)), at_each)


def _projected(found: Calibration, problem: Problem, gas: str) -> tuple[list[str], Array]:
    """Return some terms, and the slopes of their coefficients in ln H."""
    measured = found.data.measured(gas)
    liquids = list(dict.fromkeys([*measured, *found.data.anchors]))
    families = (*_SHARED, "anion_chain") if gas == "CO2" else _SHARED
    names = sorted({term for liquid in liquids for term in terms(liquid) if family_of(term) in families})
    names += [f"liquid:{liquid.name}" for liquid in measured]
    slopes = _slopes(found, problem, gas, liquids)
    amounts = Errors(names, np.empty(0), 0.0).amounts(liquids)
    projected = np.tensordot(np.linalg.pinv(amounts, rcond=1e-4), slopes, 1)
    return names, projected


def compact(covariance: Array) -> Array:
    """Return a factor of a covariance with as few columns as matter, shaped as `Errors.factor`."""
    variances, directions = np.linalg.eigh(covariance)
    kept = variances > _NEGLIGIBLE
    return (directions[:, kept] * np.sqrt(variances[kept])).reshape(len(covariance) // 2, 2, -1)


def errors_of(found: Calibration) -> dict[str, Errors]:
    """Return the errors of every gas of a calibration."""
    errors = {}
    for stage, gases in (("liquids", ["CO2"]), ("gases", found.data.form.gases)):
        if not gases:
            continue
        problem = found.problems[stage]
        covariance_of = problem.covariance(found.coefficients)
        for gas in gases:
            names, slopes = _projected(found, problem, gas)
            factor = compact(covariance_of(slopes.reshape(2 * len(names), -1)))
            errors[gas] = Errors(names, factor, gas_rule.own_width(gas), gas_rule.co2_power(gas, found.coefficients))
    return errors
