import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lhfa_core import LhfaError
from lhfa_core.base import limits
from lhfa_core.lake.finding import one_lake
from lhfa_core.run import run_lake
from lhfa_core.tables import reading
from lhfa_core.tables.cache import TableCache
from lhfa_core.tables.fingerprints import Fingerprints
from lhfa_core.tables.gathering import RunLengths
from tests.support import config, edit, read


@given(st.lists(st.lists(st.integers(-1, 1), max_size=5), max_size=5))
def test_runs_hold_what_was_added_however_it_was_cut(chunks):
    runs, whole = RunLengths(), [value for chunk in chunks for value in chunk]
    for chunk in chunks:
        runs.add(np.array(chunk, int))
    values, counts = runs.finished()
    assert np.repeat(values, counts).tolist() == whole and np.diff(values).all()
    assert [runs.at(row) for row in range(len(whole))] == whole


def test_only_a_file_that_has_changed_is_read_again(lake, monkeypatch):
    def counting(source, *rest):
        labels.append(source.label)
        return plain_read(source, *rest)

    labels, plain_read, cache = [], reading._read, TableCache(Fingerprints())
    with cache.in_use():
        run_lake(one_lake(lake), config())
    edit(lake / "Temperate.wnd", "2.12", "7.12")
    fresh = run_lake(one_lake(lake), config(wind_height=3))
    monkeypatch.setattr(reading, "_read", counting)
    with cache.in_use():
        again = run_lake(one_lake(lake), config(wind_height=3))
    assert labels == ["Temperate.wnd"]
    assert again.table.equals(fresh.table)
    assert (again.notices, again.files) == (fresh.notices, fresh.files)


def test_too_many_rows_are_refused_before_they_are_parsed(monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 100)
    assert read("2021-01-01 00:00\t4\n" * 90).values == [4]
    monkeypatch.setattr(reading, "Chunk", pytest.fail)
    with pytest.raises(LhfaError, match="limit of 100 rows"):
        read("2021-01-01 00:00\t4\n" * 101)
