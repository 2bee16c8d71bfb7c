"""What a coast station answers to each kind of call, and how soon."""

from seacall.dsc import kinds
from seacall.dsc import symbols as sym
from seacall.dsc.address import same_station
from seacall.dsc.call import Call
from seacall_host.sim.coast import channels as coast_channels
from seacall_host.sim.scenario import CoastSetup

# Seconds from a call to its answer. On MF/HF an alert waits a minute, so that a ship has ended
# an attempt on several frequencies.
_DELAY_SECONDS = {
    "distress": {"hf": 60.0, "vhf": 2.0},
    "distress-relay": {"hf": 10.0, "vhf": 2.0},
    "test": {"hf": 5.0, "vhf": 1.0},
    "individual": {"hf": 10.0, "vhf": 2.0},
}


def delay_seconds(setup: CoastSetup, call: Call) -> float:
    if setup.ack_seconds is not None:
        return setup.ack_seconds
    return _DELAY_SECONDS[call.kind][setup.band]


def answer(setup: CoastSetup, call: Call, heard_hz: int) -> Call | None:
    """Return the acknowledgement of a call, if it needs one from this station."""
    if call.kind == "distress":
        return _about_distress("distress-ack", setup, call)
    for_us = call.to is not None and same_station(call.to, setup.identity)
    if (
        not for_us
        or call.eos != sym.ACK_RQ
        or call.kind not in _DELAY_SECONDS
        or "?" in call.sender
    ):
        return None
    if call.kind == "distress-relay":
        reply = _about_distress("distress-relay-ack", setup, call)
        reply.to = call.sender
        return reply
    reply = Call(
        kinds.acknowledgement(call.kind),
        format=sym.FORMAT_INDIVIDUAL,
        to=call.sender if setup.echo_x10 else call.sender[:9] + "0",  # M.1080 §1.2
        sender=setup.identity,
        category=call.category,
        telecommand=call.telecommand,
    )
    if call.kind == "individual":
        # The choice is the coast station's, whatever the ship proposed.
        channels = list(coast_channels.usual(setup.band))
        if is_telex(call) and setup.band == "hf":
            channels = coast_channels.for_telex()
        channel = coast_channels.in_band(channels, heard_hz)[0]
        coast_channels.name_in(reply, channel, acknowledging=True)
    return reply


def is_telex(call: Call) -> bool:
    return call.telecommand in (sym.TELEX_FEC, sym.TELEX_ARQ)


def _about_distress(kind: str, setup: CoastSetup, call: Call) -> Call:
    return Call(
        kind,
        sender=setup.identity[:9] + "0",
        casualty=call.in_distress(),
        nature=call.nature,
        position=call.position,
        utc=call.utc,
        mode=call.mode,
    )
