"""A look inside a model: its terms and its bonds in the liquid at a given state."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..models.arithmetic import Array
from ..models.fluid import Fluid, Mixture
from .density import density
from .derivatives import potential_terms
from .failures import Failure, where_missing


def energies(fluid: Fluid, rho: Array, x: Array, labels: Sequence[str]) -> dict[str, Array]:
    return {name: value[0] for name, value in fluid.terms(rho[None], x[:, None]).items()}


def potentials(fluid: Fluid, rho: Array, x: Array, labels: Sequence[str]) -> dict[str, Array]:
    return {name: value[0] for name, value in potential_terms(fluid, rho, x).items()}


def bonds(fluid: Fluid, rho: Array, x: Array, labels: Sequence[str]) -> dict[str, Array]:
    fractions = fluid.bonded_fractions(rho[None], x[:, None])
    return {f"{labels[component]} {kind}": value[0] for (component, kind), value in fractions.items()}


@dataclass(frozen=True)
class Dissection:
    """One of the functions above, and the components' labels."""

    parts: Callable[..., dict[str, Array]]
    labels: Sequence[str]

    def in_liquid(self, mixture: Mixture, T: Array, p: Array, x: Array) -> tuple[dict[str, Array], Array]:
        """Evaluate the parts in the liquid that holds the mole fraction ``x`` of solute."""
        fluid, composition = mixture.at(T), np.array([x, 1 - x])[-len(mixture) :]
        rho = density(fluid, p, composition)
        return self.parts(fluid, rho, composition, self.labels), where_missing(rho, Failure.NO_LIQUID)
