"""MISMO credit reports: the 2.x kind, with its data in attributes, and the same lines inside a 3.x file."""

from statistics import median_low
from xml.etree.ElementTree import Element

from refi_advisor.errors import InputError
from refi_advisor.finance.money import usd
from refi_advisor.formats.debt_kinds import kind_of_name, kind_of_type, lien_of
from refi_advisor.formats.liabilities import Liability, add_liabilities
from refi_advisor.formats.privacy import scrub
from refi_advisor.formats.reading import Reading
from refi_advisor.formats.xml_tree import amount_in, number_in, text_of

MAX_LINES = 2_000


def _field(line: Element, name: str) -> str:
    return line.get(name) or text_of(line, name.replace("_", "CreditLiability"))


def _creditor(line: Element) -> str:
    names = (creditor.get("_Name", "") for creditor in line.iterfind("_CREDITOR"))
    return next(names, "") or text_of(line, "CREDIT_LIABILITY_CREDITOR/NAME/FullName")


def _in_collection(line: Element) -> bool:
    ratings = (rating.get("_Type", "") for rating in line.iterfind("_CURRENT_RATING"))
    said = " ".join([*ratings, _field(line, "CreditLoanType"), _field(line, "_CurrentRatingType")])
    flagged = "Y" in {line.get("IsCollectionIndicator"), line.get("IsChargeoffIndicator")}
    return flagged or "Collection" in said or "ChargeOff" in said


def _liability(line: Element, place: str, reading: Reading) -> Liability:
    owed = Liability(place, scrub(_creditor(line)) or None)
    owed.balance = amount_in(_field(line, "_UnpaidBalanceAmount"), f"{owed.label}: the balance", reading)
    owed.monthly_payment = amount_in(_field(line, "_MonthlyPaymentAmount"), f"{owed.label}: the payment", reading)
    account, loan = _field(line, "_AccountType"), _field(line, "CreditLoanType")
    owed.lien = lien_of(loan) or lien_of(account)
    owed.kind = "medical" if "Medical" in loan else kind_of_name(loan) or kind_of_type(account)
    if _in_collection(line) and owed.kind in {"open_30_day", None}:
        owed.kind = "other"  # A 30-day account counts for nothing in DTI, which a collection has not earned.
    return owed


def _review(owed: Liability, line: Element, reading: Reading) -> None:
    status = _field(line, "_AccountStatusType")
    if owed.balance and _in_collection(line):
        reading.note(f"{owed.label} is in collection or charged off.")
    if owed.balance and owed.kind != "open_30_day" and (owed.monthly_payment or 0) >= owed.balance:
        if _in_collection(line) or status != "Open":
            reading.note(f"{owed.label} gives the whole balance as its payment, so the payment was left out.")
            owed.monthly_payment = None
        else:
            reading.note(f"{owed.label} gives the whole balance as its payment; check it.")
    if owed.balance and status not in {"Open", ""}:
        reading.note(f"{owed.label} is {scrub(status).lower()} but still shows {usd(owed.balance)}, so it was kept.")
    if _field(line, "_AccountOwnershipType") == "AuthorizedUser":
        reading.note(f"{owed.label}: the client is only an authorized user; check who owes it.")


def _why_left_out(owed: Liability, line: Element) -> str | None:
    if line.get("CreditTradeReferenceID") == "Secondary":
        return "it is one bureau's copy of another line"
    unreadable = owed.balance is None and _field(line, "_UnpaidBalanceAmount")
    paying = owed.monthly_payment and _field(line, "_AccountStatusType") in {"Open", ""}
    if owed.balance or unreadable or (paying and (owed.balance is None or owed.kind in {"support", "lease"})):
        return None
    return "it has no balance"


def tradelines(report: Element, reading: Reading) -> list[Liability]:
    """The lines that still owe."""
    lines = list(report.iter("CREDIT_LIABILITY"))
    if len(lines) > MAX_LINES:
        raise InputError(f"the report is past the limit of {MAX_LINES:,} lines; check that this is the right file")
    liabilities, accounts = [], set()
    for number, line in enumerate(lines, 1):
        owed = _liability(line, f"credit line {number}", reading)
        account = (_field(line, "_AccountIdentifier"), _field(line, "_AccountOpenedDate"), owed.name, owed.balance)
        reason = _why_left_out(owed, line)
        if reason or (account[0] and account in accounts):
            reading.note(f"{owed.label} was left out: {reason or 'it repeats an earlier line of the same account'}.")
            continue
        accounts.add(account)
        _review(owed, line, reading)
        liabilities.append(owed)
    if records := len(list(report.iter("CREDIT_PUBLIC_RECORD"))):
        reading.note(f"Public records were not read ({records} in the report). Add any judgment or tax lien as a debt.")
    return liabilities


def add_credit_score(borrowers: list[list[str]], reading: Reading) -> None:
    """The score that prices a loan: each borrower's middle one, or lower of two, and then the lowest of those."""
    read = [[number_in(text, "The credit score", reading, 300, 850) for text in texts] for texts in borrowers]
    scores = [found for numbers in read if (found := sorted(int(number) for number in numbers if number))]
    if not scores:
        return
    score = min(map(median_low, scores))
    reading.draft.scenario.setdefault("borrower", {})["credit_score"] = score
    if sum(map(len, scores)) > 1:
        listed = "; ".join(", ".join(map(str, own)) for own in scores)
        reading.note(f"The credit score {score} is the lowest of each borrower's middle score ({listed}).")


def read_credit_report(root: Element, reading: Reading) -> None:
    reading.draft.source = "credit_report"
    scores: dict[str, list[str]] = {}
    for position, response in enumerate(list(root.iter("CREDIT_RESPONSE")) or [root]):
        for score in response.iter("CREDIT_SCORE"):
            scores.setdefault(f"{position} {score.get('BorrowerID')}", []).append(score.get("_Value", ""))
    if not scores and root.find(".//CREDIT_LIABILITY") is None:
        raise InputError("the credit report has no accounts and no scores; it may be an error reply, so order it again")
    add_credit_score(list(scores.values()), reading)
    add_liabilities(tradelines(root, reading), reading)
