"""Debts as the model sees them: what each counts in DTI, and which decisions are already made."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from refi_advisor.finance.money import cents, exact_pct, share, share_at_most
from refi_advisor.lending.today import current_schedule
from refi_advisor.model.arrays import Bools, Floats
from refi_advisor.schema import Action, Debt, Scenario
from refi_advisor.schema.rules import DebtRules

_REQUIRED_BY_KIND: dict[str | None, Action] = {"support": "keep", "judgment": "pay", "tax_lien": "pay"}
_REQUIRED_BY_PREFERENCE: dict[str, Action] = {"must_pay": "pay", "must_keep": "keep"}


def debt_label(scenario: Scenario, number: int) -> str:
    """Such as "debt 6 (Visa)"."""
    name = (scenario.debts[number - 1].name or "").strip()
    return f"debt {number} ({name})" if name and name.lower() != f"debt {number}" else f"debt {number}"


def required_by_program(scenario: Scenario, debt: Debt) -> Action | None:
    return _REQUIRED_BY_KIND.get(debt.kind) if scenario.program.debt_rules else None


def _requirements(scenario: Scenario, debt: Debt) -> set[Action | None]:
    return {_REQUIRED_BY_PREFERENCE.get(debt.preference), required_by_program(scenario, debt), debt.force} - {None}


def _is_short(debt: Debt, rules: DebtRules) -> bool:
    return debt.kind == "installment" and 0 < (debt.months_left or 0) <= (rules.short_installment_months or 0)


def _counted(debt: Debt, rules: DebtRules | None, drop_short: bool) -> int:
    payment, balance = cents(debt.monthly_payment), cents(debt.balance)
    if debt.dti_payment is not None:
        return cents(debt.dti_payment)
    if rules is None:
        return payment
    if debt.kind in {"retirement_loan", "open_30_day"} or (drop_short and _is_short(debt, rules)):
        return 0
    if debt.kind == "revolving" and not payment:
        return share(balance, exact_pct(rules.revolving_payment_pct))
    if debt.kind == "student_loan" and not payment and not (debt.income_driven and rules.income_driven_zero_counts):
        return share(balance, exact_pct(rules.student_loan_payment_pct))
    return payment


def dti_payments(scenario: Scenario) -> list[int]:
    """What each debt counts in DTI while it is kept, in cents."""
    rules, drop_short = scenario.program.debt_rules, True
    if rules and rules.short_installment_income_pct is not None:
        together = sum(cents(debt.monthly_payment) for debt in scenario.debts if _is_short(debt, rules))
        income = cents(scenario.borrower.monthly_income)
        drop_short = together <= share_at_most(income, rules.short_installment_income_pct)
    return [_counted(debt, rules, drop_short) for debt in scenario.debts]


def _stays_in_dti(scenario: Scenario, debt: Debt) -> bool:
    return debt.kind == "lease" and scenario.program.debt_rules is not None and debt.dti_payment is None


def _is_wanted(scenario: Scenario, debt: Debt) -> bool:
    required = required_by_program(scenario, debt)
    return required == "pay" if required else debt.preference in {"pay", "must_pay"}


@dataclass(frozen=True, eq=False)
class Debts:
    parts: Floats
    """Each debt's part (a column) in the five sums (the rows)."""
    wanted: Bools
    must_pay: Bools
    must_keep: Bools
    dti_total: int
    """What all the debts count in DTI when none is paid."""

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        debts, counted = scenario.debts, dti_payments(scenario)
        horizon = scenario.goal.horizon_months if scenario.goal.kind == "lowest_cost" else 0
        wanted = np.array([_is_wanted(scenario, debt) for debt in debts], dtype=bool)
        balances = np.array([cents(debt.balance) for debt in debts], dtype=float)
        parts = np.array(
            [
                balances * wanted,
                balances * ~wanted,
                [0 if _stays_in_dti(scenario, debt) else part for debt, part in zip(debts, counted, strict=True)],
                [cents(debt.monthly_payment) for debt in debts],
                [sum(current_schedule(debt, horizon).interest) if horizon else 0 for debt in debts],
            ],
            dtype=float,
        )
        parts.flags.writeable = False
        required = [_requirements(scenario, debt) for debt in debts]
        must_pay, must_keep = (np.array([act in acts for acts in required], dtype=bool) for act in ("pay", "keep"))
        return cls(parts, wanted, must_pay, must_keep, sum(counted))

    @cached_property
    def free(self) -> Bools:
        """The debts that are still to be decided."""
        return ~(self.must_pay | self.must_keep)

    def sums(self, sets: Bools) -> Floats:
        """The five sums (rows) of each debt set (a row of `sets`)."""
        sums: Floats = self.parts @ sets.T.astype(float)
        return sums

    def allows(self, sets: Bools) -> Bools:
        """Which sets keep to the decisions already made."""
        decided = ~self.free
        return np.asarray((sets[:, decided] == self.must_pay[decided]).all(axis=1), dtype=bool)
