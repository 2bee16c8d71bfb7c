"""The working frequency that a call names, and how to name one (M.493 §8.3.2)."""

from seacall.core import faults
from seacall.dsc import symbols as sym
from seacall.dsc.address import is_coast_station
from seacall.dsc.call import Call
from seacall.dsc.frequency import Element
from seacall.radio import plan
from seacall.radio.tuning import VOICE, Tuning
from seacall.station.station import Station
from seacall.store.settings import Settings

VOICE_MODES = {"vhf": (sym.FM_VOICE, sym.FM_DUPLEX), "hf": (sym.SSB_VOICE,)}


def is_heard(station: Station, dsc: Tuning) -> bool:
    """Tell whether an answer on a DSC frequency would be heard now."""
    radio, has_fault = station.radio, station.faults.has
    is_unconfirmed = has_fault(faults.RADIO) and not radio.is_watched(dsc)
    return radio.hears(dsc) and not (is_unconfirmed or has_fault(faults.AUDIO))


def offers_voice(call: Call, band: str) -> bool:
    return call.telecommand in VOICE_MODES[band] or call.telecommand == sym.NO_INFORMATION


def offers_telex(call: Call, settings: Settings) -> bool:
    mode = call.mode if call.is_distress_traffic() else call.telecommand
    return settings.telex and mode in (sym.TELEX_FEC, sym.TELEX_ARQ)


def named_hz(call: Call) -> tuple[int, int]:
    """Return the frequencies in a received call, our receiver's first; 0 where it gives none."""
    first_hz = (call.rx and call.rx.hz()) or 0
    second_hz = (call.tx and call.tx.hz()) or first_hz
    # A call gives our receiver and then our transmitter; an acknowledgement, its sender's.
    return (second_hz, first_hz) if call.eos == sym.ACK_BQ else (first_hz, second_hz)


def named_tuning(call: Call, band: str) -> Tuning | None:
    """Return our tuning for the frequency in a received call, if it is one that we may use."""
    if call.rx is None:
        return None
    if band == "vhf":
        tuning = plan.vhf_channel(call.rx.vhf_channel() or 0)
    elif call.rx.hf_channel() and is_coast_station(call.sender):
        tuning = plan.hf_channel(call.rx.hf_channel() or 0)
    else:
        rx_hz, tx_hz = named_hz(call)
        tuning = Tuning(VOICE, rx_hz, tx_hz)
    return tuning if tuning and plan.is_for_voice(tuning) else None


def typed_tuning(text: str, band: str) -> Tuning:
    """Return the simplex tuning for a VHF channel, or for MF/HF kHz, as the operator types it."""
    hz = plan.typed_hz(text)
    tuning = Tuning(VOICE, hz, hz) if band == "hf" else plan.vhf_channel(hz // 1000)
    if (
        tuning is None
        or (band == "vhf" and text.partition(".")[2])
        or not plan.is_for_voice(tuning)
    ):
        kind = "a VHF voice channel" if band == "vhf" else "a marine voice frequency in kHz"
        raise ValueError(f"{text} is not {kind}")
    return tuning


def typed_dsc_hz(text: str) -> int:
    """Return an MF/HF frequency for DSC, from its kHz as the operator types them."""
    hz = plan.typed_hz(text)
    if not plan.in_marine_band(hz):
        raise ValueError(f"{text} is not a marine frequency in kHz")
    is_beside_distress = 0 < abs(hz - plan.nearest_distress_hz(hz)) < 500
    if is_beside_distress or not plan.is_clear_of_distress(plan.dsc_simplex(hz)):
        raise ValueError(f"{text} kHz is too near a distress frequency")
    return hz


def name_tuning(call: Call, tuning: Tuning, acknowledging: bool) -> None:
    """Put our `tuning` into a call that we are to send."""
    if tuning.channel is not None:
        call.rx = Element.of_vhf_channel(tuning.channel)
    elif acknowledging:
        call.rx, call.tx = Element.of_hz(tuning.rx_hz), Element.of_hz(tuning.tx_hz)
    else:
        call.rx, call.tx = Element.of_hz(tuning.tx_hz), Element.of_hz(tuning.rx_hz)


def telex_channel(call: Call, heard_on: Tuning) -> Tuning | None:
    """Return where a received call's telex is to be, if we may work there."""
    from seacall.radio import telex_plan  # few ships need its heap

    if call.is_distress_traffic() or (call.rx is None and call.category in sym.PRIORITIES):
        hz = telex_plan.distress_hz(heard_on)
        return telex_plan.TelexChannel(hz, hz, sym.TELEX_FEC)
    assert call.telecommand is not None
    is_answer = call.eos == sym.ACK_BQ
    rx_hz, tx_hz = named_hz(call)
    if call.rx and call.rx.hf_channel() and is_coast_station(call.sender):
        rx_hz, tx_hz = telex_plan.channel_hz(call.rx.hf_channel() or 0)  # §8.3.2.2.1
    elif call.rx is None and not is_answer:
        rx_hz = tx_hz = telex_plan.intership_hz(heard_on)
    is_arq = call.telecommand == sym.TELEX_ARQ
    only_listens = not is_arq and call.eos == sym.EOS and 400_000 <= min(rx_hz, tx_hz) < 30_000_000
    if not (only_listens or (400_000 <= rx_hz < 30_000_000 and telex_plan.may_send_on(tx_hz))):
        return None
    # The station that called by DSC is the master (M.625 §3.1).
    called = call.sender[:9] if is_arq and is_answer else ""
    return telex_plan.TelexChannel(rx_hz, tx_hz, call.telecommand, called)
