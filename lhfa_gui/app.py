"""The `lhfa-gui` command."""

import argparse
import multiprocessing
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from lhfa_core.version import PROGRAM, __version__


def _arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="lhfa-gui", description=PROGRAM, allow_abbrev=False)
    parser.add_argument(
        "path",
        type=Path,
        nargs="?",
        metavar="PATH",
        help="a lake's folder, zip or .hfx, or a _results.txt",
    )
    parser.add_argument("--example", action="store_true", help="open the simulated example lake")
    parser.add_argument(
        "--self-test", action="store_true", help="drive the window through everything; exit 0 or 1"
    )
    parser.add_argument("--version", action="version", version=f"{PROGRAM} {__version__}")
    return parser.parse_args(argv)


def _cope_without_console() -> None:
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115


def _has_display() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, names))


def main(argv: Sequence[str] | None = None) -> int:
    _cope_without_console()
    multiprocessing.freeze_support()
    arguments = _arguments(argv)
    if not _has_display():
        print("lhfa-gui: there is no display. Use the lhfa command instead.", file=sys.stderr)
        return 1
    # Qt loads only now: the batch's worker processes import this module too.
    from PySide6.QtCore import QSettings, QTimer

    from lhfa_gui.application import Application
    from lhfa_gui.window import MainWindow

    application = Application()
    if arguments.self_test:
        from lhfa_gui.self_test import self_test

        return self_test()
    window = MainWindow(QSettings())
    application.file_opened.connect(window.open_paths)
    window.show()
    if arguments.example:
        QTimer.singleShot(0, window.open_example)
    elif arguments.path:
        QTimer.singleShot(0, lambda: window.open_paths([arguments.path]))
    return application.exec()
