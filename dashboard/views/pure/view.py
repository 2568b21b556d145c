"""The Pure liquid view: density, vapour pressure, the critical point and the surface."""

from dataclasses import replace

import param

from ...plots.fields import option_label
from ...plots.scene import Plot, PlotSettings, Scene
from ...plots.view import PlotView
from ...widgets import controls
from ...widgets.controls import Field
from . import plots

PLOTS = {
    "density": ("Density against T", plots.density),
    "density-p": ("Density against p", plots.compressed_density),
    "compressibility": ("Compressibility", plots.compressibility),
    "expansivity": ("Thermal expansivity", plots.expansivity),
    "vapor-pressure": ("Vapour pressure", plots.vapor_pressure),
    "cohesion": ("Cohesion functions", plots.cohesion),
    "enthalpy": ("Enthalpy of vaporisation", plots.enthalpy),
    "envelope": ("Coexistence envelope", plots.envelope),
    "boiling-point": ("Normal boiling point", plots.boiling_point),
    "surface-tension": ("Surface tension", plots.surface_tension),
    "profile": ("Interface profile", plots.profile),
}


class Settings(PlotSettings):
    """The Pure liquid view's part of the address."""

    plot: "param.Selector[str]" = param.Selector(
        default="density", objects=list(PLOTS), label="Plot", doc="The property that is drawn."
    )
    against: "param.Selector[str]" = param.Selector(
        default="conditions", objects={"One liquid": "conditions", "Against n": "n"}, label="Show",
        doc="One liquid over a range of conditions, or whole families against the chain length n.",
    )  # fmt: skip
    method: "param.Selector[str]" = param.Selector(
        default="equal-fugacity",
        objects={"Equal fugacity": "equal-fugacity", "Zero pressure": "zero-pressure"},
        label="Method",
        doc="Equal fugacity solves for both phases. The liquid's fugacity at zero pressure is a shortcut to it.",
    )
    sources = param.ListSelector(
        default=[], objects=["fitted", "generalised"], label="Constants",
        doc="Fitted for each liquid, or generalised in ω and the mass connectivity index.",
    )  # fmt: skip
    equations = param.ListSelector(
        default=["patel-teja"], objects=["patel-teja", "peng-robinson"], label="Equations",
        doc="Peng-Robinson is the special case of Patel-Teja with c = b.",
    )  # fmt: skip


class Pure(PlotView):
    """Properties of the liquid alone."""

    settings_class = Settings
    edited_kind = "pure"

    @staticmethod
    def plot_of(scene: Scene) -> Plot:
        """Return the chosen plot, with the choice itself as its first control."""
        plot = PLOTS[scene.plot][1](scene)
        return replace(plot, controls=("plot", *plot.controls))

    def _choose_plot(self, name: str) -> None:
        # Each property has its own range, and its own models that are known to be wrong.
        self.settings.param.update(plot=name, models=None, x_log=None, y_log=None, T_min=None, T_max=None)

    def own_field(self, name: str) -> list[Field] | None:
        """Return the choice of plot, of method, or of the variants to compare."""
        settings = self.settings.param
        if name == "plot":
            value = replace(controls.bind(settings.plot), apply=self._choose_plot)
            return [controls.choice(value, {key: label for key, (label, _) in PLOTS.items()})]
        if name in ("against", "method"):
            return [controls.choice(settings[name], style="segments" if name == "against" else "select")]
        if name == "variants":
            shown = {"sources": plots.cohesion_sources(self.scene), "equations": self.settings.equations}
            return [
                controls.checks(
                    replace(controls.bind(settings[key]), value=value),
                    {choice: option_label(choice) for choice in settings[key].objects},
                )
                for key, value in shown.items()
            ]
        return None


VIEW = Pure
