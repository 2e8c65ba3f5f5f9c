"""The days that a lake's inputs share."""

from lhfa_core.files.lake_inputs import read_inputs
from lhfa_core.files.lakes import Lake
from lhfa_core.records.screening import without_excluded
from lhfa_core.records.series import no_common_stamps
from lhfa_core.results.period import days_between
from lhfa_core.settings.config import Config
from lhfa_core.settings.kinds import Period
from lhfa_core.settings.outputs import needed_inputs

_OPTIONAL = ("pres", "lw", "lwnet")  # a run goes on where these end


def inputs_overlap(lake: Lake, config: Config) -> Period:
    """From the day that the last input starts to the day that the first one ends."""
    of_budget = needed_inputs(["Qtot"], config.method, lake.inputs) or lake.inputs
    inputs = read_inputs(
        lake, [e for e in of_budget if e not in _OPTIONAL] or lake.inputs, config
    ).inputs
    stamped_at_end = config.method == "revised" and config.stamps == "end"
    if config.method == "revised":
        inputs = without_excluded(inputs, config, notices=[])
    first = max(series.time[0] for series in inputs.values())
    last = min(series.time[-1] for series in inputs.values())
    if last < first:
        raise no_common_stamps(list(inputs.values()))
    return days_between(first, last if stamped_at_end else last + 1)
