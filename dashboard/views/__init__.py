"""The tabs. Each view's module defines ``VIEW`` and is imported when the tab is first opened."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .base import View

TITLES = {
    "solubility": "Solubility",
    "pure": "Pure liquid",
    "water": "Water",
    "screening": "Screening",
    "data": "Your data",
    "learn": "Learn",
    "accuracy": "Accuracy",
}


def view_class(name: str) -> type["View"]:
    """Return the class of the view called ``name``."""
    return import_module(f"{__name__}.{name}").VIEW
