"""Finding and following the signal. test_decision.py has what is made of the characters."""

from array import array

import pytest

from seacall.dsc.framing import frame
from seacall.dsc.rx.receiver import Receiver
from tests.kit.allocation import allocated_bytes
from tests.kit.known_calls import CALLS, symbols_of
from tests.kit.signals import audio
from tests.kit.signals.audio import SILENT, Random, bits_of, call_audio, fsk, receive, silence

ALERT = symbols_of("sinking")
ROUTINE = symbols_of("10 Hz steps")
BANDS = ["vhf", "hf"]


def outcome(calls):
    return [(call.symbols, call.check) for call in calls]


def busy_after_each_bit(samples, band):
    receiver = Receiver(band)
    flags = []
    for block in audio.blocks(samples, len(silence(1, band))):
        receiver.feed(block, len(block))
        flags.append(receiver.busy)
    return flags


@pytest.mark.parametrize("name", sorted(CALLS))
def test_a_clean_call_is_ok(name):
    symbols = symbols_of(name)
    lead = [0] * CALLS[name][1]
    assert outcome(receive(lead + call_audio(symbols, "vhf"), "vhf")) == [(symbols, "ok")]


@pytest.mark.parametrize("band", BANDS)
@pytest.mark.parametrize(
    "peak, dc", [(33, 0), (33, 20000), (32767, 0), (900000, 0), (20000, -25000)]
)
def test_any_level_offset_or_clipping(band, peak, dc):
    samples = [x + dc for x in silence(20, band) + call_audio(ALERT, band, peak=peak)]
    assert outcome(receive(samples, band)) == [(ALERT, "ok")]


@pytest.mark.parametrize("error_hz", [-100, -60, -30, 30, 60, 100])
def test_mf_hf_mistuned(error_hz):
    samples = call_audio(ALERT, "hf", centre_hz=1700 + error_hz)
    assert outcome(receive(samples, "hf")) == [(ALERT, "ok")]


@pytest.mark.parametrize("centre_hz, inverted", [(400, False), (1000, True), (3500, True)])
def test_mf_hf_at_another_centre_or_inverted(centre_hz, inverted):
    samples = call_audio(ALERT, "hf", centre_hz=centre_hz, inverted=inverted)
    assert outcome(receive(samples, "hf", centre_hz=centre_hz, inverted=inverted)) == [
        (ALERT, "ok")
    ]


@pytest.mark.parametrize("band", BANDS)
@pytest.mark.parametrize("clock", [0.995, 1.005])
def test_a_sample_rate_half_a_per_cent_out(band, clock):
    assert outcome(receive(call_audio(ROUTINE, band, clock=clock), band)) == [(ROUTINE, "ok")]


@pytest.mark.parametrize("band", BANDS)
def test_a_transmitter_that_does_not_hold_phase(band):
    assert outcome(receive(call_audio(ALERT, band, keeps_phase=False), band)) == [(ALERT, "ok")]


@pytest.mark.parametrize("pole, zero", [(0, 0.95), (0.85, 0)])
def test_vhf_with_emphasis_left_in_or_taken_out_twice(pole, zero):
    tilted = []
    last_in = last_out = 0
    for sample in call_audio(ALERT, "vhf"):
        last_in, last_out = sample, round(sample - zero * last_in + pole * last_out)
        tilted.append(last_out)
    assert outcome(receive(tilted, "vhf")) == [(ALERT, "ok")]


def test_the_size_of_the_blocks_changes_only_when_the_call_is_seen():
    samples = audio.mixed(Random(1).noise(6000, 1100), call_audio(ALERT, "vhf", peak=1600), 333)
    ages = []
    for block in (1, 77, 192, 960):
        receiver = Receiver("vhf")
        fed = 0
        for samples_in_block in audio.blocks(samples, block):
            if not receiver.calls:
                receiver.feed(samples_in_block, len(samples_in_block))
                fed += len(samples_in_block)
        assert outcome(receiver.calls) == [(ALERT, "ok")]
        ages.append(fed - receiver.calls[0].age)
    assert len(set(ages)) == 1
    assert abs(ages[0] - (333 + 20 * 8)) <= 4


