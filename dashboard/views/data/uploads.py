"""A visitor's files. Their points and contents live in the state, and one of them at a time is open for correction."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import pandas as pd

from ileos import InputError, NoParameters, system
from ileos.constants import MAX_PRESSURE
from ileos.data.files import MAX_ROWS
from ileos.data.parameter_file import FORMAT, UserParameters, load_parameters
from ileos.data.quantities import LIQUID, SOLUTE
from ileos.data.reading import Document, Reading, load
from ileos.fitting.plausibility import doubts
from ileos.substances import readings

from ...shell.background import Job
from ...shell.state import State
from .edits import Edits, from_kept, pack, to_kept
from .intake import EXAMPLE, MAX_NAME_LENGTH

MAX_FILES = 12
# The column of `State.uploads` that says which file a point came from.
FILE = "file"


@dataclass(frozen=True)
class Upload:
    """One file as it was read. ``packed`` is its content for the tab's storage."""

    name: str
    packed: str | None
    document: Document
    edits: Edits = field(default_factory=Edits)
    reading: Reading = field(default_factory=Reading)
    doubts: tuple[str, ...] = ()

    def read(self, defaults: Mapping[str, str]) -> "Upload":
        """Return the upload read afresh. ``defaults`` stand in for a liquid or solute that nobody has named."""
        reading = self.edits.apply(self.document)
        if missing := {role: defaults[role] for role in reading.unnamed if role not in self.edits.assumed}:
            return replace(self, edits=replace(self.edits, assumed={**self.edits.assumed, **missing})).read(defaults)
        return replace(self, reading=reading, doubts=tuple(doubts(reading)))

    @property
    def usable(self) -> dict[str, pd.DataFrame]:
        """The points that the models can reach, by kind."""
        kinds = {}
        for kind, points in self.reading.points.items():
            keep = points["il"].isin([name for name in points["il"].unique() if readings(name)])
            kinds[kind] = points[keep & (points["p_MPa"] * 1e6 <= MAX_PRESSURE) if "p_MPa" in points else keep]
        return {kind: points.assign(**{FILE: self.name}) for kind, points in kinds.items() if len(points)}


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


def _file_names(points: pd.DataFrame) -> "pd.Series[str]":
    return points[FILE].astype(str) if FILE in points else pd.Series("your points", points.index)


class Uploads:
    """Reads files in the background and keeps the state in step. ``changed`` gets what has just arrived."""

    def __init__(self, state: State, changed: Callable[[Upload | UserParameters | None], None]) -> None:
        self._state, self._changed = state, changed
        self._published: object = None
        self.job = Job(state)
        self.latest: Upload | None = None
        self.error = ""
        self.generation = 0  # how often everything was forgotten

    @property
    def names(self) -> list[str]:
        """The files that are held."""
        with_points = (name for points in self._state.uploads.values() for name in _file_names(points).unique())
        return list(dict.fromkeys([*with_points, *self._kept()]))

    def _kept(self) -> dict[str, dict[str, object]]:
        return {str(kept.get("name"))[:MAX_NAME_LENGTH]: kept for kept in self._state.upload_files}

    def can_open(self, name: str) -> bool:
        """Say whether a file's content is still there."""
        return bool(self._kept().get(name, {}).get("content"))

    def follow(self) -> None:
        """Notice that the tab has brought its files back, or that the visitor has forgotten them."""
        files = self._state.upload_files
        if files is self._published:
            return
        self.generation += bool(self._published) and not files
        self._published, self.latest, self.error = files, None, ""
        self.job.cancel()
        if names := list(filter(self.can_open, self._kept())):
            self.open(names[-1])

    def open(self, name: str) -> None:
        """Show a file that is held, with its corrections. Its points stay as they are."""
        kept, defaults = self._kept()[name], self._defaults()

        def work() -> Upload:
            content, edits = from_kept(kept)
            return Upload(name, str(kept["content"]), load(content), edits).read(defaults)

        def done(upload: Upload) -> None:
            self.latest, self.error = upload, ""
            self._changed(None)

        self.job.start(lambda _report: work(), done, lambda message: self._fail(name, message))

    def take(self, name: str, get_content: Callable[[], bytes]) -> None:
        """Read a file of measurements or of parameters. One that fails changes nothing."""
        defaults = self._defaults()

        def work() -> Upload | UserParameters:
            content = get_content()
            if _is_parameter_file(name, content):
                return _usable_parameters(content)
            return Upload(name, pack(content), load(content)).read(defaults)

        self._start(name, work)

    def correct(self, change: Callable[[Edits], Edits]) -> None:
        """Read the open file again with further corrections. If they cannot be used, the earlier ones hold."""
        if before := self.latest:
            # A second correction may come before the first has been read.
            self.latest = upload = replace(before, edits=change(before.edits))
            defaults = self._defaults()
            self._start(upload.name, lambda: upload.read(defaults), before)

    def remove(self, name: str) -> None:
        """Forget one file."""
        if self.latest and self.latest.name == name:
            self.job.cancel()
            self.latest = None
        self.error = ""
        self._publish({name}, {}, [])
        self._changed(None)

    def _defaults(self) -> dict[str, str]:
        return {LIQUID: self._state.liquid, SOLUTE: self._state.gas}

    def _fail(self, name: str, message: str) -> None:
        self.error = f"{name}: {message}"
        self._changed(None)

    def _start(self, name: str, work: Callable[[], Upload | UserParameters], before: Upload | None = None) -> None:
        def failed(message: str) -> None:
            self.latest = before or self.latest
            self._fail(name, message)

        def done(arrival: Upload | UserParameters) -> None:
            self.error = ""
            if isinstance(arrival, Upload) and (refusal := self._keep(arrival, is_correction=before is not None)):
                failed(refusal)
            else:
                self._changed(arrival)

        self.job.start(lambda _report: work(), done, failed)

    def _keep(self, upload: Upload, is_correction: bool) -> str:
        """Add an upload's points to the others, or say why there is no room."""
        points = upload.usable
        with_points = {name for rows in self._state.uploads.values() for name in _file_names(rows).unique()}
        # The example must not slip into a fit of real points, and a file that gave none is kept only while it is open.
        replaced = {upload.name, *([EXAMPLE.name] if points else []), *(set(self._kept()) - with_points)}
        held = sum(int((~_file_names(rows).isin(replaced)).sum()) for rows in self._state.uploads.values())
        if len(with_points - replaced) >= MAX_FILES or (held + sum(map(len, points.values())) > MAX_ROWS and held):
            return f"This page holds up to {MAX_FILES} files and {MAX_ROWS:,} points. Remove a file first."
        self.latest = upload
        # A table that is still being typed must not take away the points of its last whole version.
        if points or is_correction or upload.name not in with_points:
            self._publish(replaced, points, [to_kept(upload.name, upload.packed, upload.edits)])
        return ""

    def _publish(self, replaced: set[str], points: Mapping[str, pd.DataFrame], kept: list[dict[str, object]]) -> None:
        uploads = {}
        for kind in dict.fromkeys([*self._state.uploads, *points]):
            old = self._state.uploads.get(kind)
            parts = [] if old is None else [old.assign(**{FILE: _file_names(old)})[~_file_names(old).isin(replaced)]]
            if parts := [part for part in (*parts, points.get(kind, [])) if len(part)]:
                uploads[kind] = pd.concat(parts, ignore_index=True)
        self._published = files = [each for name, each in self._kept().items() if name not in replaced] + kept
        with self._state.batch():
            self._state.upload_files = files
            self._state.uploads = uploads
