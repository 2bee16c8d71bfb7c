"""What each class of equipment may send (M.493 Annex 2), beyond what all of them may."""

from seacall.store.settings import Settings

AREA_CALL = "area call"
ACKNOWLEDGE_ALERT = "acknowledge an alert"
BROADCAST_RELAY = "relay to all ships or an area"
OBSERVED_RELAY = "relay a distress that was not heard by DSC"

# Annex 2 gives D and E no relay at all. Here every class may relay an alert to one coast station:
# a yacht may be the only station that heard it.
_PERMITS = {
    "A": (AREA_CALL, ACKNOWLEDGE_ALERT, BROADCAST_RELAY, OBSERVED_RELAY),
    "B": (ACKNOWLEDGE_ALERT, BROADCAST_RELAY, OBSERVED_RELAY),
    "D": (),
    "E": (AREA_CALL,),
}


def equipment_class(settings: Settings) -> str:
    return settings.equipment_class or ("D" if settings.band == "vhf" else "E")


def permits(settings: Settings, what: str) -> bool:
    return what in _PERMITS[equipment_class(settings)]
