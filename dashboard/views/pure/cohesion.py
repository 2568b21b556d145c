"""The vapour pressure by each cohesion function of the cubic equations."""

from dataclasses import replace
from itertools import product

from ileos.models import REGISTRY

from ...plots.naming import option_label
from ...plots.scene import Plot, Scene
from ...widgets.markup import join

_CUBICS = tuple(name for name, model in REGISTRY.items() if "cohesion" in model.options)
_FUNCTIONS = REGISTRY[_CUBICS[0]].options["cohesion"]
_NUMBERS = ("No", "One", "Two", "Three", "Four", "Five", "Six")


def available_functions(scene: Scene, eos: str, source: str) -> list[str]:
    """Return the cohesion functions that have such constants for the scene's liquid."""
    # They are all the paper's, whatever set the other plots use.
    published = scene.but(parameters="published")
    subjects = (
        published.subject(_CUBICS[0], (scene.liquid,), None, False, eos=eos, cohesion=name, cohesion_source=source)
        for name in _FUNCTIONS
    )
    return [name for name, subject in zip(_FUNCTIONS, subjects, strict=True) if subject.covered()]


def cohesion_sources(scene: Scene) -> list[str]:
    """Return where the cohesion functions take their constants from: as chosen, or else the best that there is."""
    return scene.sources or ["fitted" if available_functions(scene, "patel-teja", "fitted") else "generalised"]


def by_cohesion(scene: Scene, plot: Plot) -> Plot:
    """Return a plot of the vapour pressure with a curve for every cohesion function that can be drawn."""
    variants = list(product(scene.equations or ["patel-teja"], cohesion_sources(scene)))
    series, drawn = [], set()
    for dash, (eos, source) in enumerate(variants):
        for function in available_functions(scene, eos, source):
            names = [function, *[source] * (len(scene.sources) > 1), *[eos] * (len(scene.equations) > 1)]
            color = _FUNCTIONS.index(function)
            drawn.add(function)
            series.append(
                replace(
                    plot.series[0],
                    label=", ".join(map(option_label, names)),
                    options={"eos": eos, "cohesion": function, "cohesion_source": source},
                    style=(color, dash if len(variants) > 1 else color),
                    parameters="published",
                )
            )
    count = _NUMBERS[len(drawn)] if len(drawn) < len(_NUMBERS) else str(len(drawn))
    heading = f"{count} cohesion function{'s' * (len(drawn) > 1)}" if drawn else "Cohesion functions"
    missing = ", ".join(option_label(name) for name in _FUNCTIONS if name not in drawn)
    lacking = f"The paper gives no {' or '.join(cohesion_sources(scene))} constants for {scene.liquid.label}"
    controls = tuple("liquid" if name == "families" else name for name in plot.controls if name != "parameters")
    return replace(
        plot,
        title=plot.title.replace("Vapour pressure", f"{heading}: vapour pressure"),
        series=series,
        controls=(*controls, "variants"),
        only_models=_CUBICS,
        note=join([f"{lacking} in these functions: {missing}. " * bool(missing), plot.note]),
        refusal="" if drawn else f"{lacking}. Choose another liquid, such as [C₄mim][NTf₂]",
    )
