"""Simulated sites and weather, and every output for them, worked longhand."""

from math import nan

import numpy as np
import pandas as pd

from tests.core.revised.longhand import fluxes, radiation

# No two heights are alike, so that one taken for another shows.
NORTH = {
    "latitude": 52.3, "longitude": 10.4, "utc_offset": 1, "altitude": 120,
    "wind_height": 3, "temperature_height": 2, "humidity_height": 1.5,
}  # fmt: skip
SOUTH = {
    "latitude": -38.6, "longitude": -71.2, "utc_offset": -3, "altitude": 1150,
    "wind_height": 2.2, "temperature_height": 2.6, "humidity_height": 4,
}  # fmt: skip

# Water, wind, air and humidity: each range of z/L and both its limits, smooth and rough water.
WEATHER = [
    (20, 5, 15, 70),
    (20, 1, 15, 70),
    (20, 2.2, 15, 70),
    (28, 0, 12, 40),
    (20, 0.1, 19.5, 90),
    (12, 14, 9, 85),
    (4, 22, -8, 60),
    (15, 6, 15, 55),
    (10, 5, 14, 90),
    (10, 2.4, 16, 65),
    (10, 1.5, 16, 65),
    (6, 0.6, 22, 50),
    (6, 0, 22, 95),
    (2, 3, -15, 99),
    (26, 4, 31, 12),
    (3, 1.1, 24, 100),
    (22, 8, 21.5, 100),
]


def frame_of(site, start, days=2, seconds=3600):
    """`WEATHER` in turn, under skies from very dull to brighter than clear."""
    index = pd.date_range(start, periods=days * 86400 // seconds, freq=f"{seconds}s")
    weather = np.resize(np.array(WEATHER, float), (index.size, 4))
    frame = pd.DataFrame(weather, index, ["wtr", "wnd", "airT", "rh"])
    clearness = np.resize([0.45, 0.1, 0.7, 0.3, 0.86, 0.55, 0.2], index.size)
    above_atmosphere = [
        np.mean([radiation.above_atmosphere(record, z) for z in radiation.sun_path(site, record)])
        for record in records_of(site, frame)
    ]
    return frame.assign(sw=clearness * above_atmosphere + 1.5)  # a sensor's offset at night


def records_of(site, frame):
    filled = frame.assign(
        start=frame.index,
        seconds=(frame.index[1] - frame.index[0]).total_seconds(),
        pres=frame.get("pres", fluxes.standard_pressure(site)),
        sw=frame.get("sw", nan),
    )
    return list(filled.itertuples())


def turbulent_table(site, frame):
    rows = [
        fluxes.turbulent_outputs(site, one.wtr, one.wnd, one.airT, one.rh, one.pres)
        | fluxes.neutral_outputs(site, one.wnd)
        for one in records_of(site, frame)
    ]
    return pd.DataFrame(rows, frame.index)


def radiation_table(site, frame):
    records = records_of(site, frame)
    is_multisite = site.get("longwave") == "multisite"
    estimate = radiation.multisite if is_multisite else radiation.crawford_duchon
    columns = {
        "Qs": [record.sw for record in records],
        "Qsr": [record.sw * radiation.albedo(site, record) for record in records],
        "Qlin": estimate(site, records),
        "Qlout": [radiation.outgoing(record.wtr) for record in records],
    }
    table = pd.DataFrame(columns, frame.index)
    if site.get("longwave_reflection"):
        table["Qlout"] += 0.028 * table["Qlin"]
    return table.assign(Qsin=table["Qs"] - table["Qsr"], Qlnet=table["Qlin"] - table["Qlout"])


def whole_table(site, frame):
    table = turbulent_table(site, frame).join(radiation_table(site, frame))
    return table.assign(Qtot=table["Qsin"] + table["Qlnet"] - table["Qe"] - table["Qh"])
