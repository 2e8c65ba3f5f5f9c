import pytest

from lhfa_core.base.numbers import one_number


@pytest.mark.parametrize("cell", ["10³", "12.3¹", "5₂", "①"])
def test_a_raised_or_ringed_digit_is_no_part_of_a_number(cell):
    assert one_number(cell) is None


@pytest.mark.parametrize(("cell", "value"), [("１２", 12), ("−1\u00a0234,5", -1234.5), ("7.", 7)])
def test_wide_digits_and_typeset_signs_are_read(cell, value):
    assert one_number(cell)[0] == value
