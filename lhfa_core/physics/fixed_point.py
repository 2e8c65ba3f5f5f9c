"""Iteration in which every record stops on its own, so none depends on its neighbours."""

from collections.abc import Callable, Sequence

import numpy as np

from lhfa_core.base.arrays import Array

Arrays = Sequence[Array]

_IDLE_SHARE = 0.15  # fewer records than this cost less to carry along than to take out


def settle(
    advance: Callable[[Arrays, Arrays], tuple[Arrays, Array]],
    state: Arrays,
    forcing: Arrays,
    passes: int,
) -> list[Array]:
    """The state in which each record settled, or NaN if it did not within `passes`.

    `advance(state, forcing)` gives the next state and a mask of the records that have settled.
    It may still see a few that settled before. One whose first state variable is NaN is dropped.
    """
    settled = [np.full(part.size, np.nan) for part in state]
    places, in_play = np.arange(state[0].size), np.ones(state[0].size, bool)
    for _ in range(passes):
        if not places.size:
            break
        state, done = advance(state, forcing)
        finished = np.flatnonzero(done & in_play)
        if finished.size:
            targets = places[finished]
            for whole, part in zip(settled, state, strict=True):
                whole[targets] = part[finished]
        in_play &= ~(done | np.isnan(state[0]))
        if np.count_nonzero(in_play) < (1 - _IDLE_SHARE) * places.size:
            staying = np.flatnonzero(in_play)
            places, in_play = places[staying], in_play[staying]
            state = [part[staying] for part in state]
            forcing = [part[staying] for part in forcing]
    return settled
