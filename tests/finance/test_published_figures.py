"""Regulation Z's Appendix J, the CFPB's sample disclosures, and faults reported in other calculators."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from refi_advisor.finance.apr import apr_pct, payment_runs
from refi_advisor.finance.money import cents, pct, usd
from refi_advisor.finance.payments import Note, balance_factor, interest_factor, payment_factor
from refi_advisor.finance.schedule import amortize, run_off


@pytest.mark.parametrize(
    ("amount", "runs", "odd_fraction", "published"),
    [
        (1000, [(36, 33.61)], 0, 12.83),
        (5000, [(24, 230)], 0, 9.69),
        (6000, [(36, 200)], 19 / 30, 11.82),
        (5000, [(1, 250), (23, 230)], 0, 10.08),
        (5000, [(23, 230), (1, 280)], 0, 10.50),
        (5000, [(1, 250), (22, 230), (1, 280)], 0, 10.90),
    ],
)
def test_appendix_j(amount, runs, odd_fraction, published):
    found = apr_pct(cents(amount), [(count, cents(payment)) for count, payment in runs], odd_fraction)
    assert round(found, 2) == published


@pytest.mark.parametrize(
    ("loan", "rate", "prepaid_interest", "payment", "total_interest_pct"),
    [
        (162_000, 3.875, 261.60, 761.78, 69.45),
        (162_000, 3.875, 279.04, 761.78, 69.46),
        (150_000, 4.25, 265.65, 737.91, 77.28),
        (150_000, 4.25, 283.36, 737.91, 77.29),
    ],
    ids=["H-24(B)", "H-25(B)", "H-24(D)", "H-25(E)"],
)
def test_cfpb_payment_and_total_interest(loan, rate, prepaid_interest, payment, total_interest_pct):
    note = Note(rate, 360)
    assert note.payment(cents(loan)) == cents(payment)
    interest = sum(amortize(note, cents(loan)).interest) / 100
    assert round(100 * (interest + prepaid_interest) / loan, 2) == total_interest_pct


@pytest.mark.parametrize(("loan", "rate", "principal"), [(162_000, 3.875, 15_773), (150_000, 4.25, 13_788)])
def test_cfpb_principal_paid_in_five_years(loan, rate, principal):
    assert round(loan * (1 - balance_factor(Note(rate, 360), 60))) == principal


def test_cfpb_total_paid_in_five_years():
    assert round(60 * (162_000 * payment_factor(Note(3.875, 360)) + 82.35) + 261.60 + 5672) == 56_582


@pytest.mark.parametrize(
    ("loan", "rate", "financed", "insured_months", "apr", "upfront", "total_of_payments", "finance_charge"),
    [
        (162_000, 3.875, 162_000, 80, 4.174, 279.04 + 4694.05, 285_803.36, 118_830.27),
        (150_000, 4.25, 148_241.94, 44, 4.543, 283.36 + 3495.50 + 164.70, 273_214.50, 121_029.00),
    ],
    ids=["H-25(B)", "H-25(E)"],
)
def test_cfpb_closing_disclosures(
    loan, rate, financed, insured_months, apr, upfront, total_of_payments, finance_charge
):
    runs = payment_runs(Note(rate, 360), cents(loan), [(insured_months, 8235)])
    paid = sum(count * amount for count, amount in runs) / 100
    assert round(apr_pct(cents(financed), runs), 3) == apr
    assert paid + upfront == pytest.approx(total_of_payments, abs=2)
    assert paid - financed == pytest.approx(finance_charge, abs=2)


@pytest.mark.parametrize(
    ("loan", "rate", "months", "payment"),
    [
        (36_000, 0, 36, 1000),
        (120_000, 1e-9, 360, 333.33),
        (427_500, 3.875, 360, 2010.26),
        (300_000, 6.875, 360, 1970.79),
    ],
)
def test_payments_that_others_got_wrong(loan, rate, months, payment):
    assert Note(rate, months).payment(cents(loan)) == cents(payment)


def test_the_last_payment_settles_the_loan_on_time():
    schedule = amortize(Note(3.875, 360), cents(427_500))
    assert (len(schedule.payments), schedule.payments[-1], schedule.balances[-1]) == (360, 201_253, 0)


def test_a_card_is_paid_off_or_never_is():
    card = run_off(cents(10_000), 20, cents(500))
    assert (len(card.payments), round(sum(card.interest) / 100)) == (25, 2266)
    assert not run_off(cents(10_000), 24, cents(150)).paid_off


def test_figures_are_shown_whole():
    assert (pct(6.875), pct(7.0), usd(1234.5), usd(-20), usd(-0.001)) == ("6.875%", "7%", "$1,234.50", "-$20", "$0")


@given(st.integers(5_000_000, 200_000_000), st.integers(0, 96), st.sampled_from([12, 180, 360]), st.booleans())
def test_formulas_agree_with_the_schedule(principal, eighths, months, interest_only):
    note = Note(eighths / 8, months, interest_only)
    schedule = amortize(note, principal)
    assert sum(schedule.payments) - sum(schedule.interest) == principal
    assert sum(schedule.interest[:60]) == pytest.approx(float(principal * interest_factor(note, 60)), abs=60)
    assert apr_pct(principal, payment_runs(note, principal)) == pytest.approx(note.rate_pct, abs=5e-4)


def test_no_apr_where_nothing_is_financed():
    assert apr_pct(0, [(12, 100)]) is None
