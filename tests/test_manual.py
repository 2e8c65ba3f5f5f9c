import importlib
import re
from pathlib import Path

import lhfa_core

ROOT = Path(__file__).parents[1]


def test_the_reference_page_is_that_of_the_catalogue(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "packaging")
    page = importlib.import_module("refresh_manual").reference_page()
    assert (ROOT / "docs" / "reference.md").read_text("utf-8") == page


def test_the_manuals_links_lead_somewhere():
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for target in re.findall(r"\]\(([^):#]+)(?:#[^)]*)?\)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_the_manuals_python_example_runs(capsys):
    page = (ROOT / "docs" / "python.md").read_text("utf-8")
    exec(re.search(r"```python\n(.*?)```", page, re.S)[1])
    assert "2021-06-01 11:00:00" in capsys.readouterr().out
    assert all(f"`{name}" in page for name in lhfa_core.__all__)
