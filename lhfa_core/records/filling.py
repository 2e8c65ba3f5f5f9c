"""Filling the gaps in a lake's hourly means from a station's, or from the next sensor down.

The method was worked out for this program; docs/season.md gives its scores. Arrays hold one mean
for each hour of the lake's span, and NaN where there is none. Sunlight is `sw`, in W/m².
"""

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from itertools import combinations

import numpy as np

from lhfa_core.base.arrays import Array, means
from lhfa_core.base.progress import report
from lhfa_core.base.threads import slices
from lhfa_core.physics import air

Hourly = Mapping[str, Array]  # by extension

FEWEST_HOURS = 336  # that both records have
FARTHEST_HOURS = 90 * 24  # from the nearest of those
LONGEST_INTERPOLATION = 7 * 24  # h, of water temperature
LEAST_DAY_TO_DAY = 0.5  # real pairs give 0.84 to 0.99, and wrong dates at most 0.27
LARGEST_SHIFT = 14  # h
STATION_SILENT = "the station has no values then"
_WHOLE_DAY = 18  # shared hours
_LEAST_SHIFT = 2  # h; air over water really does lag by an hour
_MEMORY = 30 * 24  # h, over which an hour's weight in a fit falls to 1/e
_EDGE_MEMORY = 6  # h, over which the residual at a gap's edge does
_RIDGE = 1.0  # K²


def correlation(first: Array, second: Array, fewest: int = 48) -> float:
    """Over the pairs that both have; NaN if those are too few, or either never changes."""
    shared = ~np.isnan(first + second)
    if np.count_nonzero(shared) < fewest:
        return np.nan
    first, second = (values[shared] - values[shared].mean() for values in (first, second))
    spread = np.sqrt(np.sum(first**2) * np.sum(second**2))
    return float(np.sum(first * second) / spread) if spread > 1e-12 else np.nan


def clock_shift(lake: Hourly, station: Hourly) -> int:
    """Hours to add to the station's clock. Its arrays have `LARGEST_SHIFT` more at each end."""

    def fit(ext: str, shift: int) -> float:
        first = LARGEST_SHIFT - shift
        return correlation(lake[ext], station[ext][first : first + lake[ext].size])

    shared = [ext for ext in lake if ext in station and not np.isnan(fit(ext, 0))]
    shifts = range(-LARGEST_SHIFT, LARGEST_SHIFT + 1)
    if not shared:
        return 0
    clocks = ["sw"] if "sw" in shared else shared
    fits = [[fit(ext, shift) for shift in shifts] for ext in clocks]
    best = shifts[int(np.nanargmax(np.mean(fits, axis=0)))]
    return best if abs(best) >= _LEAST_SHIFT else 0


def day_to_day(lake: Array, station: Array, days: Array) -> float:
    """How well the changes from one daily mean to the next agree. `days` number the hours."""
    shared = ~np.isnan(lake + station)
    whole = np.bincount(days, shared) >= _WHOLE_DAY
    lake_changes, station_changes = (
        np.diff(np.where(whole, means(days[shared], values[shared], whole.size), np.nan))
        for values in (lake, station)
    )
    return correlation(lake_changes, station_changes, fewest=10)


def _dew_point(record: Hourly) -> Array:
    humidity = np.maximum(record["rh"], 1)  # air with no vapour has no dew point
    return air.saturation_temperature(air.vapour_pressure(record["airT"], humidity))


def _smoothed(values: Array) -> Array:
    """The centred 3-hour mean, in the hours that have a value."""
    known = ~np.isnan(values)
    total, count = (np.convolve(one, np.ones(3))[1:-1] for one in (np.nan_to_num(values), known))
    return np.where(known, total / np.maximum(count, 1), np.nan)


