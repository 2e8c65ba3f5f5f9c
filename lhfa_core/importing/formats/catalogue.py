"""The known formats, one entry each. docs/formats.md says how each was checked."""

import re
from bisect import bisect_right
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise, zip_longest
from typing import NamedTuple

from lhfa_core.headers.names import Clue
from lhfa_core.importing.formats import flags
from lhfa_core.importing.formats.flags import Convention
from lhfa_core.tables.cells import SPACES
from lhfa_core.tables.clock import with_time_of_day
from lhfa_core.tables.layout import Layout


class Meaning(NamedTuple):
    """What a format's column holds."""

    clue: Clue
    unit: str = ""  # where the file does not state one
    height: float | None = None  # m, where the name does not give one
    sea_level: bool = False  # a pressure that is reduced to sea level


@dataclass(frozen=True)
class Format:
    """Whatever an entry leaves out is decided as for any other table."""

    name: str
    recognises: Callable[[Layout], object]
    names: Mapping[str, Meaning] = field(default_factory=dict)  # by pattern; the first that fits
    only_these: bool = False  # no other column is an input, whatever its name
    units_vary: bool = False  # the owner sets them, so their size is no proof
    missing: tuple[float, ...] = ()
    flags: Convention | None = None
    utc_offset: int | None = None  # minutes
    stamps: str | None = None  # "start" or "end" of the interval, for records finer than a day
    covers_interval: Callable[[Layout, int], bool] = lambda layout, column: True
    header: Callable[[Layout], Layout] = lambda layout: layout  # puts the names in order
    description: Callable[[Layout, str], str] = lambda layout, name: ""

    def meaning(self, name: str) -> Meaning | None:
        bare = re.sub(r" *[(\[].*", "", name)
        fitting = (one for pattern, one in self.names.items() if re.fullmatch(pattern, bare, re.I))
        return next(fitting, None)


GENERAL = Format("", lambda layout: True)


_WATER, _AIR, _WIND, _HUMIDITY = Clue("wtr", 0), Clue("airT", 0), Clue("wnd", 0), Clue("rh", 0)
_EAST, _NORTH = Clue("wnd", 2, component="u"), Clue("wnd", 2, component="v")
_DEW_POINT, _VAPOUR = Clue("rh", 1, "temperature"), Clue("rh", 2, "pressure")
_SUN, _SKY, _PAR, _PRESSURE = Clue("sw", 0), Clue("lw", 0), Clue("par", 0), Clue("pres", 0)
_AT_SEA_LEVEL = Clue("pres", 2)
_OF_A_MODEL = r"(_(?!max|min)\w+)?"  # Open-Meteo's endings: a mean, a sum, a weather model
_FILLED = r"(_PI)?(_F)?(_\d_\d_\d)?"  # FLUXNET's endings: gap-filled, and a sensor's place


def _has_names(*patterns: str) -> Callable[[Layout], bool]:
    """Each pattern must be the whole of some column's name."""
    return lambda layout: all(
        any(re.fullmatch(pattern, name, re.I) for name in layout.names) for pattern in patterns
    )


def _starts_with(pattern: str) -> Callable[[Layout], object]:
    return lambda layout: layout.preamble and re.match(pattern, layout.preamble[0].strip('" '))


def _campbell_mean(layout: Layout, column: int) -> bool:
    processing = layout.above[3] if len(layout.above) == 4 else []
    return processing[column : column + 1] in (["Avg"], ["WVc"], ["Tot"])


def _davis_text(layout: Layout) -> bool:
    return any(
        lower[:2] == ["Date", "Time"] and next(filter(None, upper), "") == "Temp" and "Out" in lower
        for upper, lower in pairwise(layout.above)
    )


def _words_over(upper: str, lower: str) -> list[str]:
    """For each word of the lower line, those above it. Both are set flush right in the column."""
    ends = [word.end() for word in re.finditer(r"\S+", lower)]
    over = [""] * len(ends)
    for word in re.finditer(r"\S+", upper):
        over[min(bisect_right(ends, word.start()), len(ends) - 1)] += f" {word[0]}"
    return over


def _davis_names(layout: Layout) -> Layout:
    """Each name is split over two rows, between tabs or in columns of a fixed width."""
    at = [row[:2] for row in layout.above].index(["Date", "Time"])
    upper, lower = layout.above[at - 1 : at + 1]
    if layout.separator == SPACES:
        upper = _words_over(*layout.preamble[at - 1 : at + 1])
    names = [f"{top} {bottom}".strip() for top, bottom in zip_longest(upper, lower, fillvalue="")]
    # AM or PM may stand in a column that has no name.
    names[2:2] = [""] * (len(layout.clock.columns) - 2)
    width = len(layout.names)
    return replace(layout, names=(names + [""] * width)[:width], units=[""] * width)


