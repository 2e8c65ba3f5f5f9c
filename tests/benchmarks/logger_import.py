"""The logger import."""

import shutil
from itertools import count

import pandas as pd

from tests.benchmarks.workload import best_in_turn, python, ratio

_NAMES = {"wtr": "WaterTemp_C", "wnd": "WS_ms", "airT": "AirTC", "rh": "RH", "sw": "SlrW_Wm2"}


def import_against_pandas(workload):
    folder, numbers = workload.folder / "import", count()
    folder.mkdir()
    download = folder / "logger.csv"
    stamps, data = workload.weather(1)
    weather = pd.DataFrame(data, pd.to_datetime(stamps, unit="s"))[list(_NAMES)].round(3)
    weather.rename(columns=_NAMES).to_csv(download, index_label="TIMESTAMP")

    def ours():
        out = folder / str(next(numbers))
        python("-m", "lhfa_core", "import", download, "--lake", "L", "--out", out)

    def with_pandas():
        table = pd.read_csv(download, index_col=0, parse_dates=True)
        for ext, name in _NAMES.items():
            table[name].to_csv(folder / f"L.{ext}", sep="\t")

    times = best_in_turn(3, ours, with_pandas)
    shutil.rmtree(folder)
    yield ratio("importing a year of minutes over pandas' reading and writing", *times, most=1)
