"""The catalogue of input quantities, keyed by file extension."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Input:
    ext: str
    name: str
    unit: str
    lowest: float  # outside lowest..highest a value cannot be a reading
    highest: float


INPUTS = {
    quantity.ext: quantity
    for quantity in (
        Input("wtr", "water temperature", "°C", -5, 60),
        Input("wnd", "wind speed", "m/s", -1, 75),
        Input("airT", "air temperature", "°C", -90, 60),
        Input("rh", "relative humidity", "%", -5, 120),
        Input("sw", "incoming short-wave", "W/m²", -50, 1800),
        Input("par", "PAR", "µmol/m²/s", -90, 3600),
        Input("lw", "incoming long-wave", "W/m²", 40, 700),
        Input("lwnet", "net long-wave", "W/m²", -400, 400),
        Input("pres", "air pressure", "hPa", 300, 1100),
    )
}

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
