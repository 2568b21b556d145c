"""Common separations. Their conditions are round starting values, not those of any plant."""

from dataclasses import asdict, dataclass
from typing import Any


@dataclass(frozen=True)
class Preset:
    """A separation and its conditions, in K and Pa. ``feed`` is the mole fraction of ``gas``.

    Examples
    --------
    >>> PRESETS["flue-gas"].arguments["over"]
    'N2'
    """

    label: str
    gas: str
    over: str
    T: float
    p: float
    feed: float
    stripper_T: float
    stripper_p: float

    @property
    def arguments(self) -> dict[str, Any]:
        """The keywords of `ileos.screen` and `ileos.shortlist`."""
        return {name: value for name, value in asdict(self).items() if name != "label"}


PRESETS = {
    "natural-gas": Preset("Natural gas and biogas", "CO2", "CH4", 313.15, 1e6, 0.4, 353.15, 1e5),
    "flue-gas": Preset("Flue gas", "CO2", "N2", 313.15, 1e5, 0.15, 353.15, 1e4),
    "hydrogen": Preset("Hydrogen purification", "CO2", "H2", 313.15, 3e6, 0.2, 353.15, 1e5),
    "sour-gas": Preset("Sour gas", "H2S", "CO2", 313.15, 1e6, 0.3, 353.15, 1e5),
    "so2-removal": Preset("SO₂ removal", "SO2", "CO2", 313.15, 1e5, 0.05, 353.15, 5e3),
}
