"""tPC-PSAFT: PC-SAFT (Gross and Sadowski, Ind. Eng. Chem. Res. 40 (2001) 1244) with a truncated polar term."""

from typing import NamedTuple

import numpy as np

from ...constants import AVOGADRO
from ..arithmetic import Array, combine, log, log1p, pair_products, pair_table, powers, table
from ..association import network_energy, network_fractions, paired_energy
from ..fluid import Branch, Fluid, Mixture

_PER_CUBIC_ANGSTROM = AVOGADRO * 1e-30
# As printed by Kroon et al.; today's constants would give 85.106.
_MOMENT_SCALE = 85.12

# Rows A_0, A_1, A_2, B_0, B_1, B_2 over the powers of η. Rounding to 11 digits would shift results by 1e-8.
_DISPERSION = np.array([
    [0.91056314451539, -0.30840169182720, -0.09061483509767, 0.72409469413165, -0.57554980753450, 0.09768831158356],
    [0.63612814494991, 0.18605311591713, 0.45278428063920, 2.23827918609380, 0.69950955214436, -0.25575749816100],
    [2.68613478913903, -2.50300472586548, 0.59627007280101, -4.00258494846342, 3.89256733895307, -9.15585615297321],
    [-26.5473624914884, 21.4197936296668, -1.72418291311787, -21.00357681484648, -17.21547164777212, 20.64207597439724],
    [97.7592087835073, -65.2558853303492, -4.13021125311661, 26.8556413626615, 192.6722644652495, -38.80443005206285],
    [-159.591540865600, 83.3186804808856, 13.7766318697211, 206.5513384066188, -161.8264616487648, 93.6267740770146],
    [91.2977740839123, -33.7469229297323, -8.67284703679646, -355.60235612207947, -165.2076934555607, -29.66690558514725],  # noqa: E501
]).T.copy()  # fmt: skip
# The three polynomials in the compressibility of hard chains: 8η - 2η², 20η - 27η² + 12η³ - 2η⁴ and (2 - η)².
_COMPRESSIBILITY = np.array([[0.0, 8, -2, 0, 0], [0, 20, -27, 12, -2], [4, -4, 1, 0, 0]])


class Diameters(NamedTuple):
    """The first two moments of the segments' diameter, and the second over the third."""

    first: Array
    second: Array
    ratio: Array


def hard_sphere(m: Array, eta: Array, crowding: Array, d: Diameters) -> Array:
    """``crowding`` is η/(1 - η)."""
    f = d.second * d.ratio * d.ratio
    return m * (crowding * (3 * d.first * d.ratio + f * (1 + crowding)) + (f - 1) * log1p(-eta))


def contact_value(crowding: Array, reach: Array) -> Array:
    """Return the hard-sphere pair correlation at contact; ``reach`` is ratio · d_i d_j / (d_i + d_j)."""
    c = crowding * reach
    return (1 + crowding) * (1 + c * (3 + 2 * c))


def dispersion(m: Array, eta: Array, crowding: Array, first: Array, second: Array) -> Array:
    """``first`` and ``second`` are the number density times m²σ³(u/T) and m²σ³(u/T)²."""
    eta_powers = powers(eta, 7)
    rows = combine(_DISPERSION, eta_powers)
    f1 = 1 - 1 / m
    i1, i2 = rows[::3] + f1 * (rows[1::3] + (2 * f1 - 1) * rows[2::3])
    spheres, links, denominator = combine(_COMPRESSIBILITY, eta_powers[:5])
    void = (1 + crowding) * (1 + crowding)
    stiffness = 1 + void * (m * spheres * void + (1 - m) * links / denominator)
    return -np.pi * (2 * i1 * first + m * i2 * second / stiffness)


def polar(m: Array, eta: Array, t: Array, roots: Array, spacing: Array) -> Array:
    """``roots`` holds the segment averages of μ*^(1/2), μ*^(1/3), Q*^(1/2) and Q*^(1/3); ``spacing`` that of σ_p/σ."""
    squares = roots * roots
    moments = squares * squares
    moments[1::2] *= squares[1::2]
    k1 = 1 / spacing
    k3 = k1 * k1 * k1
    (mu2, mu3), (q2, q3) = moments[:2] * k1, moments[2:] * k3
    c2 = (4 / 3 * mu2 * mu2 + 12 / 5 * q2 * (mu2 + q2)) * k1
    c32 = q2 * (mu2 * (6 / 5 * mu2 + 144 / 175 * q2) + 72 / 245 * q2 * q2) * k3
    c33 = mu3 * mu3 * (10 / 9 * mu3 + 159 / 125 * q3) + q3 * q3 * (689 / 1000 * mu3 + 243 / 800 * q3)
    second = t * c2
    # The tiny constant makes the term zero, not 0/0, when no moment is present.
    return m * eta * second * second / (-1e-200 - c2 - t * (c32 + eta * c33))


