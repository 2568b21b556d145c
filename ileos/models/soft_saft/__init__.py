"""soft-SAFT."""

from typing import Any

import numpy as np

from ..arithmetic import Array
from ..fluid import Values
from ..model import INFLUENCE, Model, Parameter, ParameterSet
from ..trends import FittedSet, Rule
from .published import Published
from .terms import SoftSaft

COLDEST_FITTED = 0.7
_COLDEST_FOR_SLOPES = 0.75
# m σ³ in Å³, for each cm³/mol of liquid.
_SEGMENT_VOLUME = 1.53


def _cautions(name: str, liquid: Values, T: Array, p: Array) -> list[str]:
    slopes = name == "expansivity"
    limit = (_COLDEST_FOR_SLOPES if slopes else COLDEST_FITTED) * liquid["epsilon"]
    if not (limit > T).any():
        return []
    effect = "its temperature derivatives come out too small" if slopes else "it was not fitted there"
    return [f"Below {limit:.0f} K this liquid is cold for the Lennard-Jones equation: {effect}."]


def _fitted_liquid(trend: Values) -> dict[str, Any]:
    m = np.exp(trend["log_m"])
    return {
        "m": m,
        "sigma": (_SEGMENT_VOLUME * trend["molar_volume"] / m) ** (1 / 3),
        "epsilon": trend["epsilon"],
        "bond_energy": trend["bond_energy"],
        "bond_volume": trend["bond_volume"],
        "n_plus": 1,
        "n_minus": 2,
    }


_RULE = Rule(
    {"log_m": "", "epsilon": "K", "bond_energy": "K", "bond_volume": "Å³"},
    {"xi": "", "xi_slope": "1/K", "eta": "", "eta_slope": "1/K", "bond_factor": "", "log_bond_scale": ""},
    _fitted_liquid,
)
_PUBLISHED = Published()

MODEL = Model(
    name="soft-saft",
    label="soft-SAFT",
    fluid=SoftSaft,
    pure=(
        Parameter("m", "m", "", "Number of segments in the chain", 1, 20),
        Parameter("sigma", "σ", "Å", "Diameter of a segment", 2.5, 6),
        Parameter("epsilon", "ε/k", "K", "Attraction between two segments", 200, 450),
        Parameter("bond_energy", "εHB/k", "K", "Energy of a bond between two sites", 0, 7000),
        Parameter("bond_volume", "K", "Å³", "Bonding volume of a site", 0, 10000),
        INFLUENCE,
    ),
    binary=(
        Parameter("xi", "ξ", "", "Scales the attraction between solute and liquid; a larger value dissolves more",
                  0.3, 1.7, span=0.12, slope="xi_slope", neutral=1.0),
        Parameter("eta", "η", "", "Scales the distance of closest approach between solute and liquid",
                  0.6, 1.4, span=0.15, slope="eta_slope", neutral=1.0),
    ),
    usual={"density": ("sigma", "epsilon"), "vapor_pressure": ("epsilon",)},
    sets={
        "published": _PUBLISHED,
        "fitted": FittedSet("soft-saft_fitted", _RULE, (_PUBLISHED, ParameterSet("soft-saft_gases"))),
    },
    options={"water": ("listed", "common", "correlation", "refit")},
    cautions=_cautions,
)  # fmt: skip
