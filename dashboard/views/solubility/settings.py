"""The Solubility view's part of the address."""

import param

from ...plots.scene import PlotSettings
from .parameters import QUANTITIES
from .plots import PLOTS


class Settings(PlotSettings):
    """The Solubility view's part of the address."""

    plot: "param.Selector[str]" = param.Selector(
        default="isotherm", objects=list(PLOTS), label="Plot", doc="What is drawn against what."
    )
    basis: "param.Selector[str]" = param.Selector(
        default="x", objects={"Mole fraction": "x", "Molality": "molality", "Mass fraction": "mass"}, label="Amount as",
        doc="Mole fraction flatters heavy liquids; molality and mass fraction do not.",
    )  # fmt: skip
    quantity: "param.Selector[str]" = param.Selector(
        default="kij", objects=list(QUANTITIES), label="Parameter", doc="The parameter, or product of them, to draw."
    )
    against: "param.Selector[str]" = param.Selector(
        default="n", objects={"n": "n", "Mass": "mass", "T": "T"}, label="Against",
        doc="Chain length n, molar mass or temperature T.",
    )  # fmt: skip
