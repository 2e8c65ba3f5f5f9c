"""Two runs side by side: what differs in their settings, and in their numbers."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Notice, ordered
from lhfa_core.base.progress import report
from lhfa_core.base.times import duration_text
from lhfa_core.base.wording import listed
from lhfa_core.results.period import rows_span, span_text
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import (
    ENOUGH,
    HEAT_FLUXES,
    Periods,
    in_budget,
    quantities,
    whole_record,
)
from lhfa_core.settings.config import SETTINGS, settings_in_force
from lhfa_core.settings.outputs import OUTPUTS

IDENTICAL = "identical, to the file's rounding"
_NO_NUMBERS = ("outputs", "extra_outputs", "plot", "write")  # a notice tells of the outputs


def _on_rows_of(result: Result, target: Result, codes: list[str]) -> dict[str, Array]:
    """A result's outputs, averaged over each row of another that has rows at least as long."""
    edges = np.union1d(target.time, target.time + target.durations)
    open_water, rows = Periods(result, edges[:-1], edges), np.searchsorted(edges, target.time)
    same_rows = result.step == target.step and not ((result.time - edges[0]) % target.step).any()
    columns = {}
    for code in codes:
        values, periods = result.columns[code], open_water.of(code)
        if same_rows:
            places = np.searchsorted(result.time, target.time).clip(max=values.size - 1)
            columns[code] = np.where(result.time[places] == target.time, values[places], np.nan)
        else:
            typical = periods.median(values) if OUTPUTS[code].ratio else periods.mean(values)
            columns[code] = np.where(periods.coverage(values) >= ENOUGH, typical, np.nan)[rows]
    return columns


