"""Flags that several commands have."""

from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path

from lhfa_core.base.wording import quoted
from lhfa_core.settings.config import DATE_ORDERS


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f"{quoted(text)} has no = sign")
    return name.strip(), value


def add_pairs(command: ArgumentParser, flag: str, metavar: str, help: str) -> None:
    command.add_argument(
        flag, type=_pair, action="extend", nargs="+", default=[], metavar=metavar, help=help
    )


def add_date_order(command: ArgumentParser) -> None:
    command.add_argument("--date-order", choices=DATE_ORDERS, help="for dates that leave it open")


def add_out(command: ArgumentParser, required: bool = True) -> None:
    default = "" if required else " (default: the lake's)"
    command.add_argument(
        "--out", type=Path, metavar="DIR", required=required, help=f"folder to write to{default}"
    )
