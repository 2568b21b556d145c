"""The Water view: how far water and the liquid dissolve in each other."""

from ileos.substances import WATER, Solute

from ...plots.scene import Plot, Scene
from ...shell.state import Choices
from ..plot_view import PlotView
from .fields import Fields
from .plots import mutual_solubility
from .settings import Settings


class Water(PlotView):
    """Both branches of the liquid-liquid equilibrium with water."""

    settings_class, fields_class = Settings, Fields

    @staticmethod
    def solute(choices: Choices) -> Solute:
        """Return water."""
        return WATER

    @staticmethod
    def plot_of(scene: Scene) -> Plot:
        """Return the view's one plot."""
        return mutual_solubility(scene)


VIEW = Water
