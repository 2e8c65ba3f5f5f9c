"""Sensors that read too high or too low, for the standard errors."""

from collections.abc import Mapping
from dataclasses import replace

from lhfa_core.records.screening import clipped
from lhfa_core.revised.gridding import Gridded
from lhfa_core.settings.config import Config

# By how much each input reads too high: in its own unit, or in per cent for `sw`.
Biases = Mapping[str, float]


def with_bias(gridded: Gridded, ext: str, biases: Biases, config: Config) -> Gridded:
    bias = biases.get(ext)
    if not bias:
        return gridded
    readings = gridded.values * (1 + bias / 100) if ext == "sw" else gridded.values + bias
    return replace(gridded, values=clipped(ext, readings, max(config.min_wind, 0), config.max_wind))
