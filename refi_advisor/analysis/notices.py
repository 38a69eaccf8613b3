"""What an officer must know besides the figures: warnings, assumptions, and what is not checked."""

from collections.abc import Iterator
from typing import Literal

from refi_advisor.analysis.phrases import debt_list, duration, joined, mortgage_label, sentence
from refi_advisor.finance.money import cents, exact_pct, pct, share, usd
from refi_advisor.finance.schedule import MAX_MONTHS
from refi_advisor.lending.conditions import case_date, va_status
from refi_advisor.lending.debt_rules import debt_label, dti_payments, required_by_program
from refi_advisor.lending.fee_caps import caps_for
from refi_advisor.lending.loan_limits import county_limit, for_units, limits_in_force
from refi_advisor.lending.today import current_rate, today_of
from refi_advisor.model.package import Package, Record
from refi_advisor.schema import Program, Scenario
from refi_advisor.schema.scenario import benchmark_of
from refi_advisor.schema.section import edited

DISCLAIMER = "This is decision support, not an approval or a Loan Estimate."
_NEARLY_FINISHED = 12
_ALWAYS_UNCHECKED = ["Seasoning", "Reserves", "State rules"]


class Notice(Record):
    level: Literal["warning", "assumption", "not_checked"]
    kind: str
    text: str


_Found = Iterator[tuple[str, str]]


def _fee_warnings(program: Program, package: Package) -> _Found:
    caps, loan = caps_for(program), package.loan_amount
    financed = cents(loan) - cents(package.prepaid_finance_charge)
    charged = cents(package.prepaid_finance_charge) - cents(package.financed_premium)
    opening = f"Points and fees of {usd(charged / 100)} are above the"
    tiers = [tier for tier in caps.qualified_mortgage if tier.loan_from <= loan]
    if tier := max(tiers, key=lambda tier: tier.loan_from, default=None):
        cap = cents(tier.amount) + share(financed, exact_pct(tier.share_pct))
        if charged > cap:
            yield (
                "qm_cap",
                f"{opening} {caps.year} qualified-mortgage cap of {usd(cap / 100)}. "
                "Some discount points may be left out of that test, so check with compliance.",
            )
    if charged > share(financed, exact_pct(caps.high_cost_pct)):
        yield "high_cost", f"{opening} {pct(caps.high_cost_pct)} mark, so this may be a high-cost (HOEPA) loan."


def _stretch_warnings(scenario: Scenario, package: Package) -> _Found:
    paid = {number: scenario.debts[number - 1] for number in package.debts_paid if scenario.debts[number - 1].balance}
    over = f"stretched over {duration(package.term_months)} at {pct(package.rate_pct)}"
    rates = {number: current_rate(debt) for number, debt in paid.items()}
    if cheap := [number for number, rate in rates.items() if rate.pct < package.rate_pct and rate.basis != "assumed"]:
        yield "cheap_debt", sentence(f"debt that is cheaper today is being {over}: {debt_list(scenario, cheap)}")
    owed = today_of(scenario).debts
    ending = [number for number in paid if owed[number - 1].ends <= _NEARLY_FINISHED]
    if ending and package.term_months > _NEARLY_FINISHED:
        yield (
            "nearly_paid",
            sentence(f"debt that would be gone within a year is being {over}: {debt_list(scenario, ending)}"),
        )
    for number in package.mortgages_paid:
        rate = current_rate(scenario.mortgages[number - 1])
        if rate.basis != "assumed" and rate.pct < package.rate_pct:
            yield (
                "cheap_mortgage",
                sentence(
                    f"this gives up the {pct(rate.pct, 3)} rate on {mortgage_label(scenario, number)}; "
                    "compare a second mortgage"
                ),
            )


def _package_warnings(scenario: Scenario, package: Package) -> _Found:
    yield from _fee_warnings(scenario.program, package)
    for rule in scenario.program.dti_warnings:
        if package.dti_pct > rule.above_pct:
            yield "dti_condition", f"A DTI above {pct(rule.above_pct)} needs {rule.needs}."
    if scenario.program.payment == "interest_only":
        yield (
            "interest_only",
            f"The payment is interest only: "
            f"all {usd(package.loan_amount)} is still owed after {duration(package.term_months)}.",
        )
    yield from _stretch_warnings(scenario, package)


