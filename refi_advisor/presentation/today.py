"""The comparison with doing nothing, as the report and the workbench both tell it."""

from refi_advisor.analysis.phrases import duration
from refi_advisor.analysis.today.comparison import AgainstToday, DebtFree
from refi_advisor.finance.money import exact_usd, pct, whole_usd

HEADINGS = ("", "Doing nothing", "This package")


def _free_by(free: DebtFree) -> str:
    return f"{free.date:%B %Y}" if free.date else "never"


def today_rows(today: AgainstToday) -> list[tuple[str, ...]]:
    span, life = duration(today.horizon_months), (today.lifetime_cost_today, today.lifetime_cost_after)
    rows = [
        ("Monthly outlay", exact_usd(today.monthly_today), exact_usd(today.monthly_after)),
        (f"Interest and costs over {span}", whole_usd(today.horizon_cost_today), whole_usd(today.horizon_cost_after)),
        (f"Owed after {span}", whole_usd(today.horizon_owed_today), whole_usd(today.horizon_owed_after)),
        ("Interest and costs, whole life", *("no end" if cost is None else whole_usd(cost) for cost in life)),
        ("Free of debt", _free_by(today.debt_free_today), _free_by(today.debt_free_after)),
    ]
    if today.debt_free_with_saving:
        rows.append(("If the saving goes to principal", "", _free_by(today.debt_free_with_saving)))
    return rows


def break_even(today: AgainstToday) -> str:
    even, behind, blend = today.break_even_month, today.behind_again_month, today.blended_rate_pct
    told = "It never breaks even." if even is None else f"It breaks even after {duration(even)}."
    told += f" It falls behind again after {duration(behind)}." if behind else ""
    return told + ("" if blend is None else f" Today's blended rate is {pct(blend, 2)}.")
