import random

import pytest

from seacall.dsc import layouts
from seacall.dsc.call import Call
from seacall.dsc.frequency import Element
from seacall.dsc.position import DEGREE, Area, Position
from tests.kit.known_calls import CALLS, numbers, symbols_of

OWN, OTHER, GROUP = "2001234560", "2006543210", "0200123450"

# The calls of M.493-13 to -16, written out. Each capital letter stands for a field below.
PARTS = {
    "S": "20 01 23 45 60",  # the sender
    "T": "20 06 54 32 10",  # another ship, as the address or the casualty
    "G": "02 00 12 34 50",
    "A": "04 40 03 05 08",
    "I": "105 15 01 20 04 07 14 05 109",
    "P": "15 01 20 04 07",
    "F": "04 10 10 04 39 30",
    "-": "126 126 126",
    "N": "105 00 01 23 45",
}
POSITION = {"position": Position("1501200407")}
INFO = dict(POSITION, nature=105, utc="1405", mode=109)
ABOUT = dict(INFO, casualty=OTHER)
AREA = Area.at(44, 3, 5, 8)
PAIR = {"rx": Element.of_hz(4_101_000), "tx": Element.of_hz(4_393_000)}
VOICE = dict(PAIR, telecommand=109)
TO = {"to": OTHER}
PHONE = dict(TO, number="0012345")
VHF_PHONE = dict(PHONE, single_element=True)
WRITTEN = [
    ("atis", {}, "121 S 127"),
    ("distress", INFO, "112 S I 127"),
    ("distress", {"mode": 100}, "112 S 107 99 99 99 99 99 88 88 100 127"),
    ("distress-ack", ABOUT, "116 112 S 110 T I 127"),
    ("distress-cancel", INFO, "116 112 S 110 S I 127"),
    ("distress-relay", dict(ABOUT, to=OTHER), "120 T 112 S 112 T I 117"),
    ("distress-relay", dict(ABOUT, area=AREA), "102 A 112 S 112 T I 127"),
    ("distress-relay", dict(ABOUT, to=GROUP), "114 G 112 S 112 T I 127"),
    ("distress-relay", ABOUT, "116 112 S 112 T I 127"),
    ("distress-relay", INFO, "116 112 S 112 - 126 126 I 127"),
    ("distress-relay", dict(INFO, casualty=OWN), "116 112 S 112 S I 127"),
    ("distress-relay-ack", dict(ABOUT, to=OTHER), "120 T 112 S 112 T I 122"),
    ("distress-relay-ack", dict(ABOUT, to=GROUP), "114 G 112 S 112 T I 122"),
    ("distress-relay-ack", dict(ABOUT, area=AREA), "102 A 112 S 112 T I 122"),
    ("distress-relay-ack", ABOUT, "116 112 S 112 T I 122"),
    ("all-ships", VOICE, "116 108 S 109 126 F 127"),
    ("all-ships", dict(VOICE, category=110, telecommand2=111), "116 110 S 109 111 F 127"),
    ("area", dict(VOICE, area=AREA), "102 A 108 S 109 126 F 127"),
    ("group", dict(VOICE, to=GROUP), "114 G 100 S 109 126 F 127"),
    ("individual", dict(VOICE, to=OTHER), "120 T 100 S 109 126 F 117"),
    ("individual", dict(TO, rx=Element.of_vhf_channel(72)), "120 T 100 S 126 126 90 00 72 - 117"),
    ("individual", dict(POSITION, to=OTHER), "120 T 100 S 126 126 55 P 117"),
    ("individual", dict(TO, rx=Element("40420975")), "120 T 100 S 126 126 40 42 09 75 - 126 117"),
    ("individual", dict(TO, tx=Element("40420975")), "120 T 100 S 126 126 - 126 40 42 09 75 117"),
    ("individual-ack", dict(VOICE, to=OTHER), "120 T 100 S 109 126 F 122"),
    ("unable", dict(PAIR, to=OTHER, telecommand2=102), "120 T 100 S 104 102 F 122"),
    ("position-request", TO, "120 T 108 S 121 126 - - 117"),
    ("position-ack", dict(POSITION, to=OTHER, utc="1405"), "120 T 108 S 121 126 P 126 14 05 122"),
    ("test", TO, "120 T 108 S 118 126 - - 117"),
    ("test-ack", TO, "120 T 108 S 118 126 - - 122"),
    ("polling", TO, "120 T 100 S 103 126 - - 117"),
    ("polling-ack", TO, "120 T 100 S 103 126 - - 122"),
    ("phone", dict(PHONE, telecommand=109, **POSITION), "123 T 100 S 109 126 55 P N 117"),
    ("phone", dict(TO, number="00123456"), "123 T 100 S 126 126 - - 106 00 12 34 56 117"),
    ("phone", dict(VHF_PHONE, telecommand=101), "123 T 100 S 101 126 - N 117"),
    ("phone-ack", dict(PHONE, **VOICE), "123 T 100 S 109 126 F N 122"),
    ("phone-unable", dict(TO, telecommand2=102), "123 T 100 S 104 102 - - 122"),
    ("phone-end", dict(PHONE, **PAIR), "123 T 100 S 105 126 F N 117"),
    ("phone-end-ack", dict(PHONE, duration="000650"), "123 T 100 S 105 126 00 06 50 - N 122"),
    ("phone-end-ack", dict(VHF_PHONE, duration="000650"), "123 T 100 S 105 126 00 06 50 N 122"),
]


