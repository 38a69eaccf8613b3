"""A debt's kind, from the words that a file uses for it."""

import re
from typing import TypeVar

from refi_advisor.formats.table import words
from refi_advisor.schema.scenario import DebtKind

_Key = TypeVar("_Key")

# The kinds that lending rules treat apart, which a name alone makes plain.
_TELLING: dict[DebtKind, str] = {
    "support": r"child support|alimony|spousal support|separate maintenance|^support$",
    "retirement_loan": r"40[13] ?[kb]|retirement (?:plan )?loan|^retirement$|tsp",
    "student_loan": r"student loans?|^student$|^education(?:al)?(?: loan)?$",
    "lease": r"lease",
    "tax_lien": r"tax lien",
    "judgment": r"judge?ments?",
}
_GENERAL: dict[DebtKind, str] = {
    "open_30_day": r"open ?30|^open$|charge card",
    "medical": r"medical|hospital|dental",
    "revolving": r"revolving|cards?|cc|credit line|line of credit|loc|^credit$|charge account",
    "installment": r"install?ment|auto|automobile|car|vehicle|personal|loan",
    "other": r"other|collections?|taxes",
}
_LIENS = {
    3: r"heloc|home equity|(?:second|2nd|third|3rd) (?:position )?(?:mortgage|mtg|lien)",
    1: r"(?:first|1st) (?:position )?(?:mortgage|mtg|lien)",
    2: r"mortgages?|mtg|home loan|real estate|^house$|^home$",
}


def _first(wordings: dict[_Key, str], text: str) -> _Key | None:
    plain = words(text)
    return next((key for key, wording in wordings.items() if re.search(rf"\b(?:{wording})\b", plain)), None)


def kind_of_type(text: str) -> DebtKind | None:
    return _first(_TELLING | _GENERAL, text)


def kind_of_name(text: str) -> DebtKind | None:
    return _first(_TELLING, text)


def lien_of(text: str) -> int | None:
    """For a mortgage, its Liability.lien."""
    return _first(_LIENS, text)
