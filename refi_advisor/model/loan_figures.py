"""The figures that follow from the size of the loan: each as it is really rounded, and as a straight line.

Arrays have a row for each offer. They hold whole cents, and round just as the exact package does.
"""

import math
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from refi_advisor.model.arrays import Bools, Floats
from refi_advisor.model.lines import Figure
from refi_advisor.model.offer_table import OfferTable


def rounded(amount: Floats, factor: Floats) -> Floats:
    """Half up, to the cent."""
    product = amount * factor
    product += 0.5
    return np.floor(product, out=product)


class Straight(NamedTuple):
    """A figure lies from `below` under `slope * base + constant` to `above` over it, whatever the base loan."""

    slope: Floats
    constant: Floats
    below: Floats
    above: Floats


def _columns(offers: OfferTable) -> dict[str, tuple[Floats | float, ...]]:
    """Each figure's line and its margins, in cents. Every rounding to the cent is worth half of one."""
    premium = offers["premium"]
    grown = 1 + premium
    # The premium is rounded to the cent, and then down to a step.
    premium_error = (offers["step"] + 0.5) * (premium > 0)

    def on_loan(factor: Floats) -> Floats:
        """Of a share of the loan: its own rounding, and that share of the premium's."""
        return on_base(factor) + np.abs(factor) * premium_error

    def on_base(factor: Floats) -> Floats:
        return np.where(factor == 0, 0, 0.5)

    in_ltv = offers["premium_in_ltv"]
    deducted, charged = offers["deducted"], offers["charged"]
    payment_error = on_loan(offers["payment"]) + on_base(offers["insurance"])
    running_error = on_loan(offers["horizon_interest"]) + on_base(offers["horizon_insurance"])
    closing_error = on_loan(charged) + premium_error
    # A credit that would become cash is withheld. It is less than one step of the loan adds to what is available.
    withheld = (offers["step"] * (1 - deducted * grown) + 2 * on_loan(deducted)) * (charged < 0)
    withheld = withheld + offers["credit_jump"]
    cash_back = offers["cash_back_share"]
    return {
        "base": (1, 0, 0, 0),
        "loan": (grown, 0, premium_error, premium_error),
        "in_ltv": (1 + premium * in_ltv, 0, premium_error * in_ltv, premium_error * in_ltv),
        "available": (1 - deducted * grown, -offers["taken"], on_loan(deducted), on_loan(deducted)),
        "payment": (offers["payment"] * grown + offers["insurance"], 0, payment_error, payment_error),
        "running_cost": (
            offers["horizon_interest"] * grown + offers["horizon_insurance"],
            0,
            running_error,
            running_error,
        ),
        "closing_costs": (
            charged * grown + premium,
            offers["fixed_costs"] - offers["premium_refund"],
            closing_error,
            closing_error + withheld,
        ),
        # It is rounded down, which is worth a whole cent.
        "cash_back": (cash_back * grown, 0, 2 * on_loan(cash_back), on_loan(cash_back)),
    }


_NAMES = ("base", "loan", "in_ltv", "available", "payment", "running_cost", "closing_costs", "cash_back")


def _all_straight(offers: OfferTable) -> Floats:
    columns = _columns(offers)
    table = np.empty((len(offers), len(_NAMES), len(Straight._fields)))
    for index, name in enumerate(_NAMES):
        for place, column in enumerate(columns[name]):
            table[:, index, place : place + 1] = column
    return table


def straight(offers: OfferTable, terms: Iterable[tuple[Figure, int]]) -> Straight:
    """A sum of loan figures as one line. A negative multiple swaps a figure's two margins."""
    table = offers.remembered("straight", _all_straight)
    total = np.zeros((len(offers), len(Straight._fields)))
    for figure, times in terms:
        line = table[:, _NAMES.index(figure.name)]
        total += times * line if times > 0 else line[:, [0, 1, 3, 2]] * [times, times, -times, -times]
    return Straight(*total.T[:, :, None])