def spelled(text):
    return numbers(" ".join(PARTS.get(part, part) for part in text.split()))


def plain(value):
    return getattr(value, "digits", value)


def assert_fields(call, kind, fields):
    assert call.kind == kind
    assert {name: plain(getattr(call, name)) for name in fields} == {
        name: plain(value) for name, value in fields.items()
    }


def test_every_kind_is_written_out_here():
    assert {row[0] for row in WRITTEN} == {row[0] for row in layouts.LAYOUTS}


@pytest.mark.parametrize("kind, fields, text", WRITTEN)
def test_each_layout_both_ways(kind, fields, text):
    assert layouts.encode(Call(kind, sender=OWN, **fields)) == spelled(text)
    assert_fields(layouts.decode(spelled(text)), kind, dict(fields, sender=OWN, rest=None))


@pytest.mark.parametrize(
    "name, kind, fields",
    [
        ("off-air alert", "distress", {"sender": "2558059970", "position": "0452601307"}),
        ("off-air all ships", "all-ships", {"sender": "0023710000", "rx": "041250"}),
        ("off-air area", "area", {"area": "0440030508", "category": 108, "tx": "021820"}),
        ("off-air position", "individual", {"to": "0025700000", "position": "0585300134"}),
        ("off-air ack", "individual-ack", {"rx": "041010", "tx": "043930"}),
        ("no position", "distress", {"position": "9999999999", "utc": None}),
        ("test with 127", "test", {"eos": 127}),
        ("10 Hz steps", "individual", {"rx": "40829105", "tx": "40829105"}),
        ("relay to all", "distress-relay", {"sender": "0020099900", "casualty": OTHER}),
    ],
)
def test_known_calls(name, kind, fields):
    assert_fields(layouts.decode(symbols_of(name)), kind, fields)


@pytest.mark.parametrize("name", sorted(CALLS))
def test_known_calls_encode_to_what_they_were(name):
    assert layouts.encode(layouts.decode(symbols_of(name))) == symbols_of(name)


