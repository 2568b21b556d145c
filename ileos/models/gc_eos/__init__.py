"""GC-EOS."""

from typing import Any

import numpy as np

from ..arithmetic import Array
from ..fluid import Values
from ..model import INFLUENCE, Model, Parameter
from ..trends import FittedSet, Rule
from .published import Published
from .terms import GcEos

# In cm³/mol: what a CH2 adds to a liquid, and the head whose surface is exp(log_q), that of [Cnmim][NTf2].
_CH2_VOLUME, _HEAD_VOLUME = 17.0, 225.0
# dc³ over the molar volume.
_HARD_VOLUME = 1.09


def _fitted_liquid(trend: Values) -> dict[str, Any]:
    paraffin = _CH2_VOLUME * (trend["n_CH3"] + trend["n_CH2"])
    head_volume = np.maximum(trend["molar_volume"] - paraffin, _CH2_VOLUME)
    return {
        "q": np.exp(trend["log_q"]) * (head_volume / _HEAD_VOLUME) ** 0.75,
        "g_star": np.exp(trend["log_g_star"]),
        **{name: trend[name] for name in ("g_prime", "k_paraffin", "alpha_head", "alpha_paraffin")},
        "T_star": 600.0,
        **{name: trend[name] for name in ("n_CH3", "n_CH2", "Tc")},
        "dc": (_HARD_VOLUME * trend["molar_volume"]) ** (1 / 3),
    }


_RULE = Rule(
    {"Tc": "K", "log_q": "", "log_g_star": "ln of atm cm⁶/mol²"}
    | dict.fromkeys(("g_prime", "k_paraffin", "alpha_head", "alpha_paraffin"), ""),
    dict.fromkeys(("k_star", "k_prime", "alpha_ij", "alpha_ji"), ""),
    _fitted_liquid,
)


def _slope_factor(solute: Values, liquid: Values, k_star: float, T: Array) -> Array:
    return k_star * np.log(2 * T / (solute["T_star"] + liquid["T_star"]))


_PUBLISHED = Published()

MODEL = Model(
    name="gc-eos",
    label="GC-EOS",
    fluid=GcEos,
    pure=(
        Parameter("dc", "dc", "cm/mol^⅓", "Hard-sphere diameter of the whole molecule", 4, 12),
        Parameter("q", "q", "", "Surface of the head group: the cation's ring with the anion", 2, 15),
        Parameter("g_star", "g*", "atm cm⁶/mol²", "Attraction between two head groups at 600 K", 2e5, 5e6),
        Parameter("g_prime", "g′", "", "How the head group's attraction changes with temperature", -3, 1),
        Parameter("k_paraffin", "k*ₚ", "", "Scales the attraction between the head and CH₂ or CH₃", 0.3, 1.5),
        Parameter("alpha_head", "αₕₚ", "", "Non-randomness of heads around CH₂ or CH₃", -15, 15),
        Parameter("alpha_paraffin", "αₚₕ", "", "Non-randomness of CH₂ or CH₃ around a head", -15, 15),
        INFLUENCE,
    ),
    binary=(
        Parameter("k_star", "k*", "", "Scales the attraction between head and gas; a larger value dissolves more",
                  0.3, 1.5, span=0.12, slope="k_prime"),
        Parameter("alpha_ij", "αᵢⱼ", "", "Non-randomness of the liquid's heads around the gas", -20, 20, span=4),
        Parameter("alpha_ji", "αⱼᵢ", "", "Non-randomness of the gas around the liquid's heads", -20, 20, span=2),
    ),
    usual={"density": ("dc",), "vapor_pressure": ("g_star",), "gamma_infinite": ("k_paraffin",)},
    sets={"published": _PUBLISHED, "fitted": FittedSet("gc-eos_fitted", _RULE, (_PUBLISHED,))},
    slope_factor=_slope_factor,
)  # fmt: skip
