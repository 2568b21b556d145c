"""The addresses of the plots that show the papers' claims."""

import tomllib
from functools import cache
from typing import Any

from ileos.assets import ASSETS
from ileos.claims import CLAIMS

from ...shell import address


@cache
def _listed() -> dict[str, list[dict[str, Any]]]:
    return tomllib.loads((ASSETS / "papers" / "plots.toml").read_text(encoding="utf-8"))


def _link(model: str, settings: dict[str, Any]) -> str:
    values = {name: value for name, value in settings.items() if name not in ("label", "liquids", "pin")}
    first, *others = settings.get("liquids", [None])
    pins = [{"liquid": liquid} for liquid in others] + ([settings["pin"]] if "pin" in settings else [])
    return address.link(
        pins, **{"view": "solubility", "models": model, "parameters": "published", "liquid": first, **values}
    )


def plots_of(key: str) -> dict[str, str]:
    """Return the address of each plot of a claim, by label. The first, with no label, is the claim's own."""
    return {plot.get("label", ""): _link(CLAIMS[key][0].model, plot) for plot in _listed()[key]}
