"""Which acknowledgement belongs to which call.

Pairs are found when they are asked for, as two sources may log a call after its acknowledgement.
"""

from datetime import datetime

from seacall.dsc import kinds
from seacall.dsc.address import is_group
from seacall.dsc.reception import BAD
from seacall_host.monitor.entry import Entry, utc_text
from seacall_host.monitor.log import Log

_DISTRESS_S = 3600
_OTHER_S = 600
_MOST_CANDIDATES = 200
_MOST_ANSWERS = 4

# The kinds that each kind of answer may follow.
_FOLLOWS = {kinds.acknowledgement(kind): {kind} for kind in kinds.KINDS}
del _FOLLOWS[""]
_FOLLOWS |= {
    "distress-cancel": {"distress"},
    "unable": {"individual"},
    "phone-unable": {"phone"},
}


def is_answer(entry: Entry) -> bool:
    return entry.kind in _FOLLOWS


def wants_answer(entry: Entry) -> bool:
    return entry.kind == "distress" or (
        bool(entry.kind and kinds.acknowledgement(entry.kind))
        and entry.fields.get("acknowledgement") == "requested"
    )


def partners(log: Log, entry: Entry) -> list[Entry]:
    """Return the last call that this entry answers, or each station's first answer to it."""
    if is_answer(entry):
        return [call for call in _near(log, entry, later=False) if _answers(entry, call)][:1]
    if not (entry.kind and kinds.acknowledgement(entry.kind)):
        return []
    firsts: dict[object, Entry] = {}
    for answer in _near(log, entry, later=True):
        if _answers(answer, entry):
            firsts.setdefault((answer.kind, answer.fields["from"]), answer)
    return list(firsts.values())[:_MOST_ANSWERS]


def _near(log: Log, entry: Entry, later: bool) -> list[Entry]:
    """Return the entries that could be its partners, nearest in time first."""
    if entry.is_distress:
        about, mmsi, seconds = "is_distress AND casualty IS ?", "casualty", _DISTRESS_S
    else:
        about, mmsi, seconds = "sender = ?", "to", _OTHER_S
    limit = utc_text(datetime.fromisoformat(entry.heard), seconds if later else -seconds)
    side = ">" if later else "<"
    return log.entries(
        f"{about} AND heard BETWEEN ? AND ? AND (heard != ? OR number {side} ?)",
        [entry.fields.get(mmsi), *sorted((entry.heard, limit)), entry.heard, entry.number],
        _MOST_CANDIDATES,
        oldest_first=later,
    )


def _answers(answer: Entry, call: Entry) -> bool:
    if call.kind not in _FOLLOWS.get(answer.kind or "", ()) or answer.fields["check"] == BAD:
        return False
    caller, called = call.fields["from"], call.fields["to"]
    is_to_caller = answer.fields["to"] == caller
    is_from_called = answer.fields["from"] == called
    if not call.is_distress:
        return bool(caller and called) and is_to_caller and is_from_called
    # Either call of distress traffic may be addressed to many ships.
    return (is_to_caller or answer.fields["to"] is None) and (
        is_from_called or called is None or is_group(called + "0")
    )
