"""The Water view's side panel."""

from ...widgets import controls
from ...widgets.controls import Field
from ..plot_fields import PlotFields
from .plots import VARIANTS, why_not


class Fields(PlotFields):
    """The shared controls, and this view's own."""

    def variants(self) -> list[Field]:
        """Return the choice between the published parameters for water and their refit."""
        reasons = {variant: why_not(self.layer.scene, variant) for variant in VARIANTS}
        return [controls.checks(self.settings.param.variants, VARIANTS, "boxes wide", disabled=reasons)]