@pytest.mark.parametrize(
    "text, kind, fields",
    [
        ("112 S 111 P 14 05 114 127", "distress", {"nature": 111, "mode": 114}),
        ("112 S I 01 02 127", "distress", {"position": "1501200407", "rest": [1, 2]}),
        ("112 S 105 127", "distress", {"sender": OWN, "position": "??????????"}),
        ("120 T 101 S 102 114 F 117", "individual", {"category": 101, "telecommand": 102}),
        ("120 T 106 S 109 122 F 117", "individual", {"telecommand2": 122, "eos": 117}),
        ("120 T 108 S 118 126 F 122", "test-ack", {"rx": "041010"}),
        ("120 T 108 S 121 126 - - 122", "position-ack", {"position": None}),
        ("120 T 108 S 121 126 55 P 14 05 122", "position-ack", {"position": "1501200407"}),
        ("120 T 100 S 109 126 01 117", "unknown", {"to": OTHER, "rest": [109, 126, 1]}),
        ("103 A 103 S 01 02 127", "unknown", {"area": "0440030508", "sender": OWN}),
        ("119 S 127", "unknown", {"format": 119, "rest": [20, 1, 23, 45, 60]}),
    ],
)
def test_calls_that_bend_the_tables_are_read(text, kind, fields):
    assert_fields(layouts.decode(spelled(text)), kind, fields)


def test_a_relay_names_the_ship_in_distress_and_not_the_relaying_station():
    alert = layouts.decode(symbols_of("sinking"))
    relay = Call("distress-relay", to="0020099900", sender=OWN, casualty=alert.in_distress())
    for name in ("nature", "position", "utc", "mode"):
        setattr(relay, name, getattr(alert, name))
    assert layouts.encode(relay) == symbols_of("relay to coast")
    assert layouts.decode(symbols_of("relay to coast")).in_distress() == OTHER


def test_what_was_unreadable_is_passed_on_as_unknown():
    symbols = symbols_of("sinking")
    symbols[6] = symbols[8] = symbols[13] = None
    assert layouts.encode(layouts.decode(symbols)) == symbols_of("no position")


@pytest.mark.parametrize(
    "call, reason",
    [
        (Call("distress"), "sender"),
        (Call("individual", sender=OWN), "to"),
        (Call("area", sender=OWN), "area"),
        (Call("greeting", sender=OWN), "greeting"),
        (Call("all-ships", sender=OWN, rx=Element("40420975"), tx=Element("900016")), "10 Hz"),
    ],
)
def test_a_call_that_cannot_be_sent_is_refused(call, reason):
    with pytest.raises(ValueError, match=reason):
        layouts.encode(call)


def digits(count):
    return "".join(random.choice("0123456789") for _ in range(count))


def angle(degrees):
    return random.randint(-degrees * DEGREE, degrees * DEGREE)


RANDOM_FIELDS = {
    "position": lambda: Position.at(angle(90), angle(180)),
    "utc": lambda: f"{random.randint(0, 23):02d}{random.randint(0, 59):02d}",
    "nature": lambda: random.randint(100, 112),
    "rx": lambda: Element.of_hz(100 * random.randint(1, 299_999)),
    "number": lambda: digits(random.randint(1, 18)),
    "duration": lambda: digits(6),
}


@pytest.mark.parametrize("kind, fields, text", WRITTEN)
def test_random_values_survive_the_round_trip(kind, fields, text):
    random.seed(sum(spelled(text)))
    for _ in range(10):
        chosen = dict(fields, sender="3" + digits(9))
        for name, make in RANDOM_FIELDS.items():
            if name in fields:
                chosen[name] = make()
        assert_fields(layouts.decode(layouts.encode(Call(kind, **chosen))), kind, chosen)


def test_no_damage_makes_the_decoder_fail():
    random.seed(1)
    for _ in range(400):
        symbols = spelled(random.choice(WRITTEN)[2])
        for _ in range(random.randint(1, 4)):
            at = random.randrange(len(symbols))
            stray = random.choice((None, random.randrange(128)))
            symbols[at : at + random.randrange(4)] = [stray]
        call = layouts.decode(symbols)
        assert (call.format, call.eos, len(call.sender)) == (symbols[0], symbols[-1], 10)
