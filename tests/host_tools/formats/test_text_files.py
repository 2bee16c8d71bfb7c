import codecs
import random
from pathlib import Path

import pytest

from seacall_host.errors import InputError
from seacall_host.formats.text_files import decode_text, read_text, undo_utf16

TEXT = "“Måke”;200654321\nCoast;002009990\n"
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_any_encoding_and_line_end(encoding, newline):
    assert decode_text(TEXT.replace("\n", newline).encode(encoding)) == TEXT


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize(
    "text", ["", "54° N", "54°10.5'N 7°53'E", "Café", "BØ;1\n", "€5 ½ ± × §", "ÆØÅ æøå", "OK"]
)
def test_a_short_text(text, encoding):
    assert decode_text(text.encode(encoding)) == text


def test_a_comment_in_another_code_page_spoils_nothing_else():
    assert decode_text("# Müller\nx10 = 1".encode("cp850")).endswith("ller\nx10 = 1")


def test_files_that_were_joined_cut_or_edited_twice():
    assert decode_text(2 * TEXT.encode("utf-8-sig")) == 2 * TEXT
    assert decode_text(2 * TEXT.encode("utf-16")) == 2 * TEXT
    assert decode_text(TEXT.encode("utf-16")[:-1]).startswith(TEXT[:-1])
    assert decode_text(codecs.BOM_UTF8 + TEXT.encode("cp1252")) == TEXT


def test_a_gps_log_with_binary_messages_is_not_taken_for_utf_16():
    rng = random.Random(1)
    binary = bytes(rng.choice([0, rng.randrange(256)]) for _ in range(500))
    data = b"\0$GPRMC,140600,V*6E\r\n" + binary
    assert undo_utf16(data) == data


@pytest.mark.parametrize("start", [b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf1"])
def test_a_workbook_or_a_document_is_named(tmp_path, start):
    (tmp_path / "a").write_bytes(start)
    with pytest.raises(InputError, match="save it as text or CSV"):
        read_text(tmp_path / "a")


def test_an_endless_file():
    with pytest.raises(InputError, match="the limit is 16 MB"):
        read_text(Path("/dev/zero"))
