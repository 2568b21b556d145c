"""Find Chromium. Run as a script, this obtains one if there is none."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Playwright, sync_playwright

MISSING = "No Chromium was found. Install it, or set ILEOS_CHROMIUM to the path of Chromium, Chrome or Edge."
_PROGRAMS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "microsoft-edge",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
)
# Names under .test lead to this computer, which lets a test use another host name.
_FLAGS = ("--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP *.test 127.0.0.1")


class NoChromium(RuntimeError):
    """There is no browser to drive."""


def find(playwright: Playwright) -> str | None:
    """Return the browser named in ILEOS_CHROMIUM, or else the system's, or else Playwright's own."""
    if named := os.environ.get("ILEOS_CHROMIUM"):
        return shutil.which(named)
    own = playwright.chromium.executable_path
    return next(filter(None, map(shutil.which, _PROGRAMS)), own if Path(own).exists() else None)


@contextmanager
def launch() -> Iterator[Browser]:
    """Run a headless browser."""
    with sync_playwright() as playwright:
        if (path := find(playwright)) is None:
            raise NoChromium(MISSING)
        with playwright.chromium.launch(executable_path=path, args=_FLAGS) as browser:
            yield browser


def obtain() -> None:
    """Try the system's package, which needs root, and then Playwright's download."""
    attempts = [[[sys.executable, "-m", "playwright", "install", "--no-shell", "chromium"]]]
    if shutil.which("apt-get") and os.geteuid() == 0:
        packages = ("chromium", "fonts-dejavu-core", "fonts-liberation")
        install = ["apt-get", "install", "-y", "-qq", "--no-install-recommends", *packages]
        attempts.insert(0, [["apt-get", "update", "-qq"], install])
    with sync_playwright() as playwright:
        # A browser that the user named is never replaced by another.
        for commands in [] if os.environ.get("ILEOS_CHROMIUM") else attempts:
            if find(playwright) is None:
                for command in commands:
                    print("Obtaining Chromium:", *command, flush=True)
                    subprocess.run(command, check=False, env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"})
        path = find(playwright)
    print(f"Browser: {path}" if path else MISSING)


if __name__ == "__main__":
    obtain()
