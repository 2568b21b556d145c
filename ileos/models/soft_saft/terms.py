"""soft-SAFT: chains of Lennard-Jones spheres with bonding sites and a quadrupole."""

import numpy as np

from ...constants import AVOGADRO, BOLTZMANN, VACUUM_PERMITTIVITY
from ..arithmetic import Array, combine, exp, expm1, log1p, pair_products, pair_table, powers, sqrt
from ..association import network_energy, network_fractions, paired_energy
from ..fluid import Branch, Fluid, Mixture
from . import coefficients as constants

_PER_CUBIC_ANGSTROM = AVOGADRO * 1e-30
_SITE_KINDS = ("plus", "minus", "self")
COLDEST_REDUCED_TEMPERATURE = 0.6


def lennard_jones(m: Array, r: Array, beta: Array) -> Array:
    """``r`` and ``beta`` are the powers of the reduced density and of the inverse reduced temperature."""
    rows = combine(constants.LJ_POLYNOMIAL, r)
    polynomial = (rows[:4] * beta[:4]).sum(axis=0) + rows[4] * sqrt(beta[1])
    decay = expm1(-3 * r[2])
    limit = combine(constants.LJ_GAUSSIAN[:, :1].T, beta[3:])[0]
    tail = (combine(constants.LJ_GAUSSIAN[:, 1:], r[1:]) * beta[3:]).sum(axis=0)
    return m * (polynomial - decay * limit - (1 + decay) * tail)


def chain(m: Array, r: Array, beta: Array) -> Array:
    return (1 - m) * log1p((combine(constants.CONTACT, r[1:6]) * beta[:5]).sum(axis=0))


def bond_integral(r: Array, beta: Array) -> Array:
    return (combine(constants.BOND_INTEGRAL, r[:5]) * beta[:5]).sum(axis=0) / beta[4]


