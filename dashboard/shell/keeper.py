"""Keeps a visitor's work in their browser tab, brings it back, and forgets it when asked."""

from collections.abc import Callable, Mapping
from typing import Any

from ileos import InputError

from ..widgets.markup import Markup, tag
from . import kept
from .state import State, explain

_SAVE_ADVICE = "Download your parameters, and keep your own files."
_STORAGE_FAULTS = {
    "off": "This browser lets the page store nothing",
    "full": "This tab's storage is full",
}


class Keeper:
    """Hands ``send`` each part of the work that has changed, as text to store, or as None once it is gone."""

    def __init__(self, state: State, send: Callable[[Mapping[str, Any]], None]) -> None:
        self._state, self._send = state, send
        self._stored = {name: getattr(state, name) for name in kept.PARTS}
        self._unreadable: set[str] = set()
        self._fault = ""
        self._unsaved: list[str] = []

    @property
    def has_work(self) -> bool:
        """Whether there is anything to forget."""
        return bool(self._unreadable) or any(getattr(self._state, name) for name in kept.PARTS)

    def store(self) -> None:
        """Send what has changed since the last time."""
        now = {name: getattr(self._state, name) for name in kept.PARTS}
        if changed := {name: value for name, value in now.items() if value is not self._stored[name]}:
            self._stored = now
            self._unreadable -= set(changed)
            self._send({"keep": {name: kept.pack(name, value) if value else None for name, value in changed.items()}})

    def restore(self, texts: Mapping[str, Any]) -> None:
        """Take back what the tab kept. A part that cannot be read stays in the tab, and spoils no other."""
        values, problems = {}, []
        for name in kept.PARTS:
            try:
                if name in texts:
                    values[name] = kept.unpack(name, texts[name])
            except InputError as error:
                self._unreadable.add(name)
                problems.append(explain(error))
        self._stored |= values
        self._state.param.update(**values)
        if values:
            self._state.reopen()
        if problems:
            self._state.notify(" ".join(problems))

    def forget(self) -> None:
        """Remove the visitor's work from the page and from the tab."""
        state = self._state
        if state.liquid in state.own_liquids:
            state.liquid = state.param.liquid.default
        if state.parameters == "user":
            state.parameters = "auto"
        state.param.update(user_parameters=None, own_liquids=[], uploads={}, upload_files=[])
        self._stored = dict.fromkeys(kept.PARTS, NotImplemented)
        state.notify("Your points, fits and own liquids are forgotten.")

    def hear(self, report: Mapping[str, Any]) -> None:
        """Take the tab's report: the ``fault`` of its storage, if any, and the parts that are ``unsaved``."""
        self._fault = _STORAGE_FAULTS.get(str(report.get("fault")), "")
        self._unsaved = [name for name in kept.PARTS if name in report.get("unsaved", ())]

    def warning(self) -> str:
        """Return what a reload would lose or, where work begins, that it would."""
        if not self._fault:
            return ""
        if self._unsaved == ["upload_files"]:
            return f"{self._fault}: after a reload your points will be back, but correcting them needs the file again."
        if lost := [kept.PARTS[name].label for name in self._unsaved if name != "upload_files"]:
            return f"{self._fault}, so a reload would lose your {' and '.join(lost)}. {_SAVE_ADVICE}"
        if self._state.view == "data":
            return f"{self._fault}, so a reload would lose what you upload or fit here. {_SAVE_ADVICE}"
        return ""

    def description(self) -> list[Markup]:
        """Return what the visitor's work is, where it is kept, and the button that forgets it."""
        state = self._state
        counts = {
            "measured point": sum(map(len, state.uploads.values())),
            "fitted system": len(state.user_parameters.entries) if state.user_parameters else 0,
            "own liquid": len(state.own_liquids),
            "unreadable part": len(self._unreadable),
        }
        items = [f"{count:,} {noun}{'s' * (count > 1)}" for noun, count in counts.items() if count]
        where = (
            "It is kept in this browser tab until you close it, and comes back after a reload or a lost connection. "
            "No link carries it, and no other visitor sees it."
        )
        return [
            tag("ul", *(tag("li", item) for item in items)),
            tag("p", self.warning(), class_="warning") if self._unsaved else tag("p", where),
            tag("div", tag("button", "Forget my work", data_key="forget"), class_="row"),
        ]
