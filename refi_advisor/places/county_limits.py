"""A place's loan limit, from the stored tables."""

from dataclasses import dataclass

from refi_advisor.places.county_names import matching_names, planning_regions
from refi_advisor.places.limit_tables import County, LimitKind, LimitTable, tables_in_force
from refi_advisor.places.locating import Place, locate


@dataclass(frozen=True)
class CountyLimit:
    dollars: int
    year: int
    """The year of the table that gave it."""


def _rows(table: LimitTable, place: Place) -> list[County]:
    """The place's row, or those of all the planning regions that it may be in."""
    if place.fips in table.by_fips:
        return [table.by_fips[place.fips]]
    counties = table.in_state(place.state or "")
    for names in ([place.county or ""], planning_regions(place.state, place.county)):
        matches = [matching_names(name, counties) for name in names]
        if matches and all(matches):
            return [counties[match[0]] for match in matches]
    return []


def county_limit(place: Place, kind: LimitKind, year: int, units: int = 1) -> CountyLimit | None:
    """The limit in the latest stored table, of `year` or before, that has the county. None without one."""
    if place.county is None:
        return None
    for table in tables_in_force():
        if table.kind == kind and table.year <= year and (rows := _rows(table, place)):
            return CountyLimit(min(row.limits[units - 1] for row in rows), table.year)
    return None


def tables_for(zip: str | None, county: str | None, state: str | None) -> tuple[LimitTable, ...]:
    """The stored tables cut down to one home's county, to send along with its case."""
    tables = tables_in_force()
    place = locate(zip, county, state) if tables else Place()
    if place.county is None:
        return ()
    return tuple(LimitTable(table.kind, table.year, tuple(_rows(table, place))) for table in tables)
