"""The manual's commands work. docs/developer/README.md says how a page marks them."""

import argparse
import importlib
import importlib.util
import re
import runpy
import shlex
import shutil
import tomllib
from pathlib import Path
from unittest import mock

import pytest

from seacall_host import cli
from tests.kit import manual
from tests.kit.paths import ROOT
from tests.kit.user import command_line

pytestmark = pytest.mark.slow

PARSED_ONLY = "<!-- parsed only: "
MAKEFILE = (ROOT / "Makefile").read_text("utf-8")
EXTRAS = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]


def commands(block):
    """Yield the words of each command in a block, and the lines that it is shown to print."""
    if block.language == "sh":
        parts = block.text.replace("\\\n", "").splitlines()
    else:
        parts = re.split(r"(?m)^\$ ", block.text)[1:] if block.language == "console" else []
    for part in parts:
        line, *shown = part.splitlines() or [""]
        if words := shlex.split(line, comments=True):
            yield words, shown


def follow(page, seacall, capsys):
    """Do what the page says, in the current folder."""
    for block in manual.blocks(page):
        if saved := re.search(r"Save this as `(.+?)`", block.lead):
            Path(saved[1]).write_text(block.text, "utf-8")
        for words, shown in () if block.lead.startswith(PARSED_ONLY) else commands(block):
            words, file = (words[:-2], words[-1]) if words[-2:-1] == [">"] else (words, None)
            if words[0] == "python" and len(words) == 2:
                runpy.run_path(words[1], run_name="__main__")
                code, out, err = 0, *capsys.readouterr()
            else:
                assert words[0] == "seacall", f"{words} cannot be run: mark it as parsed only"
                code, out, err = seacall(*words[1:])
            assert code == 0, (words, err)
            assert [line for line in shown if line not in (out + err).splitlines()] == [], out + err
            if file:
                Path(file).write_text(out, "utf-8")


def has_commands_to_run(page):
    blocks = [block for block in manual.blocks(page) if not block.lead.startswith(PARSED_ONLY)]
    return any(command for block in blocks for command in commands(block))


@pytest.mark.parametrize(
    "page", list(filter(has_commands_to_run, manual.PAGES)), ids=manual.name_of
)
def test_the_pages_commands_run_and_print_what_it_shows(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))  # `restore` keeps a backup there
    follow(page, command_line(monkeypatch, capsys), capsys)


@pytest.mark.parametrize(
    "block",
    ["sh\nseacall decode gone.wav", "console\n$ seacall radios\nno such line", "sh\nrtl_fm"],
)
def test_a_command_that_fails_or_prints_otherwise_is_found(block, tmp_path, monkeypatch, capsys):
    (tmp_path / "page.md").write_text(f"```{block}\n```\n")
    with pytest.raises(AssertionError):
        follow(tmp_path / "page.md", command_line(monkeypatch, capsys), capsys)


class Parsed(Exception):
    """Stops a program once its own parser has taken its arguments."""


def is_accepted(main, arguments):
    parse = argparse.ArgumentParser.parse_args

    def parse_and_stop(parser, *_):
        parse(parser, arguments)
        raise Parsed

    with mock.patch.object(argparse.ArgumentParser, "parse_args", parse_and_stop):
        try:
            main()
        except Parsed:
            return True
        except SystemExit as stop:
            return not stop.code
    return False


def module_accepts(name, arguments):
    spec = importlib.util.find_spec(name)
    if spec and spec.submodule_search_locations:
        spec = importlib.util.find_spec(name + ".__main__")
    if spec is None:
        return False
    if "argparse" not in Path(spec.origin).read_text("utf-8"):
        return not arguments  # with no parser to stop at, it would run to its end
    return is_accepted(importlib.import_module(spec.name).main, arguments)


def seacall_has(name, words):
    """A sentence may name a command and some flags, without all that it needs to run."""
    if name not in cli.COMMANDS:
        return False
    parser = argparse.ArgumentParser()
    importlib.import_module(f"seacall_host.commands.{name}").add_arguments(parser)
    flags = re.findall(r"(?<![\w-])--?[\w-]+", parser.format_help())
    return all(word in flags for word in words if re.match(r"--?[a-z]", word))


def is_valid(words, is_whole=True):
    """Check what belongs to this project. Other programs' arguments are taken on trust."""
    if "|" in words:
        cut = words.index("|")
        return is_valid(words[:cut]) and is_valid(words[cut + 1 :])
    if ">" in words:
        return is_valid(words[: words.index(">")])
    if words[0] == "sudo":
        return is_valid(words[3:] if words[1] == "-u" else words[1:])
    match [Path(words[0]).name, *words[1:]]:
        case ["seacall", name, *rest] if not is_whole:
            return seacall_has(name, rest)
        case ["seacall", *arguments] if is_whole:
            return is_accepted(lambda: cli.main(arguments), arguments)
        case ["python", "-m", name, *arguments]:
            return module_accepts(name, arguments)
        case ["make", *targets]:
            return all(f"\n{each}:" in MAKEFILE for each in targets if "=" not in each)
        case ["pip", "install", wanted] if wanted.startswith(".["):
            return set(wanted[2:-1].split(",")) <= set(EXTRAS)
    paths = re.findall(r"(?<![\w/])(?:boards|examples|tests)/[\w/.-]+", " ".join(words))
    return all((ROOT / path).exists() for path in paths)


def test_each_command_in_a_block_is_accepted():
    refused = [
        (manual.name_of(page), words)
        for page in manual.PAGES
        for block in manual.blocks(page)
        for words, _ in commands(block)
        if not is_valid(words)
    ]
    assert refused == []


def test_each_command_in_a_sentence_is_accepted():
    refused = [
        (manual.name_of(page), code)
        for page in manual.PAGES
        for code in manual.inline_code(page)
        if re.match(r"(seacall|python|make|pip|pytest) ", code)
        and not is_valid(shlex.split(code), is_whole=False)
    ]
    assert refused == []


@pytest.mark.parametrize(
    ("line", "is_whole"),
    [
        ("rtl_fm | seacall run --no-such-flag", True),
        ("sudo -u seacall /opt/seacall/bin/seacall flash a.uf2 --mpy", True),
        ("seacall nothing", False),
        ("seacall decode --jso", False),
        ("python -m tests.benchmarks.gone", True),
        ("python -m tests.benchmarks.scan --tries many", True),
        ("make nothing", True),
        ("pip install '.[nothing]'", True),
        ("pytest tests/gone", True),
    ],
)
def test_a_wrong_command_is_refused(line, is_whole):
    assert not is_valid(shlex.split(line), is_whole)
