"""What differs between the RP2040 and the RP2350. A test checks it against the Pico SDK."""

from collections import namedtuple

# `pwm_period` is in clock cycles. It divides a sample's, so that every sample is equally long.
Chip = namedtuple("Chip", "clock_hz pwm_period adc adc_dreq dma_timer pwm watchdog_scratch")

RP2040 = Chip(125_000_000, 449, 0x4004C000, 36, 0x50000420, 0x40050000, 0x4005800C)
RP2350 = Chip(150_000_000, 625, 0x400A0000, 48, 0x50000440, 0x400A8000, 0x400D800C)

# The same on both.
DMA_TIMER_DREQ = 59  # of the first timer
GPIO_IN = 0xD0000004
PIO_TX_DREQ = 0  # PIO0, state machine 0
PIO_TX_FIFO = 0x50200010
USB_FRAME_NUMBER = 0x50110048


def this_chip() -> Chip:
    import os

    return RP2350 if "RP2350" in os.uname().machine else RP2040
