"""Which debt or mortgage a phrase such as "debt #6", "the Visa" or "my car loan" means."""

import re
from collections.abc import Sequence

from refi_advisor.analysis.phrases import counted, debt_label, joined, mortgage_label, without_accents
from refi_advisor.analysis.what_if.changes import Change, DecideDebt, DecideMortgage
from refi_advisor.errors import InputError
from refi_advisor.schema import Action, Debt, Mortgage, Scenario

_ARTICLE = re.compile(r"^(?:the|my|our|their|his|her) ")
_NUMBERED = re.compile(r"(?:debts? ?)?(?:#|no\.? ?|number )? ?(\d{1,9})")
_MORTGAGE = re.compile(r"(?:(first|1st|second|2nd|third|3rd|current|existing) )?mortgage(?: #?(\d{1,9}))?")
_POSITIONS = {"first": 1, "1st": 1, "second": 2, "2nd": 2, "third": 3, "3rd": 3}
_SYNONYMS = {"car": "auto", "vehicle": "auto"}


class NotNamedError(InputError):
    """The phrase matches nothing in the case."""


def plain(text: str) -> str:
    """Lower case, without accents, curly quotes or extra spaces."""
    return " ".join(without_accents(text.replace("\N{RIGHT SINGLE QUOTATION MARK}", "'")).casefold().split())


def _words(text: str) -> list[str]:
    words = re.findall(r"[\w&]+", _ARTICLE.sub("", plain(text).replace("'", "")))
    return [_SYNONYMS.get(word, word) for word in words]


def _matches(phrase: str, items: Sequence[Debt | Mortgage]) -> tuple[list[int], list[int]]:
    """The numbers of the items with exactly this name, and of those whose name holds all its words."""
    asked, names = _words(phrase), [_words(item.name or "") for item in items]
    exact = [number for number, name in enumerate(names, 1) if asked and name == asked]
    return exact, [number for number, name in enumerate(names, 1) if asked and set(asked) <= set(name)]


def _named(phrase: str, scenario: Scenario) -> tuple[list[int], list[int]]:
    """The debts and the mortgages that a name fits. A whole name beats a part of one."""
    debts, mortgages = _matches(phrase, scenario.debts), _matches(phrase, scenario.mortgages)
    closeness = 0 if debts[0] or mortgages[0] else 1
    found = debts[closeness], mortgages[closeness]
    labels = [debt_label(scenario, n) for n in found[0]] + [mortgage_label(scenario, n) for n in found[1]]
    if len(labels) > 1:
        raise InputError(f"{phrase!r} could mean {joined(labels).replace(' and ', ' or ')}; say which by its number")
    if not labels:
        raise NotNamedError(f"no debt or mortgage is named {phrase!r}; use its number, or words from its name")
    return found


def _within(number: int, thing: str, count: int) -> int:
    if not 1 <= number <= count:
        raise InputError(f"there is no {thing} {number}: the case has {counted(count, thing)}, numbered from 1")
    return number


def find_debt(phrase: str, scenario: Scenario) -> int:
    if match := _NUMBERED.fullmatch(_ARTICLE.sub("", phrase)):
        return _within(int(match[1]), "debt", len(scenario.debts))
    debts, _ = _named(phrase, scenario)
    if not debts:
        raise NotNamedError(f"{phrase!r} is a mortgage, not a debt")
    return debts[0]


def _mortgage_by_position(phrase: str, scenario: Scenario) -> int | None:
    match = _MORTGAGE.fullmatch(phrase)
    if match is None:
        return None
    number = int(match[2]) if match[2] else _POSITIONS.get(match[1])
    if number is None and len(scenario.mortgages) > 1:
        raise InputError(f"the case has {len(scenario.mortgages)} mortgages; say which, such as 'mortgage 1'")
    return _within(1 if number is None else number, "mortgage", len(scenario.mortgages))


def decisions(phrase: str, action: Action, scenario: Scenario) -> list[Change]:
    """Pay or keep what the phrase names."""
    bare = _ARTICLE.sub("", phrase)
    if re.fullmatch(r"(?:all|every)(?: the| of the)? debts?|everything", bare) and scenario.debts:
        return [DecideDebt(debt=number, action=action) for number in range(1, len(scenario.debts) + 1)]
    if _NUMBERED.fullmatch(bare):
        return [DecideDebt(debt=find_debt(bare, scenario), action=action)]
    if mortgage := _mortgage_by_position(bare, scenario):
        return [DecideMortgage(mortgage=mortgage, action=action)]
    debts, mortgages = _named(phrase, scenario)
    return [DecideDebt(debt=debts[0], action=action) if debts else DecideMortgage(mortgage=mortgages[0], action=action)]
