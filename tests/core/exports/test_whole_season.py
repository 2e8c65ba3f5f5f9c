"""What the exports and the run record make of a station, ice, and the other later settings."""

import html
import re
import shutil

import netCDF4
import numpy as np
import pandas as pd
import pytest

from lhfa_core import Config, analyze
from lhfa_core.cli import main
from lhfa_core.example.example_lake import NAME, STATION_DOWNLOAD
from lhfa_core.exports.methods_text import methods_paragraph
from lhfa_core.lake.finding import one_lake
from lhfa_core.lake.site import lake_config
from lhfa_core.results.headline import headline
from lhfa_core.results.summaries import summary
from lhfa_core.run import run_and_save
from lhfa_core.storage.results_file import read_results
from tests.support import config, weather

SEASON = {
    "outputs": "Evap",
    "extra_outputs": "Evap_sd, flags",
    "resolution": "86400",
    "plot": "N",
    "fill_from": "Shore",
    "ice": "2023-04-01 to 2023-04-12",
    "exclude": "airT 2023-06-03 to 2023-06-05 (the <b>shield</b> fell off)",
}


@pytest.fixture(scope="module")
def season(example, tmp_path_factory):
    folder = shutil.copytree(example, tmp_path_factory.mktemp("season") / "lake")
    station = ["--lake", NAME, "--station", "Shore", "--out", str(folder)]
    assert main(["import", str(folder / STATION_DOWNLOAD), *station]) == 0
    lake = one_lake(folder, NAME)
    formats = ("html", "netcdf", "xlsx", "weather")
    return run_and_save(lake, lake_config(lake, SEASON)[0], folder, formats)[0], folder


def test_reopened_results_know_their_station_and_their_ice(season):
    result, folder = season
    reopened = read_results(folder / f"{NAME}_results.txt")
    assert "Shore.wnd" in reopened.files and reopened.filled_rows("Evap").sum() >= 21
    np.testing.assert_array_equal(reopened.filled_rows("Evap"), result.filled_rows("Evap"))
    assert methods_paragraph(reopened) == methods_paragraph(result)
    assert headline(reopened) == headline(result)
    again, first = (pd.DataFrame(summary(one)) for one in (reopened, result))
    pd.testing.assert_frame_equal(again, first, rtol=1e-4)


def test_the_report_gives_the_answer_first_and_the_hashes_last(season):
    result, folder = season
    page = (folder / f"{NAME}_report.html").read_text("utf-8")
    assert "<b>shield" not in page
    text = html.unescape(re.sub(r"<[^>]*>", " ", page))
    in_order = [
        headline(result)[0].value,
        "Aug 2023",
        "the <b>shield</b> fell off",
        "Filled from",
        "were filled from Shore",
        "frozen in these periods: 2023-04-01 to 2023-04-12",
        "SHA-256",
    ]
    places = [text.index(words) for words in in_order]
    assert places == sorted(places)


def test_the_other_exports_mark_filled_and_frozen_rows(season):
    _, folder = season
    with netCDF4.Dataset(folder / f"{NAME}_results.nc") as file:
        flags = file["flags"]
        masks = dict(zip(flags.flag_meanings.split(), flags.flag_masks, strict=True))
        assert (masks["station_filled"], masks["ice"]) == (1024, 2048)
        np.testing.assert_array_equal(flags[:] & 2048 > 0, file["frozen"][:] > 0)
        np.testing.assert_array_equal(flags[:] & 1024 > 0, file["filled"][:] > 0)
        assert file["frozen"][:].sum() == 12
    sheet = pd.read_excel(
        folder / f"{NAME}_results.xlsx", "Summary", index_col=0, engine="calamine"
    )
    assert sheet.loc["2023-04", "ice_days"] == 12 and sheet.loc["2023-08", "filled"] > 0.6
    assert sheet.loc["2023-08", "Evap_total_sd (mm)"] > 0
    wind = pd.read_csv(folder / f"{NAME}_weather.csv", index_col=0).iloc[:, 0]
    assert wind["2023-08-01":"2023-08-31"].notna().all()


FITTED = "turbulent_factor 1.3 fitted from 2021-05-01 to 2021-08-31"


@pytest.mark.parametrize(
    ("changes", "stated", "unstated"),
    [
        ({}, "with no reflection", "multiplied|salt|assumed|frozen|ice |filled"),
        ({"longwave_reflection": True}, "includes the 2.8 % of the incoming", "no reflection"),
        (
            {"turbulent_factor": 1.3, "calibration": FITTED},
            "by 1.3. That factor was fitted",
            "salt",
        ),
        ({"turbulent_factor": 1.4, "calibration": FITTED}, "multiplied by 1.4", "fitted|Harbeck"),
        ({"water_activity": 0.98}, "0.98 times that over fresh water", "multiplied"),
        ({"ice": "none"}, "free of ice", "frozen"),
        (
            {"method": "original", "turbulent_factor": 2, "water_activity": 0.9, "ice": "none"},
            "with no reflection",
            "multiplied|salt|ice ",
        ),
    ],
)
def test_the_methods_state_just_what_was_applied(changes, stated, unstated):
    text, _ = methods_paragraph(analyze(weather(days=2), config(outputs="Qtot", **changes)))
    assert stated in text and not re.search(unstated, text)


def test_the_methods_admit_what_was_assumed():
    text, _ = methods_paragraph(analyze(weather(days=2), Config(outputs="Qe", latitude=54)))
    assert "54°N and an altitude of 0 m (assumed)" in text and "wind at 2 m (assumed)" in text
