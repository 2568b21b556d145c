"""Open a file of any format. Its content decides which, whatever its name."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from ...errors import InputError
from ..files import MAX_ROWS, File, decode_with_notice, read_bytes, too_large
from .formats.datasets import DataSet, to_block
from .formats.delimited import split_text
from .formats.ilthermo import read_json
from .formats.thermoml import read_xml
from .formats.workbooks import OLE_SIGNATURE, ZIP_SIGNATURE, read_workbook
from .grids import Grid
from .layout.blocks import Block
from .meaning.series import OtherKind

_OTHER_FORMATS = {
    b"%PDF-": "a PDF. Copy the table out of it and paste or save that as text",
    b"\x1f\x8b": "compressed. Unpack it first",
}


@dataclass(frozen=True)
class Document:
    """A file before the user's corrections: sheets of cells, or a database's sets, which need no cutting up."""

    sheets: list[Grid] = field(default_factory=list)
    sets: list[Block] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)


def _add_sets(document: Document, sets: Iterable[DataSet]) -> None:
    rows = 0
    for data in sets:
        if (rows := rows + len(data.rows)) > MAX_ROWS:
            raise too_large(f"it has over {MAX_ROWS:,} rows")
        try:
            document.sets.append(to_block(data))
        except OtherKind as reason:
            document.skipped.append(f"Skipped {data.name}: {reason}.")


def load(file: File) -> Document:
    """Return the cells of a table or workbook, or the sets of an ILThermo or ThermoML file."""
    content = read_bytes(file)
    for signature, advice in _OTHER_FORMATS.items():
        if content.startswith(signature):
            raise InputError(f"The file is {advice}.")
    if content.startswith((ZIP_SIGNATURE, OLE_SIGNATURE)):
        return Document(read_workbook(content))
    text, notice = decode_with_notice(content)
    document = Document(cautions=[notice] if notice else [])
    # A file that was copied from a web page or a README may still have its code fence.
    text = re.sub(r"(?m)^```\w*$", "", text)
    if re.match(r'\s*+(?:\[\s*+)?\{\s*+["}]', text):
        _add_sets(document, read_json(text))
    elif re.match(r"\s*+<(?:[?!]|html|(?:\w+:)?DataReport)", text):
        _add_sets(document, read_xml(text))
    else:
        document.sheets.append(split_text(text))
    return document
