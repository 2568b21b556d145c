"""Markdown as safe HTML, with subscripts in chemical names, equations, and numbers filled in."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

from .equations import equation
from .markup import Markup, join, subscripted, tag

_PLACEHOLDER = re.compile(r"\{\s*([^{}]*?)\s*\}")
SYMBOLS = {
    "T": "The temperature.",
    "p": "The pressure.",
    "x": "The mole fraction of gas in the liquid; an ion pair counts once.",
    "n": "The number of carbon atoms in the cation's chain.",
    "R": "The gas constant.",
}


def _text(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: Mapping[str, Any]) -> str:
    fill = env["fill"]
    parts = _PLACEHOLDER.split(tokens[index].content) if fill else [tokens[index].content]
    return str(join(fill(part) if place % 2 else subscripted(part) for place, part in enumerate(parts)))


def _emphasis(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: Mapping[str, Any]) -> str:
    meaning = env["symbols"].get(tokens[index + 1].content)
    opening = tag("em", class_="term", data_help=meaning, tabindex=0) if meaning else tag("em")
    return str(opening).removesuffix("</em>")


def _math(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: Mapping[str, Any]) -> str:
    return str(equation(tokens[index].content.strip(), tokens[index].type == "math_block"))


# Raw HTML stays text, and with no images nothing is fetched from outside.
_MARKDOWN = MarkdownIt("commonmark", {"html": False, "typographer": True}).enable(["table", "smartquotes"])
_MARKDOWN.disable("image").use(
    dollarmath_plugin, allow_labels=False, allow_space=False, allow_digits=False, double_inline=True
)
_RULES = {"text": _text, "em_open": _emphasis, "math_inline": _math, "math_inline_double": _math, "math_block": _math}
for _name, _rule in _RULES.items():
    _MARKDOWN.add_render_rule(_name, _rule)


@lru_cache(maxsize=512)
def _tokens(text: str, inline: bool) -> list[Token]:
    return _MARKDOWN.parseInline(text) if inline else _MARKDOWN.parse(text)


def placeholders(text: str) -> Iterator[str]:
    """Yield the names in braces, outside equations and code."""
    for block in _tokens(text, False):
        for token in block.children or ():
            if token.type == "text":
                yield from _PLACEHOLDER.findall(token.content)


def render(
    text: str, fill: Callable[[str], str] | None = None, symbols: Mapping[str, str] = {}, inline: bool = False
) -> Markup:
    """Return Markdown as HTML. ``fill`` gives each ``{name}``, and an italic symbol gets its meaning on hover."""
    env = {"fill": fill, "symbols": {**SYMBOLS, **symbols}}
    return Markup(_MARKDOWN.renderer.render(_tokens(text, inline), _MARKDOWN.options, env))
