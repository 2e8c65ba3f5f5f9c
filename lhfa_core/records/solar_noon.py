"""Solar noon on the logger's clock: from the site, or from the record of sunlight."""

import math

import numpy as np

from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.threads import slices
from lhfa_core.base.times import DAY, HOUR, clock_text
from lhfa_core.physics import sun
from lhfa_core.records.series import Series
from lhfa_core.settings.config import Config

LONGEST_STEP = 3 * HOUR  # longer records blur the sun's daily course
DISAGREEMENT = 0.75  # h
_WEEK, _MONTH = 7 * DAY, 30 * DAY
_RECORDS_AT_ONCE = 65_536


def noon_of_record(light: Series, stamps: str) -> float:
    """Clock hour of mean noon that the light shows, or NaN if it cannot tell."""
    starts, lengths = light.intervals(stamps)
    if light.step > LONGEST_STEP or lengths.sum() < DAY:
        return math.nan
    span = starts[-1] + lengths[-1] - starts[0]
    # In a short record, a spare morning or afternoon would pull noon its way.
    stop = np.searchsorted(starts, starts[0] + span // DAY * DAY) if span < _MONTH else starts.size

    def direction(records: slice) -> complex:
        seconds = lengths[records]
        received = np.where(seconds <= LONGEST_STEP, light.values[records] * seconds, 0)
        return sun.light_direction(starts[records] + seconds / 2, received)

    return sun.noon_of_direction(sum(map(direction, slices(int(stop), _RECORDS_AT_ONCE))))


def mean_noon(light: Series, config: Config) -> tuple[float, list[Notice]]:
    """The clock hour of mean noon for the revised method, and what to tell the user about it."""
    shown = noon_of_record(light, config.stamps)
    short = light.time[-1] - light.time[0] < _WEEK
    caveat = " In so short a record, cloud can shift that by an hour." if short else ""
    if config.longitude is not None and config.utc_offset is not None:
        noon = sun.mean_noon_at(config.longitude, config.utc_offset)
        if sun.hours_apart(noon, shown) > DISAGREEMENT:
            return noon, [
                Caution(
                    f"The longitude and UTC offset put mean solar noon at {clock_text(noon)}, but "
                    f"{light.label} shows it at {clock_text(shown)}.{caveat} The "
                    "settings were used. Check the sign of the longitude (west is negative), the "
                    "logger's clock, and whether a time stamp marks the start or the end of its "
                    "record."
                ).needing(Need("longitude"), Need("utc_offset"), Need("stamps"))
            ]
        return noon, []
    notices: list[Notice] = []
    unset = [name for name in ("longitude", "utc_offset") if getattr(config, name) is None]
    if len(unset) == 1:
        notices.append(
            Notice(
                "The sun's position needs both the longitude and the UTC offset; only one is set."
            ).needing(Need(unset[0]))
        )
    if not math.isnan(shown):
        found = f"Mean solar noon is at {clock_text(shown)} on the logger's clock"
        return shown, [*notices, Notice(f"{found}, as inferred from {light.label}.{caveat}")]
    if light.step >= DAY:
        return 12.0, [
            *notices,
            Notice(f"{light.label} has daily records, so noon does not matter."),
        ]
    assumed = Caution(
        f"Solar noon cannot be inferred from {light.label} (under a day of data, steps over 3 h, "
        "or no light), so 12:00 was taken. Give the longitude and the clock's UTC offset."
    ).needing(Need(unset[0]))
    return 12.0, [*notices, assumed]
