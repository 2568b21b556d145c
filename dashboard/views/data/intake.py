"""The place where a visitor chooses, drops or pastes a table."""

import base64
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import param
from panel.custom import JSComponent

from ileos import InputError
from ileos.assets import ASSETS
from ileos.data.files import LIMITS, MAX_BYTES, too_large

from ...shell.state import State
from ...widgets.markup import tag
from ...widgets.style import stylesheet

EXAMPLE = ASSETS / "examples" / "co2_in_bmim_pf6.csv"
PASTED = "pasted table"
_MAX_NAME_LENGTH = 80
_ZONE = tag(
    "section",
    tag(
        "div",
        tag("h1", "Your data"),
        tag(
            "div",
            tag("button", "Choose a file", class_="primary choose"),
            tag("span", "or drop one here", class_="muted"),
            tag("button", "Try the example", class_="example"),
            tag("input", type="file", hidden=True, aria_label="File of measurements or parameters"),
            class_="row",
        ),
        tag(
            "p",
            f"CSV, text, xlsx, ILThermo JSON or ThermoML, up to {LIMITS}; or a saved parameter file. "
            "Only you see it, and it is gone when you close or reload this page.",
            class_="note",
        ),
    ),
    tag(
        "label",
        "Or paste a table, with units in its header",
        tag("textarea", rows=3, spellcheck="false", placeholder="T/K    p/MPa    x"),
    ),
    class_="card zone",
)


def _content(message: Mapping[str, Any]) -> bytes:
    if message["size"] > MAX_BYTES:
        raise too_large(f"it has {message['size'] / 1e6:.1f} MB")
    if message["base64"] is None:
        raise InputError("The browser could not open it. Choose a file, not a folder.")
    return base64.b64decode(message["base64"])


class Intake(JSComponent):
    """Calls ``take(name, get_content)`` for each arrival. ``get_content`` may raise an `InputError`."""

    content = param.String(default=str(_ZONE))
    limit = param.Integer(default=MAX_BYTES)
    serial = param.Integer(default=0, doc="The number of arrivals that were answered.")

    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")

    def __init__(self, state: State, take: Callable[[str, Callable[[], bytes]], None]) -> None:
        styles = [stylesheet(name) for name in ("base", "controls", "data")]
        super().__init__(stylesheets=styles, sizing_mode="stretch_width", margin=0)
        self._state, self._take = state, take
        self.on_msg(lambda event: self.receive(event.data))

    def receive(self, message: Mapping[str, Any]) -> None:
        """Take what the browser sent: the example, or a file's name, size and content."""
        with self._state.batch():
            if message.get("example"):
                self._take(EXAMPLE.name, EXAMPLE.read_bytes)
            else:
                self._take(str(message["name"] or PASTED)[:_MAX_NAME_LENGTH], lambda: _content(message))
        self.serial += 1
