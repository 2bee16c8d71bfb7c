"""What the receiver makes of damaged, unusual and expanded calls."""

import pytest

from seacall.dsc.framing import frame
from seacall.dsc.symbols import check_character
from tests.kit.known_calls import symbols_of
from tests.kit.signals.audio import SILENT, Random, bits_of, fsk, receive

ALERT = symbols_of("sinking")
ROUTINE = symbols_of("10 Hz steps")
EXPANSION = [100, 56, 78, 12, 34, 127]
HEADER = [20, 1, 23, 45, 60, 100, 20, 6, 54, 32, 10]


def dx(index):
    """Return the slot of a symbol's DX copy. The first of the two format specifiers is -1."""
    return 14 + 2 * index


def rx(index):
    return dx(index) + 5


def heard(characters, changes=None):
    characters = list(characters)
    for slot, character in (changes or {}).items():
        characters[slot] = character
    return receive(fsk(bits_of(characters), "vhf"), "vhf")


def outcome(calls):
    return [(call.symbols, call.check) for call in calls]


@pytest.mark.parametrize("slot", range(12, 52))
def test_either_copy_of_any_symbol_may_be_spoiled(slot):
    random = Random(slot)
    for spoiled in (SILENT, random.below(128), [random.below(2) for _ in range(10)]):
        assert outcome(heard(frame(ALERT), {slot: spoiled})) == [(ALERT, "ok")]


@pytest.mark.parametrize("first", [dx(-1), rx(-1)])
def test_one_copy_of_each_symbol_is_enough(first):
    lost = dict.fromkeys(range(first, 52, 2), SILENT)
    assert outcome(heard(frame(ALERT), lost)) == [(ALERT, "ok")]


@pytest.mark.parametrize("index", [3, 8, 14, 16])
def test_a_symbol_that_only_the_ecc_supplies_makes_the_call_repaired(index):
    calls = heard(frame(ALERT), {dx(index): SILENT, rx(index): SILENT})
    assert outcome(calls) == [(ALERT, "repaired")]
    assert calls[0].rings()


@pytest.mark.parametrize("symbols", [ALERT, ROUTINE])
def test_a_wrong_ecc_is_bad_and_only_an_alert_still_rings(symbols):
    wrong = check_character(symbols) ^ 1
    calls = heard(frame(symbols), {dx(len(symbols)): wrong, rx(len(symbols)): wrong})
    assert outcome(calls) == [(symbols, "bad")]
    assert calls[0].rings() == (symbols == ALERT)


@pytest.mark.parametrize("lost, rings", [((8, 11), True), ((3, 11), False)])
def test_an_alert_with_two_symbols_lost_rings_if_its_mmsi_is_sure(lost, rings):
    calls = heard(frame(ALERT), {copy(index): SILENT for index in lost for copy in (dx, rx)})
    assert outcome(calls) == [([None if i in lost else ALERT[i] for i in range(16)], "bad")]
    assert calls[0].rings() == rings


@pytest.mark.parametrize("last", [dx(5), rx(5), rx(10)])
@pytest.mark.parametrize("after", [SILENT, [1, 0] * 5, [1] * 10, [0] * 10])
def test_an_alert_cut_off_after_its_mmsi_rings_and_invents_nothing(last, after):
    (call,) = heard(list(frame(ALERT)[: last + 1]) + [after] * 30)
    assert call.check == "bad"
    assert call.rings()
    assert len(call.symbols) == 16
    assert all(got in (None, sent) for got, sent in zip(call.symbols, ALERT))


@pytest.mark.parametrize("name", ["sinking", "off-air all ships"])
@pytest.mark.parametrize("index", [-1, 0])
@pytest.mark.parametrize("spoiled", [SILENT, 120])
def test_a_call_with_no_address_needs_both_format_specifiers(name, index, spoiled):
    calls = heard(frame(symbols_of(name)), {dx(index): spoiled, rx(index): spoiled})
    assert not any(call.rings() for call in calls)


