"""The filling, scored on real pairs of a lake and a station: python -m tests.station_pairs"""

from dataclasses import replace

import numpy as np
import pandas as pd

from lhfa_core import Config, analyze
from tests.outside import FIELD

WEATHER = ["wnd", "airT", "rh"]
EVERY = {24: 103, 168: 173, 720: 293}  # h between trial gaps, by their length
EXACT_SENSORS = {f"accuracy_{sensor}": 0 for sensor in ("water", "air", "humidity", "wind")}
POOR_ON_PURPOSE = "sparkling_far"


def sites():
    return pd.read_csv(FIELD / "pairs" / "sites.csv", index_col=0)


def pair(name):
    """The lake at standard pressure, the station, and the lake's settings."""
    site = sites().loc[name]
    lake, station = (
        pd.read_csv(FIELD / "pairs" / name / file, index_col=0, parse_dates=True)
        for file in ("lake.csv", "station.csv")
    )
    config = Config(
        outputs="Qe, Evap",
        resolution=3600,
        latitude=site.lat,
        altitude=site.alt,
        wind_height=site.wind_height,
        temperature_height=site.air_height,
        humidity_height=site.air_height,
        ice="none",
    )
    return lake.drop(columns="pres", errors="ignore").asfreq("h"), station, config


def without_weather(lake, first, hours):
    cut = lake.copy()
    cut.loc[first : first + pd.Timedelta(hours=hours - 1), WEATHER] = np.nan
    return cut


def slower(station, hours):
    """Means of several hours, as a slower logger would give them."""
    return station.resample(f"{hours}h").mean() if hours > 1 else station


def trials(name, length, station_step=1):
    """For each trial gap: the error of its evaporation over the record's mean, and over its sd."""
    lake, station, config = pair(name)
    truth, station = analyze(lake, config).table["Evap"], slower(station, station_step)
    config = replace(config, extra_outputs="Evap_sd", **EXACT_SENSORS)
    for start in range(72, len(lake) - length + 1, EVERY[length]):
        hours = lake.index[start : start + length]
        if truth.reindex(hours).notna().mean() < 0.8:
            continue
        result = analyze(without_weather(lake, hours[0], length), config, station=station)
        errors = (result.table["Evap"] - truth).reindex(hours)
        if errors.notna().mean() >= 0.7:
            moment = errors.first_valid_index().timestamp()
            stated = max(result.filling.errors, key=lambda gap: _overlap(gap, moment, length))
            yield errors.mean() / truth.mean(), errors.mean() / stated.errors["Evap"]


def _overlap(gap, start, hours):
    return min(gap.end, start + 3600 * hours) - max(gap.start, start)


def main():
    names = sites().index.drop(POOR_ON_PURPOSE)
    print("station's step, gap: RMS error [%], mean of the pairs; gaps within two stated errors")
    for step in (1, 3, 6, 24):
        for length in EVERY:
            scores = [np.array(list(trials(name, length, step))) for name in names]
            scores = [one for one in scores if one.size]
            rms = [100 * np.sqrt(np.mean(one[:, 0] ** 2)) for one in scores]
            inside = np.abs(np.concatenate(scores)[:, 1]) <= 2
            print(
                f"{step:2d} h, {length // 24:2d} days: {np.mean(rms):4.1f} {np.round(rms)}; "
                f"{100 * inside.mean():.0f} % of {inside.size}",
                flush=True,
            )


if __name__ == "__main__":
    main()
