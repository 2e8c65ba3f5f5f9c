from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from lhfa_core import LhfaError, analyze, compare_fluxes, compare_schemes
from tests import field_sites, validation
from tests.support import config, results, said, weather

FRAME = weather(days=20, step=1800)
SETTINGS = config(resolution=1800, outputs="Qh, Qe, Evap, tau, u10, Qsin, Qlnet, C_E")
ZENG = analyze(FRAME, SETTINGS).table
PERFECT = pd.DataFrame({"H": ZENG["Qh"], "LE": ZENG["Qe"]})


def zeng_scores(study):
    return study.tables["scores"].set_index(["scheme", "flux"]).loc["zeng"]


def test_lake_zub(field):
    """The means that a separate implementation gives."""
    study = field_sites.lake_study("Zub")
    scores = study.tables["scores"].query("flux == 'LE'").set_index("scheme")
    assert scores.loc[["panin", "foken", "coare", "zeng"], "modelled"].tolist() == pytest.approx(
        [91.2, 90.6, 101.5, 110.8], rel=0.002
    )
    assert scores["measured"].iloc[0] == pytest.approx(90.9, abs=0.05)
    series = study.tables["series"].dropna(subset="LE")
    agreement = validation.scores(series["LE_foken"].to_numpy(), series["LE_panin"].to_numpy())
    assert (agreement["r2"], agreement["slope"]) == pytest.approx((0.98, 0.99), abs=0.01)


@pytest.mark.parametrize("scheme", ["coare", "panin", "foken"])
def test_a_scheme_gives_the_fluxes_and_zeng_the_rest(scheme):
    table = analyze(FRAME, replace(SETTINGS, scheme=scheme)).table
    ratio = table["Qe"] / ZENG["Qe"]
    assert 0.7 < ratio.median() < 1.3 and ratio.std() > 0.01
    np.testing.assert_allclose(table["Evap"] / ZENG["Evap"], ratio)
    np.testing.assert_array_equal(table["tau"], ZENG["tau"])
    np.testing.assert_array_equal(
        compare_schemes(FRAME, SETTINGS).tables["series"][f"Qe_{scheme}"], table["Qe"]
    )


def test_the_shallow_lake_factor_multiplies_both_fluxes():
    table = analyze(FRAME, replace(SETTINGS, shallow_depth=2)).table
    waves = 0.07 * ZENG["u10"] ** 2 * (9.81 * 2 / ZENG["u10"] ** 2) ** 0.6 / 9.81
    for code in ("Qh", "Qe", "C_E"):
        np.testing.assert_allclose(table[code], ZENG[code] * (1 + waves), rtol=1e-4)


@pytest.mark.parametrize("roughness", [1e-4, 3e-3])
def test_a_known_roughness_length_is_recovered_from_noisy_data(roughness):
    def noisy(values, share):
        return values * random.normal(1, share, len(values))

    def specific(temperature, humidity):
        vapour = humidity / 100 * 6.112 * np.exp(17.67 * temperature / (temperature + 243.5))
        return 0.622 * vapour / (1013.25 - 0.378 * vapour)

    random, wind = np.random.default_rng(5), FRAME["wnd"]
    density = 101325 / (287.05 * (FRAME["airT"] + 273.15))
    excess = specific(FRAME["wtr"], 100) - specific(FRAME["airT"], FRAME["rh"])
    friction = 0.41 * wind / np.log(2 / roughness)
    measured = pd.DataFrame(
        {
            "LE": noisy(
                density * 2.47e6 * 0.41 * friction * excess / np.log(2 / (0.1 * roughness)), 0.15
            ),
            "ustar": noisy(friction, 0.1),
            **{f"wnd_{z}": noisy(friction / 0.41 * np.log(z / roughness), 0.01) for z in (1, 10)},
        }
    )
    study = compare_fluxes(FRAME, measured, replace(SETTINGS, altitude=0))
    lengths = study.tables["roughness"].set_index(["class", "method"])
    assert lengths.loc["all", "z0"].to_dict() == pytest.approx(
        dict.fromkeys(
            ["record by record", "regression", "wind profile", "friction velocity"], roughness
        ),
        rel=0.15,
    )
    assert (
        lengths.loc[["unstable", "neutral", "stable"], "n"].sum() == lengths.loc["all", "n"].sum()
    )
    assert study.tables["scores"].set_index("scheme").loc["neutral", "slope"] == pytest.approx(
        1, abs=0.04
    )


def test_scores():
    scores = zeng_scores(compare_fluxes(FRAME, PERFECT / 1.25, SETTINGS)).loc["LE"]
    expected = [len(FRAME), ZENG["Qe"].mean() / 5, np.sqrt((ZENG["Qe"] ** 2).mean()) / 5, 1.25, 1]
    assert scores[["n", "bias", "rmse", "slope", "r2"]].tolist() == pytest.approx(expected)


