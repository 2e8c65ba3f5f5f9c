import numpy as np
import pytest

from lhfa_core.physics import schemes
from lhfa_core.physics.layer_state import Weather
from lhfa_core.physics.surface_layer import solve
from lhfa_core.revised.turbulence import site_of
from tests.support import config


@pytest.mark.parametrize("scheme", ["zeng", "lake"])
@pytest.mark.parametrize("size", [1, 0.1])
def test_starting_from_a_nearby_solution_gives_the_same_difference(scheme, size):
    random, site = np.random.default_rng(4), site_of(config(scheme=scheme))
    wind, air = random.gamma(2, 1.3, 3000), random.normal(14, 4, 3000)
    before, after = (
        Weather(15.0, wind + 0.5 * bias, air - 0.35 * bias, 75.0, 1000.0) for bias in (0, size)
    )
    layer = solve(before, site)
    cold, warm = (
        schemes.zeng(after, site, solve(after, site, nearby=nearby)).latent
        for nearby in (None, layer)
    )
    difference = cold - schemes.zeng(before, site, layer).latent
    assert np.quantile(np.abs((warm - cold) / difference), 0.99) < 1e-3
