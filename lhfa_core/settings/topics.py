"""The settings that MATLAB does not have, by topic, and when each one has any effect."""

from collections.abc import Callable, Mapping

from lhfa_core.settings.calibration import COEFFICIENTS
from lhfa_core.settings.config import SETTINGS

_ACCURACIES = tuple(name for name in SETTINGS if name.startswith("accuracy_"))

TOPICS = {
    "Method": ("method", "period"),
    "Clock": ("longitude", "utc_offset", "stamps", "date_order"),
    "Gaps and ice": ("min_coverage", "fill_gaps", "fill_from", "ice", "exclude"),
    "Radiation": ("albedo", "par_factor", "longwave", "longwave_reflection"),
    "Heat and vapour": (
        "scheme",
        "turbulent_factor",
        *COEFFICIENTS,
        "shallow_depth",
        "water_activity",
        "calibration",
    ),
    "In the water": (
        "mean_depth",
        "mixing_threshold",
        "light_extinction",
        "gas_model",
        "lake_area",
    ),
    "Error bars": _ACCURACIES,
}

Rule = Callable[[Mapping[str, str]], bool]


def _with_output(*parts: str) -> Rule:
    return lambda texts: any(part in texts["extra_outputs"] for part in parts)


_APPLIES: dict[str, Rule] = {
    **dict.fromkeys(COEFFICIENTS, lambda texts: texts["scheme"] == "lake"),
    **dict.fromkeys(_ACCURACIES, _with_output("_sd")),
    "calibration": lambda texts: bool(texts["calibration"]),
    "mixing_threshold": _with_output("zmix", "buoy", "wSt", "k600"),
    "light_extinction": _with_output("buoy", "wSt", "k600"),
    "gas_model": _with_output("k600"),
    "lake_area": lambda texts: texts["gas_model"] == "vachon-prairie",
}


def applies(name: str, texts: Mapping[str, str]) -> bool:
    """Whether a setting can change the results, given all the settings as typed."""
    if texts["method"] == "original" and SETTINGS[name].revised_only:
        return False
    return name not in _APPLIES or _APPLIES[name](texts)
