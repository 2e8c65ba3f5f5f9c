import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lhfa_core.storage.number_text import number_text, rows_text
from lhfa_core.storage.results_file import read_results
from tests.support import edit, results, said


def in_bulk(values):
    text = rows_text(np.zeros(len(values), np.int64), [np.array(values, float)], False).decode()
    return [line.split("\t")[1] for line in text.splitlines()]


def test_the_format_of_matlabs_num2str():
    cases = {
        0.00073311: "0.00073311",
        11.69431: "11.6943",
        999.98224: "999.9822",
        -15: "-15",
        -0.0: "0",
        1.23456e-5: "1.2346e-05",
        123456.789: "123456.789",
        0.99999999: "1",
        np.nan: "NaN",
    }
    assert in_bulk(list(cases)) == list(cases.values())


def test_bulk_formatting_equals_its_definition():
    random = np.random.default_rng(0)
    values = random.normal(size=60_000) * 10.0 ** random.integers(-7, 6, 60_000)
    edges = np.outer(10.0 ** np.arange(-6, 6), [1, 1 - 1e-16, 0.999995, 0.9999949, 1.00005]).ravel()
    values = [*values, *values.round(5), *values.round(2), *edges]
    assert in_bulk(values) == list(map(number_text, values))


@given(st.lists(st.floats(), min_size=1))
def test_any_number(values):
    assert in_bulk(values) == list(map(number_text, values))


def test_seconds_appear_only_if_a_stamp_has_them(tmp_path, lhfa):
    (tmp_path / "L.wtr").write_text("2021-06-01 00:00:00\t4\n2021-06-01 00:00:30\t5\n")
    lhfa("run", tmp_path, "--set", "resolution=30", "plot=N")
    assert (
        (tmp_path / "L_results.txt")
        .read_bytes()
        .endswith(b"2021-06-01 00:00:00\t4\r\n2021-06-01 00:00:30\t5\r\n")
    )


def test_results_open_with_their_record_only_while_it_describes_them(lake, lhfa):
    lhfa("run", lake)
    opened = read_results(lake / "Temperate_results.txt")
    np.testing.assert_allclose(opened.table, results(lake), rtol=1e-14)
    assert (opened.lake, opened.config.latitude) == ("Temperate", 54.4)
    assert said(opened, "bracket", level="warning")
    edit(lake / "Temperate_results.txt", "15.88", "15.89")
    assert said(changed := read_results(lake / "Temperate_results.txt"), "No run record")
    assert changed.config is None


def test_matlabs_results_open(field):
    table = read_results(field / "esthwaite" / "matlab" / "Esthwaite_results.txt").table
    assert table.shape == (8109, 34)
    assert table["Qe"].iloc[0] == pytest.approx(8.6382)
