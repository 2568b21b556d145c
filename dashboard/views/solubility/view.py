"""The Solubility view: how much of a gas dissolves, and what that depends on."""

from dataclasses import replace

import panel as pn
import param

from ileos.substances import ALKANES, Solute, parse_solute

from ...fits.button import FitButton
from ...plots.scene import Plot, PlotSettings, Scene
from ...plots.view import PlotView
from ...shell.state import Choices
from ...widgets import controls
from ...widgets.controls import Field
from . import plots
from .parameters import QUANTITIES, parameter_plot

PLOTS = {
    "isotherm": ("Isotherm", plots.isotherm),
    "isotherms": ("Several isotherms", plots.isotherms),
    "isobar": ("Isobar", plots.isobar),
    "henry": ("Henry constant", plots.henry),
    "chain": ("Across chain lengths", plots.chain),
    "anions": ("Across anions", plots.anions),
    "pxy": ("P-x-y diagram", plots.pxy),
    "volatility": ("Liquid in the gas", plots.volatility),
    "activity": ("Alkane activity against T", plots.activity),
    "alkanes": ("Activity across alkanes", plots.alkanes),
    "parameter": ("A model parameter", parameter_plot),
}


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


class Solubility(PlotView):
    """Gases, water vapour and alkanes in a liquid."""

    settings_class = Settings

    def between(self) -> list[pn.viewable.Viewable]:
        """Return the Fit button."""
        return [FitButton(self.state).__panel__()]

    @staticmethod
    def solute(choices: Choices) -> Solute:
        """Return the chosen gas."""
        return parse_solute(choices.gas)

    @staticmethod
    def plot_of(scene: Scene) -> Plot:
        """Return the chosen plot, with the choice itself as its first control."""
        plot = PLOTS[scene.plot][1](scene)
        return replace(plot, controls=("plot", *plot.controls))

    def opened(self) -> list[str]:
        """Say so if an address asks for the activity coefficient of a gas."""
        problems = []
        if self.settings.plot == "activity" and self.solute(self.state) not in ALKANES.values():
            if self.state.gas != self.state.param.gas.default:
                problems.append(f"An activity coefficient needs a liquid alkane, and {self.state.gas} is not one.")
            self.state.gas = plots.DEFAULT_ALKANE.name
        return problems + super().opened()

    def _choose_plot(self, name: str) -> None:
        alkane = self.solute(self.state) in ALKANES.values()
        if name == "activity" and not alkane:
            self.state.gas = plots.DEFAULT_ALKANE.name
        elif self.settings.plot == "activity" and name != "activity":
            self.state.gas = self.state.param.gas.default
        self.settings.param.update(plot=name, x_log=None, y_log=None)

    def own_field(self, name: str) -> list[Field] | None:
        """Return the choice of plot, of composition scale, or of a parameter to draw."""
        settings = self.settings.param
        if name == "plot":
            value = replace(controls.bind(settings.plot), apply=self._choose_plot)
            return [controls.choice(value, {key: label for key, (label, _) in PLOTS.items()})]
        if name == "quantity":
            labels = {key: quantity.label for key, quantity in QUANTITIES.items()}
            return [controls.choice(settings.quantity, labels), controls.choice(settings.against, style="segments")]
        return [controls.choice(settings.basis)] if name == "basis" else None


VIEW = Solubility
