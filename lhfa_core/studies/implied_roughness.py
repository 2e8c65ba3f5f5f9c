"""The roughness length that a lake's measurements imply, by each method and stability class."""

from collections.abc import Callable, Mapping

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Notice
from lhfa_core.base.wording import counted
from lhfa_core.physics import neutral_bulk
from lhfa_core.physics.layer_state import Weather
from lhfa_core.settings.config import Config
from lhfa_core.studies.study import Columns, from_rows

CALM = 1.0  # m/s
NEUTRAL_RICHARDSON = 0.01
Estimate = Callable[[Array], dict[str, float]]


def _quartiles(lengths: Array) -> Estimate:
    def estimate(chosen: Array) -> dict[str, float]:
        found = lengths[chosen & (lengths > 0)]
        if not found.size:
            return {"n": 0}
        low, median, high = np.exp(np.quantile(np.log(found), [0.25, 0.5, 0.75]))
        return {"n": found.size, "z0": median, "z0_q25": low, "z0_q75": high}

    return estimate


def roughness_study(
    weather: Weather,
    measured: Mapping[str, Array],
    winds: Mapping[float, Array],
    config: Config,
    notices: list[Notice],
) -> tuple[Columns, Columns]:
    """The table of lengths; and for each row Ri, its own z0 and the neutral estimate of LE."""
    heights = config.wind_height, config.humidity_height
    wind = np.where(weather.wind >= CALM, weather.wind, np.nan)
    excess = weather.air_temperature - weather.water_temperature
    richardson = neutral_bulk.bulk_richardson(
        excess, weather.air_temperature, wind, config.wind_height
    )
    per_wind = (
        weather.density
        * weather.vaporisation_heat
        * (weather.surface_specific_humidity - weather.specific_humidity)
    )
    drive, latent = per_wind * wind, measured.get("LE", wind * np.nan)
    along_gradient = latent * drive > 0
    direct = neutral_bulk.roughness_from_coefficient(
        latent / np.where(along_gradient, drive, np.nan), *heights
    )

    def regression(chosen: Array) -> dict[str, float]:
        x, y = drive[chosen & along_gradient], latent[chosen & along_gradient]
        if not x.size:
            return {"n": 0}
        length = neutral_bulk.roughness_from_coefficient(x @ y / (x @ x), *heights)
        return {"n": x.size, "z0": float(length)}

    methods: dict[str, Estimate] = {}
    if "LE" in measured:
        methods |= {"record by record": _quartiles(direct), "regression": regression}
    if len(winds) > 1:
        methods["wind profile"] = _quartiles(
            neutral_bulk.roughness_from_winds(np.array(list(winds)), np.array(list(winds.values())))
        )
    else:
        notices.append(
            Notice(
                "The wind-profile method needs wind at two heights: "
                "columns such as wnd_2 and wnd_10."
            )
        )
    if "ustar" in measured:
        friction = np.where(measured["ustar"] > 0, measured["ustar"], np.nan)
        methods["friction velocity"] = _quartiles(
            neutral_bulk.roughness_from_friction(wind, friction, config.wind_height)
        )
    classes = {
        "all": ~np.isnan(wind),
        "unstable": richardson < -NEUTRAL_RICHARDSON,
        "neutral": np.abs(richardson) <= NEUTRAL_RICHARDSON,
        "stable": richardson > NEUTRAL_RICHARDSON,
    }
    rows = [
        {"method": method, "class": name, **estimate(chosen)}
        for method, estimate in methods.items()
        for name, chosen in classes.items()
    ]
    notices.append(
        Notice(
            f"The roughness lengths leave out winds under {CALM:g} m/s. Those from LE also leave "
            f"out {counted(int(np.sum(latent * drive <= 0)), 'row')} with flux against the "
            "humidity gradient."
        )
    )
    coefficient = neutral_bulk.vapour_coefficient(
        regression(classes["all"]).get("z0", np.nan), *heights
    )
    by_row = {"Ri": richardson, "z0": direct, "LE_neutral": coefficient * per_wind * weather.wind}
    return from_rows(rows, ("method", "class", "n", "z0", "z0_q25", "z0_q75")), by_row
