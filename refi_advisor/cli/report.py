"""The readable report of `solve` and `ask`."""

from refi_advisor.analysis.notices import DISCLAIMER, Notice
from refi_advisor.analysis.options.ladder import Rung
from refi_advisor.analysis.phrases import GOAL_NAMES, apr_of, debt_label, duration
from refi_advisor.analysis.results import Advice, Limit, WayForward
from refi_advisor.analysis.today.comparison import AgainstToday
from refi_advisor.cli.output import bullets, paragraph, section, table
from refi_advisor.finance.money import exact_usd, pct, usd
from refi_advisor.model.package import Package
from refi_advisor.presentation.today import HEADINGS, break_even, today_rows
from refi_advisor.schema import Scenario


def figure(objective: float) -> str:
    return f"{objective:,.5f}".rstrip("0").removesuffix(".")


def _standing(advice: Advice) -> list[str]:
    if advice.objective is None:
        return ["That is proven."] if advice.status == "infeasible" else []
    goal = f"goal: {GOAL_NAMES[advice.goal]}; objective {figure(advice.objective)}"
    if advice.status == "optimal":
        return [f"Proven best ({goal})."]
    gap = "" if advice.gap is None else f" No package beats it by more than {figure(advice.gap)}."
    return paragraph(f"The best found, not proven ({goal}).{gap}")


def _loan(package: Package) -> list[str]:
    rows = [
        ("Loan", exact_usd(package.loan_amount)),
        ("Rate" + " (sample)" * package.sample_pricing, pct(package.rate_pct)),
        ("APR", apr_of(package)),
        ("Term", duration(package.term_months)),
        *([("Points in all", pct(package.points_pct))] if package.points_pct else []),
        *((f"  of which: {added.name}", pct(added.points_pct)) for added in package.point_adjustments),
        ("Cash to the client", exact_usd(package.cash_out)),
        ("Principal and interest", exact_usd(package.monthly_payment)),
        *([("Mortgage insurance", exact_usd(package.monthly_insurance))] if package.monthly_insurance else []),
        ("Payments on debts kept", exact_usd(package.kept_debt_payments)),
        ("Monthly outlay in all", exact_usd(package.total_monthly)),
    ]
    if package.qualifying_monthly != package.total_monthly:
        rows.append(("Counted in DTI", exact_usd(package.qualifying_monthly)))
    return table(rows, "<>")


def _debts(scenario: Scenario, package: Package) -> list[str]:
    rows = [
        (
            str(number),
            (debt.name or "")[:40],
            exact_usd(debt.balance),
            exact_usd(debt.monthly_payment),
            "pay off" if number in package.debts_paid else "keep",
        )
        for number, debt in enumerate(scenario.debts, 1)
    ]
    return table([("#", "Debt", "Balance", "Monthly", ""), *rows], "><>><") if rows else []


def _limit_row(limit: Limit) -> tuple[str, ...]:
    if limit.unit == "pct":
        figures = pct(limit.value, 3), pct(limit.limit), f"{limit.slack:.3f} points"
    else:
        figures = exact_usd(limit.value), exact_usd(limit.limit), exact_usd(limit.slack)
    return limit.label, *figures, "binds" * limit.binding


def _today(today: AgainstToday) -> list[str]:
    return [*table([HEADINGS, *today_rows(today)], "<>>"), *paragraph(break_even(today), 2)]


def _money(today: AgainstToday) -> list[str]:
    sides = (("From", today.sources), ("To", today.uses))
    return table([(side, line.label, exact_usd(line.amount)) for side, lines in sides for line in lines], "<<>")


def _alternatives(advice: Advice) -> list[str]:
    offers = [f"{offer.label}: {offer.change.summary}" for offer in advice.alternatives if offer.merit != "best"]
    return bullets([*offers, *(f"{cliff.summary} {cliff.change.summary}" for cliff in advice.cliffs)])


def _reduced_costs(scenario: Scenario, advice: Advice) -> list[str]:
    return bullets(
        f"{'Pay off' if each.action == 'pay' else 'Keep'} {debt_label(scenario, each.debt)}: {each.summary}"
        + ("" if each.cost is None else f" [reduced cost {figure(each.cost)}]")
        for each in advice.reduced_costs
    )


def _shadow_prices(advice: Advice) -> list[str]:
    return bullets(
        f"{each.label}: {each.summary}" + (f" [gain {figure(each.gain)}]" if each.gain else "")
        for each in advice.shadow_prices
    )


def _way_forward(way: WayForward) -> list[str]:
    fixes = [
        f"{fix.summary} That gives a loan of {usd(fix.package.loan_amount)} and a monthly outlay of "
        f"{usd(fix.package.total_monthly)}.{'' if fix.smallest else ' Less might do.'}"
        for fix in way.fixes
    ]
    return [
        *section("Why", bullets(way.reasons)),
        *section("What would work", bullets(fixes or ["No single change was found that would."])),
    ]


def notice_lines(notices: list[Notice], *levels: str) -> list[str]:
    titles = {"warning": "Warnings", "assumption": "Assumptions", "not_checked": "Not checked"}
    return [
        line
        for level in levels
        for line in section(titles[level], bullets(n.text for n in notices if n.level == level))
    ]


def ladder_lines(rungs: list[Rung]) -> list[str]:
    rows = [
        (
            pct(rung.rate_pct),
            f"{rung.points_pct:.3f}",
            *("" if value is None else exact_usd(value) for value in (rung.extra_upfront, rung.monthly_payment)),
            rung.summary + ("" if rung.package else " No package was found."),
        )
        for rung in rungs
    ]
    title = "Rate ladder" + " (sample)" * any(rung.sample_pricing for rung in rungs)
    return section(
        title,
        table([("Rate", "Points", "More up front", "Payment", "Against the chosen row"), *rows], ">>>><")
        if rows
        else [],
    )


def report(scenario: Scenario, advice: Advice, ladder: list[Rung]) -> list[str]:
    title = " | ".join(filter(None, [advice.name, advice.program]))
    lines = [*([title, ""] if title else []), *paragraph(advice.summary), *_standing(advice)]
    if advice.package and advice.today:
        limits = [("", "Package", "Limit", "Slack", ""), *map(_limit_row, advice.limits)]
        lines += [
            *paragraph(advice.today.summary),
            *notice_lines(advice.notices, "warning"),
            *section("The package", _loan(advice.package)),
            *section("Debts", _debts(scenario, advice.package)),
            *section("Where the money goes", _money(advice.today)),
            *section("Limits", table(limits, "<>>><")),
            *section("Against doing nothing", _today(advice.today)),
            *section("Alternatives", _alternatives(advice)),
            *ladder_lines(ladder),
            *section("What if a debt went the other way (reduced costs)", _reduced_costs(scenario, advice)),
        ]
    elif advice.way_forward:
        lines += [*_way_forward(advice.way_forward), *notice_lines(advice.notices, "warning")]
    lines += section("What would help (shadow prices)", _shadow_prices(advice))
    return [*lines, *notice_lines(advice.notices, "assumption", "not_checked"), "", DISCLAIMER]
