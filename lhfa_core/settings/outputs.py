"""The catalogue of outputs. Lists, headers, figures, exports and docs all read it."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from enum import Enum, IntFlag

from lhfa_core.base.wording import listed
from lhfa_core.settings.inputs import INPUTS


class Group(Enum):
    """Outputs that are computed together, from the same inputs."""

    WATER = "wtr"
    NEUTRAL = "wnd"
    AIR = "airT rh"
    TURBULENT = "wtr wnd airT rh"
    SHORTWAVE = "sw"
    INCOMING = "airT rh sw"
    NET = "wtr airT rh sw"
    TOTAL = "wtr wnd airT rh sw"
    ROW = ""  # describes the row of results, not the lake

    @property
    def inputs(self) -> tuple[str, ...]:
        return tuple(self.value.split())


@dataclass(frozen=True)
class Output:
    code: str
    name: str
    unit: str
    suffix: str  # follows the code in the results file's header
    group: Group
    standard_name: str = ""  # CF conventions
    ratio: bool = False  # summarised by the median, not the mean
    extra: bool = False  # unknown to MATLAB

    @property
    def header(self) -> str:
        return self.code + self.suffix

    @property
    def label(self) -> str:
        """The code with its unit, for an axis or a heading."""
        return f"{self.code} ({self.unit or '–'})"

    @property
    def title(self) -> str:
        return self.name + (f", positive {POSITIVE[self.code]}" if self.code in POSITIVE else "")


_FLUX = ("W/m²", " (W m^{-2})")
_SPEED = ("m/s", " (m s^{-1})")
_DENSITY = ("kg/m³", " (kg m^{-3})")
_RATE = ("mm/day", " (mm day^{-1})")
_G = Group


def _coefficients(ending: str, wording: str, group: Group) -> list[Output]:
    return [
        Output(f"C_{letter}{ending}", wording.format(carried), "", "", group, ratio=True)
        for letter, carried in (("D", "momentum"), ("E", "humidity"), ("H", "heat"))
    ]


# fmt: off
_CATALOGUE = (
    Output("tau", "Momentum flux", "N/m²", " (N m^{-2})", _G.TURBULENT,
           "magnitude_of_surface_downward_stress"),
    Output("Qh", "Sensible heat flux", *_FLUX, _G.TURBULENT, "surface_upward_sensible_heat_flux"),
    Output("Qe", "Latent heat flux", *_FLUX, _G.TURBULENT, "surface_upward_latent_heat_flux"),
    *_coefficients("N", "Neutral transfer coefficient for {}", _G.NEUTRAL),
    *_coefficients("10N", "Neutral transfer coefficient for {} at 10 m", _G.NEUTRAL),
    *_coefficients("", "Transfer coefficient for {}", _G.TURBULENT),
    *_coefficients("10", "Transfer coefficient for {} at 10 m", _G.TURBULENT),
    Output("u10", "Wind speed at 10 m", *_SPEED, _G.TURBULENT, "wind_speed"),
    Output("u10N", "Neutral wind speed at 10 m", *_SPEED, _G.NEUTRAL),
    Output("t10", "Air temperature at 10 m", "°C", " (^o{C})", _G.TURBULENT, "air_temperature"),
    Output("rh10", "Relative humidity at 10 m", "%", "", _G.TURBULENT, "relative_humidity"),
    Output("Qlnet", "Net long-wave", *_FLUX, _G.NET, "surface_net_downward_longwave_flux"),
    Output("Qlin", "Incoming long-wave", *_FLUX, _G.INCOMING,
           "surface_downwelling_longwave_flux_in_air"),
    Output("Qlout", "Outgoing long-wave", *_FLUX, _G.WATER,
           "surface_upwelling_longwave_flux_in_air"),
    Output("uSt_a", "Air shear velocity", *_SPEED, _G.TURBULENT,
           "magnitude_of_surface_friction_velocity_in_air"),
    Output("uSt_aN", "Neutral air shear velocity", *_SPEED, _G.NEUTRAL),
    Output("Evap", "Evaporation", *_RATE, _G.TURBULENT, "lwe_water_evaporation_rate"),
    Output("wTemp", "Water temperature", "°C", " (^{o} C)", _G.WATER, "surface_temperature"),
    Output("Qsr", "Reflected short-wave", *_FLUX, _G.SHORTWAVE,
           "surface_upwelling_shortwave_flux_in_air"),
    Output("obu", "Atmospheric stability, z/L", "", " zLw^{-1}", _G.TURBULENT, ratio=True),
    Output("Qtot", "Total surface heat flux", *_FLUX, _G.TOTAL,
           "surface_downward_heat_flux_in_air"),
    Output("Qs", "Short-wave", *_FLUX, _G.SHORTWAVE, "surface_downwelling_shortwave_flux_in_air"),
    Output("Qsin", "Net incoming short-wave", *_FLUX, _G.SHORTWAVE,
           "surface_net_downward_shortwave_flux"),
    Output("rhoa10", "Air density at 10 m", *_DENSITY, _G.TURBULENT, "air_density"),
    Output("rhow", "Water density", *_DENSITY, _G.WATER),
    Output("rhoa", "Air density", *_DENSITY, _G.AIR, "air_density"),
    Output("coverage", "Coverage", "", "", _G.ROW, extra=True),
    Output("flags", "Flags", "", "", _G.ROW, extra=True),
    Output("Qh_sd", "Uncertainty of sensible heat flux", *_FLUX, _G.TURBULENT, extra=True),
    Output("Qe_sd", "Uncertainty of latent heat flux", *_FLUX, _G.TURBULENT, extra=True),
    Output("Evap_sd", "Uncertainty of evaporation", *_RATE, _G.TURBULENT, extra=True),
    Output("Qtot_sd", "Uncertainty of total surface heat flux", *_FLUX, _G.TOTAL, extra=True),
    # What these need beyond their group's inputs is in water_side.py.
    Output("Qstore", "Heat storage rate", *_FLUX, _G.WATER, extra=True),
    Output("Qres", "Budget residual", *_FLUX, _G.TOTAL, extra=True),
    Output("uSt_w", "Water shear velocity", *_SPEED, _G.TURBULENT, extra=True),
    Output("zmix", "Depth of the mixing layer", "m", " (m)", _G.WATER, extra=True),
    Output("buoy", "Buoyancy flux", "m²/s³", " (m^{2} s^{-3})", _G.TOTAL, extra=True),
    Output("wSt", "Convective velocity", *_SPEED, _G.TOTAL, extra=True),
    Output("k600", "Gas transfer velocity", "m/day", " (m day^{-1})", _G.TURBULENT, extra=True),
)
# fmt: on

OUTPUTS = {output.code: output for output in _CATALOGUE}
MATLAB_CODES = tuple(code for code, output in OUTPUTS.items() if not output.extra)

# Where the name leaves it open, the direction in which a flux counts as positive.
POSITIVE = {
    "Qh": "out of the lake",
    "Qe": "out of the lake",
    "Qlnet": "into the lake",
    "Qtot": "into the lake",
    "Qstore": "when the lake gains heat",
    "Qres": "when Qtot exceeds Qstore",
    "buoy": "when it stratifies the water",
}

# The terms of the heat budget, and the sign that turns each into heat gained by the lake.
BUDGET_TERMS = {"Qsin": 1, "Qlnet": 1, "Qe": -1, "Qh": -1}


class Flag(IntFlag):
    """The bits of the `flags` output."""

    FILLED = 1
    CLIPPED = 2
    CALM = 4
    STABILITY_LIMIT = 8
    EXTRAPOLATED = 16
    NOT_CONVERGED = 32
    LONGWAVE_ESTIMATED = 64
    POSSIBLE_ICE = 128
    MIXED_TO_DEEPEST_SENSOR = 256
    STORAGE_APPROXIMATE = 512
    STATION_FILLED = 1024
    ICE = 2048


FLAG_MEANINGS = {
    Flag.FILLED: "an input was interpolated across a gap",
    Flag.CLIPPED: "an input was clipped to its minimum or maximum",
    Flag.CALM: "calm: the wind is 0.2 m/s or less",
    Flag.STABILITY_LIMIT: "z/L is at its limit of ±15",
    Flag.EXTRAPOLATED: "10 m values are extrapolated in very stable air (L under 0.67 m)",
    Flag.NOT_CONVERGED: "the solver found no solution",
    Flag.LONGWAVE_ESTIMATED: "incoming long-wave is estimated, not measured",
    Flag.POSSIBLE_ICE: "possible ice: the water is at 0.5 °C or below",
    Flag.MIXED_TO_DEEPEST_SENSOR: "the mixing layer reaches the deepest sensor, and may go deeper",
    Flag.STORAGE_APPROXIMATE: "stored heat is approximate: an idealised basin, or a missing sensor",
    Flag.STATION_FILLED: "an input was filled from the station, or from the next sensor down",
    Flag.ICE: "the lake is frozen, so the surface fluxes are empty",
}


def in_file_order(codes: Iterable[str]) -> tuple[str, ...]:
    wanted = set(codes)
    return tuple(code for code in OUTPUTS if code in wanted)


def with_incoming(codes: Collection[str], method: str, reflects: bool) -> tuple[str, ...]:
    """The codes, and Qlin if Qlout includes the part of it that is reflected."""
    needed = "Qlout" in codes and reflects and method == "revised"
    return in_file_order([*codes, "Qlin"] if needed else codes)


def _sources(group: Group, method: str, longwave: str) -> list[tuple[str, ...]]:
    """The sets of inputs that can each give a group's outputs, the preferred one first."""
    estimates = [group.inputs]
    if method == "revised" and longwave == "multisite":
        estimates.append(tuple(ext for ext in group.inputs if ext != "sw"))
    if group is Group.NET:
        return [("lwnet",), ("lw", "wtr"), *estimates]
    if group is Group.INCOMING and method == "revised":
        return [("lwnet", "wtr"), ("lw",), *estimates]
    if group is Group.TOTAL:
        return [(*group.inputs, "lwnet"), (*group.inputs, "lw"), group.inputs]
    return [group.inputs]


