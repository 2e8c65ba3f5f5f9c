"""A methods paragraph for a paper, with citations for just the options that a run used."""

import math
from collections.abc import Iterator

from lhfa_core.base.times import duration_text
from lhfa_core.base.wording import listed
from lhfa_core.physics.constants import WATER_EMISSIVITY
from lhfa_core.physics.mixing import ABSORBED_AT_SURFACE
from lhfa_core.records.spans import Spans
from lhfa_core.results.factor import changed_since_fit
from lhfa_core.results.period import days_between, rows_span, span_text
from lhfa_core.results.result import Result
from lhfa_core.results.totals import ice_remark
from lhfa_core.revised.resampling import SUN_UNFILLED
from lhfa_core.revised.water_side import surface_outputs
from lhfa_core.settings.calibration import COEFFICIENTS, FACTOR, fit_of
from lhfa_core.settings.config import SETTINGS, Config
from lhfa_core.settings.inputs import PAR_TO_SHORTWAVE
from lhfa_core.settings.outputs import OUTPUTS, Group
from lhfa_core.settings.scheme_catalogue import SCHEMES
from lhfa_core.settings.water_side import GAS_MODELS, WATER_SIDE_CODES, with_buoyancy
from lhfa_core.version import CITATION, PROGRAM

# By the words that cite each, without brackets.
_REFERENCES = {
    "Woolway et al. 2015": CITATION,
    **dict(entry.source for entry in SCHEMES.values()),
    "Crawford and Duchon 1999": (
        "Crawford, T. M. and Duchon, C. E. (1999). Journal of Applied Meteorology 38, 474–480."
    ),
    "Dilley and O'Brien 1998": (
        "Dilley, A. C. and O'Brien, D. M. (1998). Quarterly Journal of the Royal Meteorological "
        "Society 124, 1391–1401."
    ),
    "Erbs et al. 1982": (
        "Erbs, D. G., Klein, S. A. and Duffie, J. A. (1982). Solar Energy 28, 293–302."
    ),
    "Harbeck 1962": "Harbeck, G. E. (1962). U.S. Geological Survey Professional Paper 272-E.",
    "Cole and Caraco 1998": (
        "Cole, J. J. and Caraco, N. F. (1998). Limnology and Oceanography 43, 647–656."
    ),
    "Imberger 1985": "Imberger, J. (1985). Limnology and Oceanography 30, 737–770.",
    "Kim 1976": "Kim, J.-W. (1976). Journal of Physical Oceanography 6, 686–695.",
    "MacIntyre et al. 2010": (
        "MacIntyre, S. et al. (2010). Geophysical Research Letters 37, L24604."
    ),
    "Vachon and Prairie 2013": (
        "Vachon, D. and Prairie, Y. T. (2013). Canadian Journal of Fisheries and Aquatic "
        "Sciences 70, 1757–1764."
    ),
    "Spencer 1971": "Spencer, J. W. (1971). Search 2, 172.",
}


def computed_by(result: Result) -> str:
    """Reopened results may be older than the program that exports them."""
    return f"{PROGRAM} {result.version}" if result.version else "an unknown program"


def _fact(result: Result, config: Config, name: str, wording: str) -> str:
    value = result.facts.values.get(name, getattr(config, name))
    return "" if value is None else wording.format(value)


def _stored_heat(result: Result) -> str:
    basin, shape = result.facts.basin, "the lake's basin"
    if basin and basin.idealised:
        shape = (
            f"an idealised basin with a mean depth of {basin.mean_depth:.3g} m and a greatest "
            f"depth of {basin.depths[-1]:g} m, so it is approximate"
        )
    return (
        "The change in stored heat was taken from the thermistors that worked at both ends of each "
        f"step, with temperature linear between them, and integrated over {shape}."
    )


def _water_side(result: Result, config: Config) -> Iterator[str]:
    codes = set(with_buoyancy(list(result.columns), config.gas_model))
    if codes & {"Qstore", "Qres"}:
        yield _stored_heat(result)
    if codes & {"zmix", "buoy", "wSt"}:
        yield (
            "The mixing layer ends at the first denser water that differs from the top sensor's "
            f"temperature by {config.mixing_threshold:g} K."
        )
    if codes & {"buoy", "wSt"}:
        extinction = _fact(
            result, config, "light_extinction", " and a light extinction of {:g} per m"
        )
        yield (
            "Its buoyancy flux follows from the effective heat flux (Kim 1976; Imberger 1985), "
            f"with {100 * ABSORBED_AT_SURFACE:.0f} % of the short-wave absorbed at the "
            f"surface{extinction}."
        )
    if "k600" in codes:
        area = _fact(result, config, "lake_area", ", for a lake area of {:g} km²")
        yield (
            f"The gas transfer velocity k600 follows {GAS_MODELS[config.gas_model].citation}"
            f"{area if config.gas_model == 'vachon-prairie' else ''}."
        )


def _site(config: Config, name: str) -> str:
    value = getattr(config, name)
    text = f"{abs(value):g}°{'S' if value < 0 else 'N'}" if name == "latitude" else f"{value:g} m"
    return f"{text} (assumed)" if name in config.assumed else text


