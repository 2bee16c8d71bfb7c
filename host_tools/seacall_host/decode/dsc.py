"""Decodes the DSC calls in a recording, block by block and in constant memory."""

from collections.abc import Sequence
from copy import deepcopy

from seacall.core.clock import SAMPLE_RATE
from seacall.dsp.bands import CENTRE_HZ
from seacall_host.audio.sound_files import Sound
from seacall_host.decode.channel import ChannelReceivers
from seacall_host.decode.gain import without_dc
from seacall_host.decode.merger import DecodedCall, Merger
from seacall_host.decode.phasing import PhasingFinder
from seacall_host.decode.tones import Modulation, Tones

_LONGEST_WAIT = 20 * SAMPLE_RATE  # for a receiver that is still busy; longer than any call
_COPY = 0.9999  # the share of a channel's power that it has in common with another


class DscDecoder:
    """Returns each call once, in time order. With no centre given, any centre is looked for."""

    def __init__(self, bands: Sequence[Modulation], centre_hz: int | None = None) -> None:
        self._fixed_tones = [
            Tones(band, centre_hz or CENTRE_HZ, inverted)
            for band in bands
            for inverted in (False, True)
        ]
        self._finders = [] if centre_hz else [PhasingFinder(band) for band in bands]
        self._merger = Merger()
        self._channels: dict[int, ChannelReceivers] = {}
        self._position = 0

    def feed(self, block: Sound) -> list[DecodedCall]:
        channels, merger = self._channels, self._merger
        block = without_dc(block)
        # Channels are not mixed, as one may hold only noise, a second radio or the antiphase.
        for channel, sound in enumerate(block):
            if channel not in channels and self._is_worth_decoding(block, channel):
                channels[channel] = ChannelReceivers(
                    channel, self._position, self._fixed_tones, self._finders, self._add
                )
            if channel in channels:
                channels[channel].feed(sound)
        self._position += block.shape[1]
        if not merger.waiting:
            return []
        for receivers in channels.values():
            receivers.search()
        busy_since = min(
            self._position, *(receivers.busy_since() for receivers in channels.values())
        )
        return merger.release(max(busy_since, self._position - _LONGEST_WAIT))

    def finish(self) -> list[DecodedCall]:
        for receivers in self._channels.values():
            receivers.finish()
        # They refer back to this decoder, so their megabytes would wait for the cycle collector.
        self._channels.clear()
        return self._merger.release(self._position + 1)

    def look_ahead(self, check: str | None = None) -> list[DecodedCall]:
        """Return the calls that would be left if the sound ended here, or those with that check.

        It works on a copy of the decoder, as the sound may resume in the middle of a call.
        """
        calls = [
            heard for heard in deepcopy(self).finish() if check in (None, heard.reception.check)
        ]
        self._merger.release_early(calls)
        return calls

    def _is_worth_decoding(self, block: Sound, channel: int) -> bool:
        return channel == 0 or not _is_copy(block[channel], block[0])

    def _add(self, heard: DecodedCall) -> None:
        self._measure(heard)
        self._merger.add(heard)

    def _measure(self, heard: DecodedCall) -> None:
        heard.snr_db, heard.measured_hz = self._channels[heard.channel].measure(heard)


def _is_copy(sound: Sound, other: Sound) -> bool:
    power = float(sound @ sound)
    return not power or float(sound @ other) ** 2 > _COPY * power * float(other @ other)
