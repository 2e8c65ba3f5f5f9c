import html
import io
import os
import re
import shutil
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import netCDF4
import numpy as np
import openpyxl
import pandas as pd
import pytest

from lhfa_core import analyze, run_batch
from lhfa_core.exports import workbook
from lhfa_core.exports.methods_text import methods_paragraph
from lhfa_core.exports.saving import save_run, stage_export
from lhfa_core.lake.finding import one_lake
from lhfa_core.run import run_lake
from lhfa_core.settings.outputs import OUTPUTS
from lhfa_core.storage.atomic import staging
from lhfa_core.storage.results_file import read_results
from tests.outside import REFERENCE
from tests.support import AWKWARD_NAME, config, rename_lake, weather

EXTRAS = [code for code, output in OUTPUTS.items() if output.extra]


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    """A result with a gap and an awkward name, and the folder of its exports."""
    folder = tmp_path_factory.mktemp("exports")
    result = run_lake(
        one_lake(REFERENCE / "Gappy"),
        config(
            extra_outputs=EXTRAS,
            mean_depth=4,
            light_extinction=0.5,
            utc_offset=2,
            longitude=25,
            min_coverage=1,
            exclude="wnd 2022-09-30 to 2022-09-30",
        ),
    )
    result.lake = AWKWARD_NAME
    with staging() as files:
        for form in ("csv", "xlsx", "netcdf", "html"):
            stage_export(files, result, form, folder / f"out.{form.replace('netcdf', 'nc')}")
    assert result.table["Qe"].isna().any()
    return result.table, folder


def test_csv(exported):
    table, folder = exported
    read = pd.read_csv(folder / "out.csv", index_col=0, dtype=str)
    assert list(read) == list(table) and list(pd.to_datetime(read.index)) == list(table.index)
    np.testing.assert_array_equal(read.to_numpy(object).astype(float), table)


def test_workbook(exported):
    table, folder = exported
    read = pd.read_excel(folder / "out.xlsx", index_col=0, engine="openpyxl")
    pd.testing.assert_frame_equal(
        read, table, rtol=1e-14, check_dtype=False, check_index_type=False
    )
    pd.testing.assert_frame_equal(
        pd.read_excel(folder / "out.xlsx", index_col=0, engine="calamine"), read
    )
    book = openpyxl.load_workbook(folder / "out.xlsx")
    assert all(cell.is_date for cell in book["Results"]["A"][1:])
    assert (book["Settings"]["B2"].value, book["Settings"]["B2"].data_type) == (AWKWARD_NAME, "s")
    headings = {cell.value: cell.number_format for cell in book["Results"][1]}
    assert (headings["Qe"], headings["C_D"]) == ('@" (W/m²)"', "General")
    summary = pd.read_excel(folder / "out.xlsx", "Summary", engine="calamine")
    assert summary["C_D"].equals(summary["C_D (median)"])


def test_every_cell_has_an_address(exported):
    with zipfile.ZipFile(exported[1] / "out.xlsx") as book:
        sheet = book.read("xl/worksheets/sheet1.xml").decode()
    assert len(set(re.findall(r'<c r="([A-Z]+\d+)"', sheet))) == len(re.findall(r"<c\b", sheet))


def test_r_reads_the_workbook(exported, tmp_path):
    table, folder = exported
    script = 'if (!require(openxlsx)) quit(status = 3); write.csv(read.xlsx("out.xlsx"), stdout())'
    if not (r := shutil.which("Rscript")):
        pytest.skip("R is not installed")
    done = subprocess.run([r, "-e", script], cwd=folder, capture_output=True, timeout=90)
    if done.returncode == 3:
        pytest.skip("R has no openxlsx")
    read = pd.read_csv(io.BytesIO(done.stdout), dtype=str)  # older pandas rounds as it parses
    np.testing.assert_allclose(read[list(table)].astype(float), table, rtol=1e-13)


def test_an_export_credits_the_version_that_computed_it(tmp_path, lhfa):
    results = Path(__file__).parents[2] / "stored" / "1" / "Mere_results.txt"
    lhfa("run", results, "--format", "xlsx,netcdf", "--out", tmp_path)
    program = "Lake Heat Flux Analyzer 2.0.0"
    assert f"computed with {program}," in methods_paragraph(read_results(results))[0]
    settings = openpyxl.load_workbook(tmp_path / "Mere_results.xlsx")["Settings"]
    assert ("program", program) in settings.values
    with netCDF4.Dataset(tmp_path / "Mere_results.nc") as file:
        assert file.source == program


