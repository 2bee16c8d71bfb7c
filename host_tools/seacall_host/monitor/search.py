"""A search of the log, as the page asks for it."""

import json
import re
from collections.abc import Mapping
from datetime import UTC, datetime

from seacall_host.errors import InputError
from seacall_host.monitor.entry import utc_text
from seacall_host.monitor.names import Names

_MOST_WORDS = 12
_SHOWN = {
    "all": "1",
    "no-tests": "coalesce(kind, '') NOT IN ('test', 'test-ack', 'atis')",
    "distress": "is_distress",
    "safety": "category IN ('urgency', 'safety') AND kind NOT IN ('test', 'test-ack')",
    "text": "kind IS NULL",
}
_PERIODS_S = {"all": 0, "hour": 3600, "day": 86_400, "week": 7 * 86_400, "month": 30 * 86_400}
_HYPHENATED_MMSI = re.compile(r"\d{3}-\d{3}-\d{3}")  # as the CSV has it
_PARTIES = ("sender", "addressee", "casualty")


def condition(query: Mapping[str, str], names: Names) -> tuple[str, list[object]]:
    """Return SQL and its values for the parameters `words`, `show` and `period`."""
    show, period = query.get("show", "all"), query.get("period", "all")
    if show not in _SHOWN or period not in _PERIODS_S:
        raise InputError(f"show is one of {', '.join(_SHOWN)}; period, of {', '.join(_PERIODS_S)}")
    words = query.get("words", "").encode(errors="replace").decode().casefold().split()
    if len(words) > _MOST_WORDS:
        raise InputError(f"A search has at most {_MOST_WORDS} words.")
    parts = [_SHOWN[show]]
    values: list[object] = []
    if _PERIODS_S[period]:
        parts.append("heard >= ?")
        values.append(utc_text(datetime.now(UTC), -_PERIODS_S[period]))
    for word in words:
        ways = ["instr(words, ?)"]
        values.append(word.replace("-", "") if _HYPHENATED_MMSI.fullmatch(word) else word)
        # Names are not logged, so that a new file of them applies to old calls too.
        if named := names.matching(word):
            ways += [f"{party} IN (SELECT value FROM json_each(?))" for party in _PARTIES]
            values += [json.dumps(named)] * len(_PARTIES)
        parts.append(f"({' OR '.join(ways)})")
    return " AND ".join(parts), values
