"""What it means for the advice to agree with the brute force."""

import math

import pytest

from tests.brute_force import c, easings
from tests.brute_force.debts import client_demands
from tests.brute_force.routes import lacks_an_entry, programs_of
from tests.brute_force.search import Plan

NO_HURRY = 600


def as_plan(case, package):
    return Plan(
        program=case.program_titles().index(package.program),
        purpose=package.purpose,
        mortgages_paid=package.mortgages_paid,
        debts_paid=package.debts_paid,
        rate_pct=package.rate_pct,
        loan=c(package.loan_amount),
        cash=c(package.cash_out),
        brought=c(package.cash_to_close) - c(case.cash_to_close),
        closing_costs=c(package.closing_costs),
        monthly=c(package.total_monthly),
        qualifying=c(package.qualifying_monthly),
    )


def check_package(case, package, best, what):
    plan = package and as_plan(case, package)
    assert plan in (best.plans if best else [None]), f"{what}:\n  advised {plan}\n  truth   {best}"


def check_answer(case, answer, best, what):
    """Of anything with an objective and a package."""
    check_package(case, answer.package, best, what)
    assert answer.objective == (best and pytest.approx(best.objective, abs=1e-7)), f"{what}: {answer.objective} {best}"


def check_best(advice, truth):
    best = truth.best()
    check_answer(truth.case, advice, best, "the package")
    assert advice.status == ("optimal" if best else "infeasible")


def check_reduced_costs(advice, truth):
    """Each debt that could go the other way has one."""
    if advice.package is None:
        return
    costs = {cost.debt: cost for cost in advice.reduced_costs}
    for number, debt in enumerate(truth.case.debts, 1):
        to_pay = number not in advice.package.debts_paid
        best = truth.best(debt=number, paid=to_pay)
        if number not in costs:
            assert best is None
            assert client_demands(debt) or debt.kind in {"support", "judgment", "tax_lien"}
            continue
        cost = costs[number]
        assert cost.proven
        assert cost.action == ("pay" if to_pay else "keep")
        check_answer(truth.case, cost, best, f"debt {number} reversed")
        assert cost.cost == (best and pytest.approx(best.objective - advice.objective, abs=1e-6))


def check_shadow_prices(advice, truth):
    case = truth.case
    assert {price.constraint: price.step for price in advice.shadow_prices} == easings.steps(case)
    for price in advice.shadow_prices:
        best = easings.eased(case, price.constraint, easings.steps(case)[price.constraint]).best()
        assert price.proven
        check_answer(case, price, best, f"{price.constraint} eased")
        assert price.gain == (best and advice.package and pytest.approx(advice.objective - best.objective, abs=1e-6))


def check_recommendation(advice, truth):
    """Under other goals than the lowest cost it follows the verdict, which is taken as given here."""
    if truth.case.goal.kind == "lowest_cost":
        no_gain = not truth.a_loan_pays()
    else:
        no_gain = advice.today is not None and advice.today.verdict == "do_not_refinance"
    otherwise = "refinance" if truth.best() else None
    assert advice.recommendation == ("do_nothing" if no_gain and truth.may_do_nothing() else otherwise)


def check_menu(advice, truth):
    """For a menu whose plans were not folded together. They give all the cash, or else as much as the package does."""
    case = truth.case
    if advice.package is None:
        assert not advice.menu
        return
    cash = None if truth.best("lowest_cost") else c(advice.package.cash_out)
    merits = {case.goal.kind, "lowest_cost", "lowest_payment", "soonest_free", "least_to_close", "wishes"}
    plans = {plan.merit: plan for plan in advice.menu}
    assert plans.keys() <= merits
    for merit in sorted(merits):
        best = truth.best(merit, cash=None if merit in {case.goal.kind, "wishes"} else cash)
        check_package(case, plans[merit].package if merit in plans else None, best, f"the menu's {merit}")
    assert all(plan.proven for plan in advice.menu)


def check_programs_tried(advice, truth):
    case = truth.case
    assert [tried.program for tried in advice.programs_tried] == case.program_titles()
    for place, (program, tried) in enumerate(zip(programs_of(case), advice.programs_tried, strict=True)):
        if truth.best(program=place):
            assert tried.status == "qualifies", tried
        else:
            assert tried.status == "infeasible" or (tried.status == "not_tried" and lacks_an_entry(case, program)), (
                tried
            )
            assert tried.reasons


def check_strike(advice, truth):
    case = truth.case
    strike = advice.strike
    market = easings.market_rate(case)
    assert strike.proven
    assert strike.market_rate_pct == market
    assert strike.crossed == easings.at_market_rate(case, market).a_loan_pays()
    if strike.rate_pct is None:
        lowest = math.ceil(round(100 * easings.lowest_market_rate(case), 6)) / 100
        assert not strike.crossed
        assert not easings.at_market_rate(case, lowest).a_loan_pays(), f"a loan pays at {lowest}"
        return
    at_strike = easings.at_market_rate(case, strike.rate_pct)
    assert at_strike.a_loan_pays(), f"no loan pays at {strike.rate_pct}"
    check_package(case, strike.package, at_strike.best("lowest_cost"), "at the strike rate")
    assert strike.rate_pct > market - 0.01 or not strike.crossed, f"{strike.rate_pct} is below {market}, which pays"
    if strike.rate_pct < market + 14.99:  # No higher rate is tried.
        above = round(strike.rate_pct + 0.01, 2)
        assert not easings.at_market_rate(case, above).a_loan_pays(), f"a loan pays at {above}"


QUICK_CHECKS = [check_best, check_reduced_costs, check_recommendation, check_menu, check_programs_tried]
ALL_CHECKS = [*QUICK_CHECKS, check_shadow_prices, check_strike]
