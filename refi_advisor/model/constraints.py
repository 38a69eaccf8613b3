"""The lender's limits as named objects. Violation, slack and explanation share one definition."""

from dataclasses import dataclass
from typing import Literal

from refi_advisor.finance.money import cents, share_at_most
from refi_advisor.model.compiled import Model
from refi_advisor.model.sheet import Terms


@dataclass(frozen=True)
class Constraint:
    name: str
    label: str
    unit: Literal["pct", "dollars"]
    value: float
    limit: float
    room: int
    """Cents of loan, monthly payment or cash still allowed. Negative when the limit is broken."""
    is_floor: bool = False

    @property
    def slack(self) -> float:
        """In the constraint's own unit."""
        return round(self.value - self.limit if self.is_floor else self.limit - self.value, 6)

    @property
    def holds(self) -> bool:
        return self.room >= 0


def _ratio(name: str, amount: int, whole: int, limit_pct: float) -> Constraint:
    room = share_at_most(whole, limit_pct) - amount
    return Constraint(name, name.upper(), "pct", round(100 * amount / whole, 6), limit_pct, room)


def _at_most(name: str, label: str, amount: int, limit: int) -> Constraint:
    return Constraint(name, label, "dollars", amount / 100, limit / 100, limit - amount)


def _at_least(name: str, label: str, amount: int, limit: int) -> Constraint:
    return Constraint(name, label, "dollars", amount / 100, limit / 100, amount - limit, is_floor=True)


def constraints(model: Model, base: int, terms: Terms, qualifying_monthly: int, cash: int) -> list[Constraint]:
    """Every limit on a loan of `base` cents, in exact money."""
    sheet, needs, program = model.sheet, model.needs, model.scenario.program
    loan = base + sheet.premium(base)
    liens = (loan if program.premium_in_ltv else base) + sheet.kept_balance
    largest = [
        _at_most("max_loan", "Largest loan", loan, cents(program.max_loan)),
        _at_most("max_loan", "County loan limit", base, sheet.county_limit),
    ]
    return [
        _ratio("ltv", liens, sheet.appraised, sheet.ltv_limit_pct(base) or 0),
        _ratio("dti", qualifying_monthly, needs.income, terms.dti_limit_pct),
        min(largest, key=lambda limit: limit.room),
        _at_least("min_loan", "Smallest loan", loan, cents(program.min_loan)),
        _at_least("cash_minimum", "Least cash", cash, needs.cash_least),
        _at_most("cash_requested", "Most cash", cash, needs.cash_requested + sheet.step - 1),
    ]
