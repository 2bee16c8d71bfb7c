"""Mode B traffic made without the firmware's sender, and what the receiver prints from it."""

import numpy as np

from seacall.core.clock import SAMPLE_RATE
from seacall.nbdp.alphabet import END, LOST, Decoder, Encoder
from seacall.nbdp.code import ALPHA, BETA, INVERSION, RQ, SIGNALS
from seacall.nbdp.fec.receiver import FecReceiver
from tests.kit.signals.traffic import feed, phasor, to_pcm

_PHRASE = (
    "GALE WARNING NORTH SOUTHWEST VEERING BACKING LATER OCCASIONALLY SEVERE ROUGH MODERATE FOG "
    "PATCHES LIGHT BUOY UNLIT ADRIFT IN POSITION VESSELS REQUESTED TO KEEP WIDE BERTH CABLE "
    "OPERATIONS BY M/V FIRING EXERCISE AREA BOUNDED CANCEL THIS MESSAGE JETTY ZONE (CHART) AND THE"
)
_WORDS = _PHRASE.split()


def bulletin(characters, random):
    """Return lines of words, numbers and positions, as a coast station sends them."""
    lines = []
    while sum(map(len, lines)) < characters:
        words = list(random.choice(_WORDS, 7))
        degrees, minutes, tenths, number = random.integers([90, 60, 10, 2400])
        words.insert(random.integers(8), f"{degrees}-{minutes:02}.{tenths}N")
        words.insert(random.integers(9), str(number))
        lines.append(" ".join(words) + ".\r\n")
    return "".join(lines)


def bits_of(text, phasing=16, called=b"", ending=17):
    """Return the bits of a transmission, Y as 1 (M.625 §4.2)."""
    signals = [*(called + bytes([BETA])) * 6 * bool(called), *Encoder().encode(text)]
    signals = [signal ^ INVERSION * bool(called) for signal in signals + [ALPHA] * ending]
    dx = [RQ] * phasing + signals
    rx = ([ALPHA] * (phasing + 2) + signals)[: len(dx)]
    return (np.array([dx, rx]).T.reshape(-1, 1) >> np.arange(7) & 1).ravel()


def printed(sound, **options):
    """Return the text of each transmission that printed any."""
    receiver = FecReceiver(**options)
    feed(receiver, to_pcm(sound))
    receiver.flush()
    return [text for text in "".join(receiver.printed).split(END) if text]


def errors(sent, got):
    """Return the characters that are wrong, missing or extra: the edit distance."""
    got = np.frombuffer(got.encode(), np.uint8)
    places = row = np.arange(len(got) + 1)
    for character in sent.encode():
        best = np.concatenate(
            ([row[0] + 1], np.minimum(row[1:] + 1, row[:-1] + (got != character)))
        )
        row = np.minimum.accumulate(best - places) + places
    return int(row[-1])


def by_hard_bits(sound):
    """Return what the rule of §4.3 prints, at the best timing and with the tuning unchanged."""
    bit, step = SAMPLE_RATE // 100, 8
    turns = np.arange(len(sound)) / SAMPLE_RATE
    sums = [np.cumsum(sound * phasor(hz * turns))[::step] for hz in (1615, 1785)]
    y, b = (abs(each[bit // step :] - each[: -bit // step]) for each in sums)
    bits, apart = (y > b).astype(int), bit // step
    words = sum(bits[place * apart :][: len(bits) - 7 * apart] << place for place in range(7))
    streams = [words[start :: 7 * apart] for start in range(14 * apart)]
    best = max(streams, key=lambda slots: np.sum(slots[:-5:2] == slots[5::2]))
    text, decoder = "", Decoder()
    for dx, rx in zip(best[:-5:2], best[5::2], strict=True):
        valid = {signal for signal in (dx, rx) if int(signal) in SIGNALS}
        if valid.isdisjoint((RQ, ALPHA)):
            text += decoder.decode(valid.pop()) if len(valid) == 1 else LOST
    return text.strip(LOST)
