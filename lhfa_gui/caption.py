"""The dates and the step that the lake bar shows."""

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.times import DAY, HOUR, duration_text, stamp_text
from lhfa_core.lake.finding import Lake
from lhfa_core.lake.inputs import read_inputs
from lhfa_core.settings.config import Config


def span_text(lake: Lake) -> str:
    """The dates and the step of one input, the wind if there is any; empty if it cannot be read."""
    ext = next((ext for ext in lake.inputs if ext != "wtr"), "wtr")
    try:
        series = read_inputs(lake, [ext], Config()).inputs.get(ext)
    except LhfaError:
        series = None
    if series is None:
        return ""
    step = {HOUR: "hourly", DAY: "daily"}.get(series.step, f"every {duration_text(series.step)}")
    return f"{stamp_text(series.time[0])[:10]} to {stamp_text(series.time[-1])[:10]}, {step}"
