import pytest

from seacall.dsc.layouts import LAYOUTS, decode
from seacall.nav.nmea0183.output import is_wanted, sentences
from tests.kit.known_calls import numbers, symbols_of
from tests.kit.nmea import line
from tests.kit.plotter_calls import EVERY_KIND, spoiled_calls

ALERT = "112 20 06 54 32 10 105 15 01 20 04 07 14 05 109 127"


def sent(text, expansion=""):
    symbols = [None if word == "?" else int(word) for word in text.split()]
    return sentences(decode(symbols, numbers(expansion)))


def whole(*bodies):
    return [line(body).decode().rstrip() for body in bodies]


@pytest.mark.parametrize(
    ("name", "sentence"),
    [
        ("sinking", "$CDDSC,12,2006543210,12,05,09,1501200407,1405,,,S,*21"),
        ("relay to all", "$CDDSC,16,0020099900,12,12,09,1501200407,1405,2006543210,05,S,*2D"),
        ("no position", "$CDDSC,12,2006543210,12,07,09,9999999999,8888,,,S,*27"),
    ],
)
def test_calls_that_other_products_have_got_wrong(name, sentence):
    assert sentences(decode(symbols_of(name))) == [sentence]


# From the examples of Signal K's parser, and the tests of other parsers.
@pytest.mark.parametrize(
    ("symbols", "expansion", "expected"),
    [
        (
            "112 33 80 40 07 90 106 14 23 10 83 12 20 19 100 127",
            "100 45 89 44 94 127",
            [
                "$CDDSC,12,3380400790,12,06,00,1423108312,2019,,,S,E*6A",
                "$CDDSE,1,1,A,3380400790,00,45894494*1B",
            ],
        ),
        (
            "116 112 33 81 58 13 70 110 33 81 58 13 70 106 14 23 10 83 12 02 36 100 127",
            "",
            ["$CDDSC,12,3381581370,12,06,00,1423108312,0236,3381581370,,S,*20"],
        ),
        (
            "120 20 01 23 45 60 100 33 81 58 13 70 121 126 14 23 10 83 12 126 19 02 122",
            "100 00 00 00 00 122",
            ["$CDDSC,20,3381581370,00,21,26,1423108312,1902,,,B,E*7B"]
            + whole("CDDSE,1,1,A,3381581370,00,00000000"),
        ),
        (
            "116 112 23 50 76 39 30 112 50 31 10 52 00 105 23 80 81 44 28 18 00 100 127",
            "100 12 34 56 78 127",
            ["$CDDSC,16,2350763930,12,12,00,2380814428,1800,5031105200,05,S,E*65"]
            + whole("CDDSE,1,1,A,2350763930,00,12345678"),
        ),
    ],
)
def test_sentences_that_others_have_published(symbols, expansion, expected):
    assert sent(symbols, expansion) == expected


@pytest.mark.parametrize(
    ("good", "doubtful", "fields"),
    [
        ("15 01", "15 ?", "05,09,9999999999,1405"),
        ("15 01", "19 51", "05,09,9999999999,1405"),  # latitude 95°
        ("04 07", "04 67", "05,09,9999999999,1405"),  # minute 67
        ("15 01", "45 01", "05,09,9999999999,1405"),  # quadrant 4
        ("15 01 20 04 07", "19 99 99 99 99", "05,09,9999999999,1405"),
        ("14 05", "14 ?", "05,09,1501200407,8888"),
        ("14 05", "24 05", "05,09,1501200407,8888"),
        ("105", "?", "07,09,1501200407,1405"),
        ("105", "10", "07,09,1501200407,1405"),  # a number, and not 110: man overboard
        ("109", "?", "05,26,1501200407,1405"),
        ("32 10", "32 13", "05,09,1501200407,1405"),  # X10
    ],
)
def test_an_alert_goes_out_with_what_is_sure(good, doubtful, fields):
    assert sent(ALERT.replace(good, doubtful)) == whole(f"CDDSC,12,2006543210,12,{fields},,,S,")


