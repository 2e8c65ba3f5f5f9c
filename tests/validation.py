"""The figures of docs/validation.md and differences.md: python -m tests.validation [NAME ...]"""

import sys
from dataclasses import replace

import numpy as np
import pandas as pd

from lhfa_core import Config, analyze, fit_profiles, read_config
from lhfa_core.lake.finding import one_lake
from lhfa_core.physics import air, schemes, surface_layer
from lhfa_core.revised.turbulence import site_of
from lhfa_core.run import run_lake
from lhfa_core.storage.results_file import results_text
from lhfa_core.studies.scores import scores
from tests import budget_lakes, field_sites, schieldge, support
from tests.outside import FIELD, air_sea_flux_code, field_table, lake_frame

METHODS = ("original", "revised")


def _esthwaite():
    return lake_frame(FIELD / "esthwaite", "Esthwaite"), read_config(
        FIELD / "esthwaite" / "Esthwaite.hfx"
    )


def matlab():
    """Esthwaite by the original method, against the file that MATLAB wrote."""
    ours = b"".join(results_text(run_lake(one_lake(FIELD / "esthwaite"), _esthwaite()[1])))
    theirs = (FIELD / "esthwaite" / "matlab" / "Esthwaite_results.txt").read_bytes()
    rows = [
        np.array([line.split(b"\t") for line in text.split(b"\r\n")[:-1]])
        for text in (ours, theirs)
    ]
    same = rows[0] == rows[1]
    return pd.Series(
        {
            "header and stamps": same[0].all() and same[:, 0].all(),
            "cells": same[1:, 1:].size,
            "different": (~same).sum(),
        }
    )


def other_code():
    """Esthwaite (wind over 0.5 m/s) with the roughness floor off, against AirSeaFluxCode's UA."""
    frame, config = _esthwaite()
    frame, site = frame[frame["wnd"] > 0.5], replace(site_of(config), roughness_floor=False)
    weather = surface_layer.Weather(*frame.to_numpy().T[:4], air.standard_pressure(0))
    ours = schemes.zeng(weather, site, surface_layer.solve(weather, site))
    theirs = -air_sea_flux_code(frame, config)[["latent", "sensible"]] * (0.41 / 0.40) ** 2
    return pd.DataFrame(
        {name: scores(theirs[name].to_numpy(), getattr(ours, name)) for name in theirs}
    ).T


def _falling_creek(method, resolution, shift=0, **changes):
    table = field_table("falling_creek.csv").shift(shift, freq="h")
    config = Config(
        **{
            "outputs": "Qlin, Qsr",
            "method": method,
            "resolution": resolution,
            "latitude": 37.31,
            "altitude": 507,
        }
        | changes
    )
    return table, analyze(table.drop(columns="lw"), config).table


def longwave():
    """Estimated incoming long-wave against the radiometer at Falling Creek; whole days only."""
    found = {}
    for method in METHODS:
        table, hourly = _falling_creek(method, 3600)
        found[method, "hourly"] = scores(
            table["lw"].reindex(hourly.index).to_numpy(), hourly["Qlin"].to_numpy()
        )
        days, daily = table.dropna()["lw"].resample("D"), _falling_creek(method, 86400)[1]
        measured = days.mean().where(days.count() == 24).reindex(daily.index)
        found[method, "daily"] = scores(measured.to_numpy(), daily["Qlin"].to_numpy())
    return pd.DataFrame(found).T[["n", "bias", "rmse"]]


def clocks():
    """Falling Creek's hourly means with its stamps shifted, and as if near the equator."""
    cases = {f"{hours:+d} h": {"shift": hours} for hours in (0, 1, 5)} | {
        "latitude 5.1": {"latitude": 5.1},
        "latitude 4.9": {"latitude": 4.9},
    }
    return pd.DataFrame(
        {
            (method, name): _falling_creek(method, 3600, **case)[1].mean()
            for method in METHODS
            for name, case in cases.items()
        }
    ).T


