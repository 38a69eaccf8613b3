"""How much of a limit row to add to another row, so that its floor is as high as it can be.

A limit row is at most 0 for every set that has a loan. So adding any multiple of it, from 0 up, leaves a floor a floor.
Nothing here can make a proof wrong: a good multiple only makes it shorter.
"""

from collections.abc import Sequence

import numpy as np

from refi_advisor.model.arrays import Floats

FLOAT_ERROR = 2.4e-14
"""A floor is lowered by this share of the size of its terms, for the error of adding them up in floats.

It takes an addition for each of up to 200 debts and a dozen other steps, and each errs by at most 1.12e-16 of the size.
"""


def best_multiples(value: Floats, weight: Floats, start: Floats, spread: Sequence[int] = (0,)) -> Floats:
    """For each pair of a row and a limit: the multiple that solves their fractional knapsack. 0 where none helps.

    `value` and `weight` are what paying each debt (the last axis) adds to the row and to the limit. `start` is the
    limit with none paid. `spread` asks for the multiples so many places before or after the best as well.
    """
    # At multiple m a debt is paid if value + m * weight < 0. That turns at m = -value / weight, if their signs differ.
    turns = value * weight < 0
    turning_points = np.divide(-value, weight, out=np.full(turns.shape, np.inf), where=turns)
    # Just above m = 0, the set that the row alone would choose breaks the limit by this much.
    paid_at_first = np.where(value == 0, weight, value) < 0
    excess = start + (weight * paid_at_first).sum(axis=-1)
    # Each turn relieves the limit by that debt's weight. The floor rises until the relief covers the excess.
    order = turning_points.argsort(axis=-1)
    turning_points = np.take_along_axis(turning_points, order, axis=-1)
    relief = np.take_along_axis(np.abs(weight) * turns, order, axis=-1).cumsum(axis=-1)
    is_short = (relief < excess[..., None]) & (turning_points < np.inf)
    places = np.clip(is_short.sum(axis=-1, keepdims=True) + np.array(spread), 0, value.shape[-1] - 1)
    chosen = np.take_along_axis(turning_points, places, axis=-1)
    return np.where(chosen < np.inf, chosen, 0)
