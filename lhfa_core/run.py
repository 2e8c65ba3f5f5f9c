"""One lake, from its files to a result."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from lhfa_core import check
from lhfa_core.analysis import analyze_series
from lhfa_core.base.errors import DateOrderError, LhfaError
from lhfa_core.base.notices import Notice, ordered
from lhfa_core.base.times import DAY, HOUR, duration_text, stamp_text
from lhfa_core.check.timing import Coverage, coverage
from lhfa_core.exports.saving import Saved, save_run
from lhfa_core.files.lake_inputs import data_for, read_inputs
from lhfa_core.files.lakes import Lake
from lhfa_core.files.plt import read_style
from lhfa_core.results.result import Result
from lhfa_core.settings.config import Config


def run_lake(lake: Lake, config: Config, notices: Iterable[Notice] = ()) -> Result:
    data = data_for(lake, config)
    result = analyze_series(data.inputs, config, [*notices, *data.notices])
    coverages = [coverage(series) for series in data.inputs.values()]
    return replace(result, lake=lake.name, files=data.sha256, coverages=coverages)


def run_and_save(
    lake: Lake,
    config: Config,
    folder: Path,
    formats: Collection[str] = (),
    said: Iterable[Notice] = (),
) -> tuple[Result, Saved]:
    """Run, and write what the configuration and `formats` ask for."""
    notices = list(said)
    style = read_style(lake.file("plt"), notices) if config.plot else None
    result = run_lake(lake, config, notices)
    return result, save_run(result, folder, config.write, style, formats)


@dataclass(frozen=True)
class DataCheck:
    lake: str
    coverages: list[Coverage]
    notices: list[Notice]
    refusals: list[LhfaError]  # one for each file that cannot be read


def check_lake(lake: Lake, config: Config) -> DataCheck:
    """Look at every input, needed or not. One unreadable file does not hide the others."""
    readable, refusals = [], []
    try:
        data = read_inputs(lake, lake.inputs, config)
    except DateOrderError:
        raise
    except LhfaError:
        for ext in lake.inputs:
            try:
                read_inputs(lake, [ext], config)
                readable.append(ext)
            except LhfaError as refusal:
                refusals.append(refusal)
        data = read_inputs(lake, readable, config)
    inputs = data.inputs
    notices = ordered([*data.notices, *check.findings(inputs, config)])
    return DataCheck(lake.name, [coverage(series) for series in inputs.values()], notices, refusals)


def span_text(lake: Lake) -> str:
    """The dates and the step of one input, the wind if there is any; empty if it cannot be read."""
    exts = sorted(lake.inputs, key=lambda ext: ext == "wtr")[:1]
    try:
        series = read_inputs(lake, exts, Config()).inputs.get("".join(exts))
    except LhfaError:
        series = None
    if series is None:
        return ""
    step = {HOUR: "hourly", DAY: "daily"}.get(series.step, f"every {duration_text(series.step)}")
    return f"{stamp_text(series.time[0])[:10]} to {stamp_text(series.time[-1])[:10]}, {step}"
