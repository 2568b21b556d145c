"""The place where a visitor chooses, drops or pastes a table."""

import base64
import binascii
from collections.abc import Callable, Mapping
from typing import Any

from ileos import InputError
from ileos.assets import ASSETS
from ileos.data.files import LIMITS, MAX_BYTES, too_large

from ...widgets import controls
from ...widgets.controls import Field
from ...widgets.markup import tag

EXAMPLE = ASSETS / "examples" / "co2_in_bmim_pf6.csv"
PASTED = "pasted table"
MAX_NAME_LENGTH = 80


def _content(message: Mapping[str, Any]) -> bytes:
    if message["size"] > MAX_BYTES:
        raise too_large(f"it has {message['size'] / 1e6:.1f} MB")
    try:
        return base64.b64decode(message["base64"])
    except (TypeError, binascii.Error):
        raise InputError("The browser could not open it. Choose a file, not a folder.") from None


def intake(take: Callable[[str, Callable[[], bytes]], None], generation: int) -> list[Field]:
    """Return the card that calls ``take(name, get_content)`` for each arrival. A new ``generation`` empties its box."""

    def arrived(message: Mapping[str, Any]) -> None:
        take(str(message["name"] or PASTED)[:MAX_NAME_LENGTH], lambda: _content(message))

    example = controls.button("Try the example", lambda: take(EXAMPLE.name, EXAMPLE.read_bytes), key="example")
    choices = tag(
        "div",
        tag("button", "Choose a file", class_="primary choose"),
        tag("span", "or drop one here", class_="muted"),
        example.html,
        tag("input", type="file", hidden=True, aria_label="File of measurements or parameters"),
        class_="row",
    )
    formats = (
        f"CSV, text, xlsx, xls, ods, ILThermo or ThermoML, up to {LIMITS}; or a saved parameter file. "
        "Only you see it, and this browser tab keeps it."
    )
    box = tag("textarea", rows=3, spellcheck="false", placeholder="T/K    p/MPa    x", data_own=True)
    zone = tag(
        "section",
        tag("div", tag("h1", "Your data"), choices, tag("p", formats, class_="note")),
        tag("label", "Or paste a table, with units in its header", box),
        class_="card zone",
        data_behaviour="intake",
        data_limit=MAX_BYTES,
        data_id=f"intake-{generation}",
    )
    return [Field(zone, {"file": arrived, **example.handlers})]
