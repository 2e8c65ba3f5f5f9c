"""The outputs for stored heat, mixing and gas exchange."""

from collections.abc import Callable, Collection, Iterator
from functools import cached_property

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.progress import report
from lhfa_core.base.times import DAY, HOUR, duration_text
from lhfa_core.base.wording import listed
from lhfa_core.check.chain import sound_records
from lhfa_core.physics import air, gas_exchange, mixing
from lhfa_core.records.basin import LakeFacts
from lhfa_core.records.grid import Grid
from lhfa_core.records.series import DEEPEST_SURFACE, Chain
from lhfa_core.results.period import bounds
from lhfa_core.results.result import ChainMap
from lhfa_core.revised.averaging import Averager
from lhfa_core.revised.resampling import TimedSeries
from lhfa_core.revised.rows import OutputColumn, Rows, column_of, signed_sum
from lhfa_core.revised.steps import Fields, flag, in_results
from lhfa_core.revised.stored_heat import stored_heat_fields
from lhfa_core.settings.config import SETTINGS, Config
from lhfa_core.settings.outputs import Flag, Group
from lhfa_core.settings.water_side import BASIN, CHAIN, requirements, with_buoyancy

_SURFACE_OUTPUTS = {
    "Qstore": ("wTemp",),
    "Qres": ("Qtot", "wTemp"),
    "uSt_w": ("tau",),
    "zmix": ("wTemp",),
    "buoy": ("Qtot",),
    "wSt": ("Qtot",),
    "k600": ("u10",),
}
_FROM_DENSITY = {"rhow", "Qstore", "Qres", "uSt_w", "zmix", "buoy", "wSt"}
_MAP_STEPS = 4000


def surface_outputs(codes: Collection[str], gas_model: str) -> list[str]:
    """The outputs from which these water-side ones are computed, or whose grid they take."""
    return [part for code in with_buoyancy(codes, gas_model) for part in _SURFACE_OUTPUTS[code]]


def fresh_water_notices(codes: Collection[str], config: Config, icy: bool) -> Iterator[Notice]:
    """What still assumes fresh water in a salt lake's run. `icy`: ice was suspected."""
    from_density = _FROM_DENSITY | ({"k600"} if config.gas_model == "macintyre" else set())
    affected = [code for code in codes if code in from_density]
    if icy:
        affected.append("the rule for ice")
    if affected and config.water_activity < 1:
        yield Caution(
            f"The water activity of {config.water_activity:g} lowers only the vapour pressure at "
            f"the surface. Fresh water is still assumed in {listed(affected)}. Salt water is "
            "denser, holds less heat and freezes below 0 °C."
        )


