"""The Solubility view's side panel."""

from dataclasses import replace

from ileos.substances import ALKANES, GASES

from ...widgets import controls
from ...widgets.controls import Field, Value
from ...widgets.units import Unit
from ..plot_fields import NO_CHAIN, PlotFields, marked_solute
from .conditions import gas_of
from .mixtures import measured_partners
from .parameters import QUANTITIES
from .plots import DEFAULT_ALKANE, PLOTS

_PERCENT = Unit("%", 0.01)


class Fields(PlotFields):
    """The shared controls, and this view's own."""

    def _choose_plot(self, name: str) -> None:
        if name == "activity" and self.layer.scene.solute not in ALKANES.values():
            self.state.gas = DEFAULT_ALKANE.name
        elif self.settings.plot == "activity" and name != "activity":
            self.state.gas = self.state.param.gas.default
        self.settings.param.update(plot=name, x_log=None, y_log=None)

    def plot(self) -> list[Field]:
        """Return the choice of plot."""
        value = replace(controls.bind(self.settings.param.plot), apply=self._choose_plot)
        reasons = {} if self.layer.scene.liquid.family.has_chain else {"chain": NO_CHAIN}
        return [controls.choice(value, {key: label for key, (label, _) in PLOTS.items()}, disabled=reasons)]

    def quantity(self) -> list[Field]:
        """Return the choice of a parameter to draw, and of what to draw it against."""
        settings = self.settings.param
        labels = {key: quantity.label for key, quantity in QUANTITIES.items()}
        reasons = {} if self.layer.scene.liquid.family.has_chain else dict.fromkeys(("n", "mass"), NO_CHAIN)
        against = controls.choice(settings.against, style="segments", disabled=reasons)
        return [controls.choice(settings.quantity, labels), against]

    def basis(self) -> list[Field]:
        """Return the choice of composition scale."""
        return [controls.choice(self.settings.param.basis)]

    def alkane(self) -> list[Field]:
        """Return the choice among the alkanes."""
        solute = self.layer.plot.series[0].solutes[0]
        value = replace(controls.bind(self.state.param.gas), label="Alkane", value=solute and solute.name)
        return [controls.choice(value, {alkane.name: self.solute_label(alkane) for alkane in ALKANES.values()})]

    def other(self) -> list[Field]:
        """Return the choice of a feed's second gas."""
        scene = self.layer.scene
        measured = measured_partners(scene.liquid, scene.solute) if scene.solute else []
        labels = {gas.name: marked_solute(gas, gas.name in measured) for gas in GASES}
        reasons = self.reactions(GASES) | {scene.gas: "the first gas"}
        return [controls.choice(self.automatic("other"), labels, disabled=reasons)]

    def along(self) -> list[Field]:
        """Return the choice between pressure and composition."""
        return [controls.choice(self.settings.param.along, style="segments")]

    def held(self) -> list[Field]:
        """Return the choice of the phase whose composition is given."""
        return [controls.choice(self.automatic("held"), {"gas": "The gas", "liquid": "The liquid"}, "segments")]

    def share(self) -> list[Field]:
        """Return the first gas's share, and the shares that were measured."""
        value, measured = self.automatic("share"), self.layer.plot.defaults["shares"]
        fields = [
            controls.slider(replace(value, label=f"Share of {gas_of(self.layer.scene).label}"), 0, 1, 0.01, _PERCENT)
        ]
        if measured:
            chips = Value("measured-share", "Measured at", value.value, value.apply, "Go to a measured share.")
            fields.append(controls.choice(chips, {share: f"{100 * share:.0f}" for share in measured}, "chips"))
        return fields
