"""Colours, dashes and stylesheets."""

from functools import cache
from itertools import cycle

from ileos import MODELS
from ileos.assets import ASSETS


@cache
def stylesheet(name: str) -> str:
    """Return the text of a stylesheet in ``assets/styles``."""
    return (ASSETS / "styles" / f"{name}.css").read_text(encoding="utf-8")


# The hues of Okabe and Ito's colour-blind-safe palette, at a lightness that shows on white and on near-black.
_MODEL_COLORS = ("#1c7fc4", "#d9620a", "#009e73", "#c4629e", "#a88a00", "#7c8794")
PATTERNS = ((), (9, 4), (2, 3), (10, 3, 2, 3), (5, 5), (10, 3, 2, 3, 2, 3))

COLORS = dict(zip(MODELS, cycle(_MODEL_COLORS)))
DASHES = {model: list(pattern) for model, pattern in zip(MODELS, cycle(PATTERNS))}
SERIES = ("#7b68d9", "#b8860b", "#1a9fb0", "#d1495b", "#6f9a2e", "#8a7f78")
MARKERS = ("circle", "square", "triangle", "diamond", "inverted_triangle", "hex")
