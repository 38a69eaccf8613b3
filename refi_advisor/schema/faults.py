"""Validation errors as a list of faults, each with its place in an officer's words."""

from dataclasses import dataclass

from pydantic import ValidationError

_ITEM_NAMES = {
    "debts": "debt",
    "mortgages": "mortgage",
    "programs": "program",
    "ltv_limits": "ltv_limits tier",
    "dti_limits": "dti_limits tier",
    "ladder": "ladder row",
    "rate_pct": "rate_pct row",
}


@dataclass(frozen=True)
class Fault:
    path: tuple[str | int, ...]
    """Keys and list positions from 0, such as ("debts", 5, "balance")."""
    message: str

    @property
    def place(self) -> str:
        """Such as "debt 6, balance"."""
        parts: list[str] = []
        for previous, step in zip((None, *self.path), self.path, strict=False):
            if isinstance(step, str):
                parts.append(step if step.isprintable() and len(step) <= 60 else repr(step[:60]))
            elif isinstance(previous, str):
                parts[-1] = f"{_ITEM_NAMES.get(previous, f'{previous} entry')} {step + 1}"
            else:
                parts.append(f"column {step + 1}")
        return ", ".join(parts)

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.path else self.message


def faults_of(error: ValidationError) -> list[Fault]:
    return [Fault(detail["loc"], detail["msg"].removeprefix("Value error, ")) for detail in error.errors()]
