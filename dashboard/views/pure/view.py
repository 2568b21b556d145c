"""The Pure liquid view: density, vapour pressure, the critical point and the surface."""

from ...plots.scene import Plot, Scene, chosen_plot
from ..plot_view import PlotView
from .fields import Fields
from .plots import PLOTS
from .settings import Settings


class Pure(PlotView):
    """Properties of the liquid alone."""

    settings_class, fields_class = Settings, Fields
    edited_kind = "pure"

    @staticmethod
    def plot_of(scene: Scene) -> Plot:
        """Return the chosen plot."""
        return chosen_plot(PLOTS, scene)


VIEW = Pure
