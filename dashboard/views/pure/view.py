"""The Pure liquid view: density, vapour pressure, the critical point and the surface."""

from dataclasses import replace

from ...plots.scene import Plot, Scene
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
        """Return the chosen plot, with the choice itself as its first control."""
        plot = PLOTS[scene.plot][1](scene)
        return replace(plot, controls=("plot", *plot.controls))


VIEW = Pure
