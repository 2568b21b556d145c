"""The bar at the top: tabs, actions, notices, and what the page's script needs to know."""

from collections.abc import Mapping
from typing import Any

from ..widgets.controls import Field
from ..widgets.markup import Markup, icon, tag
from . import address
from .keeper import Keeper
from .share import dialog, python_dialog, share_dialog
from .state import State
from .tabs import TITLES

LOGO = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" aria-hidden="true">'
    '<rect width="24" height="24" rx="6" fill="#1668a8"/>'
    '<path d="M5 19c7-1 11-4 13-14" fill="none" stroke="#fff" stroke-width="2" stroke-linecap="round"/>'
    '<circle cx="9" cy="9" r="2.3" fill="#ffc857"/></svg>'
)
_ICONS = {
    "work": "M3 6h6l2 2.5h10V19H3z",
    "python": "M9 7l-5 5 5 5M15 7l5 5-5 5",
    "present": "M3 5h18v11H3zM12 16v4M8 20h8",
    "theme": "M20 14.5A8.5 8.5 0 1 1 9.5 4 6.5 6.5 0 0 0 20 14.5z",
    "share": "M12 15V4M8 8l4-4 4 4M5 13v7h14v-7",
}


def _action(key: str, label: str, explanation: str, **attributes: Any) -> Markup:
    content = icon(_ICONS[key]), tag("span", label)
    return tag(
        "button", *content, class_=f"quiet {key}", data_key=key, data_id=key, data_help=explanation, **attributes
    )


class Header:
    """Describes the bar for one visitor."""

    def __init__(self, state: State, keeper: Keeper) -> None:
        self._state, self._keeper = state, keeper
        self._dialog: Markup | None = None
        self.has_side = True

    def fields(self) -> list[Field]:
        """Return the bar as it is now."""
        state = self._state
        notice = None
        if state.notice:
            dismiss = tag("button", "Dismiss", class_="quiet", data_key="dismiss")
            notice = tag("div", tag("span", state.notice), dismiss, class_="notice", role="alert", data_id="notice")
        warning = None
        if words := self._keeper.warning():
            warning = tag("div", words, class_="notice caution", role="status", data_id="storage")
        handlers = {
            "hello": self._greet,
            "storage": self._keeper.hear,
            "narrow": lambda narrow: setattr(state, "narrow", bool(narrow)),
            "work": lambda _: self._show(dialog("Your work", *self._keeper.description())),
            "forget": self._forget,
            "tab": self._switch_tab,
            "open": lambda query: state.open(str(query)),
            "dark": lambda dark: setattr(state, "dark", bool(dark)),
            "theme": lambda _: state.param.update(theme="light" if state.dark else "dark", dark=not state.dark),
            "present": lambda _: setattr(state, "present", not state.present),
            "python": lambda _: self._show(python_dialog(state.current.script())),
            "share": lambda location: self._show(share_dialog(state, str(location))),
            "close": lambda _: self._show(None),
            "dismiss": lambda _: state.notify(""),
        }
        return [Field(tag("div", self._bar(), notice, warning, self._dialog), handlers)]

    def _bar(self) -> Markup:
        state = self._state
        tabs = (
            tag(
                "a",
                title,
                href=address.link(view=name, liquid=state.liquid, gas=state.gas, T=state.T),
                data_tab=name,
                aria_current="page" if name == state.view else None,
            )
            for name, title in TITLES.items()
        )
        actions = (
            _action("work", "Your work", "What this tab keeps of your own, and the button that forgets it.")
            if self._keeper.has_work
            else None,
            _action("python", "Copy as Python", "A script that reproduces the numbers on screen."),
            _action(
                "present",
                "Present",
                "Hide the side panel and enlarge type and lines. Escape returns.",
                aria_pressed=str(state.present).lower(),
            ),
            _action("theme", "Dark", "Switch between light and dark.", aria_pressed=str(state.dark).lower()),
            _action("share", "Share", "The link to this view, and its QR code.", data_where=True),
        )
        return tag(
            "div",
            tag("span", Markup(LOGO), "ileos", class_="brand"),
            tag("nav", *tabs, aria_label="Views"),
            tag("div", *actions, class_="actions"),
            class_="bar",
            data_id="bar",
            data_address=f"?{state.query}",
            data_step=state.visits,
            data_title=f"{TITLES[state.view]} · ileos",
            data_theme=state.theme,
            data_dark=state.dark,
            data_narrow=state.narrow,
            data_view=state.view,
            data_present=state.present,
            data_side=self.has_side,
            data_working=bool(state.jobs),
        )

    def _greet(self, tab: Mapping[str, Any]) -> None:
        self._keeper.hear(tab["storage"])
        self._keeper.restore(tab["kept"])

    def _forget(self, _click: object) -> None:
        self._keeper.forget()
        self._show(None)

    def _switch_tab(self, name: str) -> None:
        if name in TITLES and name != self._state.view:
            self._state.switch(name)

    def _show(self, dialog: Markup | None) -> None:
        self._dialog = dialog
