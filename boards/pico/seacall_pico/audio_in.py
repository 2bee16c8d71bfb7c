"""The receivers' audio, from the ADC. Its blocks pace the whole board."""

from array import array
from time import sleep_ms, ticks_add, ticks_diff, ticks_ms, ticks_us

from machine import ADC, Pin, mem32

from seacall.board import Inputs
from seacall.core.clock import SAMPLE_RATE, samples_in
from seacall.dsp.buffers import clear16, shorts
from seacall.dsp.kernel import micropython, ptr16
from seacall.store.settings import Settings
from seacall_pico import pins
from seacall_pico.chip import Chip
from seacall_pico.ring import Ring, make_buffer

BLOCK = 240  # a quarter of the controller's tick; shorter blocks cost too much in calls
BLOCK_MS = 1000 * BLOCK // SAMPLE_RATE

# Less the block being read and the one being filled, this is 1 s of one input or 475 ms of two.
# The longest erase of a flash sector is 400 ms.
_RING_SIZE = 42 * BLOCK
_TELEX_RING_SIZE = 21 * BLOCK  # 475 ms of one input, which leaves the heap that telex needs
_STOPPED_MS = 60
_RESTART_MS = 1000

_ADC_CLOCK_HZ = 48_000_000  # a whole multiple of the rate, for one input or two
_FIRST_ADC_PIN = 26
_REGULATOR_PWM_PIN = 23  # on the Pico itself; high stops the pulse skipping that makes ripple
_CS, _FCS, _FIFO, _DIV = 0x00, 0x08, 0x0C, 0x10  # RP2040 datasheet §4.9.6
_CS_ENABLE = 1
_CS_START_MANY = 1 << 3
_FCS_EMPTY = 1 << 8
_FCS_TO_DMA = 1 << 24 | 1 << 3 | 1  # a request for each sample


@micropython.viper
def _copy_from_ring(ring: ptr16, at: int, step: int, out: ptr16, count: int) -> int:
    # Unsigned 12-bit conversions become signed 16-bit samples.
    for i in range(count):
        out[i] = (ring[at] - 2048) << 4
        at += step
    return 0


def _ring_size(settings: Settings) -> int:
    if settings.watch_receiver_hz:
        return _RING_SIZE
    return _TELEX_RING_SIZE if settings.telex or settings.navtex else _RING_SIZE


class AudioIn:
    def __init__(self, chip: Chip, inputs: Inputs, settings: Settings) -> None:
        Pin(_REGULATOR_PWM_PIN, Pin.OUT, value=1)
        self._adc: int = chip.adc
        self._inputs = inputs
        sources = [(pins.AUDIO_IN, inputs.audio)]
        if settings.watch_receiver_hz:
            inputs.watch_audio = shorts(BLOCK)
            sources.append((pins.WATCH_AUDIO_IN, inputs.watch_audio))
        self._channel_mask = 0
        self._channels: list[tuple[int, array[int]]] = []
        for offset, (pin, audio) in enumerate(sources):  # the ADC takes them in turn
            ADC(pin)
            self._channel_mask |= 1 << pin - _FIRST_ADC_PIN
            self._channels.append((offset, audio))
        self._block = BLOCK * len(sources)  # in conversions, as are positions in the ring
        self._ring = Ring(
            make_buffer(_ring_size(settings)), chip.adc + _FIFO, chip.adc_dreq, inward=True
        )
        self._block_end_ms = 0  # when the last sample of the block in `inputs` was taken

    def start(self) -> None:
        self._block_end_ms = ticks_ms()
        self._start_adc()

    def read(self) -> None:
        """Wait for the next block, and put it in the inputs."""
        inputs, block = self._inputs, self._block
        began_us = ticks_us()
        if self._waiting < block:
            sleep_ms(max(0, BLOCK_MS + 1 - ticks_diff(ticks_ms(), self._block_end_ms)))
        self._count_new_samples()
        while self._waiting < block:
            if ticks_diff(self._counted_ms, self._block_end_ms) >= BLOCK_MS + _STOPPED_MS:
                inputs.waited_us = ticks_diff(ticks_us(), began_us)
                self._supply_silence()
                return
            sleep_ms(1)
            self._count_new_samples()
        inputs.waited_us = ticks_diff(ticks_us(), began_us)
        lost = max(0, self._waiting // block - (self._ring.size // block - 2))
        at = (self._position - self._waiting + lost * block) % self._ring.size
        for offset, audio in self._channels:
            _copy_from_ring(self._ring.buffer, at + offset, block // BLOCK, audio, BLOCK)
        self._waiting -= (lost + 1) * block
        self._block_end_ms = ticks_add(self._counted_ms, -(self._waiting * BLOCK_MS // block))
        inputs.lost_samples = lost * BLOCK
        inputs.backlog = self._waiting * BLOCK // block
        inputs.audio_stopped = False

    def age(self) -> int:
        """Return how many samples ago the block in the inputs ended."""
        if self._inputs.audio_stopped:
            return samples_in(ticks_diff(ticks_ms(), self._block_end_ms))
        self._count_new_samples()
        return self._waiting * BLOCK // self._block

    def stop(self) -> None:
        mem32[self._adc + _CS] = _CS_ENABLE
        self._ring.stop()
        while not mem32[self._adc + _FCS] & _FCS_EMPTY:
            mem32[self._adc + _FIFO]
        mem32[self._adc + _FCS] = 0

    def _start_adc(self) -> None:
        adc = self._adc
        self.stop()
        rate = self._block * SAMPLE_RATE // BLOCK
        mem32[adc + _DIV] = _ADC_CLOCK_HZ // rate - 1 << 8
        mem32[adc + _FCS] = _FCS_TO_DMA
        self._ring.start()
        first = pins.AUDIO_IN - _FIRST_ADC_PIN
        mem32[adc + _CS] = self._channel_mask << 16 | first << 12 | _CS_START_MANY | _CS_ENABLE
        self._position = self._waiting = self._silent_ms = 0
        self._counted_ms = ticks_ms()

    def _count_new_samples(self) -> None:
        """Add the new samples to `_waiting`. Whole laps of the ring are inferred from the time."""
        size, position, now_ms = self._ring.size, self._ring.position(), ticks_ms()
        fresh = (position - self._position) % size
        if fresh:
            expected = ticks_diff(now_ms, self._counted_ms) * self._block // BLOCK_MS
            self._waiting += fresh + max(0, (expected - fresh + size // 2) // size) * size
        self._position, self._counted_ms = position, now_ms

    def _supply_silence(self) -> None:
        """Give a silent block, so that the controller's clock and the distress button go on."""
        for _, audio in self._channels:
            clear16(audio)
        self._block_end_ms = ticks_add(self._block_end_ms, BLOCK_MS)
        self._inputs.lost_samples = self._inputs.backlog = 0
        self._inputs.audio_stopped = True
        self._silent_ms += BLOCK_MS
        if self._silent_ms >= _RESTART_MS:
            self._start_adc()
