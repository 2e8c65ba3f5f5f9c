from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from lhfa_core import LhfaError, analyze, read_config
from lhfa_core.exports.methods_text import methods_paragraph
from lhfa_core.lake.hfx import hfx_bytes
from lhfa_core.settings.calibration import Calibration
from tests.outside import REFERENCE
from tests.support import config, records, said

FITTED = Calibration(
    {"neutral_heat": 1.21, "neutral_vapour": 1.05}, date(2021, 6, 1), date(2021, 8, 31)
)
CALIBRATED = config(outputs="Qe", scheme="lake", calibration=FITTED, **FITTED.coefficients)
BREEZE = records(wtr=20, wnd=[5, 6], airT=15, rh=70)


def test_points_of_a_separate_implementation():
    points = pd.read_csv(REFERENCE / "lake_scheme_points.tsv", sep="\t")
    inputs, codes = list(points)[:4], list(points)[4:]
    site = {"wind_height": 3, "humidity_height": 1.5, "altitude": 500, "latitude": 45}
    table = analyze(
        records(**{ext: points[ext].to_numpy() for ext in inputs}),
        config(outputs=codes, min_wind=0, scheme="lake", **site),
    ).table
    np.testing.assert_allclose(table[codes], points[codes], rtol=1e-3)


def test_neutral_air_gives_back_the_three_coefficients():
    settings = config(
        outputs="C_D10 C_H10 C_E10 C_D10N C_H10N C_E10N u10 u10N uSt_a uSt_aN",
        scheme="lake",
        neutral_drag=2,
        neutral_heat=1.7,
        neutral_vapour=0.9,
    )
    row = analyze(records(wtr=10, wnd=[15, 15], airT=10 - 0.0196, rh=100), settings).table.iloc[0]
    for ending in ("10", "10N"):
        found = [row[f"C_{letter}{ending}"] for letter in "DHE"]
        assert found == pytest.approx([2e-3, 1.7e-3, 0.9e-3], rel=1e-3)
    assert [row["uSt_a"] / row["u10"], row["uSt_aN"] / row["u10N"]] == pytest.approx(
        [2e-3**0.5] * 2, rel=1e-3
    )


def test_coefficients_that_the_scheme_does_not_use_draw_a_warning():
    assert said(
        analyze(BREEZE, replace(CALIBRATED, scheme="zeng")), "neutral_heat", level="warning"
    )
    assert not said(analyze(BREEZE, CALIBRATED), "neutral_heat")


def test_a_calibration_is_kept_in_the_hfx(tmp_path):
    (tmp_path / "L.hfx").write_bytes(hfx_bytes("L", CALIBRATED))
    assert {read_config(tmp_path / "L.hfx")} == {CALIBRATED}
    with pytest.raises(LhfaError, match="calibration"):
        config(calibration="by eye")


def test_the_methods_paragraph_claims_only_the_fits_that_are_still_in_force():
    def paragraph(**changes):
        return methods_paragraph(analyze(BREEZE, replace(CALIBRATED, **changes)))

    text, references = paragraph()
    assert "0.00121 for heat" in text and "from 2021-06-01 to 2021-08-31" in text
    assert "measured sensible heat" in text and "measured latent heat" in text
    assert "For momentum, the high-wind" in text and any("Guseva" in one for one in references)
    text, references = paragraph(neutral_heat=1.3, neutral_drag=2)
    assert "measured sensible heat" not in text and "measured latent heat" in text
    assert not any("Guseva" in one for one in references)
    assert "fitted" not in paragraph(neutral_heat=1.3, neutral_vapour=1.1)[0]
    assert "fitted" not in paragraph(scheme="zeng")[0]


def test_calm_air_whose_heat_and_vapour_buoyancy_cancel_has_a_solution():
    frame = records(wtr=33.50235629, wnd=[0.12593611] * 2, airT=39.77055295, rh=21.67792971)
    settings = config(
        outputs="Qe", temperature_height=3, humidity_height=1, altitude=0, latitude=0, min_wind=0
    )
    assert (analyze(frame, settings).table["Qe"] > 0).all()


@pytest.mark.parametrize(
    ("lake", "site", "expected"),
    [
        ("zub", (-70.76, 0, 2, 2), {"zeng": [28.8, 23.7, 0.083], "lake": [22.1, 28.5, 0.073]}),
        ("ijssel", (52.9, 0, 7.5, 7.4), {"zeng": [47.1, 13.7], "lake": [36.9, 16.3]}),
        (
            "acton",
            (39.6, 263, 2.9, 2.9),
            {"zeng": [38.0, 12.0, 0.098], "lake": [44.3, 17.4, 0.085]},
        ),
    ],
)
def test_the_errors_against_eddy_covariance_are_those_of_a_separate_implementation(
    field, lake, site, expected
):
    table = pd.read_csv(field / "measured" / f"{lake}.csv", index_col=0, parse_dates=True)
    table = table.rename(columns={"press": "pres"})
    measured = table.query("qc_good == 1") if "qc_good" in table else table
    latitude, altitude, wind_height, air_height = site
    settings = config(
        outputs="Qe Qh uSt_a",
        resolution=1800,
        latitude=latitude,
        altitude=altitude,
        wind_height=wind_height,
        temperature_height=air_height,
        humidity_height=air_height,
    )
    for scheme, errors in expected.items():
        computed = analyze(table, replace(settings, scheme=scheme)).table
        pairs = (("Qe", "LE"), ("Qh", "H"), ("uSt_a", "ustar"))[: len(errors)]
        found = [((computed[code] - measured[name]) ** 2).mean() ** 0.5 for code, name in pairs]
        assert found == pytest.approx(errors, rel=0.03), scheme
