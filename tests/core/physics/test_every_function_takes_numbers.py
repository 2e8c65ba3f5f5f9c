"""Pointwise functions are found by their annotations, so a new one is tested too."""

import importlib
import inspect
import pkgutil

import numpy as np
import pytest

from lhfa_core import physics
from lhfa_core.physics.numeric import Numeric


def required_parameters(function):
    parameters = inspect.signature(function).parameters.values()
    return {one.name: one.annotation for one in parameters if one.default is one.empty}


def physics_functions():
    for found in pkgutil.iter_modules(physics.__path__):
        module = importlib.import_module(f"{physics.__name__}.{found.name}")
        for name, function in inspect.getmembers(module, inspect.isfunction):
            is_public = function.__module__ == module.__name__ and not name.startswith("_")
            if is_public and found.name != "numeric":
                yield f"{found.name}.{name}", function


# Where 0.6 would be no possible value.
OTHER_VALUES = {"day": 172, "month": 6, "roughness": 1e-4, "viscosity": 1.5e-5, "gravity": 9.81}
FUNCTIONS = dict(physics_functions())
POINTWISE = {
    name: function
    for name, function in FUNCTIONS.items()
    if all(kind in (Numeric, float) for kind in required_parameters(function).values())
}


def test_the_functions_are_found():
    assert {"similarity.zeng_momentum", "longwave.outgoing_longwave"} <= set(POINTWISE)
    assert len(POINTWISE) > 0.7 * len(FUNCTIONS)


@pytest.mark.parametrize("name", POINTWISE)
def test_each_argument_may_be_a_number_or_an_array(name):
    function = POINTWISE[name]
    parameters = required_parameters(function)
    value = -0.6 if "paulson" in name else 0.6  # Paulson's functions are for unstable air
    numbers = {one: OTHER_VALUES.get(one, value) for one in parameters}
    single = np.ravel(function(**numbers))
    assert np.isfinite(single).all()
    for parameter in (one for one, kind in parameters.items() if kind is Numeric):
        several = function(**numbers | {parameter: np.full((1, 3), numbers[parameter])})
        assert np.ravel(several) == pytest.approx(np.repeat(single, 3)), parameter
