"""Open and decode a user's file, within the limits of size."""

import codecs
import os
import re
from pathlib import Path
from typing import IO

from ..errors import InputError

MAX_BYTES = 10_000_000
MAX_ROWS = 100_000
LIMITS = f"{MAX_BYTES // 1_000_000} MB and {MAX_ROWS:,} rows"

File = str | os.PathLike[str] | bytes | IO[bytes] | IO[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Where a code page keeps the degree sign of "°C" is the one sure sign of it in a table.
_DEGREE_SIGNS = (
    (b"\xa1\xe6", "gbk"),
    (b"\xa1\xe3C", "gbk"),
    (b"\x81\x8e", "cp932"),
    (b"\x81\x8bC", "cp932"),
    (b"\xa1\xc9", "cp949"),
    (b"\xa1\xc6C", "cp949"),
    (b"\xf8C", "cp850"),
    (b"\xa1C", "mac_roman"),
)
_DECLARED = re.compile(
    rb"""\s*<\?xml[^>]{0,100}encoding=["']((?:iso|windows|cp|gb|shift|euc|koi)[\w-]{1,12})["']""", re.I
)
_SAMPLE_BYTES = 4096
_BINARY_CHARACTERS = frozenset(map(chr, range(32))) - frozenset("\t\n\r\f\v")


def quote(text: object, width: int = 60) -> str:
    """Quote a user's text for a message, cut to a readable length."""
    text = str(text)
    return repr(text if len(text) <= width else text[: width - 3] + "...")


def too_large(excess: str) -> InputError:
    return InputError(f"The file is too large: {excess}. The limit is {LIMITS}; split the file.")


def read_bytes(file: File) -> bytes:
    """Return the content of a path, an open file or bytes. An empty or oversized file is refused."""
    content: str | bytes
    if isinstance(file, bytes):
        content = file
    elif isinstance(file, str | os.PathLike):
        try:
            with Path(file).expanduser().open("rb") as stream:
                content = stream.read(MAX_BYTES + 1)
        except (OSError, ValueError, RuntimeError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"Cannot open {quote(os.fspath(file), 200)}: {cause}.") from None
    elif hasattr(file, "read"):
        content = file.read(MAX_BYTES + 1)
    else:
        raise InputError(f"{quote(file)} is not a path, an open file or bytes.")
    if isinstance(content, str):
        content = content.encode("utf-8", "replace")
    if len(content) > MAX_BYTES:
        raise too_large(f"it has over {MAX_BYTES:,} bytes")
    if not content.strip():
        raise InputError("The file is empty.")
    return content


def _encodings(content: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return (encoding,)
    # Without a mark, UTF-16 shows itself by the zero in every other byte of Latin text.
    sample = content[:_SAMPLE_BYTES]
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if sample[start::2].count(0) > len(sample) / 3:
            return (encoding,)
    declared = [match[1].decode()] if (match := _DECLARED.match(content)) else []
    return ("utf-8", *declared, *(name for sign, name in _DEGREE_SIGNS if sign in content), "cp1252", "latin-1")


def _decode(content: bytes, encoding: str) -> str:
    if encoding == "utf-8":
        text = content.decode(encoding, "replace")
        # A stray byte does not turn a file that is otherwise UTF-8 into Windows-1252.
        if text.count("\ufffd") * 2 < len(text) - len(text.encode("ascii", "ignore")):
            return text
    return content.decode(encoding)


def _text_and_encoding(content: bytes) -> tuple[str, str]:
    for encoding in _encodings(content):
        try:
            text = _decode(content.removeprefix(codecs.BOM_UTF8), encoding)
        except (UnicodeError, LookupError):
            continue
        # DOS ends a text with Ctrl-Z, and some instruments pad it with zeros.
        text = text.rstrip("\x1a\x00").replace("\ufeff", "")
        sample = text[:_SAMPLE_BYTES]
        if not text.strip() and content.strip(b"\x00"):
            raise InputError("The file is empty.")
        if text and "\x00" not in text and sum(map(_BINARY_CHARACTERS.__contains__, sample)) <= len(sample) / 50:
            return text.replace("\r\n", "\n").replace("\r", "\n"), encoding
    raise InputError("The file is binary or damaged: it is not text in UTF-8, UTF-16 or Windows-1252.")


def decode(content: bytes) -> str:
    """Return the text of a file in UTF-8, UTF-16, UTF-32 or a legacy code page, with ``\\n`` ending each line."""
    return _text_and_encoding(content)[0]


def decode_with_notice(content: bytes) -> tuple[str, str]:
    """Return a file's text, and a notice if some of its letters depend on a code page that had to be guessed."""
    text, encoding = _text_and_encoding(content)
    is_guessed = not encoding.startswith("utf") and not _DECLARED.match(content)
    if not (is_guessed and (letter := re.search(r"[^\x00-\x7f°º±·²³×µ℃–—\xa0]", text))):
        return text, ""
    label = re.split(r"[\s,;]", text[max(letter.start() - 20, 0) : letter.start()])[-1]
    label += re.split(r"[\s,;]", text[letter.start() : letter.start() + 20])[0]
    page = "Windows-1252" if encoding in ("cp1252", "latin-1") else encoding
    return text, (
        f"The file is not UTF-8, and was read in the code page {page}. If labels such as {quote(label)} are garbled, "
        "save it as UTF-8. The numbers are not affected."
    )
