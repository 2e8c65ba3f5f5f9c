"""When a lake seems to be frozen. The rule only proposes dates: the user decides.

A large lake can be inversely stratified and open all winter, when it evaporates most.
"""

from collections.abc import Iterator
from datetime import timedelta

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import DAY, EPOCH
from lhfa_core.base.wording import counted, listed
from lhfa_core.records.screening import excluded
from lhfa_core.records.series import Inputs, Series, impossible
from lhfa_core.records.spans import Spans, marked_runs
from lhfa_core.settings.config import SETTINGS, Config
from lhfa_core.settings.kinds import Period

_COLD, _THAWED = 3.0, 4.0  # °C at the top sensor, which is warmer than the ice above it
_STRATIFIED, _MIXED = 0.3, 0.2  # K by which the bottom is warmer than the top
_SUMMER = 120  # days; ice with a longer break belongs to another winter
_CLEAR_WINTER = 14  # days
_MOST_LISTED = 4

# The outputs that hold under ice. The others assume a surface of open water.
UNDER_ICE = frozenset({"wTemp", "rhow", "rhoa", "Qs", "Qlin", "Qstore", "zmix"})


def stated_ice(config: Config | None) -> Spans:
    """When the settings say that the lake was frozen. The original method knows of no ice."""
    return Spans.of_days(config.ice if config and config.method == "revised" else None)


def frozen_days(days: Array, top: Array, bottom: Array, air: Array) -> Array:
    """Which of these days the lake seems frozen on, from daily means [°C].

        ice on :  top < 3 °C,  bottom − top ≥ 0.3 K,  and air < 0 °C
        ice off:  top ≥ 4 °C,  or bottom − top < 0.2 K

    A test is left out where its bottom or air temperature is NaN. `days` are increasing numbers.
    """
    inversion = bottom - top
    freezes = (top < _COLD) & ~(inversion < _STRATIFIED) & ~(air >= 0)
    thaws = (top >= _THAWED) | (inversion < _MIXED) | (np.diff(days, prepend=days[0]) > _SUMMER)
    latest_change = np.maximum.accumulate(np.where(freezes | thaws, np.arange(days.size), 0))
    return np.asarray(freezes[latest_change])


def _daily_means(series: Series | None, first_day: int, count: int, config: Config) -> Array:
    if series is None:
        return np.full(count, np.nan)
    wrong = impossible(series.ext, series.values) | excluded(series, config.exclude)
    series = series.only(~wrong)
    # A record belongs to the day that holds its middle.
    late = {"start": -1, "middle": 0, "end": 1}[config.stamps] * min(series.step, DAY) // 2
    firsts = np.searchsorted(series.time, (first_day + np.arange(count + 1)) * DAY + late)
    days, means = np.flatnonzero(np.diff(firsts)), np.full(count, np.nan)
    if days.size:
        sums = np.add.reduceat(series.values[: firsts[-1]], firsts[days])
        means[days] = sums / np.diff(firsts)[days]
    return means


def periods_of_days(firsts: Array, lasts: Array) -> list[Period]:
    """From days since 1970."""
    return [
        Period(EPOCH.date() + timedelta(first), EPOCH.date() + timedelta(last))
        for first, last in zip(firsts.tolist(), lasts.tolist(), strict=True)
    ]


def _settled_until(config: Config) -> float:
    """The user's dates settle the record up to their last winter, but not one imported later."""
    if not config.ice:
        return -np.inf
    return float(Spans.of_days(config.ice).ends[-1] / DAY + _SUMMER)


def proposed_ice(inputs: Inputs, config: Config) -> tuple[Period, ...]:
    """The periods that seem frozen, after those of which the settings speak."""
    water = inputs.get("wtr")
    if config.method != "revised" or config.ice == () or not water or water.values.min() >= _COLD:
        return ()
    first_day = int(water.time[0] // DAY) - 1
    count = int(water.time[-1] // DAY) - first_day + 2
    top = _daily_means(water, first_day, count, config)
    top[first_day + np.arange(count) < _settled_until(config)] = np.nan
    if not (top < _COLD).any():
        return ()  # before the chain is read
    below = inputs.sensors_below(slice(-3, None))  # the very deepest may hold no values
    bottom = _daily_means(below[-1] if below else None, first_day, count, config)
    on_shore = inputs.station.series.get("airT") if inputs.station else None
    thermometer = inputs.get("airT") or inputs.read_unused("airT") or on_shore
    air = _daily_means(thermometer, first_day, count, config)
    known = np.flatnonzero(~np.isnan(top))
    days = first_day + known
    frozen = frozen_days(days, top[known], bottom[known], air[known])
    winter = np.cumsum(np.diff(days, prepend=days[0]) > _SUMMER)
    periods = []
    for part in (winter == number for number in np.unique(winter[frozen])):
        firsts, stops = marked_runs(frozen & part)
        periods += periods_of_days(days[firsts], days[stops - 1])
    if config.ice and np.count_nonzero(frozen) < _CLEAR_WINTER:
        return ()  # the user may well have seen these days, and left them out
    return tuple(periods)


def accepting(periods: tuple[Period, ...], config: Config) -> Need:
    """The setting that adds these periods to those that are given."""
    kind = SETTINGS["ice"].kind
    return Need("ice", kind.text(kind.convert([*(config.ice or ()), *periods])))


def proposal_notices(
    periods: tuple[Period, ...], config: Config, start: float = -np.inf, end: float = np.inf
) -> Iterator[Notice]:
    """A warning if any of the periods reaches between two clock readings."""
    shown = [period for period in periods if Spans.of_days([period]).seconds(start, end)]
    if not shown:
        return
    dates = [str(period) for period in shown[:_MOST_LISTED]]
    if more := len(shown) - len(dates):
        dates.append(f"in {counted(more, 'later period')}")
    days = round(float(Spans.of_days(shown).seconds(-np.inf, np.inf)) / DAY)
    yield Caution(
        f"Possible ice: the temperatures suggest that the lake was frozen from {listed(dates)} "
        f"({counted(days, 'day')}). The formulae are for open water, so the fluxes and totals of "
        "those days are wrong if it was. Accept or correct the dates, or say that there was no ice."
    ).needing(accepting(periods, config))
