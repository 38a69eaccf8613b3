"""A package against doing nothing."""

import datetime
from typing import Literal

import numpy as np

from refi_advisor.analysis.phrases import duration
from refi_advisor.analysis.today.timeline import Monthly, NewLoan, Path, split
from refi_advisor.finance.money import cents, usd, whole_usd
from refi_advisor.lending.today import RateBasis, current_rate
from refi_advisor.model.eligibility import case_date
from refi_advisor.model.package import Package, Record
from refi_advisor.schema import Debt, Mortgage, Scenario

Verdict = Literal["saves", "trade_off", "do_not_refinance"]
_CARD_RATE = 0.22  # Cash that costs more than it would on a card is no reason to refinance.


class Line(Record):
    label: str
    amount: float


class RateUsed(Record):
    rate_pct: float
    basis: RateBasis


class DebtFree(Record):
    """When everything is paid off. Both are None if something is still owed after 50 years."""

    months: int | None
    date: datetime.date | None


class AgainstToday(Record):
    """Costs are interest, insurance and closing costs. "Today" is doing nothing."""

    verdict: Verdict
    summary: str
    monthly_today: float
    monthly_after: float
    monthly_saving: float
    blended_rate_pct: float | None
    """Of all today's mortgages and debts, weighted by balance."""
    blended_rate_paid_pct: float | None
    """Of those that the package pays off."""
    horizon_months: int
    horizon_cost_today: float
    horizon_cost_after: float
    horizon_owed_today: float
    horizon_owed_after: float
    lifetime_cost_today: float | None
    lifetime_cost_after: float | None
    """Each is None where a debt is never paid off at its payment."""
    break_even_month: int | None
    """The first month by which the package has cost no more than doing nothing."""
    behind_again_month: int | None
    debt_free_today: DebtFree
    debt_free_after: DebtFree
    debt_free_with_saving: DebtFree | None
    """With the monthly saving paid toward the new loan's principal."""
    lifetime_cost_with_saving: float | None
    sources: list[Line]
    uses: list[Line]
    mortgage_rates: list[RateUsed]
    debt_rates: list[RateUsed]


def all_owed(scenario: Scenario) -> list[Debt | Mortgage]:
    return [*scenario.mortgages, *scenario.debts]


def monthly_today(scenario: Scenario) -> float:
    payments = [each.monthly_payment for each in all_owed(scenario)]
    fixed = [scenario.property.monthly_taxes_insurance, scenario.borrower.other_monthly_obligations]
    return sum(map(cents, [*payments, *fixed])) / 100


def _blended(items: list[Debt | Mortgage]) -> float | None:
    total = sum(each.balance for each in items)
    return round(sum(each.balance * current_rate(each).pct for each in items) / total, 4) if total else None


def crossings(extra_cost: Monthly) -> tuple[int | None, int | None]:
    """The first month in which `extra_cost` is made up, and the first after that in which it is back."""
    ahead = np.flatnonzero(extra_cost <= 0)
    if len(ahead) and ahead[0] == 0 and extra_cost[1] > 0:  # No closing costs is not yet a saving.
        ahead = ahead[1:]
    if not len(ahead):
        return None, None
    behind = np.flatnonzero(extra_cost[ahead[0] :] > 0)
    return int(ahead[0]), int(ahead[0] + behind[0]) if len(behind) else None


def _debt_free(scenario: Scenario, path: Path) -> DebtFree:
    if path.ends is None:
        return DebtFree(months=None, date=None)
    start = case_date(scenario)
    year, month = divmod(start.year * 12 + start.month - 1 + path.ends, 12)
    return DebtFree(months=path.ends, date=datetime.date(min(year, datetime.MAXYEAR), month + 1, 1))


def _lifetime(path: Path) -> float | None:
    return None if path.ends is None else int(path.cost[-1]) / 100


def _lines(*lines: tuple[str, float]) -> list[Line]:
    return [Line(label=label, amount=amount) for label, amount in lines if amount]


