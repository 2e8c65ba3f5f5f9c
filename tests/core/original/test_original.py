"""The original method against version 1.1.2: tests/reference was computed by that program."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from lhfa_core import LhfaError, analyze, read_config
from lhfa_core.lake.finding import one_lake
from lhfa_core.run import run_lake
from lhfa_core.settings.outputs import MATLAB_CODES, OUTPUTS
from tests import validation
from tests.outside import REFERENCE, lake_frame
from tests.support import config, said, weather

LAKES = sorted(folder.name for folder in REFERENCE.iterdir() if folder.is_dir())


def run_reference(name, **changes):
    settings = replace(read_config(REFERENCE / name / f"{name}.hfx"), **changes)
    return run_lake(one_lake(REFERENCE / name), settings)


@pytest.mark.parametrize("name", LAKES)
def test_reference_lake(name):
    expected = pd.read_csv(
        REFERENCE / name / "expected.tsv", sep="\t", index_col=0, parse_dates=True
    )
    table = run_reference(name).table
    assert [OUTPUTS[code].header for code in table] == list(expected)
    assert list(table.index) == list(expected.index)
    np.testing.assert_allclose(table, expected, rtol=1e-6, atol=1e-12)


def test_esthwaite_has_the_text_that_matlab_wrote(field):
    found = validation.matlab()
    assert found["header and stamps"]
    assert found["different"] / found["cells"] <= 0.0003


def test_a_frame_gives_what_the_files_give():
    folder = REFERENCE / "Temperate"
    frame = lake_frame(folder, "Temperate")
    before = frame.copy()
    table = analyze(frame, read_config(folder / "Temperate.hfx")).table
    pd.testing.assert_frame_equal(table, run_reference("Temperate").table)
    pd.testing.assert_frame_equal(frame, before)


@pytest.mark.parametrize("method", ["original", "revised"])
def test_each_output_alone_needs_only_its_files(method):
    together = run_reference("Temperate", method=method).table
    for code in MATLAB_CODES:
        alone = run_reference("Temperate", method=method, outputs=[code])
        assert set(alone.files) == {f"Temperate.{ext}" for ext in OUTPUTS[code].group.inputs}
        pd.testing.assert_series_equal(alone.table[code], together[code], check_exact=True)


def test_neutral_outputs_with_the_sensor_at_ten_metres():
    frame = weather()
    table = analyze(frame, config(method="original", wind_height=10, min_wind=0)).table
    np.testing.assert_allclose(table["u10N"], frame["wnd"])


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("Temperate", {"resolution": 86400}, "cloudless"),
        ("Temperate", {"resolution": 86400}, "albedo of one instant"),
        ("Temperate", {"resolution": 86400}, "before the nonlinear"),
        ("Equator", {}, "equator"),
        ("MeasuredLw", {"outputs": "Qlin"}, "measured long-wave is ignored"),
        ("Temperate", {}, "misplaced bracket"),
    ],
)
def test_a_fault_is_told_only_if_it_touches_the_run(name, changes, words):
    assert said(run_reference(name, **changes), words, "method = revised", level="warning")
    assert not said(run_reference(name, **changes | {"outputs": "wTemp"}), "Known fault")
    assert not said(run_reference(name, **changes, method="revised"), "Known fault")


def test_fixed_noon_is_told_only_for_a_shifted_clock():
    settings = config(method="original", outputs="Qsr")
    assert not said(analyze(weather(), settings), "noon is fixed")
    assert said(analyze(weather().shift(5, freq="h"), settings), "noon is fixed")


def test_revised_settings_are_unused_and_say_so():
    result = run_reference("Temperate", albedo=0.5, extra_outputs="flags")
    assert said(result, "Unused", "albedo")
    pd.testing.assert_frame_equal(result.table, run_reference("Temperate").table)


def test_no_stamps_in_common():
    frame = weather()
    frame.loc[frame.index[::2], "wnd"] = frame.loc[frame.index[1::2], "airT"] = np.nan
    with pytest.raises(LhfaError, match="no time stamps in common"):
        analyze(frame, config(method="original"))
