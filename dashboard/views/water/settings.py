"""The Water view's part of the address."""

import param

from ...plots.scene import PlotSettings
from .plots import VARIANTS


class Settings(PlotSettings):
    """The Water view's part of the address."""

    variants = param.ListSelector(
        default=[], objects=list(VARIANTS), label="Compare, for the pyridinium liquids",
        doc="The paper's values of η leave too little water in the liquid; the refit is closer.",
    )  # fmt: skip
