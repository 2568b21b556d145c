"""tPC-PSAFT."""

from typing import Any

import numpy as np

from ..fluid import Values
from ..model import INFLUENCE, Model, Parameter, ParameterSet, binary_correction
from ..trends import FittedSet, Rule
from .published import Published
from .terms import TpcPsaft

# m σ³ in Å³, for each cm³/mol of liquid.
_SEGMENT_VOLUME = 1.54


def _fitted_liquid(trend: Values) -> dict[str, Any]:
    m = np.exp(trend["log_m"])
    sigma = (_SEGMENT_VOLUME * trend["molar_volume"] / m) ** (1 / 3)
    # The dipole and its range are those of Kroon et al. for every liquid.
    return {"m": m, "sigma": sigma, "u": trend["u"], "dipole": 1.7, "sigma_p": 1.4 * sigma}


_RULE = Rule(
    {"log_m": "", "u": "K"}, {"kij": "", "kij_slope": "1/K", "bond_energy": "K", "bond_volume": ""}, _fitted_liquid
)
_PUBLISHED = Published()

MODEL = Model(
    name="tpc-psaft",
    label="tPC-PSAFT",
    fluid=TpcPsaft,
    pure=(
        Parameter("m", "m", "", "Number of segments in the chain", 1, 25),
        Parameter("sigma", "σ", "Å", "Diameter of a segment", 2.5, 6),
        Parameter("u", "u/k", "K", "Attraction between two segments", 150, 500),
        INFLUENCE,
    ),
    binary=(binary_correction(-0.5, 1.5),),
    usual={"density": ("sigma", "u"), "vapor_pressure": ("u",)},
    sets={
        "published": _PUBLISHED,
        "fitted": FittedSet("tpc-psaft_fitted", _RULE, (_PUBLISHED, ParameterSet("tpc-psaft_gases"))),
    },
)
