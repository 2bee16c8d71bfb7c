import pytest

from seacall_host.iq import channels


def khz_in(*span, **options):
    return [channel.hz / 1000 for channel in channels.in_span(*span, **options)]


def test_the_frequencies_of_the_radio_regulations():
    assert khz_in(500_000, 96_000) == [490, 518]
    assert khz_in(2_180_000, 96_000) == [2177, 2187.5, 2189.5]
    assert khz_in(4_200_000, 96_000) == [4207.5, 4208, 4208.5, 4209, 4209.5, 4219.5, 4220, 4220.5]
    assert khz_in(4_200_000, 96_000, mode="navtex") == [4209.5]
    assert khz_in(8_412_800, 12_000) == [8414.5, 8415, 8415.5, 8416]
    assert khz_in(156_800_000, 2_400_000) == [156_525]


@pytest.mark.parametrize(
    ("hz", "is_for_safety", "error_hz", "wanted"),
    [
        (8_414_900, True, 0, 8_414_500),
        (8_414_900, False, 0, 8_415_000),
        (8_414_900, False, 400, 8_414_500),
        (8_415_005, True, 0, 8_415_000),
        (8_415_005, False, 300, 8_415_000),  # one mistuned ship does not mislead it
        (8_413_800, False, 0, 8_414_500),
    ],
)
def test_the_channel_of_a_mistuned_call(hz, is_for_safety, error_hz, wanted):
    known = channels.in_span(8_412_800, 12_000)
    assert channels.sent_on(hz, is_for_safety, known, error_hz / hz).hz == wanted


def test_a_call_on_a_channel_that_was_not_asked_for_is_dropped_unless_it_is_for_safety():
    named = channels.in_span(8_412_800, 12_000, [8_414_500])
    assert channels.sent_on(8_415_000, False, named, 0) is None
    assert channels.sent_on(8_415_000, True, named, 0).hz == 8_414_500
