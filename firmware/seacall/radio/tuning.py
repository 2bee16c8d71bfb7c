"""Where a radio is to listen and transmit."""

from seacall.dsc.words import khz_text

DSC = "dsc"
VOICE = "voice"
CORRESPONDENCE = "correspondence"  # DSC on a telephone channel (M.1082), which is no watch
TELEX = "telex"

AUDIO_CENTRE_HZ = 1700  # M.493 §1.3.1


class Tuning:
    """Frequencies as they are published: assigned for MF/HF DSC and telex, else the carrier.

    `channel` is the VHF channel's number, and None on MF/HF.
    """

    by_sdr: bool  # only on the frequency of a call that an SDR heard; a default would take heap

    def __init__(self, service: str, rx_hz: int, tx_hz: int, channel: int | None = None) -> None:
        self.service = service
        self.rx_hz = rx_hz
        self.tx_hz = tx_hz
        self.channel = channel

    def usb_offset_hz(self) -> int:
        """Return how far below these frequencies the dial of a radio in USB stands."""
        is_assigned = self.service == DSC or self.service == TELEX
        return AUDIO_CENTRE_HZ if is_assigned and self.channel is None else 0

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Tuning)
            and self.service == other.service
            and self.rx_hz == other.rx_hz
            and self.tx_hz == other.tx_hz
        )

    def __str__(self) -> str:
        if self.channel is not None:
            return f"CH {self.channel:02d}"
        if self.rx_hz == self.tx_hz:
            return khz_text(self.rx_hz) + " kHz"
        return f"RX{khz_text(self.rx_hz)} TX{khz_text(self.tx_hz)}"
