"""The program's limits and prices for this case, looked up by the size of the base loan, in exact cents."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from refi_advisor.errors import InputError
from refi_advisor.finance.money import cents, exact_pct, share, share_at_most
from refi_advisor.finance.payments import Note, insurance_factors
from refi_advisor.model.eligibility import applies, county_limit, for_units, limits_in_force, mortgages_paid
from refi_advisor.schema import Scenario
from refi_advisor.schema.rules import MortgageInsurance, SizedRule

OPEN = 10**15
_MAX_POINTS_PCT = 25


@dataclass(frozen=True)
class Terms:
    """The price of a loan, and the DTI limit that comes with it."""

    note: Note
    points_pct: float
    """All points together. Negative is a lender credit."""
    adjustments: tuple[tuple[str, float], ...]
    insurance: MortgageInsurance | None
    dti_limit_pct: float

    def premiums(self, months: int = 600) -> tuple[tuple[int, Fraction], ...]:
        """Monthly insurance on a base loan of one unit, year by year, up to `months`."""
        rule = self.insurance
        return insurance_factors(self.note, rule.annual_pct, min(months, rule.months), rule.level) if rule else ()

    def insurance_over(self, months: int) -> Fraction:
        return sum((count * premium for count, premium in self.premiums(months)), Fraction(0))


def ladder_rows(scenario: Scenario) -> list[tuple[float, float]]:
    """The whole ladder as rate and points, moved to today's rate."""
    ladder = scenario.program.ladder
    rates = scenario.quote.ladder_rates(scenario.program) if ladder else []
    return [(rate, row.points_pct) for rate, row in zip(rates, ladder, strict=True)]


def _rows_on_offer(scenario: Scenario) -> list[tuple[float, float]]:
    rows, quote = ladder_rows(scenario), scenario.quote
    if quote.rate_pct is not None:
        return [row for row in rows if row[0] == quote.rate_pct]
    if not rows or (scenario.goal.kind == "lowest_cost" and quote.target_points_pct is None):
        return rows
    return [min(rows, key=lambda row: abs(row[1] - (quote.target_points_pct or 0)))]


def _pick(edges: list[int], base: int) -> int | None:
    index = bisect_left(edges, base)
    return index if index < len(edges) else None


