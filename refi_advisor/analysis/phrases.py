"""Small pieces of the sentences that officers read."""

import unicodedata
from collections.abc import Sequence
from itertools import groupby

from refi_advisor.model.debts import debt_label
from refi_advisor.model.package import Package
from refi_advisor.schema import GoalKind, Scenario

GOAL_NAMES: dict[GoalKind, str] = {
    "wishes": "closest to the client's wishes",
    "lowest_payment": "lowest monthly outlay",
    "lowest_cost": "lowest total cost",
    "most_cash": "most cash",
}
_MOST_NAMED = 3


def joined(parts: Sequence[str]) -> str:
    return f"{', '.join(parts[:-1])} and {parts[-1]}" if len(parts) > 1 else "".join(parts)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def sentence(text: str) -> str:
    return f"{capitalised(text)}."


def without_accents(text: str) -> str:
    return "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"


def duration(months: int) -> str:
    years, rest = divmod(months, 12)
    if months < 24 and months != 12:
        return counted(months, "month")
    return counted(years, "year") + (f" {counted(rest, 'month')}" if rest else "")


def apr_of(package: Package) -> str:
    return "not defined" if package.apr_pct is None else f"{package.apr_pct:.3f}%"


def _ranges(numbers: Sequence[int]) -> list[str]:
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    return [part for run in runs for part in ([f"{run[0]} to {run[-1]}"] if len(run) > 3 else map(str, run))]


def debt_list(scenario: Scenario, numbers: Sequence[int]) -> str:
    """A few debts by name, or many by number."""
    labels = [debt_label(scenario, number) for number in numbers[: _MOST_NAMED + 1]]
    if len(numbers) == 1 or (len(numbers) <= _MOST_NAMED and any("(" in label for label in labels)):
        return joined(labels)
    return f"debts {joined(_ranges(numbers))}"


def mortgage_label(scenario: Scenario, number: int) -> str:
    name = (scenario.mortgages[number - 1].name or "").strip()
    return f"mortgage {number} ({name})" if name else f"mortgage {number}"
