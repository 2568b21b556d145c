"""What the Screening view keeps in the address."""

from typing import Any

import param

from ileos import MODELS
from ileos.constants import MAX_PRESSURE, MAX_TEMPERATURE, MIN_TEMPERATURE
from ileos.screening import COLUMNS, HIDDEN, PRESETS, RANKED
from ileos.screening.limits import MAX_VISCOSITY
from ileos.screening.scenario import EXCHANGER
from ileos.substances import ANIONS, FAMILIES, GASES

from ...widgets.units import MEGA

OPENING = PRESETS["natural-gas"]
PAGES = {
    "list": "Short list",
    "worth": "Worth measuring",
    "table": "Full table",
    "map": "Map",
    "trade-off": "Trade-off",
}
CATION_KINDS = {
    "common": "Most studied", "mim": "Imidazolium", "mmim": "Dimethylimidazolium", "py": "Pyridinium",
    "mpy": "Methylpyridinium", "mpyrr": "Pyrrolidinium", "mpip": "Piperidinium", "N": "Ammonium", "P": "Phosphonium",
    "S": "Sulfonium",
}  # fmt: skip
PLOTTED = [name for name in COLUMNS if name != "spread_percent"]
MAX_ROWS = 50
_TABLE_SETTINGS = ("rank_by", "sort", "hide", "families", "find", "pin")
SORTABLE = ("rank", "il", *COLUMNS, "origin", "measured_points")


class Settings(param.Parameterized):
    """Temperatures are in K, pressures in MPa, viscosities in mPa s, and the exchanger and the purity in %."""

    over: Any = param.Selector(
        default=OPENING.over, objects=[gas.name for gas in GASES], label="Reject", doc="The gas that should stay out."
    )
    p = param.Number(
        default=OPENING.p / MEGA, bounds=(1e-6, MAX_PRESSURE / MEGA), label="Total pressure",
        doc="p, the total pressure of the feed in the absorber.",
    )  # fmt: skip
    y = param.Number(
        default=OPENING.feed, bounds=(1e-9, 1), label="Feed fraction y",
        doc="y, the captured gas's mole fraction in the feed; the rest is the rejected gas. At 1 the gas is pure.",
    )  # fmt: skip
    feed = param.String(
        default="", label="Whole composition",
        doc="The mole fraction of every gas in the feed, for more than two. It takes the place of y.",
    )  # fmt: skip
    stripper_T = param.Number(
        default=OPENING.stripper_T, bounds=(MIN_TEMPERATURE, MAX_TEMPERATURE), label="Stripper T",
        doc="The temperature at which the liquid gives the gas up.",
    )  # fmt: skip
    stripper_p = param.Number(
        default=OPENING.stripper_p / MEGA, bounds=(1e-9, MAX_PRESSURE / MEGA), label="Stripper p",
        doc="The pressure of the captured gas in the stripper.",
    )  # fmt: skip
    exchanger = param.Number(
        default=100 * EXCHANGER, bounds=(0, 100), label="Heat recovered",
        doc="The share of the sensible heat that the exchanger passes from the lean solvent to the rich.",
    )  # fmt: skip
    max_viscosity = param.Number(
        default=1000 * MAX_VISCOSITY, bounds=(0.1, 1e12), label="Viscosity limit",
        doc="Liquids that are thicker in the absorber stay off the short list.",
    )  # fmt: skip
    min_purity = param.Number(
        default=0, bounds=(0, 100), label="Least purity",
        doc="The least share of the captured gas in what the stripper releases. 0 sets no limit.",
    )  # fmt: skip
    admit = param.ListSelector(
        default=[], objects=["unknown", "solid"], label="Also admit",
        doc="By itself, the short list takes only salts that measurements show to be liquid in the absorber.",
    )  # fmt: skip
    anions = param.ListSelector(
        default=[], objects=[anion.name for anion in ANIONS], label="Anions", doc="Keep only these. None keeps all."
    )
    model: Any = param.Selector(
        default="auto", objects=["auto", *MODELS], label="Model",
        doc="One model ranks all liquids. The recommended one predicts unseen liquids best and covers every gas.",
    )  # fmt: skip
    rank_by: Any = param.Selector(
        default="capacity_mol_kg", objects=list(RANKED), label="Rank by", doc="What the full table's places go by."
    )
    sort: Any = param.Selector(default="rank", objects=[*SORTABLE, *(f"-{name}" for name in SORTABLE)])
    hide = param.ListSelector(
        default=[], objects=list(HIDDEN), label="Hide",
        doc="Leave liquids out of the ranking. Solid: known to melt above the absorber's temperature. "
        "Unmeasured: no bundled measurement of the captured gas.",
    )  # fmt: skip
    families = param.ListSelector(
        default=[], objects=[family.name for family in FAMILIES], label="Families", doc="Keep only these families."
    )
    find = param.String(default="", label="Filter", doc="Show only the rows with this name, ion or family.")
    pick = param.String(default="", doc="The selected liquid.")
    pin = param.String(default="", doc="The address of the pinned scenario.")
    show: Any = param.Selector(default="auto", objects=["auto", *PAGES])
    top = param.Integer(default=10, bounds=(1, MAX_ROWS), doc="The number of rows of the two short lists.")
    page = param.Integer(default=0, bounds=(0, 10_000), doc="Of the full table; 0 is that of the selected liquid.")
    liquids: Any = param.Selector(
        default="measured", objects=["measured", "all"], label="Liquids",
        doc="Those with a measurement of any kind and the six first families, or every cation with every anion.",
    )  # fmt: skip
    color: Any = param.Selector(default="solvent_m3_per_t", objects=PLOTTED, label="Colour")
    cations: Any = param.Selector(default="common", objects=list(CATION_KINDS), label="Cations")
    x_axis: Any = param.Selector(default="viscosity_mPa_s", objects=PLOTTED, label="Across")
    y_axis: Any = param.Selector(default="solvent_m3_per_t", objects=PLOTTED, label="Up")

    @property
    def shown(self) -> str:
        """The page in sight. A link that names none, but arranges the table, opens the table."""
        arranged = any(getattr(self, name) != self.param[name].default for name in _TABLE_SETTINGS)
        return self.show if self.show in PAGES else "table" if arranged else "list"
