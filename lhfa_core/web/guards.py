"""Which requests are answered, and what a browser may do with the answer."""

from collections.abc import Iterable
from dataclasses import dataclass
from ipaddress import ip_address
from urllib.parse import urlsplit

from flask import Response, abort, request

_PAGE_POLICY = (
    "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; frame-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _PAGE_POLICY,
    "X-Content-Type-Options": "nosniff",
    # A run's address is its only key. With no-referrer, browsers would hide our own Origin too.
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Robots-Tag": "noindex",
}


def is_loopback(host_name: str) -> bool:
    try:
        return ip_address(host_name).is_loopback
    except ValueError:
        return host_name == "localhost"


def _host_and_port(url: str) -> tuple[str, int | None]:
    try:
        parts = urlsplit(url)
        return parts.hostname or "", None if parts.port in (80, 443) else parts.port
    except ValueError:
        return "", None


@dataclass(frozen=True)
class ServerAddress:
    on_loopback: bool = True
    public_url: str = ""  # where users reach it through a proxy

    def refuse_other_sites(self) -> None:
        """Any page in the user's browser can send requests to the user's own machine."""
        host = _host_and_port(f"//{request.headers.get('Host', '')}")
        public_host = _host_and_port(self.public_url)
        is_public = bool(self.public_url) and host[0] == public_host[0]
        if self.on_loopback and not (is_loopback(host[0]) or is_public):
            abort(403, "This server does not answer to that name. Use the address that it printed.")
        if request.method in ("GET", "HEAD"):
            return
        origin = request.headers.get("Origin")
        own_hosts = [known for known in (host, public_host) if known[0]]
        is_other_origin = origin is not None and _host_and_port(origin) not in own_hosts
        is_other_site = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
        if is_other_origin or is_other_site:
            abort(403, "That request came from another site's page. Use this server's own page.")


def report_policy(style_hashes: Iterable[str]) -> str:
    """A report holds its own style and pictures, and may do nothing else."""
    styles = " ".join(f"'sha256-{digest}'" for digest in style_hashes) or "'none'"
    return (
        f"default-src 'none'; style-src {styles}; img-src data:; form-action 'none'; "
        "base-uri 'none'; frame-ancestors 'self'; sandbox allow-same-origin"
    )


def add_headers(response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    if request.endpoint != "static":
        response.headers["Cache-Control"] = "no-store"
    return response
