"""A change in the objective, in the unit of the case's goal."""

from refi_advisor.finance.money import usd, whole_usd
from refi_advisor.schema import GoalKind


def objective_text(objective: float) -> str:
    """With every place that the paper's objective needs."""
    return f"{objective:,.5f}".rstrip("0").removesuffix(".")


def amount_in(goal: GoalKind, amount: float) -> str:
    """Costs over time are projections, so they have no cents. The wishes are not money."""
    if goal == "wishes":
        return objective_text(round(amount, 3) or amount)
    return whole_usd(amount) if goal == "lowest_cost" and abs(amount) >= 1 else usd(amount)


def dearer_by(goal: GoalKind, cost: float) -> str:
    return amount_in(goal, cost) + (" a month" if goal == "lowest_payment" else "")


def gain_text(goal: GoalKind, gain: float) -> str:
    if not gain:
        return "nothing"
    amount = amount_in(goal, abs(gain))
    better, worse = {
        "lowest_cost": (f"saves {amount}", f"costs {amount}"),
        "lowest_payment": (f"{amount} a month less", f"{amount} a month more"),
        "most_cash": (f"{amount} more cash", f"{amount} less cash"),
        "wishes": (f"{amount} closer", f"{amount} further"),
    }[goal]
    return better if gain > 0 else worse
