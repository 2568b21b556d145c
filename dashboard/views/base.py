"""What the shell asks of a view."""

from typing import Any, ClassVar

import param
from panel.viewable import Viewer

from ..shell.state import State
from ..widgets.controls import Field

_MAX_MAIN_SLIDERS = 4


class View(Viewer):
    """One tab. ``__panel__`` returns its main area, and its own settings live in the address."""

    settings_class: ClassVar[type[param.Parameterized]] = param.Parameterized
    shows_liquid: ClassVar[bool] = False  # whether the side panel draws the liquid's structure

    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state
        self.settings: Any = self.settings_class()

    def fields(self) -> list[Field]:
        """Return the controls of the side panel as they are now."""
        return []

    def present_fields(self) -> list[Field]:
        """Return the controls that Present mode keeps: by default, the first sliders that no heading folds away."""
        return [slider for field in self.fields() for slider in field.main_sliders()][:_MAX_MAIN_SLIDERS]

    def opened(self) -> list[str]:
        """Take in settings that came from an address, and return a sentence for each that cannot be used."""
        return []

    def refresh(self) -> None:
        """Bring the main area up to date with the state and the settings."""

    def script(self) -> str:
        """Return Python that reproduces the numbers on screen, or nothing if there are none."""
        return ""
