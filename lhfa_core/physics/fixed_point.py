"""Iteration in which every record stops on its own, so none depends on its neighbours."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from lhfa_core.base.arrays import Array

# Each is a named tuple of arrays, with one value for each record.
State = TypeVar("State", bound=tuple[Any, ...])
Given = TypeVar("Given", bound=tuple[Any, ...])

_IDLE_SHARE = 0.25  # fewer records than this cost less to carry along than to take out


def records_of(named: State, records: Array) -> State:
    return type(named)(*(values[records] for values in named))


def put(named: State, records: Array, replacement: State) -> None:
    for values, new_values in zip(named, replacement, strict=True):
        values[records] = new_values


def settle(
    one_pass: Callable[[State, Given], State],
    has_settled: Callable[[State, State], Array],
    state: State,
    given: Given,
    passes: int,
) -> State:
    """The state in which each record settled, or NaN if it did not within `passes`.

    `has_settled` compares the states before and after a pass. A record is given up as soon as its
    first state variable is NaN.
    """
    size = state[0].size
    settled = type(state)(*(np.full_like(values, np.nan) for values in state))
    places, in_play = np.arange(size), np.ones(size, bool)
    for _ in range(passes):
        if not places.size:
            break
        earlier, state = state, one_pass(state, given)
        done = in_play & has_settled(earlier, state)
        finished = np.flatnonzero(done)
        put(settled, places[finished], records_of(state, finished))
        in_play &= ~(done | np.isnan(state[0]))
        if np.count_nonzero(in_play) < (1 - _IDLE_SHARE) * places.size:
            staying = np.flatnonzero(in_play)
            places, in_play = places[staying], in_play[staying]
            state, given = records_of(state, staying), records_of(given, staying)
    return settled
