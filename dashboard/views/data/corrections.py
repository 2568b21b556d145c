"""The controls that correct how a file was read, for one block or for all."""

from dataclasses import replace
from functools import partial

from ileos.data import quantities as q
from ileos.data.reading.corrections import ALL, READINGS, BlockCorrection
from ileos.data.reading.layout.lanes import base_label
from ileos.data.reading.report import BlockReading
from ileos.data.reading.words.facts import Column
from ileos.substances import SOLUTES, parse_liquid

from ...fits.words import count, warning
from ...widgets import controls
from ...widgets.controls import Field, Value
from .cells import cell_table
from .edits import Edits
from .uploads import Upload, Uploads

_MAX_BLOCKS, _MAX_COLUMNS, _MAX_TEXTS = 200, 24, 3
_GASES = {solute.name: controls.solute_label(solute) for solute in SOLUTES}


def _liquid(text: str) -> str | None:
    return parse_liquid(text, ask=True).name if text.strip() else None


def _describe(entry: BlockReading) -> str:
    facts, where = entry.facts, entry.block.where
    system = " in ".join(name.key[:40] for name in (facts.solute, facts.liquid) if name and not entry.block.name)
    conditions = (facts.T and f"{facts.T:g} K", facts.p and f"{facts.p / 1e6:g} MPa")
    points = sum(map(len, entry.rows.values()))
    outcome = (
        count(points, "point")
        if points
        else "needs an answer"
        if entry.verdict and not entry.is_skipped
        else "left out"
    )
    return ", ".join(filter(None, (where[0].upper() + where[1:100], system, *conditions, outcome)))  # type: ignore[arg-type]


