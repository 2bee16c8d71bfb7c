"""DSC calls that propose telex, and the circuit that each names (M.493 Table 11, §8.2.2)."""

from seacall.core.procedure import Refused
from seacall.dsc import symbols as sym
from seacall.dsc.address import is_coast_station, is_group
from seacall.dsc.call import Call
from seacall.radio import telex_plan
from seacall.radio.telex_plan import TelexChannel
from seacall.radio.tuning import Tuning
from seacall.station.calls import working
from seacall.station.watch import Watch


def call_station(watch: Watch, to: str, mode: int, hz: tuple[int, int] | None) -> None:
    """Propose telex. `hz` is our receiver's and our transmitter's; a coast station has its own."""
    if to == watch.station.settings.identity() or (is_group(to) and mode == sym.TELEX_ARQ):
        raise Refused("that MMSI cannot answer")
    dsc = watch.calls.tuning_for(to, sym.ROUTINE)
    if hz is None and not is_coast_station(to):
        hz = (telex_plan.intership_hz(dsc), telex_plan.intership_hz(dsc))
    call = Call("group" if is_group(to) else "individual", to=to, telecommand=mode)
    circuit = None
    if hz is not None:
        if not telex_plan.may_send_on(hz[1]):
            raise Refused("that frequency is not for a ship's routine telex")
        circuit = TelexChannel(hz[0], hz[1], mode, to[:9] if mode == sym.TELEX_ARQ else "")
        working.name_tuning(call, circuit, acknowledging=False)
    watch.calling.start(call, dsc, circuit)


def circuit_in(call: Call, heard_on: Tuning) -> TelexChannel | None:
    """Return where a received call's telex is to be, if we may work there."""
    if call.is_distress_traffic() or (call.rx is None and call.category in sym.PRIORITIES):
        hz = telex_plan.distress_hz(heard_on)
        return TelexChannel(hz, hz, sym.TELEX_FEC)
    assert call.telecommand is not None
    is_answer = call.eos == sym.ACK_BQ
    rx_hz, tx_hz = working.named_hz(call)
    if call.rx is None and not is_answer:
        rx_hz = tx_hz = telex_plan.intership_hz(heard_on)
    is_arq = call.telecommand == sym.TELEX_ARQ
    only_listens = not is_arq and call.eos == sym.EOS and 400_000 <= min(rx_hz, tx_hz) < 30_000_000
    if not (only_listens or (400_000 <= rx_hz < 30_000_000 and telex_plan.may_send_on(tx_hz))):
        return None
    # The station that called by DSC is the master (M.625 §3.1).
    called = call.sender[:9] if is_arq and is_answer else ""
    return TelexChannel(rx_hz, tx_hz, call.telecommand, called)