class SoftSaft(Fluid):
    # Isotherms bend over near r = 1.1 and have false, very stable roots beyond; liquid water needs r = 1.04.
    branch = Branch(liquid_start=1.0, densest=1.15, pole=1e3)

    def __init__(self, mixture: Mixture, T: Array) -> None:
        super().__init__(mixture, T)
        m, sigma, epsilon = (mixture.column(name) for name in ("m", "sigma", "epsilon"))
        sigma_ij = mixture.sloped_matrix("eta", 1, T) * (sigma[:, None] + sigma) / 2
        epsilon_ij = mixture.sloped_matrix("xi", 1, T) * np.sqrt(epsilon[:, None] * epsilon)
        volume_ij = m[:, None] * m * sigma_ij**3 * _PER_CUBIC_ANGSTROM
        self.segments = m[None]
        self.one_fluid = pair_table(volume_ij, volume_ij * epsilon_ij / T)
        self.coldest = COLDEST_REDUCED_TEMPERATURE * epsilon.max(axis=0)
        self._place_sites(mixture)
        self._place_quadrupoles(mixture, m, sigma_ij, epsilon_ij)

    def _place_sites(self, mixture: Mixture) -> None:
        counts = {kind: mixture.column(f"n_{kind}") for kind in _SITE_KINDS}
        self.sites = [(i, kind) for i in range(self.size) for kind in _SITE_KINDS if counts[kind][i].any()]
        if not self.sites:
            return
        self.owners = [i for i, _ in self.sites]
        self.site_counts = np.array(np.broadcast_arrays(*(counts[kind][i] for i, kind in self.sites)))[:, None]
        energy, radius = mixture.column("bond_energy"), np.cbrt(mixture.column("bond_volume"))
        energy_ij = mixture.matrix("bond_factor", 1) * np.sqrt(energy[:, None] * energy)
        volume_ij = np.exp(mixture.matrix("log_bond_scale")) * ((radius[:, None] + radius) / 2) ** 3
        strength = 4 * np.pi * volume_ij * np.expm1(energy_ij / self.T) * _PER_CUBIC_ANGSTROM
        may_bond = np.array([[a != b or a == "self" for _, b in self.sites] for _, a in self.sites])
        self.strength = (strength[self.owners][:, self.owners] * may_bond[..., None])[:, :, None]

    def _place_quadrupoles(self, mixture: Mixture, m: Array, sigma_ij: Array, epsilon_ij: Array) -> None:
        moment = mixture.column("quadrupole")
        self.polar = polar = [i for i in range(self.size) if moment[i].any()]
        if not polar:
            return
        # The published moments only give the right vapour pressure without the usual 4π in this denominator.
        q = 1e50 * moment[polar] ** 2 / (VACUUM_PERMITTIVITY * BOLTZMANN * self.T)
        self.polar_weight = ((m * mixture.column("polar_fraction"))[polar] * q)[:, None]
        log_sigma = np.log(sigma_ij[polar][:, polar])
        log_tau = np.log(self.T / epsilon_ij[polar][:, polar])
        # Exponents with shape (integral, i, j, power of r, points); constant factors are folded into the first power.
        slope, offset = (c[:, None, None, :, None] for c in (constants.QUADRUPOLE_SLOPE, constants.QUADRUPOLE_OFFSET))
        log_sigma, log_tau, log_q = np.broadcast_arrays(log_sigma, log_tau, np.log(q[:, None] * q))
        exponents = slope * log_tau[:, :, None] + offset
        exponents[2] /= 3
        exponents[:, :, :, 0] += (-7 * log_sigma, log_q / 2 - 12 * log_sigma, -3 * log_sigma)
        self.polar_exponents = exponents.reshape(-1, 3, exponents.shape[-1])

    def _reduce(self, rho: Array, x: Array) -> tuple[Array, Array, Array]:
        m = combine(self.segments, x)[0]
        size, energy = combine(self.one_fluid, pair_products(x))
        return m, powers(rho * (size / m), constants.DENSITY_POWERS), powers(energy / size, 6)

    def terms(self, rho: Array, x: Array) -> dict[str, Array]:
        m, r, beta = self._reduce(rho, x)
        return {
            "Lennard-Jones": lennard_jones(m, r, beta),
            "chain": chain(m, r, beta),
            "association": self._association(rho, x, r, beta) if self.sites else np.zeros(rho.shape),
            "quadrupole": self._quadrupole(rho, x, r) if self.polar else np.zeros(rho.shape),
        }

    def _association(self, rho: Array, x: Array, r: Array, beta: Array) -> Array:
        sites = self.site_counts * x[self.owners]
        contact = rho * bond_integral(r, beta)
        if self.sites == [(self.owners[0], "plus"), (self.owners[0], "minus")]:
            return paired_energy(sites[0], sites[1], self.strength[0, 1] * contact)
        if self.sites == [(self.owners[0], "self")]:
            return paired_energy(sites[0], sites[0], self.strength[0, 0] * contact) / 2
        return network_energy(sites, self.strength * contact)

    def _quadrupole(self, rho: Array, x: Array, r: Array) -> Array:
        count = len(self.polar)
        j10, j15, link = exp(combine(self.polar_exponents, r[:3])).reshape(3, count, count, *rho.shape)
        y = self.polar_weight * x[self.polar]
        n = rho * _PER_CUBIC_ANGSTROM
        pairs = y[:, None] * y
        second = -14 * np.pi / 5 * n * (pairs * j10).sum(axis=(0, 1))
        two_body = 144 * np.pi / 245 * (pairs * j15).sum(axis=(0, 1))
        triples = (pairs * link * (link[:, None] * (y * link)).sum(axis=2)).sum(axis=(0, 1))
        three_body = 32 * np.pi**3 / 2025 * np.sqrt(2002 * np.pi) * n * triples
        # The tiny constant makes the term zero, not 0/0, when no quadrupole is present.
        return second * second / (second - n * (two_body + three_body) - 1e-200)

    def volume(self, x: Array) -> Array:
        return combine(self.one_fluid[:1], pair_products(x))[0] / combine(self.segments, x)[0]

    def refusals(self) -> list[tuple[Array, str]]:
        reason = f"too cold for the Lennard-Jones equation, which fails below T/ε = {COLDEST_REDUCED_TEMPERATURE}"
        return [(self.coldest > self.T, reason)]

    def bonded_fractions(self, rho: Array, x: Array) -> dict[tuple[int, str], Array]:
        if not self.sites:
            return {}
        _, r, beta = self._reduce(rho, x)
        free = network_fractions(self.site_counts * x[self.owners], self.strength * rho * bond_integral(r, beta))
        return dict(zip(self.sites, 1 - free, strict=True))