def _uses_lake_scheme(config: Config) -> bool:
    return config.method == "revised" and config.scheme == "lake"


def _lake_coefficients(config: Config) -> Iterator[str]:
    values = {name: getattr(config, name) for name in COEFFICIENTS}
    stated = (f"{value / 1000:g} for {COEFFICIENTS[name][0]}" for name, value in values.items())
    yield (
        "The roughness lengths were fixed, to give neutral 10 m transfer coefficients of "
        f"{listed(stated)}."
    )
    calibration = config.calibration
    recorded = calibration.coefficients if calibration else {}
    fitted = [name for name, value in values.items() if recorded.get(name) == value]
    if calibration and fitted:
        fits = ("that for {} to the measured {}".format(*COEFFICIENTS[name]) for name in fitted)
        yield (
            f"Coefficients were fitted to fluxes measured from {calibration.first} to "
            f"{calibration.last}, by regression through the origin: {listed(fits)}."
        )
    published = [
        COEFFICIENTS[name][0]
        for name, value in values.items()
        if name not in fitted and value == SETTINGS[name].default
    ]
    if published:
        yield f"For {listed(published)}, the high-wind value of Guseva et al. (2023) was used."


def _factor(result: Result, config: Config) -> Iterator[str]:
    factor = config.turbulent_factor
    yield f"Sensible and latent heat, and so evaporation, were multiplied by {factor:g}."
    if changed := changed_since_fit(result):
        yield f"That factor was fitted with {changed}, and is out of date."
    elif fit := fit_of(config.calibration, FACTOR, factor):
        yield (
            "That factor was fitted to the change in stored heat over the open-water days from "
            f"{fit.first} to {fit.last}, as in the mass-transfer calibration of Harbeck (1962). It "
            "closes the budget by construction, and is no independent test of the evaporation."
        )


def _reflection(config: Config) -> str:
    if config.method == "revised" and config.longwave_reflection:
        return (
            f"Outgoing long-wave includes the {100 * (1 - WATER_EMISSIVITY):.1f} % of the incoming "
            "that water reflects."
        )
    return "Outgoing long-wave is the water's emission alone, with no reflection."


def _filling(result: Result) -> Iterator[str]:
    if result.filling and (description := result.filling.description()):
        yield description
        if any(gap.source == result.filling.station for gap in result.filling.gaps):
            yield (
                "The correction was fitted for each gap to the hours that both records have, "
                "weighted towards the nearest, by the program's own method, which is not a "
                "published one."
            )


def _ice(result: Result, config: Config) -> Iterator[str]:
    if config.ice:
        yield (
            f"The lake was taken as frozen in these periods: {listed(map(str, config.ice))}. No "
            "surface fluxes were computed under ice, so their means and totals are for open water."
        )
    elif config.ice is not None:
        yield "The lake was taken as free of ice throughout."
    if ice_remark(result):
        counted = result.possible_ice.within(Spans.joining([rows_span(result)]))
        periods = listed(str(days_between(*span)) for span in counted)
        yield (
            f"The lake may have been frozen in these periods: {periods}; "
            "they were computed as open water, and are in the totals."
        )


def _turbulence(result: Result, config: Config, codes: set[str]) -> Iterator[str]:
    yield (
        "The surface layer was solved with the bulk algorithm of Zeng et al. (1998), from wind at "
        f"{_site(config, 'wind_height')}, air temperature at {_site(config, 'temperature_height')} "
        f"and humidity at {_site(config, 'humidity_height')}."
    )
    if _uses_lake_scheme(config):
        yield from _lake_coefficients(config)
    by_scheme = {"Qh", "Qe", "Evap", "Qtot", "C_H", "C_E", "C_H10", "C_E10"}
    if config.method == "revised" and by_scheme & {code.removesuffix("_sd") for code in codes}:
        yield f"Sensible and latent heat are from {SCHEMES[config.scheme].wording}."
        if config.shallow_depth:
            yield (
                f"They were corrected for a water depth of {config.shallow_depth:g} m "
                "(Panin et al. 2006)."
            )
        if config.turbulent_factor != 1:
            yield from _factor(result, config)
    if config.method == "revised" and config.water_activity != 1:
        yield (
            f"For salt, the vapour pressure at the surface was taken as {config.water_activity:g} "
            "times that over fresh water; the water's other properties are those of fresh water."
        )


def _albedo(config: Config) -> str:
    if config.method == "original":
        return "Reflected short-wave follows Fresnel's equation, with solar noon at 12:00."
    if not isinstance(config.albedo, str):
        return f"The albedo was fixed at {config.albedo:g}."
    diffuse = ""
    if config.albedo == "fresnel-diffuse":
        diffuse = " for the direct beam and 0.06 for the diffuse share (Erbs et al. 1982)"
    return (
        f"The albedo follows Fresnel's equation{diffuse}, with the "
        "sun's position after Spencer (1971)."
    )


