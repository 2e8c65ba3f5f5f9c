"""The speed targets, each as a ratio within this run: python -m tests.benchmarks [NAME ...]"""

import compileall
import os
import platform
import sys
import tempfile
from pathlib import Path

from tests.benchmarks import engine, logger_import, window
from tests.benchmarks.workload import ROOT, Workload

BENCHMARKS = {
    "analyze": engine.analyze_against_libraries,
    "errors": engine.error_bars,
    "filling": engine.filling,
    "import": logger_import.import_against_pandas,
    "exports": engine.figures_and_workbook,
    "memory": engine.memory,
    "refusal": engine.refusing_too_many_rows,
    "run": engine.run_against_to_csv,
    "decade": engine.decade_against_year,
    "small": engine.small_lake_against_import,
    "batch": engine.batch_on_two_cores,
    "start": window.start_against_bare_window,
    "again": window.publishing_again,
    "pauses": window.pauses_and_cancel,
}


def main(names):
    if not set(names) <= set(BENCHMARKS):
        sys.exit(f"Choose from {', '.join(BENCHMARKS)}.")
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for package in ("lhfa_core", "lhfa_gui"):  # as an installed program is, and the libraries here
        compileall.compile_dir(ROOT / package, quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        workload = Workload(Path(folder))
        for name in names or BENCHMARKS:
            for figure in BENCHMARKS[name](workload):
                print(figure, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
