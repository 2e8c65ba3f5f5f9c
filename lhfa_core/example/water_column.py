"""The example's basin, and a thermistor chain that holds the heat that its fluxes bring."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from lhfa_core import revised
from lhfa_core.base.arrays import Array
from lhfa_core.example.simulation import warm_layer
from lhfa_core.physics import water
from lhfa_core.records.series import Inputs, Series
from lhfa_core.settings.config import Config

AREAS = {0: 1_200_000, 4: 900_000, 8: 550_000, 12: 200_000, 16: 0}  # m², by depth [m]
LIGHT_EXTINCTION = 0.6  # 1/m
_DEPTHS = np.array([0.2, 1, 2, 3, 4, 6, 8, 11, 15])
_DEEP_WATER, _FIRST_SURFACE = 5.0, 6.5  # °C
_RESTORING = 30  # W/m² that the lake loses for each K by which it is warmer; it only sets the pace
_PASSES = 5


def _total_flux(time: Array, weather: Mapping[str, Array], config: Config) -> Array:
    inputs = Inputs(Series(ext, ext, time, values) for ext, values in weather.items())
    settings = replace(config, outputs=("Qtot",), extra_outputs=(), resolution=time[1] - time[0])
    return revised.compute(inputs, settings).columns["Qtot"]


def thermistor_chain(
    time: Array, weather: Mapping[str, Array], config: Config
) -> dict[float, Array]:
    """Temperatures [°C] by depth. The top one replaces the weather's `wtr`, which is a first guess.

    The profile's shape is prescribed: a thermocline that sinks through the season, and a warm
    layer on calm, sunny days. Its size follows from the heat budget, which in turn depends on the
    surface, so the two are solved in turns.
    """
    step, season = int(time[1] - time[0]), np.linspace(0, 1, time.size)
    thermocline = 4.5 + 2 * season + 6 * season**5
    upper_share = 1 / (1 + np.exp((_DEPTHS[:, np.newaxis] - thermocline) / 0.55))
    upper_share += 0.04 * (1 - upper_share) * season  # a little heat reaches the bottom
    warming = np.outer(np.exp(-_DEPTHS / 1.2), warm_layer(weather["sw"], weather["wnd"], step))
    thicknesses = water.layer_thicknesses(
        _DEPTHS, np.array(list(AREAS)), np.array(list(AREAS.values()))
    )
    capacities = thicknesses * water.heat_per_volume(15.0) / 15  # J/m²/K
    upper_capacity, warm_layer_heat = capacities @ upper_share, capacities @ warming

    surface = weather["wtr"]
    for _ in range(_PASSES):
        # The flux if the upper layer were as cold as the deep water.
        cold_flux = _total_flux(time, {**weather, "wtr": surface}, config)
        cold_flux += _RESTORING * (surface - _DEEP_WATER - warming[0])
        heat, excesses = (_FIRST_SURFACE - _DEEP_WATER) * upper_capacity[0], []
        for flux, capacity, held in zip(
            cold_flux.tolist(), upper_capacity.tolist(), warm_layer_heat.tolist(), strict=True
        ):
            # A record's temperature is that of the middle of its step.
            excess = (heat + flux * step / 2 - held) / (capacity + _RESTORING * step / 2)
            heat += (flux - _RESTORING * excess) * step
            excesses.append(excess)
        temperatures = _DEEP_WATER + upper_share * excesses + warming
        surface = temperatures[0]
    return dict(zip(_DEPTHS.tolist(), temperatures, strict=True))
