"""Fitting the lake scheme's coefficients, on simulated fluxes."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from lhfa_core import LhfaError, analyze, compare_fluxes, compare_schemes, read_config
from lhfa_core.lake.finding import one_lake
from lhfa_core.studies.flux_columns import FluxFilter
from lhfa_core.studies.from_files import comparison_of_lake
from tests.outside import lake_frame
from tests.support import config, said, weather

FRAME = weather(days=20)
SETTINGS = config(outputs="Qh, Qe, uSt_a")
NAMES = ("neutral_drag", "neutral_heat", "neutral_vapour")


def simulated(coefficients, frame=FRAME, settings=SETTINGS, noise=0.0):
    known = replace(settings, scheme="lake", **dict(zip(NAMES, coefficients, strict=True)))
    table = analyze(frame, known).table.rename(columns={"Qh": "H", "Qe": "LE", "uSt_a": "ustar"})
    random = np.random.default_rng(7)
    scatter = noise * table.abs().mean().to_numpy() * random.normal(0, 0.5, table.shape)
    return table * random.normal(1, noise, table.shape) + scatter


def fitted(study, column="value"):
    return study.tables["coefficients"][column].tolist()


def score(study, flux, scheme):
    return study.tables["scores"].set_index(["flux", "scheme"]).loc[flux, scheme]


@pytest.mark.parametrize("known", [(1.1, 0.9, 1.5), (2.8, 1.8, 0.8)])
def test_known_coefficients_are_recovered_from_noisy_fluxes(known):
    measured = simulated(known, noise=0.2)
    study = compare_fluxes(FRAME, measured.assign(ustar=measured["ustar"].abs()), SETTINGS)
    assert fitted(study) == pytest.approx(known, rel=0.05)
    assert score(study, "LE", "calibrated")["rmse"] < score(study, "LE", "lake")["rmse"]
    warnings = [notice for notice in study.notices if notice.level == "warning"]
    assert len(warnings) == 1 and "can miss" in warnings[0]


def test_fluxes_measured_over_ice_are_neither_fitted_nor_scored():
    measured = simulated((1.1, 0.9, 1.5))
    measured[:"2021-06-10"] *= 0.2
    study = compare_fluxes(FRAME, measured, replace(SETTINGS, ice="2021-06-01 to 2021-06-10"))
    assert fitted(study) == pytest.approx((1.1, 0.9, 1.5), rel=0.01)
    assert set(study.tables["scores"]["n"]) == {10 * 24}
    assert study.tables["roughness"]["n"].max() <= 10 * 24


@pytest.mark.parametrize(
    "changes", [{"resolution": 86400}, {"shallow_depth": 2, "wind_height": 5, "min_wind": 1}]
)
def test_the_fit_is_of_what_a_run_computes(changes):
    settings, known = replace(SETTINGS, **changes), (2.0, 1.1, 1.3)
    study = compare_fluxes(FRAME, simulated(known, settings=settings), settings)
    assert fitted(study) == list(known)


def test_a_flux_that_was_not_measured_keeps_its_coefficient():
    measured = simulated((2.2, 1.4, 1.3))[["LE"]]
    study = compare_fluxes(FRAME, measured, replace(SETTINGS, neutral_drag=2.2))
    assert fitted(study) == [2.2, 1.4, 1.3]
    assert fitted(study, "fitted_to") == ["none", "none", "LE"]
    assert "ustar" not in study.tables


def test_each_half_is_scored_by_the_fit_to_the_other():
    middle = len(FRAME) // 2
    low, high = (simulated((1.6, 1.4, vapour))[["LE"]] for vapour in (0.8, 1.6))
    study = compare_fluxes(FRAME, pd.concat([low[:middle], high[middle:]]), SETTINGS)
    swapped = pd.concat([high[:middle], low[middle:]])["LE"]
    np.testing.assert_allclose(study.tables["series"]["LE_calibrated"], swapped, rtol=2e-3)
    assert said(study, "0.8 in the first half", "1.6 in the second", level="warning")


def test_doubtful_fits_are_warned_of():
    measured = simulated((1.6, 1.4, 1.0))[["H", "LE"]]
    short = compare_fluxes(FRAME, measured[:60], SETTINGS)
    assert said(short, "too few records or days of LE", level="warning") and short.settings
    scaled = compare_fluxes(FRAME, measured * [-1, 0.01], SETTINGS)
    assert said(scaled, "neutral_heat was not fitted", "sign", level="warning")
    assert said(scaled, "neutral_vapour = 0.3 is implausible", "limit", level="warning")
    tiny = compare_fluxes(FRAME, measured[:5], SETTINGS)
    assert said(tiny, "not fitted", level="warning") and not tiny.settings and not tiny.texts


def test_the_calibration_file_is_lines_for_the_hfx(lake, tmp_path):
    hfx = lake / "Temperate.hfx"
    settings = replace(read_config(hfx), method="revised", outputs=SETTINGS.outputs)
    measured = simulated((2.0, 1.1, 1.3), lake_frame(lake, "Temperate"), settings)
    measured.to_csv(tmp_path / "tower.csv")
    study = comparison_of_lake(
        one_lake(lake), read_config(hfx), tmp_path / "tower.csv", FluxFilter()
    )
    with hfx.open("ab") as stream:
        stream.write(study.texts["calibration.txt"].encode())
    calibrated = read_config(hfx)
    assert (calibrated.method, calibrated.scheme) == ("revised", "lake")
    assert [getattr(calibrated, name) for name in NAMES] == [2.0, 1.1, 1.3]
    assert set(calibrated.calibration.coefficients) == set(NAMES)


def test_the_schemes_tables_gain_the_lake_scheme_and_keep_their_spread():
    study = compare_schemes(FRAME, replace(SETTINGS, neutral_vapour=3))
    tables = study.tables
    assert not [notice for notice in study.notices if notice.level == "warning"]
    lake = analyze(FRAME, replace(SETTINGS, scheme="lake", neutral_vapour=3, outputs="Qe, tau"))
    means, four = tables["means"].set_index("flux"), ["zeng", "coare", "panin", "foken"]
    assert list(means) == ["n", *four, "spread", "spread_percent", "lake"]
    assert list(means.index) == ["Qh", "Qe", "Evap"]
    assert means.loc["Qe", "spread"] == pytest.approx(np.ptp(means.loc["Qe", four]))
    assert means.loc["Qe", "lake"] == pytest.approx(lake.table["Qe"].mean())
    np.testing.assert_array_equal(tables["series"]["tau_lake"], lake.table["tau"])
    assert tables["stress"]["lake"][0] == pytest.approx(lake.table["tau"].mean())


def test_the_period_setting_limits_a_study():
    settings = replace(SETTINGS, period="2021-06-03 to 2021-06-12")
    assert len(compare_schemes(FRAME, settings).tables["series"]) == 240
    assert fitted(compare_fluxes(FRAME, simulated((2, 1, 1)), settings), "n") == [240] * 3
    with pytest.raises(LhfaError) as refusal:
        compare_fluxes(FRAME, simulated((2, 1, 1))[:24], settings)
    assert [need.name for need in refusal.value.needs] == ["period"]
