"""The ready drills. Each is a scenario file, and they are offered in the order of their names."""

from pathlib import Path

from seacall_host.formats.text_files import read_text
from seacall_host.formats.toml_text import parse
from seacall_host.formats.validation import Values

_FOLDER = Path(__file__).parents[1] / "scenarios"
FILES = {path.stem: path for path in sorted(_FOLDER.glob("*.toml"))}
FIRST = next(iter(FILES))


def document(name: str) -> Values:
    return parse(read_text(FILES[name]), FILES[name].name)


def titles() -> dict[str, str]:
    return {name: document(name)["title"] for name in FILES}
