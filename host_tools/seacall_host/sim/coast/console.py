"""What can be typed at a coast station, for its telex and for the subscribers ashore."""

from seacall.dsc.address import identity_text, is_coast_station, is_group, parse_identity
from seacall.dsc.phone_number import typed_number
from seacall_host.formats.call_fields import MOST_NUMBER_DIGITS
from seacall_host.sim.coast import call as coast_call
from seacall_host.sim.coast.telephone import TelephoneService
from seacall_host.sim.coast.telex import TelexService

_HELP = [
    "phone MMSI[-X10] [NUMBER]  ring a ship, from NUMBER",
    "hangup [MMSI[-X10]]        end that ship's call, or every call",
    "status                     list the calls in hand",
    "telex standby|fec KHZ [TX] listen for ARQ calls, or to FEC",
    "telex arq MMSI KHZ [TX]    call a ship by ARQ",
    "telex over|break|wru|end   as on a ship",
    "send TEXT                  send a line by telex",
    "navtex ID TEXT             broadcast a message on 518 kHz",
]


def execute(service: TelephoneService, telex: TelexService, line: str) -> list[str]:
    """Return the lines that answer `line`."""
    try:
        match line.lower().split():
            case []:
                return []
            case ["phone", ship, *number]:
                digits = typed_number("".join(number), MOST_NUMBER_DIGITS) if number else ""
                call = service.place_call(_ship(ship), digits)
                if call.state == coast_call.OVER:
                    raise ValueError("no channel is free")
                return ["calling " + identity_text(call.ship)]
            case ["hangup", *ships] if len(ships) < 2:
                return _hang_up(service, [_ship(ship) for ship in ships])
            case ["telex" | "send" | "navtex", *_]:
                telex.execute(line)
                return []
            case ["status"]:
                return _status(service)
            case ["help"]:
                return _HELP
        raise ValueError("there is no such command; try help")
    except ValueError as error:
        return [f"error: {error}"]


def _ship(text: str) -> str:
    identity = parse_identity(text)
    if is_coast_station(identity) or is_group(identity):
        raise ValueError(f"{identity[:9]} is not the MMSI of a ship")
    return identity


def _hang_up(service: TelephoneService, ships: list[str]) -> list[str]:
    calls = [call for call in service.calls if call.ship in ships or not ships]
    if not calls:
        raise ValueError("there is no such call")
    for call in calls:
        call.handle(coast_call.HANG_UP)
    return [f"hanging up on {identity_text(call.ship)}" for call in calls]


def _status(service: TelephoneService) -> list[str]:
    return [
        f"{identity_text(call.ship)} {'to' if call.from_ship else 'from'} "
        f"{call.number or 'the shore'}: {call.state}"
        + (f" on {call.channel.name}" if call.channel else "")
        for call in service.calls
    ] + [f"{len(service.in_use)} of {len(service.channels)} channels in use"]
