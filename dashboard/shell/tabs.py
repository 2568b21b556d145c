"""Which tabs there are, and what the shell asks of each. A tab's package is loaded by name when it is first opened."""

from importlib import import_module
from typing import Any, ClassVar, Protocol

TITLES = {
    "solubility": "Solubility",
    "pure": "Pure liquid",
    "water": "Water",
    "screening": "Screening",
    "data": "Your data",
    "learn": "Learn",
    "accuracy": "Accuracy",
}


class Tab(Protocol):
    """All that the state and the page know of a view. ``views.base.View`` implements and explains it."""

    settings_class: ClassVar[Any]
    shows_liquid: ClassVar[bool]
    settings: Any

    def __init__(self, state: Any) -> None: ...
    def __panel__(self) -> Any: ...
    def fields(self) -> list[Any]: ...
    def present_fields(self) -> list[Any]: ...
    def opened(self) -> list[str]: ...
    def refresh(self) -> None: ...
    def script(self) -> str: ...


def view_class(name: str) -> type[Tab]:
    """Return the class of the tab called ``name``, one of ``TITLES``."""
    return import_module(f"ileos_dashboard.views.{name}").VIEW
