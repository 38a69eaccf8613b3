"""A package in exact money: recomputed from its debts and its loan, and checked against every limit."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from pydantic import BaseModel, ConfigDict

from refi_advisor.finance.apr import apr_pct, payment_runs
from refi_advisor.finance.money import cents, share
from refi_advisor.finance.payments import interest_factor
from refi_advisor.model.arrays import PAYMENTS_FREED, Bools
from refi_advisor.model.compiled import Model
from refi_advisor.model.constraints import Constraint, constraints
from refi_advisor.model.eligibility import mortgages_paid
from refi_advisor.model.sheet import Terms


class Record(BaseModel):
    """The base of everything that is reported. Money is in dollars."""

    model_config = ConfigDict(frozen=True, defer_build=True)


class PointsAdded(Record):
    name: str
    points_pct: float


class Package(Record):
    """loan_amount + cash_to_close = mortgages_paid_total + debts_paid_total + closing_costs + cash_out."""

    debts_paid: list[int]
    loan_amount: float
    cash_out: float
    rate_pct: float
    monthly_payment: float
    """Principal and interest on the new loan."""
    total_monthly: float
    """All that the client really pays each month."""
    ltv_pct: float
    dti_pct: float
    apr_pct: float | None
    term_months: int
    monthly_insurance: float
    """Mortgage insurance in the first year."""
    qualifying_monthly: float
    """What counts in DTI."""
    kept_debt_payments: float
    debts_paid_total: float
    mortgages_paid: list[int]
    mortgages_paid_total: float
    cash_to_close: float
    closing_costs: float
    """fees + points + financed_premium."""
    fees: float
    points: float
    """Negative is a lender credit."""
    financed_premium: float
    points_pct: float
    point_adjustments: list[PointsAdded]
    prepaid_finance_charge: float
    sample_pricing: bool


@dataclass(frozen=True, eq=False)
class Deal:
    """A package with what the model knows about it."""

    package: Package
    objective: float
    constraints: list[Constraint]


def insurance_runs(base: int, terms: Terms) -> list[tuple[int, int]]:
    """Monthly mortgage insurance in cents, year by year, with the months that each figure lasts."""
    return [(count, share(base, premium)) for count, premium in terms.premiums()]


def _objective(model: Model, sums: list[int], terms: Terms, package: Package) -> Fraction:
    needs, (wanted, unwanted, _, _, interest_saved) = model.needs, sums
    short = max(needs.cash_requested - cents(package.cash_out), 0)
    if needs.goal == "wishes":
        against = needs.wanted_balance - wanted + unwanted
        return against + abs(wanted + unwanted - needs.wanted_balance) + short / needs.cash_divisor
    if needs.goal == "lowest_cost":
        loan = cents(package.loan_amount)
        running = share(loan, interest_factor(terms.note, needs.horizon))
        running += share(loan - cents(package.financed_premium), terms.insurance_over(needs.horizon))
        return Fraction(running + cents(package.closing_costs) + needs.interest_before_loan - interest_saved)
    return Fraction(short if needs.goal == "most_cash" else cents(package.total_monthly))


def _points_and_cash(model: Model, base: int, terms: Terms, balance: int) -> tuple[int, int]:
    sheet, needs = model.sheet, model.needs
    points = sheet.points(base, terms)
    cash = base - sheet.fixed_costs - points - needs.payoff - balance
    # A lender credit never becomes cash: the cent or two by which it would pass the request stay with the lender.
    unused_credit = min(max(cash - (needs.cash_requested + sheet.step - 1), 0), max(-points, 0))
    return cents(model.scenario.program.points_amount) + points + unused_credit, cash - unused_credit


def _prepaid(model: Model, points: int, premium: int) -> int:
    program = model.scenario.program
    other_fees = sum(cents(fee.amount) for fee in program.itemized_fees if not fee.finance_charge)
    return max(model.sheet.fees - other_fees + points, 0) + premium


def price(model: Model, paid: Bools, base: int, terms: Terms) -> Deal:
    """Work out a package from its debts and its base loan. Raises ArithmeticError if it breaks any limit."""
    scenario, sheet, needs = model.scenario, model.sheet, model.needs
    wanted, unwanted, dti_freed, payments_freed, _ = sums = list(map(int, model.debts.sums(paid)))
    premium, insurance = sheet.premium(base), insurance_runs(base, terms)
    loan, first_insurance = base + premium, insurance[0][1] if insurance else 0
    points, cash = _points_and_cash(model, base, terms, wanted + unwanted)
    payment, prepaid = terms.note.payment(loan), _prepaid(model, points, premium)
    qualifying = payment + first_insurance + needs.dti_before_loan - dti_freed
    ltv, dti, *_ = limits = constraints(model, base, terms, qualifying, cash)
    on_offer = base % sheet.step == 0 and terms in sheet.offers(base) and model.debts.allows(paid[None])[0]
    if not (on_offer and all(limit.holds for limit in limits)):
        raise ArithmeticError("a package failed its recheck in exact money, so it is not reported")
    package = Package(
        debts_paid=(np.flatnonzero(paid) + 1).tolist(),
        loan_amount=loan / 100,
        cash_out=cash / 100,
        rate_pct=terms.note.rate_pct,
        monthly_payment=payment / 100,
        total_monthly=(payment + first_insurance + needs.monthly_before_loan - payments_freed) / 100,
        ltv_pct=ltv.value,
        dti_pct=dti.value,
        apr_pct=apr_pct(loan - prepaid, payment_runs(terms.note, loan, insurance)),
        term_months=terms.note.months,
        monthly_insurance=first_insurance / 100,
        qualifying_monthly=qualifying / 100,
        kept_debt_payments=model.debts.sums(~paid)[PAYMENTS_FREED] / 100,
        debts_paid_total=(wanted + unwanted) / 100,
        mortgages_paid=[number for number, is_paid in enumerate(mortgages_paid(scenario), 1) if is_paid],
        mortgages_paid_total=(needs.payoff + cents(scenario.cash_to_close)) / 100,
        cash_to_close=scenario.cash_to_close,
        closing_costs=(sheet.fees + points + premium) / 100,
        fees=sheet.fees / 100,
        points=points / 100,
        financed_premium=premium / 100,
        points_pct=terms.points_pct,
        point_adjustments=[PointsAdded(name=name, points_pct=added) for name, added in terms.adjustments],
        prepaid_finance_charge=prepaid / 100,
        sample_pricing=scenario.program.sample_pricing,
    )
    return Deal(package, float(_objective(model, sums, terms, package) / 100), limits)
