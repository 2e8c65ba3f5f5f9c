import re
import shlex
import shutil
from pathlib import Path

import pandas as pd
import pytest

CASES = Path(__file__).parents[2] / "cases" / "import"


class Folder:
    """A working folder, from which files are imported as the lake L in `out`."""

    def __init__(self, lhfa):
        self.lhfa = lhfa

    def case(self, name):
        shutil.copytree(CASES / name, ".", dirs_exist_ok=True)

    def write(self, name, *lines):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text("\n".join(lines) + "\n", "utf-8")

    def imports(self, arguments, status=0):
        words = shlex.split(arguments)
        return self.lhfa("import", "--lake", "L", "--out", "out", *words, status=status)

    def imports_as_suggested(self, arguments):
        """Pastes the first flag of each question."""
        flags = re.findall(r" Use (--.*?)(?: or --.*)?$", self.imports(arguments, status=1), re.M)
        return self.imports(" ".join([arguments, *flags]))

    def runs(self, settings, place="out", status=0):
        settings = ["plot=N", *settings.split()]
        return self.lhfa("run", place, "--out", "run", "--set", *settings, status=status)

    def table(self, ext):
        return pd.read_csv(f"out/L.{ext}", sep="\t", index_col=0)

    def series(self, ext):
        return self.table(ext).iloc[:, 0]

    def result(self, code):
        table = pd.read_csv("run/L_results.txt", sep="\t", index_col=0)
        return table.rename(columns=lambda header: header.split()[0])[code]

    @property
    def inputs(self):
        return {path.suffix[1:] for path in Path("out").glob("L.*")} - {"bak"}


@pytest.fixture
def folder(tmp_path, monkeypatch, lhfa):
    monkeypatch.chdir(tmp_path)
    return Folder(lhfa)
