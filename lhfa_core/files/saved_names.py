"""The names under which a lake's results are saved."""

import re
from pathlib import Path


def results_path(folder: Path, lake: str) -> Path:
    return folder / f"{lake}_results.txt"


def record_path(folder: Path, lake: str) -> Path:
    return folder / f"{lake}_run.json"


def lake_of_results(path: Path) -> str:
    return re.sub(r"(_results)?\.\w+(\.bak)?$", "", path.name, flags=re.I)


def record_beside(results: Path) -> Path:
    record = record_path(results.parent, lake_of_results(results))
    return record.with_name(f"{record.name}.bak") if results.suffix == ".bak" else record
