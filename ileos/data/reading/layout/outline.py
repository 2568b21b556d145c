"""Which headings still hold as one reads down a group of columns."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ....constants import ATMOSPHERE
from ...files import quote
from ..words.facts import NO_FACTS, Facts
from ..words.headings import Heading

_NAMES = {"liquid", "solute"}
_CONDITIONS = {"T", "p", "x"}
_SYSTEM = _NAMES | _CONDITIONS


class Doubt(NamedTuple):
    """A heading that was not understood. If it is not ``firm``, it is a first title and may be about anything."""

    text: str
    line: int
    firm: bool
    words: frozenset[str] = frozenset()
    names_other: bool = False


@dataclass(frozen=True)
class Outline:
    """The facts in force, with the line that stated each. Line 0 is the sheet's name.

    Attributes
    ----------
    ended
        The facts that an earlier heading stated and a later one ended, with the text of that one.
    stopped_by
        The text of the last heading that gave an obstacle, or called the values calculated.
    since
        The last line of numbers. The headings below it stand together, and do not end each other.
    last_stated
        What the nearest heading above stated.
    last_plain
        The line of the last heading that stated nothing, such as "Run 2".
    suspended
        The outline before a heading that was not understood.
    """

    facts: Facts = NO_FACTS
    lines: Mapping[str, int] = field(default_factory=dict)
    ended: Mapping[str, str] = field(default_factory=dict)
    doubt: Doubt | None = None
    is_calculated: bool = False
    stopped_by: tuple[str, ...] = ()
    since: int = -1
    last_stated: frozenset[str] = frozenset()
    last_plain: int = -1
    suspended: "Outline | None" = None

    def under_numbers(self, line: int) -> "Outline":
        """Return the outline once there are numbers under it."""
        return replace(self, since=line)

    def under_new_header(self) -> "Outline":
        """Another table under the same title may well be about the pure liquid."""
        return replace(self, facts=self.facts.without(self._old({"dissolved", "quantity"})))

    def after(self, heading: Heading, line: int) -> "Outline":
        """Return what holds below a heading."""
        if heading.is_note:
            return self._after_note(heading, line)
        stated = heading.facts.stated() & _SYSTEM
        if heading.is_continuation and not stated and heading.is_understood:
            return self
        if self._casts_doubt(heading):
            outline = self._doubting(heading, line)
        else:
            outline = self._resumed(stated)
            outline = outline._end(outline._replaced(heading, stated), heading)
            if not stated and not heading.is_sentence:
                outline = replace(outline, last_plain=line)
        return outline._take(heading, line)

    def _old(self, names: set[str]) -> set[str]:
        """Return those of some facts that were stated above the last numbers."""
        return {name for name in names & self.facts.stated() if self.lines[name] <= self.since}

    def _end(self, names: set[str], heading: Heading) -> "Outline":
        if not names:
            return self
        # A density with no pressure is taken to be at 1 atm, so nothing is lost with a pressure of about that.
        lost = names - {"p"} if (self.facts.p or 0) < 2 * ATMOSPHERE else names
        return replace(self, facts=self.facts.without(names), ended={**self.ended, **dict.fromkeys(lost, heading.text)})

    def _after_note(self, note: Heading, line: int) -> "Outline":
        """A footnote sets nothing but the meaning of symbols. One that speaks of other conditions ends these."""
        differing = {
            name for name in self._old(_SYSTEM) if getattr(note.facts, name) not in (None, getattr(self.facts, name))
        }
        # Above the first numbers, nothing can be a footnote.
        taken = note.facts.updated(self.facts) if self.since < 0 else note.meanings.updated(self.facts)
        outline = replace(self, facts=taken, lines={**dict.fromkeys(taken.stated(), line), **self.lines})
        return outline._end(differing, note)

    def _casts_doubt(self, heading: Heading) -> bool:
        # "Charge B at 313 K" and "Charge B at 333 K" differ only in what was understood.
        repeated = self.doubt and heading.unknown <= self.doubt.words and heading.facts.stated() & _CONDITIONS
        return heading.names_other or (bool(heading.unknown) and not repeated)

    def _doubting(self, heading: Heading, line: int) -> "Outline":
        firm = heading.names_other or self.since >= 0
        ended = self._old(set(Facts._fields) - {"obstacle"}) | (
            _NAMES & self.facts.stated() if heading.names_other else set()
        )
        words = heading.unknown | (self.doubt.words if self.doubt and self.doubt.line > self.since else frozenset())
        doubt = (
            self.doubt
            if self.doubt and self.doubt.firm and not firm
            else Doubt(heading.text, line, firm, words, heading.names_other)
        )
        return replace(self._end(ended, heading), doubt=doubt, suspended=self.suspended or self)

    def _resumed(self, stated: set[str]) -> "Outline":
        """Between two liquids or two gases, a heading that was not understood is a third: the title holds again."""
        before, doubt = self.suspended, self.doubt
        if before is None or doubt is None or doubt.line > self.since or not stated & _NAMES:
            return self
        if before.since >= 0 and not before.last_stated <= stated:
            return self
        return replace(before, since=self.since) if before.since >= 0 else replace(self, doubt=None, suspended=None)

    def _replaced(self, heading: Heading, stated: set[str]) -> set[str]:
        """Return the facts that end at a heading: those it speaks of, and those that stood under one it replaces."""
        ended = self._old(set(heading.mentioned))
        if replaced := self._old(stated):
            level = min(self.lines[name] for name in replaced)
            ended |= {name for name in self._old(_SYSTEM) if self.lines[name] > level}
            ended |= {
                name for name in self._old({"obstacle", "dissolved"}) if self.lines[name] >= level and stated & _NAMES
            }
        elif not stated and not heading.facts.quantity:
            ended |= {name for name in self._old(_CONDITIONS) if self.lines[name] > self.last_plain}
        return ended - stated

    def _take(self, heading: Heading, line: int) -> "Outline":
        facts = heading.facts
        fresh = self.facts.stated() - self._old(set(Facts._fields))
        if heading.is_sentence:
            # A sentence on the method does not overrule the title that it follows.
            facts = facts.without({name for name in fresh & _SYSTEM if self.lines[name] > 0})
        if facts.owners and "owners" in fresh:
            facts = facts._replace(owners=tuple((dict(self.facts.owners or ()) | dict(facts.owners)).items()))
        if facts.obstacle:
            facts = facts._replace(obstacle=f"the heading {quote(heading.text)} {facts.obstacle}")
        stated = facts.stated()
        unsettled = {} if heading.is_sentence else dict.fromkeys(heading.mentioned, heading.text)
        keeps_label = self.is_calculated and not re.search(r"(?i)\b(?:exp|meas|table)", heading.text)
        return replace(
            self,
            facts=self.facts.updated(facts),
            lines={**self.lines, **dict.fromkeys(stated, line)},
            ended={name: text for name, text in (unsettled | dict(self.ended)).items() if name not in stated},
            is_calculated=heading.is_calculated or keeps_label,
            stopped_by=(heading.text,) if facts.obstacle or heading.is_calculated else self.stopped_by,
            last_stated=frozenset(stated & _SYSTEM) or self.last_stated,
            # A heading that names something under a doubtful one shows that this was a title, not one of a series.
            suspended=None
            if stated & _NAMES and self.doubt and self.since < self.doubt.line < line
            else self.suspended,
        )
