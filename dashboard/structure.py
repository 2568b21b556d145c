"""Another name for ``widgets.structure``, which views outside this package may import."""

from .widgets.structure import structure_svg

__all__ = ["structure_svg"]
