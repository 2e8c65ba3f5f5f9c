"""Simulated 1-minute lakes, and how things are timed."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from lhfa_core.example import simulation
from lhfa_core.files.hfx import hfx_bytes
from lhfa_core.importing.conversion import Records
from lhfa_core.importing.writing import records_text
from lhfa_core.settings.config import Config
from lhfa_core.settings.outputs import MATLAB_CODES

ROOT = Path(__file__).parents[2]
CONFIG = Config(
    outputs=MATLAB_CODES,
    resolution=60,
    latitude=simulation.LATITUDE,
    altitude=simulation.ALTITUDE,
    plot=False,
)


@dataclass
class Figure:
    what: str
    value: float
    least: float = 0
    most: float = float("inf")
    detail: str = ""

    def __str__(self):
        target = f"≥ {self.least:g}" if self.least else f"≤ {self.most:g}"
        verdict = "met   " if self.least <= self.value <= self.most else "MISSED"
        return f"{verdict} {self.what}: {self.value:.3g} ({target}) {self.detail}"


class Workload:
    def __init__(self, folder):
        self.folder = folder

    @staticmethod
    def weather(years):
        return simulation.weather("2010-01-01", 365 * years, 60)

    def lake(self, years):
        folder = self.folder / f"years{years}"
        if not folder.exists():
            folder.mkdir()
            stamps, data = self.weather(years)
            for ext, values in data.items():
                with (folder / f"Lake.{ext}").open("wb") as file:
                    file.writelines(records_text(Records(stamps, {ext: values}), "%.2f"))
            (folder / "Lake.hfx").write_bytes(hfx_bytes("Lake", CONFIG))
        return folder


def best_of(count, work):
    """The shortest time [s]: other load on the machine only ever adds to it."""
    times = []
    for _ in range(count):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def python(*arguments):
    """Run a new interpreter. Gives its peak memory [GB], where the system tells."""
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen([sys.executable, *map(str, arguments)], cwd=ROOT, **quiet)
    peak = float("nan")
    if hasattr(os, "wait4"):
        _, process.returncode, usage = os.wait4(process.pid, 0)
        peak = usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e9 / 1024)
    if process.wait():
        raise RuntimeError(f"python {arguments} failed")
    return peak
