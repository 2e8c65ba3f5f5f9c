"""Flux stations' files: the invented cases in tests/cases/measured, and others of their kinds."""

import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lhfa_core import LhfaError, read_config
from lhfa_core.lake.finding import one_lake
from lhfa_core.studies.flux_columns import FluxFilter, roles, wind_heights
from lhfa_core.studies.from_files import comparison_of_lake
from tests.support import said

CASES = Path(__file__).parents[2] / "cases" / "measured"
DAILY = CASES / "fluxnet-daily" / "FLX_XX-Lak_FLUXNET2015_SUBSET_DD.csv"
GAP_FILLED = CASES / "ameriflux-names" / "gapfilled.csv"


def compared(path, settings=None, **selection):
    config = replace(read_config(CASES / "lake" / "S.hfx"), **settings or {})
    return comparison_of_lake(
        one_lake(CASES / "lake"), config, CASES / path, FluxFilter(**selection)
    )


def zeng(study, flux="H"):
    return study.tables["scores"].set_index(["scheme", "flux"]).loc["zeng", flux]


@pytest.mark.parametrize("flags", [None, [1], [0], [0, 1]])
def test_a_daily_fluxnet_flag_is_the_share_of_good_data(flags):
    study = compared(DAILY, flags=flags)
    good = pd.read_csv(DAILY).query("LE_F_MDS_QC == 1")["LE_F_MDS"]
    assert zeng(study, "LE")[["n", "measured"]].tolist() == pytest.approx([15, good.mean()])
    assert said(study, "share", level="warning") == (0 in (flags or ()))


def test_a_fluxnet_date_is_that_day_whatever_the_lakes_stamps():
    assert said(compared(DAILY, {"stamps": "end"}), "start of its period")


@pytest.mark.parametrize(
    "path", ["eddypro-sonic-only/sonic_full_output.csv", "campbell-flux/Flux_CSFormat.dat"]
)
def test_eddypro_and_campbell_stamp_the_end(path):
    study = compared(path)
    assert zeng(study)[["r2", "rmse"]].tolist() == pytest.approx([0.917, 3.56], rel=0.002)
    assert said(study, "end of its period") and not said(study, "fits better")


def test_gap_filled_fluxes_with_a_position():
    study = compared(GAP_FILLED)
    assert zeng(study)["n"] == zeng(study, "LE")["n"] == 960
    assert said(study, "H_PI_F_1_1_1 is gap-filled", level="warning")


def test_a_flux_is_screened_by_its_own_positions_flag():
    path = CASES / "ameriflux-names" / "two_systems.csv"
    first = compared(path, flags=[0])
    assert zeng(first)["n"] == 960
    assert said(first, "H_1_1_1 has no quality flag", level="warning")
    second = compared(path, flags=[0], flag_column="H_SSITC_TEST_2_1_1")
    good = pd.read_csv(path, comment="#").query("H_SSITC_TEST_2_1_1 == 0")["H_2_1_1"]
    assert zeng(second)[["n", "measured"]].tolist() == pytest.approx([480, good.mean()])


@pytest.mark.parametrize(("flag", "need"), [("qc_H", "flags"), ("qc_good", "flag_column")])
def test_the_warning_about_unused_flags_asks_for_what_is_lacking(tmp_path, flag, need):
    table = pd.read_csv(GAP_FILLED, comment="#").rename(columns={"H_PI_F_1_1_1": "H"})
    path = tmp_path / "flux.csv"
    table[["TIMESTAMP_START", "H"]].assign(**{flag: 1}).to_csv(path, index=False)
    (warning,) = (notice for notice in compared(path).notices if "has quality flags" in notice)
    assert [one.name for one in warning.needs] == [need]


def test_flag_values_without_their_column_get_the_likely_ones_named():
    with pytest.raises(LhfaError, match="it may be qc_sector or qc_good"):
        roles(["H", "qc_sector", "qc_good"], FluxFilter(flags=[1]), "A table")
    with pytest.raises(LhfaError, match="no name shows it"):
        roles(["H", "good"], FluxFilter(flags=[1]), "A table")


@given(st.data())
def test_no_flag_ever_screens_another_position(data):
    bases = ("H", "LE", "H_PI_F", "USTAR", "H_SSITC_TEST", "LE_SSITC_TEST", "TAU_SSITC_TEST")
    every = [f"{base}_{place}" for base in bases for place in ("1_1_1", "2_1_1", "1_2_A")]
    names = data.draw(st.lists(st.sampled_from(every), unique=True))
    found = roles([*names, "LE_3_1_1"], FluxFilter(), "A table")
    for role in ("H", "LE", "ustar"):
        if flag := found.get(f"{role}_flag"):
            assert flag[-5:] == found[role][-5:]


def test_layer_numbers_are_not_heights():
    study = compared("ameriflux-names/layers.csv")
    assert "wind profile" not in set(study.tables["roughness"]["method"])
    assert said(study, "WS_1 and WS_2 are layers")
    assert wind_heights(["H", "WS_2", "WS_10"]) == {"WS_2": 2, "WS_10": 10}
    assert wind_heights(["H_PI_F", "WS_2", "WS_3", "wnd_4"]) == {"wnd_4": 4}


def test_a_networks_zip_gives_its_finest_fluxes(tmp_path):
    path = tmp_path / "AMF_XX-Lak_BASE-BADM_1-5.zip"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("AMF_XX-Lak_BIF_20230101.xlsx", b"PK\x03\x04")
        archive.writestr("README.txt", "Cite the site's team.\n")
        archive.writestr("AMF_XX-Lak_ERA5_HH.csv", "TIMESTAMP_START,TA_ERA\n202304010000,3\n")
        archive.write(DAILY, "AMF_XX-Lak_A_DD.csv")
        archive.write(GAP_FILLED, "data/AMF_XX-Lak_BASE_HH_1-5.csv")
    study = compared(path)
    assert zeng(study)["n"] == 960
    assert said(study, "read from AMF_XX-Lak_BASE_HH_1-5.csv")


def test_a_zip_without_fluxes_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "site.zip", "w") as archive:
        archive.writestr("README.txt", "Nothing here.\n")
    with pytest.raises(LhfaError, match="Unpack the zip"):
        compared(tmp_path / "site.zip")
    (tmp_path / "cut.zip").write_bytes((tmp_path / "site.zip").read_bytes()[:40])
    with pytest.raises(LhfaError, match="not a readable zip"):
        compared(tmp_path / "cut.zip")


def test_one_record_cannot_show_its_period(tmp_path):
    (tmp_path / "day.csv").write_text("TIMESTAMP,LE\n20230401,20\n")
    assert said(compared(tmp_path / "day.csv"), "only one time stamp", level="warning")


def test_a_file_in_utc_is_moved_to_the_lakes_clock(tmp_path):
    table = pd.read_csv(GAP_FILLED, comment="#", dtype={"TIMESTAMP_START": str})
    universal = pd.to_datetime(table["TIMESTAMP_START"]) - pd.Timedelta(hours=1)
    moved = {"dateTime": universal.dt.strftime("%Y-%m-%dT%H:%MZ"), "H": table["H_PI_F_1_1_1"]}
    pd.DataFrame(moved).to_csv(tmp_path / "tower.csv", index=False)
    study = compared(tmp_path / "tower.csv", {"utc_offset": 1})
    np.testing.assert_allclose(zeng(study)["rmse"], zeng(compared(GAP_FILLED))["rmse"])
