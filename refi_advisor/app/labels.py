"""What an officer calls each field and choice of the schema. A name not listed here is shown as it reads."""

import re

from refi_advisor.analysis.phrases import GOAL_NAMES, capitalised
from refi_advisor.schema.program import Program
from refi_advisor.schema.scenario import Borrower, Debt, Property, Quote, Scenario

_FIELDS = {
    "Scenario.name": "Client or case name",
    "Scenario.as_of": "Case date",
    "Debt.name": "Creditor",
    "Mortgage.name": "Lender",
    "Mortgage.monthly_payment": "Principal and interest",
    "Program.name": "Program name",
    "Program.payment": "Payment kind",
    "Program.points_pct": "Extra points",
    "Goal.kind": "Goal",
    "Quote.rate_pct": "Ladder row, by rate",
    "monthly_income": "Gross monthly income",
    "other_monthly_obligations": "Other monthly obligations",
    "monthly_taxes_insurance": "Monthly taxes and insurance",
    "monthly_payment": "Payment",
    "county_loan_limit": "County conforming limit",
    "preference": "Client's wish",
    "income_driven": "Income-driven",
    "dti_payment": "Counts in DTI as",
    "force": "What-if decision",
    "cash_requested": "Cash wanted",
    "cash_minimum": "Least cash acceptable",
    "cash_to_close": "Brought to closing",
    "cash_divisor": "Cash dollars per debt dollar",
    "horizon_months": "Months the loan will be kept",
    "todays_rate_pct": "Today's rate",
    "target_points_pct": "Ladder row, by points",
    "term_months": "Term in months",
    "fees": "Other fees",
    "itemized_fees": "Itemized fees",
    "points_amount": "Points as a sum",
    "min_loan": "Smallest loan",
    "max_loan": "Largest loan",
    "max_pct": "Limit",
    "min_credit_score": "Lowest credit score",
    "sample_pricing": "These rates and fees are samples",
    "rates": "Rate brackets",
    "RateGrid.loan_up_to": "Loan brackets, up to",
    "ladder": "Rate ladder",
    "premium_in_ltv": "LTV includes the financed premium",
    "whole_dollars": "Loans are in whole dollars",
    "requires_mortgage_payoff": "Must pay off a mortgage",
    "annual_pct": "A year",
    "short_installment_months": "Leave out installments with this few payments",
    "short_installment_income_pct": "Only up to this share of income",
    "revolving_payment_pct": "Revolving with no payment: share of balance",
    "student_loan_payment_pct": "Student loan with no payment: share of balance",
    "income_driven_zero_counts": "An income-driven payment of zero counts",
    "above_pct": "DTI above",
    "qualified_mortgage": "Qualified-mortgage caps",
}
_CHOICES: dict[str, str] = {
    **{goal: capitalised(name) for goal, name in GOAL_NAMES.items()},
    "pay": "Pay off",
    "must_pay": "Must pay off",
    "primary": "Primary residence",
    "open_30_day": "Open 30-day account",
}
_CAPITALS = {"ltv", "dti", "va", "fha", "apr"}


def _as_it_reads(name: str) -> str:
    return capitalised(" ".join(word.upper() if word in _CAPITALS else word for word in name.split("_")))


def field_label(name: str, model: str = "") -> str:
    return _FIELDS.get(f"{model}.{name}") or _FIELDS.get(name) or _as_it_reads(name.removesuffix("_pct"))


def in_form_words(message: str) -> str:
    """The library's message with fields called as the form calls them, and without hints for the command line."""
    message = re.sub(
        r"(, or [^;,]*|; [^;]*?) (with|give) --[a-z-]+( \S+=HEADER)?|, or give --[a-z-]+|^--[a-z-]+: ", "", message
    )
    names = {name for model in (Scenario, Borrower, Property, Debt, Quote, Program) for name in model.model_fields}
    return re.sub(
        r"(?<![\w'])[a-z]+(_[a-z]+)+(?![\w'])",
        lambda word: f"“{field_label(word[0])}”" if word[0] in names else word[0],
        message,
    )


def choice_label(choice: object) -> str:
    if isinstance(choice, bool):
        return "Yes" if choice else "No"
    return _CHOICES.get(str(choice)) or _as_it_reads(str(choice))
