"""The engine and the command line."""

import shutil
from dataclasses import replace
from functools import partial
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from pycoare import coare_35

from lhfa_core import analyze
from lhfa_core.example.example_lake import write_example
from tests.benchmarks.workload import CONFIG, Figure, best_of, python
from tests.outside import FIELD, air_sea_flux_code


def _year(workload):
    stamps, data = workload.weather(1)
    return pd.DataFrame(data, pd.to_datetime(stamps, unit="s")).round(2)


def _lhfa(workload, *arguments):
    with TemporaryDirectory(dir=workload.folder) as out:
        return python("-m", "lhfa_core", *arguments, "--out", out)


def analyze_against_libraries(workload):
    frame, config = _year(workload), replace(CONFIG, outputs=("Qe", "Qh", "tau"))
    ours = best_of(5, partial(analyze, frame, config))

    def coare():
        own = {ext: frame[ext].to_numpy(copy=True) for ext in frame}
        with np.errstate(all="ignore"):
            coare_35(
                own["wnd"], t=own["airT"], rh=own["rh"], ts=own["wtr"], zu=2, zt=2, zq=2, jcool=0
            )

    others = (
        ("pycoare.coare_35", coare, 4),
        ("AirSeaFluxCode UA", partial(air_sea_flux_code, frame, config), 10),
    )
    for name, work, target in others:
        theirs = best_of(2, work)
        yield Figure(
            f"{name} over analyze", theirs / ours, target, detail=f"{theirs:.2f} s, {ours:.2f} s"
        )


def run_against_to_csv(workload):
    table = analyze(_year(workload), CONFIG).table
    writing = best_of(1, partial(table.to_csv, workload.folder / "pandas.csv", float_format="%.5g"))
    lake = workload.lake(1)
    for method in ("revised", "original"):
        ours = best_of(3, partial(_lhfa, workload, "run", lake, "--set", f"method={method}"))
        yield Figure(
            f"lhfa run ({method}) over to_csv",
            ours / writing,
            most=0.2,
            detail=f"{ours:.2f} s, {writing:.1f} s",
        )


def decade_against_year(workload):
    lakes = workload.lake(1), workload.lake(10)
    for method in ("revised", "original"):
        peaks = []

        def run(lake, method=method, peaks=peaks):
            peaks.append(_lhfa(workload, "run", lake, "--set", f"method={method}"))

        year, decade = (best_of(2, partial(run, lake)) for lake in lakes)
        yield Figure(
            f"ten years over one ({method})",
            decade / year,
            most=11,
            detail=f"{decade:.1f} s, {year:.2f} s",
        )
        yield Figure(f"peak memory in GB ({method})", max(peaks), most=3)


def small_lake_against_import(workload):
    lake = FIELD / "esthwaite"
    if not lake.exists():
        lake = write_example(workload.folder / "example").parent
    ours = best_of(7, partial(_lhfa, workload, "run", lake, "--set", "plot=N"))
    importing = best_of(7, partial(python, "-c", "import pandas"))
    yield Figure(
        f"lhfa run on {lake.name} over import pandas",
        ours / importing,
        most=2,
        detail=f"{ours:.2f} s, {importing:.2f} s",
    )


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
    yield Figure(
        "20 lakes on one core over two", one / two, 1.6, detail=f"{one:.1f} s, {two:.1f} s"
    )
