"""What our class of equipment may send, and the warning for the rest (M.493-16 Annex 4 §3.1.6)."""

from seacall.dsc import classes
from seacall.dsc import symbols as sym
from seacall.dsc.call import Call
from seacall.dsc.layouts import encode
from seacall.radio import plan
from seacall.radio.tuning import Tuning
from seacall.store.settings import Settings

AREA_CALL = "area call"
ACKNOWLEDGE_ALERT = "acknowledge an alert"
BROADCAST_RELAY = "relay to all ships or an area"
OBSERVED_RELAY = "relay a distress that was not heard by DSC"

# What is offered only to some classes. It is wider than the tables, because equipment that was set
# up by an older edition must not lose a call; `warning` marks each such call. Every class may relay
# an alert to one coast station, as a yacht may be the only station that heard it.
_PERMITS = {
    "A": (AREA_CALL, ACKNOWLEDGE_ALERT, BROADCAST_RELAY, OBSERVED_RELAY),
    "B": (ACKNOWLEDGE_ALERT, BROADCAST_RELAY, OBSERVED_RELAY),
    "D": (),
    "E": (AREA_CALL,),
}


def equipment_class(settings: Settings) -> str:
    return settings.equipment_class or ("D" if settings.band == "vhf" else "E")


def permits(settings: Settings, what: str) -> bool:
    is_hf_area = what == AREA_CALL and settings.band == "hf"
    return is_hf_area or what in _PERMITS[equipment_class(settings)]


def is_standard(settings: Settings, call: Call, dsc: Tuning) -> bool:
    """Tell whether the tables let our class send `call` on `dsc`. It fills in the call's defaults.

    Class B has been withdrawn (Annex 2, note 3), so it is held to the rules of D or E.
    """
    if "?" in call.sender:
        call.sender = "0" * 10  # it is ours by the time that it is sent
    encode(call)
    band = (
        classes.VHF if dsc.channel else classes.HF if dsc.tx_hz > plan.MF_LIMIT_HZ else classes.MF
    )
    ours = "A" if settings.equipment_class == "A" else "D" if dsc.channel else "E"
    return classes.may_send(call, ours, band)


def warning(settings: Settings, call: Call, dsc: Tuning, voice: Tuning | None = None) -> str:
    """Return why a call is against the rules, in two lines' worth, or nothing if it is not."""
    if not is_standard(settings, call, dsc):
        if call.format == sym.FORMAT_ALL_SHIPS and not (dsc.channel or call.is_distress_traffic()):
            return "NEWER MF/HF SETS DO NOT HEAR THIS CALL."
        return f"THE RULES FORBID THIS CALL IN CLASS {equipment_class(settings)}."
    if voice and call.category == sym.ROUTINE and not plan.is_clear_of_distress(voice):
        return "THAT CHANNEL IS KEPT FOR DISTRESS."  # Annex 3 §5.4
    return ""
