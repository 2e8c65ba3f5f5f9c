"""Iteration in which every record stops on its own, so none depends on its neighbours."""

from collections.abc import Callable, Sequence

import numpy as np

from lhfa_core.base.arrays import Array

Arrays = Sequence[Array]


def settle(
    advance: Callable[[Arrays, Arrays], tuple[Arrays, Array]],
    state: Arrays,
    forcing: Arrays,
    passes: int,
) -> list[Array]:
    """The state in which each record settled, or NaN if it did not within `passes`.

    `advance(state, forcing)` gives the next state and a mask of the records that have settled.
    It sees only the records still in play. One whose first state variable is NaN is dropped.
    """
    settled = [np.full(part.size, np.nan) for part in state]
    places = np.arange(state[0].size)
    for _ in range(passes):
        if not places.size:
            break
        state, done = advance(state, forcing)
        leaving = done | np.isnan(state[0])
        if leaving.any():
            finished, staying = np.flatnonzero(done), np.flatnonzero(~leaving)
            targets = places[finished]
            for whole, part in zip(settled, state, strict=True):
                whole[targets] = part[finished]
            places = places[staying]
            state = [part[staying] for part in state]
            forcing = [part[staying] for part in forcing]
    return settled
