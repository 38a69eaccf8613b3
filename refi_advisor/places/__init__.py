"""Where a home is, and its county's loan limits. Nothing here uses the network."""

from refi_advisor.places.county_limits import CountyLimit, county_limit
from refi_advisor.places.locating import Place, locate

__all__ = ["CountyLimit", "Place", "county_limit", "locate"]
