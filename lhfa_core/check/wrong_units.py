"""Signs that a file is in another unit, or holds another quantity, than its extension says."""

from collections.abc import Iterator

import numpy as np

from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import DAY, stamp_text
from lhfa_core.check.spans import exclusion_of, runs
from lhfa_core.physics import air
from lhfa_core.records import unit_clues
from lhfa_core.records.series import Inputs, Series, impossible
from lhfa_core.records.unit_clues import sample, wrong_unit
from lhfa_core.settings.config import Config
from lhfa_core.settings.inputs import SEA_LEVEL_PRESSURE

_WEATHER_RANGE = 25.0  # hPa by which the median pressure may differ from the standard one


def findings(series: Series, config: Config) -> Iterator[Notice]:
    if clue := wrong_unit(series):
        yield Caution(f"{series.label}: {clue}").needing(Need("import"))
    elif series.ext == "rh" and (driest := np.flatnonzero(series.values <= 1.05)).size > 2:
        yield Caution(
            f"{series.label}: {driest.size:,} values are about 1 % or less, from "
            f"{stamp_text(series.time[driest[0]])}. If part of the file is a fraction from 0 to 1, "
            "or the sensor failed, correct or exclude that period."
        ).needing(*exclusion_of("rh", *runs(series.time[driest], DAY)))
    elif series.ext == "pres" and "altitude" not in config.assumed:
        yield from _pressure(series, config)


def _pressure(series: Series, config: Config) -> Iterator[Notice]:
    median, standard = np.median(sample(series.values)), air.standard_pressure(config.altitude)
    found = (
        f"{series.label}: the median is {median:.0f} hPa, but about {standard:.0f} hPa is usual "
        f"at {config.altitude:g} m."
    )
    if abs(median - standard) <= _WEATHER_RANGE:
        return
    if abs(median - air.standard_pressure(0)) < _WEATHER_RANGE:
        yield Caution(
            f"{found} It looks reduced to sea level. In the first line of that file, rename the "
            f"column to {SEA_LEVEL_PRESSURE}: each run then converts it to the lake's altitude."
        )
    else:
        yield Caution(f"{found} Check the altitude and the barometer.").needing(Need("altitude"))


def against_physics(inputs: Inputs, config: Config) -> Iterator[Notice]:
    """For values of a possible size. With a latitude, the sun itself is a sharper test of light."""
    thermometer = inputs.get("airT")
    if thermometer and wrong_unit(thermometer):
        thermometer = None
    for series in inputs.values():
        if wrong_unit(series) or (wrong := impossible(series.ext, series.values)).all():
            continue
        series = series.only(~wrong)
        doubt = unit_clues.doubt_about(series, thermometer)
        if series.ext == "sw" and "latitude" in config.assumed:
            doubt = doubt or unit_clues.too_bright(series)
        if doubt:
            yield Caution(f"{series.label}: {doubt}").needing(Need("import"))
    water = inputs.get("wtr")
    if thermometer and water and (doubt := unit_clues.air_against_water(thermometer, water)):
        yield Caution(doubt)
