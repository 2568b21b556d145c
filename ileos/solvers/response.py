"""How a phase's fugacities respond to its composition at fixed pressure, from one pass over the Helmholtz terms."""

from dataclasses import dataclass

import numpy as np

from ..constants import R
from ..models.arithmetic import Array
from ..models.fluid import Fluid
from .density import DIFFERENCE
from .derivatives import gradients


@dataclass(frozen=True)
class Response:
    """A phase at the reduced density r, carried to the pressure p to first order, and its slopes against ln nⱼ.

    Δln r = to_pressure + Σⱼ expansionⱼ Δln nⱼ
    ln fᵢ = log_fᵢ + Σⱼ jacobianᵢⱼ Δln nⱼ
    """

    log_f: Array
    jacobian: Array
    to_pressure: Array
    expansion: Array
    stiffness: Array
    """∂p/∂ln r, which is positive on a stable branch."""
    correction: Array
    """How far reaching the pressure has moved each ln f."""


def probed(amounts: Array) -> Array:
    """Return ``amounts`` (n, points) as they are, with a little more of each in turn, and as they are again."""
    return amounts[:, None] * (1 + DIFFERENCE * np.eye(len(amounts), len(amounts) + 2, k=1)[:, :, None])


def respond(fluid: Fluid, p: Array, x: Array, r: Array) -> Response:
    """Return the response from the mole fractions (components, probes, points) of some `probed` amounts."""
    rho = r / fluid.volume(x)
    rho[-1] *= 1 + DIFFERENCE
    mu, z = gradients(fluid, rho, x)
    ideal = rho * (R * fluid.T)
    excess, log_f = z * ideal - p, mu + np.log(ideal * x)

    d_excess, d_log_f = (excess[1:] - excess[0]) / DIFFERENCE, (log_f[:, 1:] - log_f[:, :1]) / DIFFERENCE
    stiffness = d_excess[-1]
    to_pressure, expansion = -excess[0] / stiffness, -d_excess[:-1] / stiffness
    correction, jacobian = d_log_f[:, -1] * to_pressure, d_log_f[:, :-1] + d_log_f[:, -1:] * expansion
    return Response(log_f[:, 0] + correction, jacobian, to_pressure, expansion, stiffness, correction)
