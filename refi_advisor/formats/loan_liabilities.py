"""The liabilities of a MISMO 3.x deal, and which property secures each mortgage."""

from xml.etree.ElementTree import Element

from refi_advisor.errors import InputError
from refi_advisor.formats.credit_report import MAX_LINES, tradelines
from refi_advisor.formats.debt_kinds import kind_of_type, lien_of
from refi_advisor.formats.liabilities import Liability
from refi_advisor.formats.privacy import scrub
from refi_advisor.formats.reading import Reading
from refi_advisor.formats.xml_tree import amount_in, flag_of, number_in, text_of


def _street(element: Element) -> str:
    return text_of(element, "AddressLineText").casefold()


def _secured_by_subject(deal: Element) -> dict[str, bool | None]:
    """For each label that is tied to an owned property, whether that is the property being refinanced."""
    streets = {_street(subject) for subject in deal.iter("SUBJECT_PROPERTY")} - {""}
    homes: dict[str, bool | None] = {}
    for asset in deal.iterfind("ASSETS/ASSET[OWNED_PROPERTY]"):
        stated = flag_of(asset, "OwnedPropertySubjectIndicator")
        is_subject = True if stated is None and _street(asset) in streets else stated
        homes |= {part.attrib["label"]: is_subject for part in asset.iter() if "label" in part.attrib}
    secured: dict[str, bool | None] = {}
    for link in deal.iterfind("RELATIONSHIPS/RELATIONSHIP"):
        ends = link.get("from", ""), link.get("to", "")
        for home, other in (ends, ends[::-1]):
            if home in homes:
                secured[other] = secured.get(other) or homes[home]
    return secured


def _liability(element: Element, place: str, reading: Reading) -> Liability:
    owed = Liability(place, scrub(text_of(element, "LIABILITY_HOLDER/NAME/FullName", "FullName")) or None)
    balance = amount_in(text_of(element, "LiabilityUnpaidBalanceAmount"), f"{owed.label}: the balance", reading)
    payoff = amount_in(text_of(element, "PayoffAmount"), f"{owed.label}: the payoff", reading)
    partial = flag_of(element, "PayoffPartialIndicator")
    owed.balance = payoff if payoff and not partial else balance
    if partial or (payoff and balance not in {None, payoff}):
        used = "is partial, so it was not read as the balance" if partial else "was read in place of the unpaid balance"
        reading.note(f"{owed.label}: the payoff amount {used}.")
    payment, months = (
        text_of(element, f"Liability{name}") for name in ("MonthlyPaymentAmount", "RemainingTermMonthsCount")
    )
    owed.monthly_payment = amount_in(payment, f"{owed.label}: the payment", reading)
    owed.months_left = int(number_in(months, f"{owed.label}: the term", reading, most=600) or 0) or None  # 0: unknown.
    stated_type = text_of(element, "LiabilityType")
    owed.lien, owed.kind = lien_of(stated_type), kind_of_type(stated_type) or ("other" if stated_type else None)
    owed.pay_off = True if payoff else flag_of(element, "LiabilityPayoffStatusIndicator")
    owed.left_out_of_dti = bool(flag_of(element, "LiabilityExclusionIndicator"))
    owed.includes_escrow = flag_of(element, "LiabilityPaymentIncludesTaxesInsuranceIndicator")
    owed.on_property = flag_of(element, "LiabilitySecuredBySubjectPropertyIndicator")
    return owed


def _keep_stated_payoffs(liabilities: list[Liability], reading: Reading) -> None:
    """Origination systems write "not paid off" until somebody decides, so it is a choice only beside a payoff."""
    for group, things in ((True, "mortgage"), (False, "debt")):
        alike = [owed for owed in liabilities if bool(owed.lien) == group]
        if any(owed.pay_off is False for owed in alike) and not any(owed.pay_off for owed in alike):
            reading.note(f"The file marks no {things} to be paid off. That was not read as a wish to keep them.")
            for owed in alike:
                owed.pay_off = None


def deal_liabilities(deal: Element, reading: Reading) -> list[Liability]:
    elements = deal.findall("LIABILITIES/LIABILITY")
    if not elements:
        return tradelines(deal, reading)
    if len(elements) > MAX_LINES:
        raise InputError(f"the file is past the limit of {MAX_LINES:,} liabilities; check that this is the right file")
    if deal.find(".//CREDIT_LIABILITY") is not None:
        reading.note("The file also holds a credit report. Debts were read from the application, not from the report.")
    secured = _secured_by_subject(deal)
    liabilities = [_liability(element, f"liability {number}", reading) for number, element in enumerate(elements, 1)]
    for owed, element in zip(liabilities, elements, strict=True):
        if owed.on_property is None and owed.lien:
            owed.on_property = secured.get(element.get("label", ""))
        if owed.on_property and not owed.lien and owed.kind not in {"tax_lien", "judgment"}:
            owed.lien = 3
    _keep_stated_payoffs(liabilities, reading)
    for owed, element in zip(liabilities, elements, strict=True):
        if owed.lien and flag_of(element, "SubjectLoanResubordinationIndicator"):
            owed.on_property, owed.pay_off = True, False
    return liabilities
