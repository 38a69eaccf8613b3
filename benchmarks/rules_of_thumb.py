"""How officers choose today: the experts' three rules (Kimbrough, Lu and Safavi, section III), and the greedy rule.

The paper gives the rules for a package that breaks DTI. For one that breaks LTV, we take the cash down first and then
drop the cheapest debts. Every rule gets the best loan amount that it allows for its debts.
"""

from collections.abc import Callable

import numpy as np

from refi_advisor.model.arrays import Bools
from refi_advisor.model.compiled import Model
from refi_advisor.model.limits import LoanCap
from refi_advisor.solve.ranking import Choice, Ranking


def _loan(model: Model, paid: Bools) -> Choice | None:
    return Ranking(model, paid[None]).best()


def _balances(model: Model) -> np.ndarray:
    return model.debts.balances


def _rates(model: Model) -> np.ndarray:
    return np.array(model.shelf.debt_rates_pct)


def _lent(model: Model) -> Model:
    """The offers with a loan inside the limits on its size."""
    is_lent = (model.scorer.low <= model.scorer.high)[:, 0]
    return model.within(np.flatnonzero(is_lent)) if is_lent.any() else model


def _room(model: Model) -> float:
    return _lent(model).scorer.most_balance.max()


def _first_try(model: Model) -> tuple[Bools, int]:
    """The client's wishes, cut to fit LTV: the debts, and the cash."""
    paid, room = model.debts.wanted.copy(), _room(model)
    for index in _rates(model).argsort(kind="stable"):
        if _balances(model) @ paid > room and model.debts.free[index]:
            paid[index] = False
    spare = int(room - _balances(model) @ paid)
    return paid, min(model.cash.least + spare, model.cash.requested)


def _pay_more(model: Model, paid: Bools, order: np.ndarray) -> Choice | None:
    paid = paid.copy()
    for index in order:
        if choice := _loan(model, paid):
            return choice
        fits = _balances(model) @ paid + _balances(model)[index] <= _room(model)
        paid[index] |= fits and model.debts.free[index]
    return _loan(model, paid)


def _dearer_than_the_loan(model: Model) -> np.ndarray:
    order = (-_rates(model)).argsort(kind="stable")
    return order[_rates(model)[order] > _lent(model).offers.offers()[-1].note.rate_pct]


def debts_for_cash(model: Model) -> Choice | None:
    """Rule 1: pay off more dear debt out of the cash, on the same loan."""
    paid, cash = _first_try(model)
    loan = _lent(model).scorer.loans.smallest_leaving(np.array([[_balances(model) @ paid + cash]])).max()
    capped = model.with_limits([*model.limits, LoanCap(int(loan))])
    return _pay_more(capped, paid, _dearer_than_the_loan(model))


def debts_on_a_larger_loan(model: Model) -> Choice | None:
    """Rule 2: pay off more dear debt by borrowing more, with the same cash."""
    paid, cash = _first_try(model)
    return _pay_more(model.aiming(model.goal, cash), paid, _dearer_than_the_loan(model))


def less_cash(model: Model) -> Choice | None:
    """Rule 3: borrow less by taking less cash."""
    return _loan(model, _first_try(model)[0])


def best_expert_rule(model: Model) -> Choice | None:
    found = [choice for rule in (debts_for_cash, debts_on_a_larger_loan, less_cash) if (choice := rule(model))]
    return min(found, key=lambda choice: choice.standing, default=None)


def greedy(model: Model) -> Choice | None:
    """Most payment freed per dollar first: the wanted debts while they fit, then others until the loan qualifies."""
    balances, paid = _balances(model), model.debts.must_pay.copy()
    order = (-model.debts.in_view("qualifying", 0) / (balances + 1)).argsort(kind="stable")
    for index in order[(model.debts.wanted & model.debts.free)[order]]:
        paid[index] = balances @ paid + balances[index] <= _room(model)
    return _pay_more(model, paid, order)


RULES: dict[str, Callable[[Model], Choice | None]] = {
    "Rule 1, debts for cash": debts_for_cash,
    "Rule 2, a larger loan": debts_on_a_larger_loan,
    "Rule 3, less cash": less_cash,
    "Best of the three": best_expert_rule,
    "Greedy": greedy,
}
