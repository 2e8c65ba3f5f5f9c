"""The turbulent factor of a result, and whether it was fitted with the settings now in force."""

from zlib import crc32

from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.results.result import Result
from lhfa_core.settings.calibration import COEFFICIENTS, FACTOR, fit_of

# What shapes the fluxes. Not what selects the days: a factor is meant to serve for other days.
# Stored fingerprints rest on these names and their order.
_SHAPING = (
    *("wind_height", "temperature_height", "humidity_height", "latitude", "altitude"),
    *("max_wind", "min_wind", "albedo", "longwave", "longwave_reflection", "par_factor"),
    *("scheme", "water_activity", "shallow_depth"),
)


def factor_of(result: Result) -> float:
    return result.revised_config.turbulent_factor if result.revised_config else 1.0


def times_factor(result: Result, code: str) -> str:
    """What follows the name of a total that is in proportion to the factor."""
    return f" × {factor_of(result):g}" if code == "Evap" and factor_of(result) != 1 else ""


def factor_notes(result: Result) -> list[str]:
    if (factor := factor_of(result)) == 1:
        return []
    return [
        f"Evaporation, and latent and sensible heat, are multiplied by the turbulent factor, "
        f"{factor:g}. Report the evaporation without and with it, as a range."
    ]


def _fingerprint(*values: object) -> str:
    text = " ".join(f"{one:.6g}" if isinstance(one, int | float) else str(one) for one in values)
    return f"{crc32(text.encode()) >> 8:06x}"


def fingerprints(result: Result) -> tuple[str, str]:
    """Of the settings, and of the basin; that is empty for a run with no stored heat."""
    config, basin = result.config, result.facts.basin
    assert config
    names = [*_SHAPING, *(COEFFICIENTS if config.scheme == "lake" else ())]
    settings = _fingerprint(*(getattr(config, name) for name in names))
    if basin is None or not result.columns.keys() & {"Qstore", "Qres"}:
        return settings, ""
    if basin.idealised:  # its shape also follows the sensors that are left
        return settings, _fingerprint(result.facts.values["mean_depth"])
    return settings, _fingerprint(*basin.depths, *basin.areas)


def changed_since_fit(result: Result) -> str:
    """Such as "another basin". Empty if nothing has changed, or if the fit does not tell."""
    factor, config = factor_of(result), result.config
    fit = fit_of(config.calibration, FACTOR, factor) if config and factor != 1 else None
    if fit is None or not fit.settings:
        return ""
    settings, basin = fingerprints(result)
    if settings != fit.settings:
        return "other settings (heights, site, wind limits, radiation, scheme, salt or depth)"
    return "another basin" if basin and fit.basin and basin != fit.basin else ""


def stale_factor_notices(result: Result) -> list[Notice]:
    if not (changed := changed_since_fit(result)):
        return []
    text = (
        f"The turbulent factor of {factor_of(result):g} is out of date: it was fitted with "
        f"{changed}. It still multiplies the evaporation, and the latent and sensible heat. "
        "Calibrate again, or set it to 1."
    )
    return [Caution(text).needing(Need("calibrate"), Need(FACTOR, "1"))]
