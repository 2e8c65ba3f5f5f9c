"""The example lake: a simulated season, with a simulated shore station, mast and flux station."""

from pathlib import Path

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.times import DAY, HOUR, stamp_text
from lhfa_core.example import simulation, water_column
from lhfa_core.importing.converting import LakeTable
from lhfa_core.importing.writing import records_text
from lhfa_core.lake.hfx import hfx_bytes
from lhfa_core.physics import schemes, surface_layer
from lhfa_core.physics.air import standard_pressure
from lhfa_core.physics.constants import DRY_LAPSE_RATE
from lhfa_core.physics.layer_state import Weather
from lhfa_core.physics.similarity import dyer_heat, dyer_momentum
from lhfa_core.revised.turbulence import site_of
from lhfa_core.settings.config import Config
from lhfa_core.settings.inputs import sensor_name
from lhfa_core.settings.outputs import Group
from lhfa_core.storage.atomic import staging
from lhfa_core.storage.history import History

NAME = "SimulatedLake"
PROFILES, MEASURED = f"{NAME}_mast.txt", f"{NAME}_flux.txt"
STATION_DOWNLOAD = "Shore_download.csv"

CONFIG = Config.recommended(
    outputs=(
        "wTemp",
        "Qh",
        "Qe",
        "Qsin",
        "Qlnet",
        "Qtot",
        "Evap",
        "tau",
        "u10",
        "obu",
        "C_D",
        "C_E",
        "C_H",
    ),
    extra_outputs=("Qstore", "Qres", "Evap_sd", "Qtot_sd"),
    resolution=HOUR,
    wind_height=2,
    temperature_height=2,
    humidity_height=2,
    latitude=simulation.LATITUDE,
    altitude=simulation.ALTITUDE,
    longitude=simulation.LONGITUDE,
    utc_offset=simulation.UTC_OFFSET,
    light_extinction=water_column.LIGHT_EXTINCTION,
    plot=False,
)
_ABOUT = f"""{NAME} is simulated: a seeded random generator made every number here.
No such lake exists, and nothing was measured.

{NAME}.hfx, .wtr, .wnd, .airT, .rh, .sw and .bth are the lake.
The heat in its thermistor chain follows its own Qtot, so its budget closes as no real lake's does.
Its anemometer is dead for three weeks of August. {STATION_DOWNLOAD} is from a weather station on
the shore: import it as a station, and the gaps are filled.
{PROFILES} is for the profile fit, and {MEASURED} for the comparison with measured flux.
"""
_STEP = HOUR // 2
_DEAD_FROM = np.datetime64("2023-08-07", "s").astype(np.int64)
_MAST = np.array([0.25, 0.5, 1, 2, 4, 8])  # m


def _stations(time: Array, data: dict[str, Array]) -> tuple[LakeTable, LakeTable]:
    """What a flux station and a mast would see if the Zeng scheme were nearly right."""
    random, site = np.random.RandomState(2), site_of(CONFIG)
    pressure = standard_pressure(CONFIG.altitude)
    weather = Weather(data["wtr"], data["wnd"], data["airT"], data["rh"], pressure)
    layer = surface_layer.solve(weather, site)
    exchange = schemes.zeng(weather, site, layer)

    def at_mast(psi: Array, profile: Array) -> Array:
        """The share, at each height, of the difference between the surface and the buoy."""
        at_buoy = psi[:, site.wind_height == _MAST]
        return 1 + (np.log(_MAST / site.wind_height) - psi + at_buoy) / profile[:, np.newaxis]

    zeta = np.outer(layer.stability, _MAST / site.wind_height).clip(max=2)
    wind = weather.wind[:, np.newaxis] * at_mast(dyer_momentum(zeta), layer.momentum_profile)
    flux = {
        "H": exchange.sensible * random.normal(0.9, 0.1, time.size)
        + random.normal(0, 3, time.size),
        "LE": exchange.latent * random.normal(0.9, 0.12, time.size)
        + random.normal(0, 6, time.size),
        "ustar": layer.friction_velocity * random.lognormal(0, 0.1, time.size),
        "qc": random.choice(3, time.size, p=[0.7, 0.2, 0.1]),
        "wind_dir": random.normal(240, 60, time.size).round() % 360,
        "wnd_1": wind[:, 2] * random.normal(1, 0.005, time.size),
        "wnd_4": wind[:, 4] * random.normal(1, 0.005, time.size),
    }
    rows = np.flatnonzero(
        (weather.wind > 3) & (np.abs(weather.air_temperature - weather.water_temperature) > 2)
    )[::60][:12]
    share = np.pad(at_mast(dyer_heat(zeta), layer.heat_profile)[rows], ((0, 0), (1, 0)))

    def profile(surface: Array, above: Array, error: float) -> Array:
        exact = surface[rows, np.newaxis] + (above - surface)[rows, np.newaxis] * share
        return (exact + random.normal(0, error, exact.shape)).ravel()

    mast = {
        "height": np.tile(np.append(0, _MAST), rows.size),
        "wnd": np.pad(
            wind[rows] + random.normal(0, 0.005, (rows.size, _MAST.size)), ((0, 0), (1, 0))
        ).ravel(),
        "airT": profile(
            weather.water_temperature, weather.air_temperature + 2 * DRY_LAPSE_RATE, 0.002
        ),
        "q": profile(weather.surface_specific_humidity, weather.specific_humidity, 3e-6),
    }
    return LakeTable(time, flux), LakeTable(np.repeat(time[rows], _MAST.size + 1), mast)