@dataclass(frozen=True)
class Comparison:
    """Both runs on the same rows. A difference is `current` minus `other`."""

    current: Result
    other: Result
    other_name: str  # such as "previous run"

    @cached_property
    def codes(self) -> list[str]:
        """The outputs that both have, the heat fluxes first."""
        shared = self.current.columns.keys() & self.other.columns.keys()
        return [c for c in dict.fromkeys([*HEAT_FLUXES, *quantities(self.current)]) if c in shared]

    @cached_property
    def aligned(self) -> tuple[Result, Result]:
        """The shared outputs of `current` and of `other`, on the longer rows of the two."""
        coarse = self.other if self.other.step > self.current.step else self.current

        def on_coarse_rows(run: Result) -> Result:
            if run is coarse:
                columns = {code: run.columns[code] for code in self.codes}
            else:
                columns = _on_rows_of(run, coarse, self.codes)
            return Result(coarse.time, coarse.step, columns, notices=[], config=None)

        return on_coarse_rows(self.current), on_coarse_rows(self.other)

    def difference(self, code: str) -> Array:
        current, other = self.aligned
        return current.columns[code] - other.columns[code]

    def identical(self, code: str) -> bool:
        """Whether the rows that both have differ by no more than a results file's last digit."""
        difference = abs(self.difference(code))
        shared = ~np.isnan(difference)
        sizes = abs(self.aligned[0].columns[code][shared])
        # The file keeps four decimals, and at least five digits. Near zero, those are mere noise.
        last_digit = 1.001e-4 * 10 ** np.floor(np.log10(sizes.clip(1e-300, 1)))
        noise = 1e-9 * sizes.max(initial=0)
        return bool(shared.any() and (difference[shared] <= last_digit + noise).all())

    def verdict(self) -> str:
        """How the numbers of the two runs stand to each other, in a sentence."""
        same = [code for code in self.codes if self.identical(code)]
        if len(same) < len(self.codes):
            others = f" The others are {IDENTICAL}." if same else ""
            return (
                f"Outputs that differ: {len(self.codes) - len(same)} of {len(self.codes)}.{others}"
            )
        same_rows = all(
            np.sum(~np.isnan(run.columns[code])) == np.sum(~np.isnan(self.difference(code)))
            for code in same
            for run in (self.current, self.other)
        )
        rows = "" if same_rows else " that both have"
        return f"In all rows{rows}, the results are {IDENTICAL}."

    def means(self) -> dict[str, Array]:
        """Each output in both runs, over the rows that both have. Heat fluxes share their rows."""
        shared = {code: ~np.isnan(self.difference(code)) for code in self.codes}
        current, other = (
            whole_record(
                replace(
                    run, columns={c: np.where(shared[c], run.columns[c], np.nan) for c in shared}
                )
            )
            for run in self.aligned
        )
        table = []
        for code, rows in shared.items():
            report()
            now, then = current.typical(code)[0], other.typical(code)[0]
            count = np.sum(rows & current.budget_rows if in_budget(code) else rows)
            label = OUTPUTS[code].label + (", median" if OUTPUTS[code].ratio else "")
            table.append((label, now, then, 0.0 if self.identical(code) else now - then, count))
        names = ("output", "this run", "other run", "difference", "rows")
        return dict(zip(names, map(np.array, zip(*table, strict=True)), strict=True))

    def changes(self) -> list[tuple[str, str, str]]:
        """Each setting or input that differs: its name, and its value in each of the runs."""
        current, other = self.current, self.other
        if current.config is None or other.config is None:
            return []
        now, then = settings_in_force(current.config), settings_in_force(other.config)
        changes = [
            (SETTINGS[name].label, now[name] or "not set", then[name] or "not set")
            for name in now
            if name in then and name not in _NO_NUMBERS and now[name] != then[name]
        ]
        # Of the settings that only one method has, those at their default would be mere clutter.
        for name, setting in SETTINGS.items():
            texts = now.get(name), then.get(name)
            usual = setting.kind.text(setting.default)
            if None in texts and name not in _NO_NUMBERS and set(texts) - {None, usual}:
                changes.append((setting.label, texts[0] or "not used", texts[1] or "not used"))
        for name in dict.fromkeys([*current.files, *other.files]):
            if name not in current.files:
                changes.append((name, "not used", "used"))
            elif name not in other.files:
                changes.append((name, "used", "not used"))
            elif current.files[name] != other.files[name]:
                changes.append((name, "changed contents", "earlier contents"))
        return changes

    def notices(self) -> list[Notice]:
        """What to know about the comparison, and the warnings that only the other run has."""
        warnings = [
            Caution(f"Other run: {notice}")
            for notice in self.other.notices
            if isinstance(notice, Caution) and notice not in self.current.notices
        ]
        return ordered([*self._remarks(), *warnings])

    def _remarks(self) -> Iterator[Notice]:
        current, other = self.current, self.other
        if current.lake and other.lake and current.lake != other.lake:
            yield Caution(f"This run is of {current.lake}, but the other is of {other.lake}.")
        if current.step != other.step:
            short, long = map(duration_text, sorted([current.step, other.step]))
            yield Notice(
                f"The rows of {short} were averaged to the rows of {long} for the comparison, "
                f"where they cover at least {100 * ENOUGH:g} % of one."
            )
        for run, which in ((current, "this run"), (other, "the other run")):
            if alone := [code for code in quantities(run) if code not in self.codes]:
                yield Notice(f"Not compared, because only {which} has them: {listed(alone)}.")


def compare_runs(current: Result, other: Result, other_name: str) -> Comparison:
    """Refuses two runs that have nothing in common."""
    comparison = Comparison(current, other, other_name)
    if not comparison.codes:
        raise LhfaError(
            "The two runs have no output in common: the other has "
            f"{listed(list(other.columns))}. Add one of those and run again."
        )
    if all(np.isnan(comparison.difference(code)).all() for code in comparison.codes):
        raise LhfaError(
            "The two runs have no row with values in common: this one covers "
            f"{span_text(*rows_span(current))}, and the other {span_text(*rows_span(other))}. "
            "Choose another run, or change the period."
        )
    return comparison
