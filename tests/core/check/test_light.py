from pathlib import Path

import pytest

from lhfa_core import Config, analyze
from tests import budget_lakes
from tests.support import config, said, weather

CASE = Path(__file__).parents[2] / "cases" / "lake" / "check-default-latitude"


def about_sunlight(frame, settings):
    return [text for text in analyze(frame, settings).notices if text.startswith("Column sw:")]


@pytest.mark.parametrize(
    ("given", "suspect"), [([], False), (["latitude=36"], False), (["latitude=54"], True)]
)
def test_winter_sunlight_is_judged_only_by_a_latitude_that_was_given(lhfa, given, suspect):
    printed = lhfa("check", CASE, *(["--set", *given] if given else []))
    assert ("Is it PAR?" in printed) == suspect


def test_with_no_latitude_only_what_no_latitude_gets_is_suspect():
    frame, unplaced = weather(days=30), Config(outputs="Qs", resolution=3600)
    assert not about_sunlight(frame.eval("sw = sw + 25 + wnd"), unplaced)  # the midnight sun
    assert not about_sunlight(frame.eval("sw = sw / 4"), unplaced)  # winter in the south
    (warning,) = about_sunlight(frame.eval("sw = sw / 0.4957"), unplaced)[-1:]
    assert "than any place gets" in warning


@pytest.mark.parametrize(
    ("days", "step", "share", "dim"),
    [(70, 3600, 1, False), (70, 3600, 0.65, True), (70, 60, 0.65, True), (40, 3600, 0.65, False)],
)
def test_a_dim_sensor_shows_in_a_season_at_any_step(days, step, share, dim):
    frame = weather(days=days, step=step)[["sw"]] * share
    assert said(analyze(frame, config(outputs="Qs")), "read low", level="warning") == dim


def test_only_acton_has_a_dim_sensor(field):
    def is_dim(lake):
        settings = Config(outputs="Qs", latitude=budget_lakes.sites()["lat"][lake])
        return said(analyze(budget_lakes.records(lake)[0], settings), "read low")

    assert list(filter(is_dim, budget_lakes.sites().index)) == ["acton"]