def test_an_unknown_position_has_no_decimals():
    alert = ALERT.replace("15 01", "15 ?")
    assert sent(alert, "100 45 89 44 94 127") == sent(alert)


def test_nothing_goes_out_for_an_unknown_sender_or_layout():
    assert sent(ALERT.replace("54", "?")) == []
    assert sent("120 20 06 54 32 10 101 20 01 23 45 60 109 07 117") == []


@pytest.mark.parametrize(
    ("symbols", "fields"),
    [
        (
            "116 108 00 20 09 99 00 100 126 90 00 16 126 126 126 127",
            "16,0020099900,08,00,26,900016,,,,S,",
        ),
        (
            "116 12 00 20 09 99 00 100 126 90 ? 16 126 126 126 127",
            "16,0020099900,26,00,26,,,,,S,",
        ),
        (
            "102 04 40 03 05 08 110 00 20 09 99 00 109 111 02 18 20 02 18 20 127",
            "02,0440030508,10,09,11,021820021820,,,,S,",
        ),
        (
            "120 20 01 23 45 60 100 20 06 54 32 10 109 126 126 126 126 02 04 80 117",
            "20,2006543210,00,09,26,,,,,R,",
        ),
        (
            "123 00 20 09 99 00 100 20 06 54 32 10 109 126 55 15 01 20 04 07 105 01 23 117",
            "23,2006543210,00,09,26,1501200407,123,,,R,",
        ),
        (
            "116 112 00 20 09 99 00 110 20 06 54 32 10 105 15 01 20 04 07 14 05 109 127",
            "16,0020099900,12,10,09,1501200407,1405,2006543210,05,S,",
        ),
        (
            "116 112 00 20 09 99 00 112 126 126 126 126 126 110 15 01 20 04 07 88 88 109 127",
            "16,0020099900,12,12,09,1501200407,8888,,10,S,",
        ),
    ],
)
def test_other_calls(symbols, fields):
    assert sent(symbols) == whole("CDDSC," + fields)


def test_what_each_setting_sends():
    def kinds(setting):
        return {call.kind for call in EVERY_KIND if is_wanted(call, setting)}

    assert kinds("off") == set()
    assert kinds("alerts") == {"distress"}
    assert kinds("distress") == {
        "distress" + ending for ending in ("", "-ack", "-cancel", "-relay", "-relay-ack")
    }
    assert kinds("all") == {row[0] for row in LAYOUTS}


def test_a_frequency_is_not_sent_as_the_position_of_a_distress():
    call = decode(numbers("116 112 00 20 09 99 00 100 126 90 00 16 126 126 126 127"))
    assert not is_wanted(call, "distress")


def assert_well_formed(sentence):
    body = sentence[1:-3]
    fields = body.split(",")
    assert [sentence] == whole(body)
    assert len(sentence + "\r\n") <= 82
    assert len(fields) == {"CDDSC": 12, "CDDSE": 7}[fields[0]]
    assert all(field.isdigit() or field in ("", "A", "B", "E", "R", "S") for field in fields[1:])


def test_every_kind_of_call_gives_a_sentence():
    for call in EVERY_KIND:
        first, *more = sentences(call)
        assert first[-4] == ("E" if more else ",")
        for sentence in [first] + more:
            assert_well_formed(sentence)


def test_any_symbols_give_valid_sentences():
    found = [sentence for call in spoiled_calls(1500) for sentence in sentences(call)]
    assert len(found) > 500
    for sentence in found:
        assert_well_formed(sentence)


def test_an_endless_telephone_number_is_left_out():
    call = "123 00 20 09 99 00 100 20 06 54 32 10 109 126 126 126 126 106" + " 12" * 30 + " 117"
    assert sent(call) == whole("CDDSC,23,2006543210,00,09,26,,,,,R,")
