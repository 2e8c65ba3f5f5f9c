"""Signs that a file is in another unit, or holds another quantity, than its extension says."""

from collections.abc import Iterator

import numpy as np

from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import DAY, stamp_text
from lhfa_core.check.spans import exclusion_of, runs
from lhfa_core.physics import air
from lhfa_core.records.series import Inputs, Series
from lhfa_core.records.unit_clues import sample, wrong_unit
from lhfa_core.settings.config import Config

_WEATHER_RANGE = 25.0  # hPa by which the median pressure may differ from the standard one
_AIR_OVER_WATER = 15.0  # K


def findings(series: Series, config: Config) -> Iterator[Notice]:
    if clue := wrong_unit(series):
        yield Caution(f"{series.label}: {clue}").needing(Need("import"))
    elif series.ext == "rh" and (driest := np.flatnonzero(series.values <= 1.05)).size > 2:
        yield Caution(
            f"{series.label}: {driest.size:,} values are about 1 % or less, from "
            f"{stamp_text(series.time[driest[0]])}. If part of the file is a fraction from 0 to 1, "
            "or the sensor failed, correct or exclude that period."
        ).needing(*exclusion_of("rh", *runs(series.time[driest], DAY)))
    elif series.ext == "pres":
        yield from _pressure(series, config)
    elif series.ext == "lwnet" and series.values.mean() > 0:
        yield Caution(
            f"{series.label}: the mean is positive ({series.values.mean():.0f} W/m²), so it "
            "probably has the other sign. It must be incoming minus outgoing."
        )


def _pressure(series: Series, config: Config) -> Iterator[Notice]:
    median, standard = np.median(sample(series.values)), air.standard_pressure(config.altitude)
    if abs(median - standard) > _WEATHER_RANGE:
        cause = (
            "It looks reduced to sea level: supply the pressure at the lake, or remove the file."
            if abs(median - air.standard_pressure(0)) < _WEATHER_RANGE
            else "Check the altitude and the barometer."
        )
        yield Caution(
            f"{series.label}: the median is {median:.0f} hPa, but about {standard:.0f} hPa is "
            f"usual at {config.altitude:g} m. {cause}"
        ).needing(Need("altitude"))


def air_against_water(inputs: Inputs) -> Iterator[Notice]:
    """Cold weather in °F passes for warm weather in °C, except beside the other thermometer."""
    if "wtr" not in inputs or "airT" not in inputs:
        return
    water, above = inputs["wtr"], inputs["airT"]
    if wrong_unit(water) or wrong_unit(above):
        return
    thinning = slice(None, None, max(1, above.time.size // 10_000))
    time, temperature = above.time[thinning], above.values[thinning]
    nearest = np.searchsorted(water.time, time).clip(max=water.time.size - 1)
    together = np.abs(water.time[nearest] - time) <= water.step
    if not together.any():
        return
    surface = water.values[nearest[together]]
    excess = float(np.median(temperature[together] - surface))
    if excess > _AIR_OVER_WATER or (excess < -25 and np.median(surface) > 31):
        suspect = above if excess > 0 else water
        yield Caution(
            f"The air is typically {abs(excess):.0f} K {'warmer' if excess > 0 else 'colder'} than "
            f"the water. Is {suspect.label} in Fahrenheit? It must be in °C."
        )
