"""The README and the manual: their examples run, and what they name or quote exists."""

import importlib
import importlib.util
import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from argparse import _SubParsersAction
from functools import cache
from pathlib import Path

import pandas as pd
import pytest
from PySide6.QtCore import QPoint, QUrl
from PySide6.QtWidgets import QWidget

import lhfa_core
from lhfa_core.cli.arguments import parser
from lhfa_core.settings.config import SETTINGS, checked
from lhfa_core.web.limits import Limits
from lhfa_gui.app import _arguments as window_arguments
from lhfa_gui.dialogs.manual import Manual
from tests.serving import lake_files, served, unzipped, zipped

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}
FENCED = re.compile(r"^```(\w*)\n(.*?)^```", re.S | re.M)
LINK = re.compile(r"\]\(([^):#]*)(?:#([^)]*))?\)")


def text_of(page):
    return PAGES[page].read_text("utf-8")


def program(page, language):
    return "\n".join(code for kind, code in FENCED.findall(text_of(page)) if kind == language)


def displayed(page):
    """The lines of its indented blocks."""
    return re.findall(r"^    (\S.*)", FENCED.sub("", text_of(page)), re.M)


def inline(page):
    return [
        " ".join(code.split()) for code in re.findall("`([^`]+)`", FENCED.sub("", text_of(page)))
    ]


def starting(pattern, pieces):
    return [piece for piece in pieces if re.match(pattern, piece)]


def everywhere(pattern):
    found = [one for page in PAGES for one in starting(pattern, displayed(page) + inline(page))]
    assert found, f"nothing in the manual is like {pattern}"
    return found


def words(command):
    return shlex.split(command, comments=True)


@cache
def texts_in(package):
    """Its source, with strings joined across lines, and without the marks of shortcuts."""
    source = "".join(path.read_text("utf-8") for path in (ROOT / package).rglob("*.py"))
    return re.sub(r'"\n *f?"|&', "", source)


def write_downloads(example, folder):
    """Three simulated days, as the files that the page on importing names."""
    read = {
        ext: pd.read_csv(example / f"SimulatedLake.{ext}", sep="\t", index_col=0, nrows=144)
        for ext in ("wtr", "wnd", "airT", "rh")
    }
    weather = {"WS_2": 1.944 * read["wnd"].wnd, "AirTC": read["airT"].airT, "RH": read["rh"].rh}
    pd.DataFrame(weather).to_csv(folder / "met.dat")
    read["wtr"].to_csv(folder / "chain.dat")
    (folder / "basin.csv").write_text("depth (m),area (ha)\n0,120\n8,55\n16,0\n")


