import os
import shutil
import sys

import pytest
from hypothesis import HealthCheck, settings

from lhfa_core.cli import main
from lhfa_core.example.example_lake import write_example
from tests.outside import FIELD, REFERENCE

# On Windows, Qt has no fonts off screen, and every text would have the wrong width.
if sys.platform == "darwin" or (sys.platform == "linux" and not os.environ.get("DISPLAY")):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _own_preferences(monkeypatch, tmp_path_factory):
    monkeypatch.setenv("LHFA_CONFIG_DIR", str(tmp_path_factory.mktemp("config")))


@pytest.fixture
def field():
    if not FIELD.is_dir():
        pytest.skip("the field data are not here")
    return FIELD


@pytest.fixture
def lake(tmp_path):
    """A copy of the reference lake Temperate: five simulated days, original method, all outputs."""
    folder = tmp_path / "lake"
    folder.mkdir()
    for file in (REFERENCE / "Temperate").glob("Temperate.*"):
        shutil.copyfile(file, folder / file.name)
    return folder


@pytest.fixture(scope="session")
def example(tmp_path_factory):
    """The example lake's folder. Tests must not write to it."""
    return write_example(tmp_path_factory.mktemp("example")).parent


@pytest.fixture
def lhfa(capsys):
    """Runs the command, checks its exit status, and gives what it printed."""

    def run(*arguments, status=0):
        code = main([str(argument) for argument in arguments])
        printed = capsys.readouterr()
        assert code == status, printed.err
        return printed.out + printed.err

    return run
