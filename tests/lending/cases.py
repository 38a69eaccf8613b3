"""Small cases under the shipped programs, whose figures can be checked by hand.

The home is worth $400,000, the income is $10,000 and the score 780. Fees are $4,175, or $3,525 with no appraisal.
"""

from pathlib import Path

from refi_advisor import Scenario, load
from refi_advisor.analysis.best_package import best_package
from refi_advisor.analysis.notices import notices
from refi_advisor.lending.shelf import shelf_for
from refi_advisor.schema.json_text import parse_object
from tests.made_up import plain_case

FAULTS = Path(__file__).parent / "faults"
CARD = {"balance": 10_000, "monthly_payment": 500, "apr_pct": 20, "kind": "revolving"}


def _changed(data, borrower=(), home=(), first=(), junior=None, **fields):
    """`first` changes the first mortgage, and `junior` is a lien behind it."""
    mortgages = [data["mortgages"][0] | dict(first), *data["mortgages"][1:], *([junior] if junior else [])]
    parts = {"borrower": data["borrower"] | dict(borrower), "property": data["property"] | dict(home)}
    program = {"program": None} if "programs" in fields else {}
    return Scenario.model_validate(data | parts | {"mortgages": mortgages} | program | fields)


def case(program="conventional-30", **changes):
    return _changed(plain_case(program=program), **changes)


def fault(name, **changes):
    path = FAULTS / f"{name}.json"
    return _changed(parse_object(path.read_bytes()), **changes) if changes else load(path)


def only(purpose, **goal):
    return {"purposes": [purpose], **goal}


def cash(dollars):
    """Exactly this much."""
    return {"cash_requested": dollars, "cash_minimum": dollars}


def best(scenario):
    solution = best_package(scenario)
    assert solution.status in {"optimal", "infeasible"}
    return solution.package


def purpose(scenario):
    package = best(scenario)
    return package and package.purpose


def bars(scenario):
    return {bar.text for bar in shelf_for(scenario).bars if not bar.only_purpose}


def told(scenario, kind):
    """The notices of one kind about the best package, as one text."""
    return " ".join(notice.text for notice in notices(scenario, best(scenario)) if notice.kind == kind)


def level_payment(loan, rate_pct, months=360):
    rate = rate_pct / 1200
    return loan * rate / (1 - (1 + rate) ** -months)


def balances(loan, rate_pct, months=360):
    """Before each payment, by a plain walk."""
    payment = level_payment(loan, rate_pct, months)
    for _ in range(months):
        yield loan
        loan += loan * rate_pct / 1200 - payment
