"""Read the text of a lesson. It is only ever matched against patterns, and never run."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Any

from ileos import InputError
from ileos.data.files import quote
from ileos.substances import parse_solute

from ...plots.layers import Layers
from ...shell import address
from ...shell.state import PREFERENCES, State
from ...widgets.prose import placeholders
from .icons import ICONS
from .lesson import (
    MAX_CONTROLS,
    Choice,
    Combination,
    Comparison,
    Constant,
    Control,
    Definition,
    FitButton,
    Lesson,
    Measure,
    Slider,
)
from .measures import CONSTANT_UNITS, MEASURES, fitted_parameter
from .numbers import CONDITIONS, NAMES, OPERATORS
from .plots import FIGURES

FORMAT = 2
_SINCE_FORMAT_2 = ("answer at", "over")
_MAX_NUMBERS = 60
_MAX_LINE = 4000
_KEYS = ("format", "summary", "link", "figure", "icon", "compare", "full view", *_SINCE_FORMAT_2)
_TEXTS = ("idea", "question", "answer", "readout")
_SECTIONS = (*_TEXTS, "controls", "numbers", "claims", "symbols")

_NAME = r"[^\W\d]\w*"
_NUMBER = r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?"
_BULLET = r"^\s*(?:[-*+•–—]\s+|\d+[.)]\s+)?"
_HEADING = re.compile(r"\s*(#{1,2})(?!#)\s*(.*)")
_OPTION = re.compile(rf"{_BULLET}\[ ?([xX]?) ?\] (.+)")
# What word processors make of plain signs.
_PLAIN = str.maketrans({"−": "-", "–": "-", "—": "-", "：": ":", "＝": "=", "÷": "/"})


@dataclass(frozen=True)
class _Line:
    number: int
    text: str

    @property
    def item(self) -> str:
        """The line as an entry of a list: without its bullet, and with single spaces."""
        return " ".join(re.sub(_BULLET, "", self.text).split())

    @contextmanager
    def blamed(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(f"Line {self.number}: {error}") from None


def _known(word: str, known: Iterable[str], kind: str) -> str:
    known = list(known)
    if word not in known:
        near = get_close_matches(word, known, n=1)
        hint = f"Did you mean {quote(near[0])}?" if near else f"Choose from {', '.join(known)}."
        raise InputError(f"There is no {kind} {quote(word)}. {hint}")
    return word


def _number(text: str) -> float:
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text):
        raise InputError(f"The comma in {text} could mark decimals or thousands. Write a point, or no mark.")
    return address.read_number(text.replace(",", "."))


def _lines(text: str) -> list[_Line]:
    text = re.sub("[\u200b\u2060\u00ad]", "", unicodedata.normalize("NFC", text))
    text = re.sub("[\u00a0\u2007\u2009\u202f\u3000]", " ", text)
    # A comment keeps its line breaks, so that messages count lines as an editor does.
    text = re.sub(r"<!--.*?(?:-->|\Z)", lambda comment: "\n" * comment[0].count("\n"), text, flags=re.DOTALL)
    lines = [_Line(number, line.rstrip()) for number, line in enumerate(text.split("\n"), 1)]
    if long := next((line for line in lines if len(line.text) > _MAX_LINE), None):
        raise InputError(f"Line {long.number}: It has over {_MAX_LINE} characters. Break it up.")
    return lines


def _format(lines: list[_Line]) -> int:
    """Return the version. It is read first, because a later format may differ in any other way."""
    stated = next((found for line in lines if (found := re.match(r"(?i)format ?: ?(.*)", line.item))), None)
    if stated is None:
        raise InputError(f"The line “format: {FORMAT}” is missing, so this does not look like a lesson.")
    if not re.fullmatch(rf"[1-{FORMAT}](?:[.,]0)?", stated[1]):
        raise InputError(f"It is in format {quote(stated[1])}, and this version of ileos reads formats 1 to {FORMAT}.")
    return int(stated[1][0])


def _split(lines: list[_Line]) -> tuple[str, dict[str, list[_Line]]]:
    """Return the title, and the lines of each section. Those above the first section stand under ""."""
    title, current = "", ""
    sections: dict[str, list[_Line]] = {"": []}
    for line in lines:
        if not (heading := _HEADING.fullmatch(line.text)):
            sections[current].append(line)
        elif not title and not current and heading[1] == "#":
            title = " ".join(heading[2].split())
        else:
            with line.blamed():
                current = _known(heading[2].strip(" \t#:").lower(), _SECTIONS, "section")
                if current in sections:
                    raise InputError(f"The section {quote(current)} appears twice.")
            sections[current] = []
    if not title:
        raise InputError("The title is missing. Start with a line such as “# Henry's law”.")
    return title, sections


def _pair(line: _Line, sign: str, example: str) -> tuple[str, str]:
    name, found, value = (part.strip() for part in line.item.replace("：", ":").replace("＝", "=").partition(sign))
    if not (name and found and value):
        raise InputError(f"Expected something like “{example}”, not {quote(line.item)}.")
    return name, value


def _each(lines: Iterable[_Line], read: Callable[[_Line], Any]) -> list[Any]:
    results = []
    for line in lines:
        if line.item.strip("-"):
            with line.blamed():
                results.append(read(line))
    return results


def _query(link: str) -> tuple[tuple[str, str], ...]:
    """Return the settings of a pasted link, without its server and without the look of its author's page."""
    pairs = address.parse(link.strip("<>“”\"'").split("?", 1)[-1].replace("&amp;", "&"))
    return tuple((name.strip(), text.strip()) for name, text in pairs if name.strip() not in PREFERENCES)


