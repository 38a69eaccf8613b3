"""The model worked out the slow way, sharing no code with it: every debt set against every loan amount."""

import itertools
from decimal import Decimal, getcontext
from fractions import Fraction

import numpy as np

getcontext().prec = 60


def c(dollars):
    return int(Decimal(str(dollars)) * 100)


def half_up(amounts, factor):
    """Floats decide, except near a half cent, where exact fractions do."""
    product = amounts * float(factor)
    rounded = np.floor(product + 0.5).astype(np.int64)
    close = np.flatnonzero(np.abs(product % 1 - 0.5) < 1e-5)
    rounded[close] = [(int(amounts[i]) * factor + Fraction(1, 2)).__floor__() for i in close]
    return rounded


def part(percent):
    return Fraction(str(percent)) / 100


def within(amounts, whole, percent):
    if percent is None:
        return np.ones(len(amounts), dtype=bool)
    return amounts * part(percent).denominator <= whole * part(percent).numerator


def first_true(tests):
    """The index of the first test that holds, or -1."""
    tests = np.array(tests)
    return np.where(tests.any(axis=0), tests.argmax(axis=0), -1)


def bracket(amounts, edges):
    return first_true([amounts <= (np.inf if edge is None else c(edge)) for edge in edges])


def unit_loan(rate_pct, months, interest_only):
    """The payment on a loan of one, and its balance before each month, by walking the schedule."""
    rate = part(rate_pct) / 12
    payment = rate if interest_only else rate / (1 - (1 + rate) ** -months) if rate else Fraction(1, months)
    owed, balances = Decimal(1), []
    as_decimal = [Decimal(each.numerator) / each.denominator for each in (rate, payment)]
    for _ in range(months):
        balances.append(owed)
        owed += owed * as_decimal[0] - as_decimal[1]
    return payment, balances


def interest_left_alone(balance, rate_pct, payment, months):
    total = 0
    for _ in range(months):
        interest = (balance * part(rate_pct) / 12 + Fraction(1, 2)).__floor__()
        total, balance = total + interest, max(balance + interest - payment, 0)
    return total


