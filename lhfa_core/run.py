"""One lake, from its files to a result."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path

from lhfa_core import check
from lhfa_core.analysis import analyze_series
from lhfa_core.base.notices import Notice
from lhfa_core.exports.saving import Saved, save_run
from lhfa_core.lake.contents import files_behind, supplied_by
from lhfa_core.lake.finding import Lake
from lhfa_core.lake.inputs import data_for
from lhfa_core.lake.plt import read_style
from lhfa_core.results.closure import untested_notices
from lhfa_core.results.result import Result
from lhfa_core.settings.config import Config
from lhfa_core.tables.fingerprints import source_sha256


def run_lake(lake: Lake, config: Config, notices: Iterable[Notice] = ()) -> Result:
    data = data_for(lake, config)
    coverages = check.coverages(data.inputs, config)
    untested = untested_notices(config, supplied_by(lake, config.fill_from))
    result = analyze_series(data.inputs, config, [*notices, *data.notices, *untested])
    unused = (source for source in files_behind(lake, config) if source.label not in data.sha256)
    passed_over = {source.label: source_sha256(source) for source in unused}
    return replace(
        result,
        lake=lake.name,
        home=lake.home,
        files=data.sha256,
        passed_over=passed_over,
        coverages=coverages,
    )


def run_and_save(
    lake: Lake,
    config: Config,
    folder: Path,
    formats: Collection[str] = (),
    earlier_notices: Iterable[Notice] = (),
) -> tuple[Result, Saved]:
    """Run, and write what the configuration and `formats` ask for."""
    notices = list(earlier_notices)
    style = read_style(lake.file("plt"), notices) if config.plot else None
    result = run_lake(lake, config, notices)
    return result, save_run(result, folder, config.write, style, formats)
