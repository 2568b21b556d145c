"""The two dialogs that take a view elsewhere: its link with a QR code, and its Python."""

from typing import Any
from urllib.parse import urlsplit

import segno

from ..server.network import is_loopback, own_host
from ..widgets.markup import Markup, join, tag
from .state import State


def dialog(title: str, *body: Any) -> Markup:
    """Return a dialog with a title and a Close button."""
    head = tag("header", tag("h2", title), tag("button", "Close", class_="quiet", data_close=True))
    return tag("dialog", tag("div", head, *body), aria_label=title, data_id=title)


def _qr_code(link: str) -> Markup:
    try:
        code = segno.make_qr(link, error="l")
    except segno.DataOverflowError:
        return tag("p", "This link is too long for a QR code. Remove some pins to get one.", class_="warning")
    drawing = code.svg_inline(omitsize=True, dark="#000", light="#fff", border=3)
    return tag("div", Markup(drawing), class_="qr", role="img", aria_label="QR code of the link")


def share_dialog(state: State, location: str) -> Markup:
    """Return the dialog with the link to the present view. ``location`` is the address in the visitor's browser."""
    place = urlsplit(location[:4000])._replace(query=state.query, fragment="")
    advice = None
    # Behind a proxy the server listens on loopback too, but the visitor's own address is then good for everyone.
    if is_loopback(place.hostname or ""):
        if is_loopback(state.listening):
            advice = join([
                "This link works on this computer only. To let the room in, start the server with ",
                tag("code", "ileos-dashboard --address 0.0.0.0"), " and share again.",
            ])  # fmt: skip
        else:
            host = own_host() if state.listening in ("", "0.0.0.0", "::") else state.listening
            host = f"[{host}]" if ":" in host else host
            place = place._replace(netloc=f"{host}:{place.port}" if place.port else host)
    link = place.geturl()
    private = state.uploads or state.parameters == "user"
    return dialog(
        "Share this view",
        _qr_code(link),
        tag(
            "div",
            tag("input", type="text", readonly=True, value=link, id="link", aria_label="Link"),
            tag("button", "Copy link", class_="primary", data_copy="#link", autofocus=True),
            class_="row",
        ),
        tag("p", advice, class_="warning") if advice else None,
        tag("p", "Your own points and parameters stay private: no link carries them.", class_="note")
        if private
        else None,
        tag("p", "The link names the liquid on screen, which is your own, by its structure.", class_="note")
        if state.liquid in state.own_liquids
        else None,
    )


def python_dialog(script: str) -> Markup:
    """Return the dialog with the script that reproduces the numbers on screen."""
    if not script:
        return dialog("Copy as Python", tag("p", "This page shows no computed numbers to reproduce."))
    return dialog(
        "Copy as Python",
        tag("textarea", script, readonly=True, rows=18, wrap="off", id="script", aria_label="Python script"),
        tag("div", tag("button", "Copy script", class_="primary", data_copy="#script", autofocus=True), class_="row"),
    )