class TpcPsaft(Fluid):
    # Cold isotherms have a second, false loop at higher packing fractions.
    branch = Branch(liquid_start=0.48, densest=0.64, pole=1.0)

    def __init__(self, mixture: Mixture, T: Array) -> None:
        super().__init__(mixture, T)
        m, sigma, u = (mixture.column(name) for name in ("m", "sigma", "u"))
        d = sigma * (1 - 0.12 * np.exp(-3 * u / T))
        dipole = _MOMENT_SCALE * mixture.column("dipole") / (m * np.sqrt(u * sigma**3))
        quadrupole = _MOMENT_SCALE * np.abs(mixture.column("quadrupole")) / (m * np.sqrt(u * sigma**5))
        self.has_moments = bool(dipole.any() or quadrupole.any())
        sigma_p = mixture.column("sigma_p")
        spacing = np.where(sigma_p > 0, sigma_p / sigma, 1)
        roots = (np.sqrt(dipole), np.cbrt(dipole), np.sqrt(quadrupole), np.cbrt(quadrupole))
        self.averages = table(m, *(m * row for row in (d, d**2, d**3, spacing, *roots)))
        self.core = (np.pi / 6 * _PER_CUBIC_ANGSTROM * m * d**3)[None]
        self.radius, self.links = d[:, None] / 2, (1 - m)[:, None]

        volume_ij = ((sigma[:, None] + sigma) / 2) ** 3 * _PER_CUBIC_ANGSTROM
        energy_ij = np.sqrt(u[:, None] * u) * (1 - mixture.sloped_matrix("kij", 0, T)) / T
        weight_ij = m[:, None] * m * volume_ij
        self.one_fluid = pair_table(weight_ij, weight_ij * energy_ij, weight_ij * energy_ij**2)
        self._place_bonds(mixture, d, volume_ij)

    def _place_bonds(self, mixture: Mixture, d: Array, volume_ij: Array) -> None:
        # A bond joins the acid site of a pair's first component to the base site of its second.
        records = {**{(i, i): values for i, values in enumerate(mixture.components)}, **mixture.pairs}
        bonds = {key: values for key, values in records.items() if np.any(values.get("bond_volume", 0))}
        self.bonds = list(bonds)
        self.sites = list(dict.fromkeys(site for i, j in bonds for site in ((i, "acid"), (j, "base"))))
        if bonds:
            self.bond_reach = table(*(d[i] * d[j] / (d[i] + d[j]) for i, j in bonds))[:, None]
            strengths = (
                volume_ij[key] * values["bond_volume"] * np.expm1(values["bond_energy"] / self.T)
                for key, values in bonds.items()
            )
            self.bond_strength = table(*strengths)[:, None]

    def terms(self, rho: Array, x: Array) -> dict[str, Array]:
        sums = combine(self.averages, x)
        m = sums[0]
        averages = sums[1:] * (1 / m)
        d1, d2, d3, spacing = averages[:4]
        ratio = d2 / d3
        eta = rho * (np.pi / 6 * _PER_CUBIC_ANGSTROM * sums[3])
        crowding = eta / (1 - eta)
        size, first, second = combine(self.one_fluid, pair_products(x))
        absent = np.zeros(rho.shape)
        return {
            "hard sphere": hard_sphere(m, eta, crowding, Diameters(d1, d2, ratio)),
            "chain": (self.links * x * log(contact_value(crowding, ratio * self.radius))).sum(axis=0),
            "dispersion": dispersion(m, eta, crowding, rho * first, rho * second),
            "association": self._association(x, self._strengths(rho, crowding, ratio)) if self.bonds else absent,
            "polar": polar(m, eta, first / size, averages[4:], spacing) if self.has_moments else absent,
        }

    def _strengths(self, rho: Array, crowding: Array, ratio: Array) -> Array:
        return self.bond_strength * rho * contact_value(crowding, ratio * self.bond_reach)

    def _network(self, x: Array, strengths: Array) -> tuple[Array, Array]:
        matrix = np.zeros((len(self.sites), len(self.sites), *strengths.shape[1:]), dtype=strengths.dtype)
        for (i, j), strength in zip(self.bonds, strengths, strict=True):
            acid, base = self.sites.index((i, "acid")), self.sites.index((j, "base"))
            matrix[acid, base] = matrix[base, acid] = strength
        return x[[i for i, _ in self.sites]], matrix

    def _association(self, x: Array, strengths: Array) -> Array:
        if len(self.bonds) == 1:
            acid, base = self.bonds[0]
            return paired_energy(x[acid], x[base], strengths[0])
        return network_energy(*self._network(x, strengths))

    def volume(self, x: Array) -> Array:
        return combine(self.core, x)[0]

    def bonded_fractions(self, rho: Array, x: Array) -> dict[tuple[int, str], Array]:
        if not self.bonds:
            return {}
        eta = rho * self.volume(x)
        d2, d3 = combine(self.averages[2:4], x)
        free = network_fractions(*self._network(x, self._strengths(rho, eta / (1 - eta), d2 / d3)))
        return dict(zip(self.sites, 1 - free, strict=True))
