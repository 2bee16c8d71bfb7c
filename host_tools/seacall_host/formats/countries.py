"""The country of a station, from the maritime identification digits in its identity (M.585)."""

import re
from functools import cache

# Before the MID: a ship has nothing, a group 0, a coast station 00, an aircraft 111, a handheld 8,
# a ship's boat 98 and an aid to navigation 99. Beacons, which begin with 97, have no MID.
_MID = re.compile(r"(?:00?|111|8|9[89])?([2-7]\d\d)")

# Where the library's table has no code, or not the one of ISO 3166.
_CORRECTIONS = {550: "TL", 608: "SH", 618: "TF", 635: "TF", 638: "SS", 740: "FK"}
_NAMES = {
    "FK": "Falkland Islands",
    "SS": "South Sudan",
    "TF": "French Southern Territories",
    "TL": "Timor-Leste",
}


def of_mmsi(mmsi: str | None) -> str | None:
    """Return the ISO 3166 two-letter code, or None if the identity has no allocated MID."""
    from pyais.constants import COUNTRY_MAPPING  # slow to import, and only a call needs it

    match = _MID.match(mmsi or "")
    if match is None:
        return None
    mid = int(match[1])
    return _CORRECTIONS.get(mid) or COUNTRY_MAPPING.get(mid, [None])[0]


@cache
def name(code: str | None) -> str | None:
    """Return the English name for a code that `of_mmsi` has given."""
    from pyais.constants import COUNTRY_MAPPING

    return (dict(COUNTRY_MAPPING.values()) | _NAMES).get(code) if code else None
