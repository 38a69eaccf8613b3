"""Hand-checkable figures for the shipped programs' rules."""

import numpy as np
import pytest

from refi_advisor import advise
from refi_advisor.analysis.best_package import Budget, compile_model, solve_case
from refi_advisor.lending.debt_rules import dti_payments
from refi_advisor.lending.loan_limits import county_limit
from refi_advisor.lending.today import as_owed, current_rate, today_of
from refi_advisor.model.package import price
from refi_advisor.schema import Debt
from tests.made_up import plain_program, scenario


def package(**changes):
    return solve_case(scenario(**changes), 0, Budget()).solution().package


def points_at(dollars, score=780, mortgages=(), **home):
    case = scenario(
        program="conventional-30",
        borrower={"monthly_income": 10_000, "credit_score": score},
        property={"appraised_value": 400_000} | home,
        mortgages=list(mortgages),
        cash_requested=dollars,
        quote={"rate_pct": 6.375},
        goal={"purposes": ["cash_out"]},
    )
    model = compile_model(case)
    ranges = zip(model.offers.offers(), model.scorer.low[:, 0], model.scorer.high[:, 0], strict=True)
    return [offer.points_pct for offer, low, high in ranges if low <= dollars * 100 <= high]


@pytest.mark.parametrize(
    ("loan", "score", "points"),
    [
        (240_000, 780, 0.375),
        (240_001, 780, 0.625),
        (280_000, 779, 0.875),
        (280_001, 779, 1.25),
        (300_000, 740, 1.625),
        (300_001, 740, 2.375),
        (320_000, 739, 2.75),
        (320_000, 639, 5.125),
        (100_000, 780, 0.875),
        (100_001, 780, 0.375),
    ],
)
def test_llpa_edges(loan, score, points):
    assert points_at(loan, score) == [points]


def test_add_ons_and_ltv_caps():
    assert points_at(320_001) == []
    assert points_at(320_000, property_type="condo") == [1.375 + 0.75]
    assert points_at(280_000, occupancy="investment", units=2) == [0.625 + 1.625 + 0.375]
    assert points_at(280_001, occupancy="investment", units=2) == []
    assert points_at(300_001, occupancy="second_home") == []


def test_price_follows_own_ltv_and_eligibility_follows_combined_ltv():
    liens = [{"balance": 1, "monthly_payment": 1}, {"balance": 80_000, "monthly_payment": 1, "pay_off": False}]
    assert points_at(240_000, mortgages=liens) == [0.375 + 0.625]
    assert points_at(240_001, mortgages=liens) == []


def test_high_balance_needs_the_county_limit():
    assert points_at(832_750, appraised_value=2e6) == [0.375]
    assert points_at(832_751, appraised_value=2e6) == []
    assert points_at(832_751, appraised_value=2e6, county_loan_limit=1_000_000) == [0.375 + 1.25]


def test_the_cases_date_picks_the_years_limit():
    cases = [scenario(program="conventional-30", as_of=f"{year}-01-01") for year in (2025, 2027, 2030)]
    assert [county_limit(case, case.program) for case in cases] == [806_500, 855_400, 855_400]


def test_fha_finances_its_premium_on_top_of_80_percent():
    found = package(program="fha-30", cash_requested=200_000)
    assert (found.loan_amount, found.financed_premium, found.ltv_pct) == (325_600, 5600, 80)
    assert (found.monthly_insurance, found.cash_out) == (133.33, 320_000 - 200_000 - 4175)
    assert package(program={"based_on": "fha-30", "term_months": 180}, cash_requested=200_000).monthly_insurance == 40


@pytest.mark.parametrize(
    ("status", "loan", "fee"),
    # 2.15% of 391,581 is 8,418.99, and one dollar more would make the loan 400,001. 3.3% of 387,222 is 12,778.33.
    [("first_use", 399_999, 8418), ("later_use", 400_000, 12_778), ("exempt", 400_000, 0)],
)
def test_va_stops_at_100_percent_with_its_fee(status, loan, fee):
    found = package(program="va-30", cash_requested=300_000, borrower={"monthly_income": 20_000, "va_status": status})
    assert (found.loan_amount, found.financed_premium) == (loan, fee)


def test_a_second_mortgage_leaves_the_first_in_place():
    found = package(program="second-mortgage-20", cash_requested=30_000)
    assert (found.mortgages_paid, found.loan_amount, found.ltv_pct) == ([], 31_195, 57.79875)
    assert found.total_monthly == 1400 + 270.72


def test_a_lender_credit_offsets_costs_but_never_becomes_cash():
    found = package(program=plain_program(fees=1000, points_pct=-2), cash_requested=5000)
    assert (found.loan_amount, found.points, found.closing_costs, found.cash_out) == (205_000, -1000, 0, 5000)


def test_only_finance_charges_raise_the_apr():
    fee = {"name": "Appraisal", "amount": 3000}
    assert package(program=plain_program(itemized_fees=[fee | {"finance_charge": False}])).apr_pct == pytest.approx(
        6, abs=1e-5
    )
    assert package(program=plain_program(itemized_fees=[fee])).apr_pct == pytest.approx(6.139, abs=5e-4)


def test_the_officer_picks_the_row_and_sets_todays_rate():
    quotes = [{}, {"rate_pct": 6.0}, {"target_points_pct": 1.1}, {"todays_rate_pct": 7, "target_points_pct": -0.5}]
    assert [package(program="conventional-30", quote=quote).rate_pct for quote in quotes] == [6.375, 6, 6.125, 7.125]


def test_lowest_cost_buys_the_rate_down_only_for_a_long_stay():
    rates = [
        package(program="conventional-30", goal={"kind": "lowest_cost", "horizon_months": m}).rate_pct
        for m in (12, 240)
    ]
    assert rates == [7.125, 5.875]


