"""Notice when blocks or rows contradict each other, which shows that something between them was not understood."""

from collections.abc import Mapping, Sequence

from ....errors import InputError
from ... import quantities as q
from ...files import quote
from ..cells import BLANKS
from ..layout.blocks import Block
from ..words.facts import Column, Facts
from ..words.ordinary import unknown_words
from .points import Harvest
from .series import rivalry
from .tables import Table

# Two measurements at one state differ by less than this, where nothing else differs.
_REPEATABILITY = {"density": 0.02, "vapor_pressure": 1.0}
_USUAL_REPEATABILITY = 0.15


def _filled_lines(block: Block) -> set[int]:
    at = block.positions.index(block.own[0])
    return {record.line for record in block.records if record.cells[at] not in BLANKS}


def between_columns(blocks: Sequence[Block], corrected: Mapping[int, Facts]) -> dict[int, InputError]:
    """Return a question, by the block's ``id``, for columns side by side that nothing tells apart.

    So are two gases at one pressure: they may have been measured one by one, or together.
    """
    bands: dict[object, list[tuple[Block, Column, Facts]]] = {}
    for block in blocks:
        column = block.columns[block.positions.index(block.own[0])]
        if block.band and not block.outline.is_calculated and not (block.outline.doubt and block.outline.doubt.firm):
            facts = block.outline.facts.updated(column.facts).updated(corrected[id(block)])
            bands.setdefault((block.band, column.role), []).append((block, column, facts))
    questions: dict[int, InputError] = {}
    for band in bands.values():
        alike: dict[object, list[tuple[Block, Column]]] = {}
        for block, column, facts in band:
            listed = block.outline.facts.solute and block.outline.facts.solute.several
            may_mix = column.role == q.COMPOSITION and column.facts.solute and not listed and not column.corrected
            alike.setdefault((facts._replace(solute=None) if may_mix else facts).system, []).append((block, column))
        for rivals in alike.values():
            lines = [_filled_lines(block) for block, _ in rivals] if len(rivals) > 1 else []
            if sum(map(len, lines)) > len(set().union(*lines)) and rivals[0][1].role != q.IGNORED:
                labels = ", ".join(quote(column.label) for _, column in rivals[:4])
                question = rivalry(labels, rivals[0][1].role)
                if len({column.facts.solute for _, column in rivals}) > 1:
                    question = InputError(
                        f"Columns {labels} may be gases that were dissolved "
                        "together, which is no solubility of either. "
                        "If each was measured alone, say so by giving each column's unit."
                    )
                questions |= {id(block): question for block, _ in rivals}
    return questions


def between_rows(table: Table, harvests: Sequence[tuple[Block, Harvest]]) -> InputError | None:
    """Return a question if a column that was not understood is all that tells apart very different values."""
    suspects = [
        at
        for at, column in enumerate(table.columns)
        if column.is_unknown and (unknown_words(column.label) or len(column.label) == 1)
    ]
    for block, harvest in harvests if suspects and not _lists_many_liquids(table) else ():
        cells = {record.line: record.cells for record in block.records}
        for kind, points in harvest.points.items():
            seen: dict[object, tuple[float, int]] = {}
            for point, line in zip(points, harvest.lines[kind], strict=True):
                value = float(point[-2])
                first, first_line = seen.setdefault((point[:-2], point[-1]), (value, line))
                differing = [at for at in suspects if cells[line][at] != cells[first_line][at]]
                tolerance = _REPEATABILITY.get(kind, _USUAL_REPEATABILITY) * min(first, value)
                if differing and abs(value - first) > tolerance:
                    return InputError(
                        f"{block.place_of(first_line).capitalize()} and {line} give different values at the same "
                        f"conditions, and differ in column {quote(table.columns[differing[0]].label)}, which was not "
                        "understood. If it changes nothing, set it to 'ignore'."
                    )
    return None


def _lists_many_liquids(table: Table) -> bool:
    """A compilation holds the values of many laboratories, and a column of their names or numbers."""
    return any(len(set(table.cells(at))) > 3 for at in table.having(q.LIQUID))
