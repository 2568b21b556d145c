"""A server process on loopback."""

import os
import re
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

import psutil

DASHBOARD = (sys.executable, "-m", "ileos_dashboard.server", "--no-browser", "--port", "0")


def free_port() -> int:
    """Return a port on loopback that nothing listens on."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_until(condition: Callable[[], Any], seconds: float = 90) -> Any:
    """Return the first true value of ``condition``."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Still waiting after {seconds} s.")
        time.sleep(0.02)
    return value


class Server:
    """Runs ``command`` inside a with block, which starts once the command has printed its ``url``."""

    def __init__(self, command: Sequence[str] = DASHBOARD, variables: Mapping[str, str] | None = None) -> None:
        self._command, self._variables = command, {**os.environ, **(variables or {})}

    def __enter__(self) -> Self:
        # An empty working folder shows that nothing is read from the checkout by a relative path.
        self._folder = tempfile.TemporaryDirectory()
        self._log = Path(self._folder.name) / "log"
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(
                self._command,
                cwd=self._folder.name,
                env=self._variables,
                stdout=log,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )
        try:
            self.url: str = wait_until(self._announced)
        except BaseException:
            self.__exit__()
            raise
        return self

    def _announced(self) -> str | None:
        if self.process.poll() is not None:
            raise RuntimeError(f"The server stopped:\n{self.log}")
        found = re.search(r"running at (http://\S+) ", self.log)
        return found[1] if found else None

    @property
    def log(self) -> str:
        """Everything that the server has printed."""
        return self._log.read_text(encoding="utf-8", errors="replace")

    def processes(self) -> list[psutil.Process]:
        """Return the server and its workers."""
        first = psutil.Process(self.process.pid)
        return [first, *first.children(recursive=True)]

    def memory(self) -> float:
        """Return the resident memory of all its processes in MB. Pages that they share count once for each."""
        return sum(process.memory_info().rss for process in self.processes()) / 1e6

    def cpu_seconds(self) -> list[float]:
        """Return the processor time that each process has used."""
        return [sum(process.cpu_times()[:2]) for process in self.processes()]

    def __exit__(self, *error: object) -> None:
        if hasattr(os, "killpg"):
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
        self.process.kill()
        self.process.wait()
        self._folder.cleanup()
