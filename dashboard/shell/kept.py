"""The format in which a browser tab keeps a visitor's work.

Each part of the work is one text, ``VERSION:DATA``, where the data are JSON, compressed by zlib and written as base64.
What comes back has been in the visitor's hands, so it is checked as an upload is.
"""

import base64
import json
import math
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ileos import InputError
from ileos.data.files import MAX_ROWS
from ileos.data.parameter_file import UserParameters, load_parameters
from ileos.properties import MEASUREMENTS
from ileos.substances import parse_liquid

from .state import MAX_OWN_LIQUIDS

VERSION = 1
# Browsers give a site about five million characters in each tab.
MAX_TEXT = 5_000_000
MAX_UNPACKED_BYTES = 40_000_000
# The last file that is let in may be as long as all before it.
_MAX_POINTS = 2 * MAX_ROWS
_MAX_PARAMETER_TEXT = 1_000_000
_MAX_COLUMNS, _MAX_FILES, _MAX_LIQUIDS, _MAX_CELL = 20, 50, 5000, 2000
_TEXT_COLUMNS = ("il", "solute", "source")


def _require(condition: object) -> None:
    if not condition:
        raise ValueError


def _is_list(value: Any, kind: type, longest: int) -> bool:
    return isinstance(value, list) and len(value) <= longest and all(isinstance(item, kind) for item in value)


def _read_table(kind: str, columns: Mapping[str, list[Any]]) -> pd.DataFrame:
    needed = MEASUREMENTS[kind].columns
    _require(MEASUREMENTS[kind].readable and set(needed) <= set(columns) and len(columns) <= _MAX_COLUMNS)
    for name, cells in columns.items():
        kinds = set(map(type, cells))
        _require(isinstance(cells, list) and kinds <= {str, int, float, bool, type(None)})
        if name in needed:
            _require(kinds <= ({str} if name in _TEXT_COLUMNS else {int, float}))
        distinct = set(cells)
        _require(not distinct & {math.inf, -math.inf})
        _require(str not in kinds or max(len(str(cell)) for cell in distinct) <= _MAX_CELL)
    liquids = set(columns["il"])
    _require(len(liquids) <= _MAX_LIQUIDS and all(map(parse_liquid, liquids)))
    return pd.DataFrame(columns).astype({name: float for name in needed if name not in _TEXT_COLUMNS})


def _read_uploads(tables: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    _require(sum(len(columns["il"]) for columns in tables.values()) <= _MAX_POINTS)
    return {kind: _read_table(kind, columns) for kind, columns in tables.items()}


def _read_parameters(text: str) -> UserParameters:
    _require(len(text) <= _MAX_PARAMETER_TEXT)
    return load_parameters(text.encode())


def _read_liquids(names: list[str]) -> list[str]:
    _require(_is_list(names, str, MAX_OWN_LIQUIDS) and all(len(name) <= _MAX_CELL for name in names))
    return list(dict.fromkeys(parse_liquid(name).name for name in names))


def _read_files(files: list[Any]) -> list[Any]:
    # Their view reads them again, as it does any upload.
    _require(_is_list(files, dict, _MAX_FILES))
    return files


@dataclass(frozen=True)
class Part:
    """One private value of the state: its name in a sentence, and how it becomes JSON and comes back."""

    label: str
    write: Callable[[Any], Any]
    read: Callable[[Any], Any]


# By the state's names, and the hardest to replace first: that is the order in which they take the tab's room.
PARTS = {
    "user_parameters": Part("fitted parameters", UserParameters.to_toml, _read_parameters),
    "own_liquids": Part("own liquids", list, _read_liquids),
    "uploads": Part("points", lambda tables: {k: table.to_dict("list") for k, table in tables.items()}, _read_uploads),
    "upload_files": Part("files", list, _read_files),
}


def pack(name: str, value: Any) -> str:
    """Return the text that a tab keeps for one of ``PARTS``.

    Examples
    --------
    >>> unpack("own_liquids", pack("own_liquids", ["[C4mim][PF6]"]))
    ['[C4mim][PF6]']
    """
    data = json.dumps(PARTS[name].write(value), separators=(",", ":")).encode()
    return f"{VERSION}:{base64.b64encode(zlib.compress(data, 3)).decode()}"


def unpack(name: str, text: Any) -> Any:
    """Return the value of one of ``PARTS`` from the text that a tab kept, or raise an `InputError` with the cause."""
    lead = f"The {PARTS[name].label} kept in this tab could not be restored"
    version, _, data = str(text).partition(":")
    if version.isdecimal() and len(version) < 9 and int(version) > VERSION:
        raise InputError(f"{lead}: a newer version of ileos wrote them.")
    try:
        _require(version == str(VERSION) and len(data) <= MAX_TEXT)
        stream = zlib.decompressobj()
        content = stream.decompress(base64.b64decode(data, validate=True), MAX_UNPACKED_BYTES)
        _require(stream.eof)
        return PARTS[name].read(json.loads(content))
    except InputError as error:
        raise InputError(f"{lead}. {error}") from None
    except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RecursionError, zlib.error):
        raise InputError(f"{lead}: they are damaged, or larger than a page may hold.") from None
