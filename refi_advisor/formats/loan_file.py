"""MISMO 3.x loan files, as origination, underwriting and closing systems export them."""

import re
from typing import Any
from xml.etree.ElementTree import Element

from refi_advisor.errors import InputError
from refi_advisor.finance.money import usd
from refi_advisor.formats.credit_report import add_credit_score
from refi_advisor.formats.liabilities import add_liabilities, add_obligation, stated
from refi_advisor.formats.loan_liabilities import deal_liabilities
from refi_advisor.formats.privacy import scrub
from refi_advisor.formats.reading import Reading
from refi_advisor.formats.table import words
from refi_advisor.formats.xml_tree import amount_in, number_in, text_of
from refi_advisor.schema.values import MAX_AMOUNT

MAX_DEALS = 50
_OCCUPANCY = {"PrimaryResidence": "primary", "SecondHome": "second_home", "Investment": "investment"}
_NOT_A_PROPERTY_COST = re.compile(r"Mortgage|^MI|^Rent$|Utilities|Electricity|Heating|Cable|Telephone")
_NOTHING = Element("NOTHING")


def _first(element: Element, *paths: str) -> Element:
    return next((found for path in paths for found in element.iterfind(path)), _NOTHING)


def _borrowers(deal: Element) -> list[Element]:
    return [party for party in deal.iterfind("PARTIES/PARTY") if party.find("ROLES/ROLE/BORROWER") is not None]


def _names(deal: Element) -> list[str]:
    people = (_first(party, "INDIVIDUAL/NAME") for party in _borrowers(deal))
    names = (f"{text_of(n, 'FirstName')} {text_of(n, 'LastName')}".strip() or text_of(n, "FullName") for n in people)
    return [scrub(name) for name in names if name]


def _same_people(deal: Element, other: Element) -> bool:
    return {name.casefold() for name in _names(deal)} == {name.casefold() for name in _names(other)}


def _choose_deal(deals: list[Element], reading: Reading) -> Element:
    """A response repeats one loan in several deals, and an export may hold several loans."""
    if len(deals) == 1:
        return deals[0]
    labelled = {f"deal {at}: {' and '.join(_names(deal)) or 'no borrower'}": deal for at, deal in enumerate(deals, 1)}
    owing = [label for label, deal in labelled.items() if deal.find("LIABILITIES/LIABILITY") is not None]
    likeliest = (owing or list(labelled))[0]
    one_client = all(_same_people(labelled[likeliest], deal) for deal in deals if _names(deal))
    debts = {tuple("".join(labelled[label].findall("LIABILITIES")[0].itertext()).split()) for label in owing}
    guess = likeliest if one_client and len(debts) < 2 else None
    label = reading.choose("deal", f"The file holds {len(deals)} deals. Which is the case?", list(labelled), guess)
    reading.note(f"The file holds {len(deals)} deals. Debts, income and property were read from {label}.")
    return labelled[label]


def _income(deal: Element, reading: Reading) -> float | None:
    items = (item for party in _borrowers(deal) for item in party.iter("CurrentIncomeMonthlyTotalAmount"))
    read = (amount_in((item.text or "").strip(), "An income of", reading, -MAX_AMOUNT) for item in items)
    amounts = [amount for amount in read if amount is not None]
    total = round(sum(amounts), 2)
    if len(amounts) > 1 or total < 0:
        reading.note(f"Income is the sum of {len(amounts)} items, {usd(total)} a month.")
    return total if total > 0 else None


def _add_expenses(deal: Element, reading: Reading) -> None:
    for number, expense in enumerate(deal.iterfind("EXPENSES/EXPENSE"), 1):
        label = f"expense {number} ({scrub(words(text_of(expense, 'ExpenseType'))) or 'no type'})"
        payment = amount_in(text_of(expense, "ExpenseMonthlyPaymentAmount"), f"{label}: the payment", reading)
        if payment is None:
            reading.draft.missing.append(f"borrower, other_monthly_obligations: the payment for {label}")
        else:
            add_obligation(reading, label, payment)


