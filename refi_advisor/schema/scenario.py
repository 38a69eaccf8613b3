"""A borrower's case: scenario format 1."""

import datetime
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from refi_advisor.schema.catalog import ProgramFiles, expand_program
from refi_advisor.schema.program import Program
from refi_advisor.schema.rules import Occupancy, PropertyType, VaStatus
from refi_advisor.schema.section import Section
from refi_advisor.schema.values import (
    PERCENT,
    WHOLE,
    CreditScore,
    Money,
    Months,
    MonthsLeft,
    Name,
    Points,
    PositiveMoney,
    Rate,
    Units,
    at_most,
    word,
)

FORMAT_VERSION = 1
MAX_DEBTS = 200
MAX_MORTGAGES = 20

GoalKind = Literal["wishes", "lowest_payment", "lowest_cost", "most_cash"]
Action = Literal["pay", "keep"]
DebtKind = Literal[
    "revolving",
    "installment",
    "student_loan",
    "medical",
    "lease",
    "retirement_loan",
    "open_30_day",
    "support",
    "judgment",
    "tax_lien",
    "other",
]
_KIND_ALIASES = {
    **dict.fromkeys(["credit_card", "card", "store_card", "credit_line", "line_of_credit", "heloc"], "revolving"),
    **dict.fromkeys(["instalment", "auto", "auto_loan", "car", "car_loan", "personal", "personal_loan"], "installment"),
    **dict.fromkeys(["401k", "401k_loan", "401(k)", "401(k)_loan"], "retirement_loan"),
    **dict.fromkeys(["alimony", "child_support"], "support"),
    "student": "student_loan",
    "medical_bill": "medical",
    "open_30_day_account": "open_30_day",
    "judgement": "judgment",
}


class Borrower(Section):
    monthly_income: PositiveMoney
    """Gross, for all borrowers together."""
    other_monthly_obligations: Money = 0
    """Payments that count in DTI and cannot be paid off."""
    credit_score: CreditScore | None = None
    va_status: VaStatus | None = None
    """Use of the VA benefit. exempt: disability compensation waives the funding fee."""


class Property(Section):
    appraised_value: PositiveMoney
    monthly_taxes_insurance: Money = 0
    occupancy: Occupancy = "primary"
    units: Units = 1
    property_type: PropertyType = "house"
    county_loan_limit: PositiveMoney | None = None
    """The county's conforming limit for this many units. Default: the baseline."""
    county_fha_limit: PositiveMoney | None = None
    """The county's FHA limit for this many units. Default: the floor."""


class Mortgage(Section):
    name: Name | None = None
    balance: Money
    monthly_payment: Money
    """Principal and interest."""
    pay_off: bool = True
    rate_pct: Rate | None = None
    months_left: MonthsLeft | None = None


class Debt(Section):
    name: Name | None = None
    balance: Money
    monthly_payment: Money
    """What the client pays. 0 if none is stated."""
    preference: Annotated[Literal["pay", "keep", "must_pay", "must_keep"], word()] = "pay"
    apr_pct: Annotated[float, Field(ge=0, le=1000), PERCENT] | None = None
    kind: Annotated[DebtKind, word(_KIND_ALIASES)] | None = None
    months_left: MonthsLeft | None = None
    income_driven: bool = False
    """For a student loan: its payment, even $0, is a documented income-driven one."""
    dti_payment: Money | None = None
    """What counts in DTI while the debt is kept, in place of the program's rule."""
    force: Annotated[Action, word()] | None = None
    """A what-if decision. Unlike a must_ preference, it leaves the client's wish as it was."""


class Goal(Section):
    kind: Annotated[GoalKind, word()] = "wishes"
    cash_divisor: Annotated[float, Field(ge=0.001, le=1e9), PERCENT] = 1000
    """Under wishes, this many dollars of cash weigh as much as one dollar of debt."""
    horizon_months: Months = 60
    """How long the client expects to keep the loan."""


class Quote(Section):
    """The officer's choice on a program's ladder. Programs with a grid of rates ignore it."""

    todays_rate_pct: Rate | None = None
    """Moves the whole ladder, so that the row nearest to zero points has this rate."""
    rate_pct: Rate | None = None
    """Picks the row with this rate."""
    target_points_pct: Points | None = None
    """Picks the row whose own points are nearest to this."""

    @field_validator("target_points_pct")
    @classmethod
    def _one_choice(cls, target: float | None, info: ValidationInfo) -> float | None:
        if info.data.get("rate_pct") is not None:
            raise ValueError("cannot be used together with rate_pct; remove one of them")
        return target

    def ladder_rates(self, program: Program) -> list[float]:
        """The rate of each of the ladder's rows, once moved to today's rate."""
        shift = 0 if self.todays_rate_pct is None else self.todays_rate_pct - program.par_rate_pct
        return [round(row.rate_pct + shift, 9) for row in program.ladder]


class Scenario(Section):
    """A borrower, a home, debts, wishes and a program. Money is in dollars; every _pct is a percentage."""

    format_version: Annotated[int, Field(ge=1), WHOLE] = FORMAT_VERSION
    name: Name | None = None
    as_of: datetime.date | None = None
    """The case's date, which picks the year's loan limits. Default: today."""
    borrower: Borrower
    property: Property
    mortgages: Annotated[list[Mortgage], at_most(MAX_MORTGAGES, "mortgages")] = []
    """Liens on this property, the first mortgage first."""
    debts: Annotated[list[Debt], at_most(MAX_DEBTS, "debts")] = []
    cash_requested: Money = 0
    cash_minimum: Money = 0
    cash_to_close: Money = 0
    """Money that the client brings to closing."""
    goal: Goal = Field(default_factory=Goal)
    program: Program
    quote: Quote = Field(default_factory=Quote)

    @classmethod
    def _prepare(cls, data: dict[str, Any]) -> dict[str, Any]:
        version = data.get("format_version")
        if isinstance(version, int | float | str) and str(version).split(".")[0] not in {"1", "0"}:
            raise ValueError(
                f"format_version is {str(version)[:20]}, and this release reads format {FORMAT_VERSION}; "
                "if the file is from a newer release, upgrade Refi Advisor"
            )
        return super()._prepare({key: value for key, value in data.items() if key != "$schema"})

    @field_validator("cash_minimum")
    @classmethod
    def _not_above_request(cls, least: float, info: ValidationInfo) -> float:
        if least > info.data.get("cash_requested", least):
            raise ValueError("is above cash_requested; lower it, or raise cash_requested")
        return least

    @field_validator("program", mode="before")
    @classmethod
    def _write_out_program(cls, program: Any, info: ValidationInfo) -> Any:
        return expand_program(program, info.context if isinstance(info.context, ProgramFiles) else ProgramFiles())

    @field_validator("quote")
    @classmethod
    def _on_the_ladder(cls, quote: Quote, info: ValidationInfo) -> Quote:
        program = info.data.get("program")
        if program is None or not program.ladder:
            return quote
        rates = quote.ladder_rates(program)
        if rates[0] < 0:
            raise ValueError("todays_rate_pct moves the ladder's lowest rate below 0; raise it")
        if quote.rate_pct is not None and quote.rate_pct not in rates:
            choices = ", ".join(f"{rate:g}" for rate in rates)
            raise ValueError(f"rate_pct {quote.rate_pct:g} is not on the ladder; use one of {choices}")
        return quote

    @model_validator(mode="after")
    def _score_where_priced_by_it(self) -> Self:
        if self.borrower.credit_score is None and self.program.needs_credit_score:
            raise ValueError("borrower, credit_score: this program is priced by credit score; enter the score")
        return self
