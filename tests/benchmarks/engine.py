"""The engine and the command line."""

import shutil
from dataclasses import replace
from functools import partial
from tempfile import TemporaryDirectory

import numpy as np
from pycoare import coare_35

from lhfa_core import analyze
from lhfa_core.example.example_lake import write_example
from tests.benchmarks.workload import (
    CONFIG,
    Figure,
    best_in_turn,
    best_of,
    peak_memory,
    python,
    ratio,
)
from tests.outside import FIELD, air_sea_flux_code

_TURBULENT = "outputs=Qe,Qh,tau"


def _lhfa(workload, *arguments, measure=python, status=0):
    with TemporaryDirectory(dir=workload.folder) as out:
        return measure("-m", "lhfa_core", *arguments, "--out", out, status=status)


def _coare(frame):
    own = {ext: frame[ext].to_numpy(copy=True) for ext in frame}  # it writes into its arguments
    with np.errstate(all="ignore"):
        coare_35(own["wnd"], t=own["airT"], rh=own["rh"], ts=own["wtr"], zu=2, zt=2, zq=2, jcool=0)


def analyze_against_libraries(workload):
    config = replace(CONFIG, outputs=("Qe", "Qh", "tau"))
    for weather, frame in workload.years():
        coare, zeng, lake = best_in_turn(
            5,
            partial(_coare, frame),
            partial(analyze, frame, config),
            partial(analyze, frame, replace(config, scheme="lake")),
        )
        least = 10 if weather == "Esthwaite" else 8
        air_sea = best_of(2, partial(air_sea_flux_code, frame, config))
        yield ratio(f"pycoare.coare_35 over analyze, zeng ({weather})", coare, zeng, least=least)
        yield ratio(f"pycoare.coare_35 over analyze, lake ({weather})", coare, lake, least=least)
        yield ratio(f"AirSeaFluxCode UA over analyze ({weather})", air_sea, zeng, least=10)


def _with_and_without(workload, lake, settings, addition):
    without = partial(_lhfa, workload, "run", lake, "--set", *settings)
    return best_in_turn(3, partial(without, *addition), without)


def error_bars(workload):
    for weather, lake in workload.lakes_of_a_year():
        times = _with_and_without(workload, lake, [_TURBULENT], ["extra_outputs=Qe_sd"])
        yield ratio(f"a run with Qe_sd over one without ({weather})", *times, most=3)


def figures_and_workbook(workload):
    lake = workload.lake(1)
    times = _with_and_without(workload, lake, ["resolution=3600"], ["plot=Y"])
    yield ratio("an hourly run with 34 figures over one without", *times, most=2.5)
    times = _with_and_without(workload, lake, ["resolution=600"], ["--format", "xlsx"])
    yield ratio("a 10-minute run with a workbook over one without", *times, most=4)


def memory(workload):
    for method in ("revised", "original"):
        for resolution, most in ((3600, 0.6), (60, 2.0)):
            settings = "--set", f"method={method}", f"resolution={resolution}"
            peak = _lhfa(workload, "run", workload.lake(10), *settings, measure=peak_memory)
            yield Figure(f"peak GB, ten years at {resolution} s ({method})", peak, most=most)


def refusing_too_many_rows(workload):
    (lake := workload.folder / "endless").mkdir()
    with (lake / "Lake.wtr").open("wb") as file:
        file.writelines([b"2020-01-01 00:00\t4\n" * 1_000_000] * 51)
    refuse = partial(_lhfa, workload, "run", lake, status=1)
    times = best_in_turn(2, refuse, partial(_lhfa, workload, "run", workload.lake(1)))
    yield ratio("refusing 51 million rows over a year's run", *times, most=2)
    yield Figure("peak GB in refusing them", refuse(measure=peak_memory), most=0.2)
    shutil.rmtree(lake)


def run_against_to_csv(workload):
    table = analyze(next(workload.years())[1], CONFIG).table
    writing = best_of(1, partial(table.to_csv, workload.folder / "pandas.csv", float_format="%.5g"))
    lake = workload.lake(1)
    for method in ("revised", "original"):
        ours = best_of(3, partial(_lhfa, workload, "run", lake, "--set", f"method={method}"))
        yield ratio(f"lhfa run ({method}) over to_csv", ours, writing, most=0.2)


def decade_against_year(workload):
    for method in ("revised", "original"):
        decade, year = (
            partial(_lhfa, workload, "run", workload.lake(years), "--set", f"method={method}")
            for years in (10, 1)
        )
        yield ratio(f"ten years over one ({method})", *best_in_turn(2, decade, year), most=11)


def filling(workload):
    def run(years, *settings):
        hourly = "--lake", "Lake", "--set", "resolution=3600", "extra_outputs=Evap_sd,Qtot_sd"
        return partial(_lhfa, workload, "run", workload.lake_with_gaps(years), *hourly, *settings)

    filled, decade = (run(years, "fill_from=Shore") for years in (1, 10))
    yield ratio("a year with 200 gaps filled over not", *best_in_turn(5, filled, run(1)), most=1.5)
    yield ratio("ten years filled over one", *best_in_turn(2, decade, filled), most=11)


def small_lake_against_import(workload):
    lake = FIELD / "esthwaite"
    if not lake.exists():
        lake = write_example(workload.folder / "example").parent
    ours = best_of(7, partial(_lhfa, workload, "run", lake, "--set", "plot=N"))
    importing = best_of(7, partial(python, "-c", "import pandas"))
    yield ratio(f"lhfa run on {lake.name} over import pandas", ours, importing, most=2)


def batch_on_two_cores(workload):
    lakes = workload.folder / "lakes"
    for number in range(20):
        (lakes / str(number)).mkdir(parents=True)
        for file in workload.lake(1).iterdir():
            shutil.copyfile(file, lakes / str(number) / f"Lake{number}{file.suffix}")
    one, two = (
        best_of(1, partial(_lhfa, workload, "batch", lakes, "--jobs", jobs)) for jobs in (1, 2)
    )
    shutil.rmtree(lakes)
    yield ratio("20 lakes on one core over two", one, two, least=1.6)
