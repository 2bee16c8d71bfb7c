"""The ports and devices that the board is to use. All other settings are in the store."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Options:
    """Each is the option of `seacall run` with the same name."""

    gps: str | None = None
    cat: str | None = None
    nmea_out: Sequence[str] = ()
    nmea2000: str | None = None
    signalk: str | None = None
    signalk_token: str | None = None
    console: str | None = None
    ptt: str | None = None
    ptt_port: str | None = None
    no_gpio: bool = False
    no_page: bool = False
    port: int = 0
    display: str = "ssd1306"
    sound_card: str | None = None
    audio_in: str | None = None
    audio_out: str | None = None
    rate: int | None = None
    latency_ms: int = 500