def _taxes_and_insurance(loan: Element, reading: Reading) -> float | None:
    costs = []
    for expense in loan.iterfind("HOUSING_EXPENSES/HOUSING_EXPENSE"):
        kind, proposed = (
            text_of(expense, "HousingExpenseType"),
            text_of(expense, "HousingExpenseTimingType") == "Proposed",
        )
        if proposed and not _NOT_A_PROPERTY_COST.search(kind):
            amount = amount_in(text_of(expense, "HousingExpensePaymentAmount"), "A housing expense of", reading)
            costs += [] if amount is None else [(scrub(words(kind)), amount)]
    if not costs:
        disclosed = text_of(loan, "ProjectedPaymentEstimatedTaxesInsuranceAssessmentTotalAmount")
        return amount_in(disclosed, "Taxes and insurance of", reading)
    listed = ", ".join(f"{kind} {usd(amount)}" for kind, amount in costs)
    reading.note(f"Taxes and insurance are the proposed housing expenses, without the loan's own: {listed}.")
    return round(sum(amount for _, amount in costs), 2)


def _value(subject: Element, reading: Reading) -> float | None:
    texts = ((found.text or "").strip() for found in subject.iter("PropertyValuationAmount"))
    values = {value for text in texts if (value := amount_in(text, "The property's value", reading))}
    if len(values) > 1:
        reading.note(f"The file has several valuations ({', '.join(map(usd, sorted(values)))}). The lowest was read.")
    if values:
        return min(values)
    estimate = amount_in(text_of(subject, "PropertyEstimatedValueAmount"), "The property's value", reading)
    if estimate:
        reading.note("The property's value is an estimate. The file has no appraisal.")
    return estimate or None


def _property(deal: Element, loan: Element, reading: Reading) -> dict[str, Any]:
    subject = _first(deal, "COLLATERALS/COLLATERAL/SUBJECT_PROPERTY")
    units = number_in(text_of(subject, "FinancedUnitCount"), "The number of units", reading, 1, 4)
    types = {"Manufactured": "manufactured", "Condominium": "condo"}
    stated_types = (
        types.get(text_of(subject, name)) for name in ("ConstructionMethodType", "ProjectLegalStructureType")
    )
    return {
        "appraised_value": _value(subject, reading),
        "monthly_taxes_insurance": _taxes_and_insurance(loan, reading),
        "occupancy": _OCCUPANCY.get(text_of(subject, "PropertyUsageType")),
        "units": units and int(units),
        "property_type": next(filter(None, stated_types), None),
    }


def _cash_requested(loan: Element, reading: Reading) -> float | None:
    """The other terms of the file's loan are only noted: a case takes its terms from a program."""
    if text_of(loan, "LoanPurposeType") == "Purchase":
        reading.note("This file is for a purchase, not a refinance. Its property is the one being bought.")
    if costs := amount_in(text_of(loan, "EstimatedClosingCostsAmount"), "Closing costs of", reading):
        reading.note(f"The file's closing costs of {usd(costs)} were not applied. A case uses its program's fees.")
    cash = amount_in(text_of(loan, "RefinanceCashOutAmount"), "Cash out of", reading)
    if cash:
        reading.note(f"Cash requested is the file's cash out, {usd(cash)}. Lower it by any payoffs that it includes.")
    return cash


def _scores(deal: Element) -> list[list[str]]:
    own = [[(score.text or "").strip() for score in party.iter("CreditScoreValue")] for party in _borrowers(deal)]
    if any(own):
        return own
    return [[(score.text or "").strip()] for score in deal.iter("CreditScoreValue")]  # Whose they are is not said.


def read_loan_file(root: Element, reading: Reading) -> None:
    deals = list(root.iter("DEAL"))
    if len(deals) > MAX_DEALS:
        raise InputError(f"the file is past the limit of {MAX_DEALS} deals; export the one loan")
    deal = _choose_deal(deals, reading)
    loan = _first(deal, "LOANS/LOAN[@LoanRoleType='SubjectLoan']", "LOANS/LOAN")
    reading.draft.source = "loan_file"
    reading.draft.scenario = stated(
        {
            "name": " and ".join(_names(deal))[:200] or None,
            "borrower": stated({"monthly_income": _income(deal, reading)}),
            "property": stated(_property(deal, loan, reading)),
            "cash_requested": _cash_requested(loan, reading),
        }
    )
    _add_expenses(deal, reading)
    alike = [deal, *(other for other in deals if _names(deal) and _same_people(deal, other))]
    add_credit_score(next(filter(any, map(_scores, alike)), []), reading)
    add_liabilities(deal_liabilities(deal, reading), reading)
