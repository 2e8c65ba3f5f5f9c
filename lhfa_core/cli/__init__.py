"""The `lhfa` command. Notices and progress go to standard error; exit status 1 is a refusal."""

import multiprocessing
import sys
from argparse import Namespace
from collections.abc import Callable, Sequence

from lhfa_core.base.errors import LhfaError, after_cancelling
from lhfa_core.base.progress import reporting_to
from lhfa_core.cli.arguments import parser
from lhfa_core.cli.hints import with_flags
from lhfa_core.cli.terminal import Progress, tolerate_any_text


def _action(arguments: Namespace) -> Callable[[Namespace], int | None]:
    if "action" in arguments:
        return arguments.action
    from lhfa_core.cli import commands  # after parsing, so that --help and --version are instant

    return getattr(commands, f"{arguments.command}_command")


def main(argv: Sequence[str] | None = None) -> int:
    multiprocessing.freeze_support()
    tolerate_any_text()
    arguments = parser().parse_args(argv)
    try:
        with Progress() as progress, reporting_to(progress.show):
            return _action(arguments)(arguments) or 0
    except LhfaError as error:
        print(f"lhfa: {with_flags(error)}", file=sys.stderr)
    except MemoryError:
        print("lhfa: out of memory. Select fewer outputs or a longer resolution.", file=sys.stderr)
    except KeyboardInterrupt as stop:
        print(f"lhfa: cancelled. {after_cancelling(stop)}", file=sys.stderr)
        return 130
    return 1
