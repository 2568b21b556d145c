"""The Solubility view: how much of a gas dissolves, and what that depends on."""

import panel as pn

from ileos.substances import ALKANES, Solute, parse_solute

from ...fits.button import FitButton
from ...plots.scene import Plot, Scene, chosen_plot
from ...shell.state import Choices
from ..plot_view import PlotView
from . import plots
from .fields import Fields
from .plots import PLOTS
from .settings import Settings


class Solubility(PlotView):
    """Gases, water vapour and alkanes in a liquid."""

    settings_class, fields_class = Settings, Fields

    def between(self) -> list[pn.viewable.Viewable]:
        """Return the Fit button."""
        return [FitButton(self.state, self.board, self.settings).__panel__()]

    @staticmethod
    def solute(choices: Choices) -> Solute:
        """Return the chosen gas."""
        return parse_solute(choices.gas)

    @staticmethod
    def plot_of(scene: Scene) -> Plot:
        """Return the chosen plot."""
        return chosen_plot(PLOTS, scene)

    def opened(self) -> list[str]:
        """Say so if an address asks for the activity coefficient of a gas."""
        problems = []
        if self.settings.plot == "activity" and self.solute(self.state) not in ALKANES.values():
            if self.state.gas != self.state.param.gas.default:
                problems.append(f"An activity coefficient needs a liquid alkane, and {self.state.gas} is not one.")
            self.state.gas = plots.DEFAULT_ALKANE.name
        return problems + super().opened()


VIEW = Solubility
