"""Bokeh's and Panel's scripts, compressed once and kept by browsers for good: a class fetches them over one Wi-Fi."""

import gzip
import hashlib
from dataclasses import dataclass
from functools import cache

from tornado.web import HTTPError, RequestHandler

from .. import adapter

_FOLDER = "scripts"


@dataclass(frozen=True)
class _Script:
    plain: bytes
    compressed: bytes


@cache
def _scripts() -> dict[str, _Script]:
    contents = {path.name: path.read_bytes() for path in adapter.library_scripts()}
    return {
        f"{hashlib.sha256(content).hexdigest()[:12]}-{name}": _Script(content, gzip.compress(content, 6))
        for name, content in contents.items()
    }


def addresses() -> list[str]:
    """Return where a page finds the scripts, in the order in which they must run."""
    return [f"{_FOLDER}/{name}" for name in _scripts()]


class Scripts(RequestHandler):
    """Serves one script. Its name changes when its content does."""

    def get(self, name: str) -> None:
        if name not in _scripts():
            raise HTTPError(404)
        compress = "gzip" in self.request.headers.get("Accept-Encoding", "")
        self.set_header("Content-Type", "text/javascript; charset=utf-8")
        self.set_header("Cache-Control", "public, max-age=31536000, immutable")
        self.set_header("Vary", "Accept-Encoding")
        if compress:
            self.set_header("Content-Encoding", "gzip")
        self.write(_scripts()[name].compressed if compress else _scripts()[name].plain)

    def compute_etag(self) -> None:
        """Skip hashing megabytes for each visitor, since the name says it all."""


ROUTE = (rf"/{_FOLDER}/([\w.-]+)", Scripts)
