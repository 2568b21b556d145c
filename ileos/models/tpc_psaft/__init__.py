"""tPC-PSAFT."""

from typing import Any

import numpy as np

from ..fluid import Values
from ..model import INFLUENCE, Model, Parameter, ParameterSet, binary_correction
from ..trends import FittedSet
from .published import Published
from .terms import TpcPsaft


def _fitted_liquid(trend: Values, n: Any) -> dict[str, Any]:
    sigma = (trend["volume"] / trend["m"]) ** (1 / 3)
    # The dipole and its range are those of Kroon et al. for every liquid.
    polar = {"dipole": 1.7, "sigma_p": 1.4 * sigma}
    return {"m": trend["m"], "sigma": sigma, "u": trend["u"], **polar, "influence": np.exp(trend["log_influence"])}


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
        "fitted": FittedSet("tpc-psaft_fitted", _fitted_liquid, (_PUBLISHED, ParameterSet("tpc-psaft_gases"))),
    },
)