def _usgs_header(layout: Layout) -> Layout:
    """The row under the names gives each column's width and type."""
    names = next(row for row in layout.above if row[:1] == ["agency_cd"])
    return replace(layout, names=names, units=[""] * len(names))


def _usgs_description(layout: Layout, name: str) -> str:
    """A column is named by the numbers of its series, its parameter and its statistic."""
    numbers = r"\s+".join(map(re.escape, name.split("_")))
    lines = (re.match(rf"#\s+{numbers}\s+(\D.*)", line) for line in layout.preamble)
    return next((line[1].strip() for line in lines if line), "")


def _knmi_hour(layout: Layout) -> Layout:
    """Elsewhere an H is as likely a height."""
    names = ["HH" if name == "H" else name for name in layout.names]
    timed = layout.clock.parts or names == layout.names
    return (
        layout
        if timed
        else replace(layout, clock=with_time_of_day(layout.clock, names, layout.sample))
    )


def _is_simstrat(layout: Layout) -> bool:
    names = [name.lower() for name in layout.names]
    winds = len(names) > 4 and re.match(r"u\b|.*\b(u|x|east)\b", names[1]) is not None
    return winds and layout.clock.form in ("days", "spreadsheet day numbers")


def _is_exo(layout: Layout) -> bool:
    exported = any(re.search(r"\bKOR(EXO)?\b", line, re.I) for line in layout.preamble)
    return exported or _has_names(r"Date \(.*\)", r"Time \(HH:mm:ss\)", "Site Name")(layout)


def _is_nsrdb_at_two_metres(layout: Layout) -> bool:
    """Other sources borrow its header, and its own version 2 had the wind at 10 m."""
    if not _has_nsrdb_header(layout) or len(layout.above) < 2:
        return False
    about = layout.above[1]
    return about[:1] == ["NSRDB"] and not any(re.match(r"v?2\.\d+\.\d", cell) for cell in about)


_has_nsrdb_header = _starts_with("Source,Location ID")

