import numpy as np
import pandas as pd
import pytest

from lhfa_core import analyze
from tests.support import config, read, said, weather

LOCAL = weather(days=4, start="2021-10-29").tz_localize("Etc/GMT-1")  # summer time ends on the 31st


@pytest.mark.parametrize("zone", ["UTC", "Europe/Zurich", "America/Chicago"])
def test_the_same_instants_give_the_same_result_in_any_zone_and_join_their_frame(zone):
    settings = config(outputs="Qs, Qsr", longitude=10, utc_offset=1)
    frame = LOCAL.tz_convert(zone)
    result = analyze(frame, settings)
    pd.testing.assert_frame_equal(result.table, analyze(LOCAL.tz_localize(None), settings).table)
    joined = frame.join(result.zoned_table)
    np.testing.assert_array_equal(joined["Qs"], joined["sw"])
    assert str(result.zoned_table.index.tz) == zone


def test_a_result_joins_its_frame_with_no_offset_set():
    for frame in (LOCAL.tz_convert("Europe/Zurich"), LOCAL.tz_localize(None)):
        joined = frame.join(analyze(frame, config(outputs="Qs")).zoned_table)
        np.testing.assert_array_equal(joined["Qs"], joined["sw"])


@pytest.mark.parametrize(("again", "level"), [(10.3, "note"), (19.0, "warning")])
def test_values_at_one_time_stamp_are_averaged_and_a_real_difference_is_a_warning(again, level):
    rows = "".join(f"2021-06-01 0{hour}:00\t10\n" for hour in range(6))
    found = read(f"dateTime\tairT\n{rows}2021-06-01 02:00\t{again}\n")
    assert found.values[2] == pytest.approx((10 + again) / 2)
    assert said(found, "averaged", level=level)
