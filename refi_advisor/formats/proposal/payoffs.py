"""The payoff list: every mortgage and debt, and what each option does with it."""

from collections.abc import Sequence
from typing import NamedTuple

from reportlab.platypus import Flowable, Spacer

from refi_advisor.finance.money import exact_usd, pct
from refi_advisor.formats.proposal.figures import Column
from refi_advisor.formats.proposal.lettering import (
    BOLD,
    COLOURS,
    MUTED,
    NAVY,
    WASH,
    WIDTH,
    Command,
    clipped,
    grid,
    para,
)
from refi_advisor.lending.today import current_rate
from refi_advisor.schema import Debt, Mortgage

_GUTTER = 8


class _Account(NamedTuple):
    number: str
    name: str
    owed: Debt | Mortgage
    paid: list[bool]
    """Under each option."""


def _accounts(columns: Sequence[Column]) -> list[_Account]:
    case, packages = columns[0].scenario, [column.package for column in columns]
    mortgages = [
        _Account(f"M{n}", each.name or f"Mortgage {n}", each, [n in package.mortgages_paid for package in packages])
        for n, each in enumerate(case.mortgages, 1)
    ]
    return mortgages + [
        _Account(str(n), each.name or f"Debt {n}", each, [n in package.debts_paid for package in packages])
        for n, each in enumerate(case.debts, 1)
    ]


def _paid_totals(columns: Sequence[Column]) -> list[str]:
    return [exact_usd(column.package.mortgages_paid_total + column.package.debts_paid_total) for column in columns]


def _look(accounts: Sequence[_Account], columns: Sequence[Column]) -> list[Command]:
    """The options are the last columns of either kind of list."""
    look: list[Command] = [
        ("FONTNAME", (0, 0), (-1, 0), BOLD),
        ("LINEBELOW", (0, 0), (-1, 0), 0.7, NAVY),
        ("ROWBACKGROUNDS", (0, 1), (-1, len(accounts)), [None, WASH]),
        ("ALIGN", (2, 0), (-1, -1), "RIGHT"),
        ("TEXTCOLOR", (0, 1), (0, -1), MUTED),
        ("TEXTCOLOR", (-len(columns), 1), (-1, len(accounts)), MUTED),
    ]
    for at, column in enumerate(columns, -len(columns)):
        for row in [0, *(row for row, account in enumerate(accounts, 1) if account.paid[at])]:
            look += [
                ("TEXTCOLOR", (at, row), (at, row), COLOURS[column.letter]),
                ("FONTNAME", (at, row), (at, row), BOLD),
            ]
    return look


def _full_row(account: _Account, name_width: float, size: float) -> list[str]:
    owed, rate = account.owed, current_rate(account.owed)
    figures = (
        exact_usd(owed.balance),
        exact_usd(owed.monthly_payment),
        pct(rate.pct, 3) + "\N{DAGGER}" * (rate.basis != "entered"),
    )
    choices = ["Pay off" if paid else "Keep" for paid in account.paid]
    return [account.number, clipped(account.name, name_width, size), *figures, *choices]


def _full_list(accounts: Sequence[_Account], columns: Sequence[Column], size: float) -> list[Flowable]:
    figures = [66, 56, 46, *[66] * len(columns)]
    name_width = WIDTH - 24 - sum(figures)
    sums = (
        exact_usd(sum(each.owed.balance for each in accounts)),
        exact_usd(sum(each.owed.monthly_payment for each in accounts)),
    )
    rows = [
        ["", "Account", "Balance", "Monthly", "Rate", *(f"Option {column.letter}" for column in columns)],
        *(_full_row(account, name_width, size) for account in accounts),
        ["", "Total owed, and total paid off", *sums, "", *_paid_totals(columns)],
    ]
    edges = ("LEFTPADDING", (0, 0), (0, -1), 3), ("RIGHTPADDING", (-1, 0), (-1, -1), 3)
    total = ("FONTNAME", (0, -1), (-1, -1), BOLD), ("LINEABOVE", (0, -1), (-1, -1), 0.7, NAVY)
    table = grid(rows, [24, name_width, *figures], *_look(accounts, columns), *edges, *total, size=size, pad=size - 6.2)
    estimated = any(current_rate(each.owed).basis != "entered" for each in accounts)
    footnote = para("\N{DAGGER} Assumed, or worked out from the payment and the months left.", 7, MUTED, spaceBefore=3)
    return [table, footnote] if estimated else [table]


def _block(accounts: Sequence[_Account], columns: Sequence[Column], width: float, size: float, digits: int) -> Flowable:
    number, figures = 2.3 * size, [0.54 * size * digits, *[1.15 * size] * len(columns)]
    name_width = width - number - sum(figures)
    rows = [["", "Account", "Balance", *(column.letter for column in columns)]]
    for each in accounts:
        marks = [column.letter if paid else "\N{EN DASH}" for column, paid in zip(columns, each.paid, strict=True)]
        rows.append([each.number, clipped(each.name, name_width, size), exact_usd(each.owed.balance), *marks])
    return grid(rows, [number, name_width, *figures], *_look(accounts, columns), size=size, pad=(size - 6) / 2)


def _compact_list(accounts: Sequence[_Account], columns: Sequence[Column], size: float, across: int) -> list[Flowable]:
    down, pitch = -(-len(accounts) // across), (WIDTH + _GUTTER) / across
    digits = max(8, *(len(exact_usd(each.owed.balance)) for each in accounts))
    blocks = [
        _block(accounts[at : at + down], columns, pitch - _GUTTER, size, digits) for at in range(0, len(accounts), down)
    ]
    totals = "; ".join(f"option {c.letter}, {total}" for c, total in zip(columns, _paid_totals(columns), strict=True))
    return [
        grid([blocks], [pitch] * (len(blocks) - 1) + [pitch - _GUTTER]),
        Spacer(0, 3),
        para(
            f"{totals}. A letter means paid off; a dash means kept.",
            7.5,
            lead="Paid off:",
        ),
    ]


def payoff_list(columns: Sequence[Column], size: float, across: int) -> list[Flowable]:
    """In full, or with several accounts `across` the page and only their balances."""
    if not (accounts := _accounts(columns)):
        return [para("There is no mortgage or debt to pay off.")]
    return _full_list(accounts, columns, size) if across == 1 else _compact_list(accounts, columns, size, across)
