"""What the `zipcodes` package knows. It is imported on first use, which unpacks its whole table."""

import re
from collections import Counter
from functools import cache

from refi_advisor.places.states import FIPS_OF_STATE

_ZIP = re.compile(r"(\d{5})(?:[- ]?\d{4})?", re.ASCII)


def state_and_county(zip_code: str) -> tuple[str, str | None] | None:
    """The state, and the county that holds most of the ZIP code. None for an unknown or a military one."""
    written = _ZIP.fullmatch(zip_code)
    if not written:
        return None
    import zipcodes

    for entry in zipcodes.matching(written[1]):  # type: ignore[no-untyped-call]
        if entry["state"] in FIPS_OF_STATE:
            return entry["state"], entry["county"] or None
    return None


@cache
def counties_in(state: str) -> tuple[str, ...]:
    """The table spells some counties in two ways. The commoner way comes first."""
    import zipcodes

    entries = zipcodes.filter_by(state=state)  # type: ignore[no-untyped-call]
    counts = Counter(entry["county"] for entry in entries if entry["county"])
    return tuple(county for county, _ in counts.most_common())