def esthwaite():
    """Esthwaite's means by each method, hourly and daily."""
    frame, config = _esthwaite()
    codes = ["Qtot", "Qlin", "Qsr", "Qe", "Qh", "tau", "u10N", "t10"]
    runs = {
        (method, step): replace(config, method=method, resolution=step)
        for method in METHODS
        for step in (3600, 86400)
    }
    return pd.DataFrame(
        {name: analyze(frame, run).table[codes].mean() for name, run in runs.items()}
    )


def floor():
    """The Zeng scheme at Lake Zub, with and without the floor on ln(z0/z0h)."""
    table = field_table("zub.csv").query("qc_good == 1")
    weather = surface_layer.Weather(*table[["wtr", "wnd", "airT", "rh", "press"]].to_numpy().T)
    site, found = site_of(Config(latitude=-70.76)), {}
    for name, floored in (("with", True), ("without", False)):
        ours = schemes.zeng(weather, site, surface_layer.solve(weather, site, floored))
        found[name, "H"] = scores(table["H"].to_numpy(), ours.sensible)
        found[name, "LE"] = scores(table["LE"].to_numpy(), ours.latent)
    return pd.DataFrame(found).T


def profiles():
    """Our fit over Schieldge's printed value, less 1, in per cent."""
    cases = {
        "IB": (schieldge.table_ia(), schieldge.IB),
        "III A": (schieldge.davis(schieldge.AI), schieldge.IIIA),
        "III B": (schieldge.davis(schieldge.AII), schieldge.IIIB),
    }
    return pd.concat(
        {
            name: 100 * (fit_profiles(data, dry=True).tables["fit"][list(printed)] / printed - 1)
            for name, (data, printed) in cases.items()
        }
    )


def monte_carlo(resolution=3600, draws=2000):
    """The _sd outputs over the scatter of runs with randomly biased sensors; simulated weather."""
    frame = support.weather(days=4)
    frame["wnd"] = frame["wnd"].clip(lower=1)
    frame["lw"] = 320.0  # the estimate's own error is a constant, not a sensor's
    codes = ["Qh", "Qe", "Evap", "Qtot"]
    config = support.config(outputs=codes, resolution=resolution, min_wind=0, albedo=0.06)
    linear = analyze(frame, replace(config, extra_outputs=[f"{code}_sd" for code in codes])).table
    random, many = np.random.default_rng(3), pd.concat([frame] * draws)
    many.index = pd.date_range(frame.index[0], periods=len(many), freq="h")
    for ext, error in {"wtr": 0.1, "airT": 0.2, "rh": 2, "wnd": 0.3, "sw": 0.05}.items():
        bias = np.repeat(random.normal(0, error, draws), len(frame))
        many[ext] += bias * many[ext] if ext == "sw" else bias
    runs = analyze(many, config).table
    ratios = {
        code: linear[f"{code}_sd"] / runs[code].to_numpy().reshape(draws, -1).std(axis=0)
        for code in codes
    }
    return pd.DataFrame(ratios).agg(["min", "max"])


CHECKS = {
    check.__name__: check
    for check in (
        matlab,
        other_code,
        longwave,
        clocks,
        esthwaite,
        field_sites.radiometers,
        field_sites.all_hours,
        field_sites.lakes,
        field_sites.original_at_lakes,
        field_sites.shallow,
        field_sites.coefficients,
        field_sites.error_bars,
        budget_lakes.budgets,
        budget_lakes.budget_methods,
        floor,
        profiles,
        monte_carlo,
    )
}

if __name__ == "__main__":
    for name in sys.argv[1:] or CHECKS:
        if name not in CHECKS:
            sys.exit(f"Choose from {', '.join(CHECKS)}.")
        print(f"\n{name}: {CHECKS[name].__doc__}")
        if FIELD.is_dir() or name in ("profiles", "monte_carlo"):
            print(CHECKS[name]().to_string(float_format=lambda value: f"{value:.5g}"))
        else:
            print("Skipped: set LHFA_FIELD_DATA to the folder of field data.")
