"""The Solubility view's part of the address."""

from typing import Any

import param

from ileos.substances import GASES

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
    other: "param.Selector[Any]" = param.Selector(
        default=None, objects=[gas.name for gas in GASES], allow_None=True, label="Other gas",
        doc="The second gas of the mixture.",
    )  # fmt: skip
    along: "param.Selector[str]" = param.Selector(
        default="pressure", objects={"Pressure": "pressure", "Composition": "composition"}, label="Against",
        doc="What changes along the horizontal axis.",
    )  # fmt: skip
    held: "param.Selector[Any]" = param.Selector(
        default=None, objects=["gas", "liquid"], allow_None=True, label="Share in",
        doc="Where the first gas's share is given: in the gas over the liquid, or among what has dissolved.",
    )  # fmt: skip
    share = param.Number(default=None, bounds=(0, 1), label="First gas", doc="The first gas's share of the two.")