def _changes(text: str) -> dict[str, str]:
    changes = {}
    for part in re.split(r" ?(?:[,;]|\band\b) ?(?=[\w.-]+ ?=)", text):
        name, _, value = (side.strip() for side in part.partition("="))
        if not value:
            raise InputError(f"Expected a setting such as “T=313.15”, not {quote(part)}.")
        changes[name] = f"{_number(value):.12g}" if re.fullmatch(_NUMBER, value) else value
    return changes


def _constant(text: str) -> Constant | None:
    if not (match := re.fullmatch(rf"({_NUMBER}) ?(\D.*)?", text)):
        return None
    unit = CONSTANT_UNITS[_known(match[2], CONSTANT_UNITS, "unit")] if match[2] else Constant(0).unit
    return Constant(unit.read(_number(match[1])), unit)


class _Reader:
    """Builds a lesson section by section, and tries each setting on the dashboard's own address reader."""

    def __init__(self, title: str, header: list[_Line], version: int) -> None:
        self._version = version
        self._layers = Layers(State())
        self.lesson = Lesson(title, (), "")
        self._seen: dict[str, _Line] = {}
        _each(header, self._key)
        if "link" not in self._seen:
            raise InputError("The line “link: …” is missing. Set up a plot in the dashboard and paste its address.")

    def _add(self, **parts: Any) -> None:
        self.lesson = replace(self.lesson, **parts)

    def _try(self, changes: Mapping[str, str]) -> None:
        if problems := self._layers.read(self.lesson.query(changes, pins=False))[2]:
            raise InputError(problems[0].replace("Ignored", "Cannot use").replace("A pin", "The link"))

    def _key(self, line: _Line) -> None:
        name, value = _pair(line, ":", "summary: One line")
        name = _known(name.lower(), _KEYS, "key")
        if name in self._seen:
            raise InputError(f"{quote(name)} appears twice.")
        if name in _SINCE_FORMAT_2 and self._version < 2:
            raise InputError(f"{quote(name)} needs “format: 2”. Nothing else has to change.")
        self._seen[name] = line
        if name == "link":
            self._add(link=_query(value))
            self._try({})
        elif name in ("compare", "answer at"):
            self._add(**{name.replace(" ", "_"): _changes(value.translate(_PLAIN))})
        elif name == "full view":
            self._add(full_view=_query(value))
        elif name in ("figure", "icon"):
            self._add(**{name: _known(value.lower(), FIGURES if name == "figure" else ICONS, name)})
        elif name == "over":
            self._add(over=parse_solute(value).name)
        elif name == "summary":
            self._add(summary=value)
        if name in ("link", "compare") and "link" in self._seen:
            self._try(self.lesson.compare)

    def control(self, line: _Line) -> None:
        label, rest = _pair(line, ":", "Temperature: T from 300 to 400")
        rest = rest.translate(_PLAIN)
        control: Control
        if match := re.fullmatch(rf"(?i)(\S+) from ({_NUMBER}) to ({_NUMBER})", rest):
            control = Slider(label, match[1], _number(match[2]), _number(match[3]))
            if control.low >= control.high:
                raise InputError("A slider runs from the smaller number to the larger.")
            values = [f"{control.low:.12g}", f"{control.high:.12g}"]
        elif match := re.fullmatch(r"(?i)(\S+) is (.+ or .+)", rest):
            options = [option.partition(" (") for option in re.split(r"(?i) or (?![^(]*\))", match[2])]
            control = Choice(label, match[1], {value: name.removesuffix(")") for value, _, name in options})
            values = list(control.options)
        elif match := re.fullmatch(r"(?i)fit (\S+)", rest):
            fitted_parameter(match[1])
            control, values = FitButton(label, match[1]), []
        else:
            forms = "“T from 300 to 400”, “gas is CO2 or H2” or “fit soft-saft.xi”"
            raise InputError(f"After its label a control reads {forms}, not {quote(rest)}. Leave out units.")
        if len(self.lesson.controls) == MAX_CONTROLS:
            raise InputError(f"A lesson has at most {MAX_CONTROLS} controls.")
        if any((type(other) is FitButton, other.setting) == (not values, match[1]) for other in self.lesson.controls):
            raise InputError(f"{quote(match[1])} has a control already.")
        for value in values:
            self._try({control.setting: value})
        self._add(controls=(*self.lesson.controls, control))
        if isinstance(control, Slider):
            start = self.lesson.settings({})[control.setting]
            if not re.fullmatch(_NUMBER, start) or not control.low <= float(start) <= control.high:
                raise InputError(f"The link starts {control.setting} at {start}, which is off this slider.")

    def _name(self, name: str) -> str:
        return _known(name, [*self.lesson.numbers, *CONDITIONS], "number defined above this line called")

    def _measure(self, text: str) -> Measure:
        what, *at = re.split(r"(?i) at ", text, maxsplit=1)
        quantity, *of = re.split(r"(?i) of ", what, maxsplit=1)
        quantity = _known(quantity.lower().replace("vapor", "vapour"), MEASURES, "quantity")
        if bool(of) != bool(example := MEASURES[quantity].example):
            raise InputError(f"Write “{quantity}{f' of {example}' if example else ''}”.")
        changes = _changes(at[0]) if at else {}
        self._try({name: value for name, value in changes.items() if value not in (*self.lesson.numbers, *CONDITIONS)})
        return Measure(quantity, of[0] if of else "", changes)

    def number(self, line: _Line) -> None:
        name, text = _pair(line, "=", "x = solubility at p=1")
        text = text.translate(_PLAIN)
        if not re.fullmatch(_NAME, name):
            raise InputError(f"{quote(name)} cannot name a number. Use letters, digits and underscores.")
        if name in (*self.lesson.numbers, *CONDITIONS, *NAMES):
            raise InputError(f"The name {quote(name)} is taken.")
        if len(self.lesson.numbers) == _MAX_NUMBERS:
            raise InputError(f"A lesson has at most {_MAX_NUMBERS} numbers.")
        signs = "|".join(f" {sign} " if sign.isalpha() else f" ?{re.escape(sign)} ?" for sign in OPERATORS)
        definition: Definition
        if match := re.fullmatch(rf"({_NAME})({signs})({_NAME})", text):
            definition = Combination(self._name(match[1]), match[2].strip(), self._name(match[3]))
        else:
            definition = _constant(text) or self._measure(text)
        self._add(numbers={**self.lesson.numbers, name: definition})

    def check_answer_at(self) -> None:
        """See that the answer's positions belong to controls, and lie on them."""
        movable = {item.setting: item for item in self.lesson.controls if not isinstance(item, FitButton)}
        for setting, text in self.lesson.answer_at.items():
            with self._seen["answer at"].blamed():
                control = movable[_known(setting, movable, "slider or choice for")]
                if text in self.lesson.numbers:
                    continue
                if isinstance(control, Choice):
                    _known(text, control.options, "option")
                elif not re.fullmatch(_NUMBER, text):
                    _known(text, self.lesson.numbers, "number called")
                elif not control.low <= float(text) <= control.high:
                    raise InputError(f"{setting}={text} is off its slider.")

    def claim(self, line: _Line) -> None:
        text = line.item.translate(_PLAIN)
        if ("<" in text) == (">" in text) or "=" in text:
            raise InputError(f"A claim reads “a < b”, “a > b” or “a < b < c”, not {quote(text)}.")
        terms = [_constant(term.strip()) or self._name(term.strip()) for term in re.split("[<>]", text)]
        claim = Comparison(text, tuple(terms if "<" in text else reversed(terms)))
        self._add(claims=(*self.lesson.claims, claim))

    def symbol(self, line: _Line) -> None:
        symbol, meaning = _pair(line, ":", "H: The Henry constant")
        self._add(symbols={**self.lesson.symbols, symbol.strip("*"): meaning})

    def text(self, section: str, lines: list[_Line]) -> None:
        known = [*self.lesson.numbers, *CONDITIONS, *NAMES]
        for name in placeholders("\n".join(line.text.lstrip() for line in lines)):
            with next((line for line in lines if name in line.text.partition("{")[2]), lines[0]).blamed():
                _known(name, known, "number called")
        if section == "question":
            options = [match for line in lines if (match := _OPTION.fullmatch(" ".join(line.text.split())))]
            if options and not any(match[1] for match in options):
                raise InputError("No choice of the question is marked as right. Mark one with “[x]”.")
            self._add(options=tuple((match[2], bool(match[1])) for match in options))
            lines = [line for line in lines if not _OPTION.fullmatch(" ".join(line.text.split()))]
        self._add(**{section: "\n".join(" ".join(line.text.split()) for line in lines).strip()})


def read_lesson(text: str) -> Lesson:
    """Return the lesson in a text, or raise an `InputError` that names the line and what is wrong in it."""
    lines = _lines(text)
    version = _format(lines)
    title, sections = _split(lines)
    reader = _Reader(title, sections[""], version)
    lists = {"controls": reader.control, "numbers": reader.number, "claims": reader.claim, "symbols": reader.symbol}
    for name, read in lists.items():
        _each(sections.get(name, ()), read)
    reader.check_answer_at()
    for name in _TEXTS:
        reader.text(name, sections.get(name, []))
    if not reader.lesson.idea:
        raise InputError("The section “## Idea” is missing or empty.")
    return reader.lesson