def _longwave(result: Result, config: Config, uses: set[str]) -> str:
    estimate = "estimated from air temperature, humidity and sunlight (Crawford and Duchon 1999)"
    if config.method == "revised" and config.longwave == "multisite":
        weather = (
            "air temperature, humidity and sunlight"
            if uses & {"sw", "par"}
            else "air temperature and humidity"
        )
        estimate = (
            f"estimated from {weather} by the program's own multi-site formula, which is not a "
            "published method; it adds cloud to the clear sky of Dilley and O'Brien (1998)"
        )
    measured = bool(uses & {"lw", "lwnet"})
    if config.method == "original" and measured and "Qlin" in result.columns:
        return (
            "Net long-wave is from measurements; incoming long-wave, also within any "
            f"total, was {estimate}."
        )
    if measured and result.estimated:
        return f"Long-wave was measured, and in gaps {estimate}."
    return "Long-wave was measured." if measured else f"Incoming long-wave was {estimate}."


def _sentences(result: Result, config: Config) -> Iterator[str]:
    water_codes = [code for code in result.columns if code in WATER_SIDE_CODES]
    codes = {*result.columns, *surface_outputs(water_codes, config.gas_model)}
    step = duration_text(result.step)
    groups = {OUTPUTS[code].group for code in codes}
    uses = set(result.inputs)
    yield (
        f"Surface fluxes were computed with {computed_by(result)}, a reimplementation of the "
        f"program of Woolway et al. (2015), for a latitude of {_site(config, 'latitude')} and an "
        f"altitude of {_site(config, 'altitude')}."
    )
    if config.method == "original":
        yield (
            f"Its original method, which repeats version 1.1.2, was applied to rows of {step}, "
            "with finer inputs averaged first."
        )
    else:
        yield (
            "Its revised method computed them on a regular working grid, and then averaged them to "
            f"{step}; periods with under {100 * config.min_coverage:g} % of their steps "
            "were left empty."
        )
        if config.fill_gaps:
            limited = config.fill_gaps > SUN_UNFILLED and bool(uses & {"sw", "par"})
            light = f" ({duration_text(SUN_UNFILLED)} in sub-daily sunlight)" if limited else ""
            yield (
                f"Gaps of up to {duration_text(config.fill_gaps)}{light} "
                "were interpolated linearly."
            )
        if config.stamps != "start":
            yield f"The logger's time stamps were taken as the {config.stamps} of each interval."
        if config.exclude:
            yield f"These records were excluded: {listed(one.wording for one in config.exclude)}."
        yield from _filling(result)
        yield from _ice(result, config)
    if config.period:
        yield f"Results are given for {span_text(*rows_span(result))}."
    if groups & {Group.TURBULENT, Group.TOTAL}:
        yield from _turbulence(result, config, codes)
    elif Group.NEUTRAL in groups and _uses_lake_scheme(config):
        yield f"Neutral values use wind at {_site(config, 'wind_height')}."
        yield from _lake_coefficients(config)
    elif Group.NEUTRAL in groups:
        yield (
            "Neutral values use the roughness lengths of Zeng et al. "
            f"(1998) and wind at {_site(config, 'wind_height')}."
        )
    limits = [f"at least {config.min_wind:g}"] if config.min_wind > 0 else []
    limits += [f"at most {config.max_wind:g}"] if math.isfinite(config.max_wind) else []
    if "wnd" in uses and limits:
        yield f"Wind speed was limited to {listed(limits)} m/s."
    if "pres" in uses:
        yield "Air pressure was measured; in any gaps, the standard pressure was used."
    if "par" in uses:
        factor = config.par_factor if config.method == "revised" else PAR_TO_SHORTWAVE
        yield f"Short-wave was taken as {factor:g} times PAR."
    if codes & {"Qsr", "Qsin", "Qtot", "Qtot_sd"}:
        yield _albedo(config)
    if groups & {Group.INCOMING, Group.NET, Group.TOTAL}:
        yield _longwave(result, config, uses)
    if "Qlout" in codes or (groups & {Group.NET, Group.TOTAL} and "lwnet" not in uses):
        yield _reflection(config)
    yield from _water_side(result, config)
    if any(code.endswith("_sd") for code in codes):
        scheme_error = "; they leave out the error of the bulk scheme"
        if config.accuracy_scheme:
            scheme_error = f", and a bias of {config.accuracy_scheme:g} % in the bulk scheme"
        yield (
            f"Standard errors propagate sensor biases of {config.accuracy_water:g} K (water), "
            f"{config.accuracy_air:g} K (air), {config.accuracy_humidity:g} % (humidity), "
            f"{config.accuracy_wind:g} m/s (wind) and {config.accuracy_shortwave:g} % "
            f"(short-wave){scheme_error}."
        )
        if "Qtot_sd" in codes and result.estimated:
            yield "That of the total includes the error of the long-wave estimate."
        if result.filling and result.filling.errors:
            yield "Those of sums over time include the error of the filling."


def methods_paragraph(result: Result) -> tuple[str, list[str]]:
    """The paragraph, and the references that it cites."""
    if result.config is None:
        return "The settings of this run are unknown, so its methods cannot be described.", []
    text = " ".join(_sentences(result, result.config))
    cited = text.replace("(", "")
    return text, sorted(reference for key, reference in _REFERENCES.items() if key in cited)