class Gaps:
    """Runs of hours, each from a first hour to before a stop. Trial gaps may overlap."""

    def __init__(self, firsts: Array, stops: Array) -> None:
        self.firsts, self.stops, lengths = firsts, stops, stops - firsts
        self.of_hour = np.repeat(np.arange(firsts.size), lengths)  # the gap of each of `hours`
        self.hours = np.arange(lengths.sum()) + (stops - np.cumsum(lengths))[self.of_hour]

    def edges(self, values: Array) -> tuple[Array, Array]:
        """For each of the hours, the values just before and just after its gap."""
        padded = np.pad(values, 1, constant_values=np.nan)
        return padded[self.firsts][self.of_hour], padded[self.stops + 1][self.of_hour]

    def distances(self) -> tuple[Array, Array]:
        """For each of the hours, how many hours away those are."""
        return self.hours - self.firsts[self.of_hour] + 1, self.stops[self.of_hour] - self.hours


def _fading_sums(values: Array) -> Array:
    """Column h is the sum of the columns before h, each times exp(−its distance / 30 days)."""
    sums = np.zeros((values.shape[0], values.shape[1] + 1))
    for hours in slices(values.shape[1], 100 * _MEMORY):  # so that the growth cannot overflow
        growth = np.exp(np.arange(values[:, hours].shape[1]) / _MEMORY)
        running = sums[:, [hours.start]] + np.cumsum(values[:, hours] * growth, axis=1)
        sums[:, 1:][:, hours] = running * (np.exp(-1 / _MEMORY) / growth)
    return sums


class _MeansAround:
    """Means of some quantities outside a gap, weighted by exp(−distance from the gap / 30 days).

    Running sums from either end serve every gap, so the work does not grow with their number.
    """

    def __init__(self, quantities: Iterable[Array], shared: Array) -> None:
        self._hours = np.flatnonzero(shared)
        self._span = span = slice(self._hours[0], self._hours[-1] + 1)
        # The first row sums the weights themselves, by which the others are then divided.
        values = np.array([shared[span], *(one[span] for one in quantities)], float)
        values[:, ~shared[span]] = 0
        self._before, self._after = _fading_sums(values), _fading_sums(values[:, ::-1])

    def around(self, gaps: Gaps) -> Array:
        """A row for each quantity, and a column for each gap."""

        def sums(running: Array, hours_passed: Array) -> Array:
            within = hours_passed.clip(0, running.shape[1] - 1)
            return running[:, within] * np.exp(-(hours_passed - within).clip(0) / _MEMORY)

        both = sums(self._before, gaps.firsts - self._span.start)
        both += sums(self._after, self._span.stop - gaps.stops)
        return np.asarray(both[1:] / np.maximum(both[0], 1e-300))

    def reaches(self, hours: Array) -> Array:
        """Which hours are near enough to a shared one."""
        too_early = np.searchsorted(self._hours, hours - FARTHEST_HOURS)
        return np.searchsorted(self._hours, hours + FARTHEST_HOURS, "right") > too_early


class _Regression:
    """y − y₂ = a + b U₂ + c (Tw − T₂) + d (Tw − Td₂) + e sin(2πh/24) + f cos(2πh/24)

    Subscript 2 is the station. There is one weighted fit for each gap.
    """

    def __init__(self, difference: Array, terms: Array, ridge: Array, shared: Array) -> None:
        self._difference, self._terms, self._ridge = difference, terms, ridge
        self._pairs = np.triu_indices(len(terms))
        products = (terms[row] * terms[column] for row, column in zip(*self._pairs, strict=True))
        self._means = _MeansAround([*(terms * difference), *products], shared)

    def differences(self, gaps: Gaps) -> Array:
        """y − y₂ in the gaps' hours. Each gap's coefficients solve its normal equations."""
        size, (rows, columns) = len(self._terms), self._pairs
        moments = self._means.around(gaps).T
        normal = np.empty((len(moments), size, size))
        normal[:, rows, columns] = normal[:, columns, rows] = moments[:, size:]
        inverse = np.linalg.pinv(normal + np.diag(self._ridge), 1e-10, hermitian=True)
        coefficients = np.einsum("gij,gj->ig", inverse, moments[:, :size])

        def fitted(hours: Array, gap: Array | slice) -> Array:
            return np.asarray(np.sum(coefficients[:, gap] * self._terms[:, hours], axis=0))

        def residual(hours: Array) -> Array:
            inside = hours.clip(0, self._difference.size - 1)
            residuals = self._difference[inside] - fitted(inside, slice(None))
            return np.where(hours == inside, residuals, np.nan)[gaps.of_hour]

        edges = _carried_in(residual(gaps.firsts - 1), residual(gaps.stops), *gaps.distances())
        values = fitted(gaps.hours, gaps.of_hour) + edges
        return np.where(self._means.reaches(gaps.hours), values, np.nan)


