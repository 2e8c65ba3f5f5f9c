"""The settings of a run: frozen, and validated here alone."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields, replace
from math import inf
from typing import TYPE_CHECKING, Any, Self

from lhfa_core.base.errors import LhfaError, SettingError
from lhfa_core.base.notices import Need
from lhfa_core.base.wording import listed, quoted, suggestion
from lhfa_core.settings.calibration import Calibration, Calibrations
from lhfa_core.settings.inputs import PAR_TO_SHORTWAVE
from lhfa_core.settings.kinds import (
    Choice,
    Codes,
    Days,
    Exclusion,
    Exclusions,
    Kind,
    Names,
    Number,
    Period,
    StationName,
    Winters,
    YesNo,
)
from lhfa_core.settings.outputs import (
    OUTPUTS,
    in_file_order,
    lacking_inputs,
    lacking_text,
    needed_inputs,
    with_incoming,
)
from lhfa_core.settings.scheme_catalogue import SCHEME_NAMES
from lhfa_core.settings.water_side import GAS_MODELS, with_buoyancy

DATE_ORDERS = {"ymd": "year first", "dmy": "day first", "mdy": "month first"}


@dataclass(frozen=True)
class Setting:
    label: str
    kind: Kind
    default: Any
    help: str
    revised_only: bool

    @property
    def bare_label(self) -> str:
        """Without the unit, for use in a sentence."""
        return self.label.partition(" (")[0]


def _setting(
    default: Any,
    label: str,
    kind: Kind,
    help: str,
    revised_only: bool = False,
    compare: bool = True,
) -> Any:
    setting = Setting(label, kind, default, help, revised_only)
    return field(default=default, compare=compare, metadata={"setting": setting})


def _revised(default: Any, label: str, kind: Kind, help: str) -> Any:
    return _setting(default, label, kind, help, revised_only=True)


class _Unsaid(float):
    """A site's default. Its type tells `Config()` from `Config(latitude=54)`."""


SITE = ("latitude", "altitude", "wind_height", "temperature_height", "humidity_height")
_HEIGHT = Number(0, 500, above_low=True)

# The defaults cannot follow these: a script or a file that lacks a setting must keep its numbers.
RECOMMENDED: Mapping[str, str] = {
    "method": "revised",
    "longwave": "multisite",
    "longwave_reflection": "Y",
    "accuracy_scheme": "20",
}


