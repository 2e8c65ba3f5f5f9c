"""A study's tables for reading: names and units in words. The saved files keep the codes."""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.settings.outputs import OUTPUTS
from lhfa_core.settings.scheme_catalogue import SCHEME_NAMES
from lhfa_core.studies.study import Columns

ESTIMATES = SCHEME_NAMES | {"calibrated": "Calibrated", "neutral": "Neutral, fitted z0"}
_DIGITS = 3
_FLUX = "W/m²"
# By column: its name and unit.
_WORDS: dict[str, tuple[str, str]] = {
    "dateTime": ("Time", ""),
    "n": ("Records", ""),
    "H": ("Sensible heat", _FLUX),
    "LE": ("Latent heat", _FLUX),
    "Qh": ("Sensible heat", _FLUX),
    "Qe": ("Latent heat", _FLUX),
    "Evap": ("Evaporation", OUTPUTS["Evap"].unit),
    "tau": ("Wind stress", "N/m²"),
    **dict.fromkeys(("ustar", "uSt", "uSt_a"), ("Friction velocity", "m/s")),
    # Schemes and measured flux
    "spread_percent": ("Spread", "%"),
    "measured": ("Measured mean", ""),
    "modelled": ("Computed mean", ""),
    "rmse": ("RMSE", ""),
    "r2": ("r²", ""),
    "class": ("Stability", ""),
    "Ri": ("Richardson number", ""),
    "z0": ("Roughness length", "m"),
    "z0_q25": ("Lower quartile", "m"),
    "z0_q75": ("Upper quartile", "m"),
    "Rn": ("Net radiation", _FLUX),
    "residual": ("Residual", _FLUX),
    "storage": ("Change in stored heat", _FLUX),
    "closure": ("Closure ratio", ""),
    "neutral_drag": ("Neutral drag", "× 0.001"),
    "neutral_heat": ("Neutral heat", "× 0.001"),
    "neutral_vapour": ("Neutral vapour", "× 0.001"),
    # Calibration to stored heat
    "first": ("From", ""),
    "last": ("To", ""),
    "residual_unfitted": ("Residual with the other half's factor", _FLUX),
    "total_mm": ("Evaporation", "mm"),
    # Profile fit
    "height": ("Height", "m"),
    "wnd": ("Wind speed", "m/s"),
    "airT": ("Air temperature", "°C"),
    "q": ("Specific humidity", "kg/kg"),
    "L": ("Obukhov length", "m"),
    "tSt": ("Temperature scale", "K"),
    "qSt": ("Humidity scale", "kg/kg"),
    "dm": ("Displacement for wind", "m"),
    "dh": ("Displacement for heat", "m"),
    "dq": ("Displacement for vapour", "m"),
    "z0m": ("Roughness for wind", "m"),
    "z0h": ("Roughness for heat", "m"),
    "z0q": ("Roughness for vapour", "m"),
    "Su": ("Scatter of wind", "m/s"),
    "St": ("Scatter of temperature", "K"),
    "Sq": ("Scatter of humidity", "kg/kg"),
    "Cd": ("Drag coefficient", ""),
    "Ch": ("Heat coefficient", ""),
    "Cq": ("Vapour coefficient", ""),
    "zr": ("Reference height", "m"),
}
_ENDINGS = ESTIMATES | {"spread": "spread", "se": "standard error", "equal": "equal roughness"}
_NAMING_COLUMNS = ("flux", "scheme", "coefficient", "fitted_to", "quantity")
_EXACT_COLUMNS = ("height", "value")  # readings, whose differences are small


def in_words(code: str) -> str:
    stem, _, ending = code.rpartition("_")
    if code in ESTIMATES:
        return ESTIMATES[code]
    if code in _WORDS:
        name, unit = _WORDS[code]
    elif stem in _WORDS and ending in _ENDINGS:
        name, unit = f"{_WORDS[stem][0]}, {_ENDINGS[ending]}", _WORDS[stem][1]
    else:
        name, unit = code.replace("_", " ").capitalize(), ""
    return f"{name} ({unit})" if unit else name


def _rounded(values: Array, digits: int) -> Array:
    """To significant digits, but never more coarsely than to whole numbers."""
    with np.errstate(all="ignore"):
        scale = 10 ** np.maximum(digits - 1 - np.floor(np.log10(np.abs(values))), 0)
        return np.where(np.isfinite(scale), np.round(values * scale) / scale, values)


def _cells(name: str, values: Array) -> Array:
    if name in _NAMING_COLUMNS:
        return np.array([in_words(code) for code in values.tolist()])
    if values.dtype.kind == "f":
        return _rounded(values, _DIGITS + (name in _EXACT_COLUMNS))
    return values


def readable(table: Columns) -> Columns:
    """A row's status comes before its numbers, where it cannot be overlooked."""
    names = sorted(table, key=lambda name: name not in ("dateTime", "status"))
    return {in_words(name): _cells(name, table[name]) for name in names}
