"""Access control. Every request passes `guard`, and each handler asks for its `role`."""

import secrets
from collections import defaultdict
from dataclasses import dataclass

from aiohttp import hdrs, web
from aiohttp.typedefs import Handler

LOOPBACK = "127.0.0.1"

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        "require-trusted-types-for 'script'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",  # the address holds the key
    "X-Content-Type-Options": "nosniff",
}


@dataclass(frozen=True)
class Role:
    station: str | None = None  # a pupil's; the instructor has them all

    @property
    def is_instructor(self) -> bool:
        return self.station is None

    def has(self, station: str) -> bool:
        return self.station in (None, station)


class Access:
    """Unless it is `locked`, whoever can reach the server is the instructor."""

    def __init__(self, locked: bool, key: str | None = None) -> None:
        """`key` is the instructor's, if it is not to be a new one."""
        self.locked = locked
        # By the station's name, so that a pupil's link lasts from drill to drill.
        self._keys: defaultdict[str | None, str] = defaultdict(lambda: secrets.token_hex(16))
        if key:
            self._keys[None] = key

    def link(self, station: str | None = None) -> str:
        """Return the path of a pupil's page, or of the instructor's."""
        return f"/?key={self._keys[station]}" if self.locked else "/"

    def rename(self, station: str, new_name: str) -> None:
        if station in self._keys:
            self._keys[new_name] = self._keys.pop(station)

    def role(self, request: web.Request) -> Role:
        if not self.locked:
            return Role()
        given = request.query.get("key", "").encode(errors="replace")
        for station, key in self._keys.items():
            if secrets.compare_digest(given, key.encode()):
                return Role(station)
        raise web.HTTPForbidden(text="This page needs its whole link, from this run of seacall.")

    def require_instructor(self, request: web.Request) -> None:
        if not self.role(request).is_instructor:
            raise web.HTTPForbidden(text="Only the instructor may do that.")


@web.middleware
async def guard(request: web.Request, handler: Handler) -> web.StreamResponse:
    """Refuse other sites' pages, and other names that have been pointed at our address."""
    host = request.headers.get(hdrs.HOST, "").lower()
    if host not in _own_hosts(request):
        raise web.HTTPForbidden(text="Use the address that seacall printed.")
    origin = request.headers.get(hdrs.ORIGIN)
    only_reads = request.method in ("GET", "HEAD") and hdrs.UPGRADE not in request.headers
    if origin != f"http://{host}" and not (origin is None and only_reads):
        raise web.HTTPForbidden(text="Only seacall's own page may do that.")
    return await handler(request)


async def add_headers(_: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(_HEADERS)


def _own_hosts(request: web.Request) -> list[str]:
    address, port = request.get_extra_info("sockname", ("", 0))
    names = [address, "localhost"] if address == LOOPBACK else [address]
    return [f"{name}:{port}" for name in names] + (names if port == 80 else [])
