"""The table of call kinds agrees with the layouts, and fits the screen."""

import pytest

from seacall.board import SCREEN_COLUMNS
from seacall.dsc import kinds
from seacall.dsc import symbols as sym
from seacall.dsc.call import Call
from seacall.dsc.layouts import LAYOUTS, encode
from seacall.dsc.reception import ALERT_SYMBOLS


def test_each_layout_has_a_kind_and_each_kind_a_layout():
    assert set(kinds.KINDS) == {row[0] for row in LAYOUTS} | {"unknown"}


@pytest.mark.parametrize("row", LAYOUTS)
def test_the_flags_say_what_the_symbols_do(row):
    kind, specifier, category, telecommand, _, eos = row
    assert kinds.is_distress(kind) == (specifier == sym.FORMAT_DISTRESS or category == sym.DISTRESS)
    assert kinds.is_relay(kind) == (telecommand == sym.DISTRESS_RELAY)
    assert kinds.is_telephone(kind) == (specifier == sym.FORMAT_AUTOMATIC)
    is_open = category is not None and telecommand is None and eos != sym.ACK_BQ
    assert kinds.is_general(kind) == (is_open and specifier != sym.FORMAT_AUTOMATIC)


@pytest.mark.parametrize("row", [row for row in LAYOUTS if row[5] == sym.ACK_RQ])
def test_a_call_that_asks_for_an_acknowledgement_has_one_in_its_own_form(row):
    ack = kinds.acknowledgement(row[0])
    assert (ack,) + row[1:4] + (sym.ACK_BQ,) in [each[:4] + each[5:] for each in LAYOUTS]


def test_an_alert_is_acknowledged_though_its_eos_does_not_ask_for_that():
    assert kinds.acknowledgement("distress") == "distress-ack"


def test_the_acknowledgements_are_the_kinds_that_answer_another():
    answers = {kinds.acknowledgement(kind) for kind in kinds.KINDS} - {""}
    assert answers == {kind for kind in kinds.KINDS if kinds.is_acknowledgement(kind)}
    assert not [kind for kind in answers if kinds.acknowledgement(kind)]


@pytest.mark.parametrize("kind", sorted(kinds.KINDS))
def test_the_words_fit_the_screen(kind):
    # An incident's title shares its row with an age of up to six characters.
    room = SCREEN_COLUMNS - len(" 99 MIN") if kinds.is_distress(kind) else SCREEN_COLUMNS
    assert 0 < len(kinds.title(kind)) <= room
    assert len(kinds.abbreviation(kind)) <= 4


def test_the_receiver_expects_an_alert_as_long_as_its_layout():
    assert len(encode(Call("distress", sender="2001234560"))) == ALERT_SYMBOLS