def test_rows_beyond_excels_limit_continue_and_say_so(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "SHEET_ROWS", 100)
    result = analyze(weather(), config(outputs="Qe"))
    result.lake = "L"
    assert "exceed Excel's limit" in save_run(result, tmp_path, False, None, ["xlsx"]).notices[0]
    sheets = pd.read_excel(tmp_path / "L_results.xlsx", ["Results", "Results 2"], engine="openpyxl")
    np.testing.assert_allclose(pd.concat(sheets)["Qe"], result.table["Qe"])


def test_netcdf(exported):
    table, folder = exported
    with netCDF4.Dataset(folder / "out.nc") as file:
        for code in table:
            np.testing.assert_array_equal(
                file[code][:].filled(np.nan) if code != "flags" else file[code][:], table[code]
            )
        universal = netCDF4.num2date(
            file["time"][:], file["time"].units, only_use_cftime_datetimes=False
        )
        assert list(universal) == list(table.index - pd.Timedelta(hours=2))
        assert AWKWARD_NAME in file.title
        assert "upward" in file["Qe"].standard_name and "downward" in file["Qtot"].standard_name


def test_netcdf_passes_the_cf_checker(exported):
    checker = shutil.which(
        "compliance-checker",
        path=os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]),
    )
    if checker is None:
        pytest.skip("compliance-checker is not installed")
    done = subprocess.run(
        [checker, "--test=cf:1.8", "--criteria=strict", exported[1] / "out.nc"],
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout


def test_the_report_in_a_browser(exported, tmp_path):
    browser = shutil.which("chromium")
    if browser is None:
        pytest.skip("chromium is not installed")
    page = (exported[1] / "out.html").read_text("utf-8")
    assert not re.search(r'(src|href)="(?!data:)', page)
    probe = """<script>onload = () => document.body.innerText = JSON.stringify([
        document.querySelector('h1').children.length, document.title,
        [...document.images].filter(image => image.naturalWidth > 500).length])</script>"""
    (tmp_path / "probed.html").write_text(page + probe, "utf-8")
    flags = [
        "headless",
        "disable-gpu",
        "disable-quic",
        "no-first-run",
        "disable-background-networking",
        "disable-component-update",
        "disable-sync",
        "dump-dom",
    ]
    flags += ["no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0) + [
        f"user-data-dir={tmp_path / 'profile'}"
    ]
    shown = subprocess.run(
        [browser, *(f"--{flag}" for flag in flags), (tmp_path / "probed.html").as_uri()],
        capture_output=True,
        timeout=90,
    )
    assert f'[0,"{AWKWARD_NAME}: surface energy budget",8]' in html.unescape(shown.stdout.decode())


@pytest.mark.parametrize(
    ("changes", "cited"),
    [
        ({"outputs": "wTemp"}, "Woolway"),
        ({"outputs": "Qe", "scheme": "coare"}, "Fairall Woolway Zeng"),
        ({"outputs": "tau", "scheme": "coare"}, "Woolway Zeng"),
        ({"outputs": "Qh", "shallow_depth": 2}, "Panin Woolway Zeng"),
        ({"outputs": "Qsr", "albedo": 0.07}, "Woolway"),
        ({"outputs": "Qtot"}, "Crawford Erbs Spencer Woolway Zeng"),
        ({"outputs": "Qtot", "method": "original", "scheme": "foken"}, "Crawford Woolway Zeng"),
    ],
)
def test_the_methods_cite_just_what_was_used(changes, cited):
    _, references = methods_paragraph(analyze(weather(days=2), config(**changes)))
    assert [reference.split(",")[0] for reference in references] == cited.split()


def test_measured_longwave_is_not_called_an_estimate():
    folder = REFERENCE / "MeasuredNet"
    text, _ = methods_paragraph(run_lake(one_lake(folder), config(outputs="Qlnet")))
    assert "Long-wave was measured." in text and "Crawford" not in text


@pytest.mark.skipif(os.name == "nt", reason="not a possible file name on Windows")
def test_a_name_never_becomes_a_formula_in_the_summary(lake, tmp_path):
    rename_lake(lake, AWKWARD_NAME)
    with ThreadPoolExecutor(1) as executor:
        run_batch([lake], tmp_path / "out", executor=executor)
    assert pd.read_csv(tmp_path / "out" / "summary.csv")["lake"].tolist() == [f"'{AWKWARD_NAME}"]


def test_earlier_results_are_exported_without_a_run(lake, lhfa):
    lhfa("run", lake)
    (lake / "Temperate.wnd").unlink()
    lhfa("run", lake / "Temperate_results.txt", "--format", "csv,pdf")
    assert len(pd.read_csv(lake / "Temperate_results.csv")) == 120
    assert (lake / "Temperate_budget.pdf").read_bytes().startswith(b"%PDF")
