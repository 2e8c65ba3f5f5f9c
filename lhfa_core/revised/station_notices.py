"""What the user is told of a station: what it filled and lent, and the doubts about its data."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import DAY, duration_text, stamp_text
from lhfa_core.base.wording import counted, listed
from lhfa_core.check import light, wrong_units
from lhfa_core.check import values as value_checks
from lhfa_core.records.season import Filling
from lhfa_core.records.series import Inputs, Series, Station
from lhfa_core.records.spans import Spans
from lhfa_core.settings.config import Config
from lhfa_core.settings.filling import kind_of
from lhfa_core.settings.inputs import HEIGHTS, INPUTS

# By how much [%] evaporation was off at seven pairs of stations, with an input taken as it is.
BORROWED_ERRORS = {"wnd": (-40, 38), "airT": (-14, 13), "rh": (-2, 12)}
_ALL_BORROWED_ERROR = (-34, 25)


def filling_notices(account: Filling, station: Station) -> Iterator[Notice]:
    name = account.station
    if account.refusal:
        yield Caution(
            f"No gap was filled from {name}: {account.refusal}. Check it, or use another station."
        ).needing(Need("station"))
    is_used = account.borrowed or any(gap.source == name for gap in account.gaps)
    if is_used and account.day_to_day is None:
        yield Caution(
            f"The dates of {name} could not be checked: it shares too few whole days with the "
            "lake. Compare the two in the data check."
        )
    if account.shift:
        yield Caution(
            f"The clock of {name} was moved by {account.shift:+d} h, because its weather then "
            "agrees best with the lake's. Check the UTC offset of both records."
        )
    if filled := replace(account, borrowed={}, shift=0).description():
        yield Notice(filled)
    yield from _borrowing_notices(account, station)
    yield from _unfilled_notices(account)


def _unfilled_notices(account: Filling) -> Iterator[Notice]:
    """Inputs that have the same gaps for the same reason share a sentence."""
    left_open = defaultdict(list)
    for gap in account.gaps:
        if gap.reason and (gap.ext == "wtr" or not account.refusal):  # a refusal is told once
            left_open[gap.ext, gap.reason].append((gap.start, gap.end))
    alike = defaultdict(list)
    for (ext, reason), periods in left_open.items():
        alike[reason, tuple(periods)].append(ext)
    for (reason, spans), exts in alike.items():
        seconds = sum(end - start for start, end in spans)
        start, end = max(spans, key=lambda span: span[1] - span[0])
        yield (Caution if seconds >= DAY else Notice)(
            f"Not filled: {counted(len(spans), 'gap')} in {listed(INPUTS[e].name for e in exts)} "
            f"({duration_text(seconds)}{' in all, the longest' if spans[1:] else ''} from "
            f"{stamp_text(start)}), because {reason}."
        ).at(exts[0], start, end)


def _range_text(low: int, high: int) -> str:
    return f"−{-low} to +{high} %"


def _borrowing_notices(account: Filling, station: Station) -> Iterator[Notice]:
    if not account.borrowed:
        return
    name, turbulent = account.station, [ext for ext in account.borrowed if ext in BORROWED_ERRORS]
    text = (
        f"The lake has no {listed((INPUTS[ext].name for ext in account.borrowed), 'or')}, so that "
        f"of {name} was used as it is. It cannot be corrected to the lake."
    )
    if len(turbulent) == len(BORROWED_ERRORS):
        ranges = [_range_text(*_ALL_BORROWED_ERROR)]
    else:
        ranges = [f"{_range_text(*BORROWED_ERRORS[e])} for {INPUTS[e].name}" for e in turbulent]
    if ranges:
        text += f" At other lakes, that put evaporation off by {listed(ranges)}."
    yield Caution(text)
    for ext in turbulent:
        if ext not in station.heights:
            yield Notice(
                f"The {INPUTS[ext].sensor} of {name} has no known height, so the lake's setting "
                f"was used: {account.borrowed[ext]:g} m. It should be the station's height."
            ).needing(Need(HEIGHTS[ext]))


def station_findings(
    account: Filling, station: list[Series], water: Series | None, config: Config
) -> list[Notice]:
    """The data check of the station's inputs that were used. `water` is the lake's own."""
    used, found = [], list[Notice]()
    for series in station:
        part = series if series.ext in account.borrowed else _in_gaps(series, account)
        if part.time.size:
            used.append(series)
            # A few hours cannot show a unit, so that is judged on the whole record.
            found += [*wrong_units.findings(series, config), *value_checks.findings(part, part)]
        if series.ext in account.borrowed and INPUTS[series.ext].is_sunlight:
            found += light.findings(series, config)  # a fill is scaled to the lake's, this is not
    found += wrong_units.against_physics(Inputs([*used, water] if water else used), config)
    # Without their remedies and places, which would point at the lake's files.
    return [type(notice)(notice) for notice in found]


def _in_gaps(series: Series, account: Filling) -> Series:
    """The station's records that filled a gap."""
    filled = Spans.joining(
        (gap.start, gap.end)
        for gap in account.gaps
        if gap.source == account.station and kind_of(gap.ext) == kind_of(series.ext)
    )
    return series.only(filled.holds(series.time))
