"""The engine's messages in a visitor's words. It writes them for programmers, and may name arguments and calls."""

import re
from functools import lru_cache

from ileos.properties import PROPERTIES

_OPTIONS = {
    "eos": "the equation",
    "cohesion": "the cohesion function",
    "cohesion_source": "the constants",
    "water": "the water parameters",
    "parameters": "the parameter set",
}
_SETTING = re.compile(r"""\b([a-z]\w*)=(['"])([^'"]*)\2""")
# A call, an attribute of the package, or an argument with no value or with a literal that only Python reads.
_CODE = r"\bileos\.[a-z_]+\b(?!\.)|\b\w+\(\)|\b[a-z]\w*=(?:[ <\[({]|\.\.\.|True|False|None|[.,]?$)"
_ADVICE = re.compile(rf"(?:[,;] (?:or|as in|such as|with)|;) (?:(?![,;.] ).)*?(?:{_CODE}).*?(?=\.?$)")
_SENTENCE_END = re.compile(r"(?<=[.!?]) (?=[A-Z\[“])")
_METHODS = re.compile(rf"(?<![\w.'\"])({'|'.join(name for name in PROPERTIES if '_' in name)})(?![\w'\"]|\.\w)")
_VISITORS_OWN = re.compile(r"“[^”]*”")


def _setting(found: re.Match[str]) -> str:
    return f"{_OPTIONS.get(found[1], found[1].replace('_', ' '))} “{found[3]}”"


def _sentence(text: str) -> str:
    if re.search(_CODE, _VISITORS_OWN.sub("", text)):
        text = _ADVICE.sub("", text)
        if re.search(_CODE, _VISITORS_OWN.sub("", text)):
            return ""
    pieces = re.split(f"({_VISITORS_OWN.pattern})", text)
    pieces[::2] = [
        _METHODS.sub(lambda name: PROPERTIES[name[1]].label, _SETTING.sub(_setting, piece)).replace("`", "")
        for piece in pieces[::2]
    ]
    return "".join(pieces)


@lru_cache(maxsize=1024)
def plain(message: str) -> str:
    """Return a message without argument names or Python syntax. Advice that only a program can follow is left out.

    Examples
    --------
    >>> plain("No parameters with water='refit'. The fitted set covers it, or pass xi= yourself.")
    'No parameters with the water parameters “refit”. The fitted set covers it.'
    """
    sentences = filter(None, map(_sentence, _SENTENCE_END.split(message)))
    return " ".join(sentences) or ("That cannot be computed with these settings." if message else "")
