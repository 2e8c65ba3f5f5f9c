"""The `serve` command. Flask and waitress are an extra, and load only when it runs."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from importlib.util import find_spec
from urllib.parse import urlsplit

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.wording import listed
from lhfa_core.cli.flags import add_pairs

_LIBRARIES = ("flask", "waitress", "psutil")


def port_number(text: str) -> int:
    if not 0 <= int(text) <= 65535:
        raise ValueError(text)
    return int(text)


def web_address(text: str) -> str:
    parts = urlsplit(text)
    if parts.scheme not in ("http", "https") or not parts.hostname or parts.port == 0:
        raise ArgumentTypeError("give a whole address, such as https://lakes.example.org/heat")
    return text


def add_serve_flags(serving: ArgumentParser) -> None:
    serving.set_defaults(action=serve_command)
    serving.add_argument(
        "--host",
        default="127.0.0.1",
        metavar="ADDRESS",
        help="where to listen (default 127.0.0.1: this machine only)",
    )
    serving.add_argument(
        "--port", type=port_number, default=8000, help="default 8000; 0 takes any free port"
    )
    serving.add_argument(
        "--public-url",
        type=web_address,
        metavar="URL",
        help="the address that users type, if the server is behind a proxy",
    )
    add_pairs(
        serving,
        "--limit",
        "NAME=NUMBER",
        "change a limit, such as upload_mb, seconds, memory_mb or jobs; the manual lists them all",
    )


def _check_installed() -> None:
    if getattr(sys, "frozen", False):
        raise LhfaError(
            "The upload page is not included in the installed app. To start it, get the source "
            "code and run: python3 packaging/start.py serve"
        )
    if missing := [name for name in _LIBRARIES if find_spec(name) is None]:
        raise LhfaError(
            f"The upload page needs {listed(missing)}. In the folder of the source code, run "
            'python3 packaging/start.py serve, or pip install ".[web]"'
        )


def _announce(address: str, on_loopback: bool) -> None:
    print(f"The upload page is at {address}", flush=True)
    print("Press Ctrl+C to stop it. That deletes all runs.", file=sys.stderr)
    if not on_loopback:
        print(
            "warning: There are no accounts, and nothing is encrypted. Anyone who can reach this "
            "machine can start runs.",
            file=sys.stderr,
        )


def serve_command(arguments: Namespace) -> None:
    _check_installed()
    from lhfa_core.web.limits import limits_from
    from lhfa_core.web.server import serve

    limits = limits_from(dict(arguments.limit))
    serve(arguments.host, arguments.port, limits, arguments.public_url or "", _announce)
