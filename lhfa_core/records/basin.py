"""The shape of a lake's basin, and the other facts about it that the water-side outputs use."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.physics.water import idealised_basin
from lhfa_core.settings.config import Config
from lhfa_core.settings.water_side import BASIN, LAKE_FACTS

_SMALLEST_LAKE = 100  # m²; a smaller surface means that the areas are in another unit


@dataclass(frozen=True, eq=False)
class Basin:
    depths: Array  # [m], increasing from 0
    areas: Array
    label: str = ""  # of its source; empty for an idealised basin

    @property
    def idealised(self) -> bool:
        return not self.label

    @property
    def mean_depth(self) -> float:
        return float(np.trapezoid(self.areas, self.depths) / self.areas[0])


def basin_of(area_by_depth: Mapping[float, float], label: str) -> Basin:
    problem = LhfaError(
        f"{label} must give the area at two or more depths, starting at 0 m "
        "and shrinking with depth."
    )
    try:
        pairs = sorted((float(depth), float(area)) for depth, area in area_by_depth.items())
    except (AttributeError, TypeError, ValueError):
        raise problem from None
    if len(pairs) < 2 or not np.isfinite(pairs).all():
        raise problem
    depths, areas = np.array(pairs).T
    if depths[0] != 0 or areas[0] <= 0 or areas[-1] < 0 or (np.diff(areas) > 0).any():
        raise problem
    return Basin(depths, areas, label)


@dataclass(frozen=True)
class LakeFacts:
    """`values` are by setting, with `max_depth` beside them. `origins` name a file for each."""

    values: Mapping[str, float] = field(default_factory=dict)
    origins: Mapping[str, str] = field(default_factory=dict)
    basin: Basin | None = None

    @property
    def supplied(self) -> set[str]:
        return {*self.values, BASIN} if self.basin else set(self.values)

    def with_basin(self, basin: Basin) -> "LakeFacts":
        """Its surface gives the lake's area, unless that is known."""
        if "lake_area" in self.values or basin.areas[0] < _SMALLEST_LAKE:
            return replace(self, basin=basin)
        values = {**self.values, "lake_area": float(basin.areas[0]) / 1e6}
        return LakeFacts(values, {**self.origins, "lake_area": basin.label}, basin)

    def with_settings(self, config: Config) -> "LakeFacts":
        """What the user has set comes before what a file says."""
        settings = {name: getattr(config, name) for name in LAKE_FACTS}
        given = {name: value for name, value in settings.items() if value is not None}
        origins = {name: label for name, label in self.origins.items() if name not in given}
        return LakeFacts({**self.values, **given}, origins, self.basin)

    def with_any_basin(self, deepest_sensor: float) -> "LakeFacts":
        """With an idealised basin, if there is no other and the mean depth is known."""
        if self.basin or "mean_depth" not in self.values:
            return self
        mean_depth = self.values["mean_depth"]
        max_depth = max(self.values.get("max_depth", 0), deepest_sensor, mean_depth)
        return replace(self, basin=Basin(*idealised_basin(mean_depth, max_depth)))