class WaterSide:
    """Gives each of `codes` at the output resolution. `rows` has their `surface_outputs`."""

    def __init__(self, rows: Rows, chain: Chain, facts: LakeFacts, codes: Collection[str]) -> None:
        self._rows, self._workspace = rows, rows.workspace
        self._config = config = rows.workspace.config
        needed, notices = requirements(codes, config.gas_model), rows.workspace.notices
        self.facts = facts.with_settings(config)
        if BASIN in needed:
            self.facts = self.facts.with_any_basin(max(chain))
        self._chain = sound_records(chain, config, notices, bounds(config.period))
        notices += self._fact_notices(needed)
        if CHAIN in needed and min(chain) > DEEPEST_SURFACE:
            notices.append(
                Caution(
                    f"The chain's top sensor is {min(chain):g} m down. The water above it is given "
                    "its temperature, so warming and stratification near the surface are missed."
                )
            )

    def _fact_notices(self, needed: list[str]) -> Iterator[Notice]:
        if BASIN in needed and self.facts.basin and self.facts.basin.idealised:
            needed = [*needed, "mean_depth"]
        for name in needed:
            if origin := self.facts.origins.get(name):
                yield Notice(
                    f"From {origin}: {SETTINGS[name].label} = {self.facts.values[name]:g}."
                )

    def column(self, code: str) -> OutputColumn:
        if code == "Qres":
            return signed_sum([(1, self._rows.column("Qtot")), (-1, self.column("Qstore"))])
        compute: dict[str, Callable[[], Fields]] = {
            "Qstore": lambda: self._stored_heat,
            "uSt_w": self._friction_velocity,
            "zmix": self._mixing_depth,
            "buoy": lambda: self._convection,
            "wSt": lambda: self._convection,
            "k600": self._gas_transfer,
        }
        fields = compute[code]()
        averager = Averager(fields.grid, self._workspace.grids.table, self._config.min_coverage)
        flags = averager.flags(fields.flags)
        if code in ("Qstore", "zmix"):  # the others have the flag from the fluxes
            flags = flags | (self._rows.column("wTemp").flags & Flag.POSSIBLE_ICE.value)
        return column_of(fields.values[code], flags, averager)

    @cached_property
    def _stored_heat(self) -> Fields:
        assert self.facts.basin, "a run with no basin is refused when its inputs are read"
        table, notices = self._workspace.grids.table, self._workspace.notices
        return stored_heat_fields(self._chain, self.facts.basin, table, self._config, notices)

    def _temperatures(self, grid: Grid) -> tuple[Array, Array]:
        """A row for each sensor, and the flags of the steps."""
        temperatures = np.empty((len(self._chain), grid.size))
        flags = np.zeros(grid.size, np.uint16)
        for row, sensor in enumerate(self._chain.values()):
            report()
            # The surface sensor's notices already say how the records lie on the grid.
            gridded = TimedSeries(sensor, self._config).on(grid, notices=[])
            temperatures[row] = gridded.values
            flags |= gridded.flags
        return temperatures, flags

    def _mixing_layer(self, grid: Grid) -> Fields:
        depths, (temperatures, flags) = np.array(list(self._chain)), self._temperatures(grid)
        depth, mixed_throughout = mixing.mixing_depth(
            depths, temperatures, self._config.mixing_threshold
        )
        near_surface = depths <= max(depths.min(initial=np.inf), DEEPEST_SURFACE)
        depth[np.isnan(temperatures[near_surface]).all(axis=0)] = np.nan
        mixed_throughout &= ~np.isnan(depth)
        if in_results(grid, mixed_throughout, self._config).any():
            self._workspace.notices.append(
                Notice(
                    "Where the water is mixed down to the deepest working sensor, the mixing depth "
                    "is that sensor's depth, and the row is flagged. The true depth may be greater."
                )
            )
        return Fields(
            grid, {"zmix": depth}, flags | flag(mixed_throughout, Flag.MIXED_TO_DEEPEST_SENSOR)
        )

    def _mixing_depth(self) -> Fields:
        return self._mixing_layer(self._workspace.grids.of(Group.WATER))

    def _friction_velocity(self) -> Fields:
        turbulence = self._rows.fields(Group.TURBULENT)
        water_temperature = self._workspace.input("wtr", turbulence.grid).values
        velocity = mixing.water_friction_velocity(turbulence.values["tau"], water_temperature)
        return Fields(turbulence.grid, {"uSt_w": velocity}, turbulence.flags)

    @cached_property
    def _budget(self) -> Rows:
        return self._rows.on(self._workspace.grids.budget)

    @cached_property
    def _convection(self) -> Fields:
        grid, config = self._budget.grid, self._config
        total, net_shortwave = self._budget.column("Qtot"), self._budget.column("Qsin").values
        layer = self._mixing_layer(grid)
        depth = layer.values["zmix"]
        heat_flux = mixing.effective_heat_flux(
            total.values - net_shortwave,
            net_shortwave,
            self.facts.values["light_extinction"] * depth,
        )
        water_temperature = self._workspace.input("wtr", grid).values
        gravity = air.gravity(config.latitude, config.altitude)
        buoyancy_flux = mixing.buoyancy_flux(heat_flux, water_temperature, gravity)
        if grid.step > 3 * HOUR:
            self._workspace.notices.append(
                Caution(
                    f"The buoyancy flux is computed from means over {duration_text(grid.step)}, in "
                    "which the day's heating hides the night's cooling. Convection is therefore "
                    "too weak in wSt, and in k600 by MacIntyre's model."
                )
            )
        values = {"buoy": buoyancy_flux, "wSt": mixing.convective_velocity(buoyancy_flux, depth)}
        return Fields(grid, values, total.flags | layer.flags)

    def _gas_transfer(self) -> Fields:
        if self._config.gas_model == "macintyre":
            convection, wind = self._convection, self._budget.column("u10").values
            velocity = gas_exchange.macintyre(wind, convection.values["buoy"])
            return Fields(convection.grid, {"k600": velocity}, convection.flags)
        turbulence = self._rows.fields(Group.TURBULENT)
        wind = turbulence.values["u10"]
        if self._config.gas_model == "vachon-prairie":
            velocity = gas_exchange.vachon_prairie(wind, self.facts.values["lake_area"])
        else:
            velocity = gas_exchange.cole_caraco(wind)
        return Fields(turbulence.grid, {"k600": velocity}, turbulence.flags)

    def chain_map(self) -> ChainMap | None:
        """Of the records that were used, over the period of the results."""
        table, (first, last) = self._workspace.grids.table, bounds(self._config.period)
        start, end = int(max(table.start, first)), int(min(table.end, last))
        if len(self._chain) < 2 or start >= end:
            return None
        least_step = max(
            (end - start) / _MAP_STEPS, min(sensor.step for sensor in self._chain.values())
        )
        whole_days = DAY * int(np.ceil(least_step / DAY))
        step = next((step for step in (HOUR, 3 * HOUR, 6 * HOUR) if step >= least_step), whole_days)
        grid = Grid.covering(start, end, step)
        return ChainMap(grid, np.array(list(self._chain)), self._temperatures(grid)[0])
