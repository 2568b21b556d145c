"""What the Screening view keeps in the address."""

from typing import Any

import param

from ileos import MODELS
from ileos.constants import MAX_PRESSURE, MAX_TEMPERATURE, MIN_TEMPERATURE
from ileos.screening import HIDDEN, PRESETS, RANKED
from ileos.substances import FAMILIES, GASES

from ...widgets.units import MEGA
from .columns import COLUMNS

OPENING = PRESETS["natural-gas"]
WORKING = "working_capacity_mol_kg"
SORTABLE = ("rank", "il", *COLUMNS, "origin", "measured_points")


class Settings(param.Parameterized):
    """Temperatures are in K and pressures in MPa."""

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
    model: Any = param.Selector(
        default="auto", objects=["auto", *MODELS], label="Model",
        doc="One model ranks all liquids. The recommended one predicts unseen liquids best and covers every gas.",
    )  # fmt: skip
    rank_by: Any = param.Selector(
        default="capacity_mol_kg", objects=list(RANKED), label="Rank by", doc="What the ranks and the heat map go by."
    )
    sort: Any = param.Selector(default="rank", objects=[*SORTABLE, *(f"-{name}" for name in SORTABLE)])
    hide = param.ListSelector(
        default=[], objects=list(HIDDEN), label="Hide",
        doc="Leave liquids out of the ranking. Solid: known to melt above the absorber's temperature. "
        "Unmeasured: no bundled measurement of the captured gas.",
    )  # fmt: skip
    families = param.ListSelector(
        default=[family.name for family in FAMILIES], objects=[family.name for family in FAMILIES], label="Families",
        doc="The families to rank.",
    )  # fmt: skip
    find = param.String(default="", label="Filter", doc="Show only the rows with this name, ion or family.")
    pick = param.String(default="", doc="The selected liquid; the leader if empty.")
    pin = param.String(default="", doc="The address of the pinned scenario.")
