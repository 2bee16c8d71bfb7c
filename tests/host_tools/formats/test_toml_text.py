import tomllib

import pytest
import tomli_w
from hypothesis import given, settings
from hypothesis import strategies as st

from seacall_host.errors import InputError
from seacall_host.formats.toml_text import parse


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("a = “Sea Breeze”", "Sea Breeze"),
        ("a = „Sea Breeze“ # it’s “near”", "Sea Breeze"),
        ("a = ‘Ann’s Pride’", "Ann’s Pride"),
        ("a = [“x”; “y\\z”]", ["x", "y\\z"]),
        ("a = [2187.5; 8414.5]", [2187.5, 8414.5]),
        ("; a remark\na = 50;", 50),
        ("a = [−33.85, –4.1]", [-33.85, -4.1]),
        ("a = 002009990", "002009990"),
        ("a = 200 123 456", "200 123 456"),
        ("a = 200-123-456-2", "200-123-456-2"),
        ("a = [00 200 9990, 020012345]", ["00 200 9990", "020012345"]),
    ],
)
def test_what_toml_forbids_but_is_plain(text, value):
    assert parse(text, "") == {"a": value}


_AWKWARD = st.lists(st.sampled_from([*"\"'“”‘’;#\\\n\xa0−a ", '"""', "002009990"])).map("".join)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.dictionaries(_AWKWARD, _AWKWARD | st.floats(0, 1e9) | st.datetimes()), st.booleans())
def test_valid_toml_is_never_changed(document, multiline):
    text = tomli_w.dumps(document, multiline_strings=multiline)
    assert parse(text, "") == tomllib.loads(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("band = hf", "'band = hf'; text needs quotes"),
        ("x = 1\nwatch = 8414,5\n", "line 2.*decimals with a point"),
        ('play = "C:\\Users\\a.wav"', "single quotes"),
        ("a = " + "[" * 30 + "]" * 30, "nested too deeply"),
        ("a = " + "[" * 100_000, "nested too deeply"),
        ("a = " + "{a = " * 100_000, "nested too deeply"),
        ("a" + ".a" * 100_000 + " = 1", "nested too deeply"),
        ("a = 0x" + "f" * 5000, "too long"),
        ("a = " + "9" * 5000, "too long"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse(text, "")


@pytest.mark.parametrize("words", ["a." * 30, "9" * 1200, "0x" + "f" * 200, "[" * 30])
@pytest.mark.parametrize(
    "form",
    [
        'a = "{}"',
        "a = '{}'",
        'a = """\n{}"""',
        "a = '''\n{}'''",
        "a = “{}”",
        '"{0}" = 1\na = "{0}"',
    ],
)
def test_strings_and_comments_may_say_anything(form, words):
    text = f"# it's {words}\n{form.format(words)} # {words}\n"
    assert parse(text, "")["a"] == words
    assert parse(f"; {words}\n{text}", "")["a"] == words


@pytest.mark.parametrize("part", ['."a"', ".'#'", " . a", ".“a”", ".002009990 "])
@pytest.mark.parametrize("form", ["a{} = 1", "[a{}]", "b = '#' # \"\nc = {{ a{} = 1 }}"])
def test_a_key_of_many_parts_is_refused_before_it_is_parsed(form, part, monkeypatch):
    monkeypatch.delattr(tomllib, "loads")
    with pytest.raises(InputError, match="nested too deeply"):
        parse(form.format(part * 1000), "")
