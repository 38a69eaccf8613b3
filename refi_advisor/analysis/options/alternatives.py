"""Packages worth offering beside the best one, and nearby loan sizes with a better price."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from refi_advisor.analysis.best_package import Solved, solve_variant
from refi_advisor.analysis.differences import difference
from refi_advisor.analysis.phrases import GOAL_NAMES, capitalised
from refi_advisor.analysis.results import Alternative, Cliff
from refi_advisor.finance.money import cents, usd
from refi_advisor.model.bands import Band
from refi_advisor.model.compiled import Model
from refi_advisor.model.package import Deal, Package
from refi_advisor.model.sheet import Terms
from refi_advisor.solve.proof import cheapest_within
from refi_advisor.solve.ranking import Choice, Ranking

NEAR = 0.01
"""A near-tie is within this share of the debt wanted paid, of the cash requested, or of the cost."""
_MOST_OFFERED = 5
_NOTICEABLE_MONTHLY, _NOTICEABLE_CASH = 25, 500
_LABELS = {
    "near_tie": "Nearly as close, and much cheaper each month",
    "cheapest_near_tie": "Cheapest each month of the near-ties",
    "lowest_outlay": "Lowest monthly outlay with this much cash",
    "most_cash": "Most cash",
    "some_cash": "A middle way between debts and cash",
    "least_cash": "Lowest monthly outlay, with the least cash",
}


class _Base(NamedTuple):
    solved: Solved
    choice: Choice
    deal: Deal
    deadline: float

    def best_of(self, model: Model) -> Choice | None:
        return solve_variant(model, self.solved.pool, self.deadline).finding.choice


def _near_score(model: Model, best: Choice) -> float:
    needs = model.needs
    scale = {"wishes": 2 * needs.wanted_balance, "most_cash": needs.cash_requested}.get(needs.goal, abs(best.score))
    return best.score + int(NEAR * scale * needs.per_dollar / 100)


def _near_ties(base: _Base) -> Iterator[tuple[str, Choice | None]]:
    """The near-tie that saves most for what it gives up, and the one that saves most of all."""
    model, best, pool = base.solved.model, base.choice, base.solved.pool
    if model.needs.goal == "lowest_payment":
        return
    if model.needs.goal == "wishes":  # That objective weighs cash so lightly that losing it all could pass for a tie.
        model = model.aiming("wishes", cents(base.deal.package.cash_out) - int(NEAR * model.needs.cash_requested))
    much = max(_NOTICEABLE_MONTHLY * 100, NEAR * best.monthly)
    seen = Ranking(model, pool)
    cheapest = cheapest_within(model, _near_score(model, best), seen, base.deadline)
    if cheapest is None or best.monthly - cheapest.monthly < much:
        return
    seen = Ranking(model, np.concatenate([seen.sets[seen.scores <= cheapest.score], cheapest.paid[None]]))
    saving = np.where(seen.scores <= cheapest.score, best.monthly - seen.monthly, 0)
    steepest = seen.choice(int(np.where(saving >= much, saving / (np.abs(seen.scores - best.score) + 1), 0).argmax()))
    if best.score < steepest.score < cheapest.score:
        yield "near_tie", cheapest_within(model, steepest.score, seen, base.deadline)
        yield "cheapest_near_tie", cheapest
    else:
        yield "near_tie", cheapest


def _other_merits(base: _Base) -> Iterator[tuple[str, Choice | None]]:
    model, needs = base.solved.model, base.solved.model.needs
    cash = min(cents(base.deal.package.cash_out), needs.cash_requested)
    most = (
        base.best_of(model.aiming("most_cash", 0)) if cash < needs.cash_requested and needs.goal == "wishes" else None
    )
    yield "most_cash", most
    if needs.goal != "lowest_payment":
        yield "lowest_outlay", base.best_of(model.aiming("lowest_payment", cash))
    if most and (halfway := (cash + needs.cash_requested - int(most.score)) // 20_000 * 10_000) > cash:
        yield "some_cash", base.best_of(model.aiming(needs.goal, halfway))
    if cash > needs.cash_least:
        yield "least_cash", base.best_of(model.aiming("lowest_payment", 0))


def _really_differs(package: Package, other: Package) -> bool:
    return (
        abs(package.total_monthly - other.total_monthly) >= _NOTICEABLE_MONTHLY
        or abs(package.cash_out - other.cash_out) >= _NOTICEABLE_CASH
    )


def _dominates(one: Alternative, other: Alternative) -> bool:
    return (
        one.objective <= other.objective
        and one.package.total_monthly <= other.package.total_monthly
        and one.package.cash_out >= other.package.cash_out
    )


def _facts(base: _Base, deal: Deal) -> dict[str, Any]:
    change = difference(
        base.solved.model.scenario, base.deal.package, deal.package, deal.objective - base.deal.objective
    )
    return {"objective": deal.objective, "package": deal.package, "change": change}


def _base(solved: Solved, deadline: float) -> _Base | None:
    return (
        _Base(solved, solved.finding.choice, solved.deal, deadline) if solved.finding.choice and solved.deal else None
    )


def alternatives(solved: Solved, deadline: float) -> list[Alternative]:
    """The best package, then up to four that really differ and that none of the others beats on all three counts."""
    if (base := _base(solved, deadline)) is None:
        return []
    label = capitalised(GOAL_NAMES[solved.model.needs.goal])
    offers = [Alternative(merit="best", label=label, **_facts(base, base.deal))]
    for source in (_near_ties, _other_merits):
        for merit, choice in source(base):
            if choice is None:
                continue
            offer = Alternative.model_validate(
                {"merit": merit, "label": _LABELS[merit], **_facts(base, choice.deal(solved.model))}
            )
            if all(_really_differs(offer.package, other.package) and not _dominates(other, offer) for other in offers):
                offers = [other for other in offers if other.merit == "best" or not _dominates(offer, other)] + [offer]
            if len(offers) == _MOST_OFFERED:
                return offers
    return offers


def _price_drop(model: Model, old: Terms, new: Terms) -> str | None:
    rate, points = round(old.note.rate_pct - new.note.rate_pct, 9), round(old.points_pct - new.points_pct, 9)
    if rate > 0 and not model.scenario.program.ladder:
        return f"the rate falls by {rate:g}"
    return f"the points fall by {points:g}" if rate == 0 and points > 0 else None


def _cliff(base: _Base, bands: list[Band]) -> Cliff | None:
    model = base.solved.model
    for band in bands:
        if (drop := _price_drop(model, base.choice.terms, band.terms)) and (
            choice := base.best_of(model.within([band]))
        ):
            facts = _facts(base, choice.deal(model))
            moved = facts["change"].loan_amount
            return Cliff(summary=f"Borrow {usd(abs(moved))} {'less' if moved < 0 else 'more'} and {drop}.", **facts)
    return None


def cliffs(solved: Solved, deadline: float) -> list[Cliff]:
    """The best package in the nearest cheaper bracket below the loan, and in the nearest above it."""
    if (base := _base(solved, deadline)) is None:
        return []
    below = [band for band in reversed(solved.model.bands) if band.high < base.choice.loan]
    above = [band for band in solved.model.bands if band.low > base.choice.loan]
    return [cliff for bands in (below, above) if (cliff := _cliff(base, bands))]
