"""What reading a file gave, what it assumed, and what it left out."""

from dataclasses import dataclass, field

import pandas as pd

from .layout.blocks import Block, Layout
from .words.facts import NO_FACTS, Column, Facts

_LISTED = 10


@dataclass(frozen=True)
class Problem:
    """A row that was left out. ``place`` reads like "line 7" or "sheet 'Run 2', row 7"."""

    line: int
    place: str
    cause: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}"


@dataclass
class BlockReading:
    """How one block was read.

    Attributes
    ----------
    columns
        The block's columns as they were finally understood, and ``used`` the places of those that gave its points.
    facts
        What holds for all of its rows, from headings, headers and corrections.
    rows
        Where its points stand in `Reading.points`, by kind.
    left_out
        The cause for each line that gave no point.
    verdict
        The question that stopped the block, or why it was skipped.
    """

    block: Block
    columns: list[Column]
    facts: Facts = NO_FACTS
    used: frozenset[int] = frozenset()
    rows: dict[str, range] = field(default_factory=dict)
    left_out: dict[int, str] = field(default_factory=dict)
    verdict: str = ""
    is_skipped: bool = False


@dataclass
class Reading:
    """What a file gave, and what it did not.

    Attributes
    ----------
    points
        One table per kind of measurement, with the bundle's columns.
    problems
        The rows that were left out, each with its line and cause.
    skipped, notes
        Sentences on the sets that were left out, and on what was assumed.
    cautions
        Those of the notes that nobody should miss.
    questions
        What the user must settle before a block can be read.
    unnamed
        "liquid" or "solute", if a question is about that.
    ambiguous
        The liquids that each ambiguous name can mean.
    unknown_liquids
        The names of liquids that were not recognised.
    blocks, layouts
        How each block was read, and the sheets that they stand in.
    """

    points: dict[str, pd.DataFrame] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    questions: list[str] = field(default_factory=list)
    unnamed: set[str] = field(default_factory=set)
    ambiguous: dict[str, tuple[str, ...]] = field(default_factory=dict)
    unknown_liquids: list[str] = field(default_factory=list)
    blocks: list[BlockReading] = field(default_factory=list)
    layouts: list[Layout] = field(default_factory=list)

    @property
    def omissions(self) -> str:
        """The first of the rows and sets that were left out, one to a line."""
        lines = [f"Left out {problem}." for problem in self.problems[:_LISTED]] + self.skipped[:_LISTED]
        more = len(self.problems) + len(self.skipped) - len(lines)
        return "\n".join([*lines, f"... and {more:,} more."] if more else lines)

    @property
    def failure(self) -> str:
        """Why the reading cannot be used as it stands, or an empty string."""
        if self.questions:
            return "\n".join(self.questions[:_LISTED])
        return "" if self.points else f"No measurement could be read.\n{self.omissions}".strip()

    def to_frame(self) -> pd.DataFrame:
        """Return the points of every kind as one table, with what was left out and assumed in its ``attrs``."""
        table = pd.concat(self.points.values(), ignore_index=True)
        table = table[[*table.columns.drop("source"), "source"]]
        table.attrs = {"problems": list(map(str, self.problems)), "skipped": self.skipped, "notes": self.notes}
        return table
