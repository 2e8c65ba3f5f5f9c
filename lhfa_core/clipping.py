"""The bounds that both methods clip an input to."""

from math import inf

import numpy as np

from lhfa_core.physics.constants import Array


def clipped(ext: str, values: Array, min_wind: float, max_wind: float) -> Array:
    bounds = {"wnd": (min_wind, max_wind), "rh": (0, 100), "sw": (0, inf), "par": (0, inf)}
    return np.clip(values, *bounds[ext]) if ext in bounds else values
