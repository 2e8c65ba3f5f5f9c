"""The logger import, on other people's downloads."""

import numpy as np
import pytest

from tests.support import lake_file, results

# The first record of each real download, as its text has it.
FIRST_RECORDS = {
    "46092h2018.txt": ("2018-01-01 00:09", {"wnd": 2.1, "pres": 1019.1, "airT": 13.5, "wtr": 13.1}),
    "EXAMPLE_DO*": ("2018-10-11 17:01", {"wtr": 15.72}),
    "Ellis*": ("2018-05-24 15:01", {"wtr": 16.463}),
    "FCRmet.csv": (
        "2018-04-05 12:25",
        {
            "par": 1705,
            "pres": 971,
            "airT": 10.75,
            "rh": 35.82,
            "wnd": 0.978,
            "sw": 931,
            "lw": 244.6,
        },
    ),
    "LER_*_met_*": (
        "2013-05-23 13:00",
        {"wnd": np.hypot(2.22, 2.01), "pres": 1004.4, "airT": 5.34, "rh": 98.2, "sw": 127.644},
    ),
    "LER_*wtemp*": ("2013-05-20 00:00", {"wtr": 12.513333}),
    "LakeEnsemblR*": (
        "2010-04-01 00:00",
        {"wnd": 2.428185, "airT": 1.87, "rh": 95, "sw": 0.117, "pres": 1002.15},
    ),
    "Vortsjarv*": ("2013-06-01 00:00", {"par": 0, "wnd": 1.11, "wtr": 18.43158}),
    "fcr_glm*": (
        "2015-07-07 21:00",
        {"airT": 28.4, "sw": 606.53, "lw": 385.41, "rh": 61.3, "wnd": 1.73},
    ),
}


@pytest.mark.parametrize("pattern", FIRST_RECORDS)
def test_real_downloads(field, lhfa, tmp_path, pattern):
    lhfa("import", *(field / "loggers").glob(pattern), "--lake", "L", "--out", tmp_path)
    stamp, expected = FIRST_RECORDS[pattern]
    assert {
        file.suffix[1:]: lake_file(tmp_path, file.suffix[1:]).loc[stamp].iloc[0]
        for file in tmp_path.glob("L.*")
    } == pytest.approx(expected)


def test_a_sondes_temperature_is_the_waters(field, lhfa, tmp_path):
    command = (
        "import",
        field / "loggers" / "Beach2_Buoy_2008.csv",
        "--lake",
        "L",
        "--out",
        tmp_path,
    )
    lhfa(*command)
    assert lake_file(tmp_path, "wtr").loc["2008-05-20 06:30", "wtr"] == pytest.approx(13.2)


def test_two_real_tables_go_through_to_fluxes(field, lhfa, tmp_path):
    lhfa("import", *(field / "loggers").glob("SUNP*"), "--lake", "L", "--out", tmp_path)
    lhfa(
        "run",
        tmp_path,
        "--set",
        "outputs=Qe,Qtot",
        "resolution=3600",
        "latitude=43.4",
        "altitude=333",
        "plot=N",
    )
    table = results(tmp_path, "L")
    assert table["Qtot"].count() >= 48
    assert 10 < table["Qe"].mean() < 200
