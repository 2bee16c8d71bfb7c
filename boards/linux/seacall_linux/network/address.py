"""The network addresses that the options take."""

import ipaddress
from dataclasses import dataclass
from urllib.parse import urlsplit

from seacall_linux.errors import SetupError

LOOPBACK = "127.0.0.1"
_NMEA_PORT = 10110  # IANA's, for NMEA 0183

# Each option's schemes, with their usual ports.
GPS = {"tcp": _NMEA_PORT, "udp": _NMEA_PORT, "gpsd": 2947}
NMEA_OUT = {"tcp": _NMEA_PORT, "udp": _NMEA_PORT, "tcp-server": _NMEA_PORT}
SIGNAL_K = {"ws": 3000, "http": 3000, "wss": 3443, "https": 3443}


@dataclass(frozen=True)
class Address:
    scheme: str
    host: str
    port: int

    def __str__(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{self.scheme}://{host}:{self.port}"


def is_address(text: str) -> bool:
    """Tell an address from the path of a serial port. A mistyped `tcp:host` is an address."""
    return "://" in text or text.partition(":")[0].lower() in GPS | NMEA_OUT


def parse(option: str, text: str, schemes: dict[str, int]) -> Address:
    """Read SCHEME://HOST:PORT. With no host it is this computer alone."""
    try:
        parts = urlsplit(text)
        host, port = parts.hostname or LOOPBACK, parts.port
        host.encode("idna")
        extras = parts.path.strip("/") or parts.query or parts.fragment or "@" in parts.netloc
        is_sound = "://" in text and parts.scheme in schemes and port != 0 and not extras
    except ValueError:
        is_sound = False
    # The resolver would take the port in udp://10110 for an IP address.
    if not is_sound or host.isdigit() or " " in host:
        *others, last = (f"{scheme}://" for scheme in schemes)
        raise SetupError(
            f"{option} takes {', '.join(others)} or {last} and then HOST:PORT,"
            f" with a port from 1 to 65535, not {text!r}"
        )
    if _is_multicast(host):
        raise SetupError(f"{option} cannot use a multicast address such as {host}")
    return Address(parts.scheme, host, port or schemes[parts.scheme])


def _is_multicast(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_multicast
    except ValueError:
        return False
