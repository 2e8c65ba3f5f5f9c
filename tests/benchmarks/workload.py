"""Simulated 1-minute lakes, and how things are timed."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from lhfa_core.example import simulation
from lhfa_core.importing.converting import LakeTable
from lhfa_core.importing.writing import records_text
from lhfa_core.lake.hfx import hfx_bytes
from lhfa_core.settings.config import Config
from lhfa_core.settings.outputs import MATLAB_CODES
from tests.outside import FIELD, lake_frame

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


def ratio(what, first, second, **target):
    """Of two times [s]."""
    return Figure(what, first / second, **target, detail=f"{first:.2f} s, {second:.2f} s")


class Workload:
    def __init__(self, folder):
        self.folder = folder

    @staticmethod
    def weather(years):
        """With about Esthwaite's share of calm and of very stable air, which slow the solver."""
        stamps, data = simulation.weather("2010-01-01", 365 * years, 60)
        data["wnd"] = np.maximum(1.1 * data["wnd"] - 0.55, 0)
        data["airT"] = data["airT"] + 0.7
        return stamps, data

    def years(self):
        """A year of minutes by name: the simulated one, and Esthwaite's if it is here."""
        stamps, data = self.weather(1)
        index = pd.to_datetime(stamps, unit="s")
        yield "simulated", pd.DataFrame(data, index).round(2)
        if FIELD.is_dir():
            hours = lake_frame(FIELD / "esthwaite", "Esthwaite")
            places = np.linspace(0, len(hours) - 1, index.size)
            stretched = {ext: np.interp(places, range(len(hours)), hours[ext]) for ext in hours}
            yield "Esthwaite", pd.DataFrame(stretched, index).round(2)

    def lakes_of_a_year(self):
        for name, frame in self.years():
            stamps = frame.index.as_unit("s").asi8
            yield name, self._written(name, lambda s=stamps, f=frame: (s, f.to_dict("series")))

    def lake(self, years):
        return self._written(f"years{years}", lambda: self.weather(years))

    def lake_with_gaps(self, years):
        """200 gaps a year, of minutes to days, in one input or in all; and an hourly station."""
        folder = self.folder / f"gaps{years}"
        if not folder.exists():
            stamps, data = self.weather(years)
            station = simulation.shore_station(stamps, data)
            random, count = np.random.RandomState(1), 200 * years
            firsts = np.linspace(5000, stamps.size - 5000, count).astype(int)
            lengths = np.tile(np.geomspace(10, 2400, 200).astype(int), years)
            for first, minutes in zip(firsts, lengths, strict=True):
                ext = random.choice([*data, "all"])
                for values in data.values() if ext == "all" else [data[ext]]:
                    values[first : first + minutes] = np.nan
            self._written(folder.name, lambda: (stamps, data))
            for ext, values in station.items():
                hourly = LakeTable(stamps[::60], {ext: values.reshape(-1, 60).mean(axis=1)})
                (folder / f"Shore.{ext}").write_bytes(b"".join(records_text(hourly, "%.2f")))
        return folder

    def _written(self, name, weather):
        folder = self.folder / name
        if not folder.exists():
            folder.mkdir()
            stamps, data = weather()
            for ext, values in data.items():
                with (folder / f"Lake.{ext}").open("wb") as file:
                    file.writelines(
                        records_text(LakeTable(stamps, {ext: np.asarray(values)}), "%.2f")
                    )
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


def best_in_turn(count, *works):
    """The same for several, taken in turn, so that a slow minute falls on all of them."""
    times = [[best_of(1, work) for work in works] for _ in range(count)]
    return np.min(times, axis=0)


def python(*arguments, status=0):
    """Run a new interpreter."""
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.run([sys.executable, *map(str, arguments)], cwd=ROOT, check=False, **quiet)
    if process.returncode != status:
        raise RuntimeError(f"python {arguments} ended with {process.returncode}")


# Linux counts a process's memory from before it was started, so the parent must be a small one.
_MEASURE = """
import os, subprocess, sys
child = subprocess.Popen([sys.executable, *sys.argv[1:]], stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
unit = 1 if sys.platform == "darwin" else 1024
print(os.waitstatus_to_exitcode(status), usage.ru_maxrss * unit)
"""


def peak_memory(*arguments, status=0):
    """Of a new interpreter [GB]; NaN where the system does not tell."""
    if not hasattr(os, "wait4"):
        return float("nan")
    command = [sys.executable, "-c", _MEASURE, *map(str, arguments)]
    printed = subprocess.check_output(command, cwd=ROOT, stderr=subprocess.DEVNULL)
    ended_with, peak = map(int, printed.split())
    if ended_with != status:
        raise RuntimeError(f"python {arguments} ended with {ended_with}")
    return peak / 1e9
