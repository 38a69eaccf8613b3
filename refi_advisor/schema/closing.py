"""What is collected at closing besides costs: interest on both loans, and the escrow deposit."""

import datetime
from typing import Annotated, Literal

from pydantic import Field

from refi_advisor.schema.section import Section
from refi_advisor.schema.values import WHOLE, Money, at_most

_Days = Annotated[int, Field(ge=0, le=90), WHOLE]


class EscrowBill(Section):
    """A tax or insurance bill that escrow pays each year."""

    month: Annotated[int, Field(ge=1, le=12), WHOLE]
    """1 is January."""
    amount: Money


class Closing(Section):
    """Every figure left out is estimated, so {} is enough."""

    date: datetime.date | None = None
    """Default: the middle of a month."""
    payoff_interest_days: _Days | None = None
    """Interest owed on the mortgages being paid. Default: from the first of the month to the closing."""
    prepaid_interest_days: _Days | None = None
    """Interest on the new loan. Default: from the closing to the month's end."""
    days_in_year: Literal[360, 365] = 365
    escrow_months: Annotated[int, Field(ge=0, le=14), WHOLE] = 2
    """Months of taxes and insurance put in escrow. With `escrow_bills` it is the cushion, which is at most 2."""
    escrow_bills: Annotated[list[EscrowBill], at_most(24, "bills")] = []
    """With these and the date, the deposit follows the federal method."""
    escrow_deposit: Money | None = None
    """The deposit itself, where it is known."""