class BruteForce:
    """`best[debts paid]` is (objective in dollars, monthly cents, loan cents). Loans are tried up to `most` dollars."""

    def __init__(self, scenario, most):
        self.case, self.program = scenario, scenario.program
        self.step = 100 if self.program.whole_dollars else 1
        stays = [not m.pay_off or (self.program.lien == "second" and i == 0) for i, m in enumerate(scenario.mortgages)]
        self.kept = [m for m, kept in zip(scenario.mortgages, stays, strict=True) if kept]
        self.payoff = sum(c(m.balance) for m in scenario.mortgages) - sum(c(m.balance) for m in self.kept)
        self.loans = self._loans(np.arange(0, c(most) + 1, self.step))
        self.best = {}
        for paid in itertools.product([False, True], repeat=len(scenario.debts)):
            if self._allowed(paid) and (found := self._best_loan(paid)):
                self.best[tuple(i + 1 for i, is_paid in enumerate(paid) if is_paid)] = found

    def optimum(self, debt=None, paid=None):
        return min((v for k, v in self.best.items() if debt is None or (debt in k) == paid), default=None)

    def _holds(self, rule):
        home, borrower = self.case.property, self.case.borrower
        return all(
            [
                rule.score_from is None or borrower.credit_score >= rule.score_from,
                rule.score_up_to is None or borrower.credit_score <= rule.score_up_to,
                home.occupancy in (rule.occupancy or [home.occupancy]),
                home.units in (rule.units or [home.units]),
                home.property_type in (rule.property_type or [home.property_type]),
                borrower.va_status in (rule.va_status or [borrower.va_status]),
                rule.term_over_months is None or self.program.term_months > rule.term_over_months,
                rule.subordinate_financing in (None, bool(self.kept)),
            ]
        )

    def _sized(self, rule, base, baseline):
        fits = np.full(len(base), self._holds(rule))
        fits &= base > (-1 if rule.loan_over is None else c(rule.loan_over))
        fits &= base <= (np.inf if rule.loan_up_to is None else c(rule.loan_up_to))
        return fits if rule.high_balance is None else fits & ((base > baseline) == rule.high_balance)

    def _rows(self, loan, liens, value):
        """Rate, points and the loans that they are for."""
        grid, ladder = self.program.rates, self.program.ladder
        if grid is None:
            rows = ladder if self.case.goal.kind == "lowest_cost" else [min(ladder, key=lambda r: abs(r.points_pct))]
            return [(row.rate_pct, row.points_pct, np.ones(len(loan), dtype=bool)) for row in rows]
        row, column = first_true([within(liens, value, e) for e in grid.ltv_up_to_pct]), bracket(loan, grid.loan_up_to)
        cells = ((rate, i, j) for i, rates in enumerate(grid.rate_pct) for j, rate in enumerate(rates))
        return [(rate, 0, (row == i) & (column == j)) for rate, i, j in cells if rate is not None]

    def _loans(self, base):
        case, program, value = self.case, self.program, c(self.case.property.appraised_value)
        premium_pct = next((rule.premium_pct for rule in program.upfront_premiums if self._holds(rule)), 0)
        loan = base + half_up(base, part(premium_pct)) // self.step * self.step
        own = loan if program.premium_in_ltv else base
        liens = own + sum(c(m.balance) for m in self.kept)
        ok = (c(program.min_loan) <= loan) & (loan <= c(program.max_loan))
        baseline = np.inf
        for limit in program.loan_limits:
            if limit.year == case.as_of.year:
                baseline = c(limit.baseline[min(case.property.units, len(limit.baseline)) - 1])
                county = (
                    case.property.county_fha_limit
                    if program.loan_limit_kind == "fha"
                    else case.property.county_loan_limit
                )
                ok &= base <= (c(county) if county else baseline)
        tier = bracket(loan, [t.loan_up_to for t in program.ltv_limits])
        ok &= np.any([(tier == i) & within(liens, value, t.max_pct) for i, t in enumerate(program.ltv_limits)], axis=0)
        for cap in filter(self._holds, program.ltv_caps):
            ok &= within(liens, value, cap.max_pct)
        tier = bracket(loan, [t.loan_up_to for t in program.dti_limits])
        ok &= tier >= 0
        most_monthly = np.array([int(c(case.borrower.monthly_income) * part(t.max_pct)) for t in program.dti_limits])[
            tier
        ]
        added = np.zeros(len(base))
        for rule in program.point_adjustments:
            column, fits = (
                first_true([within(own, value, e) for e in rule.ltv_up_to_pct]),
                self._sized(rule, base, baseline),
            )
            added += np.where(fits, np.array(rule.points_pct)[column], 0)
            ok &= ~fits | (column >= 0)
        insured = [
            self._sized(r, base, baseline) & within(own, value, r.ltv_up_to_pct) for r in program.mortgage_insurance
        ]
        insurance = first_true(insured) if insured else np.full(len(base), -1)
        groups = []
        for rate, points, here in self._rows(loan, liens, value):
            for extra, rule in {*zip(added[ok & here].tolist(), insurance[ok & here].tolist(), strict=True)}:
                at = ok & here & (added == extra) & (insurance == rule)
                cover = program.mortgage_insurance[rule] if rule >= 0 else None
                priced = self._priced(base[at], loan[at], rate, round(program.points_pct + points + extra, 9), cover)
                groups.append([*priced, most_monthly[at]])
        return np.concatenate(groups, axis=1) if groups else np.zeros((6, 0), dtype=np.int64)

    def _priced(self, base, loan, rate, points_pct, cover):
        program, horizon = self.program, self.case.goal.horizon_months
        fixed = c(program.fees) + c(program.points_amount) + sum(c(fee.amount) for fee in program.itemized_fees)
        costs = np.maximum(fixed + half_up(loan, part(points_pct)), 0)
        factor, balances = unit_loan(rate, program.term_months, program.payment == "interest_only")
        payment = half_up(loan, factor)
        cost = costs + loan - base + half_up(loan, self._tidy(sum(balances[:horizon])) * part(rate) / 12)
        if cover:
            payment += half_up(base, part(cover.annual_pct) / 12)
            covered = [
                1 if cover.level else balances[m - m % 12] for m in range(min(horizon, cover.months, len(balances)))
            ]
            cost += half_up(base, self._tidy(sum(covered)) * part(cover.annual_pct) / 12)
        credit = np.maximum(fixed - costs, 0)
        return loan, base - costs - self.payoff + c(self.case.cash_to_close), payment, cost, credit

    @staticmethod
    def _tidy(decimal):
        """Undo the last digit's error where the true sum is a simple fraction, so that half cents stay halves."""
        simple = Fraction(decimal).limit_denominator(10**12)
        return simple if abs(simple - Fraction(decimal)) < 1e-45 else Fraction(decimal)

    def _allowed(self, paid):
        pairs = list(zip(self.case.debts, paid, strict=True))
        return not any(
            debt.preference == ("must_keep" if is_paid else "must_pay") or debt.force == ("keep" if is_paid else "pay")
            for debt, is_paid in pairs
        )

    def _best_loan(self, paid):
        case, kind = self.case, self.case.goal.kind
        loan, available, payment, cost, credit, most_monthly = self.loans
        kept = [debt for debt, is_paid in zip(case.debts, paid, strict=True) if not is_paid]
        balance = sum(c(debt.balance) for debt in case.debts) - sum(c(debt.balance) for debt in kept)
        others = c(case.property.monthly_taxes_insurance) + c(case.borrower.other_monthly_obligations)
        monthly = payment + others + sum(c(each.monthly_payment) for each in [*kept, *self.kept])
        overrides = sum(c(d.dti_payment) - c(d.monthly_payment) for d in kept if d.dti_payment is not None)
        cash, request = available - balance, c(case.cash_requested)
        least = request if kind in {"lowest_payment", "lowest_cost"} else c(case.cash_minimum)
        over = cash - (request + self.step - 1)
        # With a lender credit a loan one step larger can jump the request, and then a cent or two of credit go unused.
        follows = np.isin(loan - np.roll(loan, 1), [self.step, 2 * self.step])  # Two, where a premium steps up too.
        jumped = (credit > 0) & (np.roll(cash, 1) < request) & follows & (over <= 15)
        at = np.flatnonzero((cash >= least) & ((over <= 0) | jumped) & (monthly + overrides <= most_monthly))
        if not len(at):
            return None
        short, divisor = np.maximum(request - cash[at], 0), Fraction(1)
        if kind == "wishes":
            wishes = [debt.preference in {"pay", "must_pay"} for debt in case.debts]
            against = sum(
                c(d.balance) for d, wish, is_paid in zip(case.debts, wishes, paid, strict=True) if wish != is_paid
            )
            fixed = against + abs(
                balance - sum(c(d.balance) for d, wish in zip(case.debts, wishes, strict=True) if wish)
            )
            varying, divisor = short, Fraction(str(case.goal.cash_divisor))
        elif kind == "lowest_cost":
            rates = [(d, d.apr_pct) for d in kept] + [(m, m.rate_pct) for m in self.kept]
            months = case.goal.horizon_months
            fixed = sum(
                interest_left_alone(c(each.balance), rate, c(each.monthly_payment), months) for each, rate in rates
            )
            varying = cost[at] + np.maximum(over[at], 0)
        else:
            fixed, varying = 0, short if kind == "most_cash" else monthly[at]
        best = np.lexsort((loan[at], monthly[at], varying))[0]
        return float((fixed + int(varying[best]) / divisor) / 100), int(monthly[at][best]), int(loan[at][best])
