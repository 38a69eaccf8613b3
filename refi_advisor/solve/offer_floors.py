"""Floors under every offer at once, debt by debt. Most offers fall to these before any search."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self
from weakref import WeakKeyDictionary

import numpy as np

from refi_advisor.model.arrays import Bools, Floats, Indices
from refi_advisor.model.compiled import Model
from refi_advisor.solve.multiples import FLOAT_ERROR, best_multiples
from refi_advisor.solve.relaxation import Relaxation


@dataclass(frozen=True, eq=False)
class Rows:
    """Rows over the undecided debts. Arrays have an offer, then a row, then a debt."""

    constant: Floats
    per_debt: Floats
    size: Floats
    """Of the terms that went into each row, which sets its margin for float error."""

    @cached_property
    def floor(self) -> Floats:
        """With each debt decided as suits the row."""
        floor: Floats = self.constant + np.minimum(self.per_debt, 0).sum(axis=-1) - FLOAT_ERROR * self.size
        return floor

    def take(self, index: Indices, axis: int) -> "Rows":
        return Rows(*(each.take(index, axis=axis) for each in (self.constant, self.per_debt, self.size)))

    def __add__(self, more: "Rows") -> "Rows":
        pairs = (self.constant, more.constant), (self.per_debt, more.per_debt), (self.size, more.size)
        return Rows(*(np.concatenate(pair, axis=1) for pair in pairs))

    def with_limits(self, limits: "Rows") -> "Rows":
        """For each limit, the strongest of these rows with the best multiple of that limit added."""
        value, weight = np.broadcast_arrays(self.per_debt[:, :, None], limits.per_debt[:, None])
        multiple = best_multiples(value, weight, limits.constant[:, None])[..., 0]
        paired = Rows(
            self.constant[:, :, None] + multiple * limits.constant[:, None],
            value + multiple[..., None] * weight,
            self.size[:, :, None] + multiple * limits.size[:, None],
        )
        offers, limit_rows = np.ogrid[: len(value), : value.shape[2]]
        strongest = offers, paired.floor.argmax(axis=1), limit_rows
        return Rows(paired.constant[strongest], paired.per_debt[strongest], paired.size[strongest])


@dataclass(frozen=True, eq=False)
class OfferFloors:
    offers: Indices
    """Their rows in the model."""
    limits: Rows
    scores: Rows
    outlays: Rows
    cannot_pay: Bools
    cannot_keep: Bools
    """By offer and undecided debt: what its program or purpose has decided."""

    def __len__(self) -> int:
        return len(self.offers)

    def within(self, keep: Bools | Indices) -> "OfferFloors":
        index = np.flatnonzero(keep) if keep.dtype == bool else keep.astype(np.intp)
        rows = [each.take(index, axis=0) for each in (self.limits, self.scores, self.outlays)]
        return OfferFloors(
            self.offers[index], rows[0], rows[1], rows[2], self.cannot_pay[index], self.cannot_keep[index]
        )

    @cached_property
    def score(self) -> Floats:
        """Under each offer. Infinite where a limit rules it out. Scores are whole numbers, so a floor rounds up."""
        return np.where(self.limits.floor.max(axis=1) > 0, np.inf, np.ceil(self.scores.floor.max(axis=1)))

    def score_if(self, paid: Bools) -> Floats:
        """The same (rows), with each debt in turn (columns) decided as `paid` says."""
        sign = np.where(paid, 1.0, -1.0)

        def highest(rows: Rows) -> Floats:
            floors: Floats = (rows.floor[:, :, None] + np.maximum(rows.per_debt * sign, 0)).max(axis=1)
            return floors

        ruled_out = (highest(self.limits) > 0) | np.where(paid, self.cannot_pay, self.cannot_keep)
        return np.where(ruled_out, np.inf, np.ceil(highest(self.scores)))

    def tightened(self) -> Self:
        """With stronger rows, each of which takes a limit into account."""
        limits = self.limits
        ceilings = limits.constant + np.maximum(limits.per_debt, 0).sum(axis=-1)
        breakable = np.flatnonzero((ceilings > 0).any(axis=0))
        if not len(breakable) or not limits.per_debt.size:
            return self
        binding = limits.take(breakable, axis=1)
        scores = self.scores + self.scores.with_limits(binding)
        if len(breakable) > 1 and breakable[0] == 0:  # The room for debts, against each other limit.
            limits += binding.take(np.arange(1), axis=1).with_limits(binding.take(np.arange(1, len(breakable)), axis=1))
        return replace(self, limits=limits, scores=scores)


def _of_model(model: Model) -> OfferFloors:
    relaxation, debts, view = Relaxation(model), model.debts, model.offers.view
    must_pay = debts.view_must_pay | debts.must_pay
    must_keep = debts.view_must_keep | debts.must_keep
    by_view = np.empty((len(must_pay), len(model.features), debts.count))
    for index, name in enumerate(model.features):
        by_view[:, index] = debts.features[name]
    is_open = ~(must_pay | must_keep)
    # For each view: a column for each open debt, then the sums that are already decided, then the sums in all.
    columns = np.concatenate(
        [
            (by_view * is_open[:, None])[:, :, debts.free],
            (by_view * must_pay[:, None]).sum(axis=-1, keepdims=True),
            np.abs(by_view).sum(axis=-1, keepdims=True),
        ],
        axis=-1,
    )
    columns = columns[view] if len(columns) > 1 else columns[0]

    def over_debts(rows: Floats) -> Rows:
        coefficients, constant = rows[..., :-1], rows[..., -1]
        sums = coefficients @ columns[..., :-1]
        size = (np.abs(coefficients) @ columns[..., -1:])[..., 0] + np.abs(constant)
        return Rows(constant + sums[..., -1], sums[..., :-1], size)

    floors = OfferFloors(
        offers=np.arange(len(view)),
        limits=over_debts(relaxation.limits),
        scores=over_debts(relaxation.scores),
        outlays=over_debts(relaxation.outlays),
        cannot_pay=must_keep[:, debts.free][view],
        cannot_keep=must_pay[:, debts.free][view],
    )
    is_torn = np.asarray((must_pay & must_keep).any(axis=1))[view]
    return floors.within((floors.score < np.inf) & ~is_torn)


_KNOWN: WeakKeyDictionary[Model, OfferFloors] = WeakKeyDictionary()


def offer_floors(model: Model) -> OfferFloors:
    """For the offers that no single limit rules out. They are kept for as long as the model is."""
    floors = _KNOWN.get(model)
    if floors is None:
        floors = _KNOWN[model] = _of_model(model)
    return floors