@pytest.mark.parametrize(
    ("debt", "conventional", "fha"),
    [
        ({"kind": "installment", "months_left": 10}, 0, 0),
        ({"kind": "installment", "months_left": 11}, 400, 400),
        ({"kind": "installment", "months_left": 10, "monthly_payment": 501}, 0, 501),
        ({"kind": "lease", "months_left": 2}, 400, 400),
        ({"kind": "credit card", "monthly_payment": 0}, 500, 500),
        ({"kind": "student_loan", "monthly_payment": 0}, 100, 50),
        ({"kind": "student_loan", "monthly_payment": 0, "income_driven": True}, 0, 50),
        ({"kind": "401k"}, 0, 0),
        ({"kind": "open_30_day"}, 0, 0),
        ({"kind": "401k", "dti_payment": 75}, 75, 75),
    ],
)
def test_what_counts_in_dti(debt, conventional, fha):
    debts = [{"balance": 10_000, "monthly_payment": 400} | debt]
    cases = [scenario(program=name, debts=debts) for name in ("conventional-30", "fha-30", plain_program())]
    counted = [dti_payments(case, today_of(case), case.program.debt_rules) for case in cases]
    assert counted[:2] == [[conventional * 100], [fha * 100]]
    assert counted[2] == [debt.get("dti_payment", debts[0]["monthly_payment"]) * 100]


def test_qualifying_dti_is_kept_apart_from_the_real_outlay():
    debts = [
        {"kind": "retirement_loan", "balance": 9000, "monthly_payment": 200, "preference": "keep"},
        {"kind": "lease", "balance": 900, "monthly_payment": 300},
        {"kind": "support", "balance": 5000, "monthly_payment": 700},
        {"kind": "tax_lien", "balance": 2000, "monthly_payment": 50, "preference": "keep"},
    ]
    advice = advise(scenario(program="conventional-30", debts=debts))
    found = advice.package
    assert (found.debts_paid, advice.objective, [each.debt for each in advice.reduced_costs]) == ([2, 4], 0, [1, 2])
    assert found.total_monthly - found.monthly_payment == pytest.approx(200 + 700)
    assert found.qualifying_monthly - found.monthly_payment == pytest.approx(300 + 700)


@pytest.mark.parametrize(
    ("changes", "kind"),
    [
        ({"program": "fha-30", "property": {"appraised_value": 400_000, "occupancy": "investment"}}, "occupancy"),
        ({"program": "conventional-30", "borrower": {"monthly_income": 9000, "credit_score": 619}}, "credit_score"),
        ({"program": "va-30", "borrower": {"monthly_income": 9000, "va_status": "not_eligible"}}, "va_status"),
        ({"program": "va-30", "mortgages": [], "cash_requested": 60_000}, "no_mortgage"),
        ({"program": "second-mortgage-20", "mortgages": [], "cash_requested": 60_000}, "no_mortgage"),
        ({"program": "fha-30", "mortgages": [{"balance": 1, "monthly_payment": 1, "pay_off": False}]}, "first_lien"),
    ],
)
def test_programs_that_do_not_lend_say_why(changes, kind):
    advice = advise(scenario(**changes))
    assert (advice.status, advice.way_forward.conflict) == ("infeasible", [kind])


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("ltv", {"property": {"appraised_value": 249_999.99}}),
        ("dti", {"borrower": {"monthly_income": 2664.66}}),
        ("max_loan", {"program": plain_program(max_loan=199_999.99)}),
        ("min_loan", {"program": plain_program(min_loan=200_000.01)}),
        ("cash_minimum", {"cash_requested": 1, "cash_minimum": 0.01}),
        ("cash_requested", {"cash_to_close": 0.01}),
    ],
)
def test_the_recheck_passes_on_each_limit_and_fails_a_cent_past_it(name, changes):
    on_the_edge = {
        "property": {"appraised_value": 250_000},
        "borrower": {"monthly_income": 2664.67},
        "program": plain_program(min_loan=200_000, max_loan=200_000),
    }
    model, nothing = compile_model(scenario(**on_the_edge)), np.zeros(0, dtype=bool)
    deal = price(model, nothing, model.offers.offer(0), 20_000_000)
    rooms = {reading.limit.name: reading.room for reading in deal.readings}
    assert rooms.get(name, deal.package.cash_out) == 0
    past = compile_model(scenario(**changes))
    (offer,) = past.offers.offers()
    assert offer.low <= 20_000_000 <= offer.high
    with pytest.raises(ArithmeticError):
        price(past, nothing, offer, 20_000_000)


def test_the_recheck_fails_a_score_that_is_one_unit_off():
    model, nothing = compile_model(scenario(goal={"kind": "lowest_payment"})), np.zeros(0, dtype=bool)
    assert price(model, nothing, model.offers.offer(0), 20_000_000, 119_910).objective == 1199.10
    with pytest.raises(ArithmeticError):
        price(model, nothing, model.offers.offer(0), 20_000_000, 119_911)


def test_a_missing_rate_is_derived_or_labelled():
    loan = Debt(balance=5000, monthly_payment=230, months_left=24)
    assert (round(current_rate(loan).pct, 2), current_rate(loan).basis) == (9.69, "derived")
    assert len(as_owed(loan).schedule.payments) == 24
    plan = current_rate(Debt(balance=1000, monthly_payment=83.33, months_left=12))
    card = current_rate(Debt(balance=1000, monthly_payment=30, kind="revolving"))
    assert (plan.pct, plan.basis, card.pct, card.basis) == (0, "derived", 22, "assumed")
    assert as_owed(Debt(balance=10_000, monthly_payment=60)).schedule.paid_off
