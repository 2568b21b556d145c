"""Whether a solubility is the stable state. It leaves out that the ionic liquid may enter another phase."""

from collections.abc import Sequence

import numpy as np

from ..models.arithmetic import Array
from ..models.fluid import Fluid, Mixture
from .density import THINNEST_LIQUID, density, log_fugacity
from .derivatives import log_fugacity_ratio, pure
from .failures import Failure
from .solubility import Saturated, saturate
from .stability import tangent_plane_distance

METASTABLE = (
    "Only metastable: in this model some of the ionic liquid enters another phase, which a solubility leaves out. "
    "The mutual solubility or a flash gives the stable state."
)
# Tangent-plane distances, which are nearly the mole fraction of ionic liquid in the other phase. Some always leaves.
_NOTABLE_IN_LIQUID, _NOTABLE_IN_GAS = 1e-6, 1e-3
# A second liquid forms only near a solute's own condensation, or from a liquid that holds this volume of gas.
_NEAR_CONDENSING, _HEAVY_LOADING = 0.8, 0.35


def _near_condensing(mixture: Mixture, T: Array, found: Saturated, solutes: Sequence[int]) -> Array:
    near, gas = np.zeros(T.size, dtype=bool), found.gas
    for solute in solutes:
        own = log_fugacity(mixture.select([solute]).at(T), gas.p, pure(T.size))[0]
        near |= gas.log_f[solute] - own > np.log(_NEAR_CONDENSING)
    return near


def _is_metastable(fluid: Fluid, found: Saturated, near_condensing: Array) -> Array:
    """Run the full test where a second liquid may form. Elsewhere, ask how much ionic liquid the gas would take up."""
    gas, solved = found.gas, found.failure == Failure.NONE
    y = np.vstack([gas.y, np.zeros(gas.p.size)])
    crowding = gas.rho * fluid.volume(y[:, None])[0] / fluid.branch.liquid_start
    heavy = (crowding < 2 * THINNEST_LIQUID) & (found.loading > _HEAVY_LOADING)
    # The fallback solver keeps no fugacity of the liquid, so its points get the full test too.
    doubtful = solved & (near_condensing | heavy | np.isnan(found.liquid_log_f))
    trace = gas.liquid_trace.copy()
    if (points := np.flatnonzero(solved & ~doubtful & np.isnan(trace))).size:
        trace[points] = log_fugacity_ratio(fluid.take(points), gas.rho[None, points], y[:, points], gas.p[points])[
            -1, 0
        ]
    depth = np.exp(found.liquid_log_f - trace)
    if (points := np.flatnonzero(doubtful)).size:
        fluid, p, x = fluid.take(points), gas.p[points], found.x[:, points]
        x = np.vstack([x, 1 - x.sum(axis=0)])
        depth[points] = -tangent_plane_distance(fluid, p, x, density(fluid, p, x))
    return solved & found.x.any(axis=0) & (depth > np.where(near_condensing, _NOTABLE_IN_LIQUID, _NOTABLE_IN_GAS))


def tested_solubility(
    mixture: Mixture, T: Array, p: Array, y: Array | None = None, condensable: Sequence[int] = ()
) -> tuple[Array, Array, Array]:
    """Return the mole fractions of `solubility.solubility`, whether each point is only metastable, and its failure.

    ``condensable`` lists the solutes that are liquids in everyday use. For a gas the test takes one pass, or none.
    """
    found = saturate(mixture, T, p, y)
    near = _near_condensing(mixture, T, found, condensable)
    return found.x, _is_metastable(mixture.at(T), found, near), found.failure


def sentences(metastable: Array) -> Array:
    """Return each point's warning or "", from the second row of `tested_solubility`, which may hold NaN."""
    return np.array(["", METASTABLE], dtype=object)[(metastable == 1).astype(int)]
