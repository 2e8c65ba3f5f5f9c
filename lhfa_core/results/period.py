"""The rows of a result that lie in the `period` setting."""

from dataclasses import replace

import numpy as np

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.needs import Need
from lhfa_core.base.times import stamp_text
from lhfa_core.results.result import Result
from lhfa_core.settings.kinds import Period


def within(result: Result, period: Period | None) -> Result:
    if period is None:
        return result
    days = result.time.astype("datetime64[s]").astype("datetime64[D]")
    first = np.searchsorted(days, np.datetime64(period.first)) if period.first else 0
    stop = np.searchsorted(days, np.datetime64(period.last), "right") if period.last else days.size
    if first >= stop:
        raise LhfaError(
            f"The period {period} holds no results: they run from {stamp_text(result.time[0])} "
            f"to {stamp_text(result.time[-1])}. Choose other days.",
            needs=[Need("period")],
        )
    rows = slice(first, stop)
    return replace(
        result,
        time=result.time[rows],
        columns={code: values[rows] for code, values in result.columns.items()},
        flags={code: flags[rows] for code, flags in result.flags.items()},
    )