def _case_warnings(scenario: Scenario) -> _Found:
    year, limits, county = (
        case_date(scenario).year,
        limits_in_force(scenario, scenario.program),
        county_limit(scenario, scenario.program),
    )
    if scenario.program.sample_pricing:
        yield "sample_pricing", "The rates and fees are made-up samples. Enter the lender's own before quoting."
    if limits and limits.year < year:
        yield (
            "old_limits",
            f"The loan limits are those of {limits.year}, and are out of date. Enter the county's for {year}.",
        )
    if (caps := caps_for(scenario.program)).year < year:
        yield "old_fee_caps", f"The federal caps on points and fees are those of {caps.year}, and are out of date."
    if (
        limits
        and county
        and scenario.property.units <= len(limits.ceiling)
        and county > for_units(limits.ceiling, scenario)
    ):
        yield (
            "county_limit",
            f"The county limit entered is above the highest for {limits.year}, "
            f"{usd(for_units(limits.ceiling, scenario))}.",
        )
    debts = dict(enumerate(scenario.debts, 1))
    if tiny := [number for number, debt in debts.items() if 0 < (debt.apr_pct or 0) < 0.5]:
        yield "fraction_rate", f"A rate under 0.5% may be a fraction (write 24 for 24%): {debt_list(scenario, tiny)}."
    today = today_of(scenario)
    if endless := [number for number, owed in enumerate(today.debts, 1) if owed.ends > MAX_MONTHS]:
        yield "never_paid", f"Never paid off at today's payment (not within 50 years): {debt_list(scenario, endless)}."
    for number, mortgage in enumerate(today.mortgages, 1):
        if mortgage.ends > MAX_MONTHS:
            yield "never_paid", sentence(f"{mortgage_label(scenario, number)} is never paid off at today's payment")


def _rate_assumptions(scenario: Scenario) -> _Found:
    assumed: dict[float, list[int]] = {}
    for number, debt in enumerate(scenario.debts, 1):
        if debt.balance and (rate := current_rate(debt)).basis == "assumed":
            assumed.setdefault(rate.pct, []).append(number)
    parts = [f"{pct(rate)} for {debt_list(scenario, numbers)}" for rate, numbers in assumed.items()]
    for number, mortgage in enumerate(scenario.mortgages, 1):
        if mortgage.balance and (rate := current_rate(mortgage)).basis == "assumed":
            parts.append(f"{pct(rate.pct)} for {mortgage_label(scenario, number)}")
    if parts:
        yield (
            "assumed_rate",
            f"Costs over time rest on assumed rates: {'; '.join(parts)}. Enter each rate, or the months left.",
        )


def _dti_assumptions(scenario: Scenario) -> _Found:
    pairs = enumerate(
        zip(scenario.debts, dti_payments(scenario, today_of(scenario), scenario.program.debt_rules), strict=True), 1
    )
    odd = [
        f"{debt_label(scenario, n)} at {usd(part / 100)}"
        for n, (debt, part) in pairs
        if part != cents(debt.monthly_payment)
    ]
    if odd:
        yield "dti_payment", f"While kept, these count in DTI at other than their payment: {joined(odd)}."
    for action, rule in (("pay", "must be paid off by closing"), ("keep", "cannot be paid off")):
        if bound := [
            n
            for n, debt in enumerate(scenario.debts, 1)
            if required_by_program(scenario.program.debt_rules, debt) == action
        ]:
            yield "required_debt", f"Under this program {debt_list(scenario, bound)} {rule}."
    if scenario.program.debt_rules and (plain := [n for n, debt in enumerate(scenario.debts, 1) if debt.kind is None]):
        yield "no_kind", f"With no kind entered, the full payment counts in DTI for {debt_list(scenario, plain)}."


def _assumptions(scenario: Scenario) -> _Found:
    program, limits = scenario.program, limits_in_force(scenario, scenario.program)
    yield from _rate_assumptions(scenario)
    yield from _dti_assumptions(scenario)
    if scenario.debts:
        yield "level_payments", "Doing nothing means paying today's amounts until each debt ends, with no new charges."
    if limits and county_limit(scenario, scenario.program) == (baseline := for_units(limits.baseline, scenario)):
        units = "" if scenario.property.units <= len(limits.baseline) else " for one unit"
        yield (
            "baseline_limit",
            f"The loan limit is the {limits.year} baseline{units}, {usd(baseline)}. The county's may be higher.",
        )
    if program.requires_va_eligibility and va_status(scenario) is None:
        yield (
            "va_status",
            "The borrower is assumed to be eligible for a VA loan, and using the benefit for the first time.",
        )
    if program.min_credit_score and scenario.borrower.credit_score is None:
        yield "credit_score", f"No credit score is entered. It is assumed to be {program.min_credit_score} or more."
    if program.lien == "second" and scenario.mortgages and scenario.mortgages[0].pay_off:
        yield "second_lien", f"This program leaves {mortgage_label(scenario, 1)} in place."
    for source in program.sources:
        if source.basis == "assumption" and source.figures:
            figures = joined(
                [name.replace("_", " ").replace("dti", "DTI").replace("ltv", "LTV") for name in source.figures]
            )
            yield "assumed_rule", f"The program's {figures} are assumed. {source.source}"


def notices(scenario: Scenario, package: Package | None) -> list[Notice]:
    """For any package of this scenario, or for the scenario alone."""
    program = scenario.program_titled(package.program) if package else benchmark_of(scenario.all_programs())
    scenario = edited(scenario, program=program, programs=None)
    warnings = [*_case_warnings(scenario), *(_package_warnings(scenario, package) if package else ())]
    unchecked = scenario.program.not_checked or _ALWAYS_UNCHECKED
    return [
        *(Notice(level="warning", kind=kind, text=text) for kind, text in warnings),
        *(Notice(level="assumption", kind=kind, text=text) for kind, text in _assumptions(scenario)),
        *(Notice(level="not_checked", kind="not_checked", text=text) for text in unchecked),
    ]
