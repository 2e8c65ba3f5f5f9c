"""Starting the server, and stopping it so that nothing is left."""

import logging
import os
import signal
import socket
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any
from urllib.parse import urlsplit

import waitress
from waitress import wasyncore

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need
from lhfa_core.base.wording import quoted
from lhfa_core.web.folders import server_folder
from lhfa_core.web.guards import ServerAddress, is_loopback
from lhfa_core.web.intake import Channel, largest_body
from lhfa_core.web.limits import Limits
from lhfa_core.web.pages import create_app
from lhfa_core.web.runs import Runs

_STOP_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")


def _listening_socket(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:  # TypeError: a name that cannot be encoded
        code = getattr(error, "errno", None) or 0
        reason = os.strerror(code) if code > 0 and os.name != "nt" else error
        raise LhfaError(
            f"The server cannot listen on port {port} of {quoted(host)} ({reason}). "
            "Choose a free port, and an address of this machine.",
            needs=[Need("port", "NUMBER"), Need("host", "ADDRESS")],
        ) from None


@contextmanager
def _stop_requests() -> Iterator[list[int]]:
    """Signals are only noted, so that a second Ctrl+C cannot interrupt the clearing up."""
    received: list[int] = []
    numbers = [getattr(signal, name) for name in _STOP_SIGNALS if hasattr(signal, name)]
    handlers = {
        number: signal.signal(number, lambda number, _: received.append(number))
        for number in numbers
        if number == signal.SIGINT or signal.getsignal(number) != signal.SIG_IGN  # as by nohup
    }
    try:
        yield received
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


def serve(
    host: str, port: int, limits: Limits, public_url: str, ready: Callable[[str, bool], None]
) -> None:
    """Serve until a signal stops it. `ready` gets the address, and whether it is on loopback."""
    logging.basicConfig(format="%(asctime)s %(message)s")
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a short wait is no news
    with (
        _stop_requests() as stop_requests,
        _listening_socket(host, port) as listener,
        server_folder() as folder,
        Runs(folder, limits) as runs,
    ):
        address, port = listener.getsockname()[:2]
        site = ServerAddress(is_loopback(address), public_url)
        connections: dict[int, Any] = {}
        server: Any = waitress.create_server(
            create_app(runs, site),
            map=connections,
            sockets=[listener],
            url_prefix=urlsplit(public_url).path,
            ident="lhfa",
            threads=8,
            connection_limit=200,
            channel_timeout=60,
            recv_bytes=1 << 16,
            max_request_header_size=1 << 15,
            max_request_body_size=largest_body(limits) + 1,
        )
        server.channel_class = partial(Channel, runs)
        try:
            name = f"[{address}]" if ":" in address else address
            ready(f"http://{name}:{port}/", site.on_loopback)
            while not stop_requests:
                wasyncore.loop(0.25, use_poll=sys.platform == "linux", map=connections, count=1)
        finally:
            server.task_dispatcher.shutdown()
            for channel in list(server.active_channels.values()):
                with suppress(OSError):
                    channel.handle_close()  # closes a download's file, so that it can be deleted
            server.close()