# fmt: off
@dataclass(frozen=True, kw_only=True)
class Config:
    """Every setting of a run. Each takes a Python value, or the text that a `.hfx` would hold."""

    outputs: tuple[str, ...] = _setting(
        ("wTemp",), "outputs", Codes(), "What to compute")
    resolution: int = _setting(
        86400, "output resolution (s)", Number(1, 315_576_000, whole=True),
        "Length of the period that one row of results covers")
    wind_height: float = _setting(
        _Unsaid(2), "wind height (m)", _HEIGHT, "Height of the anemometer above the water")
    temperature_height: float = _setting(
        _Unsaid(2), "temperature height (m)", _HEIGHT,
        "Height of the air thermometer above the water")
    humidity_height: float = _setting(
        _Unsaid(2), "humidity height (m)", _HEIGHT,
        "Height of the humidity sensor above the water")
    latitude: float = _setting(
        _Unsaid(54), "latitude (°N)", Number(-90, 90, compass="NS"),
        "Negative south of the equator")
    altitude: float = _setting(
        _Unsaid(0), "altitude (m)", Number(-500, 9000), "Height of the lake above sea level")
    max_wind: float = _setting(
        98.0, "max wind speed (m/s)", Number(0, inf, above_low=True, optional=True, unset=inf),
        "Faster wind is lowered to this; empty or inf for no limit")
    min_wind: float = _setting(
        0.2, "min wind speed (m/s)", Number(-inf, 75, optional=True, unset=-inf),
        "Slower wind is raised to this; empty or -inf for no limit")
    plot: bool = _setting(
        True, "plot figure", YesNo(), "Save a figure file for each output")
    write: bool = _setting(
        True, "write results", YesNo(), "Save the results file")

    method: str = _setting(
        "revised", "method", Choice(("original", "revised")),
        "original repeats MATLAB's version 1.1.2, faults included; revised corrects them")
    longitude: float | None = _revised(
        None, "longitude (°E)", Number(-180, 360, optional=True, compass="EW"),
        "West is negative. With the UTC offset it places solar noon, else found from the sunlight")
    utc_offset: float | None = _revised(
        None, "UTC offset (h)", Number(-12, 14, optional=True),
        "Hours by which the logger's clock is ahead of UTC")
    stamps: str = _revised(
        "start", "time stamp position", Choice(("start", "middle", "end")),
        "Where a time stamp lies in the interval that its value covers")
    albedo: str | float = _revised(
        "fresnel-diffuse", "albedo", Choice(("fresnel-diffuse", "fresnel"), or_number=Number(0, 1)),
        "How much short-wave the surface reflects")
    longwave: str = _revised(
        "crawford-duchon", "long-wave estimate", Choice(("crawford-duchon", "multisite")),
        "Used where long-wave is not measured; multisite is closer and needs no sunlight")
    longwave_reflection: bool = _revised(
        False, "reflect long-wave", YesNo(),
        "Water reflects 2.8 % of the incoming long-wave, which the published method leaves out")
    par_factor: float = _revised(
        PAR_TO_SHORTWAVE, "PAR factor", Number(0, 10, above_low=True),
        "W/m² of short-wave for each µmol/m²/s of PAR")
    min_coverage: float = _revised(
        0.8, "min coverage (0 to 1)", Number(0, 1),
        "A period with a smaller share of its steps is left empty")
    fill_gaps: float = _revised(
        0.0, "fill gaps up to (s)", Number(0, 31_622_400),
        "Gaps up to this length are interpolated and flagged")
    fill_from: str | None = _revised(
        None, "fill gaps from", StationName(),
        "A second weather record, corrected to the lake's own, fills the gaps")
    ice: tuple[Period, ...] | None = _revised(
        None, "ice", Winters(), "The frozen days, ends included; they get no surface fluxes")
    scheme: str = _revised(
        "zeng", "scheme", Choice(tuple(SCHEME_NAMES)),
        "The bulk scheme for sensible and latent heat; lake also has its own stress")
    neutral_drag: float = _revised(
        1.6, "neutral drag (× 0.001)", Number(0.5, 10),
        "For the lake scheme: the drag coefficient at 10 m in neutral air")
    neutral_heat: float = _revised(
        1.4, "neutral heat (× 0.001)", Number(0.3, 5),
        "For the lake scheme: the transfer coefficient for heat at 10 m in neutral air")
    neutral_vapour: float = _revised(
        1.0, "neutral vapour (× 0.001)", Number(0.3, 5),
        "For the lake scheme: the transfer coefficient for vapour at 10 m in neutral air")
    turbulent_factor: float = _revised(
        1.0, "turbulent factor", Number(0, 10, above_low=True),
        "Multiplies Qh, Qe and all that follows from them; from a calibration to stored heat")
    water_activity: float = _revised(
        1.0, "water activity", Number(0.3, 1),
        "Vapour pressure over the lake as a share of that over fresh water; 0.98 for sea water")
    calibration: Calibration | None = _revised(  # noqa: RUF009 - the default is None
        None, "calibration", Calibrations(),
        "Written by a calibration, for the methods paragraph; it changes no number")
    shallow_depth: float | None = _revised(
        None, "shallow lake depth (m)", Number(0, 2000, above_low=True, optional=True),
        "Water depth at the buoy; turns the shallow-lake correction on")
    light_extinction: float | None = _revised(
        None, "light extinction (1/m)", Number(0, 100, above_low=True, optional=True),
        "For the buoyancy flux; if empty, averageKd in the .meta")
    mixing_threshold: float = _revised(
        0.2, "mixing threshold (K)", Number(0, 10, above_low=True),
        "The mixing layer ends where the temperature differs this much from the top sensor's")
    gas_model: str = _revised(
        "cole-caraco", "gas model", Choice(tuple(GAS_MODELS)), "The formula for k600")
    lake_area: float | None = _revised(
        None, "lake area (km²)", Number(0, 400_000, above_low=True, optional=True),
        "For the vachon-prairie gas model; if empty, from the .meta or the .bth")
    mean_depth: float | None = _revised(
        None, "mean depth (m)", Number(0, 1700, above_low=True, optional=True),
        "With no .bth it gives an idealised basin for stored heat; if empty, from the .meta")
    extra_outputs: tuple[str, ...] = _revised(
        (), "extra outputs", Codes(), "Outputs that the MATLAB program does not have")
    accuracy_water: float = _revised(
        0.1, "water accuracy (K)", Number(0, 5), "Standard error of the water thermometer")
    accuracy_air: float = _revised(
        0.2, "air accuracy (K)", Number(0, 5), "Standard error of the air thermometer")
    accuracy_humidity: float = _revised(
        2.0, "humidity accuracy (%)", Number(0, 25), "Standard error of the relative humidity")
    accuracy_wind: float = _revised(
        0.3, "wind accuracy (m/s)", Number(0, 5), "Standard error of the wind speed")
    accuracy_shortwave: float = _revised(
        5.0, "short-wave accuracy (%)", Number(0, 50),
        "Standard error of the short-wave, relative to the reading")
    accuracy_scheme: float = _revised(
        0.0, "scheme accuracy (%)", Number(0, 100),
        "Standard error of the bulk scheme, relative to Qh and Qe; 20 suits the lakes tested")
    exclude: tuple[Exclusion, ...] = _revised(
        (), "excluded periods", Exclusions(),
        "Periods to leave out, ends included; wtr is every depth, and wtr_5 only the sensor at 5 m")
    period: Period | None = _setting(  # noqa: RUF009 - the default is None
        None, "period", Days(), "The days to give results for, both ends included")
    date_order: str | None = _setting(
        None, "date order", Choice(tuple(DATE_ORDERS), optional=True),
        "Order of year, month and day, for dates that can be read in more than one way")
    assumed: tuple[str, ...] = _setting(
        (), "only defaults", Names(SITE),
        "Site settings that nobody gave. A result that depends on one says so", compare=False)
