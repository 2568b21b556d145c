"""A visitor's corrections to one file, and the form in which the browser tab keeps them with it."""

import base64
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from ileos import InputError
from ileos.data.files import MAX_BYTES
from ileos.data.reading import Document, Reading, interpret
from ileos.data.reading.corrections import ALL, BlockCorrection, Corrections

VERSION = 1
# A larger file would crowd the points and the fits out of the tab's storage.
_MAX_KEPT_LENGTH = 1_500_000


@dataclass(frozen=True)
class Edits:
    """The corrections to one file.

    Attributes
    ----------
    columns
        How to read a column in every block, or what to read in place of a heading or a name.
    blocks
        Corrections by the block's key.
    assumed
        The liquid or solute that the file does not name, by role.
    """

    columns: Mapping[str, str] = field(default_factory=dict)
    blocks: Mapping[str, BlockCorrection] = field(default_factory=dict)
    assumed: Mapping[str, str] = field(default_factory=dict)

    def apply(self, document: Document) -> Reading:
        """Read a document with these corrections."""
        return interpret(document, columns=self.columns, corrections=Corrections(self.blocks, **self.assumed))

    def with_texts(self, labels: Iterable[str], reading: str) -> "Edits":
        """Return the edits with some columns, headings or names read in one way in every block."""
        columns = dict.fromkeys(labels, reading)
        blocks = {
            key: replace(block, columns={label: text for label, text in block.columns.items() if label not in columns})
            for key, block in self.blocks.items()
        }
        return replace(self, columns={**self.columns, **columns}, blocks=blocks)

    def with_block(self, key: str, **changes: Any) -> "Edits":
        """Return the edits with one block corrected. A correction to all of them replaces those to single ones."""
        cleared: dict[str, Any] = dict.fromkeys(changes if key == ALL else ())
        blocks = {name: replace(block, **cleared) for name, block in self.blocks.items()}
        before = blocks.get(key, BlockCorrection())
        if "columns" in changes:
            changes["columns"] = {**before.columns, **changes["columns"]}
        return replace(self, blocks={**blocks, key: replace(before, **changes)})


def pack(content: bytes) -> str | None:
    """Return a file as text for the tab's storage, or None if it is too large to be kept."""
    packed = base64.b64encode(zlib.compress(content)).decode()
    return packed if len(packed) <= _MAX_KEPT_LENGTH else None


def to_kept(name: str, packed: str | None, edits: Edits) -> dict[str, Any]:
    """Return a file and its corrections as plain JSON values."""
    return {"version": VERSION, "name": name, "content": packed, **asdict(edits)}


def _texts(mapping: Mapping[Any, Any]) -> dict[str, str]:
    return {str(key): str(value) for key, value in mapping.items()}


def from_kept(kept: Mapping[str, Any]) -> tuple[bytes, Edits]:
    """Return a file and its corrections. What comes back from a browser may have been damaged."""
    try:
        if kept["version"] != VERSION:
            raise InputError("It was kept by another version of ileos. Its points are still in use.")
        if kept["content"] is None:
            raise InputError(
                "It was too large to be kept whole. Its points are still in use; to correct it, load it again."
            )
        content = zlib.decompressobj().decompress(base64.b64decode(kept["content"]), MAX_BYTES + 1)
        blocks = {
            str(key): BlockCorrection(
                _texts(block["columns"]),
                block["liquid"] and str(block["liquid"]),
                block["solute"] and str(block["solute"]),
                str(block["conditions"]),
            )
            for key, block in kept["blocks"].items()
        }
        assumed = {role: name for role, name in _texts(kept["assumed"]).items() if role in ("liquid", "solute")}
        return content, Edits(_texts(kept["columns"]), blocks, assumed)
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, zlib.error):
        raise InputError("The copy that this tab kept is damaged. Its points are still in use.") from None
