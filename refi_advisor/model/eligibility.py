"""What a program makes of this borrower and this home, before any loan amount is chosen."""

import datetime
from dataclasses import dataclass
from typing import Literal

from refi_advisor.schema import Scenario
from refi_advisor.schema.rules import LoanLimit, Rule


@dataclass(frozen=True)
class Bar:
    """A reason why no loan of any size can be made."""

    kind: Literal["occupancy", "credit_score", "va_status", "first_lien", "no_mortgage", "debt"]
    text: str


def mortgages_paid(scenario: Scenario) -> list[bool]:
    """Which mortgages the new loan pays off. A second-mortgage program leaves the first in place."""
    second = scenario.program.lien == "second"
    return [mortgage.pay_off and not (second and index == 0) for index, mortgage in enumerate(scenario.mortgages)]


def applies(rule: Rule, scenario: Scenario) -> bool:
    score, home = scenario.borrower.credit_score or 0, scenario.property
    return (
        (rule.score_from or 0) <= score <= (rule.score_up_to or 850)
        and (not rule.occupancy or home.occupancy in rule.occupancy)
        and (not rule.units or home.units in rule.units)
        and (not rule.property_type or home.property_type in rule.property_type)
        and (not rule.va_status or (scenario.borrower.va_status or "first_use") in rule.va_status)
        and scenario.program.term_months > (rule.term_over_months or 0)
        and (rule.subordinate_financing is None or rule.subordinate_financing != all(mortgages_paid(scenario)))
    )


def case_date(scenario: Scenario) -> datetime.date:
    return scenario.as_of or datetime.date.today()


def limits_in_force(scenario: Scenario) -> LoanLimit | None:
    """The latest year's loan limits that have begun, or else the earliest known."""
    years = sorted(scenario.program.loan_limits, key=lambda limit: limit.year)
    begun = [limit for limit in years if limit.year <= case_date(scenario).year] or years[:1]
    return begun[-1] if begun else None


def for_units(figures: list[float], scenario: Scenario) -> float:
    return figures[: scenario.property.units][-1]


def county_limit_field(scenario: Scenario) -> str:
    return "county_fha_limit" if scenario.program.loan_limit_kind == "fha" else "county_loan_limit"


def county_limit(scenario: Scenario) -> float | None:
    """The most that the base loan may be in this county, where the program has such a limit."""
    limits = limits_in_force(scenario)
    if limits is None:
        return None
    return getattr(scenario.property, county_limit_field(scenario)) or for_units(limits.baseline, scenario)


def program_bars(scenario: Scenario) -> list[Bar]:
    program, borrower, paid = scenario.program, scenario.borrower, mortgages_paid(scenario)
    bars = []
    if program.occupancies and scenario.property.occupancy not in program.occupancies:
        allowed = " or ".join(program.occupancies).replace("_", " ")
        bars.append(Bar("occupancy", f"The program lends only where the occupancy is {allowed}."))
    if borrower.credit_score and borrower.credit_score < (program.min_credit_score or 0):
        bars.append(Bar("credit_score", f"The program needs a credit score of {program.min_credit_score} or more."))
    if program.requires_va_eligibility and borrower.va_status == "not_eligible":
        bars.append(Bar("va_status", "The borrower is not eligible for a VA loan."))
    if program.lien == "first" and paid[:1] == [False]:
        bars.append(Bar("first_lien", "The program makes first mortgages only, and today's first is marked to stay."))
    elif program.requires_mortgage_payoff and not any(paid):
        bars.append(Bar("no_mortgage", "The program must pay off an existing mortgage, and none is being paid."))
    if program.lien == "second" and not paid:
        bars.append(Bar("no_mortgage", "A second mortgage needs a first one to stand behind, and there is none."))
    return bars
