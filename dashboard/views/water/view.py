"""The Water view: how far water and the liquid dissolve in each other."""

import param

from ileos.constants import ATMOSPHERE
from ileos.substances import WATER, Solute

from ...plots import quantities as q
from ...plots.points import combine
from ...plots.scene import Plot, PlotSettings, Scene, Series, range_defaults, within
from ...plots.view import PlotView
from ...shell.state import Choices
from ...widgets import controls
from ...widgets.controls import Field

VARIANTS = {
    "listed": "Published η for this liquid",
    "common": "Published common η",
    "correlation": "Published η rule",
    "refit": "Refit of ξ and η (not published)",
}
_BRANCHES = {"il_rich": "x_solute", "water_rich": "x_il"}


class Settings(PlotSettings):
    """The Water view's part of the address."""

    variants = param.ListSelector(
        default=[], objects=list(VARIANTS), label="Compare, for the pyridinium liquids",
        doc="The paper's values of η leave too little water in the liquid; the refit is closer.",
    )  # fmt: skip


class Water(PlotView):
    """Both branches of the liquid-liquid equilibrium with water."""

    settings_class = Settings

    @staticmethod
    def solute(choices: Choices) -> Solute:
        """Return water."""
        return WATER

    @staticmethod
    def plot_of(scene: Scene) -> Plot:
        """Return the mutual solubility against temperature, with a panel for each phase."""
        grid = scene.temperature_range(278.15, 363.15, combine(map(scene.find, _BRANCHES)), count=30)
        series = [
            Series(
                VARIANTS.get(variant, ""),
                "liquid_liquid",
                {"T": grid, "p": ATMOSPHERE},
                (scene.liquid,),
                (WATER,),
                grid,
                within(scene.find(phase), grid),
                part,
                options={"water": variant} if variant else {},
                branch=branch,
                style=(place, place) if variant else None,
            )
            for place, variant in enumerate(scene.variants or [""])
            for branch, (phase, part) in enumerate(_BRANCHES.items())
        ]
        return Plot(
            f"Mutual solubility of water and {scene.liquid.label}",
            q.temperature(scene.T_unit),
            (q.WATER_IN_LIQUID, q.LIQUID_IN_WATER),
            series,
            ("liquid", "T_range", "variants", "parameters"),
            "liquid_liquid",
            log=(False, True),
            from_zero=True,
            slow=True,
            rarely_covered=True,
            branches=("Water in the liquid", "The liquid in water"),
            defaults={"T_high": 373.15, **range_defaults(grid)},
        )

    def own_field(self, name: str) -> list[Field] | None:
        """Return the choice between the published parameters for water and their refit."""
        return [controls.checks(self.settings.param.variants, VARIANTS, "boxes wide")] if name == "variants" else None


VIEW = Water
