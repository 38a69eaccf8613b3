"""The best of a pool of debt sets, overall and with each decision reversed."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from refi_advisor.lending.offers import Offer
from refi_advisor.model.arrays import Bools, Floats
from refi_advisor.model.compiled import Model
from refi_advisor.model.package import Deal, price

_CELLS = 16_000  # Offers times sets scored at once. More would leave the processor's cache.


@dataclass(frozen=True, eq=False)
class Choice:
    """A debt set with its offer and its base loan."""

    paid: Bools
    score: float
    """With the penalty."""
    monthly: float
    loan: int
    offer: Offer
    penalty: float
    """Above 0 if the offer is a last resort."""
    last_ties: tuple[float, int]
    """How far it departs from the client's wishes, then the offer's place on the shelf."""

    @property
    def standing(self) -> tuple[float, float, int]:
        """Lower is better."""
        return self.score, self.monthly, self.loan

    def order(self, good_enough: float = -math.inf) -> tuple[float, ...]:
        """As `Ranking` sorts."""
        return max(self.score, good_enough), self.monthly, self.loan, self.score, *self.last_ties

    def objective(self, model: Model) -> float:
        return (self.score - self.penalty) / model.goal.per_dollar

    def deal(self, model: Model) -> Deal:
        return price(model, self.paid, self.offer, self.loan, self.score, self.penalty)


def better_of(first: Choice | None, second: Choice | None, good_enough: float = -math.inf) -> Choice | None:
    if first is None or second is None:
        return first or second
    return second if second.order(good_enough) < first.order(good_enough) else first


@dataclass(frozen=True, eq=False)
class Finding:
    """The best choice known for one question, and a proven floor under its score."""

    choice: Choice | None
    bound: float = -math.inf

    @property
    def proven(self) -> bool:
        return self.bound >= (self.choice.score if self.choice else math.inf)


@cache
def _departure_weights(debts: int) -> Floats:
    """Between twin debts, follow the client's wishes and then the file's order, whatever the pool's order."""
    return 1 + 0.5 ** np.arange(1.0, debts + 1)


class Ranking:
    """The sets of a pool that have a loan, best first. Scores up to `good_enough` count as ties."""

    def __init__(self, model: Model, sets: Bools, good_enough: float = -math.inf) -> None:
        self._model = model
        if not len(model.offers):
            sets = sets[:0]
        elif model.debts.undecided < model.debts.count:
            sets = sets[model.debts.allows(sets)]
        at_once = max(_CELLS // max(len(model.offers), 1), 1)
        columns = np.empty((5, len(sets)))
        for start in range(0, len(sets), at_once):
            scores, offers = model.scorer.best(sets[start : start + at_once], good_enough)
            columns[:4, start : start + at_once] = *scores, offers
        works = columns[0] < np.inf
        sets, columns = sets[works], columns[:, works]
        columns[4] = (sets != model.debts.wanted) @ _departure_weights(sets.shape[1])
        score, monthly, loan, _, departures = columns
        order = np.lexsort((departures, score, loan, monthly, np.maximum(score, good_enough)))
        self.sets = sets[order]
        self._columns = columns[:, order]
        self.scores, self.monthly = self._columns[:2]

    def __len__(self) -> int:
        return len(self.sets)

    def choice(self, row: int) -> Choice:
        score, monthly, loan, offer, departures = self._columns[:, row].tolist()
        offers = self._model.offers
        return Choice(
            paid=self.sets[row],
            score=score,
            monthly=monthly,
            loan=int(loan),
            offer=offers.offer(int(offer)),
            penalty=float(self._model.penalty[int(offer), 0]),
            last_ties=(departures, int(offers.positions[int(offer)])),
        )

    def cash(self) -> Floats:
        _, _, loans, offers, _ = self._columns
        own_offers = self._model.within(offers.astype(np.intp))
        cash: Floats = own_offers.scorer.loans.available(loans[:, None])[:, 0] - self.sets @ self._model.debts.balances
        return cash

    def best(self) -> Choice | None:
        return self.choice(0) if len(self) else None

    def reversals(self, paid: Bools) -> dict[int, Choice | None]:
        """For each undecided debt, the best choice that treats it the other way from `paid`."""
        free = np.flatnonzero(self._model.debts.free).tolist()
        if not len(self):
            return dict.fromkeys(free)
        differs = self.sets != paid
        rows = differs.argmax(axis=0).tolist()
        choices = {row: self.choice(row) for row in set(rows)}
        return {index: choices[rows[index]] if differs[rows[index], index] else None for index in free}


def pool_of(model: Model, *choices: Choice | None) -> Bools:
    """The debt sets of those choices that exist."""
    found = [choice.paid for choice in choices if choice]
    return np.array(found, dtype=bool).reshape(len(found), model.debts.count)
