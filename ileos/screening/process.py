"""The ideal limits of one absorber and one stripper, for many liquids at once.

The rich solvent leaves a countercurrent absorber in equilibrium with the feed, and the lean solvent leaves the stripper
in equilibrium with the captured gas alone. With q in mol per kg of gas-free liquid, and gas 1 the captured one:

    Δq₁ = q₁(rich) − q₁(lean),  Δqᵢ = qᵢ(rich) for the others
    circulation = 1 / (Δq₁ M₁ ρ)
    heat        = (−Σ Δqᵢ ΔHᵢ + (1 − ε) cp |T(stripper) − T(absorber)|) / (Δq₁ M₁)
    purity P    = Δq₁ / Σ Δqᵢ
    recovery    = P (y − y*) / (y (P − y*)),  y* = H₁ x₁(lean) / p
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..models.arithmetic import Array
from ..substances import Solute
from .scenario import Scenario


@dataclass(frozen=True)
class Solvents:
    """What the process needs to know of each liquid, in SI units. Mole fractions count the liquid as ion pairs."""

    molar_mass: Array
    density: Array
    molar_heat_capacity: Array
    rich: Mapping[Solute, Array]
    """Each gas's mole fraction at the foot of the absorber."""
    lean: Array
    """The captured gas's mole fraction after the stripper."""
    henry: Array
    """Of the captured gas, at the absorber's temperature."""
    enthalpy: Mapping[Solute, Array]
    """Of absorption, for each gas."""


@dataclass(frozen=True)
class Cycle:
    """One round of each solvent. A solvent that releases none of the captured gas gets NaN for every limit."""

    scenario: Scenario
    solvents: Solvents

    @cached_property
    def loadings(self) -> dict[Solute, Array]:
        """Of the rich solvent, in mol/kg."""
        rich = self.solvents.rich
        mass = (1 - sum(rich.values())) * self.solvents.molar_mass
        return {gas: x / mass for gas, x in rich.items()}

    @cached_property
    def working_capacity(self) -> Array:
        """In mol/kg; negative where the stripper loads the liquid."""
        lean = self.solvents.lean
        return self.loadings[self.scenario.gas] - lean / ((1 - lean) * self.solvents.molar_mass)

    @cached_property
    def released(self) -> dict[Solute, Array]:
        """What the stripper drives out, in mol/kg."""
        working = self.working_capacity
        return self.loadings | {self.scenario.gas: np.where(working > 0, working, np.nan)}

    @property
    def _captured_mass(self) -> Array:
        return self.released[self.scenario.gas] * self.scenario.gas.molar_mass

    @property
    def circulation(self) -> Array:
        """In m³ of gas-free solvent per kg captured."""
        return 1 / (self._captured_mass * self.solvents.density)

    @property
    def heat(self) -> Array:
        """In J per kg captured."""
        case, solvents = self.scenario, self.solvents
        desorption = -sum(moles * solvents.enthalpy[gas] for gas, moles in self.released.items())
        warming = solvents.molar_heat_capacity / solvents.molar_mass * abs(case.stripper_T - case.T)
        return (desorption + (1 - case.exchanger) * warming) / self._captured_mass

    @property
    def purity(self) -> Array:
        """The captured gas's mole fraction in what is released."""
        return self.released[self.scenario.gas] / sum(self.released.values())

    @property
    def recovery(self) -> Array:
        """The share of the feed's captured gas that is taken when the treated gas is in equilibrium with the lean."""
        case, purity = self.scenario, self.purity
        feed = case.feed[case.gas]
        treated = np.minimum(self.solvents.henry * self.solvents.lean / case.p, feed)
        with np.errstate(divide="ignore", invalid="ignore"):
            share = purity * (feed - treated) / (feed * (purity - treated))
        # A solvent that does not enrich the gas never thins it in the absorber, so the lean end sets no limit.
        return np.where(purity <= feed, 1.0, share)
