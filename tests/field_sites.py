"""The scores at every site with a radiometer or eddy covariance, for docs/validation.md."""

from dataclasses import replace

import pandas as pd

from lhfa_core import Config, analyze, compare_fluxes
from lhfa_core.studies.scores import scores
from tests.outside import FIELD, field_table

LAKES = {
    "Zub": Config(latitude=-70.76),
    "IJssel": Config(latitude=52.9, wind_height=7.5, temperature_height=7.4, humidity_height=7.4),
    "Acton": Config(
        latitude=39.6, altitude=263, wind_height=2.9, temperature_height=2.9, humidity_height=2.9
    ),
}
FALLING_CREEK = {"lat": 37.31, "alt": 507, "in_fit": "yes"}
COLDEST_AIR = -5  # °C; in colder air a lake is seldom open


def lake_records(lake, **changes):
    """The weather, the good measured fluxes, and the configuration."""
    table = field_table(f"{lake.lower()}.csv").rename(columns={"press": "pres"})
    good = table[table["qc_good"] == 1] if "qc_good" in table else table
    return (
        table[["wtr", "wnd", "airT", "rh", "pres"]],
        good.filter(["H", "LE", "ustar"]).reindex(table.index),
        replace(LAKES[lake], resolution=1800, min_wind=None, **changes),
    )


def lake_study(lake, **changes):
    return compare_fluxes(*lake_records(lake, **changes))


def lake_scores(lake, **changes):
    tables = lake_study(lake, **changes).tables
    return pd.concat([tables["scores"], tables.get("ustar")]).set_index(["flux", "scheme"])


def lakes():
    """Every scheme against eddy covariance at three lakes."""
    return pd.concat({lake: lake_scores(lake) for lake in LAKES})


def shallow():
    """Lake Zub with the shallow-lake factor for its mean depth of 2.9 m."""
    return lake_scores("Zub", shallow_depth=2.9).loc[["H", "LE"], ["bias", "rmse"]]


def coefficients():
    """The coefficients that calibration finds at each lake."""
    return pd.concat({lake: lake_study(lake).tables["coefficients"] for lake in LAKES})


def original_at_lakes():
    """The original method against eddy covariance."""
    found = {}
    for lake in LAKES:
        weather, measured, config = lake_records(lake, method="original", outputs="Qh, Qe")
        # It takes no measured pressure, so it gets the altitude that gives the mean.
        altitude = (1 - (weather["pres"].mean() / 1013.25) ** (1 / 5.25588)) / 2.25577e-5
        table = analyze(weather, replace(config, altitude=altitude)).table.reindex(measured.index)
        for flux, code in (("H", "Qh"), ("LE", "Qe")):
            found[lake, flux] = scores(measured[flux].to_numpy(), table[code].to_numpy())
    return pd.DataFrame(found).T


def error_bars():
    """Mean LE, measured and by Zeng, and the mean Qe_sd without and with the scheme's error."""
    found = {}
    for lake in LAKES:
        for percent in (0, 20):
            weather, measured, config = lake_records(
                lake, outputs="Qe", extra_outputs="Qe_sd", accuracy_scheme=percent
            )
            means = analyze(weather, config).table.join(measured["LE"]).dropna().mean()
            found[lake, percent] = {
                **means,
                "bars": abs(means["LE"] - means["Qe"]) / means["Qe_sd"],
            }
    return pd.DataFrame(found).T


def longwave_sites():
    sites = pd.read_csv(FIELD / "longwave" / "sites.csv", index_col="site")
    return pd.concat([sites, pd.DataFrame([FALLING_CREEK], ["falling_creek"])])


def longwave_errors(name, site, coldest_air):
    """Each estimate less the radiometer, for the hours that all of them have.

    Noon is inferred from the sunlight, as in a run with no longitude.
    """
    folder = "measured" if name == "falling_creek" else "longwave"
    table = pd.read_csv(FIELD / folder / f"{name}.csv", index_col=0, parse_dates=True)
    config = Config(
        outputs="Qlin",
        resolution=3600,
        latitude=site["lat"],
        altitude=site["alt"],
    )
    runs = {
        "crawford-duchon": (["airT", "rh", "sw"], config),
        "multisite": (["airT", "rh", "sw"], replace(config, longwave="multisite")),
        "no sunlight": (["airT", "rh"], replace(config, longwave="multisite")),
    }
    errors = {
        estimate: analyze(table[inputs], settings).table["Qlin"] - table["lw"]
        for estimate, (inputs, settings) in runs.items()
    }
    return pd.DataFrame(errors).reindex(table.index[table["airT"] > coldest_air]).dropna()


def radiometers(coldest_air=COLDEST_AIR):
    """Estimated incoming long-wave less measured, at twelve sites; whole days only for `daily`."""
    found = {}
    for name, site in longwave_sites().iterrows():
        hourly = longwave_errors(name, site, coldest_air)
        days = hourly.resample("D")
        daily = days.mean()[days.size() == 24]
        found[name, site["in_fit"], len(hourly)] = pd.concat(
            {
                "bias": hourly.mean(),
                "hourly": (hourly**2).mean() ** 0.5,
                "daily": (daily**2).mean() ** 0.5,
            }
        )
    return pd.DataFrame(found).T.rename_axis(["site", "in_fit", "hours"])


def all_hours():
    """The same, with the hours of colder air too."""
    return radiometers(coldest_air=-100)
