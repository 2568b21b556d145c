"""The address at which others on the network reach this computer."""

import ipaddress
import socket
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

_ROUTES = Path("/proc/net/route")
_GET_INTERFACE_ADDRESS = 0x8915  # SIOCGIFADDR


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _routed_address() -> str | None:
    """Return the address of the interface with the default route. Linux often maps its own name to loopback."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError), socket.socket(type=socket.SOCK_DGRAM) as handle:
            routes = [line.split() for line in _ROUTES.read_text().splitlines()[1:]]
            # The kernel lists routes to one destination in the order in which it prefers them.
            for interface in (route[0] for route in routes if route[1] == "00000000"):
                reply = fcntl.ioctl(handle, _GET_INTERFACE_ADDRESS, interface.encode().ljust(40, b"\0"))
                return socket.inet_ntoa(reply[20:24])
    return None


@cache
def _named_address() -> str:
    name = socket.gethostname()
    try:
        addresses = socket.gethostbyname_ex(name)[2]
    except OSError:
        addresses = []
    return next((address for address in addresses if not is_loopback(address)), name)


def own_host() -> str:
    """Return this computer's address on the network or, failing that, its name."""
    return _routed_address() or _named_address()
