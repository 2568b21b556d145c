"""What is fitted for each model: the terms of every trend, each with its prior.

The terms are those of ``models.trends.features``. A prior is (mean, width), or just a width around zero.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from ..models import REGISTRY, Model
from ..models.arithmetic import Array
from ..models.patel_teja import HIGHEST_TRUSTED_PRESSURE
from ..models.patel_teja.groups import critical_constants
from ..models.trends import FittedSet
from ..substances import FAMILIES, GASES, Liquid
from .problem import Key, Prior

Terms = Mapping[str, float | tuple[float, float]]
Spec = Mapping[str, Terms]

MINOR_GASES = tuple(gas.name for gas in GASES if gas.name != "CO2")
# Gases of a class share how they change from liquid to liquid.
GAS_CLASSES = {"nonpolar": ("H2", "CO", "O2", "CH4", "C2H6", "N2O", "N2", "Xe"), "polar": ("H2S", "SO2")}
# Each anion, with the imidazolium family that stands for its size.
_ANIONS = {family.anion: family for family in FAMILIES if family.cation == "mim"}


def anions(width: float, prefix: str = "") -> Terms:
    """One offset for each anion, or with a prefix one slope."""
    return {prefix + anion: width for anion in _ANIONS}


def size(butyl: float, per_carbon: float) -> Terms:
    """A molecular volume: linear in n, each family starting in proportion to its critical volume from groups."""
    volumes = {family.anion: critical_constants(Liquid(family, 4)).vc for family in _ANIONS.values()}
    offsets = {
        anion: (butyl * (vc / volumes["NTf2"] - 1), 0.1 * butyl) for anion, vc in volumes.items() if anion != "NTf2"
    }
    chain = {"n": (per_carbon, 0.3 * per_carbon), "s": 0.05 * per_carbon, **anions(0.015 * per_carbon, "n_")}
    return {"base": (butyl, 0.3 * butyl), **offsets, "py": 0.1 * butyl, "mpy": 0.1 * butyl, **chain}


def influence(start: float) -> Terms:
    chain = {"n": 0.1, "s": 0.1, "s2": 0.005, **anions(0.03, "s_"), **anions(0.01, "n_")}
    return {"base": (start, 3), **anions(0.5), "pyridinium": 0.2, "mpy": 0.1, **chain}


def gas_binary(name: str, start: float, scale: float) -> Spec:
    """A minor gas's binary parameter. Its priors are wide, because the transfer rule is what restrains it."""
    ions = {**anions(scale), "pyridinium": 0.3 * scale, "mpy": 0.3 * scale}
    chain = {"s": 0.2 * scale, "n": 0.05 * scale, **anions(0.1 * scale, "s_")}
    slope = {"base": 0.01 * scale, **anions(0.002 * scale), "s": 2e-4 * scale}
    return {name: {"base": (start, 5 * scale), **ions, **chain}, f"{name}_slope": slope}


def priors(group: str, spec: Spec) -> dict[Key, Prior]:
    return {
        (group, trend, term): Prior(*prior) if isinstance(prior, tuple) else Prior(0.0, prior)
        for trend, terms in spec.items()
        for term, prior in terms.items()
    }


@dataclass(frozen=True)
class Form:
    """The calibration of one fitted set."""

    model: Model
    parameter_set: FittedSet
    liquid: Spec
    influence: Terms
    co2: Spec
    gas: Spec = field(default_factory=dict)
    """The binary parameters of each minor gas."""
    water: Spec = field(default_factory=dict)
    alkanes: bool = False
    ceilings: Mapping[str, float] = field(default_factory=dict)
    """Trends of the liquid that must stay below a value."""
    weights: Mapping[str, float] = field(default_factory=dict)
    """Less weight for a property that the equation cannot follow, so that it does not spoil the others."""
    high_pressure_weight: float = 1.0

    @property
    def name(self) -> str:
        return self.parameter_set.files[0]

    def groups(self, solute: str) -> dict[str, str]:
        """Return the groups of coefficients that act on a solute's points, each with its role."""
        classes = {name: "pair" for name, gases in GAS_CLASSES.items() if solute in gases}
        return {"liquid": "liquid", solute: "pair", **classes}

    def emphasis(self, rows: pd.DataFrame) -> Array:
        high = (rows["property"] == "solubility") & (rows["p"] > HIGHEST_TRUSTED_PRESSURE)
        by_property = [self.weights.get(name, 1.0) for name in rows["property"]]
        return np.where(high, self.high_pressure_weight, 1.0) * by_property


def _fitted(name: str, **options: str) -> tuple[Model, FittedSet]:
    fitted = REGISTRY[name].parameter_set("fitted", options)
    assert isinstance(fitted, FittedSet)
    return REGISTRY[name], fitted


