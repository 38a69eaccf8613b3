"""Matching a county's name as officers, FHFA, HUD and the ZIP table each write it."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_KIND_AFTER = re.compile(
    r" (county|parish|city and borough|borough|census area|municipality|municipio|planning region|island|city)$"
)
_KIND_BEFORE = re.compile(r"^(county|parish|city and borough|municipality|city) of (.+)")
_SPELLINGS = {"saint": "st", "sainte": "ste", "co": "county", "cnty": "county"}
_HUD_WIDTH = 15  # HUD's file cuts names here.

# Limits in Connecticut go by planning region, while addresses keep the old counties. These regions share a town
# with each county.
CONNECTICUT_REGIONS = {
    "Fairfield County": ("Greater Bridgeport", "Naugatuck Valley", "Western Connecticut"),
    "Hartford County": ("Capitol", "Naugatuck Valley", "Northwest Hills"),
    "Litchfield County": ("Naugatuck Valley", "Northwest Hills", "Western Connecticut"),
    "Middlesex County": ("Lower Connecticut River Valley",),
    "New Haven County": ("Naugatuck Valley", "South Central Connecticut"),
    "New London County": ("Lower Connecticut River Valley", "Northeastern Connecticut", "Southeastern Connecticut"),
    "Tolland County": ("Capitol", "Northeastern Connecticut"),
    "Windham County": ("Northeastern Connecticut", "Southeastern Connecticut"),
}


def planning_regions(state: str | None, county: str | None) -> list[str]:
    """The regions that an old Connecticut county reaches into. Empty anywhere else."""
    regions = CONNECTICUT_REGIONS.get(county or "", ()) if state == "CT" else ()
    return [f"{region} Planning Region" for region in regions]


@lru_cache(maxsize=16_384)
def _parts(name: str) -> tuple[str, str]:
    """ "Saint Mary's Co." gives ("stmarys", "county")."""
    letters = unicodedata.normalize("NFKD", name.replace("&", " and ")).encode("ascii", "ignore").decode().lower()
    plain = " ".join(_SPELLINGS.get(word, word) for word in re.findall("[a-z]+", letters))
    plain = _KIND_BEFORE.sub(r"\2 \1", plain)
    kind = _KIND_AFTER.search(plain)
    stem = plain[: kind.start()] if kind else plain
    return stem.replace(" ", ""), kind[1] if kind else ""


def _letters(name: str) -> str:
    return "".join(_parts(name)).replace(" ", "")


def matching_names(name: str, known: Iterable[str]) -> list[str]:
    """Those of one state's counties that `name` can mean. A county comes before a city of the same name."""
    counties = sorted(known, key=lambda county: _parts(county)[1] == "city")
    stem, kind = _parts(name)
    letters = _letters(name)
    if not stem:
        return []
    same = [county for county in counties if _letters(county) == letters]
    if same and kind:
        return same
    by_stem = [county for county in counties if _parts(county)[0] in (letters, stem)]
    if kind == "city":  # "James City" is a county, but "Richmond city" is not Richmond County.
        by_stem = [county for county in by_stem if _parts(county)[0] == letters]
    elif kind:
        by_stem = [county for county in by_stem if _parts(county)[1] != "city"]
    cut_short = [county for county in counties if len(county) == _HUD_WIDTH and letters.startswith(_letters(county))]
    return by_stem or same or cut_short
