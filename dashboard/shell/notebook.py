"""Any view, with its controls, in a Jupyter notebook."""

import panel as pn

from .. import adapter
from ..widgets.components import Form, scripts
from ..widgets.controls import Field
from ..widgets.markup import tag
from ..widgets.style import stylesheet
from .page import Shell
from .state import State


def show(query: str = "") -> pn.Row:
    """Return the view at an address, such as ``"view=pure&liquid=[C4py][NTf2]"``, beside its controls.

    Call ``panel.extension(inline=True)`` first, and leave the result as the last line of a cell.
    """
    state = State()
    shell = Shell(state)

    def notice() -> list[Field]:
        words = tag("p", state.notice, class_="warning", role="alert") if state.notice else None
        return [Field(tag("div", words, data_opens_links=True), {"open": lambda query: state.open(str(query))})]

    notices = Form(state, notice)
    state.after_batch.append(notices.refresh)
    state.open(query)
    side = pn.Column(notices, shell.controls, adapter.script_carrier(scripts()), width=260, margin=(0, 16, 0, 0))
    surface = {"background": "var(--surface)", "padding": "12px"}
    return pn.Row(side, shell.main, sizing_mode="stretch_width", stylesheets=[stylesheet("theme")], styles=surface)