def _sources_and_uses(package: Package) -> tuple[list[Line], list[Line]]:
    sources = _lines(
        ("New loan", package.loan_amount),
        ("Brought to closing", package.cash_to_close),
        ("Lender credit", max(-package.points, 0)),
    )
    return sources, _lines(
        ("Mortgages paid off", package.mortgages_paid_total),
        ("Debts paid off", package.debts_paid_total),
        ("Fees", package.fees),
        ("Points", max(package.points, 0)),
        ("Financed premium or funding fee", package.financed_premium),
        ("Cash to the client", package.cash_out),
    )


def _verdict(package: Package, saving: float, extra: float, horizon: int) -> Verdict:
    if extra <= 0:
        return "saves"
    worth = max(saving, 0) * horizon + package.cash_out * _CARD_RATE * horizon / 12
    return "do_not_refinance" if extra > worth else "trade_off"


def _summary(
    package: Package, verdict: Verdict, saving: float, extras: tuple[float, float | None], horizon: int
) -> str:
    extra, lifetime = extras
    outlay = f"{'falls' if saving > 0 else 'rises'} by {usd(abs(saving))}" if saving else "stays the same"
    link = "and" if (saving >= 0) == (extra <= 0) else "but"
    costs = f"{whole_usd(abs(extra))} {'more' if extra > 0 else 'less'}"
    text = f"Monthly outlay {outlay}, {link} over {duration(horizon)} this costs {costs} than doing nothing."
    if lifetime is not None:
        turn = "But over" if lifetime > 0 >= extra else "Over"
        text += f" {turn} the whole life it costs {whole_usd(abs(lifetime))} {'more' if lifetime > 0 else 'less'}."
    if package.cash_out >= 1:
        text += f" That counts the interest on {whole_usd(package.cash_out)} of new cash."
    return f"The best advice is not to take this loan. {text}" if verdict == "do_not_refinance" else text


def against_today(scenario: Scenario, package: Package) -> AgainstToday:
    """Any package of this scenario, against leaving every debt and mortgage as it is."""
    replaced, staying = split(scenario, package)
    paid, kept, loan = Path.left_alone(replaced), Path.left_alone(staying), NewLoan.of(scenario, package)
    new, horizon, before = loan.path(), scenario.goal.horizon_months, monthly_today(scenario)
    today, after, extra = paid + kept, new + kept, new.cost - paid.cost
    saving = round(before - package.total_monthly, 2)
    faster = loan.path(cents(saving)) + kept if saving > 0 else None
    extras = int(extra[horizon]) / 100, None if paid.ends is None else int(extra[-1]) / 100
    verdict, (even, behind), (sources, uses) = (
        _verdict(package, saving, extras[0], horizon),
        crossings(extra),
        _sources_and_uses(package),
    )
    rates = [
        [RateUsed(rate_pct=rate.pct, basis=rate.basis) for rate in map(current_rate, items)]
        for items in (scenario.mortgages, scenario.debts)
    ]
    return AgainstToday(
        verdict=verdict,
        summary=_summary(package, verdict, saving, extras, horizon),
        monthly_today=before,
        monthly_after=package.total_monthly,
        monthly_saving=saving,
        blended_rate_pct=_blended([*replaced, *staying]),
        blended_rate_paid_pct=_blended(replaced),
        horizon_months=horizon,
        horizon_cost_today=today.cost[horizon] / 100,
        horizon_cost_after=after.cost[horizon] / 100,
        horizon_owed_today=today.owed[horizon] / 100,
        horizon_owed_after=after.owed[horizon] / 100,
        lifetime_cost_today=_lifetime(today),
        lifetime_cost_after=_lifetime(after),
        break_even_month=even,
        behind_again_month=behind,
        debt_free_today=_debt_free(scenario, today),
        debt_free_after=_debt_free(scenario, after),
        debt_free_with_saving=_debt_free(scenario, faster) if faster else None,
        lifetime_cost_with_saving=_lifetime(faster) if faster else None,
        sources=sources,
        uses=uses,
        mortgage_rates=rates[0],
        debt_rates=rates[1],
    )