class Loans:
    """The arithmetic of loans under a table of offers."""

    def __init__(self, offers: OfferTable) -> None:
        self.offers = offers
        self.step = offers["step"]
        self._whole_dollars = bool(self.step.max(initial=1) > 1)
        self._has_premium = bool(offers["premium"].any())
        self._is_insured = bool(offers["horizon_insurance"].any())

    def down(self, amount: Floats) -> Floats:
        """To a step."""
        return np.floor(amount / self.step) * self.step if self._whole_dollars else amount

    def with_premium(self, base: Floats) -> Floats:
        return base + self.down(rounded(base, self.offers["premium"])) if self._has_premium else base

    def available(self, base: Floats) -> Floats:
        """What a loan leaves for debts and cash. It never falls as the loan grows."""
        return base - self.offers["taken"] - rounded(self.with_premium(base), self.offers["deducted"])

    def figure(self, name: str, base: Floats, loan: Floats) -> Floats:
        """`loan` is the base with its premium. Closing costs are before any credit is withheld."""
        offers = self.offers
        match name:
            case "base":
                return base
            case "loan":
                return loan
            case "in_ltv":
                return np.where(offers["premium_in_ltv"], loan, base)
            case "available":
                return base - offers["taken"] - rounded(loan, offers["deducted"])
            case "payment":
                return self._insured(rounded(loan, offers["payment"]), base, "insurance")
            case "running_cost":
                return self._insured(rounded(loan, offers["horizon_interest"]), base, "horizon_insurance")
            case "closing_costs":
                fixed = offers["fixed_costs"] - offers["premium_refund"]
                return rounded(loan, offers["charged"]) + (loan - base) + fixed
            case "cash_back":
                return np.floor(loan * offers["cash_back_share"])
        raise KeyError(name)

    def _insured(self, amount: Floats, base: Floats, column: str) -> Floats:
        return amount + rounded(base, self.offers[column]) if self._is_insured else amount

    def summed(self, terms: Iterable[tuple[Figure, int]], base: Floats) -> Floats:
        loan = self.with_premium(base)
        first, *others = (times * self.figure(figure.name, base, loan) for figure, times in terms)
        return sum(others, first)

    def _last(self, holds: Callable[[Floats], Bools], guess: Floats, error: Floats) -> Floats:
        """The last base loan for which `holds`, by bisection, given that it is within `error` cents of `guess`."""
        base = self.down(np.floor(guess - error)) - self.step
        steps_to_cover = 2 * float((error / self.step).max()) + 3  # The window, and what rounding down adds to it.
        for power in reversed(range(math.ceil(math.log2(steps_to_cover)))):
            trial = base + 2**power * self.step
            base = np.where(holds(trial), trial, base)
        return base

    @cached_property
    def available_line(self) -> Straight:
        return straight(self.offers, [(Figure("loan", "available"), 1)])

    def smallest_leaving(self, amount: Floats) -> Floats:
        """The smallest base loan that leaves `amount`. This closes the circle of points and loan."""
        taken = self.offers["taken"]
        if not self._has_premium:
            # base - round(base * deducted) >= n exactly when base * (1 - deducted) > n - 1/2.
            return self.down(np.floor((amount + (taken - 0.5)) / self.offers["left"])) + self.step
        line = self.available_line
        guess = (amount + taken) / line.slope
        return self._last(lambda base: self.available(base) < amount, guess, line.below / line.slope) + self.step

    def largest_within(self, terms: list[tuple[Figure, int]], room: Floats, low: Floats, high: Floats) -> Floats:
        """The largest base loan up to `high` that keeps a rising sum within `room`. Below `low` if that fails."""
        names = [(figure.name, times) for figure, times in terms]
        if not self._has_premium and names in ([("base", 1)], [("loan", 1)], [("in_ltv", 1)]):
            return np.minimum(self.down(room), high)
        if not (self._has_premium or self._is_insured) and names == [("payment", 1)]:
            # round(base * factor) <= room exactly when base * factor < room + 1/2.
            return np.minimum(self.down(np.ceil((room + 0.5) / self.offers["payment"]) - 1), high)
        line = straight(self.offers, terms)
        slope = np.maximum(line.slope, 1e-18)
        guess = np.clip((room - line.constant) / slope, low, high)
        error = np.minimum(np.maximum(line.below, line.above) / slope, np.maximum(high - low, 0))
        return np.minimum(self._last(lambda base: self.summed(terms, base) <= room, guess, error), high)
