"""The logger import, on other people's downloads."""

import shlex

import numpy as np
import pytest

from lhfa_core.importing import writing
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


# The file, the flags, a time stamp, and values that were read from the file with pandas.
FACTS = [
    ("aeme_obs.csv", "", "2020-10-08", {"wtr_0": 16.85}),
    ("alex_nc.nc", "", "2015-07-07 21:00", {"airT": 28.4, "rh": 61.297, "sw": 606.53}),
    ("annie_t.txt", "--map wtr=sensorTemp", "2008-08-30 16:30", {"wtr": 29.76}),
    ("annie_wnd.txt", "", "2008-08-29 00:45", {"wnd": 1.57}),
    ("clr_chain.csv", "--map wtr=2", "2019-03-23 13:30", {"wtr_0": 10.92, "rows": 25_183}),
    ("clr_ctd.csv", "--where Site=UA06", "2020-07-22", {"wtr_0.5": 27.6986}),
    ("coagmet.txt", "--map airT=tavg --unit wnd=km/day", "2020-01-01",
     {"wnd": 2.351, "airT": -0.8}),
    ("csls_hobo.csv", "--map 'wtr=1 m dft'", "2019-09-17 16:00", {"wtr_1": 21.246}),
    ("ebnr.csv", "", "2011-09-28 20:00", {"airT": 18.1}),
    ("eccc.csv", "", "2003-09-16 00:00", {"airT": 17.5, "pres": 1003.4}),
    ("fb_hobo.csv", "--map 'wtr=Ch: 1 - Temperature Avg : Avg (°C )'", "2022-07-13 23:45",
     {"wtr": 23.067}),
    ("geo_csv.csv", "--map airT=t rh=rel --unit sw=J/cm²", "2010-12-07", {"sw": 62.384, "rh": 86}),
    ("gl4_rbr.csv", "--map wtr=Temperature", "2019-08-09 01:00", {"wtr": 10.4389}),
    ("gl4_rbr2.xlsx", "", "2018-07-28 10:30", {"wtr": 11.2497}),
    ("glmt_buoy.csv", "", "2015-07-29 12:00", {"wtr_0": 25.3544}),
    ("glmt_met.csv", "", "2015-07-02 12:00", {"lw": 290.3, "pres": 985.046}),
    ("gotm_prof.dat", "--map wtr=3 depth=2", "2012-07-01", {"wtr_0.9": 14.6283}),
    ("lm_meteo.txt", "", "2002-12-31", {"rh": 60.75}),  # 60.7 or 60.8, by the formula
    ("lm_obs.txt", "", "2006-08-21", {"wtr_0": 23.8}),
    ("mohonk_meso.csv", "--map 'wnd=wind_speed_prop_avg [m/s]'", "2017-01-16 14:00",
     {"airT": 4.1, "sw": 315}),
    ("mohonk_prof.csv", "--map wtr=SURFACE --unit wtr=F", "1994-05-13", {"wtr_0": 14}),
    ("mohonk_sens.csv", "", "2017-11-24 12:15", {"wtr_0": 6.71}),
    ("mono_madis.xlsx", "--map airT=2", "2024-07-01 01:00", {"airT": 26.64}),
    ("mono_meso.csv", "", "2023-10-17 09:00", {"wnd": 2.9773, "airT": 5.25}),
    ("mono_power.csv", "", "2023-10-05", {"sw": 232.41, "pres": 784.3}),
    ("mono_trh.xlsx", "", "2024-06-22 11:23:56", {"airT": 28.5233}),
    ("mono_ts.csv", "", "2023-11-28 22:59", {"wtr_0": 6.1354, "rows": 101_046}),
    ("mono_wt.csv", "--map 'wtr=Temperature (T)'", "2024-07-10 02:25:14", {"wtr": 16.26}),
    ("nym_dmi.csv", "", "2019-08-28 04:30", {"wnd": 1.6}),
    ("nym_wind.csv", "", "2020-04-27 16:00:01", {"wnd": 0.25, "rows": 1056}),
    ("nym_xlsx.xlsx", "--map wtr=Temp_10748214", "2020-03-30 21:40", {"wtr": 6.978, "rows": 7341}),
    ("shuswap.xlsx", "", "2014-10-20", {"wtr_0": 16.7}),
    ("van_in.txt", "", "1998-09-11", {"wnd": 6}),
    ("w2_bon.csv", "", "2011-01-01 00:00", {"airT": -5.03}),
    ("w2_degray.npt", "--epoch 1980", "1980-01-01 03:00", {"airT": 1.7, "wnd": 2.3}),
]  # fmt: skip


@pytest.mark.parametrize(("file", "flags", "stamp", "facts"), FACTS, ids=[f[0] for f in FACTS])
def test_a_fact_of_each_download(field, folder, monkeypatch, file, flags, stamp, facts):
    plans = []  # writing the files, which other tests cover, would take most of the time
    monkeypatch.setattr(writing, "carry_out", lambda plan: plans.append(plan) or ([], []))
    folder.imports(f"{shlex.quote(str(field / 'downloads' / file))} {flags}")
    time, found = np.datetime64(stamp, "s").astype(np.int64), {}
    for records in plans[0].records.values():
        found["rows"] = records.time.size
        for row in np.flatnonzero(records.time == time):
            found |= {name: values[row] for name, values in records.columns.items()}
    assert {name: found[name] for name in facts} == pytest.approx(facts, rel=5e-4)


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("aero_mat.mat", "is a MATLAB file"),
        ("ont_cnv.cnv", "is a Sea-Bird file"),
        ("csls_hobo.csv", "1 m dft"),
        ("nym_xlsx.xlsx", "Temp_10748223"),
    ],
)
def test_real_downloads_that_are_not_imported_unasked(field, folder, file, words):
    assert words in folder.imports(shlex.quote(str(field / "downloads" / file)), status=1)
