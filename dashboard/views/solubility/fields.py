"""The Solubility view's side panel."""

from dataclasses import replace

from ileos.substances import ALKANES

from ...widgets import controls
from ...widgets.controls import Field
from ..plot_fields import PlotFields
from . import plots
from .parameters import QUANTITIES
from .plots import PLOTS


class Fields(PlotFields):
    """The shared controls, and this view's own."""

    def _choose_plot(self, name: str) -> None:
        alkane = self.layer.scene.solute in ALKANES.values()
        if name == "activity" and not alkane:
            self.state.gas = plots.DEFAULT_ALKANE.name
        elif self.settings.plot == "activity" and name != "activity":
            self.state.gas = self.state.param.gas.default
        self.settings.param.update(plot=name, x_log=None, y_log=None)

    def named(self, name: str) -> list[Field]:
        """Return the choice of plot, of composition scale, or of a parameter to draw."""
        settings = self.settings.param
        if name == "plot":
            value = replace(controls.bind(settings.plot), apply=self._choose_plot)
            return [controls.choice(value, {key: label for key, (label, _) in PLOTS.items()})]
        if name == "quantity":
            labels = {key: quantity.label for key, quantity in QUANTITIES.items()}
            return [controls.choice(settings.quantity, labels), controls.choice(settings.against, style="segments")]
        return [controls.choice(settings.basis)] if name == "basis" else super().named(name)