def _carried_in(before: Array, after: Array, since: Array, until: Array) -> Array:
    """The residual at each edge of a gap, times exp(−Δt / 6 h).

    In a gap of a few hours the two edges tell much the same, and their sum would overshoot. So
    each first loses what the other already accounts for.
    """
    overlap = np.where(np.isnan(before + after), 0, np.exp(-(since + until) / _EDGE_MEMORY))
    before, after = np.nan_to_num(before), np.nan_to_num(after)
    from_before = (before - overlap * after) * np.exp(-since / _EDGE_MEMORY)
    from_after = (after - overlap * before) * np.exp(-until / _EDGE_MEMORY)
    return np.asarray((from_before + from_after) / (1 - overlap**2))


class Filler:
    """Gives values for any gaps, real or trial, and NaN where it has none.

    `deeper` gives the thermistors below the surface by name, from the top down.
    `slow_sunlight` says that the station's records are too long to show the sun's daily course.
    """

    def __init__(
        self,
        lake: Hourly,
        station: Hourly,
        hour_of_day: Array,
        deeper: Callable[[], Hourly],
        slow_sunlight: bool = False,
    ) -> None:
        self._lake, self._station, self._hour_of_day = dict(lake), dict(station), hour_of_day
        self._deeper, self._slow_sunlight = deeper, slow_sunlight
        self._by_dew_point = {"airT", "rh"} <= lake.keys() & station.keys()
        if {"airT", "rh"} <= station.keys():
            self._station["dew"] = _dew_point(station)
        if self._by_dew_point:
            self._lake["dew"] = _dew_point(lake)
        self._smooth = {ext: _smoothed(values) for ext, values in self._station.items()}
        self._fits: dict[tuple[str, tuple[str, ...]], _Regression | None] = {}

    def _fitted_as(self, ext: str) -> str:
        return "dew" if ext == "rh" and self._by_dew_point else ext

    def values(self, ext: str, gaps: Gaps, air_temperature: Array | None = None) -> Array:
        """For each of the gaps' hours. Humidity needs the air temperature in those hours."""
        report()
        if ext == "wtr":
            return self.water(gaps)[0]
        if ext not in self._station:
            return np.full(gaps.hours.size, np.nan)
        if ext == "sw":
            return self._sunlight(gaps)
        values = self._weather(self._fitted_as(ext), gaps)
        if self._fitted_as(ext) == "dew":
            return air.relative_humidity(air.saturation_vapour_pressure(values), air_temperature)
        return values

    def has_station(self, exts: Iterable[str]) -> Array:
        """The hours in which the station has all of these inputs that it measures at all."""
        values = (self._station[ext] for ext in exts if ext in self._station)
        return ~np.isnan(sum(values, np.zeros(self._hour_of_day.size)))

    def why_not(self, ext: str, hours: Array) -> Array:
        """For each of these hours that could not be filled, the reason."""
        if ext == "wtr":
            days = LONGEST_INTERPOLATION // 24
            reason = f"no deeper sensor can serve, and it cannot be bridged within {days} days"
            return np.full(hours.size, reason)
        if ext not in self._station:
            return np.full(hours.size, "the station does not measure it")
        lake, station = (record[self._fitted_as(ext)] for record in (self._lake, self._station))
        shared = ~np.isnan(lake + station)
        if (count := np.count_nonzero(shared)) < FEWEST_HOURS:
            reason = f"the two records share only {count} hours of it; {FEWEST_HOURS} are needed"
            return np.full(hours.size, reason)
        return np.select(
            [np.isnan(station[hours]), ~_MeansAround([], shared).reaches(hours)],
            [
                STATION_SILENT,
                f"it is over {FARTHEST_HOURS // 24} days from any hour that both records have",
            ],
            "the air temperature is missing too",
        )

    @cached_property
    def _terms(self) -> dict[str, Array]:
        """Those of the regression that depend on an input, as far as the inputs are there."""
        terms = {"wnd": self._smooth["wnd"]} if "wnd" in self._smooth else {}
        known = np.flatnonzero(~np.isnan(self._lake.get("wtr", np.nan)))
        if known.size:
            water = np.interp(np.arange(self._hour_of_day.size), known, self._lake["wtr"][known])
            terms |= {
                ext: water - self._smooth[ext] for ext in ("airT", "dew") if ext in self._smooth
            }
        return terms

    def _fit(self, ext: str, names: tuple[str, ...]) -> _Regression | None:
        if (ext, names) not in self._fits:
            angle = 2 * np.pi * self._hour_of_day / 24
            fixed = [np.ones(angle.size), np.sin(angle), np.cos(angle)]
            terms = np.array([*fixed, *(self._terms[name] for name in names)])
            ridge = np.array([0, 0, 0, *(0 if name == "wnd" else _RIDGE for name in names)])
            difference = self._lake[ext] - self._smooth[ext]
            shared = ~np.isnan(difference + terms.sum(axis=0))
            enough = np.count_nonzero(shared) >= FEWEST_HOURS
            self._fits[ext, names] = (
                _Regression(difference, terms, ridge, shared) if enough else None
            )
        return self._fits[ext, names]

    def _weather(self, ext: str, gaps: Gaps) -> Array:
        """Each hour is fitted with as many terms as the station has inputs for in that hour."""
        station = self._smooth[ext][gaps.hours]
        values = np.full(station.size, np.nan)
        for count in range(len(self._terms), -1, -1):
            for names in combinations(self._terms, count):
                known = station + sum(self._terms[name][gaps.hours] for name in names)
                wanted = np.isnan(values) & ~np.isnan(known)
                if wanted.any() and (fit := self._fit(ext, names)):
                    values[wanted] = (station + fit.differences(gaps))[wanted]
        return values

    @cached_property
    def _sunlight_means(self) -> _MeansAround | None:
        lake, station = self._lake["sw"], self._station["sw"]
        shared = ~np.isnan(lake + station)
        if np.count_nonzero(shared) < FEWEST_HOURS:
            return None
        if not self._slow_sunlight:
            return _MeansAround([lake, station], shared)
        by_hour = (
            one * (self._hour_of_day == hour) for one in (lake, station) for hour in range(24)
        )
        return _MeansAround(by_hour, shared)

    def _sunlight(self, gaps: Gaps) -> Array:
        """The station's, times the ratio of the two means; if it is slow, of that hour's means."""
        if self._sunlight_means is None:
            return np.full(gaps.hours.size, np.nan)
        lake, station = np.split(self._sunlight_means.around(gaps), 2)
        ratios = np.divide(lake, station, out=np.zeros(lake.shape), where=station > 1e-6)
        row = self._hour_of_day[gaps.hours] if self._slow_sunlight else 0
        values = self._station["sw"][gaps.hours] * ratios[row, gaps.of_hour]
        return np.where(self._sunlight_means.reaches(gaps.hours), values, np.nan)

    @cached_property
    def _offsets(self) -> list[tuple[str, Array, _MeansAround]]:
        offsets = []
        for name, below in self._deeper().items():
            offset = self._lake["wtr"] - below
            shared = ~np.isnan(offset)
            if np.count_nonzero(shared) >= FEWEST_HOURS:
                offsets.append((name, below, _MeansAround([offset], shared)))
        return offsets

    def water(self, gaps: Gaps, longest: float = np.inf) -> tuple[Array, Array]:
        """The next sensor down plus its mean offset, or else a straight line of `longest` hours.

        Gives the values, and where each is from.
        """
        (before, after), (since, until) = gaps.edges(self._lake["wtr"]), gaps.distances()
        line = (before * until + after * since) / (since + until)
        values = np.where(since + until - 1 <= longest, line, np.nan)
        sources = np.where(np.isnan(values), "", "interpolation").astype(object)
        for name, below, offsets in reversed(self._offsets):  # the shallowest has the last word
            moved = below[gaps.hours] + offsets.around(gaps)[0, gaps.of_hour]
            serves = ~np.isnan(moved) & offsets.reaches(gaps.hours)
            values[serves], sources[serves] = moved[serves], name
        return values, sources
