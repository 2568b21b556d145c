"""What a solver sees of a model: named Helmholtz terms and the density range of the physical branch."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from ..constants import REFERENCE_TEMPERATURE
from .arithmetic import Array

# Parameters by name. A number is a float, or an array with one entry per point when a batch spans liquids.
Values = Mapping[str, Any]


@dataclass(frozen=True)
class Branch:
    """The physical branch of an isotherm, in the model's own reduced density."""

    liquid_start: float
    """A density that lies on the liquid branch whenever there is one."""
    densest: float
    """Roots beyond this are artefacts of the equation."""
    pole: float
    """Where the repulsion diverges."""


@dataclass(frozen=True)
class Mixture:
    """The parameters of some components and their pairs. Solvers expect the solutes first and the liquid last."""

    fluid_type: type["Fluid"]
    components: tuple[Values, ...]
    pairs: Mapping[tuple[int, int], Values]

    def __len__(self) -> int:
        return len(self.components)

    def at(self, T: Array) -> "Fluid":
        """Fix the temperature (K) of each point."""
        T = np.atleast_1d(np.asarray(T, dtype=float))
        if not (T[0] == T).all():
            return self.fluid_type(self, T)
        # Along an isotherm every constant is worked out once.
        if not self.uniform:
            return self.fluid_type(self, T[:1])
        if (fluid := self._last_isotherm.get(T[0])) is None:
            self._last_isotherm.clear()
            fluid = self._last_isotherm[T[0]] = self.fluid_type(self, T[:1].copy())
        return fluid

    @cached_property
    def _last_isotherm(self) -> dict[float, "Fluid"]:
        return {}

    @cached_property
    def uniform(self) -> bool:
        """Whether every point has the same parameters."""
        records = (*self.components, *self.pairs.values())
        return not any(isinstance(value, np.ndarray) for values in records for value in values.values())

    def select(self, indices: Sequence[int]) -> "Mixture":
        """Return the mixture of the listed components alone."""
        place = {old: new for new, old in enumerate(indices)}
        pairs = {(place[i], place[j]): values for (i, j), values in self.pairs.items() if i in place and j in place}
        return Mixture(self.fluid_type, tuple(self.components[i] for i in indices), pairs)

    def take(self, points: Array) -> "Mixture":
        """Return the parameters of the listed points."""
        if self.uniform:
            return self

        def pick(values: Values) -> Values:
            return {name: value[points] if isinstance(value, np.ndarray) else value for name, value in values.items()}

        pairs = {key: pick(values) for key, values in self.pairs.items()}
        return Mixture(self.fluid_type, tuple(pick(values) for values in self.components), pairs)

    def column(self, name: str, default: float = 0.0) -> Array:
        """Return one pure parameter with shape (components, points)."""
        return column([values.get(name, default) for values in self.components])

    def matrix(self, name: str, default: float = 0.0) -> Array:
        """Return one symmetric binary parameter with shape (components, components, points)."""
        size = range(len(self))
        pairs = (self.pairs.get((i, j)) or self.pairs.get((j, i), {}) for i in size for j in size)
        return column([pair.get(name, default) for pair in pairs]).reshape(len(self), len(self), -1)

    def sloped_matrix(self, name: str, default: float, T: Array) -> Array:
        """Return a binary parameter that is linear in temperature."""
        return self.matrix(name, default) + self.matrix(f"{name}_slope") * (T - REFERENCE_TEMPERATURE)


def column(entries: Sequence[Any]) -> Array:
    """Stack floats and per-point arrays into shape (entries, points)."""
    if any(isinstance(entry, np.ndarray) for entry in entries):
        entries = np.broadcast_arrays(*entries)
    return np.array(entries, dtype=float).reshape(len(entries), -1)


class Fluid(ABC):
    """A mixture at fixed temperatures. Every array attribute has the points, or length 1, as its last axis."""

    branch: ClassVar[Branch]

    def __init__(self, mixture: Mixture, T: Array) -> None:
        self.T = T
        self.size = len(mixture)

    @abstractmethod
    def terms(self, rho: Array, x: Array) -> dict[str, Array]:
        """Return each term of the residual Helmholtz energy per mole, over RT.

        ``rho`` (mol/m³) has shape (probes, points) and ``x`` has shape (components, probes, points).
        """

    @abstractmethod
    def volume(self, x: Array) -> Array:
        """Return the molar volume (m³/mol) that turns a density into the reduced density of ``branch``."""

    def refusals(self) -> list[tuple[Array, str]]:
        """Return masks of the points at which the equation does not hold, each with its reason."""
        return []

    def bonded_fractions(self, rho: Array, x: Array) -> dict[tuple[int, str], Array]:
        """Return the bonded fraction of each kind of site, keyed by component and kind."""
        return {}

    @property
    def pure_volumes(self) -> Array:
        """Each pure component's `volume`, with shape (components, points or 1)."""
        points = 1 if self.uniform else getattr(self, self._varying[0]).shape[-1]
        return self.volume(np.eye(self.size)[:, :, None].repeat(points, axis=2))

    @cached_property
    def _varying(self) -> list[str]:
        return [name for name, value in vars(self).items() if isinstance(value, np.ndarray) and value.shape[-1] > 1]

    @property
    def uniform(self) -> bool:
        """Whether every point has the same temperature and parameters."""
        return not self._varying

    def take(self, points: Array) -> Self:
        """Return the fluid at the listed points, which may repeat."""
        if self.uniform:
            return self
        taken = copy(self)
        for name in self._varying:
            setattr(taken, name, getattr(self, name)[..., points])
        del taken._varying
        return taken
