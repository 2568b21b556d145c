"""Wertheim's association term, shared by the SAFT models."""

import numpy as np

from .arithmetic import Array, log, sqrt


def paired_fractions(donors: Array, acceptors: Array, strength: Array) -> tuple[Array, Array]:
    """Return the unbonded fractions of two kinds of site that bond only with each other.

    The first two arguments are sites per molecule of mixture; ``strength`` is the number density times Δ.
    """
    excess = strength * (acceptors - donors)
    # The scarcer kind has the root that is free of cancellation, and the other follows from it.
    donors_scarce = excess.real >= 0
    scarce = np.where(donors_scarce, donors, acceptors) * strength
    b = 1 + np.where(donors_scarce, excess, -excess)
    first = 2 / (b + sqrt(b * b + 4 * scarce))
    second = 1 / (1 + scarce * first)
    return np.where(donors_scarce, first, second), np.where(donors_scarce, second, first)


def paired_energy(donors: Array, acceptors: Array, strength: Array) -> Array:
    """Return the association energy of two kinds of site that bond only with each other."""
    free_donors, free_acceptors = paired_fractions(donors.real, acceptors.real, strength.real)
    # This form is stationary in the fractions, so a first derivative may leave them real.
    return (
        donors * (log(free_donors) - free_donors + 1)
        + acceptors * (log(free_acceptors) - free_acceptors + 1)
        - strength * donors * acceptors * (free_donors * free_acceptors)
    )


def network_fractions(sites: Array, strength: Array) -> Array:
    """Return the unbonded fraction of every kind of site, for any pattern of bonds.

    ``sites`` has shape (kinds, ...) and ``strength`` has shape (kinds, kinds, ...); both are real.
    """
    reach = strength * sites
    free = 2 / (1 + np.sqrt(1 + 4 * reach.sum(axis=1)))
    for _ in range(2):
        free = np.sqrt(free / (1 + (reach * free).sum(axis=1)))
    diagonal = np.arange(len(sites))
    for _ in range(60):
        jacobian = reach * free
        total = 1 + jacobian.sum(axis=1)
        jacobian /= total[:, None]
        jacobian[diagonal, diagonal] += 1
        residual = np.log(free * total)
        step = np.linalg.solve(np.moveaxis(jacobian, (0, 1), (-2, -1)), np.moveaxis(residual, 0, -1)[..., None])
        step = np.moveaxis(step[..., 0], -1, 0)
        size = np.abs(step).max(axis=0)
        free = free * np.exp(-step / np.maximum(1, size / 2))
        if not (size > 1e-6).any():
            break
    return np.where(size > 1e-6, np.nan, free)


def network_energy(sites: Array, strength: Array) -> Array:
    """Return the association energy for any pattern of bonds, in the same stationary form."""
    free = network_fractions(sites.real, strength.real)
    unbonded = sites * free
    bonds = ((strength * unbonded).sum(axis=1) * unbonded).sum(axis=0)
    return (sites * (np.log(free) - free + 1)).sum(axis=0) - bonds / 2
