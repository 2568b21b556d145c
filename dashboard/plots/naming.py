"""Names for pins and their curves."""

from collections.abc import Sequence
from dataclasses import replace

from ileos.substances import Family

from .models import EVERY_MODEL, SET_NAMES
from .scene import Series
from .sheet import Layer, Trace

_SYMBOLS = {item.name: item.symbol for model in EVERY_MODEL.values() for item in (*model.binary, *model.pure)}


def option_label(name: str) -> str:
    """Return the name of a model's option as it is written in a sentence."""
    return {"omega": "from ω"}.get(name) or (name if name in ("fitted", "generalised") else name.title())


def family_label(family: Family, families: Sequence[Family]) -> str:
    """Return as much of a family's name as tells it from the others."""
    if len(families) == 1:
        return ""
    same_cation = all(other.cation == family.cation for other in families)
    return family.label[family.label.rindex("[") :] if same_cation else family.label


def _edits(layer: Layer) -> list[str]:
    edits = ((key.partition(".")[2], value) for key, value in layer.scene.edits.items())
    return [
        option_label(value) if isinstance(value, str) else f"{_SYMBOLS[name]} = {value:.4g}"
        for name, value in edits
        if isinstance(value, str) or name in _SYMBOLS
    ]


def _fixed(series: Series, name: str) -> bool:
    return isinstance(series.arguments.get(name), float)


def _traits(layer: Layer) -> dict[str, str]:
    scene, series = layer.scene, layer.plot.series
    T, p = series[0].arguments.get("T"), series[0].arguments.get("p")
    one_T = all(each.arguments.get("T") == T for each in series)
    liquids = {liquid for each in series for liquid in each.liquids}
    families = {liquid.family for liquid in liquids}
    if len(liquids) == 1 or len(families) == 1:
        subject = min(item.label for item in (liquids if len(liquids) == 1 else families))
    else:
        subject = f"[{scene.liquid.cation.label}]" if layer.plot.x.ticks else ""
    solutes = [*series[0].solutes, series[0].second] if len(series[0].solutes) == 1 else []
    return {
        "solute": " and ".join(solute.label for solute in solutes if solute),
        "liquid": subject,
        "T": scene.T_text(T, 3) if isinstance(T, float) and one_T else "",
        "p": scene.p_text(p) if isinstance(p, float) else "",
        "share": "".join(
            f"{100 * series[0].arguments[name]:g} %" for name in ("y", "share") if _fixed(series[0], name)
        ),
        "method": series[0].arguments.get("method", "").replace("-", " "),
        "set": SET_NAMES.get(scene.parameters, scene.parameters),
        "edits": ", ".join(_edits(layer)),
    }


def named(layers: Sequence[Layer]) -> list[Layer]:
    """Return the layers, each named by what differs between them."""
    if len(layers) == 1:
        return list(layers)
    traits = [_traits(layer) for layer in layers]
    differing = [key for key in traits[0] if len({each[key] for each in traits}) > 1]
    names = [", ".join(each[key] for key in differing if each[key]) for each in traits]
    return [
        replace(layer, name=name or ("unedited" if "edits" in differing else "pinned" if layer.pin else ""))
        for layer, name in zip(layers, names, strict=True)
    ]


def pin_label(layer: Layer) -> str:
    """Return all that a pin holds: its system and conditions, its parameter set and its edits."""
    chosen = layer.scene.parameters
    return ", ".join([layer.plot.title, *[SET_NAMES.get(chosen, chosen)] * (chosen != "auto"), *_edits(layer)])


def trace_label(trace: Trace, numbered: bool = False) -> str:
    """Return a series' name within its sheet. With ``numbered`` it is unique even where two pins are alike."""
    number = f"pin {trace.layer.pin}" if numbered and trace.layer.pin else ""
    return ", ".join(filter(None, [number, trace.layer.name, trace.series.label]))
