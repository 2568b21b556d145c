"""The ``ileos-dashboard`` command."""

import argparse
import asyncio
import errno
import gc
import logging
import os
import re
import secrets
import signal
import socket
import sys
import threading
import webbrowser
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

DEFAULT_PORT = 5006
_MEGABYTES_PER_WORKER = 450
_EVERY_ADDRESS = ("0.0.0.0", "::")


def _whole_number(low: int, high: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (text.strip().isdecimal() and low <= int(text) <= high):
            raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from {low} to {high}")
        return int(text)

    return read


def _folder(text: str) -> Path:
    if not (path := Path(text).expanduser()).is_dir():
        raise argparse.ArgumentTypeError(f"{text!r} is not a folder")
    return path.resolve()


def _prefix(text: str) -> str:
    if not re.fullmatch(r"(/\w[\w.~-]*)*", prefix := f"/{text.strip('/')}".rstrip("/"), re.ASCII):
        raise argparse.ArgumentTypeError(f"{text!r} is not a path such as /tools/ileos")
    return prefix


def build_parser() -> argparse.ArgumentParser:
    """Return the command's options."""
    parser = argparse.ArgumentParser(
        prog="ileos-dashboard",
        description="Serve the ileos dashboard.",
        epilog="To serve under a host name, list it in the variable ILEOS_ORIGINS: ILEOS_ORIGINS=ileos.example.org",
    )
    add = parser.add_argument
    add("--port", type=_whole_number(0, 65535), help=f"default: {DEFAULT_PORT}, or a free one if that is taken")
    add("--address", default="127.0.0.1", help="default: this computer only; 0.0.0.0 lets the network in")
    add("--no-browser", action="store_true", help="do not open the page")
    add("--workers", type=_whole_number(1, 64), default=1, metavar="N", help="processes, at most one per core")
    add(
        "--memory",
        type=_whole_number(0, 10**8),
        default=0,
        metavar="MB",
        help=f"start no more workers than fit in this, at {_MEGABYTES_PER_WORKER} MB each (default: no limit)",
    )
    add("--lessons", type=_folder, metavar="FOLDER", help="a folder of your own lessons")
    add("--prefix", type=_prefix, default="", metavar="PATH", help="serve below this path, such as /ileos")
    add("--behind-proxy", action="store_true", help="take each visitor's IP address from the proxy's headers")
    count = _whole_number(1, 100_000)
    add("--max-visitors", type=count, default=200, metavar="N", help="open pages per worker (default: %(default)s)")
    add(
        "--max-loads",
        type=count,
        default=240,
        metavar="N",
        help="page loads per minute, worker and IP address (default: %(default)s)",
    )
    return parser


def choose_port(address: str, wanted: int | None) -> int:
    """Return the port to listen on. It is tried now, so that a mistake is reported before the seconds of warming up."""
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        with socket.create_server((address, DEFAULT_PORT if wanted is None else wanted), family=family) as probe:
            return probe.getsockname()[1]
    except OSError as error:
        if error.errno == errno.EADDRINUSE and wanted is None:
            return choose_port(address, 0)
        causes = {
            errno.EADDRINUSE: f"port {wanted} is in use. Stop the program that has it, or choose another --port",
            errno.EACCES: f"port {wanted} needs administrator rights. Choose a --port above 1023",
        }
        elsewhere = f"{address!r} is not an address of this computer. Use --address 0.0.0.0 to let the network in"
        sys.exit(f"ileos-dashboard: error: {causes.get(error.errno or 0, elsewhere)}.")


def _announce(options: argparse.Namespace, port: int) -> None:
    host = "localhost" if options.address in _EVERY_ADDRESS else options.address
    url = f"http://{f'[{host}]' if ':' in host else host}:{port}{options.prefix}/"
    print(f"ileos is running at {url} (Ctrl+C stops it)", flush=True)
    if options.address in _EVERY_ADDRESS:
        print("Anyone on this network can open it too: the Share button gives the link and a QR code.", flush=True)
    if not options.no_browser:
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()


def _serve(options: argparse.Namespace, port: int) -> None:
    from panel.io.server import get_server
    from tornado.ioloop import PeriodicCallback
    from tornado.process import task_id

    from .. import adapter
    from ..shell.page import create_app, warm_up
    from . import guards, libraries

    def page() -> Any:
        return create_app(lessons=options.lessons, listening=options.address)

    guards.install(options.max_visitors, options.max_loads, options.workers)
    warm_up()
    libraries.addresses()
    # Panel collects garbage whenever a visitor leaves. Frozen objects are skipped, and stay shared between workers.
    gc.collect()
    gc.freeze()
    # A full collection stalls every visitor, and by default each few new pages would cause one.
    gc.set_threshold(10_000, 5, 10)
    # Workers must not inherit an event loop.
    asyncio.set_event_loop(None)
    supervisor = os.getpid()
    server = get_server(
        page,
        port=port,
        address=options.address,
        prefix=options.prefix,
        num_procs=options.workers,
        title="ileos",
        location=False,
        use_xheaders=options.behind_proxy,
        extra_patterns=[(r"/health/?", guards.Health), libraries.ROUTE],
        # Unsigned, a link could name a session, and so put two visitors into the same one.
        sign_sessions=True,
        secret_key=(os.environ.get("ILEOS_SECRET") or secrets.token_hex(32)).encode(),
        # A session needs neither, and they would be copied into it.
        include_headers=[],
        include_cookies=[],
        check_unused_sessions_milliseconds=5000,
        # Markup changes little from one answer to the next, so even the quickest compression removes most of it.
        websocket_compression_level=1,
        websocket_max_message_size=guards.MAX_MESSAGE_BYTES,
        http_server_kwargs={"max_body_size": guards.MAX_BODY_BYTES},
    )
    server.start()
    if options.workers > 1:
        adapter.accept_one_at_a_time()
        # Tornado's supervisor does not pass a signal on to its workers.
        PeriodicCallback(lambda: None if os.getppid() == supervisor else server.io_loop.stop(), 200).start()
    if not task_id():
        _announce(options, port)
    server.io_loop.start()


def main(arguments: Sequence[str] | None = None) -> None:
    """Serve the dashboard until interrupted."""
    parser = build_parser()
    options = parser.parse_args(arguments)
    if options.memory:
        # A host may choose the number of workers for smaller programs than this.
        options.workers = max(1, min(options.workers, options.memory // _MEGABYTES_PER_WORKER))
    if options.workers > 1 and not hasattr(os, "fork"):
        parser.error("--workers above 1 needs Linux or macOS")
    port = choose_port(options.address, options.port)
    # The arrays are too small to gain from threads, which would only compete with the other workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Bokeh's checks are for developers, and take a twelfth of the time that building a page does.
    os.environ.setdefault("BOKEH_VALIDATE_DOC", "false")
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s", level=logging.WARNING)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    with suppress(KeyboardInterrupt):
        _serve(options, port)
