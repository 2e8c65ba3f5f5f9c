"""What a release offered is still there. tests/released_surface.py tells how one is recorded."""

import json
from pathlib import Path

import pytest

import lhfa_core
from tests import released_surface

RELEASES = {
    path.stem: json.loads(path.read_bytes())
    for path in sorted((Path(__file__).parents[1] / "released").glob("*.json"))
}


@pytest.fixture(scope="module")
def today(tmp_path_factory):
    codes = list(dict.fromkeys(code for release in RELEASES.values() for code in release["codes"]))
    files = released_surface.written(tmp_path_factory.mktemp("surface"), codes)
    return {"codes": codes, **released_surface.interface(), **files}


def test_the_public_names_are_those_of_the_last_release():
    assert sorted(lhfa_core.__all__) == RELEASES[max(RELEASES)]["lhfa_core"]
    assert all(getattr(lhfa_core, name) for name in lhfa_core.__all__)


@pytest.mark.parametrize("version", RELEASES)
def test_no_name_is_lost(today, version):
    released = RELEASES[version]
    assert sorted(released.keys() - today.keys()) == []
    lost = {topic: set(names) - set(today[topic]) for topic, names in released.items()}
    assert {topic: names for topic, names in lost.items() if names} == {}


@pytest.mark.parametrize("version", RELEASES)
def test_what_was_added_may_be_left_out(today, version):
    for topic, names in RELEASES[version].items():
        if topic.endswith("()") or (topic.startswith("lhfa ") and ":" not in topic):
            added = {name for name in today[topic] if " " not in name} - set(names)
            assert {f"{name} optional" for name in added} <= set(today[topic]), topic