# fmt: off
_FLUXNET_NAMES = {
    f"{name}{_FILLED}": meaning for name, meaning in {
        "TA": Meaning(_AIR, "°C"), "TW": Meaning(_WATER, "°C"), "WS": Meaning(_WIND, "m/s"),
        "RH": Meaning(_HUMIDITY, "%"), "PA": Meaning(_PRESSURE, "kPa"),
        "VPD": Meaning(Clue("rh", 4, "deficit"), "hPa"),
        "SW_IN": Meaning(_SUN, "W/m²"), "LW_IN": Meaning(_SKY, "W/m²"),
        "PPFD_IN": Meaning(_PAR, "µmol/m²/s"),
    }.items()
}
_SIMSTRAT_NAMES = {
    r"u|.*\b(u|x|east)": Meaning(_EAST, "m/s", 10),
    r"v|.*\b(v|y|north)": Meaning(_NORTH, "m/s", 10),
    r"t_?air": Meaning(_AIR, "°C"), r"f?_?sol\w*": Meaning(_SUN, "W/m²"),
    r"vap\w*": Meaning(_VAPOUR, "hPa"), "ilwr": Meaning(_SKY, "W/m²"),
}
_USGS_NAMES = {
    rf"(\d+_)?{parameter}(_00003)?": meaning for parameter, meaning in {
        "00010": Meaning(_WATER, "°C"), "00011": Meaning(_WATER, "°F"),
        "00020": Meaning(_AIR, "°C"), "00021": Meaning(_AIR, "°F"),
        "00025": Meaning(_PRESSURE, "mmHg"), "00035": Meaning(_WIND, "mph"),
        "00052": Meaning(_HUMIDITY, "%"), "62608": Meaning(_SUN, "W/m²"),
        "62602": Meaning(_AT_SEA_LEVEL, "inHg", sea_level=True),
        "62603": Meaning(_PRESSURE, "inHg"), "62607": Meaning(_PRESSURE, "kPa"),
        "75969": Meaning(_PRESSURE, "hPa"),
    }.items()
}
FORMATS = (
    Format("Campbell TOA5", _starts_with("TOA5"), stamps="end", covers_interval=_campbell_mean),
    Format("HOBO", _has_names(r".*\(LGR S/N.*"), missing=(-888.88, -888.9)),
    Format(
        "NDBC", _has_names("#?(YY|YYYY)", "MM", "DD", "hh", "WSPD|SRAD1|SWRAD"),
        {"WSPD": Meaning(_WIND, "m/s"), "ATMP": Meaning(_AIR, "°C"), "WTMP": Meaning(_WATER, "°C"),
         "DEWP": Meaning(_DEW_POINT, "°C"), "PRES|BAR": Meaning(_PRESSURE, "hPa", sea_level=True),
         "SWRAD": Meaning(_SUN, "W/m²"), "SRAD1": Meaning(Clue("sw", 1), "W/m²"),
         "LWRAD": Meaning(_SKY, "W/m²")},
        only_these=True, utc_offset=0,
    ),
    Format(
        "LakeEnsemblR",
        _has_names("datetime", r"Ten_Meter_\w+|(Air|Water)_Temperature_celsius"),
        {"Ten_Meter_Elevation_Wind_Speed.*": Meaning(_WIND, height=10),
         "Sea_Level_Barometric.*": Meaning(_AT_SEA_LEVEL, sea_level=True)},
    ),
    Format(
        "GLM", _has_names("ShortWave", "AirTemp", "RelHum", "WindSpeed"),
        {"WindSpeed": Meaning(_WIND, "m/s", 10), "AirTemp": Meaning(_AIR, "°C"),
         "RelHum": Meaning(_HUMIDITY, "%"), "ShortWave": Meaning(_SUN, "W/m²"),
         "LongWave": Meaning(_SKY, "W/m²")},
    ),
    Format(  # in forcing mode 1, the temperature is that of the water's surface
        "Simstrat", lambda layout: _is_simstrat(layout) and len(layout.names) == 5,
        {r"t|temp\w*": Meaning(_WATER, "°C"), **_SIMSTRAT_NAMES},
    ),
    Format("Simstrat", _is_simstrat, _SIMSTRAT_NAMES | {r"t|temp\w*": Meaning(_AIR, "°C")}),
    Format(
        "ERA5",
        _has_names("valid_time|time", "(?-i:t2m|d2m|ssrd|strd|u100?|avg_sd[sl]wrf|sp)",
                   "valid_time|latitude"),
        {"u10": Meaning(_EAST, "m/s", 10), "v10": Meaning(_NORTH, "m/s", 10),
         "t2m": Meaning(_AIR, height=2), "d2m": Meaning(_DEW_POINT, height=2),
         "sp": Meaning(_PRESSURE), "msl": Meaning(_AT_SEA_LEVEL, sea_level=True),
         "ssrd": Meaning(_SUN, "J/m²/h"), "strd": Meaning(_SKY, "J/m²/h"),
         "avg_sdswrf|msdwswrf": Meaning(_SUN, "W/m²"),
         "avg_sdlwrf|msdwlwrf": Meaning(_SKY, "W/m²")},
        utc_offset=0, stamps="end",
        covers_interval=lambda layout, column: bool(
            re.match("s[st]rd|avg_|msdw", layout.names[column])),
    ),
    Format(
        "Open-Meteo",
        _has_names("time", r"(temperature_2m|wind_?speed_10m|shortwave_radiation)\w* \(.*\)"),
        {name + _OF_A_MODEL: meaning for name, meaning in {
            "temperature_2m": Meaning(_AIR), "relative_?humidity_2m": Meaning(_HUMIDITY),
            "dew_?point_2m": Meaning(_DEW_POINT), "wind_?speed_10m": Meaning(_WIND),
            "shortwave_radiation_instant": Meaning(Clue("sw", 1)),
            "shortwave_radiation": Meaning(_SUN), "surface_pressure": Meaning(_PRESSURE),
            "pressure_msl": Meaning(_AT_SEA_LEVEL, sea_level=True),
        }.items()},
        only_these=True, stamps="end",
        covers_interval=lambda layout, column: bool(
            re.match("shortwave_radiation(?!_instant|_sum)", layout.names[column])),
    ),
    Format(
        "ERDDAP",
        lambda layout: {("time", "UTC"), ("time (UTC)", "")} & set(
            zip(layout.names, layout.units, strict=True)),
        {"(sea_|lake_)?(water|surface)_temperature": Meaning(_WATER),
         "air_pressure_at_(mean_)?sea_level": Meaning(_AT_SEA_LEVEL, sea_level=True),
         "surface_downwelling_shortwave_flux_in_air": Meaning(_SUN),
         "surface_downwelling_longwave_flux_in_air": Meaning(_SKY)},
        utc_offset=0,
    ),
    Format(
        "NERR", _has_names("DateTimeStamp", "Station_?Code|TotPAR|F_(A?Temp|WSpd)"),
        {"Temp": Meaning(_WATER, "°C"), "ATemp": Meaning(_AIR, "°C"), "RH": Meaning(_HUMIDITY, "%"),
         "WSpd": Meaning(_WIND, "m/s"), "BP": Meaning(_PRESSURE, "hPa", sea_level=True),
         "TotPAR": Meaning(_PAR, "mmol/m²"), "TotSoRad": Meaning(_SUN, "W/m²")},
        missing=(-99,), flags=flags.NERR, stamps="end",
        covers_interval=lambda layout, column: layout.names[column].lower() != "temp",
    ),
    Format(
        "NEON", _has_names("startDateTime", r"\w+Mean"),
        {"(buoy)?windSpeedMean": Meaning(_WIND, "m/s"), "RHMean": Meaning(_HUMIDITY, "%"),
         "temp(Single|Triple|RH)Mean": Meaning(_AIR, "°C"),
         "dewTempMean": Meaning(_DEW_POINT, "°C"),
         "(tsd|surf|surface)WaterTempMean": Meaning(_WATER, "°C"),
         "staPresMean": Meaning(_PRESSURE, "kPa"), "PARMean": Meaning(_PAR, "µmol/m²/s"),
         "(inSW|shortRad|gloRad)Mean": Meaning(_SUN, "W/m²"), "inLWMean": Meaning(_SKY, "W/m²")},
        only_these=True, utc_offset=0, stamps="start",
    ),
    Format(
        "USGS", lambda layout: any(row[:2] == ["agency_cd", "site_no"] for row in layout.above),
        _USGS_NAMES, missing=(-999999,), header=_usgs_header, description=_usgs_description,
    ),
    Format("USGS", _has_names("monitoring_location_id", "parameter_code"), _USGS_NAMES),
    Format(
        "miniDOT", _has_names(r"Time \(sec\)|Unix Timestamp", "Q( .*)?"),
        {"T|Temperature": Meaning(_WATER, "°C")}, only_these=True, utc_offset=0,
    ),
    Format(
        "EXO", _is_exo, {"Temp( .{0,2}[CF])?": Meaning(_WATER), "Baro.*": Meaning(_PRESSURE)},
        only_these=True,
    ),
    Format(
        "Davis WeatherLink", _davis_text,
        {"Temp Out": Meaning(_AIR), "Out Hum": Meaning(_HUMIDITY, "%"),
         "Wind Speed": Meaning(_WIND), r"Solar Rad\.?": Meaning(_SUN, "W/m²"),
         "Bar": Meaning(_PRESSURE, sea_level=True)},
        only_these=True, units_vary=True, stamps="end", header=_davis_names,
    ),
    Format(
        "Davis WeatherLink.com", _has_names("Date & Time", r"(Temp|Hum|.*Wind Speed) - .*"),
        {"Temp - .*": Meaning(_AIR), "Hum - .*": Meaning(_HUMIDITY),
         "(Avg )?Wind Speed - .*": Meaning(_WIND), "Solar Rad - .*": Meaning(_SUN),
         "Absolute Pressure - .*": Meaning(_PRESSURE),
         "Barometer - .*": Meaning(_AT_SEA_LEVEL, sea_level=True)},
        only_these=True, stamps="end",
    ),
    Format(
        "ZENTRA", lambda layout: any(re.search(r"\bPort ?\d\b", line) for line in layout.preamble),
        {"RH Relative Humidity": Meaning(_HUMIDITY),
         ".* Reference Pressure": Meaning(Clue("pres", 1))},
        stamps="end",
    ),
    Format(
        "FLUXNET", _has_names("TIMESTAMP_START", "(?-i:TA_F|SW_IN_F|TIMESTAMP_END)"),
        _FLUXNET_NAMES, only_these=True, stamps="start",
    ),
    Format(
        "FLUXNET", _has_names("TIMESTAMP", "(?-i:TA_F|SW_IN_F|TIMESTAMP_END)"),
        _FLUXNET_NAMES, only_these=True, stamps="end",
    ),
    Format(
        "NSRDB", _is_nsrdb_at_two_metres,
        {"Temperature": Meaning(_AIR, "°C", 2), "Wind Speed": Meaning(_WIND, "m/s", 2),
         "Relative Humidity": Meaning(_HUMIDITY, "%", 2),
         "Dew Point": Meaning(_DEW_POINT, "°C", 2)},
    ),
    Format("NSRDB", _has_nsrdb_header, {"Temperature": Meaning(_AIR)}),
    Format(
        "KNMI", _has_names("#? ?STN", "YYYYMMDD"),
        {"FH|FG": Meaning(_WIND, "0.1 m/s", 10), "T|TG": Meaning(_AIR, "0.1 °C", 1.5),
         "U|UG": Meaning(_HUMIDITY, "%", 1.5), "Q": Meaning(_SUN, "J/cm²"),
         "P|PG": Meaning(_PRESSURE, "0.1 hPa", sea_level=True)},
        only_these=True, utc_offset=0, stamps="end", header=_knmi_hour,
    ),
)
# fmt: on


def format_of(layout: Layout) -> Format:
    return next((known for known in FORMATS if known.recognises(layout)), GENERAL)
