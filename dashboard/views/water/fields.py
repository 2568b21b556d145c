"""The Water view's side panel."""

from ...widgets import controls
from ...widgets.controls import Field
from ..plot_fields import PlotFields
from .plots import VARIANTS


class Fields(PlotFields):
    """The shared controls, and this view's own."""

    def named(self, name: str) -> list[Field]:
        """Return the choice between the published parameters for water and their refit."""
        return (
            [controls.checks(self.settings.param.variants, VARIANTS, "boxes wide")]
            if name == "variants"
            else super().named(name)
        )
