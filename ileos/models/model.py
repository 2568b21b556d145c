"""What the rest of ileos knows of a model: its fluid, the parameters that can be edited, and its parameter sets."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..constants import REFERENCE_TEMPERATURE
from ..properties import KIND_OF
from ..substances import Liquid, Solute
from .arithmetic import Array
from .fluid import Fluid, Values
from .records import Record, find, load

Options = Mapping[str, str]


@dataclass(frozen=True)
class Parameter:
    """A parameter that can be edited by name.

    ``low`` and ``high`` bound a fit. ``span`` is how far a slider should reach on either side of the starting value.
    """

    name: str
    symbol: str
    unit: str
    description: str
    low: float
    high: float
    span: float | None = None
    slope: str | None = None
    neutral: float | None = None


INFLUENCE = Parameter(
    "influence",
    "c",
    "10⁻¹⁹ J m⁵/mol²",
    "Cost of a density gradient; surface tension goes as its square root",
    0.1,
    1000,
)


def binary_correction(low: float, high: float) -> Parameter:
    """Return the k_ij that several models put into the geometric mean of two energies."""
    description = "Weakens the attraction between solute and liquid; a larger value dissolves less"
    return Parameter("kij", "kᵢⱼ", "", description, low, high, span=0.12, slope="kij_slope", neutral=0.0)


class ParameterSet:
    """The records of some parameter files, looked up by name. Subclasses add rules for liquids that are not listed.

    Each lookup gives None where the set does not cover the substance.
    """

    def __init__(self, *files: str) -> None:
        self.files = files

    @property
    def table(self) -> Mapping[str, Any]:
        return load(self.files[0])

    def listed(self, *path: str) -> Record | None:
        return next((record for file in self.files if (record := find(load(file), *path))), None)

    def accepts(self, options: Options) -> bool:
        return True

    def liquid(self, liquid: Liquid, options: Options) -> Record | None:
        return self.listed("liquids", liquid.name)

    def solute(self, solute: Solute, options: Options) -> Record | None:
        return self.listed("solutes", solute.name)

    def pair(self, liquid: Liquid, solute: Solute, options: Options) -> Record | None:
        return self.listed("pairs", solute.name, liquid.name)

    def evidence(self, kind: str, liquid: Liquid, options: Options) -> Record | None:
        """Return the origin and range behind one kind of pure property, if they differ from the liquid's own."""
        return None

    def flaw(self, name: str, liquid: Liquid, options: Options) -> str:
        """Return a sentence if this set is known to get the named property wrong."""
        flaws = self.table.get("flaws", {})
        return flaws.get(name) or flaws.get(KIND_OF[name], "")


def _no_cautions(name: str, liquid: Values, T: Array, p: Array) -> list[str]:
    return []


def _temperature_excess(solute: Values, liquid: Values, value: float, T: Array) -> Array:
    return T - REFERENCE_TEMPERATURE


@dataclass(frozen=True)
class Model:
    name: str
    label: str
    fluid: type[Fluid]
    pure: tuple[Parameter, ...]
    binary: tuple[Parameter, ...]
    sets: Mapping[str, ParameterSet]
    usual: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The parameters that a user's fit varies by default, by kind of measurement."""
    variants: tuple[ParameterSet, ...] = ()
    """Further fitted sets, each calibrated for other options."""
    options: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    cautions: Callable[[str, Values, Array, Array], list[str]] = _no_cautions
    """Warnings about the equation itself, given a property's name, the liquid's parameters, T and p."""
    slope_factor: Callable[[Values, Values, float, Array], Array] = _temperature_excess
    """What a binary parameter's slope multiplies, given the solute, the liquid, the parameter's value and T."""

    def parameter_set(self, name: str, options: Options) -> ParameterSet | None:
        """Return the set called ``name`` that was made for these options, if there is one."""
        candidates = [self.sets.get(name), *(self.variants if name == "fitted" else ())]
        return next((each for each in candidates if each is not None and each.accepts(options)), None)
