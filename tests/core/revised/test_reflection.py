"""`longwave_reflection`: Qlout = 0.972 σ Ts⁴ + 0.028 Qlin."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lhfa_core import LhfaError, analyze
from tests.core.revised.longhand import lakes
from tests.core.revised.test_extra_outputs import EXACT_SENSORS
from tests.support import config, records, weather

LONGWAVE = ["Qlin", "Qlout", "Qlnet"]
# Water at 20 °C emits 0.972 · 5.67e-8 · 293.15⁴ = 407.014 W/m².
BY_HAND = {
    "lw": ({"lw": 300}, [300, 407.014 + 8.4, -115.414]),
    "lwnet": ({"lwnet": -80}, [(407.014 - 80) / 0.972, 416.434, -80]),
    # Multisite with no sunlight: clear 307.665, overcast 372.794, and 0.441 of cloud.
    "estimate": ({"airT": 15, "rh": 70}, [336.387, 407.014 + 9.419, -80.045]),
}


def run(frame, outputs, **changes):
    usual = {"outputs": outputs, "longwave_reflection": True, "longwave": "multisite"}
    return analyze(frame, config(**usual | changes)).table


@pytest.mark.parametrize("source", BY_HAND)
def test_by_hand_together_and_each_alone(source):
    inputs, expected = BY_HAND[source]
    frame = records(wtr=[20, 20], **inputs)
    assert run(frame, LONGWAVE)[LONGWAVE].iloc[0].tolist() == pytest.approx(expected, abs=2e-3)
    alone = [run(frame, code)[code].iloc[0] for code in LONGWAVE]
    assert alone == pytest.approx(expected, abs=2e-3)


def test_each_record_takes_the_best_source_that_it_has():
    gap = np.nan
    frame = records(wtr=20, airT=15, rh=70, lwnet=[-80, gap, gap, -80], lw=[300, 300, gap, gap])
    expected = [BY_HAND[source][1] for source in ("lwnet", "lw", "estimate", "lwnet")]
    np.testing.assert_allclose(run(frame, LONGWAVE)[LONGWAVE], expected, atol=2e-3)


@pytest.mark.parametrize("estimate", ["crawford-duchon", "multisite"])
def test_the_whole_budget_against_longhand(estimate):
    site = lakes.NORTH | {"longwave": estimate, "longwave_reflection": True, "min_wind": 0}
    frame, codes = lakes.frame_of(site, "2021-05-01", days=1), [*LONGWAVE, "Qtot"]
    expected = lakes.whole_table(site, frame)[codes]
    np.testing.assert_allclose(run(frame, codes, **site)[codes], expected, atol=0.02)


def test_outgoing_longwave_needs_what_incoming_needs():
    with pytest.raises(LhfaError, match="airT"):
        run(records(wtr=[20, 20]), "Qlout")


@settings(max_examples=12)
@given(st.integers(0, 999), st.sets(st.sampled_from(["lw", "lwnet"])), st.sampled_from([1, 6]))
def test_with_any_gaps_the_rows_add_up_and_no_output_depends_on_another(seed, measured, hours):
    random = np.random.default_rng(seed)
    frame = weather(days=2).assign(lw=random.uniform(250, 350, 48), lwnet=-60.0)
    frame = frame.drop(columns=list({"lw", "lwnet"} - measured))
    frame = frame.mask(random.random(frame.shape) < 0.2)
    rows = {"resolution": 3600 * hours, "min_coverage": 0.5}
    table = run(frame, [*LONGWAVE, "Qtot"], **rows)
    whole = table[LONGWAVE].dropna()
    assert len(whole)
    np.testing.assert_allclose(whole["Qlin"] - whole["Qlout"], whole["Qlnet"], atol=1e-9)
    for code in LONGWAVE:
        alone = run(frame, code, **rows)[code].dropna()
        np.testing.assert_allclose(alone, table[code].dropna(), err_msg=code)


def test_the_water_side_sees_the_reflection():
    frame = records(wnd=[5] * 4, airT=15, rh=70, sw=0, lw=300, wtr_0=20, wtr_4=19)
    facts = {"mean_depth": 3, "light_extinction": 1}
    on, off = (run(frame, "Qtot Qres buoy", longwave_reflection=y, **facts) for y in (True, False))
    assert (off["Qres"] - on["Qres"]).dropna().tolist() == pytest.approx([8.4] * 2)
    np.testing.assert_allclose(on["buoy"] / off["buoy"], on["Qtot"] / off["Qtot"])


def test_only_the_absorbed_share_of_the_estimates_error_enters_the_budget():
    frame = weather(days=2)
    table = run(frame, "Qtot Qtot_sd", resolution=86400, **EXACT_SENSORS)
    assert table["Qtot_sd"].tolist() == pytest.approx([0.972 * 13] * 2)


def test_a_measured_net_longwave_leaves_the_budget_and_its_error_as_they_were():
    frame = weather(days=1).assign(lwnet=-60.0)
    on, off = (run(frame, "Qtot Qtot_sd", longwave_reflection=y) for y in (True, False))
    np.testing.assert_allclose(on, off)