@pytest.fixture
def desk(example, lake, tmp_path, monkeypatch):
    """The working folder, with every file that the manual's commands take as given."""
    shutil.copytree(example, tmp_path / "example")
    shutil.copytree(lake, tmp_path / "lakes" / "Temperate")
    shutil.copy(ROOT / "tests/stored/figure-1/figure.json", tmp_path / "my-journal.json")
    write_downloads(example, tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def follow(page, lhfa):
    """Runs the page's commands in order, and gives what each printed."""
    return [lhfa(*words(command)[1:]) for command in starting("lhfa ", displayed(page))]


@pytest.mark.parametrize(
    "page", [page for page in PAGES if page != "tutorial.md" and starting("lhfa ", displayed(page))]
)
def test_a_pages_commands_run(page, desk, lhfa):
    for file in (desk / "example").glob("SimulatedLake*"):  # a fortnight is quicker
        file.write_bytes(b"".join(file.read_bytes().splitlines(keepends=True)[: 1 + 14 * 48]))
    for printed in follow(page, lhfa):
        assert "Wrote " in printed or "othing was written" in printed


def test_the_tutorial_gives_the_numbers_that_it_states(desk, lhfa):
    assert "warning:" not in follow("tutorial.md", lhfa)[-1]
    summary = pd.read_csv("example/SimulatedLake_summary.csv", index_col="period")
    whole, august, page = summary.loc["all"], summary.loc["2023-08"], text_of("tutorial.md")
    assert f"{whole['Evap_total (mm)']:.0f} ± {whole['Evap_total_sd (mm)']:.0f} mm" in page
    assert f"{august['Evap_total (mm)']:.0f} mm, and {100 * august['filled']:.0f} %" in page
    stated = dict(re.findall(r"^\| (Q\w+) \|.*\| (−?\d+) \|$", page, re.M))
    assert stated == {
        code: f"{whole[code]:.0f}".replace("-", "−")
        for code in ("Qsin", "Qlnet", "Qe", "Qh", "Qtot")
    }


def test_the_python_example_runs(capsys):
    exec(program("python.md", "python"), {})
    printed = capsys.readouterr().out
    assert "2021-06-01 11:00:00+00:00" in printed
    assert "NaN" not in printed
    assert "warning" not in printed
    assert all(f"`{name}" in text_of("python.md") for name in lhfa_core.__all__)


def test_the_r_example_runs(tmp_path):
    def rscript(code):
        (tmp_path / "example.R").write_text(code, "utf-8")
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        return subprocess.run(
            ["Rscript", "example.R"],
            cwd=tmp_path,
            env=os.environ | {"PATH": path},
            capture_output=True,
            text=True,
        )

    has_openxlsx = 'stopifnot(nzchar(system.file(package="openxlsx")))'
    if not shutil.which("Rscript") or rscript(has_openxlsx).returncode:
        pytest.skip("R with openxlsx is not installed")
    agree = (
        "stopifnot(all(book$DateTime == fluxes$DateTime), isTRUE(all.equal(book$Qe, fluxes$Qe)))"
    )
    done = rscript(program("r.md", "r") + agree)
    assert done.returncode == 0, done.stderr
    assert "2023-08" in done.stdout
    assert "no wind speed for 21 days" in done.stdout


def test_no_other_page_has_a_program_that_is_not_run():
    fenced = {(page, kind) for page in PAGES for kind, _ in FENCED.findall(text_of(page))}
    assert fenced == {("python.md", "python"), ("r.md", "r")}


@pytest.mark.skipif(os.name == "nt" or not shutil.which("curl"), reason="needs sh and curl")
def test_the_curl_lines_send_a_lake_and_fetch_its_results(tmp_path):
    (tmp_path / "Mere.zip").write_bytes(zipped(lake_files()))
    send, fetch = starting(r"(run=\$\()?curl ", displayed("upload-page.md"))

    def shell(line, **variables):
        environment = os.environ | {"no_proxy": "127.0.0.1"} | variables
        return subprocess.check_output(line, shell=True, cwd=tmp_path, env=environment, text=True)

    with served(tmp_path / "server") as server:
        run = shell(send.replace("http://127.0.0.1:8000", server.url) + '; echo "$run"').strip()
        assert run.startswith(f"{server.url}/runs/")
        server.download(run.removeprefix(server.url))  # waits for the end
        assert shell(fetch, run=run) == "200"
    assert b"multisite" in unzipped((tmp_path / "results.zip").read_bytes())["Mere_run.json"]


def test_the_upload_pages_limits_are_the_servers():
    stated = re.findall(r"`(\w+)` \((\d+)\)", text_of("upload-page.md"))
    assert {name: int(number) for name, number in stated} == vars(Limits())


def test_every_synopsis_is_accepted():
    for command in everywhere(r"lhfa \w+ |lhfa-gui "):
        name, *arguments = words(command)
        (parser().parse_args if name == "lhfa" else window_arguments)(arguments)


def test_every_flag_exists():
    (commands,) = (one for one in parser()._actions if isinstance(one, _SubParsersAction))
    helps = " ".join(command.format_usage() for command in commands.choices.values())
    known = {"--help", "--example", "--self-test", *re.findall(r"--[\w-]+", helps)}
    assert {piece.split()[0] for piece in everywhere(r"--\w")} <= known


def test_every_line_of_settings_is_valid():
    for line in everywhere(rf"({'|'.join(SETTINGS)}) = [^Σ]"):
        checked(*line.split(" = ", 1))


def test_what_the_set_up_and_contributors_commands_name_exists():
    for command in everywhere(r"(\.venv/bin/)?python3? |\.ci/"):
        first, *rest = words(command)
        if first.startswith(".ci/"):
            assert (ROOT / first).is_file(), command
        elif rest[0] == "-m":
            assert importlib.util.find_spec(rest[1]), command
        else:
            script = (ROOT / rest[0]).read_text("utf-8")
            assert " ".join(rest) in script or not rest[1:], command
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = re.findall(r"\[(\w+)\]", " ".join(everywhere("pip install ")))
    assert set(extras) <= set(project["optional-dependencies"])


def test_the_quoted_warnings_are_the_programs():
    quoted = re.findall(r'^\| "(.+?)" \|', text_of("warnings.md"), re.M)
    assert quoted
    assert [text for text in quoted if text not in texts_in("lhfa_core")] == []


def test_the_buttons_to_press_are_in_the_window():
    pages = set(PAGES) - {"installing.md"}  # its buttons are the system's
    manual = " ".join(word for page in pages for word in text_of(page).split())
    names = re.findall(r"(?:[Pp]ress|[Cc]hoose|[Uu]nder|Turn to|view|then) \*\*(.+?)\*\*", manual)
    assert names
    labels = texts_in("lhfa_gui") + texts_in("lhfa_core")
    assert [name for name in names if name not in labels] == []


def test_links_lead_to_a_file_and_a_heading():
    for page, path in PAGES.items():
        for file, anchor in LINK.findall(text_of(page)):
            target = path.parent / file if file else path
            assert target.exists(), f"{page}: {file}"
            if anchor:
                headings = re.findall(r"^#+ (.+)", target.read_text("utf-8").lower(), re.M)
                anchors = [re.sub(r"[^\w -]", "", one).replace(" ", "-") for one in headings]
                assert anchor in anchors, f"{page}: {file}#{anchor}"


def test_the_contents_list_every_page_and_every_picture_is_shown():
    listed = {file for file, _ in LINK.findall(text_of("index.md"))}
    assert listed == set(PAGES) - {"README.md", "index.md"}
    linked = {Path(file).name for page in PAGES for file, _ in LINK.findall(text_of(page))}
    assert {picture.name for picture in (ROOT / "docs" / "images").iterdir()} <= linked


def test_the_reference_page_is_that_of_the_catalogue(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "packaging")
    assert text_of("reference.md") == importlib.import_module("refresh_manual").reference_page()


def test_the_app_draws_every_paragraph_and_follows_a_link_to_its_heading(qtbot):
    qtbot.addWidget(parent := QWidget())
    manual = Manual(parent)
    manual.show()
    browser, document = manual.browser, manual.browser.document()

    def all_drawn():
        blocks = map(document.findBlockByNumber, range(document.blockCount()))
        return all(block.layout().lineCount() for block in blocks if block.text())

    for page in ("tutorial.md", "method.md"):
        manual.turn_to(page)
        qtbot.waitUntil(all_drawn)
    browser.setSource(browser.source().resolved(QUrl("validation.md#filled-gaps")))
    qtbot.waitUntil(
        lambda: browser.cursorForPosition(QPoint(30, 5)).block().text() == "Filled gaps"
    )