@pytest.mark.parametrize("kept", [(0, 1, 2), (1, 3, 5), (0, 7, 15), (8, 10, 13), (11, 13, 15)])
@pytest.mark.parametrize("is_silent", [False, True])
def test_any_three_phasing_characters_are_enough(kept, is_silent):
    random = Random(sum(kept))
    characters = list(frame(ALERT))
    for slot in range(16):
        if slot not in kept and slot not in (12, 14):
            characters[slot] = SILENT if is_silent else random.below(100)
    assert outcome(receive(fsk(bits_of(characters, 0), "vhf"), "vhf")) == [(ALERT, "ok")]


@pytest.mark.parametrize("band", BANDS)
def test_tuning_in_late_in_the_phasing(band):
    samples = fsk(bits_of(frame(ALERT)[11:], 0), band)
    assert outcome(receive(samples, band)) == [(ALERT, "ok")]


def test_five_alerts_back_to_back():
    expansion = [100, 56, 78, 12, 34, 127]
    bits = bits_of(frame(ALERT)) * 4 + bits_of(frame(ALERT, expansion))
    calls = receive(fsk(bits, "vhf"), "vhf")
    assert outcome(calls) == [(ALERT, "ok")] * 5
    assert [call.expansion for call in calls] == [None] * 4 + [expansion]


@pytest.mark.parametrize("delay", range(3, 4500, 411))
def test_a_stronger_call_takes_over_and_the_two_never_merge(delay):
    weak, strong = call_audio(ROUTINE, "vhf", peak=2000), call_audio(ALERT, "vhf", peak=6000)
    calls = [call for call in receive(audio.mixed(weak, strong, delay), "vhf") if call.rings()]
    assert outcome(calls[-1:]) == [(ALERT, "ok")]
    assert [call.symbols for call in calls[:-1]] in ([], [ROUTINE])


def test_reset_forgets_the_call_in_hand():
    receiver = Receiver("vhf")
    samples = array("h", call_audio(ALERT, "vhf"))
    receiver.feed(samples, len(samples) - 800)
    assert receiver.busy
    receiver.reset()
    assert not receiver.busy
    receiver.feed(samples, len(samples))
    receiver.flush()
    assert outcome(receiver.calls) == [(ALERT, "ok")]


@pytest.mark.parametrize(
    "band, dots, first_bit", [("vhf", 20, 70), ("hf", 20, 70), ("hf", 200, 50)]
)
def test_busy_lasts_through_a_call_and_ends_promptly(band, dots, first_bit):
    bits = bits_of(frame(ROUTINE), dots)
    flags = busy_after_each_bit(fsk(bits + [SILENT] * 100, band), band)
    assert all(flags[first_bit : len(bits)])
    assert not any(flags[len(bits) + 30 :])


@pytest.mark.parametrize("band", BANDS)
@pytest.mark.parametrize("pattern", [[0], [1], [0, 1], [SILENT]])
def test_busy_does_not_stick_on_what_follows_a_phasing(band, pattern):
    bits = bits_of(frame(ALERT)[:16]) + pattern * (450 // len(pattern))
    assert not any(busy_after_each_bit(fsk(bits, band), band)[-80:])


@pytest.mark.parametrize("band", BANDS)
def test_endless_dots_are_not_a_call(band):
    flags = busy_after_each_bit(fsk([1, 0] * 350, band), band)
    assert flags[100]
    assert not any(flags[500:])


def test_a_count_beyond_the_buffer_is_refused():
    with pytest.raises(ValueError, match="fewer samples"):
        Receiver("vhf").feed(array("h", [0]), 2)


@pytest.mark.micropython_only
@pytest.mark.parametrize("band", BANDS)
def test_the_watch_allocates_nothing(band):
    receiver = Receiver(band)
    noise = list(audio.blocks(Random(2).noise(9600, 9000)))

    def watch():
        for block in noise:
            receiver.feed(block, len(block))
        receiver.reset()

    assert allocated_bytes(watch) == 0
