"""A visitor's files: what each gave, and the corrections to the latest one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import pandas as pd

from ileos import InputError, NoParameters, system
from ileos.constants import MAX_PRESSURE
from ileos.data.files import MAX_ROWS
from ileos.data.parameter_file import FORMAT, UserParameters, load_parameters
from ileos.data.quantities import LIQUID, SOLUTE
from ileos.data.reading import Document, Reading, interpret, load
from ileos.data.reading.captions import liquid_name

from ...shell.background import Job
from ...shell.state import State
from .intake import EXAMPLE

MAX_FILES = 12


@dataclass(frozen=True)
class Upload:
    """One file. ``named`` holds the liquid or solute that it does not name itself, by role."""

    name: str
    document: Document
    reading: Reading = field(default_factory=Reading)
    columns: Mapping[str, str] = field(default_factory=dict)
    named: Mapping[str, str] = field(default_factory=dict)

    def read(self, defaults: Mapping[str, str]) -> "Upload":
        """Return the upload read afresh. ``defaults`` stand in for a liquid or solute that nobody has named."""
        reading = interpret(self.document, self.named.get(LIQUID), self.named.get(SOLUTE), self.columns)
        if missing := {role: defaults[role] for role in reading.unnamed if role not in self.named}:
            return replace(self, named={**self.named, **missing}).read(defaults)
        return replace(self, reading=reading)


def _within_reach(points: pd.DataFrame) -> pd.DataFrame:
    keep = points["il"].map(lambda name: liquid_name(name) is not None)
    return points[keep & (points["p_MPa"] * 1e6 <= MAX_PRESSURE) if "p_MPa" in points else keep]


def _is_parameter_file(name: str, content: bytes) -> bool:
    return name.lower().endswith(".toml") or FORMAT.encode() in content[:1000]


def _usable_parameters(content: bytes) -> UserParameters:
    """Load a parameter file and set up each of its systems, so that a fault shows before anything changes."""
    parameters = load_parameters(content)
    for number, entry in enumerate(parameters.entries, 1):
        try:
            system(entry.liquid, entry.solute, entry.model, parameters)
        except (InputError, NoParameters) as error:
            raise InputError(f"The parameter file is damaged in system {number}: {error}") from None
    return parameters


class Uploads:
    """Reads files in the background and keeps ``state.uploads`` in step. ``changed`` gets what has just arrived."""

    def __init__(self, state: State, changed: Callable[[Upload | UserParameters | None], None]) -> None:
        self._state, self._changed = state, changed
        self.job = Job(state)
        self.latest: Upload | None = None
        self.files: dict[str, dict[str, pd.DataFrame]] = {}
        self.error = ""
        self.version = 0

    def take(self, name: str, get_content: Callable[[], bytes]) -> None:
        """Read a file of measurements or of parameters. One that fails changes nothing."""
        defaults = self._defaults()

        def work() -> Upload | UserParameters:
            content = get_content()
            if _is_parameter_file(name, content):
                return _usable_parameters(content)
            return Upload(name, load(content)).read(defaults)

        self._start(name, work)

    def correct(self, columns: Mapping[str, str] | None = None, named: Mapping[str, str] | None = None) -> None:
        """Read the latest file again with further corrections."""
        if latest := self.latest:
            columns, named = {**latest.columns, **(columns or {})}, {**latest.named, **(named or {})}
            self.latest = upload = replace(latest, columns=columns, named=named)
            defaults = self._defaults()
            self._start(upload.name, lambda: upload.read(defaults))

    def remove(self, name: str) -> None:
        """Forget one file."""
        self.files.pop(name, None)
        if self.latest and self.latest.name == name:
            self.job.cancel()
            self.latest = None
        self.error = ""
        self._publish()
        self._changed(None)

    def _defaults(self) -> dict[str, str]:
        return {LIQUID: self._state.liquid, SOLUTE: self._state.gas}

    def _start(self, name: str, work: Callable[[], Upload | UserParameters]) -> None:
        def failed(message: str) -> None:
            self.error = f"{name}: {message}"
            self._changed(None)

        def done(arrival: Upload | UserParameters) -> None:
            self.error = ""
            if isinstance(arrival, UserParameters):
                self._changed(arrival)
            elif refusal := self._keep(arrival):
                failed(refusal)
            else:
                self._changed(arrival)

        self.job.start(lambda _report: work(), done, failed)

    def _keep(self, upload: Upload) -> str:
        """Add an upload's points to the others, or say why there is no room."""
        reached = {kind: _within_reach(points) for kind, points in upload.reading.points.items()}
        # The example must not slip into a fit of real points.
        others = {name: kinds for name, kinds in self.files.items() if name not in (upload.name, EXAMPLE.name)}
        held = sum(len(points) for kinds in others.values() for points in kinds.values())
        if len(others) >= MAX_FILES or held >= MAX_ROWS:
            return f"This page holds up to {MAX_FILES} files and {MAX_ROWS:,} points. Remove a file first."
        is_correction = self.latest is not None and self.latest.document is upload.document
        self.latest = upload
        if kinds := {kind: points for kind, points in reached.items() if len(points)}:
            self.files = others | {upload.name: kinds}
        elif is_correction:
            self.files.pop(upload.name, None)
        self._publish()
        return ""

    def _publish(self) -> None:
        parts: dict[str, list[pd.DataFrame]] = {}
        for kinds in self.files.values():
            for kind, points in kinds.items():
                parts.setdefault(kind, []).append(points)
        self.version += 1
        self._state.uploads = {kind: pd.concat(tables, ignore_index=True) for kind, tables in parts.items()}
