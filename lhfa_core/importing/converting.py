"""A table's chosen columns, turned into the quantities and units of the lake files."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.wording import counted, listed
from lhfa_core.headers.conversion import converted, record_lengths
from lhfa_core.headers.depths import deep_rows, shallow_rows, unknown_length_unit
from lhfa_core.headers.units import HUMIDITY_AS
from lhfa_core.importing.choosing.candidates import describe, fits_unit
from lhfa_core.importing.choosing.proposal import Chosen
from lhfa_core.importing.choosing.repeated_rows import one_for_each, places_question
from lhfa_core.importing.choosing.selection import Selection
from lhfa_core.importing.columns import Column
from lhfa_core.importing.questions import DEPTH, Question
from lhfa_core.physics import air
from lhfa_core.records.series import codes_notice
from lhfa_core.settings.inputs import INPUTS, SEA_LEVEL_PRESSURE, sensor_name
from lhfa_core.settings.units import Unit
from lhfa_core.tables.repeats import groups_of

_MOST_DEPTHS = 200


@dataclass
class LakeTable:
    """What becomes, or was, a lake file. The first column is the one that a run uses."""

    time: Array
    columns: dict[str, Array]
    texts: dict[str, list[str]] = field(default_factory=dict)  # what a column's numbers stand for
    time_title: str = "dateTime"

    @property
    def main_title(self) -> str:
        return next(iter(self.columns))

    @property
    def main_values(self) -> Array:
        return self.columns[self.main_title]

    def column(self, title: str) -> Array:
        """All NaN if there is none of that title."""
        return self.columns[title] if title in self.columns else np.full(self.time.size, np.nan)

    def main_at(self, time: Array) -> Array:
        """The first column at these times; NaN where it has no record."""
        places = np.searchsorted(self.time, time).clip(max=self.time.size - 1)
        return np.where(self.time[places] == time, self.main_values[places], np.nan)


def _side_by_side(titles: Sequence[str], parts: Sequence[LakeTable]) -> LakeTable:
    time = parts[0].time
    if any(not np.array_equal(part.time, time) for part in parts):
        time = np.unique(np.concatenate([part.time for part in parts]))
    return LakeTable(time, {t: part.main_at(time) for t, part in zip(titles, parts, strict=True)})


@dataclass
class Conversion:
    selection: Selection
    altitude: float | None
    notices: list[Notice]
    questions: list[Question]

    def _values(self, column: Column, ext: str, unit: Unit, signed: bool = False) -> Array:
        label, readings = self.selection.label, self.selection.readings(column)
        self.notices += readings.notices
        stamps = self.selection.download.format.stamps or "start"
        seconds = record_lengths(label, readings.time, stamps) if unit.is_total else 1
        raw = readings.values
        result = converted(np.abs(raw) if signed else raw, unit, ext, seconds)
        if (coded := np.isnan(result) & ~np.isnan(raw)).any():
            self.notices.append(codes_notice(f"{label}, {column.name}", raw[coded]))
        return result

    def _series(
        self, column: Column, values: Array, kept: Array | slice = slice(None)
    ) -> LakeTable:
        readings = self.selection.readings(column)
        rows, time = readings.rows[kept], readings.time[kept]
        (time,), values = one_for_each(
            self.selection, column, rows, [time], values[kept], self.notices, self.questions
        )
        return LakeTable(
            time, {"wtr" if column.depth is None else sensor_name(column.depth): values}
        )

    def _chain_in_rows(self, column: Column, values: Array, depths: Array) -> LakeTable:
        readings, known = self.selection.readings(column), ~np.isnan(depths) & ~np.isnan(values)
        if lost := np.count_nonzero(~known & ~np.isnan(values)):
            count = counted(int(lost), "temperature")
            self.notices.append(Caution(f"{self.selection.label}: {count} with no depth left out."))
        keys, rows = [readings.time[known], depths[known]], readings.rows[known]
        (time, depths), values = one_for_each(
            self.selection, column, rows, keys, values[known], self.notices, self.questions
        )
        stamps, rows = np.unique(time, return_inverse=True)
        levels, places = np.unique(depths, return_inverse=True)
        chain = np.full((levels.size, stamps.size), np.nan)
        chain[places, rows] = values
        return LakeTable(stamps, dict(zip(map(sensor_name, levels.tolist()), chain, strict=True)))

    def _with_depths(self, column: Column, values: Array, depths: Array) -> LakeTable:
        """A row for each depth, a profiler, or one sensor that stays at about one depth."""
        selection, time = self.selection, self.selection.readings(column).time
        if depth_readings := selection.depth_readings():
            self.notices += depth_readings.notices
        layout, index = selection.download.layout, selection.depths or 0
        name = layout.name(index)
        self.notices += unknown_length_unit(selection.label, name, layout.units[index])
        known = ~np.isnan(values) & ~np.isnan(depths)
        levels, counts = np.unique(depths[known], return_counts=True)
        stamps = np.unique(time[known]).size
        in_rows = stamps <= 0.7 * groups_of([time[known], depths[known]])[1].size
        # The first column becomes the surface, so it must not be one that is seldom read.
        regular = levels[counts >= stamps / 2]
        if in_rows and levels.size <= _MOST_DEPTHS and regular.size and regular[0] <= levels[0] + 1:
            if (above := known & (depths < regular[0])).any():
                self.notices.append(
                    Notice(
                        f"{selection.label}: {counted(int(above.sum()), 'temperature')} above "
                        f"{regular[0]:g} m left out, because most profiles start there."
                    )
                )
            return self._chain_in_rows(column, np.where(above, np.nan, values), depths)
        rows = selection.readings(column).rows
        if question := places_question(selection, column, rows, time, values):
            self.questions.append(question)
        depths = np.where(np.isnan(values), np.nan, depths)
        kept = shallow_rows(time, depths) | np.isnan(values)
        for doubt in deep_rows(selection.label, name, depths[kept]):
            text = f"{doubt} If it is not, leave it out."
            self.notices.append(Caution(text).needing(Need("map", f"{DEPTH}=none")))
        if kept.all():
            return self._series(column, values)
        kept, taken = kept & ~np.isnan(values), depths[kept & known]
        self.notices.append(
            Caution(
                f"{selection.label}: the depths vary, so only the {kept.sum():,} shallowest of "
                f"{np.count_nonzero(~np.isnan(values)):,} readings were taken, from "
                f"{taken.min():g} to {taken.max():g} m. If {name} is not the sensor's depth, leave "
                "it out."
            ).needing(Need("map", f"{DEPTH}=none"))
        )
        title = sensor_name(round(2 * np.median(taken)) / 2)
        return _side_by_side([title], [self._series(column, values, kept)])

    def _water(self, columns: Sequence[Column], unit: Unit) -> LakeTable:
        first, parts, titles = columns[0], [], list[str]()
        readings = self.selection.readings(first)
        depths = self.selection.depths_at(readings.rows)
        # Beside a column that names its own depth, a column of depths is the lake's.
        repeats = np.count_nonzero(np.diff(np.sort(readings.time)) == 0)
        fixed = first.depth is not None and repeats < 0.3 * readings.time.size
        if first.above_bed and first.depth is None:
            text = (
                f"{self.selection.label}: {first.name} seems to give a height above the bed, so it "
                "may not be the surface temperature. Give its depth, or choose another column."
            )
            self.notices.append(Caution(text).needing(Need("depth", f"{first.name}=METRES")))
        if depths is not None and len(columns) == 1 and not fixed:
            return self._with_depths(first, self._values(first, "wtr", unit), depths.round(3))
        first_unit = first.stated_unit("wtr")
        about_repeats: list[Notice] = []
        for column in sorted(columns, key=lambda column: column.depth or 0):
            stated = column.stated_unit("wtr")
            own_unit = stated if isinstance(stated, Unit) and stated != first_unit else unit
            values, told = self._values(column, "wtr", own_unit), len(self.notices)
            parts.append(self._series(column, values))
            # Repeated rows are much the same for every sensor, so only the first is told of.
            about_repeats += self.notices[told:]
            self.notices[told:] = about_repeats[:1]
            title = parts[-1].main_title
            # With its unit in its name, a run would convert a second sensor again.
            name = f"sensor {column.index + 1} of the download" if stated else column.name
            titles.append(f"{title} ({name})" if title in titles else title)
        return _side_by_side(titles, parts)

    def _relative_humidity(
        self, humidity: LakeTable, unit: Unit, found: dict[str, LakeTable]
    ) -> Array:
        label, time = self.selection.label, humidity.time
        if "airT" not in found:
            raise LhfaError(
                f"{label}: {HUMIDITY_AS[unit.measures]} gives the relative humidity only with the "
                "air temperature from the same table. Choose its column too, or leave humidity "
                "out.",
                needs=[Need("map", "rh=none")],
            )
        vapour = humidity.main_at(time)
        with np.errstate(all="ignore"):
            if unit.measures == "temperature":
                vapour = air.saturation_vapour_pressure(vapour)
            elif unit.measures == "deficit":
                vapour = air.saturation_vapour_pressure(found["airT"].main_at(time)) - vapour
            elif unit.measures == "mass ratio":
                vapour = air.vapour_pressure_from_specific(vapour, self._pressure(time, found))
            return air.relative_humidity(vapour, found["airT"].main_at(time))

    def _pressure(self, time: Array, found: dict[str, LakeTable]) -> Array:
        at_the_lake = "pres" in found and found["pres"].main_title != SEA_LEVEL_PRESSURE
        pressure = found["pres"].main_at(time) if at_the_lake else np.full(time.size, np.nan)
        standard = air.standard_pressure(self.altitude or 0)
        if np.isnan(pressure).any():
            text = (
                f"{self.selection.label}: where there is no air pressure, specific humidity was "
                f"converted at {standard:.0f} hPa, usual at {self.altitude or 0:g} m."
            )
            doubt = Caution(f"{text} If the lake's altitude differs, give it.")
            known = self.altitude is not None
            self.notices.append(Notice(text) if known else doubt.needing(Need("altitude")))
        return np.where(np.isnan(pressure), standard, pressure)

    def _tell(self, ext: str, columns: Sequence[Column], unit: Unit) -> None:
        selection, first = self.selection, columns[0]
        derived = ext == "rh" and unit.measures != "share"
        what = f"as {HUMIDITY_AS[unit.measures]} " if derived else ""
        stated = first.stated_unit(ext)
        basis = f" (the file says {stated})" if stated else " (the file gives no unit)"
        names = describe(tuple(column.name for column in columns))
        what += f"in {unit.name.removesuffix(' deficit')}"
        depths = sorted({c.depth for c in columns if ext == "wtr" and c.depth is not None})
        where = f" at {listed(f'{depth:g}' for depth in depths)} m" if depths else ""
        text = f"{selection.label}: {INPUTS[ext].name} from {names}{where}, {what}"
        self.notices.append(Notice(f"{text}{'' if stated == unit else basis}."))
        if len(columns) == 1 and not fits_unit(selection, first, ext, unit):
            problem = f"most values of {names} cannot be {INPUTS[ext].name} in {unit.name}"
            self.notices.append(Caution(f"{selection.label}: {problem}. Check its unit."))
        if ext == "wnd" and len({column.height for column in columns} - {None}) > 1:
            problem = f"{names} are at different heights, so they do not give one wind speed"
            self.notices.append(Caution(f"{selection.label}: {problem}. Choose other columns."))
        if ext == "pres" and first.sea_level:
            later = "each run converts it to the lake's altitude"
            self.notices.append(Notice(f"{selection.label}: {names} is at sea level; {later}."))

    def records(self, chosen: Chosen) -> dict[str, LakeTable]:
        found: dict[str, LakeTable] = {}
        for ext in sorted(chosen, key=lambda ext: ext == "rh"):  # humidity may need the others
            columns, unit = chosen[ext]
            self._tell(ext, columns, unit)
            if ext == "wtr":
                found[ext] = self._water(columns, unit)
                continue
            signed = len(columns) == 2  # a component of the wind may be negative
            parts = [self._series(c, self._values(c, ext, unit, signed)) for c in columns]
            time = parts[0].time
            values = parts[0].main_at(time)
            if signed:
                values = np.hypot(values, parts[1].main_at(time))
            if ext == "rh" and unit.measures != "share":
                if self.questions and "airT" not in found:  # perhaps about the air's unit
                    continue
                values = self._relative_humidity(parts[0], unit, found)
            title = SEA_LEVEL_PRESSURE if ext == "pres" and columns[0].sea_level else ext
            found[ext] = LakeTable(time, {title: values})
        return found
