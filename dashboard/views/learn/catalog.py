"""The lessons on offer: those that come with ileos, and a teacher's folder."""

import os
import re
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from ileos import InputError
from ileos.assets import ASSETS
from ileos.data.files import decode, read_bytes

from .lesson import Lesson
from .reader import read_lesson

BUNDLED = ASSETS / "lessons"
_SUFFIXES = (".md", ".txt", ".markdown")
_WORD_PROCESSORS = (".doc", ".docx", ".odt", ".rtf", ".pages")
_MAX_BYTES = 100_000


@dataclass(frozen=True)
class Catalog:
    """Lessons by name, in order, and a sentence for each file that is faulty."""

    lessons: dict[str, Lesson]
    problems: list[str]


def read_file(path: Path) -> Lesson:
    """Return the lesson in a file, in any usual encoding."""
    if path.suffix.lower() in _WORD_PROCESSORS:
        raise InputError("Save it as plain text, with a name that ends in .md or .txt.")
    content = read_bytes(path)
    if len(content) > _MAX_BYTES:
        raise InputError(f"It has over {_MAX_BYTES:,} bytes, which is too long for a lesson.")
    return read_lesson(decode(content))


def _doubt(path: Path) -> str:
    """Return a sentence if the file's letters had to be guessed: an old code page does not say which it is."""
    content = read_bytes(path)
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        if b"\0" not in content:
            return f"{path.name} is not in UTF-8, so its accents and signs were guessed. Save it as UTF-8."
    return ""


@lru_cache(maxsize=256)
def _read_version(path: Path, *version: int) -> tuple[Lesson | None, str]:
    try:
        return read_file(path), _doubt(path)
    except InputError as error:
        # Visitors read this, and need not know where the folder is.
        return None, f"{path.name} was left out. {str(error).replace(str(path.parent), '…')}"


def _add(catalog: Catalog, path: Path, status: os.stat_result) -> None:
    lesson, problem = _read_version(path, status.st_mtime_ns, status.st_size)
    if lesson and _name(path) in catalog.lessons:
        problem = f"{path.name} was left out. Another lesson has almost the same file name: rename one of them."
    elif lesson:
        catalog.lessons[_name(path)] = lesson
    if problem:
        catalog.problems.append(problem)


def _name(path: Path) -> str:
    """Return a lesson's name in an address. Notepad may have added .txt to .md."""
    return re.sub(r"[\W_]+", "-", path.stem.lower().removesuffix(".md")).strip("-") or "lesson"


def _counting_order(name: str) -> list[tuple[int, str]]:
    return [(int(digits), "") if digits else (10**9, text) for digits, text in re.findall(r"(\d+)|(\D+)", name)]


def _files(folder: Path) -> list[Path]:
    """Return the files that are meant as lessons. Editors leave hidden copies beside them."""
    named = [path for path in sorted(folder.iterdir()) if path.suffix.lower() in (*_SUFFIXES, *_WORD_PROCESSORS)]
    return [path for path in named if path.is_file() and not path.name.startswith((".", "~$"))]


def read_path(path: Path) -> Catalog:
    """Return the lessons in a folder, or in one file. A file is read again whenever it has changed."""
    catalog = Catalog({}, [])
    try:
        versions = {file: file.stat() for file in ([path] if path.is_file() else _files(path))}
    except OSError as error:
        return Catalog({}, [f"The lessons cannot be read: {error.strerror}."])
    for file, status in versions.items():
        _add(catalog, file, status)
    return catalog if versions else Catalog({}, ["The folder of lessons holds no file that ends in .md or .txt."])


def load(folder: Path | None = None) -> Catalog:
    """Return the bundled lessons and those in ``folder``, which replace any of the same name."""
    parts = [read_path(BUNDLED), *([read_path(Path(folder))] if folder else [])]
    problems = [problem for part in parts for problem in part.problems]
    lessons = {name: lesson for part in parts for name, lesson in part.lessons.items()}
    return Catalog({name: lessons[name] for name in sorted(lessons, key=_counting_order)}, problems)
