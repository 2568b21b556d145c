"""Take a document through the steps: blocks, tables, a plan for each table, and points."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from ...errors import InputError
from ...substances import Liquid, Solute
from .. import quantities as q
from ..files import MAX_ROWS, quote, too_large
from .cells import show
from .corrections import ALL, BlockCorrection, Corrections, correct, name_system
from .documents import Document
from .grids import MAX_VALUES
from .layout.blocks import Block, Layout
from .layout.walk import find_blocks
from .meaning import conflicts
from .meaning.points import Harvest, Point, TableReader
from .meaning.series import OtherKind, plan_table
from .meaning.systems import Request, Unnamed
from .meaning.tables import Table, gather
from .report import BlockReading, Problem, Reading
from .words.facts import Column, Facts

_MAX_TABLES = 2000
_NONE = BlockCorrection()


def _fold(text: object) -> str:
    return " ".join(str(text).lower().split())


class _Corrector:
    """Applies corrections by header, in any case of letters, and remembers the headers that it has met."""

    def __init__(self, columns: Mapping[str, str]) -> None:
        self.exact = dict(columns)
        self.folded = {_fold(name): reading for name, reading in columns.items()}
        self.labels: dict[str, None] = {}

    def __call__(self, column: Column) -> Column:
        self.labels[column.label] = None
        # "T" and "t" are two columns, if the file has both.
        taken = any(_fold(name) == _fold(column.label) and name in self.labels for name in self.exact)
        reading = self.exact.get(column.label, None if taken else self.folded.get(_fold(column.label)))
        return column if reading is None else correct(column, reading)

    def check(self, document: Document) -> None:
        """Every correction must be to a header, a heading, a sheet's name or a cell that is there."""
        labels = set(map(_fold, self.labels))
        missing = {name for name in self.exact if _fold(name) not in labels}
        for sheet in document.sheets if missing else ():
            texts = {sheet.name, *(row.text for row in sheet.rows), *(show(c) for row in sheet.rows for c in row.cells)}
            missing = {
                name
                for name in missing
                if name not in texts and not any(name in text for text in texts if len(name) > 3)
            }
        if missing:
            raise InputError(
                f"There is no column {quote(min(missing))}. The file "
                f"has {', '.join(map(quote, list(self.labels)[:20]))}."
            )


def _cut(document: Document, columns: Mapping[str, str], reading: Reading) -> list[Block]:
    """Return the blocks of a document, and note those that have no header."""
    corrector = _Corrector(columns)
    sets = [replace(block, columns=tuple(map(corrector, block.columns))) for block in document.sets]
    sheets = [find_blocks(sheet, corrector, columns) for sheet in document.sheets]
    reading.layouts = sheets + [Layout(block.sheet, [block]) for block in sets]
    if sheets and not any(layout.blocks for layout in sheets):
        raise InputError(
            "No rows of numbers were found. A table needs a header such as 'T/K, p/MPa, x' and rows below it."
        )
    corrector.check(document)
    if sum(len({record.line for block in each.blocks for record in block.records}) for each in sheets) > MAX_ROWS:
        raise too_large(f"it has over {MAX_ROWS:,} rows")
    reading.skipped += [
        f"Skipped sheet {each.sheet.name!r}: it has no rows of numbers." for each in sheets if not each.blocks
    ]
    return [block for layout in reading.layouts for block in layout.blocks]


