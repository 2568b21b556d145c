"""The plot of the Water view."""

from ileos.constants import ATMOSPHERE
from ileos.substances import WATER

from ...plots import quantities as q
from ...plots.points import combine
from ...plots.scene import Plot, Scene, Series, range_defaults, within

VARIANTS = {
    "listed": "Published η for this liquid",
    "common": "Published common η",
    "correlation": "Published η rule",
    "refit": "Refit of ξ and η (not published)",
}
_BRANCHES = {"il_rich": "x_solute", "water_rich": "x_il"}


def mutual_solubility(scene: Scene) -> Plot:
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
