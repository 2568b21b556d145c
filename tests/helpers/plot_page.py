"""A plotting view without a browser, used through its controls' messages as a browser uses it."""

import html
import io
import re

import pandas as pd

from ileos_dashboard.shell.page import Shell
from ileos_dashboard.shell.state import State

SMILES = "CCCC[n+]1ccn(C)c1.O=S(=O)([O-])O"
NO_CHAIN_SMILES = "C[N+](C)(C)CCO.N#C[N-]C#N"


def words_of(markup):
    """Return what can be read in markup, explanations on hover included."""
    helps = re.findall(r'data-help="([^"]*)"', markup)
    return html.unescape(" ".join([re.sub(r"<code>.*?</code>|<[^>]*>", " ", markup), *helps]))


def table(content):
    return pd.read_csv(io.BytesIO(content), comment="#", encoding="utf-8-sig")


class Page:
    def __init__(self, query="", **values):
        self.state = State(**values)
        self.shell = Shell(self.state)
        self.board = self.state.open(query).board

    def set(self, key, value=True, form=None):
        form = form or self.shell.controls
        assert f'data-key="{key.removesuffix(":typing")}"' in form.pane.content
        form.receive({"serial": form.pane.serial + 1, "changes": [[key, value]]})

    def trace(self, model):
        return next(trace for trace in self.board.sheet.traces if trace.model == model)

    @property
    def markup(self):
        return " ".join(pane.content for pane in self.board.__panel__().select(lambda part: hasattr(part, "content")))

    @property
    def text(self):
        return words_of(self.markup)

    @property
    def side(self):
        return self.shell.controls.pane.content

    def options(self, key):
        """Return the text of each option of a list, by value."""
        inside = re.search(rf'<select[^>]*data-key="{re.escape(key)}">(.*?)</select>', self.side)[1]
        found = re.findall(r'<option value="([^"]*)"([^>]*)>(.*?)</option>', inside)
        return {html.unescape(value): text + " (disabled)" * ("disabled" in rest) for value, rest, text in found}
