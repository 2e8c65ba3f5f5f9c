"""The data check of a lake's files."""

from dataclasses import dataclass

from lhfa_core import check
from lhfa_core.base.errors import DateOrderError, LhfaError
from lhfa_core.base.notices import Notice, ordered
from lhfa_core.check.timing import Coverage, coverage
from lhfa_core.files.lake_inputs import read_inputs
from lhfa_core.files.lakes import Lake
from lhfa_core.settings.config import Config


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
