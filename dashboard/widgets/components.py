"""The two things that pages are made of: markup and forms.

Both are one browser component, which patches its markup in place. Unlike a pane or a widget, an update to it
costs one string and lays nothing out again, so plots can follow a slider.
"""

import base64
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import panel as pn
import param
from panel.custom import Children
from panel.viewable import Viewer

from .. import adapter
from ..shell.state import State
from .controls import Field, File, gather
from .style import stylesheet

_MAX_CHANGES = 20


@cache
def scripts(*others: Path) -> str:
    """Return the files in ``scripts/`` and ``others`` as one script. Each has its own scope; all share ``ileos``."""
    files = [*sorted((Path(__file__).parent / "scripts").glob("*.js")), *others]
    blocks = "".join(f"{{\n{file.read_text(encoding='utf-8')}}}\n" for file in files)
    return (
        '(() => {"use strict"\nconst ileos = (window.ileos ??= {})\nif (ileos.render) return\nileos.behaviours = {};\n'
        f"{blocks}ileos.early?.forEach((render) => render())\n}})();\n"
    )


class Html(adapter.Component):
    """Styled markup. The caller escapes any text in ``content``."""

    content = param.String(default="")
    serial = param.Integer(default=0, doc="The number of the last message from the browser that was answered.")
    plots = Children(doc="Each is shown in the element whose data-slot is its index.")

    plain_values = frozenset({"content", "serial"})

    def __init__(self, content: str = "", stylesheets: Sequence[str] = (), **options: Any) -> None:
        options = {"sizing_mode": "stretch_width", "margin": 0, **options}
        super().__init__(content=str(content), stylesheets=[stylesheet("base"), *stylesheets], **options)


class Form(Viewer):
    """The fields that ``describe`` returns, described again after each use."""

    clears_notice = True  # a notice is about what the visitor did last

    def __init__(self, state: State, describe: Callable[[], list[Field]], **options: Any) -> None:
        super().__init__()
        self._state, self._describe = state, describe
        self._handlers: Mapping[str, Callable[[Any], Any]] = {}
        self.pane = Html(
            stylesheets=[stylesheet("controls"), stylesheet("picker"), *options.pop("stylesheets", ())], **options
        )
        self.pane.on_msg(lambda event: self.receive(event.data))
        self._drawn = False

    def __panel__(self) -> Html:
        if not self._drawn:
            self.refresh()
        return self.pane

    def refresh(self) -> None:
        """Describe and draw the fields again."""
        whole = gather(self._describe(), class_="fields")
        self._handlers, self.pane.content, self._drawn = whole.handlers, str(whole.html), True

    def receive(self, message: Mapping[str, Any]) -> None:
        """Apply the browser's changes, each a key and a value, and answer in one message.

        A message that is sent again names the serial number of its ``first`` try, and is applied only once.
        """
        serial = int(message["serial"])
        is_repeat = int(message.get("first", serial)) <= self.pane.serial < serial
        with self._state.ration.answering.timing(), pn.io.hold():
            with self._state.batch():
                if self.clears_notice and not is_repeat:
                    self._state.notice = ""
                for key, value in [] if is_repeat else message["changes"][:_MAX_CHANGES]:
                    # A control may have gone since the browser drew it.
                    result = self._handlers[key](value) if key in self._handlers else None
                    if isinstance(result, File):
                        self.pane.send({"name": result.name, "base64": base64.b64encode(result.content).decode()})
            try:
                if self.refresh not in self._state.after_batch:
                    self.refresh()
            finally:
                if is_repeat:
                    self.pane.content += " "  # the first answer may have been lost, and only a change is sent
                self.pane.serial = serial
