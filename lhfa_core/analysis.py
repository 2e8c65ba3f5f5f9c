"""From series to a result."""

from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING

import numpy as np

from lhfa_core import check, frames, original, revised
from lhfa_core.config import Config, result_codes
from lhfa_core.errors import LhfaError
from lhfa_core.notices import Caution, Notice, listed, ordered
from lhfa_core.outputs import lacking_inputs, lacking_text, needed_inputs
from lhfa_core.progress import report
from lhfa_core.result import Result
from lhfa_core.series import Inputs

if TYPE_CHECKING:
    import pandas as pd


def analyze(frame: "pd.DataFrame", config: Config) -> Result:
    """Compute the outputs that `config` selects.

    Parameters
    ----------
    frame
        Has a DatetimeIndex, and columns named as the lake files' extensions (`wtr`, `wnd`,
        `airT`, `rh`, `sw`, `par`, `lw`, `lwnet`, `pres`). NaN is missing. It is not changed.
    config
        From `read_config`, or `Config(...)`.

    Raises
    ------
    LhfaError
        If a needed column is absent or the data cannot be used.
    """
    notices: list[Notice] = []
    exts = inputs_to_read(config, frames.input_columns(frame), "The frame", "the column ")
    return analyze_series(frames.series_of(frame, exts, notices), config, notices)


def inputs_to_read(config: Config, present: Collection[str], owner: str, prefix: str) -> list[str]:
    """The inputs that the run uses; refuses if one is absent."""
    codes = result_codes(config)
    lacking = {code: lacking_inputs(code, config.method, present) for code in codes}
    if blocked := [code for code in codes if lacking[code]]:
        absent = dict.fromkeys(ext for code in blocked for ext in lacking[code])
        raise LhfaError(
            f"{owner} lacks {lacking_text(absent, prefix)}, needed for {listed(blocked)}. "
            "Add what is missing, or remove those outputs."
        )
    return needed_inputs(codes, config.method, present)


def analyze_series(inputs: Inputs, config: Config, notices: Iterable[Notice] = ()) -> Result:
    report("Checking the data")
    findings = check.findings(inputs, config)
    method = original if config.method == "original" else revised
    result = method.compute(inputs, config)
    result.notices = ordered([*notices, *findings, *result.notices, *_empty_outputs(result)])
    return result


def _empty_outputs(result: Result) -> list[Notice]:
    empty = [code for code, values in result.columns.items() if np.isnan(values).all()]
    if not empty:
        return []
    return [
        Caution(
            f"Every value of {listed(empty)} is missing. Look for gaps in the data check; "
            "a shorter output resolution or a lower min_coverage may help."
        )
    ]
