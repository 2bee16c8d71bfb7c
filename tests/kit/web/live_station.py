"""`seacall run` on a computer with no pins. It hears silence, and sends to the file `sent.raw`."""

import contextlib
import re

from tests.kit.linux.bench import Run


@contextlib.contextmanager
def live_station(folder, keying=("--ptt=vox",)):
    """Yield the process, and the link of its page."""
    (folder / "sent.raw").touch()
    audio = ("--audio-in", "/dev/zero", "--audio-out", folder / "sent.raw")
    arguments = ("--no-gpio", *keying, *audio)
    with Run(folder, *arguments, on_pi=False, band="vhf", radio="fixed") as run:
        run.until(lambda: "http://" in run.err())
        yield run, re.search(r"http://\S+", run.err())[0]
