from pathlib import Path

import pytest

from lhfa_core.base.errors import LhfaError
from lhfa_core.lake.finding import Lake
from lhfa_gui.model.checked import read_checked, store_checked


def test_the_stored_sample_opens():
    lake = Lake("Mere", Path(__file__).parents[2] / "stored" / "checked-1")
    assert read_checked(lake) == {"Mere.wtr stays at 4 °C for 3 days."}


@pytest.mark.parametrize(
    "content", [b"", b"[1]", b"\xff\x00{", b'{"format": 1}', b'{"format": 2, "warnings": ["a"]}']
)
def test_a_file_that_cannot_be_read_hides_nothing_and_is_not_replaced(tmp_path, content):
    (path := tmp_path / "Mere_checked.json").write_bytes(content)
    lake = Lake("Mere", tmp_path)
    assert read_checked(lake) == set()
    with pytest.raises(LhfaError, match=r"Mere_checked\.json"):
        store_checked(lake, "a", True)
    assert path.read_bytes() == content
