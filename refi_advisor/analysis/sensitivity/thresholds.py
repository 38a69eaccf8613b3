"""The smallest amount of some change at which a better package appears."""

from collections.abc import Callable
from typing import NamedTuple

from refi_advisor.analysis.best_package import Solved, solve_variant
from refi_advisor.model.arrays import Bools
from refi_advisor.model.compiled import Model
from refi_advisor.solve.ranking import Choice, Ranking

_FIRST_TRY, _GROWTH = 256, 3


class Threshold(NamedTuple):
    units: int
    solved: Solved
    proven: bool
    """Whether one unit less is proven not to be enough."""


class _Hunt:
    """`low` units are not enough. `high` units are, once `found` is set."""

    def __init__(
        self, changed: Callable[[int], Model], enough: Callable[[Model, Choice], bool], pool: Bools, deadline: float
    ) -> None:
        self._changed, self._enough, self._pool, self._deadline = changed, enough, pool, deadline
        self.low, self.high, self.low_proven = 0, 0, True
        self.found: Solved | None = None

    def solve(self, units: int) -> None:
        solved = solve_variant(self._changed(units), self._pool, self._deadline)
        if solved.finding.choice and self._enough(solved.model, solved.finding.choice):
            self.high, self.found, self._pool = units, solved, solved.pool
        else:
            self.low, self.low_proven = units, solved.finding.proven

    def proposal(self) -> int:
        """The fewest units at which a set already seen is enough."""
        low, high = self.low, self.high
        while high - low > 1:
            model = self._changed(middle := (low + high) // 2)
            choice = Ranking(model, self._pool).best()
            low, high = (low, middle) if choice and self._enough(model, choice) else (middle, high)
        return high


def smallest_change(
    changed: Callable[[int], Model], enough: Callable[[Model, Choice], bool], most: int, pool: Bools, deadline: float
) -> Threshold | None:
    """The fewest units, from 1 to `most`, at which the changed model's best choice is `enough`.

    The sets in `pool` propose an amount, and a proof at one unit less confirms it. Failing that, proofs bisect.
    """
    hunt = _Hunt(changed, enough, pool, deadline)
    # The tries grow from small, since far too much of a change (money brought to closing) can fail as well.
    while hunt.found is None:
        if hunt.low >= most:
            return None
        hunt.solve(min(max(hunt.low * _GROWTH, _FIRST_TRY), most))
    proposed = hunt.proposal()
    for units in (proposed, proposed - 1):
        if hunt.low < units < hunt.high:
            hunt.solve(units)
    while hunt.high - hunt.low > 1:
        hunt.solve((hunt.low + hunt.high) // 2)
    return Threshold(hunt.high, hunt.found, hunt.low_proven)
