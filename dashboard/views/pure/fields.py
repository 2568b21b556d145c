"""The Pure liquid view's side panel."""

from dataclasses import replace

from ...plots.naming import option_label
from ...widgets import controls
from ...widgets.controls import Field
from ..plot_fields import NO_CHAIN, PlotFields
from .cohesion import available_functions, cohesion_sources
from .plots import PLOTS


class Fields(PlotFields):
    """The shared controls, and this view's own."""

    def _choose_plot(self, name: str) -> None:
        # Each property has its own range, and its own models that are known to be wrong.
        self.settings.param.update(plot=name, models=None, x_log=None, y_log=None, T_min=None, T_max=None)

    def plot(self) -> list[Field]:
        """Return the choice of plot."""
        scene = self.layer.scene
        reasons = {} if scene.liquid.family.has_chain else {"boiling-point": NO_CHAIN}
        if not available_functions(scene, "patel-teja", "generalised"):
            reasons["cohesion"] = "the paper has no constants for this liquid"
        value = replace(controls.bind(self.settings.param.plot), apply=self._choose_plot)
        return [controls.choice(value, {key: label for key, (label, _) in PLOTS.items()}, disabled=reasons)]

    def against(self) -> list[Field]:
        """Return the choice between one liquid and a trend."""
        reasons = {} if self.layer.scene.liquid.family.has_chain else {"n": NO_CHAIN}
        return [controls.choice(self.settings.param.against, style="segments", disabled=reasons)]

    def method(self) -> list[Field]:
        """Return the choice of how the vapour pressure is found."""
        return [controls.choice(self.settings.param.method)]

    def variants(self) -> list[Field]:
        """Return the choice of constants and equations to compare."""
        scene, settings = self.layer.scene, self.settings.param
        sources, equations = cohesion_sources(scene), self.settings.equations or ["patel-teja"]
        lacking = {
            source: "The paper gives no such constants for this liquid."
            for source in settings.sources.objects
            if not any(available_functions(scene, eos, source) for eos in equations)
        }
        return [
            controls.checks(
                replace(controls.bind(settings[key]), value=value),
                {choice: option_label(choice) for choice in settings[key].objects},
                disabled=lacking,
            )
            for key, value in {"sources": sources, "equations": equations}.items()
        ]