def test_flags_and_a_sector_through_north():
    measured = PERFECT.assign(
        qc_LE=np.arange(len(FRAME)) % 3, wind_dir=np.tile([350, 10, 180, 90], len(FRAME) // 4)
    )
    assert said(compare_fluxes(FRAME, measured, SETTINGS), "quality flags", level="warning")
    scores = zeng_scores(compare_fluxes(FRAME, measured, SETTINGS, flags=[0, 1], sector=(340, 20)))
    assert scores["n"].to_dict() == {"H": 480, "LE": 320}


def test_a_wrong_clock_or_sign_or_year_is_noticed():
    assert said(compare_fluxes(FRAME, PERFECT.shift(5, freq="h"), SETTINGS), "5 h earlier")
    assert said(compare_fluxes(FRAME, -PERFECT, SETTINGS), "upward positive")
    with pytest.raises(LhfaError, match="Check the dates"):
        compare_fluxes(FRAME, PERFECT.shift(400, freq="D"), SETTINGS)


def test_the_balance_closes_for_a_lake_that_stores_the_residual():
    gain = ZENG["Qsin"] + ZENG["Qlnet"] - ZENG["Qe"] - ZENG["Qh"]
    warmth = 4 + (gain.cumsum() - gain / 2) * 1800 / (4186 * 1000 * 20)
    study = compare_fluxes(
        FRAME.assign(wtr_1=warmth, wtr_15=warmth), PERFECT, SETTINGS, bathymetry={0: 5, 20: 5}
    )
    closure = study.tables["closure"].set_index("basis")
    assert closure.loc["records, without storage", "residual"] == pytest.approx(gain.mean())
    assert closure.loc["days, with storage", "closure"] == pytest.approx(1, abs=0.01)


def eddypro(table):
    head = (
        "file_info,,,,corrected_fluxes,,,\nfilename,date,time,DOY,H,qc_H,LE,qc_LE\n"
        ",[yyyy-mm-dd],[HH:MM],[ddd.ddd],[W+1m-2],[#],[W+1m-2],[#]\n"
    )
    rows = table.shift(30, freq="min").fillna(-9999).itertuples()
    return head + "".join(
        f"{t:%Y-%m-%dT%H%M}.ghg,{t:%Y-%m-%d,%H:%M},{t.day_of_year},{h},0,{le},1\n"
        for t, h, le in rows
    )


def fluxnet(table):
    head = (
        "# Site: XX-Sim\n# Version: 1\n"
        "TIMESTAMP_START,TIMESTAMP_END,H_F_MDS,H_F_MDS_QC,LE_F_MDS,LE_F_MDS_QC\n"
    )
    rows = table.fillna(0).assign(filled=table["H"].isna() * 2).itertuples()
    return head + "".join(
        f"{t:%Y%m%d%H%M},{t + pd.Timedelta('30min'):%Y%m%d%H%M},{h},{qc},{le},{qc}\n"
        for t, h, le, qc in rows
    )


@pytest.mark.parametrize("write", [eddypro, fluxnet])
def test_flux_stations_files(write, example, lhfa, tmp_path):
    lhfa("run", example, "--out", tmp_path, "--set", "resolution=1800")
    table = (
        results(tmp_path, "SimulatedLake")[["Qh", "Qe"]].set_axis(["H", "LE"], axis=1).iloc[:200]
    )
    table.iloc[50:60] = np.nan
    (tmp_path / "tower.csv").write_text(write(table))
    lhfa("compare", example, "--measured", tmp_path / "tower.csv", "--out", tmp_path)
    scores = pd.read_csv(tmp_path / "SimulatedLake_compare_scores.txt", sep="\t").query(
        "scheme == 'zeng'"
    )
    assert scores["n"].tolist() == [190, 190]
    assert scores["rmse"].max() < 1e-3
    assert "with storage" in (tmp_path / "SimulatedLake_compare_closure.txt").read_text()
    assert "scheme = lake\n" in (tmp_path / "SimulatedLake_calibration.txt").read_text("utf-8")


def test_the_schemes_command(lake, lhfa, tmp_path):
    assert "revised method, so that was used" in lhfa(
        "schemes", lake, "--out", tmp_path, "--format", "svg"
    )
    means = pd.read_csv(tmp_path / "Temperate_schemes_means.txt", sep="\t", index_col=0)
    np.testing.assert_allclose(
        means["spread"],
        np.ptp(means[["zeng", "coare", "panin", "foken"]].to_numpy(), axis=1),
        rtol=1e-4,
    )
    assert "COARE 3.6" in (tmp_path / "Temperate_schemes.svg").read_text("utf-8")
