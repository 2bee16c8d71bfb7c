import pytest

from seacall.ui.display.pixels import render_page

CHARACTERS = [chr(code) for code in range(32, 127)] + ["°"]


def page(screen, number):
    out = bytearray(b"\x55" * 128)
    render_page(screen, number, out)
    return bytes(out)


def row(text):
    return page(("", text), 1)


def test_a_byte_is_a_column_with_bit_0_on_top():
    assert row("LT") == b"\0\xfe\x80\x80\x80\x80\0\x02\x02\xfe\x02\x02" + bytes(116)


def test_the_title_is_inverted_from_edge_to_edge():
    assert page(("DISTRESS",), 0) == bytes(byte >> 1 ^ 0xFF for byte in row("DISTRESS"))


def test_a_missing_row_is_blank():
    assert page(("TITLE",), 7) == bytes(128)


def test_every_character_has_a_shape_of_its_own():
    assert len({row(character) for character in CHARACTERS}) == len(CHARACTERS)


@pytest.mark.parametrize("pair", ["0O", "1I", "5S", "8B", "2Z", "NS", "EW"])
def test_one_dead_dot_cannot_turn_a_character_into_its_look_alike(pair):
    assert sum(bin(a ^ b).count("1") for a, b in zip(row(pair[0]), row(pair[1]))) >= 3


@pytest.mark.parametrize("character", ["\n", "\x7f", "é", "±", "€", "Ű"])
def test_any_other_character_is_one_question_mark(character):
    assert row("A" + character + "B") == row("A?B")


def test_a_row_holds_21_cells_and_the_rest_is_cut_off():
    assert row("°" * 20 + "L" + "W" * 9)[121:] == b"\xfe\x80\x80\x80\x80\0\0"


def test_a_short_buffer_is_refused():
    with pytest.raises(ValueError, match="128"):
        render_page((), 0, bytearray(127))
