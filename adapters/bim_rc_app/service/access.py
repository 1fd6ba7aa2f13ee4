"""Who may ask: the rules for Host, Origin and the token."""

import hmac
import ipaddress
from dataclasses import dataclass
from urllib.parse import urlsplit

from starlette.requests import HTTPConnection

from bim_rc.errors import InputError

SESSION_COOKIE = "bim_rc_session"
_SHORTEST_TOKEN = 8


def is_loopback(host: str) -> bool:
    try:
        return host.lower() == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


@dataclass(frozen=True, slots=True)
class Access:
    host: str  # the address that the server listens on
    token: str | None = None

    def __post_init__(self) -> None:
        if not self.token and not is_loopback(self.host):
            raise InputError(
                f"listening on {self.host!r} lets other machines in, so it needs a token: "
                "set BIM_RC_TOKEN or pass --token"
            )
        token = self.token
        if token and (len(token) < _SHORTEST_TOKEN or not all("!" <= letter <= "~" for letter in token)):
            raise InputError(f"the token must be at least {_SHORTEST_TOKEN} ASCII characters, with no spaces")

    @property
    def session(self) -> str:
        """Stands for the token in a browser, whose links and frames cannot send a header."""
        return hmac.new((self.token or "").encode(), b"bim-rc session", "sha256").hexdigest()

    def foreign_header(self, request: HTTPConnection) -> str | None:
        """On loopback, the header that shows a request to come from another site's page."""
        if not is_loopback(self.host):
            return None
        host = _address("//" + request.headers.get("host", ""))
        if host is None or not is_loopback(host[0]):
            return "Host"
        if "origin" in request.headers:
            origin = _address(request.headers["origin"])
            if origin is None or not is_loopback(origin[0]) or origin[1] != host[1]:
                return "Origin"
        return None

    def admits(self, request: HTTPConnection) -> bool:
        if not self.token:
            return True
        scheme, _, given = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() == "bearer":
            return _same(given.strip(), self.token)
        return _from_own_page(request) and _same(request.cookies.get(SESSION_COOKIE, ""), self.session)


def _from_own_page(request: HTTPConnection) -> bool:
    """A browser sends the cookie from any page on the same host, whatever its port."""
    origin = request.headers.get("origin")
    return origin is None or _address(origin) == _address("//" + request.headers.get("host", ""))


def _address(url: str) -> tuple[str, int | None] | None:
    try:
        parts = urlsplit(url)
        return (parts.hostname, parts.port) if parts.hostname and "@" not in parts.netloc else None
    except ValueError:
        return None


def _same(given: str, expected: str) -> bool:
    return hmac.compare_digest(given.encode(), expected.encode())