@pytest.mark.parametrize("index", [-1, 0])
def test_an_addressed_call_needs_only_one(index):
    calls = heard(frame(ROUTINE), {dx(index): SILENT, rx(index): SILENT})
    assert outcome(calls) == [(ROUTINE, "ok")]


def test_a_call_read_one_symbol_late_is_not_taken_for_another():
    characters = frame(symbols_of("test with 127"))  # to a coast station: 00 adds nothing to an XOR
    late = list(characters[:12]) + list(characters[14:])
    assert not any(call.rings() for call in heard(late, {13: 105, 15: 104}))


@pytest.mark.parametrize(
    "symbols",
    [
        [123] + HEADER + [109, 122] + [126] * 6 + [105, 0, 1, 23, 45, 117],
        [123] + HEADER + [109, 126] + [40, 82, 91, 5] * 2 + [106] + [12] * 9 + [117],
        [120] + HEADER + [114, 125] + [126] * 6 + [127],
        [119, 1, 2, 3, 4, 5, 124, 6, 7, 122],
        [121, 99, 0, 12, 34, 56, 85, 85, 85, 85, 42, 42, 42, 42, 127],
    ],
)
def test_the_eos_ends_a_call_of_any_length_or_format(symbols):
    assert outcome(heard(frame(symbols))) == [(symbols, "ok")]


@pytest.mark.parametrize("ecc", [117, 122, 127])
def test_the_ecc_may_be_an_eos(ecc):
    symbols = ROUTINE[:-2] + [0, 117]
    symbols[-2] = check_character(symbols) ^ ecc
    assert outcome(heard(frame(symbols))) == [(symbols, "ok")]


def test_a_second_telecommand_of_122_is_no_end_even_if_a_good_ecc_follows():
    start = [120] + HEADER + [109, 122]
    symbols = start + [check_character(start), 41, 45, 8, 41, 45, 117]
    assert outcome(heard(frame(symbols))) == [(symbols, "ok")]


@pytest.mark.parametrize("repeats", [0, 1, 2])
@pytest.mark.parametrize("name", ["sinking", "relay to all"])
def test_the_expansion_may_start_in_any_of_three_slots(name, repeats):
    symbols = symbols_of(name)
    body = symbols[:1] + symbols + [check_character(symbols)] + [127] * repeats
    body += EXPANSION + [check_character(EXPANSION)]
    dx_slots = [125] * 6 + body + [127, 127]
    rx_slots = list(range(111, 103, -1)) + body
    (call,) = heard([symbol for pair in zip(dx_slots, rx_slots) for symbol in pair])
    assert (call.symbols, call.check, call.expansion) == (symbols, "ok", EXPANSION)


@pytest.mark.parametrize("index", range(19, 26))
def test_an_expansion_survives_the_loss_of_one_copy(index):
    for copy in (dx, rx):
        (call,) = heard(frame(ALERT, EXPANSION), {copy(index): SILENT})
        assert call.expansion == EXPANSION


@pytest.mark.parametrize("index", range(19, 26))
@pytest.mark.parametrize("spoiled", [SILENT, 9])
def test_a_damaged_expansion_is_dropped_and_costs_neither_alert(index, spoiled):
    characters = list(frame(ALERT, EXPANSION)) + [[1, 0] * 5] * 2 + list(frame(ALERT))
    calls = heard(characters, {dx(index): spoiled, rx(index): spoiled})
    assert outcome(calls) == [(ALERT, "ok")] * 2
    assert [call.expansion for call in calls] == [None, None]


ATIS = [121, 92, 44, 3, 80, 75, 127]


@pytest.mark.parametrize("dots", [0, 20])
def test_an_atis_burst_is_decided_though_noise_follows_at_once(dots):
    samples = fsk(bits_of(frame(ATIS), dots), "vhf") + Random(dots).noise(2400, 12000)
    assert outcome(receive(samples, "vhf")) == [(ATIS, "ok")]


@pytest.mark.parametrize("specifier", [102, 112, 114, 116, 120, 123])
def test_only_atis_may_be_as_short_as_seven_symbols(specifier):
    assert all(call.check == "bad" for call in heard(frame([specifier] + ATIS[1:])))
