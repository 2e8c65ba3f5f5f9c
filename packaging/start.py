"""Set up a checkout with only Python's standard library, then use it.

python3 packaging/start.py           open the app on the example lake
python3 packaging/start.py serve     start the upload page; takes the flags of `lhfa serve`
python3 packaging/start.py test      run the tests
python3 packaging/start.py dev       only set up, with the checkers and the build tools too
"""

from __future__ import annotations  # so that an old Python gets as far as saying so

import ctypes
import hashlib
import os
import shlex
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# What Qt needs of a Linux system, and the Debian package of each.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def run(*command: object, remedy: str = "") -> None:
    status = subprocess.call([str(word) for word in command], cwd=ROOT)
    if status:
        print(remedy, file=sys.stderr)
        sys.exit(status)


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def provide_qt_libraries() -> None:
    missing = [name for name in QT_LIBRARIES if sys.platform == "linux" and not loads(name)]
    if not missing:
        return
    if shutil.which("apt-get"):
        commands = [
            ["apt-get", "update"],
            ["apt-get", "install", "-y", *map(QT_LIBRARIES.__getitem__, missing)],
        ]
    elif manager := shutil.which("dnf") or shutil.which("zypper"):
        commands = [[manager, "install", "-y", *(f"{name}()(64bit)" for name in missing)]]
    else:
        print("The window needs these libraries; install their packages:", *missing)
        return
    if getattr(os, "geteuid", lambda: 1)() == 0:
        os.environ["DEBIAN_FRONTEND"] = "noninteractive"
        for command in commands:
            run(*command, remedy="Qt's system libraries could not be installed. Are you online?")
    else:
        line = " && ".join(f"sudo {shlex.join(command)}" for command in commands)
        print(f"The window needs some system libraries. Install them with:\n\n    {line}\n")


def link_by_relative_path() -> None:
    """Python 3.11 reads this file in the locale's encoding, and so trips on accents in a path."""
    for pattern in ("Lib/site-packages", "lib/*/site-packages"):
        for link in VENV.glob(f"{pattern}/*lake_heat_flux_analyzer*.pth"):
            link.write_text(os.path.relpath(ROOT, link.parent) + "\n", encoding="ascii")


def set_up(extras: list[str], with_window: bool = True) -> None:
    if with_window:
        provide_qt_libraries()
    if not PYTHON.exists() or subprocess.call([PYTHON, "-c", "import pip"]):
        run(
            sys.executable,
            "-m",
            "venv",
            "--clear",
            VENV,
            remedy="On Debian or Ubuntu, first run: sudo apt-get install python3-venv",
        )
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamps = [VENV / f"installed-{name}-{digest[:12]}" for name in ("app", *extras)]
    if not all(stamp.exists() for stamp in stamps):
        print("Installing into .venv; the first time takes a few minutes.", flush=True)
        project = f".[{','.join(extras)}]" if extras else "."
        run(
            PYTHON,
            "-m",
            "pip",
            "install",
            "--quiet",
            "--disable-pip-version-check",
            "-e",
            project,
            remedy="The installation failed. Are you online?",
        )
        link_by_relative_path()
        for stamp in stamps:
            stamp.touch()


def can_show_window() -> bool:
    if sys.platform != "linux":
        return True
    return any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY"))) and all(
        map(loads, QT_LIBRARIES)
    )


def serve(flags: list[str]) -> None:
    """Signals must reach the server, and it must get the time to clear up."""
    command = [str(PYTHON), "-m", "lhfa_core", "serve", *flags]
    if os.name == "nt":
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        run(*command)
    else:
        os.chdir(ROOT)
        os.execv(PYTHON, command)


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 - this is the one file that an old Python may run
        sys.exit("Python 3.11 or later is needed: https://www.python.org/downloads/")
    if arguments[:1] == ["test"]:
        set_up(["test"])
        run(PYTHON, "-m", "pytest", "-n", "auto", *arguments[1:])
    elif arguments[:1] == ["serve"]:
        set_up(["web"], with_window=False)
        serve(arguments[1:])
    elif arguments == ["dev"]:
        set_up(["test", "dev"])
    elif arguments:
        sys.exit(__doc__)
    else:
        set_up([])
        if can_show_window():
            run(PYTHON, "-m", "lhfa_gui", "--example")
            return
        folder = ROOT / "example-lake"
        run(PYTHON, "-m", "lhfa_core", "example", folder)
        run(PYTHON, "-m", "lhfa_core", "run", folder, "--format", "html")
        print(
            "No window can be shown here, so the example was run instead. "
            f"Its results are in {folder}"
        )


if __name__ == "__main__":
    main(sys.argv[1:])
