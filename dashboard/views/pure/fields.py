"""The Pure liquid view's side panel."""

from dataclasses import replace

from ...plots.naming import option_label
from ...widgets import controls
from ...widgets.controls import Field
from ..plot_fields import PlotFields
from . import plots
from .plots import PLOTS


class Fields(PlotFields):
    """The shared controls, and this view's own."""

    def _choose_plot(self, name: str) -> None:
        # Each property has its own range, and its own models that are known to be wrong.
        self.settings.param.update(plot=name, models=None, x_log=None, y_log=None, T_min=None, T_max=None)

    def named(self, name: str) -> list[Field]:
        """Return the choice of plot, of method, or of the variants to compare."""
        settings = self.settings.param
        if name == "plot":
            value = replace(controls.bind(settings.plot), apply=self._choose_plot)
            return [controls.choice(value, {key: label for key, (label, _) in PLOTS.items()})]
        if name in ("against", "method"):
            return [controls.choice(settings[name], style="segments" if name == "against" else "select")]
        if name == "variants":
            shown = {"sources": plots.cohesion_sources(self.layer.scene), "equations": self.settings.equations}
            return [
                controls.checks(
                    replace(controls.bind(settings[key]), value=value),
                    {choice: option_label(choice) for choice in settings[key].objects},
                )
                for key, value in shown.items()
            ]
        return super().named(name)
