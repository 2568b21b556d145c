"""The plot of the Water view."""

from dataclasses import replace

from ileos.constants import ATMOSPHERE
from ileos.models import REGISTRY
from ileos.properties import MEASUREMENTS
from ileos.substances import WATER, Liquid

from ...plots import quantities as q
from ...plots.points import Points, bundled_rows, combine, points_in
from ...plots.scene import Plot, Scene, Series, range_defaults, within

VARIANTS = {
    "listed": "Published η for this liquid",
    "common": "Published common η",
    "correlation": "Published η rule",
    "refit": "Refit of ξ and η (not published)",
}
_KIND = MEASUREMENTS["water_lle"]
_WITH_VARIANTS = tuple(name for name, model in REGISTRY.items() if "water" in model.options)
_WATER_IN_LIQUID = replace(
    q.of_property("liquid_liquid", "water's share of the ionic-liquid-rich phase", "x_solute"),
    label="Mole fraction of water", column=_KIND.column,
)  # fmt: skip
_LIQUID_IN_WATER = replace(
    q.of_property("liquid_liquid", "the liquid's share of the water-rich phase", "x_il"),
    label="Mole fraction of ionic liquid",
)
# Each phase as the bundle names it, with its quantity.
_BRANCHES = {"il_rich": _WATER_IN_LIQUID, "water_rich": _LIQUID_IN_WATER}


def _points(liquid: Liquid, phase: str) -> Points:
    if (rows := bundled_rows(_KIND.name, liquid)) is None:
        return Points()
    rows = rows[rows["phase"] == phase]
    return points_in(rows, rows[_BRANCHES[phase].column], (liquid, WATER), _KIND.name)


def why_not(scene: Scene, variant: str) -> str:
    """Return why a variant cannot be drawn for the scene's liquid, or ""."""
    published = scene.but(parameters="published")
    subjects = [published.subject(_WITH_VARIANTS[0], (scene.liquid,), WATER, False, water=each) for each in VARIANTS]
    chosen = subjects[list(VARIANTS).index(variant)]
    # Where the paper has no rules for water, the choice changes nothing.
    if not chosen.covered() or all(each.build().values == chosen.build().values for each in subjects):
        return "The paper gives these only for the pyridinium salts of [NTf₂]."
    return ""


def mutual_solubility(scene: Scene) -> Plot:
    """Return the mutual solubility against temperature, with a panel for each phase."""
    points = {phase: _points(scene.liquid, phase) for phase in _BRANCHES}
    grid = scene.temperature_range(278.15, 363.15, combine(points.values()), count=30)
    reasons = {variant: why_not(scene, variant) for variant in scene.variants}
    variants = [variant for variant, reason in reasons.items() if not reason]
    series = [
        Series(
            VARIANTS.get(variant, ""),
            "liquid_liquid",
            {"T": grid, "p": ATMOSPHERE},
            (scene.liquid,),
            (WATER,),
            grid,
            within(points[phase], grid),
            quantity.key,
            options={"water": variant} if variant else {},
            branch=branch,
            style=(place, place) if variant else None,
            parameters="published" if variant else "",
        )
        for place, variant in enumerate(variants or [""])
        for branch, (phase, quantity) in enumerate(_BRANCHES.items())
    ]
    left_out = next(filter(None, reasons.values()), "")
    plot = Plot(
        f"Mutual solubility of water and {scene.liquid.label}",
        q.temperature(scene.T_unit),
        tuple(_BRANCHES.values()),
        series,
        ("liquid", "T_range", "variants", "parameters"),
        "liquid_liquid",
        log=(False, True),
        from_zero=True,
        slow=True,
        rarely_covered=True,
        branches=("Water in the liquid", "The liquid in water"),
        kind=_KIND.name,
        note=left_out and f"The ticked variants are not drawn. {left_out}",
        defaults={"T_high": 373.15, **range_defaults(grid)},
    )
    return replace(plot, only_models=_WITH_VARIANTS) if variants else plot
