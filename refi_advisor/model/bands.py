"""The loan axis cut into bands, inside each of which everything is linear in the loan."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace

from refi_advisor.model.sheet import Sheet, Terms


@dataclass(frozen=True)
class Band:
    """Base loans from `low` to `high` cents, both included, on the same terms."""

    low: int
    high: int
    terms: Terms
    free_closing: bool = False
    """The lender credit covers every cost here, so more of it changes nothing."""


def _merged(sheet: Sheet) -> list[Band]:
    bands: list[Band] = []
    low = sheet.smallest
    previous: list[Terms] = []
    for high in sheet.edges():
        offers = sheet.offers(high)
        if offers and offers == previous:
            bands[-len(offers) :] = [replace(band, high=high) for band in bands[-len(offers) :]]
        else:
            bands.extend(Band(low, high, terms) for terms in offers)
        low, previous = high + sheet.step, offers
    return bands


def _split_at_full_credit(sheet: Sheet, band: Band) -> Iterator[Band]:
    if band.terms.points_pct >= 0:
        yield band
        return
    loans = range(band.low, band.high + 1, sheet.step)
    first = bisect_left(loans, True, key=lambda base: sheet.points(base, band.terms) == -sheet.fixed_costs)
    if first > 0:
        yield replace(band, high=loans[first - 1])
    if first < len(loans):
        yield replace(band, low=loans[first], free_closing=True)


def bands_for(sheet: Sheet, least: int, most: int) -> tuple[Band, ...]:
    """The bands whose proceeds can lie between `least` and `most`.

    If there are none, the nearest is kept, so that a search can still say how far off the case is.
    """
    bands = [part for band in _merged(sheet) for part in _split_at_full_credit(sheet, band)]
    large_enough = [band for band in bands if sheet.proceeds(band.high, band.terms) >= least]
    within = [band for band in large_enough if sheet.proceeds(band.low, band.terms) <= most]
    return tuple(within or large_enough[:1] or bands[-1:])