class _Interpreter:
    def __init__(
        self, reading: Reading, request: Request, rewritten: Mapping[str, str], corrections: Corrections
    ) -> None:
        self.reading, self.request, self.rewritten, self.corrections = reading, request, rewritten, corrections
        self.points: dict[str, list[Point]] = {}
        self.other_systems: Counter[str] = Counter()
        self.stated: dict[int, Facts] = {}
        self.rivals: dict[int, InputError] = {}
        self.has_several = False
        self.values = 0

    def corrected(self, block: Block) -> Block:
        common, own = self.corrections.blocks.get(ALL, _NONE), self.corrections.blocks.get(block.key, _NONE)
        if readings := {**common.columns, **own.columns}:
            columns = (correct(c, readings[c.label]) if c.label in readings else c for c in block.columns)
            block = replace(block, columns=tuple(columns))
        self.stated[id(block)] = common.facts.updated(own.facts) if self.corrections.blocks else Facts()
        return block

    def run(self, blocks: list[Block]) -> None:
        blocks = [self.corrected(block) for block in blocks]
        tables = gather(blocks)
        if len(tables) > _MAX_TABLES:
            raise too_large(f"it holds over {_MAX_TABLES:,} separate tables")
        self.request.survey(blocks)
        self.rivals, self.has_several = conflicts.between_columns(blocks, self.stated), len(blocks) > 1
        any_recognised = any(column.is_numeric for table in tables for column in table.columns)
        for table in tables:
            entries = [BlockReading(b, table.columns, self.facts_of(b, table)) for b in table.blocks]
            self.reading.blocks += entries
            own = [
                column
                for column, at in zip(table.columns, table.blocks[0].positions, strict=True)
                if at in table.blocks[0].own
            ]
            # Beside a recognised table, other numbers are a title block or a sheet of notes, not a reason to stop.
            if any_recognised and not any(column.is_numeric or column.role == q.UNNAMED for column in own):
                ignored = any(column.corrected for column in own)
                self.stop(
                    entries,
                    OtherKind("it is set to be ignored" if ignored else "no header above its numbers was recognised"),
                )
                continue
            try:
                self.read_table(table, entries)
            except InputError as error:
                self.stop(entries, error)

    def facts_of(self, block: Block, table: Table) -> Facts:
        facts = block.outline.facts
        for column in table.columns:
            facts = facts.updated(column.facts) if column.is_numeric else facts
        return facts.updated(self.stated[id(block)])

    def stop(self, entries: list[BlockReading], error: InputError) -> None:
        """Record why some blocks give no point: they are about something else, or the user must be asked."""
        first = entries[0].block
        where = first.where + (f" and {len(entries) - 1} more like it" if len(entries) > 1 else "")
        if isinstance(error, OtherKind):
            verdict = f"Skipped {where}: {error}."
            self.reading.skipped.append(verdict)
        else:
            is_general = not self.has_several or (isinstance(error, Unnamed) and error.role not in self.request.named)
            verdict = str(error) if is_general or id(first) in self.rivals else f"In {where}: {error}"
            self.reading.questions.append(verdict)
            self.reading.unnamed.update([error.role] if isinstance(error, Unnamed) else [])
        for entry in entries:
            entry.verdict, entry.is_skipped = verdict, isinstance(error, OtherKind)

    def read_table(self, table: Table, entries: list[BlockReading]) -> None:
        if all(block.outline.facts.obstacle for block in table.blocks):
            raise OtherKind(table.blocks[0].outline.facts.obstacle)
        plan = plan_table(table, self.request.chosen.solute is not None)
        self.values += len(plan.series) * sum(len(block.records) for block in table.blocks)
        if self.values > MAX_VALUES:
            raise too_large(f"it has over {MAX_VALUES:,} measured values")
        reader = TableReader(table, plan, self.request, self.rewritten)
        harvests: list[tuple[BlockReading, Harvest]] = []
        for entry in entries:
            try:
                if id(entry.block) in self.rivals:
                    raise self.rivals[id(entry.block)]
                harvests.append((entry, reader.read(entry.block, self.stated[id(entry.block)])))
            except InputError as error:
                self.stop([entry], error)
        for at, question in reader.wrong_units().items():
            optional = [one for one in plan.series if one.is_optional and one.places[q.role_of(one.kind)] == at]
            if not optional:
                raise question
            plan.skipped.append(str(question))
            for _, harvest in harvests:
                harvest.points.pop(optional[0].kind.name, None)
        if conflict := conflicts.between_rows(table, [(entry.block, harvest) for entry, harvest in harvests]):
            raise conflict
        self.reading.notes += plan.notes if any(harvest.points for _, harvest in harvests) else []
        self.reading.skipped += [f"Skipped a column. {reason}" for reason in plan.skipped]
        for entry, harvest in harvests:
            entry.used = frozenset(at for series in plan.series for at in series.places.values())
            self.keep(entry, harvest)

    def keep(self, entry: BlockReading, harvest: Harvest) -> None:
        reading = self.reading
        for kind, points in harvest.points.items():
            kept = self.points.setdefault(kind, [])
            entry.rows[kind] = range(len(kept), len(kept) + len(points))
            kept += points
        others = {
            line: f"it is about {name}, and another system was asked for"
            for line, name in harvest.other_systems.items()
        }
        entry.left_out = others | harvest.causes
        self.other_systems.update(harvest.other_systems.values())
        reading.problems += [
            Problem(line, entry.block.place_of(line), cause) for line, cause in sorted(harvest.causes.items())
        ]
        reading.notes += harvest.notes
        reading.questions += map(str, harvest.ambiguous.values())
        reading.ambiguous |= {text: question.name.options for text, question in harvest.ambiguous.items()}


def interpret(
    document: Document,
    liquid: str | Liquid | None = None,
    solute: str | Solute | None = None,
    columns: Mapping[str, str] | None = None,
    corrections: Corrections | None = None,
) -> Reading:
    """Read the points of a document. What is unclear is returned as ``questions``, for a preview to show."""
    corrections, columns = (
        corrections or Corrections(),
        {str(name): str(text) for name, text in (columns or {}).items()},
    )
    request = Request(name_system(liquid, solute), name_system(corrections.liquid, corrections.solute))
    reading = Reading(skipped=list(document.skipped), notes=list(document.cautions), cautions=list(document.cautions))
    interpreter = _Interpreter(reading, request, columns, corrections)
    interpreter.run(_cut(document, columns, reading))
    reading.skipped += [
        f"Skipped {count} point{'s' * (count > 1)} of {name}: another system was asked for."
        for name, count in interpreter.other_systems.items()
    ]
    reading.unknown_liquids = request.unknown_liquids
    reading.problems = list(dict.fromkeys(reading.problems))
    for sentences in (reading.skipped, reading.notes, reading.questions):
        sentences[:] = dict.fromkeys(sentences)
    reading.points = {
        name: pd.DataFrame(interpreter.points[name], columns=list(kind.columns))
        for name, kind in q.KINDS.items()
        if name in interpreter.points
    }
    return reading
