"""The keys of a scenario that set up a coast station's telephone service."""

from seacall.dsc.phone_number import typed_number
from seacall.radio import plan
from seacall.radio.tuning import VOICE, Tuning
from seacall_host.formats import settings_file
from seacall_host.formats.call_fields import MOST_NUMBER_DIGITS
from seacall_host.formats.toml_table import Table
from seacall_host.sim.coast import channels as coast_channels
from seacall_host.sim.coast.messages import REASONS
from seacall_host.sim.scenario import Channel, Subscriber, TelephoneSetup

KEYS = (
    *("channels", "noisy_channels", "noisy_snr_db", "least_snr_db"),
    *("queue", "unable", "silence_seconds", "subscriber"),
)

_DAY_SECONDS = 86_400


def read(table: Table, band: str) -> TelephoneSetup:
    """A mistake raises ValueError, or the table's own error."""
    usual = TelephoneSetup()
    channels, noisy = _channels(table, "channels", band), _channels(table, "noisy_channels", band)
    for channel in noisy:
        if channel not in (channels or coast_channels.usual(band)):
            raise ValueError(f"the noisy channel {channel.name} is not one of its channels")
    reasons = {text: symbol for symbol, text in REASONS.items()}
    return TelephoneSetup(
        channels,
        noisy,
        table.number("noisy_snr_db", -30, 100, usual.noisy_snr_db),
        table.number("least_snr_db", -30, 100, usual.least_snr_db),
        table.flag("queue", usual.queue),
        reasons[table.choice("unable", reasons)] if "unable" in table else None,
        table.number("silence_seconds", 1, _DAY_SECONDS, usual.silence_seconds),
        tuple(map(_subscriber, table.tables("subscriber"))),
    )


def _channels(table: Table, key: str, band: str) -> tuple[Channel, ...]:
    value = table.get(key, [])
    items = value if isinstance(value, list) else [value]
    if key in table and not items:
        raise ValueError(f"{key} must have at least one channel")
    return tuple(dict.fromkeys(_channel(table, key, item, band) for item in items))


def _channel(table: Table, key: str, item: object, band: str) -> Channel:
    if isinstance(item, list) and len(item) == 2 and band == "hf":
        channel = coast_channels.paired(*(settings_file.hz(table, key, khz) for khz in item))
    elif str(item).strip().isdecimal():
        channel = coast_channels.numbered(int(str(item)), band)
    else:
        pairs = ", or [ship's kHz, coast's kHz]" if band == "hf" else ""
        raise ValueError(f"each of {key} must be a channel's number{pairs}, not {item!r}")
    tuning = Tuning(VOICE, channel.coast_hz, channel.ship_hz, channel.vhf_number)
    if abs(channel.ship_hz - channel.coast_hz) < 3000 or not plan.is_for_telephone(tuning):
        raise ValueError(f"{channel.name} is not a duplex channel for telephone calls")
    return channel


def _subscriber(table: Table) -> Subscriber:
    table.allow(("number", "answers", "ring_seconds", "talk_seconds"))
    usual = Subscriber(typed_number(table.text("number"), MOST_NUMBER_DIGITS))
    talks = "talk_seconds" in table
    return Subscriber(
        usual.number,
        table.choice("answers", ("yes", "busy", "never"), usual.answers),
        table.number("ring_seconds", 0, _DAY_SECONDS, usual.ring_seconds),
        table.number("talk_seconds", 0, _DAY_SECONDS) if talks else usual.talk_seconds,
    )