def _station_download(time: Array, data: dict[str, Array]) -> bytes:
    """Hourly means as a logger gives them, with its own names and units."""
    station = simulation.shore_station(time, data)
    columns = {
        "Wind speed at 10 m (km/h)": 3.6 * station["wnd"],
        "Air temperature (C)": station["airT"],
        "Relative humidity (%)": station["rh"],
        "Solar radiation (W/m2)": station["sw"],
    }
    hourly = np.array(list(columns.values())).reshape(len(columns), -1, HOUR // _STEP).mean(axis=2)
    rows = (
        ",".join([stamp_text(hour), *(f"{value:.1f}" for value in values)])
        for hour, values in zip(time[:: HOUR // _STEP], hourly.T, strict=True)
    )
    return "\n".join([",".join(["Time", *columns]), *rows, ""]).encode()


def write_example(folder: Path) -> Path:
    """Gives the path of its `.hfx`."""
    time, data = simulation.weather("2023-04-01", 214, _STEP)
    chain = water_column.thermistor_chain(time, data, CONFIG)
    data["wtr"] = chain[min(chain)]
    flux, mast = _stations(time, data)
    tables = {ext: {ext: values.round(2)} for ext, values in data.items()}
    tables["wtr"] = {sensor_name(depth): values.round(3) for depth, values in chain.items()}
    serviced = np.abs(time - time[0] - 101 * DAY) < 1.5 * DAY  # the buoy is ashore for three days
    dead = (time >= _DEAD_FROM) & (time < _DEAD_FROM + 21 * DAY)
    with staging(History(folder, NAME, for_good=True)) as files:
        for ext, columns in tables.items():
            kept = ~(serviced | dead) if ext == "wnd" else ~serviced
            records = LakeTable(time[kept], {name: v[kept] for name, v in columns.items()})
            files.write(folder / f"{NAME}.{ext}", records_text(records), backup=True)
        areas = "".join(f"{depth}\t{area}\n" for depth, area in water_column.AREAS.items())
        bathymetry = f"depth\tarea\n{areas}"
        files.write(folder / f"{NAME}.bth", [bathymetry.encode()], backup=True)
        files.write(folder / STATION_DOWNLOAD, [_station_download(time, data)], backup=True)
        files.write(folder / MEASURED, records_text(flux, "%.4g"), backup=True)
        files.write(folder / PROFILES, records_text(mast, "%.6g"), backup=True)
        files.write(folder / f"{NAME}_about.txt", [_ABOUT.encode()], backup=True)
        files.write(folder / f"{NAME}.hfx", [hfx_bytes(NAME, CONFIG)], backup=True)
    return folder / f"{NAME}.hfx"


def existing_example(folder: Path) -> Path:
    """The same, but an example that is already there keeps the user's changes."""
    complete = all((folder / f"{NAME}.{ext}").is_file() for ext in ("hfx", *Group.TOTAL.inputs))
    return folder / f"{NAME}.hfx" if complete else write_example(folder)
