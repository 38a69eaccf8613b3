"""A small, deterministic grammar for what-if questions. Every word is either understood or reported."""

import re
from collections.abc import Callable
from typing import Literal

from refi_advisor.analysis.what_if.changes import (
    BringCash,
    Change,
    ReleaseDebt,
    SetCash,
    SetFigure,
    SetGoal,
    SetTerm,
    Shift,
    ShiftRates,
)
from refi_advisor.analysis.what_if.debt_names import NotNamedError, decisions, find_debt, plain
from refi_advisor.analysis.what_if.figures_changed import EASINGS, LimitName
from refi_advisor.errors import InputError
from refi_advisor.schema import Action, GoalKind, Scenario

MAX_QUESTION = 500
EXAMPLES = (
    "pay off debt 6",
    "keep the Visa",
    "pay off debt 6 and keep debt 13",
    "what if the appraisal comes in at $155k",
    "cash 10,000",
    "income up 500",
    "LTV limit 85",
    "rates up 0.25",
    "15 year term",
    "keep the first mortgage",
    "lowest payment",
)

_NUMBER = r"(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?|\.\d+"
_MONEY = rf"\$? ?(?P<n>{_NUMBER}) ?(?P<unit>k|m|thousand|million|grand)?(?: dollars)?"
_POINTS = (
    rf"(?P<n>{_NUMBER}|1/[248]|3/[48]|(?:a |an |one )?(?:half|quarter|eighth)|a|one)"
    r" ?(?:of )?(?:a )?(?P<unit>%|percent|points?|bps?|basis points)?"
)
_UP = r"up|rises?|rose|increases?d?|higher|more|\+"
_DOWN = r"down|falls?|fell|drops?|dropped|decreases?d?|lower|less|-"
_LINK = r"(?:(?:is|are|was|were|go(?:es)?|went|comes? (?:in|back)|came (?:in|back)|of|=) )?"
_FIGURES: dict[LimitName, str] = {
    "appraised_value": r"appraisal|appraised value|(?:home|house|property)(?: value| is worth| appraises)?|value",
    "monthly_income": r"(?:monthly )?income",
    "ltv": r"(?:max(?:imum)? )?ltv(?: limit| cap)?",
    "dti": r"(?:max(?:imum)? )?dti(?: limit| cap)?",
    "max_loan": r"(?:max(?:imum)?|largest) loan(?: amount)?|loan limit",
    "min_loan": r"(?:min(?:imum)?|smallest) loan(?: amount)?",
}
_GOALS: dict[GoalKind, str] = {
    "wishes": r"(?:client's )?wishes",
    "lowest_payment": r"(?:lowest|minimi[sz]e(?: the)?) (?:monthly )?(?:payment|outlay)",
    "lowest_cost": r"(?:lowest|minimi[sz]e(?: the)?) (?:total )?cost",
    "most_cash": r"(?:most|max(?:imum|imi[sz]e)?) cash",
}
_FRACTIONS = {"half": 0.5, "quarter": 0.25, "eighth": 0.125, "a": 1, "one": 1}
_SCALES = {"k": 1e3, "thousand": 1e3, "grand": 1e3, "m": 1e6, "million": 1e6}
_OPENING = re.compile(
    r"(?:(?:what happens if|what if|what about|how about|suppose|if|then|also|please|let's|can|could|instead"
    r"|we|i|they|he|she|the client|the borrower|were to|wants? to|just) )*"
)
_BETWEEN = re.compile(r"(\s*(?:;|,(?!\d{3}(?!\d))|(?<!\S)(?:and|but|&)(?!\S))\s*)")
_PAY = r"pay(?:s|ing)? ?off|paid off|pay(?:s|ing)?|paid|include|roll in|consolidate"
_KEEP = r"keep(?:s|ing)?|kept|leave out|leave|exclude|skip"
_DECISION = re.compile(
    rf"(?P<no>(?:don'?t|doesn'?t|do not|does not|didn'?t|not|never) )?(?:(?P<pay>{_PAY})|{_KEEP}) (?P<what>.+)"
)

_Reader = Callable[[re.Match[str]], Change]


def _dollars(match: re.Match[str]) -> float:
    if not match["unit"] and re.fullmatch(r"\d{1,3}\.\d{3}", match["n"]):
        raise InputError(f"{match['n']} could mean dollars or thousands of dollars; write it like 10,000 or 10k")
    return round(float(match["n"].replace(",", "")) * _SCALES.get(match["unit"], 1), 2)


def _points(match: re.Match[str]) -> float:
    top, _, bottom = match["n"].split()[-1].replace(",", "").partition("/")
    points = _FRACTIONS.get(top) or float(top) / float(bottom or 1)
    return points / 100 if (match["unit"] or "").startswith("b") else points


def _movements(
    subject: str, amount: str, read: Callable[[re.Match[str]], float], make: Callable[[float], Change]
) -> list[tuple[str, _Reader]]:
    """ "X goes up by 5", "X is 5 higher", "5 more X" and "raise X by 5", and their opposites."""

    def reader(match: re.Match[str]) -> Change:
        return make(read(match) if match["up"] else -read(match))

    way = rf"(?:(?P<up>{_UP})|{_DOWN})"
    patterns = (
        rf"{subject} {_LINK}{way} ?(?:by )?{amount}",
        rf"{subject} {_LINK}{amount} {way}",
        rf"{amount} {way} (?:of |in )?{subject}",
        rf"(?:(?P<up>raise|increase)|lower|reduce|cut|drop) {subject} by {amount}",
    )
    return [(pattern, reader) for pattern in patterns]


