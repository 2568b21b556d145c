"""The Pure liquid view's part of the address."""

import param

from ...plots.scene import PlotSettings
from .plots import PLOTS


class Settings(PlotSettings):
    """The Pure liquid view's part of the address."""

    plot: "param.Selector[str]" = param.Selector(
        default="density", objects=list(PLOTS), label="Plot", doc="The property that is drawn."
    )
    against: "param.Selector[str]" = param.Selector(
        default="conditions", objects={"One liquid": "conditions", "Against n": "n"}, label="Show",
        doc="One liquid over a range of conditions, or whole families against the chain length n.",
    )  # fmt: skip
    method: "param.Selector[str]" = param.Selector(
        default="equal-fugacity",
        objects={"Equal fugacity": "equal-fugacity", "Zero pressure": "zero-pressure"},
        label="Method",
        doc="Equal fugacity solves for both phases. The liquid's fugacity at zero pressure is a shortcut to it.",
    )
    sources = param.ListSelector(
        default=[], objects=["fitted", "generalised"], label="Constants",
        doc="Fitted for each liquid, or generalised in ω and the mass connectivity index.",
    )  # fmt: skip
    equations = param.ListSelector(
        default=["patel-teja"], objects=["patel-teja", "peng-robinson"], label="Equations",
        doc="Peng-Robinson is the special case of Patel-Teja with c = b.",
    )  # fmt: skip
