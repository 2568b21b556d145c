"""The page: a header, a side panel and the visible view, over one visitor's state."""

import re
from functools import cache, partial
from pathlib import Path

import panel as pn
from bokeh.document import Document
from jinja2 import Template

from .. import adapter
from ..widgets.components import Form, scripts
from ..widgets.controls import Field
from ..widgets.markup import Markup, tag
from ..widgets.structure import structure_svg
from ..widgets.style import stylesheet
from . import address
from .header import LOGO, Header
from .state import State
from .tabs import TITLES, view_class

_ROOTS = ("header", "controls", "main")  # as page.html knows them
_HERE = Path(__file__).parent
# These views draw with Bokeh's core alone, so their first plots need not wait for the other scripts.
_LIGHT_VIEWS = ("solubility", "pure", "water")
_HEAVY_SCRIPT = re.compile(r'<script[^>]*( src="[^"]*bokeh-gl[^"]*")')


def _side_fields(state: State) -> list[Field]:
    """Return the visible view's controls, under a drawing of the liquid if the view is about one."""
    view = state.current
    fields = view.fields()
    if view.shows_liquid:
        fields = [Field(tag("div", Markup(structure_svg(state.liquid)), class_="structure")), *fields]
    return fields


class Shell:
    """The three parts of the page, kept in step with the state."""

    def __init__(self, state: State) -> None:
        self.state = state
        self._header = Header(state)
        self._shown = ""
        self.main = pn.Column(sizing_mode="stretch_width", margin=0)
        self.controls = Form(state, self._side_fields, name="controls")
        self.header = Form(state, self._header.fields, stylesheets=[stylesheet("header")])
        # The header comes last, because it reports what went wrong in the others.
        state.after_batch += [self._show_view, self.controls.refresh, self.header.refresh]

    @property
    def has_side(self) -> bool:
        """Whether the visible view has any controls."""
        return self._header.has_side

    def _side_fields(self) -> list[Field]:
        fields = _side_fields(self.state)
        self._header.has_side = bool(fields)
        return fields

    def _show_view(self) -> None:
        if self._shown != self.state.view:
            self.main.objects = [self.state.current.__panel__()]
            self._shown = self.state.view


@cache
def _page_parts() -> tuple[Template, dict[str, str]]:
    template = adapter.page_template((_HERE / "page.html").read_text(encoding="utf-8"))
    script = scripts() + (_HERE / "scripts" / "page.js").read_text(encoding="utf-8")
    return template, {"page_css": stylesheet("theme") + stylesheet("page"), "page_js": script, "logo": LOGO}


def _requested_query() -> str:
    arguments = pn.state.session_args.items()
    pairs = [(name, text.decode(errors="replace")) for name, texts in arguments for text in texts]
    return address.join(pair for pair in pairs if not pair[0].startswith(("bokeh-", "utm_", "fbclid")))


def _fill(document: Document, state: State, query: str) -> None:
    shell = Shell(state)
    state.open(query)
    # Panel's Template would do the same, but it walks every model several more times.
    with adapter.adding_roots(document):
        for name, part in zip(_ROOTS, (shell.header.pane, shell.controls.pane, shell.main), strict=True):
            part.server_doc(document, title="ileos", location=False)
            document.roots[-1].name = name
    document.template, constants = _page_parts()
    postpone = partial(_HEAVY_SCRIPT.sub, r'<script type="postponed"\1')
    document.template_variables.update(
        constants,
        look=state.theme,
        page_classes=f"{'present' if state.present else ''} {'' if shell.has_side else 'bare'}",
        arrange_scripts=postpone if state.view in _LIGHT_VIEWS else str,
    )


def create_app(lessons: Path | None = None, listening: str = "127.0.0.1") -> None:
    """Fill the document of the visitor who is being served, at the address that was asked for.

    Parameters
    ----------
    lessons
        A folder of the teacher's own lessons.
    listening
        The address that the server listens on, which Share needs to give a link that works.
    """
    _fill(pn.state.curdoc or Document(), State(lessons=lessons, listening=listening), _requested_query())


def warm_up() -> None:
    """Import every view and compute the opening screen, so that no visitor waits for either."""
    for name in TITLES:
        view_class(name)
    create_app()