# fmt: on

    if TYPE_CHECKING:  # the types above are those of the attributes; an argument may be text too

        def __init__(self, **settings: Any) -> None: ...

    @classmethod
    def recommended(cls, **settings: Any) -> Self:
        """The revised method at its soundest, with `settings` on top.

        The recommendation may change in a later release. A saved `.hfx` spells it out.
        """
        return cls(**{**RECOMMENDED, **settings})

    def __post_init__(self) -> None:
        values = {name: checked(name, getattr(self, name)) for name in SETTINGS}
        # Line 3 of a .hfx may hold only what MATLAB knows, wherever the user listed a code.
        codes = dict.fromkeys(values["outputs"] + values["extra_outputs"])
        values["outputs"] = tuple(code for code in codes if not OUTPUTS[code].extra)
        values["extra_outputs"] = tuple(code for code in codes if OUTPUTS[code].extra)
        if not values["outputs"]:
            raise SettingError("outputs", "select at least one ordinary output, such as wTemp")
        if values["min_wind"] > values["max_wind"]:
            raise SettingError("min_wind", "must not be above the max wind speed")
        values["assumed"] = tuple(
            name
            for name in SITE
            if isinstance(getattr(self, name), _Unsaid)
            or (name in values["assumed"] and values[name] == SETTINGS[name].default)
        )
        for name, value in values.items():
            object.__setattr__(self, name, value)


SETTINGS: dict[str, Setting] = {each.name: each.metadata["setting"] for each in fields(Config)}


def _help_for(setting: Setting) -> str:
    default = setting.kind.text(setting.default) or "none"
    only = " Revised method only." if setting.revised_only else ""
    return (
        f"    {setting.label}: {setting.help}.{only}\n"
        f"    Takes {setting.kind.accepts}; default {default}."
    )


# So that help(Config) lists the settings.
Config.__doc__ = f"{Config.__doc__}\n\nParameters\n----------\n" + "\n".join(
    f"{name}\n{_help_for(setting)}" for name, setting in SETTINGS.items()
)


def setting_named(word: str) -> str:
    name = word.strip().lower()
    if name not in SETTINGS:
        raise LhfaError(f"Unknown setting {quoted(word.strip())}. {suggestion(name, SETTINGS)}")
    return name


def checked(name: str, value: Any) -> Any:
    """The value of one setting, or SettingError."""
    try:
        return SETTINGS[name].kind.convert(value)
    except (ValueError, TypeError, OverflowError) as error:
        raise SettingError(name, str(error)) from None


def with_settings(config: Config, changes: Mapping[str, Any]) -> Config:
    named = {setting_named(name): value for name, value in changes.items()}
    assumed = [name for name in config.assumed if name not in named]
    return replace(config, **{"assumed": assumed, **named})


def with_texts(texts: Mapping[str, str], changes: Mapping[str, str]) -> dict[str, str]:
    """As `with_settings`, for settings as typed, valid or not."""
    assumed = [name for name in re.findall(r"\w+", texts["assumed"]) if name not in changes]
    return {**texts, "assumed": SETTINGS["assumed"].kind.text(assumed), **changes}


def setting_texts(config: Config) -> dict[str, str]:
    return {name: setting.kind.text(getattr(config, name)) for name, setting in SETTINGS.items()}


def settings_in_force(config: Config) -> dict[str, str]:
    return {
        name: text
        for name, text in setting_texts(config).items()
        if config.method == "revised" or not SETTINGS[name].revised_only
    }


def result_codes(config: Config) -> tuple[str, ...]:
    """The columns of the results, in the file's order."""
    extra = config.extra_outputs if config.method == "revised" else ()
    return in_file_order(config.outputs + extra)


def computed_codes(config: Config) -> tuple[str, ...]:
    """Those, and any output that one of them needs only with these settings."""
    codes = with_buoyancy(result_codes(config), config.gas_model)
    return with_incoming(codes, config.method, config.longwave_reflection)


def inputs_to_read(config: Config, present: Collection[str], owner: str, prefix: str) -> list[str]:
    """The inputs that the run uses; refuses if one is absent."""
    codes = computed_codes(config)

    def lacking(longwave: str) -> dict[str, list[str]]:
        by_code = {code: lacking_inputs(code, config.method, present, longwave) for code in codes}
        return {code: exts for code, exts in by_code.items() if exts}

    if blocked := lacking(config.longwave):
        if "Qlin" in blocked and "Qlin" not in result_codes(config):
            blocked["Qlout with reflected long-wave"] = blocked.pop("Qlin")
        absent = dict.fromkeys(ext for exts in blocked.values() for ext in exts)
        problem = (
            f"{owner} lacks {lacking_text(absent, prefix)}, needed for {listed(blocked)}. "
            "Add what is missing, or remove those outputs."
        )
        if lacking("multisite"):
            raise LhfaError(problem)
        raise LhfaError(
            f"{problem} The multisite long-wave estimate needs no sunlight.",
            needs=[Need("longwave", "multisite")],
        )
    return needed_inputs(codes, config.method, present, config.longwave)
