"""The multi-site long-wave estimate, and the scheme's share of the standard errors."""

import numpy as np
import pandas as pd
import pytest

from lhfa_core import Config, LhfaError, analyze
from lhfa_core.base.notices import Need
from lhfa_core.exports.methods_text import methods_paragraph
from lhfa_core.settings.error_band import band_legend
from tests.support import config, records, said, weather

NO_SENSOR_ERROR = {
    f"accuracy_{sensor}": 0 for sensor in ("water", "air", "humidity", "wind", "shortwave")
}


def multisite(frame, outputs="Qlin", **changes):
    return analyze(frame, config(outputs=outputs, longwave="multisite", **changes))


def test_the_errors_at_eleven_sites_are_those_of_a_separate_implementation(field):
    for site in pd.read_csv(field / "longwave" / "sites.csv").itertuples():
        table = pd.read_csv(field / "longwave" / f"{site.site}.csv", index_col=0, parse_dates=True)
        # As there: solar noon is taken from the sunlight, and air above −5 °C is scored.
        place, measured = (
            {"latitude": site.lat, "altitude": site.alt},
            table.query("airT > -5")["lw"],
        )
        for longwave, inputs, expected in (
            ("crawford-duchon", ["airT", "rh", "sw"], site.rmse_crawford_duchon),
            ("multisite", ["airT", "rh", "sw"], site.rmse_multisite),
            ("multisite", ["airT", "rh"], site.rmse_multisite_no_sunlight),
        ):
            estimate = analyze(table[inputs], config(outputs="Qlin", longwave=longwave, **place))
            error = ((estimate.table["Qlin"] - measured) ** 2).mean() ** 0.5
            assert error == pytest.approx(expected, abs=0.7), (site.site, longwave, inputs)


def test_worked_by_hand_without_sunlight():
    """At 10 °C and 75 %: e = 9.195 hPa, w = 1.510 cm, overcast 349.97, clear 282.38, n = 0.48."""
    result = multisite(records(airT=[10, 10], rh=75))
    assert result.table["Qlin"].tolist() == pytest.approx([314.82] * 2, abs=0.02)
    assert said(result, "no record of sunlight", "29 W/m²")
    assert "air temperature and humidity" in methods_paragraph(result)[0]
    assert "not a published method" in methods_paragraph(result)[0]


def test_a_dark_noon_is_overcast():
    frame = records(airT=[10] * 48, rh=75, sw=0)
    assert multisite(frame, longitude=0, utc_offset=0).table["Qlin"].iloc[12] == pytest.approx(
        349.97, abs=0.02
    )


def test_the_older_estimate_is_the_default_and_the_newer_is_offered_without_sunlight():
    newer = Need("longwave", "multisite")
    notices = analyze(weather(days=2), config(outputs="Qlin")).notices
    assert any("25 W/m²" in notice for notice in notices)
    with pytest.raises(LhfaError, match="sw") as refusal:
        analyze(records(airT=[10, 10], rh=75), Config(outputs="Qlin"))
    assert refusal.value.needs == (newer,)


def test_a_finer_grid_gives_the_same_hourly_means():
    frame = weather(days=3, step=300)
    frame["sw"] *= np.resize([0.4, 1.6], len(frame))  # broken cloud
    fine, hourly = (multisite(frame, resolution=step).table["Qlin"] for step in (300, 3600))
    assert (fine.resample("h").mean() - hourly).abs().mean() < 0.7


def test_gaps_in_the_sunlight_are_bridged_with_their_larger_error():
    frame = weather(days=7)
    frame.loc["2021-06-03":"2021-06-05", "sw"] = np.nan
    result = multisite(frame, "Qlin Qlnet")
    assert result.table.notna().all().all()
    assert said(result, "the air and the sunlight", "21 W/m²") and said(
        result, "no record of", "29 W/m²"
    )
    alone = multisite(frame.drop(columns="sw")).table["Qlin"]
    assert result.table["Qlin"]["2021-06-04 12:00"] == pytest.approx(
        alone["2021-06-04 12:00"], abs=0.01
    )


@pytest.mark.parametrize(
    ("start", "latitude", "resolution", "error"),
    [
        ("2021-06-01", 47, 3600, 21),
        ("2021-06-01", 47, 86400, 13),
        ("2021-12-15", 64, 3600, 21),
        ("2021-12-15", 78, 3600, 37),
    ],
)
def test_the_total_carries_the_error_of_the_estimate_in_force(start, latitude, resolution, error):
    frame = weather(days=2, start=start)
    result = multisite(
        frame, "Qtot Qtot_sd", latitude=latitude, resolution=resolution, **NO_SENSOR_ERROR
    )
    np.testing.assert_allclose(result.table["Qtot_sd"], error, atol=1e-6)
    assert said(result, "polar night") == (latitude == 78)


def test_the_error_of_the_scheme_is_added_in_quadrature():
    frame, outputs = weather(days=1).assign(lw=300.0), "Qh Qe Evap Qh_sd Qe_sd Evap_sd Qtot_sd"
    sensors, both = (
        analyze(frame, config(outputs=outputs, accuracy_scheme=share)) for share in (0, 20)
    )
    fluxes = both.table.assign(Qtot=both.table["Qh"] + both.table["Qe"])
    for code in ("Qh", "Qe", "Evap", "Qtot"):
        expected = np.hypot(sensors.table[f"{code}_sd"], 0.2 * fluxes[code])
        np.testing.assert_allclose(both.table[f"{code}_sd"], expected)
    assert "20 % in the bulk scheme" in methods_paragraph(both)[0]
    assert "leave out" in methods_paragraph(sensors)[0]


def test_the_legend_says_what_the_band_includes():
    assert band_legend("Qe", config(), True).endswith("sensors, not the scheme")
    legend = band_legend("Qtot", config(accuracy_scheme=20), True)
    assert legend.endswith("sensors, long-wave estimate and scheme (20 %)")


def test_notices_speak_only_of_the_chosen_period():
    frame = weather(days=7)
    frame.loc[:"2021-06-02", ["sw", "wtr"]] = np.nan, 0.2
    assert said(multisite(frame, "Qlnet"), "no record of sunlight")
    assert said(multisite(frame, "Qlnet"), "under ice", level="warning")
    later = multisite(frame, "Qlnet", period="2021-06-05 to")
    assert not said(later, "no record of sunlight") and not said(later, "under ice")