class Corrector:
    """Remembers which block is on show, and whether a correction is for that one or for all."""

    def __init__(self, uploads: Uploads) -> None:
        self._edit = uploads.correct
        self._document: object = None
        self._key = ""
        self._for_all = True

    def assumed(self, upload: Upload) -> list[Field]:
        """Return the question about a liquid or gas that the file does not name, and about each ambiguous name."""

        def assume(role: str, name: str | None) -> None:
            if name:
                self._edit(lambda edits: replace(edits, assumed={**edits.assumed, role: name}))

        assumed, fields = upload.edits.assumed, []
        if q.LIQUID in assumed:
            value = Value(
                "named-liquid",
                "Liquid, by name or SMILES",
                assumed[q.LIQUID],
                lambda text: assume(q.LIQUID, _liquid(text)),
            )
            fields.append(controls.text(value))
        if q.SOLUTE in assumed:
            fields.append(
                controls.choice(Value("named-solute", "Gas", assumed[q.SOLUTE], partial(assume, q.SOLUTE)), _GASES)
            )
        if fields:
            what = " or ".join("gas" if role == q.SOLUTE else role for role in assumed)
            fields = [
                warning(f"The table does not name the {what}. Is this right?"),
                controls.gather(fields, class_="columns"),
            ]
        for number, (text, options) in enumerate(list(upload.reading.ambiguous.items())[:_MAX_TEXTS]):
            meanings = (
                controls.button(
                    parse_liquid(name).long_name, partial(self._rewrite, text, name), key=f"meaning-{number}-{name}"
                )
                for name in options
            )
            fields.append(controls.row(controls.note(f"“{text[:60]}” is"), *meanings))
        return fields

    def _rewrite(self, text: str, replacement: str) -> None:
        self._edit(lambda edits: edits.with_texts([text], replacement))

    def _rename(self, text: str, typed: str) -> None:
        self._rewrite(text, _liquid(typed) or text)

    def _current(self, upload: Upload) -> BlockReading:
        entries = upload.reading.blocks
        if upload.document is not self._document:
            systems = {entry.facts.system[:2] for entry in entries}
            self._document, self._key, self._for_all = upload.document, "", len(systems) == 1
        chosen = next((entry for entry in entries if entry.block.key == self._key), None)
        # The block that most needs a look comes first: one with a question, then one that lies far from the models.
        chosen = chosen or min(
            entries[:_MAX_BLOCKS],
            key=lambda entry: (
                not entry.verdict or entry.is_skipped,
                not any(f" {entry.block.where} lies" in doubt for doubt in upload.doubts),
                not entry.rows,
            ),
        )
        self._key = chosen.block.key
        return chosen

    def _choose_block(self, upload: Upload, current: BlockReading) -> list[Field]:
        entries = upload.reading.blocks
        if len(entries) < 2:
            return []
        # Where there are too many to list, those that gave nothing come first.
        listed = (
            sorted(entries, key=lambda entry: bool(entry.rows))[:_MAX_BLOCKS] if len(entries) > _MAX_BLOCKS else entries
        )
        options = {entry.block.key: _describe(entry) for entry in (*listed, current)}
        block = Value("block", f"Block (of {len(entries):,})", self._key, partial(setattr, self, "_key"))
        scope = Value("scope", "Correct", self._for_all, partial(setattr, self, "_for_all"))
        scopes = controls.choice(scope, {False: "This block", True: "All blocks"}, "segments")
        return [controls.gather([controls.choice(block, options), scopes], class_="row blocks")]

    def _column(self, upload: Upload, number: int, column: Column) -> Field:
        now = column.reading
        # The units of the column's own quantity come first.
        options = {
            text: text
            for text in sorted(dict.fromkeys((now, *READINGS)), key=lambda text: not text.startswith(column.role))
        }

        def choose(reading: str) -> None:
            if reading not in READINGS or (reading == now and not column.is_unknown):
                return
            if not self._for_all:
                return self._edit(lambda edits: edits.with_block(self._key, columns={column.label: reading}))
            alike = {
                each.label
                for entry in upload.reading.blocks
                for each in entry.columns
                if base_label(each) == base_label(column) != ""
            }
            # Ignoring one of two equal headers in a block must leave the other.
            twins = sum(each.label in alike for each in self._current(upload).columns) > 1
            self._edit(lambda edits: edits.with_texts([column.label] if twins or not alike else alike, reading))

        if column.is_unknown:
            now, options = "", {"": "not understood", **options}
        select = controls.choice(Value(f"column-{number}", column.label, now, choose), options)
        return controls.gather(
            [select], class_="unclear" if column.is_unknown or (column.is_numeric and not column.unit) else None
        )

    def _system(self, upload: Upload, entry: BlockReading) -> list[Field]:
        key = ALL if self._for_all else self._key
        facts, roles = entry.facts, {column.role for column in entry.columns}
        own = upload.edits.blocks.get(self._key, BlockCorrection())
        asked_above = upload.edits.assumed if len(upload.reading.blocks) == 1 else {}

        def state(target: str, name: str, value: str | None) -> None:
            self._edit(lambda edits: edits.with_block(target, **{name: value}))

        fields = []
        if q.LIQUID not in roles and q.LIQUID not in asked_above:
            shown = facts.liquid.key if facts.liquid else upload.edits.assumed.get(q.LIQUID, "") * bool(entry.rows)
            value = Value(
                "block-liquid", "Liquid, by name or SMILES", shown, lambda text: state(key, q.LIQUID, _liquid(text))
            )
            fields.append(controls.text(value))
        has_solute = roles & {q.COMPOSITION, q.HENRY} or facts.x or facts.solute
        if has_solute and q.SOLUTE not in roles and q.SOLUTE not in asked_above:
            shown = facts.solute.key if facts.solute else upload.edits.assumed.get(q.SOLUTE, "") * bool(entry.rows)
            value = Value(
                "block-solute", "Gas", shown, lambda name: state(key, q.SOLUTE, name if name in _GASES else None)
            )
            fields.append(
                controls.choice(value, _GASES if shown in _GASES else {shown: shown[:40] or "not known", **_GASES})
            )
        if not roles >= {q.TEMPERATURE, q.PRESSURE} and (
            q.TEMPERATURE not in roles or roles & {q.COMPOSITION, q.DENSITY, q.VISCOSITY}
        ):
            stated = ", ".join(filter(None, (facts.T and f"{facts.T:g} K", facts.p and f"{facts.p / 1e6:g} MPa")))  # type: ignore[arg-type]
            value = Value(
                "block-conditions",
                "T or p of this block",
                own.conditions or stated,
                partial(state, self._key, "conditions"),
            )
            fields.append(controls.text(value, "313.15 K, 1 bar"))
        return fields

    def _unclear_texts(self, upload: Upload, entry: BlockReading) -> list[Field]:
        """Offer to pass over a heading that stops a block, and to say what an unknown name means."""
        outline, fields = entry.block.outline, []
        stopping = [outline.doubt.text] if outline.doubt and not entry.rows else []
        for number, text in enumerate(dict.fromkeys([*stopping, *outline.stopped_by * entry.is_skipped])):
            action = partial(self._rewrite, text, q.IGNORED)
            fields.append(controls.button(f"Pass over the heading “{text[:40]}”", action, key=f"pass-{number}"))
        names = [
            controls.text(
                Value(
                    f"unknown-{number}",
                    f"“{text[:40]}” is",
                    "",
                    partial(self._rename, text),
                ),
                "A name or SMILES",
            )
            for number, text in enumerate(upload.reading.unknown_liquids[:_MAX_TEXTS])
            if any(column.role == q.LIQUID for column in entry.columns)
        ]
        return [
            *([controls.row(*fields)] if fields else []),
            *([controls.gather(names, class_="columns")] if names else []),
        ]

    def fields(self, upload: Upload) -> list[Field]:
        """Return the cells of one block, and the controls that correct it."""
        if not upload.reading.blocks:
            return []
        entry = self._current(upload)
        numbered = [
            (at, column)
            for at, column in enumerate(entry.columns)
            if base_label(column) or not column.dismissed or column.corrected
        ]
        kept = sorted(
            sorted(numbered, key=lambda item: item[1].role == q.IGNORED)[:_MAX_COLUMNS], key=lambda item: item[0]
        )
        selects = [self._column(upload, *item) for item in kept]
        fields = [
            *self._choose_block(upload, entry),
            Field(cell_table(upload.reading, entry)),
            controls.gather([*selects, *self._system(upload, entry)], class_="columns"),
            *self._unclear_texts(upload, entry),
        ]
        if len(numbered) > len(kept):
            fields.append(controls.note(f"{count(len(numbered) - len(kept), 'further column')} not shown."))
        if upload.edits.columns or upload.edits.blocks:
            fields.append(
                controls.row(
                    controls.button(
                        "Undo my corrections", lambda: self._edit(lambda edits: Edits(assumed=edits.assumed))
                    )
                )
            )
        return [controls.group("How your cells were read", fields)]
