"""Make, on Linux, what tests/installed/check_windows.py compares with. Takes the field folder."""

import shutil
import subprocess
import sys
from pathlib import Path

from start import ROOT
from windows_installer import windows_installer

PREPARED = ROOT / "build" / "checks"


def earlier_installer() -> None:
    """A stand-in: it has one file that today's version replaces, and one that it lacks."""
    folder = PREPARED / "earlier"
    (folder / "_internal").mkdir(parents=True)
    for name in ("lhfa.exe", "_internal/outdated.dll"):
        (folder / name).write_bytes(b"earlier")
    windows_installer(folder, PREPARED / "earlier-setup.exe", version="1.0.0")


def results_on_linux(hfx: Path) -> None:
    for method in ("original", "revised"):
        arguments = ["run", hfx, "--set", f"method={method}", "--out", PREPARED / method]
        done = subprocess.run(
            [sys.executable, "-m", "lhfa_core", *arguments], capture_output=True, text=True
        )
        if done.returncode:
            sys.exit(done.stderr)


if __name__ == "__main__":
    shutil.rmtree(PREPARED, ignore_errors=True)
    earlier_installer()
    results_on_linux(ROOT / "tests" / "reference" / "Temperate" / "Temperate.hfx")
    if (esthwaite := Path(sys.argv[1], "esthwaite", "Esthwaite.hfx")).is_file():
        results_on_linux(esthwaite)
