"""Walk down a sheet, and cut it into blocks. Every cell gets a role, and nothing is inherited across one with none."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ... import quantities as q
from ...files import too_large
from ..cells import BLANKS, is_number, show, unit_in
from ..grids import MAX_VALUES, SPACES, Grid, Row
from ..words.facts import Column
from ..words.headings import Heading, read_heading
from .blocks import HEADER, HEADING, NOT_UNDERSTOOD, NOTE, Block, Layout, Record
from .header_rows import Header, find_header, is_header, label_columns
from .lanes import Lane, find_lanes
from .outline import Outline
from .placing import distribute, is_failed_row, is_numbers, is_placeholder, spell_scale
from .strips import find_strips
from .widths import Fitter

_SUMMARY = re.compile(
    r"(?i)(?:(?:sub|grand )?total|sum|mean|average|avg|median|min|max|std\.? ?dev\.?|sd)(?: value)?[.:]?"
)
_MAX_LINES_ABOVE = 8


@dataclass
class _Track:
    """One group of columns on the way down."""

    lane: Lane
    columns: list[Column]
    outline: Outline
    above: tuple[int, ...]
    block: Block | None = None
    waiting: list[tuple[Row, Heading | None, bool]] = field(default_factory=list)
    held: set[str] = field(default_factory=set)  # the facts for which it has had a heading of its own
    last: Row | None = None  # of numbers

    def __post_init__(self) -> None:
        self.positions = tuple(sorted(self.lane.own + self.lane.shared))
        self.numeric = [
            at for at in self.positions if self.columns[at].is_numeric or self.columns[at].role == q.UNNAMED
        ]
        self.numeric = self.numeric if len(self.numeric) > 1 else list(self.positions)


class _Walk:
    def __init__(self, grid: Grid, correct: Callable[[Column], Column], rewritten: Mapping[str, str]) -> None:
        self.grid, self.correct, self.rewritten = grid, correct, rewritten
        self.layout = Layout(grid)
        self.title = Outline().after(self.heading(read_heading(grid.name)), 0) if grid.name else Outline()
        self.tracks: list[_Track] = []
        self.texts: list[Row] = []
        self.headers: list[str] = []
        self.header_lines: tuple[int, ...] = ()
        self.has_ended = False
        self.visits = 0
        self.first_block = 0  # under the present header
        self.fitter = Fitter([], [], grid.delimiter)

    def count_row(self) -> None:
        """Each row is gone through once for each group of columns, of which there may be hundreds."""
        self.visits += len(self.tracks)
        if self.visits > MAX_VALUES * 1.1:
            raise too_large(f"it has over {MAX_VALUES:,} measured values")

    def heading(self, heading: Heading) -> Heading:
        """Return a heading as the user has corrected it."""
        text = self.rewritten.get(heading.text)
        return heading if text is None else replace(read_heading("" if text == q.IGNORED else text), text=heading.text)

    def mark(self, row: Row, positions: Sequence[int], heading: Heading) -> None:
        role = NOT_UNDERSTOOD if not heading.is_understood and not heading.is_note else HEADING
        role = NOTE if heading.is_note or (role == HEADING and not heading.facts.stated()) else role
        marks = self.layout.marks.setdefault(row.line, {})
        marks.update({at: role for at in positions if marks.get(at) not in (NOT_UNDERSTOOD, HEADER)})

    def begin(self, header: Header) -> None:
        """Start the groups of columns under a header. The same header again changes nothing."""
        for line, marks in header.marks.items():
            self.layout.marks.setdefault(line, {}).update(marks)
        above = header.above
        while self.tracks and above and (self.is_failed(above[0]) or read_heading(above[0].text).is_note):
            self.hand_out(above.pop(0))
        for track in self.tracks:
            self.settle(track, None)
            track.block = None
        self.header_lines = tuple(header.marks)
        if header.cells != self.headers:
            self.headers, self.first_block = header.cells, len(self.layout.blocks)
            columns, lanes = find_lanes([self.correct(column) for column in label_columns(header.cells)])
            outline = self.common_outline()
            self.tracks = [_Track(lane, columns, outline, ()) for lane in lanes]
            self.fitter = Fitter(columns, lanes, self.grid.delimiter)
        for row in (*above, *header.below):
            self.hand_out(row)

    def common_outline(self) -> Outline:
        """What holds for another table below is what held for all the groups of this one."""
        if not self.tracks:
            return self.title
        first = next((track.outline for track in self.tracks if track.outline.doubt), self.tracks[0].outline)
        names = {name for track in self.tracks for name in track.held}
        return replace(first, facts=first.facts.without(names)).under_new_header()

    def is_failed(self, row: Row) -> bool:
        return any(is_failed_row([row.cell(at) for at in track.numeric], (), ()) for track in self.tracks)

    def hand_out(self, row: Row) -> None:
        """Give a row of text to the groups that it stands over."""
        self.count_row()
        lanes, held = [track.lane for track in self.tracks], [track.held for track in self.tracks]
        for track, placed in zip(self.tracks, distribute(row, lanes, held), strict=True):
            if placed is not None:
                track.waiting.append((row, *placed))

    def settle(self, track: _Track, following: Row | None) -> None:
        """Take in the text that stands between a group's last row of numbers and its next."""
        after = [following.cell(at) for at in track.numeric] if following else []
        for row, heading, is_own in track.waiting:
            cells = [row.cell(at) if at not in row.repeated else "" for at in track.numeric]
            before = [track.last.cell(at) for at in track.numeric] if track.last and track.block else []
            below_header = row.line > max(self.header_lines, default=0)
            if below_header and is_failed_row(cells, before, after):
                self.record(track, row)
            elif heading is not None:
                heading = self.heading(heading)
                self.mark(row, [at for at in row.filled() if not is_own or at in track.positions], heading)
                self.follow(track, row, heading, is_own)
                if (
                    following
                    and below_header
                    and not heading.is_note
                    and any(map(is_number, cells))
                    and not heading.is_subheading
                ):
                    self.record(track, row, "it is neither a whole row of numbers nor a heading that is understood")
        track.waiting = []

    def follow(self, track: _Track, row: Row, heading: Heading, is_own: bool) -> None:
        # A footnote explains the symbols of the table above it.
        if (heading.is_note or self.has_ended) and (meanings := heading.meanings).stated():
            for block in self.layout.blocks[self.first_block :]:
                block.outline = replace(block.outline, facts=meanings.updated(block.outline.facts))
            self.first_block = len(self.layout.blocks)
        before = track.outline.under_numbers(track.block.records[-1].line) if track.block else track.outline
        outline = before.after(heading, row.line)
        if is_own and outline.doubt and outline.doubt.line == row.line:
            outline = replace(outline, doubt=outline.doubt._replace(firm=True))
        track.held |= heading.facts.stated() if is_own else set()
        if (outline.facts, outline.doubt, outline.is_calculated) != (
            before.facts,
            before.doubt,
            before.is_calculated,
        ) or not (heading.is_note or heading.is_continuation):
            track.block = None
        track.outline, track.above = outline, (*track.above[-_MAX_LINES_ABOVE:], row.line)

    def record(self, track: _Track, row: Row, fault: str = "") -> None:
        if track.block is None:
            outline = track.outline
            lines = {outline.lines[name] for name in outline.facts.stated()} | {
                at for at in track.above if at > outline.since
            }
            track.block = Block(
                self.grid,
                tuple(track.columns[at] for at in track.positions),
                track.positions,
                track.lane.own,
                outline,
                above=tuple(sorted({*lines, *self.header_lines} - {0})),
                is_alone=len(self.tracks) == 1,
                header_line=max(self.header_lines, default=0),
                band=(self.grid.name, max((*self.header_lines, *track.above, 0))) if track.lane.is_single else None,
            )
            self.layout.blocks.append(track.block)
            track.outline = outline.under_numbers(row.line)
        cells = row.cells
        if len(track.positions) != len(cells) or len(self.tracks) > 1:
            cells = [row.cell(at) for at in track.positions]
        track.block.records.append(Record(row.line, cells, fault))

    def holds_numbers(self, track: _Track, row: Row) -> bool:
        """Under a header, a row with numbers in their places is a measurement, whatever its text may look like."""
        cells = [row.cell(at) for at in track.numeric]
        return all(cell != "" and is_number(cell) for cell in cells) and is_numbers(cells)

    def starts_with_name(self, row: Row) -> bool:
        """A name where the first number belongs may be a heading, whatever numbers follow it."""
        if len(self.tracks) != 1 or self.texts or self.tracks[0].numeric[:1] != [0] or self.grid.delimiter == SPACES:
            return False
        if not self.tracks[0].columns[0].is_numeric or is_number(first := row.cell(0)) or is_placeholder(first):
            return False
        heading = read_heading(show(first))
        return not _SUMMARY.fullmatch(heading.text) and (not heading.is_understood or any(heading.facts.system[:2]))

    def step(self, row: Row) -> None:
        if not any(self.holds_numbers(track, row) for track in self.tracks) or self.texts:
            spelt, above = spell_scale(row, self.texts[-1] if self.texts else None)
            self.texts[-1:] = [above] if above and above.filled() else []
            is_measured = is_numbers(row.cells) and not self.starts_with_name(row)
            if spelt is not row or not (is_measured or any(self.holds_numbers(t, row) for t in self.tracks)):
                self.texts.append(spelt)
                return
        self.flush(len(row.cells))
        self.count_row()
        fitted, fault = self.fitter.fit(row, self.are_alike)
        if fitted is not row:
            row = self.layout.fitted[row.line] = fitted
        if any(isinstance(cell, str) and _SUMMARY.fullmatch(cell) for cell in (*row.cells[:3], row.cells[-1])):
            fault = "it is a total or an average, not a measurement"
        for track in self.tracks:
            own = [row.cell(at) for at in track.lane.own]
            if len(self.tracks) > 1 and not fault:
                is_blank = all(cell in BLANKS for cell in own)
                # A shared cell may be printed once for the rows below it, so its row is kept in every group.
                if is_blank and not track.lane.shared:
                    continue
                if not is_blank and self.is_text(track, row):
                    self.beside_numbers(track, row)
                    continue
            if track.waiting:
                self.settle(track, row)
            self.record(track, row, fault)
            track.last = row

    def are_alike(self) -> bool:
        """Say whether it makes no difference which group some numbers belong to."""
        readings = {tuple((c.reading, c.facts) for c in map(t.columns.__getitem__, t.lane.own)) for t in self.tracks}
        return len(readings) == 1 and not any(track.held or track.waiting for track in self.tracks)

    def is_text(self, track: _Track, row: Row) -> bool:
        """Say whether a group has a heading or a header in a row where the others have numbers."""
        own = [row.cell(at) for at in track.lane.own]
        if not track.lane.is_single:
            return not is_numbers(own) and any(
                row.cell(at) == "" or not is_number(row.cell(at)) or unit_in(row.cell(at))
                for at in track.lane.own
                if at in track.numeric
            )
        return not is_number(own[0]) and not is_placeholder(own[0]) and read_heading(show(own[0])).is_subheading

    def beside_numbers(self, track: _Track, row: Row) -> None:
        """Take text that stands in one group while the others go on."""
        part = row._replace(cells=[row.cell(at) if at in track.lane.own else "" for at in range(len(track.columns))])
        if is_header(part.cells):
            self.settle(track, None)
            headers = [show(part.cell(at)) if at in track.lane.own else text for at, text in enumerate(self.headers)]
            track.columns, track.block = [self.correct(column) for column in label_columns(headers)], None
            self.layout.marks.setdefault(row.line, {}).update(dict.fromkeys(part.filled(), HEADER))
        else:
            track.waiting.append((part, read_heading(part.text), True))

    def flush(self, width: int) -> None:
        """Take in the rows of text above a row of numbers."""
        if self.texts or not self.tracks:
            texts, self.texts = self.texts, []
            header = find_header(texts, width, not self.tracks, self.grid.delimiter == SPACES)
            header = header or self.unknown_header(texts)
            if header is None and not self.tracks:
                header = Header([""] * width, texts, [], {})
            if header is not None:
                header.cells += [""] * (width - len(header.cells)) * (not self.grid.delimiter)
                self.begin(header)
            else:
                for row in texts:
                    self.hand_out(row)

    def unknown_header(self, texts: list[Row]) -> Header | None:
        """A row with other words over every numeric column heads another table."""
        for position, row in enumerate(texts if self.grid.delimiter != SPACES else ()):
            for track in self.tracks:
                cells = [show(row.cell(at)) for at in track.numeric]
                headings = [read_heading(cell) for cell in cells]
                if track.lane.is_single or any(is_number(cell) or is_placeholder(cell) for cell in cells):
                    continue
                if not (read_heading(row.text).is_note or any(h.is_subheading or h.is_sentence for h in headings)):
                    marks = {row.line: dict.fromkeys(row.filled(), NOT_UNDERSTOOD)}
                    return Header(list(map(show, row.cells)), texts[:position], texts[position + 1 :], marks)
        return None

    def run(self) -> Layout:
        for row in self.grid.rows:
            self.step(row)
        self.has_ended = True
        for row in self.texts if self.tracks else ():
            self.hand_out(row)
        for track in self.tracks:
            self.settle(track, None)
        return self.layout


def find_blocks(grid: Grid, correct: Callable[[Column], Column], rewritten: Mapping[str, str]) -> Layout:
    """Cut a sheet into blocks.

    ``correct`` returns a column as the user says to read it, and ``rewritten`` has the text to read in place of a
    heading, or "ignore".
    """
    layout = Layout(grid)
    for strip in find_strips(grid) if grid.rows else ():
        part = _Walk(strip, correct, rewritten).run()
        layout.blocks += [replace(block, sheet=grid) for block in part.blocks]
        layout.fitted |= part.fitted
        for line, marks in part.marks.items():
            layout.marks.setdefault(line, {}).update(marks)
    return layout