def _with_sunlight(inputs: Iterable[str], present: Collection[str]) -> list[str]:
    use_par = "sw" not in present and "par" in present
    return ["par" if ext == "sw" and use_par else ext for ext in inputs]


def lacking_inputs(
    code: str, method: str, present: Collection[str], longwave: str = "crawford-duchon"
) -> list[str]:
    """The inputs without which an output cannot be computed; empty if it can."""
    shortfalls = [
        [ext for ext in _with_sunlight(source, present) if ext not in present]
        for source in _sources(OUTPUTS[code].group, method, longwave)
    ]
    return shortfalls[-1] if all(shortfalls) else []


def lacking_text(lacking: Iterable[str], prefix: str = ".") -> str:
    return listed(f"{prefix}sw (or .par)" if ext == "sw" else prefix + ext for ext in lacking)


def needed_inputs(
    codes: Collection[str], method: str, present: Collection[str], longwave: str = "crawford-duchon"
) -> list[str]:
    """Those of the `present` inputs that a run for these outputs uses."""
    needed: set[str] = set()
    for group in {OUTPUTS[code].group for code in codes}:
        sources = [_with_sunlight(source, present) for source in _sources(group, method, longwave)]
        usable = [source for source in sources if all(ext in present for ext in source)]
        if method == "original":
            ignores_measured = group is Group.TOTAL and "Qlin" in codes
            usable = usable[-1:] if ignores_measured else usable[:1]
        elif any("rh" in source for source in usable):
            needed.add("pres")
        needed.update(*usable)
    return [ext for ext in INPUTS if ext in needed and ext in present]
