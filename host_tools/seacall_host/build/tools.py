"""Run the programs that a build needs, and say what to do when one fails."""

import re
import subprocess
import time
from pathlib import Path

from platformdirs import user_cache_path

from seacall_host.errors import InputError

NO_ROOM = "free 1 GB there, or set XDG_CACHE_HOME to a folder that you can write to"


def cache_folder() -> Path:
    """Return the folder for downloads and builds, which outlives any one clone."""
    return user_cache_path("seacall", ensure_exists=True)


def run_tool(
    *command: str | Path,
    cwd: Path | None = None,
    env: dict[str, str] | None = None,
    advice: str = "put that right, and try again",
) -> str:
    """Run a build tool and return its output. A failure's whole output goes to a log."""
    name = Path(command[0]).name
    try:
        done = subprocess.run(
            command, cwd=cwd, env=env, capture_output=True, text=True, errors="replace"
        )
    except FileNotFoundError:
        raise InputError(f"building MicroPython needs {name}: install it, and try again") from None
    if done.returncode:
        output = done.stdout + done.stderr
        log = cache_folder() / "failure.log"
        if "No space left on device" in output:
            raise InputError(f"the disk that holds {cache_folder()} is full: {NO_ROOM}")
        with log.open("a", encoding="utf-8") as file:  # a download may fail at several mirrors
            file.write(f"--- {name} failed on {time.ctime()}\n{output}\n")
        cause = _cause(done.stderr) or f"status {done.returncode}"
        raise InputError(f"{name} failed ({cause}): {advice}. Its whole output is in {log}")
    return done.stdout


def _cause(errors: str) -> str:
    """Return the first line that reports an error, since the later ones follow from it."""
    lines = errors.strip().splitlines()
    reports = [line for line in lines if re.search(r"(?i)^E: |\berror\b|\bcannot\b", line)]
    return " ".join((reports or lines or [""])[0].split())[:300]
