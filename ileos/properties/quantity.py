"""How a number is named and written."""

from dataclasses import dataclass

MOLE_FRACTION = "mol/mol"


def _in_heading(unit: str) -> str:
    return unit.replace("1/", "per_").replace("/", "_").replace(" ", "_")


@dataclass(frozen=True)
class Quantity:
    """A physical quantity. The library gives it in the SI ``unit``; tables and plots show it in ``shown_unit``.

    Attributes
    ----------
    label, symbol : str
        For a sentence ("surface tension") and for an axis ("σ").
    column : str
        Its heading in a table, which ends in ``shown_unit``.
    scale : float
        The SI value of one ``shown_unit``.
    """

    label: str
    symbol: str
    unit: str
    column: str
    shown_unit: str = ""
    scale: float = 1.0

    def __post_init__(self) -> None:
        if not self.shown_unit and self.unit != MOLE_FRACTION:
            object.__setattr__(self, "shown_unit", self.unit)

    @property
    def si_column(self) -> str:
        """Its heading in a table of SI values, such as ``surface_tension_N_m``."""
        if self.scale == 1:
            return self.column
        if self.shown_unit == "%":
            return self.column.removesuffix("_percent")
        return self.column.removesuffix(_in_heading(self.shown_unit)) + _in_heading(self.unit)

    @property
    def title(self) -> str:
        """The label of an axis, such as "Surface tension σ (mN/m)"."""
        name = f"{self.label[0].upper()}{self.label[1:]} {self.symbol}"
        return f"{name} ({self.shown_unit})" if self.shown_unit else name


TEMPERATURE = Quantity("temperature", "T", "K", "T_K")
PRESSURE = Quantity("pressure", "p", "Pa", "p_MPa", "MPa", 1e6)
LOADING = Quantity("solubility", "x", MOLE_FRACTION, "x_solute")
DENSITY = Quantity("density", "ρ", "kg/m³", "density_kg_m3")
CONDITIONS = {"T": TEMPERATURE, "p": PRESSURE, "x": LOADING}
