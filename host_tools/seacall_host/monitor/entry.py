"""One call or message in the monitor's log."""

from datetime import datetime, timedelta
from typing import Any, NamedTuple

from seacall.dsc import kinds
from seacall.dsc.reception import Reception

Fields = dict[str, Any]

PARTIES = ("from", "to", "casualty")  # the fields that hold an MMSI


class Entry(NamedTuple):
    number: int  # rises in the order of logging, which is not always that of `heard`
    sentence: str  # the call in words, or a message's heading
    fields: Fields  # those of `seacall decode --json`, with `source`, and always with `heard`

    @property
    def heard(self) -> str:
        return str(self.fields["heard"])

    @property
    def kind(self) -> str | None:
        """A text message has none."""
        return self.fields.get("kind")

    @property
    def is_distress(self) -> bool:
        """Tell whether it is distress traffic, and was read well enough to be believed."""
        if not self.kind or not Reception(self.fields["symbols"], self.fields["check"]).rings():
            return False
        return kinds.is_distress(self.kind) or self.fields.get("category") == "distress"

    def seconds_after(self, other: "Entry") -> float:
        later, earlier = (datetime.fromisoformat(each.heard) for each in (self, other))
        return (later - earlier).total_seconds()


def utc_text(time: datetime, later_s: float = 0) -> str:
    """Return a UTC as `heard` has it. Such texts sort as their times do."""
    try:
        time += timedelta(seconds=later_s)
    except OverflowError:  # a damaged recording may give the first or the last day there is
        return utc_text(time)
    return time.replace(tzinfo=None).isoformat(timespec="seconds") + "Z"
