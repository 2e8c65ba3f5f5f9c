"""Simulated inputs and small helpers for the tests."""

from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
from hypothesis import strategies as st

from lhfa_core import Config
from lhfa_core.example import simulation
from lhfa_core.lake.finding import Lake
from lhfa_core.lake.inputs import read_inputs
from lhfa_core.settings.outputs import MATLAB_CODES
from lhfa_core.tables.sources import Source

AWKWARD_NAME = "=1+1 <b>$x^$ Võrtsjärv"


def weather(days=6, step=3600, start="2021-06-01", seed=1):
    stamps, data = simulation.weather(start, days, step, seed)
    return pd.DataFrame(data, pd.to_datetime(stamps, unit="s"))


def config(**changes):
    site = {"latitude": simulation.LATITUDE, "altitude": simulation.ALTITUDE}
    site |= {"wind_height": 2, "temperature_height": 2, "humidity_height": 2}
    return Config(**{"outputs": MATLAB_CODES, "resolution": 3600, "plot": False, **site, **changes})


def records(**columns):
    """Hourly records from lists or single values."""
    size = max(np.size(values) for values in columns.values())
    return pd.DataFrame(columns, pd.date_range("2021-06-01", periods=size, freq="h"), dtype=float)


def results(folder, lake="Temperate"):
    table = pd.read_csv(folder / f"{lake}_results.txt", sep="\t", index_col=0, parse_dates=True)
    return table.rename(columns=lambda header: header.split()[0])


def edit(path, old, new):
    content = path.read_bytes()
    assert old.encode() in content
    path.write_bytes(content.replace(old.encode(), new.encode(), 1))


def set_line(path, number, text):
    lines = path.read_text("utf-8").splitlines()
    lines[number - 1] = text
    path.write_text("\n".join(lines) + "\n", "utf-8")


def rename_lake(folder, name):
    for file in list(folder.glob("Temperate.*")):
        file.rename(folder / f"{name}{file.suffix}")


def said(result, *words, level=None):
    """Whether one notice holds all the words."""
    return any(
        all(word in notice for word in words) and level in (None, notice.level)
        for notice in result.notices
    )


@st.composite
def damaged(draw, samples):
    """Random bytes, or one of the samples with a few stretches replaced."""
    content = draw(st.sampled_from(samples) | st.binary(max_size=80))
    noise = st.binary(max_size=4) | st.text('\t\n\r ,;."-:/#=0129eTZ', max_size=6).map(str.encode)
    for _ in range(draw(st.integers(0, 4))):
        start = draw(st.integers(0, len(content)))
        content = (
            content[:start]
            + draw(noise)
            + content[start + draw(st.sampled_from([0, 1, 3, 20, 9999])) :]
        )
    return content


def read(content, ext="airT", **changes):
    """The content, read as a lake file."""
    content = content if isinstance(content, bytes) else content.encode()
    lake = Lake("L", Path(), {ext: (Source(f"L.{ext}", Path(), content=content),)})
    data = read_inputs(lake, [ext], Config(**changes))
    series = data.inputs[ext]
    return SimpleNamespace(
        times=series.time.astype("datetime64[s]").tolist(),
        values=series.values.tolist(),
        notices=data.notices,
    )


def lake_file(folder, ext):
    return pd.read_csv(folder / f"L.{ext}", sep="\t", index_col=0)
