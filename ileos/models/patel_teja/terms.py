"""The cubic equation of Patel and Teja (Chem. Eng. Sci. 1982), with Peng-Robinson as the case c = b."""

import numpy as np

from ...constants import R
from ..arithmetic import Array, combine, join, log1p, pair_products, pair_table, table
from ..fluid import Branch, Fluid, Mixture, Values, column
from .cohesion import COHESION

_PENG_ROBINSON = (0.457235528921382, 0.0777960739038885, 0.0777960739038885)


def critical_coefficients(values: Values) -> tuple[float, float, float]:
    """Return Ω_a, Ω_b and Ω_c of one component."""
    if values.get("eos") == "peng-robinson":
        return _PENG_ROBINSON
    zeta = values["zeta"]
    # The cubic is convex and rising here, so Newton's method descends straight to its only positive root.
    b = zeta / 3
    for _ in range(7):
        b = b - (((b + 2 - 3 * zeta) * b + 3 * zeta**2) * b - zeta**3) / ((3 * b + 4 - 6 * zeta) * b + 3 * zeta**2)
    return 3 * zeta**2 + 3 * (1 - 2 * zeta) * b + b**2 + 1 - 3 * zeta, b, 1 - 3 * zeta


def cohesion(values: Values, T: Array) -> Array:
    """Return α of one component."""
    return COHESION[values["cohesion"]](T / values["Tc"], values["m"], values.get("n", 0.0))


def _artanh_ratio(z: Array) -> Array:
    """Return artanh(√z)/√z, continued to the negative z of hydrogen, whose c is negative."""
    real = z.real
    small = np.abs(real) < 1e-3
    safe = np.where(small, 0.5, real)
    root = np.sqrt(np.abs(safe))
    value = np.where(safe > 0, np.arctanh(root * (safe > 0)), np.arctan(root)) / root
    slope = (1 / (1 - safe) - value) / (2 * safe)
    if small.any():
        value = np.where(small, 1 + real * (1 / 3 + real * (1 / 5 + real * (1 / 7 + real / 9))), value)
        slope = np.where(small, 1 / 3 + real * (2 / 5 + real * (3 / 7 + real * 4 / 9)), slope)
    return join(value, z.imag * slope) if z.dtype.kind == "c" else value


def repulsion(rho: Array, b: Array) -> Array:
    return -log1p(-b * rho)


def attraction(rho: Array, a: Array, b: Array, c: Array) -> Array:
    """``a`` is already divided by RT."""
    crowding = rho / (2 + (b + c) * rho)
    return -2 * a * crowding * _artanh_ratio((b * (b + 6 * c) + c * c) * crowding * crowding)


class PatelTeja(Fluid):
    branch = Branch(liquid_start=0.95, densest=0.9999, pole=1.0)

    def __init__(self, mixture: Mixture, T: Array) -> None:
        super().__init__(mixture, T)
        coefficients = zip(*(critical_coefficients(values) for values in mixture.components), strict=True)
        omega_a, omega_b, omega_c = (column(entries) for entries in coefficients)
        Tc = mixture.column("Tc")
        volume = R * Tc / mixture.column("pc")
        self.alpha = column([cohesion(values, T) for values in mixture.components])
        root = np.sqrt(omega_a * np.where(self.alpha > 0, self.alpha, np.nan) * volume * Tc / T)
        self.energy = pair_table(root[:, None] * root * (1 - mixture.sloped_matrix("kij", 0, T)))
        self.sizes = table(omega_b * volume, omega_c * volume)

    def terms(self, rho: Array, x: Array) -> dict[str, Array]:
        a = combine(self.energy, pair_products(x))[0]
        b, c = combine(self.sizes, x)
        return {"repulsion": repulsion(rho, b), "attraction": attraction(rho, a, b, c)}

    def volume(self, x: Array) -> Array:
        return combine(self.sizes[:1], x)[0]

    def refusals(self) -> list[tuple[Array, str]]:
        b, c = self.sizes
        return [
            (~(self.alpha.min(axis=0) > 0), "the cohesion function is not positive at this temperature"),
            ((3 * b + c).min(axis=0) <= 0, "ζ is too large for the cubic equation, which holds up to 0.46"),
        ]
