"""What a run's process makes of a zip. Here it runs within the test's own process."""

import json
from html import unescape
from pathlib import Path
from unittest.mock import patch

import pytest

from lhfa_core.base.errors import LhfaError
from lhfa_core.figures.views import VIEWS
from lhfa_core.lake.finding import one_lake
from lhfa_core.lake.site import lake_config
from lhfa_core.run import run_lake
from lhfa_core.settings.config import RECOMMENDED
from lhfa_core.web import lakes, runs
from lhfa_core.web.job import read_job
from tests.serving import lake_files, unzipped, zipped

UNCLEAR_DATES = {"Mere.wtr": "DateTime\twtr\n01/02/2021 00:00\t5\n01/02/2021 01:00\t6\n"}


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    class RunHere:
        def __init__(self, folder, limits):
            with pytest.MonkeyPatch.context() as patch:
                patch.chdir(folder)
                self._outcome = lakes.run_upload(read_job(Path()), lambda stage, share: None)

        def outcome(self):
            return self._outcome

        def stop(self):
            pass

    monkeypatch.setattr(runs, "RunProcess", RunHere)


def without(files, suffix):
    return {name: content for name, content in files.items() if not name.endswith(suffix)}


@patch.dict(VIEWS, clear=True)  # slow to draw, and the test in Chromium has them
def test_every_lake_of_a_zip_gets_the_results_of_the_command(page, lhfa, tmp_path):
    first = lake_files(outputs="u10", folder="../../2021/")
    second = lake_files(outputs="u10", wind_height=5, folder="/2022/")
    second["/2022/Mere.hfx"] = second["/2022/Mere.hfx"].replace(b"\nY", b"\nN")
    beside = {
        "/2022/Mere_import.json": "{}",
        "/2022/Mere.meta": "54 latitude",
        "/2022/Mere.bth": "depth\tarea\n0\t1000\n5\t0\n",
        "__MACOSX/._Mere.wtr": "",
        **lake_files(folder="/2022/Mere_history/2024-05-01_120000/"),
    }
    refused = without(lake_files("<b>Tarn", "u10"), ".wnd")
    site = page()
    content = zipped(first | second | beside | refused)
    address = site.upload(content=content, method="recommended").location
    files = unzipped(site.download(address).data)

    assert {name.split("/")[0] for name in files} == {"Mere", "Mere-2", "messages.txt"}
    assert [path.name for path in tmp_path.iterdir()] == ["server"]
    assert len(list(site.folder.iterdir())) == 1
    for folder, members in (("Mere", first), ("Mere-2", second | beside)):
        sent = tmp_path / "sent.zip"
        sent.write_bytes(zipped(members))
        lhfa("run", sent, "--recommended", "--set", "write=Y", "--out", tmp_path / folder)
        for name in ("Mere_results.txt", "Mere_run.json"):
            assert files[f"{folder}/{name}"] == (tmp_path / folder / name).read_bytes()
        assert f"{folder}/Mere_report.html" in files
    assert json.loads(files["Mere/Mere_run.json"])["settings"].items() >= RECOMMENDED.items()
    assert b"Tarn: no results." in files["messages.txt"]

    shown = site.client.get(address).text
    assert "no results for 1 of the 3 lakes" in shown
    assert "Tarn" in shown and "<b>Tarn" not in shown
    for text in (shown.encode(), *files.values()):
        assert tmp_path.name.encode() not in text
    second_results = site.client.get(f"{address}/lakes/2/results", buffered=True).data
    assert second_results == files["Mere-2/Mere_results.txt"]
    for number in (0, 3, 4):
        assert site.client.get(f"{address}/lakes/{number}/report").status_code == 404


@pytest.mark.parametrize(
    "content",
    [
        b"not a zip",
        zipped({"notes.txt": "no lake"}),
        zipped(without(lake_files(outputs="Qe"), ".rh")),
        zipped(lake_files(wind_height="<script>")),
        zipped(lake_files() | {"Mere_wtr.txt": "a second one"}),
        zipped(lake_files() | UNCLEAR_DATES),
    ],
    ids=["no zip", "no lake", "missing file", "bad setting", "two files", "unclear dates"],
)
def test_a_refusal_is_the_cores_message_without_a_path_or_a_flag(page, tmp_path, content):
    sent = tmp_path / "Mere.zip"
    sent.write_bytes(content)
    with pytest.raises(LhfaError) as refusal:
        lake = one_lake(sent)
        run_lake(lake, lake_config(lake, {})[0])
    site = page()
    address = site.upload(content=content).location
    assert site.download(address).status_code == 422
    shown = site.client.get(address).text
    assert str(refusal.value).replace(str(sent), sent.name) in unescape(shown)
    assert not any(text in shown for text in (tmp_path.name, " --", "Traceback", "<script>"))


def test_the_page_says_which_line_of_the_hfx_would_answer_a_refusal(page):
    site = page()
    response = site.download(site.upload(content=zipped(lake_files() | UNCLEAR_DATES)).location)
    assert 'the line "date_order = dmy" or "date_order = mdy"' in unescape(response.text)


@pytest.mark.parametrize(
    ("error", "words"), [(KeyError("/secret"), "unexpected error"), (MemoryError(), "more memory")]
)
def test_a_fault_of_the_program_shows_no_details(page, monkeypatch, error, words):
    def fail(*_):
        raise error

    monkeypatch.setattr(lakes, "run_and_save", fail)
    site = page()
    shown = site.download(site.upload(content=zipped(lake_files())).location).text
    assert words in shown and "secret" not in shown
