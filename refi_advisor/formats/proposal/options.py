"""The options that a proposal shows unless the officer picks others."""

from refi_advisor.analysis.results import Advice, Alternative
from refi_advisor.formats.proposal.record import MAX_OPTIONS, Option
from refi_advisor.schema import Scenario

_CLIENT_LABELS = {
    "near_tie": "Nearly the same, for less each month",
    "cheapest_near_tie": "Similar, for the least each month",
    "some_cash": "A balance of payoffs and cash",
}


def _label(advice: Advice, offer: Alternative) -> str:
    label = _CLIENT_LABELS.get(offer.merit, offer.label).replace("the client's", "your")
    return label if advice.status == "optimal" or offer.merit != "best" else f"{label} (best found)"


def default_options(scenario: Scenario, advice: Advice) -> list[Option]:
    """The best package and up to two of its alternatives, labelled for the client. Empty if nothing qualifies."""
    offers = sorted(advice.alternatives, key=lambda offer: offer.merit == "cheapest_near_tie")  # One near-tie will do.
    return [Option(_label(advice, offer), scenario, offer.package) for offer in offers[:MAX_OPTIONS]]
