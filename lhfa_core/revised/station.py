"""A run's inputs, made ready: screened and, with a station, filled. No input file changes."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.progress import report
from lhfa_core.base.times import DAY, HOUR
from lhfa_core.records import filling
from lhfa_core.records.filling import LARGEST_SHIFT, Filler, Gaps, Hourly
from lhfa_core.records.grid import Grid
from lhfa_core.records.screening import excluded, screened
from lhfa_core.records.season import Agreement, Filling, Gap
from lhfa_core.records.series import Inputs, Series, Station, impossible
from lhfa_core.records.spans import Spans, marked_runs
from lhfa_core.results.period import bounds
from lhfa_core.revised.filled_series import BorrowedSeries, FilledSeries, HourlySeries
from lhfa_core.revised.resampling import TimedSeries
from lhfa_core.revised.station_notices import BORROWED_ERRORS, filling_notices, station_findings
from lhfa_core.revised.steps import within_limits
from lhfa_core.revised.time_base import Source, limited
from lhfa_core.settings.config import Config, computed_codes, with_settings
from lhfa_core.settings.filling import FILLED, borrowed, kind_of
from lhfa_core.settings.inputs import HEIGHTS, INPUTS
from lhfa_core.settings.outputs import lacking_inputs, needed_inputs

_SENSORS_TRIED = 2  # below the surface; deeper ones say little about it
_LONGEST_TIMED_STEP = 3 * HOUR  # longer records cannot show a shift of the clock


@dataclass(frozen=True)
class FilledHours:
    """What is needed to try the filling on gaps that are cut on purpose."""

    grid: Grid
    filler: Filler
    completed: Hourly  # on open water
    filled: Hourly  # masks


@dataclass(frozen=True)
class PreparedInputs:
    sources: Mapping[str, Source]  # PAR is `sw` here
    config: Config  # with the heights and the errors of the inputs that are the station's
    filling: Filling | None = None
    hours: FilledHours | None = None
    station: list[Series] = field(default_factory=list)  # on the lake's clock

    def fills(self) -> list[Series]:
        """The hourly values that stand in each input's gaps, in that input's unit."""
        if self.hours is None:
            return []
        fills = []
        for ext, marked in self.hours.filled.items():
            if marked.any():
                own, time = self.sources[ext].series, self.hours.grid.starts[marked]
                factor = self.config.par_factor if own.ext == "par" else 1
                values = self.hours.completed[ext][marked] / factor
                fills.append(Series(own.ext, f"{own.label}, filled", time, values, HOUR))
        return fills


def prepared_inputs(
    inputs: Inputs, config: Config, notices: list[Notice], every_input: bool = False
) -> PreparedInputs:
    """Only the inputs of the selected outputs are filled, unless `every_input` is set."""
    own = screened(inputs, config, notices)
    timed = {kind_of(ext): TimedSeries(series, config) for ext, series in own.items()}
    if not (config.fill_from and inputs.station and own.keys() & set(FILLED)):
        if config.fill_from and not inputs.station:
            text = f"No gap was filled: the station {config.fill_from} was not given with the data."
            notices.append(Caution(text))
        return PreparedInputs(timed, config)
    report("Filling gaps")
    present = [*own, *borrowed(own, inputs.station.series)]
    needed = needed_inputs(computed_codes(config), "revised", present, config.longwave)
    pair = _Pair(timed, inputs, inputs.station, config)
    prepared = pair.prepared(present if every_input else needed, needed)
    assert prepared.filling
    notices += filling_notices(prepared.filling, inputs.station)
    notices += station_findings(prepared.filling, prepared.station, own.get("wtr"), config)
    return prepared


class _Pair:
    """A lake and its station, as hourly means on the lake's clock."""

    def __init__(
        self, timed: Mapping[str, TimedSeries], inputs: Inputs, station: Station, config: Config
    ) -> None:
        self._timed, self._inputs, self._station, self._config = timed, inputs, station, config
        self._fillable = {ext: timed[ext] for ext in FILLED if ext in timed}
        self._hours = hours = limited(Grid.covering(*self._span(HOUR), HOUR), timed.values())
        self._own = {ext: HourlySeries(one, hours) for ext, one in self._fillable.items()}
        self._lake = {ext: one.hourly.values for ext, one in self._own.items()}
        self._open = ~Spans.of_days(config.ice).holds(hours.starts)

        series = {kind_of(ext): one for ext, one in station.series.items()}
        wider = Grid(hours.start - LARGEST_SHIFT * HOUR, HOUR, hours.size + 2 * LARGEST_SHIFT)
        as_read = replace(config, fill_gaps=0, min_wind=0, max_wind=math.inf)
        means = {ext: TimedSeries(one, as_read).on(wider, []).values for ext, one in series.items()}
        with_clock = {
            ext: values
            for ext, values in self._lake.items()
            if ext in series
            and max(series[ext].step, timed[ext].series.step) <= _LONGEST_TIMED_STEP
        }
        self._shift = filling.clock_shift(with_clock, means)
        first = LARGEST_SHIFT - self._shift
        self._other = {ext: values[first : first + hours.size] for ext, values in means.items()}
        self._series = {
            ext: replace(one, time=one.time + self._shift * HOUR) for ext, one in series.items()
        }

    def _span(self, step: int) -> tuple[int, int]:
        starts, ends = zip(*(one.span(step) for one in self._fillable.values()), strict=True)
        return min(starts), max(ends)

    def _verdict(self) -> tuple[float | None, str]:
        """The day-to-day correlation, and the reason if the station is refused."""
        if all(np.isnan(values).all() for values in self._other.values()):
            span = next(iter(self._series.values())).span_text
            return None, f"its record ({span}) does not reach into the lake's"
        days = self._hours.starts // DAY - self._hours.start // DAY
        for ext in ("airT", "rh", "sw", "wnd"):  # the first that can tell; wind is the most local
            if ext in self._lake and ext in self._other:
                found = filling.day_to_day(self._lake[ext], self._other[ext], days)
                if found >= filling.LEAST_DAY_TO_DAY:
                    return found, ""
                if not math.isnan(found):
                    return found, (
                        f"its day-to-day changes in {INPUTS[ext].name} do not follow the lake's "
                        f"(the correlation is {found:.2f}, and {filling.LEAST_DAY_TO_DAY} is "
                        "needed), so its dates are wrong or it is too far away"
                    )
        return None, ""

    def _agreements(self) -> Iterator[Agreement]:
        for ext in (ext for ext in self._other if ext in self._lake):
            lake, other = self._lake[ext], self._other[ext]
            if not math.isnan(correlation := filling.correlation(lake, other)):
                shared = int(np.count_nonzero(~np.isnan(lake - other)))
                yield Agreement(ext, shared, correlation, float(np.nanmean(lake - other)))

    def _deeper(self) -> Hourly:
        deeper = {}
        for sensor in self._inputs.sensors_below(slice(_SENSORS_TRIED)):
            wrong = impossible("wtr", sensor.values) | excluded(sensor, self._config.exclude)
            if not wrong.all():
                hourly = TimedSeries(sensor.only(~wrong), self._config).on(self._hours, [])
                deeper[f"the sensor at {sensor.depth:g} m"] = hourly.values
        return deeper

    def _borrow(self, wanted: list[str], needed: list[str], refusal: str) -> dict[str, Source]:
        taken: dict[str, Source] = {}
        for ext in borrowed(self._timed, self._station.series):
            series, (start, end) = self._series[kind_of(ext)], self._span(1)
            starts, lengths = series.intervals(self._config.stamps)
            inside = (starts + lengths / 2 >= start) & (starts + lengths / 2 < end)
            if ext in wanted and inside.any() and not refusal:
                taken[kind_of(ext)] = BorrowedSeries(series.only(inside), self._config)
            elif ext in needed and self._is_essential(ext):
                why = refusal or f"{series.label} ({series.span_text}) is for other days"
                raise LhfaError(
                    f"The lake has no {INPUTS[ext].name}, and {self._station.name} cannot give "
                    f"it: {why}. Check the station's dates, or use another station.",
                    needs=[Need("station")],
                )
        return taken

    def _is_essential(self, ext: str) -> bool:
        config = self._config
        others = [one for one in (*self._timed, *self._station.series) if one != ext]
        codes = computed_codes(config)
        return any(lacking_inputs(code, "revised", others, config.longwave) for code in codes)

    def _filler(self, lake: Hourly, refused: bool) -> Filler:
        sunlight = self._series.get("sw")
        return Filler(
            {ext: np.where(self._open, values, np.nan) for ext, values in lake.items()},
            {} if refused else self._other,
            self._hours.starts % DAY // HOUR,
            self._deeper,
            slow_sunlight=sunlight is not None and sunlight.step > HOUR,
        )

    def prepared(self, wanted: list[str], needed: list[str]) -> PreparedInputs:
        config, (day_to_day, refusal) = self._config, self._verdict()
        taken = self._borrow(wanted, needed, refusal)
        completed = self._lake | {ext: one.on(self._hours, []).values for ext, one in taken.items()}
        filler = self._filler(completed, bool(refusal))
        sources: dict[str, Source] = {**self._timed, **self._own, **taken}
        gaps: list[Gap] = []
        filled = {}
        for ext, own in self._own.items():  # air temperature comes before humidity, which needs it
            empty = Gaps(*marked_runs(np.isnan(self._lake[ext]) & self._open))
            values, origins = self._fill(filler, ext, empty, completed.get("airT"))
            completed[ext] = completed[ext].copy()
            completed[ext][empty.hours] = values
            filled[ext] = np.isnan(self._lake[ext]) & ~np.isnan(completed[ext])
            if own.series.ext not in wanted:
                continue
            reasons = filler.why_not(ext, empty.hours) if np.isnan(values).any() else origins
            if refusal and ext != "wtr":
                reasons = np.full(values.size, "the station was refused")
            gaps += self._listed(own.series.ext, empty.hours, origins, reasons)
            has_holes = empty.hours.size or not own.series.is_unbroken
            serves = ext == "wtr" or (ext in self._other and not refusal)
            if has_holes and serves and not np.isnan(completed[ext]).all():
                sources[ext] = FilledSeries(own, completed[ext], self._span, config)
        for ext, one in taken.items():
            holes = Spans.of_steps(self._hours, np.isnan(completed[ext]) & self._open)
            gaps += (Gap(one.series.ext, *hole, "", filling.STATION_SILENT) for hole in holes)

        heights = {one.series.ext: self._height(ext) for ext, one in taken.items()}
        start, end = bounds(config.period)
        account = Filling(
            self._station.name,
            0 if refusal else self._shift,
            day_to_day,
            refusal,
            tuple(self._agreements()),
            tuple(
                gap._replace(start=int(max(gap.start, start)), end=int(min(gap.end, end)))
                for gap in gaps
                if gap.start < end and gap.end > start
            ),
            heights,
        )
        on_open_water = {ext: np.where(self._open, one, np.nan) for ext, one in completed.items()}
        hours = FilledHours(self._hours, filler, on_open_water, filled)
        shown = self._station.series if refusal else self._series
        return PreparedInputs(
            sources, _with_borrowed(config, heights), account, hours, list(shown.values())
        )

    def _height(self, ext: str) -> float | None:
        """Of the station's sensor [m]; the lake's setting if unknown. Sunlight has none."""
        if ext not in HEIGHTS:
            return None
        return self._station.heights.get(ext, getattr(self._config, HEIGHTS[ext]))

    def _fill(self, filler: Filler, ext: str, gaps: Gaps, air: Array | None) -> tuple[Array, Array]:
        """The values for the gaps' hours, and where each is from."""
        if not gaps.hours.size:
            return np.empty(0), np.empty(0, object)
        if ext == "wtr":
            return filler.water(gaps, filling.LONGEST_INTERPOLATION)
        values = filler.values(ext, gaps, None if air is None else air[gaps.hours])
        values = within_limits(ext, values, self._config)
        return values, np.where(np.isnan(values), "", self._station.name)

    def _listed(self, ext: str, hours: Array, origins: Array, reasons: Array) -> Iterator[Gap]:
        """A gap is split where its source, or the reason why it has none, changes."""
        reasons = np.where(origins == "", reasons, "")
        same = (np.diff(hours) == 1) & (origins[1:] == origins[:-1]) & (reasons[1:] == reasons[:-1])
        cuts = [0, *np.flatnonzero(~same) + 1, hours.size] if hours.size else []
        for first, stop in pairwise(cuts):
            start = self._hours.start + HOUR * int(hours[first])
            end = start + HOUR * int(stop - first)
            yield Gap(ext, start, end, str(origins[first]), str(reasons[first]))


def _with_borrowed(config: Config, heights: Mapping[str, float | None]) -> Config:
    """An uncorrected input biases the fluxes as the scheme does. The worst seen counts as 2 sd."""
    errors = [np.abs(BORROWED_ERRORS[ext]).max() / 2 for ext in heights if ext in BORROWED_ERRORS]
    if not errors:
        return config
    changes = {HEIGHTS[ext]: height for ext, height in heights.items() if height}
    accuracy = min(100, math.hypot(config.accuracy_scheme, *errors))
    return with_settings(config, changes | {"accuracy_scheme": accuracy})
