"""The limits that have a shadow price, and the scenario with one of them eased."""

from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from pydantic import BaseModel

from refi_advisor.finance.money import usd
from refi_advisor.model.eligibility import county_limit, county_limit_field
from refi_advisor.schema import Scenario

LimitName = Literal["ltv", "dti", "max_loan", "min_loan", "appraised_value", "monthly_income"]
_Part = TypeVar("_Part", bound=BaseModel)


def edited(part: _Part, **fields: Any) -> _Part:
    return part.model_copy(update=fields)


def _raised(limits: list[_Part], points: float) -> list[_Part]:
    return [edited(limit, max_pct=round(dict(limit)["max_pct"] + points, 9)) for limit in limits]


@dataclass(frozen=True)
class Easing:
    name: LimitName
    step: float
    """The standard step: percentage points for LTV and DTI, else dollars. The smallest loan eases downward."""
    subject: str

    @property
    def in_points(self) -> bool:
        return self.name in {"ltv", "dti"}

    def describe(self, amount: float) -> str:
        """Such as "an appraisal $5,000 higher"."""
        size = f"{abs(amount):g} point{'' if abs(amount) == 1 else 's'}" if self.in_points else usd(abs(amount))
        return f"{self.subject} {size} {'higher' if amount > 0 else 'lower'}"

    def apply(self, scenario: Scenario, amount: float) -> Scenario:
        """The scenario with `amount` added to this limit, on every tier."""
        program, home, borrower = scenario.program, scenario.property, scenario.borrower
        if self.name == "ltv":
            tiers, caps = _raised(program.ltv_limits, amount), _raised(program.ltv_caps, amount)
            program = edited(program, ltv_limits=tiers, ltv_caps=caps)
        elif self.name == "dti":
            program = edited(program, dti_limits=_raised(program.dti_limits, amount))
        elif self.name == "min_loan":
            program = edited(program, min_loan=max(round(program.min_loan + amount, 2), 0.0))
        elif self.name == "max_loan":
            program = edited(program, max_loan=round(program.max_loan + amount, 2))
            if (county := county_limit(scenario)) is not None:
                home = edited(home, **{county_limit_field(scenario): round(county + amount, 2)})
        elif self.name == "appraised_value":
            home = edited(home, appraised_value=round(home.appraised_value + amount, 2))
        else:
            borrower = edited(borrower, monthly_income=round(borrower.monthly_income + amount, 2))
        return edited(scenario, program=program, property=home, borrower=borrower)


EASINGS: dict[LimitName, Easing] = {
    easing.name: easing
    for easing in (
        Easing("ltv", 1, "an LTV limit"),
        Easing("dti", 1, "a DTI limit"),
        Easing("max_loan", 10_000, "a largest loan"),
        Easing("min_loan", -1_000, "a smallest loan"),
        Easing("appraised_value", 5_000, "an appraisal"),
        Easing("monthly_income", 250, "a monthly income"),
    )
}
