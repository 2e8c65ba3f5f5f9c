from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd

from lhfa_core.batch.running import batch
from tests.support import edit, results

# From data/met_var_dic.csv of LakeEnsemblR, at its commit 9f3135d.
NAMES = {
    "u10": "Ten_Meter_Elevation_Wind_Speed_meterPerSecond",
    "airT": "Air_Temperature_celsius",
    "rh": "Relative_Humidity_percent",
    "sw": "Shortwave_Radiation_Downwelling_wattPerMeterSquared",
    "Qlin": "Longwave_Radiation_Downwelling_wattPerMeterSquared",
    "pres": "Surface_Level_Barometric_Pressure_pascal",
}
REVISED = ("--set", "method=revised", "outputs=u10,u10N,Qlin", "--format", "weather")


def weather(folder):
    table = pd.read_csv(folder / "Temperate_weather.csv", index_col="datetime")
    table.index = pd.to_datetime(table.index, format="%Y-%m-%d %H:%M:%S")
    return table.rename(columns={name: key for key, name in NAMES.items()})


def measured(lake, ext, name="Temperate"):
    return pd.read_csv(lake / f"{name}.{ext}", sep="\t", index_col=0).iloc[:, 0].to_numpy()


def test_it_holds_the_inputs_and_the_runs_own_wind_and_longwave(lake, lhfa):
    told = lhfa("run", lake, *REVISED, "--set", "altitude=1000")
    table, run = weather(lake), results(lake)
    assert list(table) == list(NAMES) and list(table.index) == list(run.index)
    np.testing.assert_allclose(table[["u10", "Qlin"]], run[["u10", "Qlin"]], rtol=1e-4)
    np.testing.assert_allclose(table["airT"], measured(lake, "airT"))
    np.testing.assert_allclose(table["pres"], 89_875, rtol=1e-3)  # the ICAO standard atmosphere
    assert "Long-wave is estimated" in told and "no precipitation" in told
    assert "has gaps" not in told


def test_it_goes_on_under_ice_and_names_its_gaps(lake, lhfa):
    lhfa("run", lake, *REVISED)
    open_water = results(lake)
    changes = ("ice=2021-06-29 to 2021-06-29", "exclude=rh 2021-07-01 to 2021-07-01")
    told = lhfa("run", lake, *REVISED, "--set", *changes)
    table, frozen = weather(lake), "2021-06-29"
    assert results(lake).loc[frozen, "u10"].isna().all() and table.loc[frozen].notna().all().all()
    np.testing.assert_allclose(table.loc[frozen, "u10"], open_water.loc[frozen, "u10N"], rtol=1e-4)
    assert table["rh"].isna().sum() == 24 and table["u10"].notna().all()
    assert "humidity in 24" in told and "The longest gap is 2021-07-01." in told


def test_what_the_lake_lacks_is_named(lake, lhfa):
    (lake / "Temperate.sw").unlink()
    told = lhfa("run", lake, "--set", "outputs=Qe", "--format", "weather")
    assert list(weather(lake)) == ["u10", "airT", "rh", "pres"]
    assert "has no short-wave or long-wave" in told


def test_sunlight_that_only_the_weather_takes_from_the_station_is_named(lake, lhfa):
    (lake / "Temperate.sw").rename(lake / "Shore.sw")
    told = lhfa("run", lake, *REVISED, "--set", "outputs=Qe", "fill_from=Shore")
    assert "sw" in weather(lake) and "short-wave came from Shore, uncorrected" in told


def test_the_import_reads_it_back(lake, lhfa, tmp_path):
    lhfa("run", lake, *REVISED)
    back, table = tmp_path / "back", weather(lake)
    told = lhfa("import", lake / "Temperate_weather.csv", "--lake", "B", "--out", back)
    for ext, key in (("wnd", "u10"), ("airT", "airT"), ("rh", "rh"), ("sw", "sw"), ("lw", "Qlin")):
        np.testing.assert_allclose(measured(back, ext, "B"), table[key])
    np.testing.assert_allclose(measured(back, "pres", "B"), table["pres"] / 100)
    assert "wind height" in told and "10" in told


def test_saved_results_give_it_only_while_the_inputs_are_the_same(lake, lhfa, tmp_path):
    lhfa("run", lake, *REVISED)
    export = ("run", lake / "Temperate_results.txt", "--format", "weather", "--out", tmp_path)
    lhfa(*export)
    assert weather(tmp_path).equals(weather(lake))
    edit(lake / "Temperate.wnd", "2.24", "9.24")
    assert "Temperate.wnd changed after the run" in lhfa(*export, status=1)


def test_inputs_that_only_the_weather_uses_are_checked(lake, lhfa):
    edit(lake / "Temperate.wnd", "2.24", "224")
    assert "Temperate.wnd" not in lhfa("run", lake, "--set", "outputs=wTemp")
    told = lhfa("run", lake, "--set", "outputs=wTemp", "--format", "weather")
    assert "warning: Temperate.wnd" in told


def test_a_batch_writes_daily_rows_also_after_the_original_method(lake, tmp_path):
    settings = {"method": "original", "outputs": "wTemp", "resolution": "86400"}
    with ThreadPoolExecutor(1) as executor:
        batch([lake], tmp_path / "out", settings, executor, ["weather"], None)
    daily = measured(lake, "airT").reshape(-1, 24).mean(axis=1)
    np.testing.assert_allclose(weather(tmp_path / "out" / "Temperate")["airT"], daily, rtol=1e-6)