_SOFT_SAFT = Form(
    *_fitted("soft-saft"),
    liquid={
        "m": {"base": (7.5, 2), **anions(1), "pyridinium": 0.2, "mpy": (0.2, 0.2), "n": (0.25, 0.15), "s": 0.1},
        "volume": size(450, 27),
        "epsilon": {"base": (360, 20), **anions(15), "pyridinium": 5, "s": 4, "n": 1, **anions(1.5, "s_")},
        "bond_energy": {"base": (5000, 1000), **anions(800)},
        "bond_volume": {"base": (2250, 200)},
    },
    influence=influence(3),
    co2={
        "xi": {"base": (0.97, 0.1), **anions(0.03), "pyridinium": 0.005, "s": 0.01, "n": 0.002, **anions(0.001, "s_")},
        "xi_slope": {"base": 3e-4, **anions(3e-5), "s": 1e-5},
        "eta": {"base": (1, 0.05), **anions(0.01), "s": 0.003},
    },
    gas={**gas_binary("xi", 1.0, 0.1), "eta": {"base": (1, 0.02)}},
    # The means are a rough fit already: from far away the liquids mix with water completely, which gives no gradient.
    water={
        "xi": {
            "base": (1.0, 0.2),
            **anions(0.05),
            "small": (0.1, 0.1),
            "pyridinium": 0.02,
            "s": 0.01,
            **anions(0.005, "s_"),
        },
        "xi_slope": {"base": (2e-4, 5e-4), **anions(2e-4), "s": 3e-5},
        "eta": {
            "base": (0.79, 0.1),
            "PF6": (-0.06, 0.05),
            "NTf2": (0.05, 0.05),
            "small": (-0.03, 0.05),
            "pyridinium": 0.03,
            "mpy": 0.02,
            "s": (-0.007, 0.01),
            "n": (-0.004, 0.003),
            "s2": 3e-4,
            **anions(0.005, "s_"),
            **anions(0.002, "n_"),
        },
        "eta_slope": {"base": (1e-4, 1e-4), "s": 1e-5},
        "bond_factor": {"base": (0.25, 0.2), **anions(0.05), "s": 0.01},
        "log_bond_scale": {"base": (6, 2), **anions(0.5)},
    },
    # The Lennard-Jones equation holds down to T/ε = 0.7, which must include 273 K.
    ceilings={"epsilon": 387.0},
)

_TPC_PSAFT = Form(
    *_fitted("tpc-psaft"),
    liquid={
        "m": {"base": (8, 2), **anions(1.2), "pyridinium": 0.2, "mpy": (0.2, 0.2), "n": (0.3, 0.15), "s": 0.1},
        "volume": size(470, 27),
        "u": {"base": (360, 40), **anions(25), "pyridinium": 6, "s": 5, "n": 1, **anions(2, "s_")},
    },
    influence=influence(3),
    co2={
        "kij": {"base": (0.1, 0.1), **anions(0.03), "pyridinium": 0.005, "s": 0.01, "n": 0.002, **anions(0.001, "s_")},
        "kij_slope": {"base": 3e-4, **anions(3e-5), "s": 1e-5},
        "bond_energy": {"base": (2200, 300), **anions(80), "s": 20},
        "bond_volume": {"base": (0.0017, 0.0002)},
    },
    gas=gas_binary("kij", 0.0, 0.1),
    ceilings={"u": 420.0},
)

_GC_EOS = Form(
    *_fitted("gc-eos"),
    liquid={
        "hard_volume": size(360, 22),
        "Tc": {"base": (1100, 100), "n": (-25, 5)},
        "q": {
            "base": (5.5, 2),
            "NTf2": (2.5, 1.5),
            "PF6": 1,
            "BF4": (-1, 1),
            "dca": (-1, 1),
            "py": 0.3,
            "mpy": (0.5, 0.3),
        },
        "g_star": {"base": (1.2e6, 4e5), **anions(3e5), "pyridinium": 3e4, "n": 1e4},
        "g_prime": {"base": (-0.7, 0.4), **anions(0.2)},
        "k_paraffin": {"base": (0.83, 0.1), **anions(0.02), "pyridinium": 0.01},
        "alpha_head": {"base": (-1, 2), **anions(0.4)},
        "alpha_paraffin": {"base": (-0.5, 1), **anions(0.2)},
    },
    influence=influence(3),
    co2={
        "k_star": {"base": (0.88, 0.15), **anions(0.06), "pyridinium": 0.01, "s": 0.005, **anions(0.002, "s_")},
        "k_prime": {"base": 0.15, **anions(0.05)},
        "alpha_ij": {"base": 4, **anions(2)},
        "alpha_ji": {"base": 1.5, **anions(0.5)},
    },
    alkanes=True,
    weights={"density": 0.1},
)

_PATEL_TEJA = Form(
    *_fitted("patel-teja"),
    liquid={
        "covolume": size(280, 16),
        "Tc": {"base": (1200, 150), **anions(100), "pyridinium": 20, "s": 20, "n": 5},
        "zeta": {"base": (0.33, 0.03)},
        "m": {"base": (1.3, 0.5), **anions(0.2), "s": 0.05, "n": 0.02},
        "n": {"base": (1.1, 0.4), **anions(0.2)},
    },
    influence=influence(3),
    co2={
        "kij": {"base": (-0.05, 0.2), **anions(0.06), "pyridinium": 0.01, "s": 0.02, "n": 0.005, **anions(0.002, "s_")},
        "kij_slope": {"base": 1e-3, **anions(1e-4), "s": 3e-5},
    },
    gas=gas_binary("kij", -0.2, 0.4),
    weights={"density": 0.1},
    high_pressure_weight=0.2,
)

_PENG_ROBINSON = replace(
    _PATEL_TEJA,
    parameter_set=_fitted("patel-teja", eos="peng-robinson")[1],
    liquid={trend: terms for trend, terms in _PATEL_TEJA.liquid.items() if trend != "zeta"},
)

FORMS = {form.name: form for form in (_SOFT_SAFT, _TPC_PSAFT, _GC_EOS, _PATEL_TEJA, _PENG_ROBINSON)}
