"""The error of a filled gap, from trial gaps that are cut from the lake's own record and filled.

With s = the mean |filled flux| in a gap + the record's mean |flux|, the error of a gap's mean flux
is RMS(trial error / s) × its own s.
"""

from collections.abc import Collection

import numpy as np

from lhfa_core.base.arrays import Array, means
from lhfa_core.base.progress import report
from lhfa_core.base.times import HOUR
from lhfa_core.physics import air, longwave
from lhfa_core.records.filling import Gaps, Hourly
from lhfa_core.records.season import FillError
from lhfa_core.records.spans import marked_runs
from lhfa_core.revised.station import FilledHours, PreparedInputs
from lhfa_core.revised.steps import within_limits
from lhfa_core.revised.turbulence import turbulence_by_blocks
from lhfa_core.settings.config import Config
from lhfa_core.settings.outputs import Group

_MOST_TRIALS, _MOST_LENGTHS = 30, 4
_MINOR_SHARE = 0.25  # an input that is filled for less of a gap than this is not cut in its trials
_ABSORBED, _SKY_EMISSIVITY = 0.93, 0.8  # typical values do for the size of an error


def fill_errors(prepared: PreparedInputs, codes: Collection[str]) -> tuple[FillError, ...]:
    """Of Evap and Qtot, as far as they are among `codes`."""
    hours = prepared.hours
    if not (hours and codes and any(marked.any() for marked in hours.filled.values())):
        return ()
    if len(codes) > 1 and np.any(hours.filled.get("sw", False)):
        # A long gap in sunlight would hide a shorter one in the weather that Evap rests on.
        return tuple(error for code in codes for error in fill_errors(prepared, [code]))
    report("The error of the filling")
    trials = _Trials(hours, prepared.config, codes)
    filled = {ext: hours.filled[ext] for ext in trials.inputs if ext in hours.filled}
    firsts, stops = marked_runs(trials.filled & ~np.isnan(trials.fluxes["Evap"]))
    if not firsts.size:
        return ()
    gaps = Gaps(firsts, stops)
    shares = np.array(
        [means(gaps.of_hour, one[gaps.hours], firsts.size) for one in filled.values()]
    )
    is_major = shares >= _MINOR_SHARE * shares.max(axis=0)
    kinds, kind_of_gap = np.unique(is_major, return_inverse=True, axis=1)
    errors = {code: trials.scale(code, gaps, trials.fluxes[code][gaps.hours]) for code in codes}
    for number, kind in enumerate(kinds.T):
        cut = [ext for ext, is_cut in zip(filled, kind, strict=True) if is_cut]
        alike = kind_of_gap.ravel() == number
        for code, relative in trials.relative_errors(cut, (stops - firsts)[alike]).items():
            errors[code][alike] *= relative
    starts, ends = (hours.grid.start + HOUR * edges for edges in (firsts, stops))
    return tuple(
        FillError(start, end, {code: float(np.nan_to_num(errors[code][gap])) for code in codes})
        for gap, (start, end) in enumerate(zip(starts.tolist(), ends.tolist(), strict=True))
    )


class _Trials:
    def __init__(self, hours: FilledHours, config: Config, codes: Collection[str]) -> None:
        self._hours, self._config, self._codes = hours, config, codes
        self.inputs = (Group.TOTAL if "Qtot" in codes else Group.TURBULENT).inputs
        self.fluxes = self._fluxes(hours.completed)
        self.filled = np.any([hours.filled[e] for e in self.inputs if e in hours.filled], axis=0)
        self._measured = ~self.filled & ~np.isnan(self.fluxes["Evap"])
        whole = np.zeros(self.filled.size, int)
        self._usual = {code: means(whole, np.abs(self.fluxes[code]), 1)[0] for code in codes}

    def _fluxes(self, weather: Hourly) -> dict[str, Array]:
        readings = [weather[ext] for ext in Group.TURBULENT.inputs]
        pressure = np.broadcast_to(air.standard_pressure(self._config.altitude), readings[0].size)
        fluxes = turbulence_by_blocks([*readings, pressure], self._config, ("Evap", "Qe", "Qh"))
        if "Qtot" in self._codes:
            sky = _SKY_EMISSIVITY * longwave.outgoing_longwave(weather["airT"])
            radiation = _ABSORBED * weather["sw"] + sky - longwave.outgoing_longwave(weather["wtr"])
            fluxes["Qtot"] = radiation - fluxes["Qe"] - fluxes["Qh"]
        return fluxes

    def scale(self, code: str, gaps: Gaps, filled: Array) -> Array:
        """s for each gap, from the filled flux in its hours."""
        return np.asarray(means(gaps.of_hour, np.abs(filled), gaps.firsts.size) + self._usual[code])

    def relative_errors(self, cut: list[str], lengths: Array) -> dict[str, Array]:
        """RMS(trial error / s) for gaps of these lengths [h] in the `cut` inputs."""
        # The trials lie where these inputs are measured, and could have been filled.
        usable = np.flatnonzero(self._measured & self._hours.filler.has_station(cut))
        lengths = np.minimum(lengths, max(usable.size // 4, 1))
        tried = np.unique(lengths)
        if tried.size > _MOST_LENGTHS:
            tried = np.unique(np.geomspace(tried[0], tried[-1], _MOST_LENGTHS).round().astype(int))
        found = [self._relative_error(cut, usable, int(length)) for length in tried]
        return {
            code: np.interp(np.log(lengths), np.log(tried), [one[code] for one in found])
            for code in self._codes
        }

    def _relative_error(self, cut: list[str], usable: Array, length: int) -> dict[str, float]:
        unknown = dict.fromkeys(self._codes, 0.5)  # as large as a typical flux
        if not usable.size:
            return unknown
        firsts = np.arange(usable[0], usable[-1] - length + 2, max(length // 2, 1))
        counts = np.searchsorted(usable, firsts + length) - np.searchsorted(usable, firsts)
        firsts = firsts[counts >= min(0.8 * length, 0.8 * counts.max())]
        firsts = firsts[
            np.unique(np.linspace(0, firsts.size - 1, _MOST_TRIALS).round().astype(int))
        ]
        gaps = Gaps(firsts, firsts + length)
        weather = {ext: values[gaps.hours] for ext, values in self._hours.completed.items()}
        for ext in cut:
            values = self._hours.filler.values(ext, gaps, weather["airT"])
            weather[ext] = within_limits(ext, values, self._config)
        fluxes, errors = self._fluxes(weather), {}
        for code in self._codes:
            truth = np.where(self._measured, self.fluxes[code], np.nan)[gaps.hours]
            error = means(gaps.of_hour, fluxes[code] - truth, firsts.size)
            relative = error / self.scale(code, gaps, fluxes[code])
            if not np.isnan(relative).all():
                errors[code] = float(np.sqrt(np.nanmean(relative**2)))
        return unknown | errors
