"""The budget against stored heat at the lakes of `budgets/`, for docs/validation.md."""

from dataclasses import replace
from functools import cache
from itertools import pairwise

import pandas as pd

from lhfa_core import Config, analyze, compare_fluxes
from lhfa_core.results.closure import closure_of
from tests.outside import FIELD

UNSCORED = "acton"  # its sunlight reads a third low


@cache
def sites():
    return pd.read_csv(FIELD / "budgets" / "sites.csv", index_col="name")


def _table(lake, name):
    return pd.read_csv(FIELD / "budgets" / lake / f"{name}.csv", index_col=0, parse_dates=True)


@cache
def records(lake):
    """The weather and the chain, with no measured long-wave; and the basin."""
    frame = _table(lake, "weather").drop(columns="lw", errors="ignore")
    basin = pd.read_csv(FIELD / "budgets" / lake / "basin.csv", index_col=0)["area"]
    return frame.join(_table(lake, "chain"), how="outer"), basin.to_dict()


def settings(lake, **changes):
    """The recommended ones. Every day that is not listed as open water is given as ice."""
    site = sites().loc[lake]
    spans = [pd.to_datetime(span.split("/")) for span in site["open_water"].split(";")]
    day = pd.Timedelta(days=1)
    between = [(a[1] + day, b[0] - day) for a, b in pairwise(spans)]
    config = Config.recommended(
        outputs="Qtot Qstore Qres Qtot_sd",
        latitude=site["lat"],
        altitude=site["alt"],
        wind_height=site["wind_height"],
        temperature_height=site["air_height"],
        humidity_height=site["air_height"],
        fill_gaps=10800,
        period=f"{spans[0][0]:%F} to {spans[-1][1]:%F}",
        ice="; ".join(f"{first:%F} to {last:%F}" for first, last in between) or "none",
        plot=False,
    )
    return replace(config, **changes)


def run(lake, **changes):
    frame, basin = records(lake)
    return analyze(frame, settings(lake, **changes), bathymetry=basin)


def calibration(lake):
    frame, basin = records(lake)
    return compare_fluxes(frame, None, settings(lake), bathymetry=basin)


def scores(lake):
    closure, tables = closure_of(run(lake)), calibration(lake).tables
    fit, wind = tables["factor"], records(lake)[0]["wnd"].resample("D").mean()
    return {
        "days": closure.days,
        "wind": wind[tables["days"]["dateTime"]].mean(),
        "residual": closure.residual,
        "Qtot_sd": closure.error,
        "factor": fit["factor"][2],
        "first": fit["factor"][0],
        "second": fit["factor"][1],
        "halves": fit["residual"][:2].abs().mean(),
        "unfitted": fit["residual_unfitted"][:2].abs().mean(),
    }


def budgets():
    """Qtot − Qstore at each lake, its error, the factor, and the halves' mean absolute residual."""
    return pd.DataFrame({lake: scores(lake) for lake in sites().index}).T


def _original_residual(lake):
    stored = run(lake).table[["Qstore", "Qres"]].dropna()["Qstore"]
    frame, _ = records(lake)
    config = settings(lake, method="original", outputs="Qtot", extra_outputs="")
    return (analyze(frame, config).table["Qtot"] - stored).mean()


def budget_methods():
    """The median absolute residual at the scored lakes, by method; and how many are too warm."""
    plain = {"outputs": "Qres Qtot", "extra_outputs": ""}
    variants = {
        "recommended": {},
        "no reflection": {"longwave_reflection": False},
        "crawford-duchon": {"longwave_reflection": False, "longwave": "crawford-duchon"},
        "coare": {"scheme": "coare"},
    }
    lakes = sites().index.drop(UNSCORED)
    found = {
        name: [closure_of(run(lake, **plain, **changes)).residual for lake in lakes]
        for name, changes in variants.items()
    }
    table = pd.DataFrame(found | {"original": list(map(_original_residual, lakes))})
    return pd.DataFrame({"median": table.abs().median(), "too warm": (table > 0).sum()})