def _figure_rules(figure: LimitName) -> list[tuple[str, _Reader]]:
    subject = rf"(?:the |an? |their )?(?:{_FIGURES[figure]})"
    amount, read = (_POINTS, _points) if EASINGS[figure].in_points else (_MONEY, _dollars)
    amount += r"(?: a month| per month| monthly|/mo(?:nth)?)?" if figure == "monthly_income" else ""
    setting = (
        rf"(?:(?:set|raise|increase|lower|reduce) )?{subject} {_LINK}(?:(?:{_UP}|{_DOWN}) to |at |to |for )?{amount}"
    )
    return [
        *_movements(subject, amount, read, lambda by: Shift(figure=figure, by=by)),
        (setting, lambda match: SetFigure(figure=figure, to=read(match))),
    ]


def _cash(match: re.Match[str]) -> Change:
    sides: dict[str, Literal["at_most", "exactly"]] = {"exactly": "exactly"}
    sides.update(dict.fromkeys(["at most", "up to", "no more than", "only"], "at_most"))
    return SetCash(amount=_dollars(match), side=sides.get(match["side"], "at_least"))


def _term(match: re.Match[str]) -> Change:
    return SetTerm(months=int(match["n"]) * (1 if match["unit"].startswith("m") else 12))


def _goal_rule(goal: GoalKind) -> tuple[str, _Reader]:
    opening = r"(?:(?:the )?goal (?:is |= )?|(?:aim|go) for |wants? )?(?:the )?"
    return rf"{opening}(?:{_GOALS[goal]}|{goal})", lambda _: SetGoal(goal=goal)


def _rules() -> list[tuple[str, _Reader]]:
    take, cash = r"(?:(?:takes?|gets?|needs?|wants?|with)(?: out)? )?", r"cash(?:[ -]?out| back)?"
    side = r"(?:(?P<side>at least|at most|up to|no more than|only|exactly) )?"
    length = r"(?P<n>\d{1,4})[ -]?(?P<unit>years?|yrs?|months?)"
    return [
        *(rule for figure in _FIGURES for rule in _figure_rules(figure)),
        *_movements(r"(?:the )?(?:interest )?rates?", _POINTS, _points, lambda by: ShiftRates(by_pct=by)),
        *map(_goal_rule, _GOALS),
        (rf"{take}{cash} (?:of |is |= )?{side}{_MONEY}", _cash),
        (rf"{take}{side}{_MONEY} (?:in |of )?{cash}", _cash),
        (rf"{take}(?:no|without) {cash}", lambda _: SetCash(amount=0, side="at_most")),
        (
            rf"brings? {_MONEY}(?: (?:in )?cash)?(?: to (?:the )?(?:closing|close|table))?",
            lambda m: BringCash(amount=_dollars(m)),
        ),
        (rf"(?:the )?term {_LINK}{length}", _term),
        (rf"(?:(?:go|use|do|take) )?(?:an? |over )?{length}(?: term| loan| fixed| mortgage)?", _term),
    ]


def _read_clause(clause: str, scenario: Scenario, carried: Action | None) -> tuple[list[Change], Action | None]:
    """A clause's changes, and the verb that a bare "and debt 7" after it would take."""
    opening = _OPENING.match(clause)
    clause = re.sub(r" (?:instead|too|as well|please)$", "", clause[opening.end() if opening else 0 :])
    for pattern, reader in _rules():
        if match := re.fullmatch(pattern, clause):
            return [reader(match)], None
    if match := re.fullmatch(r"release (.+)", clause):
        return [ReleaseDebt(debt=find_debt(match[1], scenario))], None
    if match := _DECISION.fullmatch(clause):
        action: Action = "pay" if bool(match["pay"]) != bool(match["no"]) else "keep"
        return decisions(
            re.sub(r" off$" if match["pay"] else r" (?:alone|out)$", "", match["what"]), action, scenario
        ), action
    if carried is None:
        raise NotNamedError(f"{clause!r} is not understood")
    if clause.startswith("not "):  # No verb is carried on: "not debt 4 and debt 5" could mean either.
        return decisions(clause.removeprefix("not "), "keep" if carried == "pay" else "pay", scenario), None
    return decisions(clause, carried, scenario), carried


def _read(pieces: list[str], scenario: Scenario) -> tuple[list[Change], list[str]]:
    """`pieces` alternate between clauses and separators. A name may span several, as "Barnes and Noble" does."""
    changes: list[Change] = []
    faults: list[str] = []
    start, carried = 0, None
    while start < len(pieces):
        for end in range(min(start + 5, len(pieces)), start, -2):
            try:
                found, carried = _read_clause("".join(pieces[start:end]), scenario, carried)
            except InputError as error:
                if end == start + 1:
                    faults.extend(error.faults)
            else:
                changes.extend(found)
                break
        start = end + 1
    return changes, faults


def parse_question(question: str, scenario: Scenario) -> list[Change]:
    """The changes that a question asks for. Raises InputError, with examples, unless all of it is understood."""
    if len(question) > MAX_QUESTION:
        raise InputError(f"the question is over the limit of {MAX_QUESTION} characters; shorten it")
    text = re.sub(r"[,;] (and|but) ", r" \1 ", plain(question).strip("?.! "))
    changes, faults = _read(_BETWEEN.split(text), scenario) if text else ([], ["the question is empty"])
    if faults:
        raise InputError(*faults, "Questions look like these:", *(f"  {example}" for example in EXAMPLES))
    return changes
