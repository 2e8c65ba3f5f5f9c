"""The catalogue of input quantities, keyed by file extension: all that is true of each."""

import re
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from lhfa_core.base.times import DAY, HOUR


class Rest(NamedTuple):
    """Readings at which a working sensor may stay for longer than at others."""

    low: float
    high: float  # not included
    seconds: float


@dataclass(frozen=True)
class Input:
    """Values are in `unit`."""

    ext: str
    name: str
    unit: str
    lowest: float  # outside lowest..highest a value cannot be a reading
    highest: float
    measures: tuple[str, ...]  # what a download may give it as; the first is that of `unit`
    spike: float = inf  # a jump this large, and straight back, is a fault
    clip: tuple[float, float] = (-inf, inf)  # a reading a little outside these is sensor error
    stuck_after: float = DAY / 2  # seconds of one and the same reading
    rest: Rest = Rest(-inf, 1, DAY)  # noqa: RUF009 - immutable
    daily_means: tuple[float, float] | None = None  # the usual range, which tells the unit
    is_sunlight: bool = False
    is_slow: bool = False  # no daily cycle to speak of, so sparse readings do little harm
    is_optional: bool = False  # a run goes on where it ends
    sensor: str = ""  # what measures it, if its height matters
    height: str = ""  # the setting that holds that height


_FREEZING, _FOG, _NIGHT = Rest(-inf, 5, 10 * DAY), Rest(99, inf, 5 * DAY), Rest(-inf, 5, inf)

# fmt: off
_CATALOGUE = (
    Input("wtr", "water temperature", "°C", -5, 60, ("temperature",),
          spike=4, stuck_after=2 * DAY, rest=_FREEZING, is_slow=True),
    Input("wnd", "wind speed", "m/s", -1, 75, ("speed",),
          spike=15, sensor="anemometer", height="wind_height"),
    Input("airT", "air temperature", "°C", -90, 60, ("temperature",),
          spike=8, sensor="air thermometer", height="temperature_height"),
    Input("rh", "relative humidity", "%", -5, 120,
          ("share", "temperature", "pressure", "mass ratio", "deficit"),
          spike=45, clip=(0, 100), stuck_after=DAY, rest=_FOG,
          sensor="humidity sensor", height="humidity_height"),
    # Clouds make sunlight spike, and darkness is judged against the sun's height.
    Input("sw", "incoming short-wave", "W/m²", -50, 1800, ("irradiance",),
          clip=(0, inf), stuck_after=6 * HOUR, rest=_NIGHT, daily_means=(40, 550),
          is_sunlight=True),
    Input("par", "PAR", "µmol/m²/s", -90, 3600, ("photons",),
          clip=(0, inf), stuck_after=6 * HOUR, rest=_NIGHT, daily_means=(70, 1200),
          is_sunlight=True),
    Input("lw", "incoming long-wave", "W/m²", 40, 700, ("irradiance",),
          spike=150, daily_means=(40, 600), is_optional=True),
    Input("lwnet", "net long-wave", "W/m²", -400, 400, ("irradiance",),
          spike=150, is_optional=True),
    Input("pres", "air pressure", "hPa", 300, 1100, ("pressure",),
          spike=15, stuck_after=DAY, is_slow=True, is_optional=True),
)
# fmt: on

INPUTS = {quantity.ext: quantity for quantity in _CATALOGUE}
# The setting that holds each sensor's height.
HEIGHTS = {quantity.ext: quantity.height for quantity in _CATALOGUE if quantity.height}

SEA_LEVEL_PRESSURE = "pres_sea_level"  # the column of a `.pres` that each run converts
PAR_TO_SHORTWAVE = 0.4957  # W/m² for each µmol/m²/s, as in version 1.1.2


def sensor_name(depth: float) -> str:
    """Of the water thermometer at a depth [m]."""
    return f"wtr_{round(depth, 3):g}"


def sensor_depth(name: str) -> float | None:
    """The depth [m] in a name such as `wtr_2.5`."""
    match = re.fullmatch(r"wtr_(\d{1,4}(\.\d+)?)", name, re.ASCII | re.IGNORECASE)
    return round(float(match[1]), 3) if match else None


def input_named(word: str) -> str | None:
    """The extension that `word` spells, in any letter case."""
    return next((ext for ext in INPUTS if ext.lower() == word.lower()), None)