class Sheet:
    """Every bracket edge is restated as the largest base loan that lies within it."""

    def __init__(self, scenario: Scenario) -> None:
        program = self.program = scenario.program
        self.step = 100 if program.whole_dollars else 1
        self.appraised = cents(scenario.property.appraised_value)
        kept = [owed for owed, paid in zip(scenario.mortgages, mortgages_paid(scenario), strict=True) if not paid]
        self.kept_balance = sum(cents(mortgage.balance) for mortgage in kept)
        premium = next((rule for rule in program.upfront_premiums if applies(rule, scenario)), None)
        self.premium_share = exact_pct(premium.premium_pct if premium else 0)
        self.fees = cents(program.fees) + sum(cents(fee.amount) for fee in program.itemized_fees)
        self.fixed_costs = self.fees + cents(program.points_amount)
        self._rows = _rows_on_offer(scenario)
        self._read_limits(scenario)
        self._read_prices(scenario)

    def _read_limits(self, scenario: Scenario) -> None:
        program, county = self.program, county_limit(scenario)
        self.county_limit = OPEN if county is None else cents(county)
        self.smallest = self._within(cents(program.min_loan) - 1) + self.step
        self.largest = min(self._within(cents(program.max_loan)), self._floor(self.county_limit))
        self._ltv_tiers = self._loan_edges([tier.loan_up_to for tier in program.ltv_limits])
        self._dti_tiers = self._loan_edges([tier.loan_up_to for tier in program.dti_limits])
        self.largest_lent = min(self.largest, self._ltv_tiers[-1], self._dti_tiers[-1])
        caps = [cap.max_pct for cap in program.ltv_caps if applies(cap, scenario)]
        self._ltv_limits = [min([tier.max_pct, *caps]) for tier in program.ltv_limits]
        self._ltv_tops = self._ltv_edges(self._ltv_limits, self.kept_balance)

    def _read_prices(self, scenario: Scenario) -> None:
        program, grid, limits = self.program, self.program.rates, limits_in_force(scenario)
        self._baseline = OPEN if limits is None else cents(for_units(limits.baseline, scenario))
        self._grid_rows = self._ltv_edges(grid.ltv_up_to_pct, self.kept_balance) if grid else []
        self._grid_columns = self._loan_edges(grid.loan_up_to) if grid else []
        self._adjustments = [
            (rule, self._size_range(rule), self._ltv_edges(rule.ltv_up_to_pct, 0))
            for rule in program.point_adjustments
            if applies(rule, scenario)
        ]
        self._insurance = [
            (rule, self._size_range(rule), self._ltv_edges([rule.ltv_up_to_pct], 0))
            for rule in program.mortgage_insurance
            if applies(rule, scenario)
        ]

    def _floor(self, amount: int) -> int:
        return amount // self.step * self.step

    def premium(self, base: int) -> int:
        """The financed premium. On a whole-dollar loan it is rounded down to the dollar."""
        return self._floor(share(base, self.premium_share))

    def _within(self, loan: int) -> int:
        """The largest base loan that, with its premium, is at most `loan`."""
        if not self.premium_share:
            return self._floor(loan)
        base = self._floor(int(loan / (1 + self.premium_share))) + 2 * self.step
        while base + self.premium(base) > loan:
            base -= self.step
        return base

    def _loan_edges(self, edges: Sequence[float | None]) -> list[int]:
        return [OPEN if edge is None else self._within(cents(edge)) for edge in edges]

    def _ltv_edges(self, edges: Sequence[float | None], other_liens: int) -> list[int]:
        fit = self._within if self.program.premium_in_ltv else self._floor
        return [OPEN if edge is None else fit(share_at_most(self.appraised, edge) - other_liens) for edge in edges]

    def _size_range(self, rule: SizedRule) -> tuple[int, int]:
        over = -1 if rule.loan_over is None else cents(rule.loan_over)
        up_to = OPEN if rule.loan_up_to is None else cents(rule.loan_up_to)
        if rule.high_balance is True:
            over = max(over, self._baseline)
        elif rule.high_balance is False:
            up_to = min(up_to, self._baseline)
        return self._floor(over), self._floor(up_to)

    def edges(self) -> list[int]:
        """The base loans, in order, just past which a limit or a price can change."""
        found = {self.largest, *self._ltv_tiers, *self._dti_tiers, *self._ltv_tops}
        found.update(self._grid_rows, self._grid_columns)
        for _, sizes, ltv_edges in (*self._adjustments, *self._insurance):
            found.update(sizes, ltv_edges)
        return sorted(edge for edge in found if self.smallest <= edge <= self.largest)

    def ltv_limit_pct(self, base: int) -> float | None:
        tier = _pick(self._ltv_tiers, base)
        return None if tier is None else self._ltv_limits[tier]

    def _prices(self, base: int) -> list[tuple[float, float]]:
        if self.program.rates is None:
            return self._rows
        row, column = _pick(self._grid_rows, base), _pick(self._grid_columns, base)
        rate = None if row is None or column is None else self.program.rates.rate_pct[row][column]
        return [] if rate is None else [(rate, 0.0)]

    def _adjusted(self, base: int) -> tuple[tuple[str, float], ...] | None:
        found = []
        for rule, (over, up_to), edges in self._adjustments:
            if over < base <= up_to:
                if (column := _pick(edges, base)) is None:
                    return None
                found.append((rule.name, rule.points_pct[column]))
        return tuple((name, points) for name, points in found if points)

    def insurance(self, base: int) -> MortgageInsurance | None:
        return next((rule for rule, (over, up_to), (top,) in self._insurance if over < base <= min(up_to, top)), None)

    def _terms(self, base: int, rate: float, points: float, adjusted: tuple[tuple[str, float], ...]) -> Terms:
        program = self.program
        total = round(program.points_pct + points + sum(added for _, added in adjusted), 9)
        if abs(total) > _MAX_POINTS_PCT:
            raise InputError(f"program, point_adjustments: points add up to {total:g}; the limit is {_MAX_POINTS_PCT}")
        note = Note(rate, program.term_months, program.payment == "interest_only")
        dti_limit = program.dti_limits[bisect_left(self._dti_tiers, base)].max_pct
        return Terms(note, total, adjusted, self.insurance(base), dti_limit)

    def offers(self, base: int) -> list[Terms]:
        """The terms on which this base loan is made: none, one, or one for each ladder row in play."""
        tier = _pick(self._ltv_tiers, base)
        if tier is None or not self.smallest <= base <= min(self.largest_lent, self._ltv_tops[tier]):
            return []
        adjusted = self._adjusted(base)
        return [] if adjusted is None else [self._terms(base, *price, adjusted) for price in self._prices(base)]

    def points(self, base: int, terms: Terms) -> int:
        """The points that are a share of the loan. A lender credit stops at the costs it can offset."""
        return max(share(base + self.premium(base), exact_pct(terms.points_pct)), -self.fixed_costs)

    def proceeds(self, base: int, terms: Terms) -> int:
        """What the loan leaves after its own costs."""
        return base - self.fixed_costs - self.points(base, terms)
