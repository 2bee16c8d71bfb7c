"""The real `seacall monitor` on loopback, and made-up traffic for its log."""

import contextlib
import json
import queue
import random
import sqlite3
import subprocess
import sys
import threading
import time
import urllib.request
from datetime import UTC, datetime

from seacall.dsc import layouts
from seacall.dsc.reception import Reception
from seacall_host.formats import compose, countries, report
from seacall_host.monitor.entry import Entry, utc_text
from seacall_host.monitor.log import FILE, Log

NOON = datetime(2026, 6, 21, 12, tzinfo=UTC)
PATIENCE_S = 90  # it only ends a test that has failed, and allows for compiling the modem

_SEACALL = [sys.executable, "-c", "import sys, seacall_host.cli as cli; sys.exit(cli.main())"]


def entry(number, kind, at_s=0, check="ok", khz=2187.5, start=NOON, **flags):
    """The flags are those of `seacall encode`, with `sender` for --from."""
    given = {"from" if name == "sender" else name: value for name, value in flags.items()}
    call = compose.compose(kind, "hf", given)
    fields = report.fields(Reception(layouts.encode(call), check), "hf")
    fields |= {"heard": utc_text(start, at_s), "source": "radio", "khz": khz, "snr_db": 12.0}
    fields["from_country"] = countries.of_mmsi(fields["from"])
    return Entry(number, report.sentence(call), fields)


def ship(index):
    return f"200{index:06d}"


def fill(store, count):
    """Log a call a minute up to now. They are 250 ships' calls and their answers, over and over."""
    rng, calls = random.Random(1), []
    for index in range(250):
        mmsi, coast = ship(index), f"00200{index % 5:04d}"
        place = {"position": f"{rng.uniform(53.5, 56):.2f},{rng.uniform(3, 8):.2f}", "utc": "11:00"}
        both = {"khz": rng.choice([2187.5, 8414.5, 12577.0])}
        if index % 50 == 45:
            about = both | place | {"nature": "flooding"}
            calls.append(entry(0, "distress", sender=mmsi, **about))
            calls.append(entry(0, "distress-ack", sender=coast, casualty=mmsi, **about))
        elif index % 4 == 0:
            calls.append(entry(0, "position-request", sender=coast, to=mmsi, **both))
            calls.append(entry(0, "position-ack", sender=mmsi, to=coast, **both, **place))
        else:
            calls.append(entry(0, "test", sender=mmsi, to=coast, **both))
            calls.append(entry(0, "test-ack", sender=coast, to=mmsi, **both))
    now = datetime.now(UTC)
    with contextlib.closing(Log(store)) as log:
        for first in range(0, count, 10_000):
            entries = []
            for at in range(first, min(count, first + 10_000)):
                _, sentence, fields = calls[at % len(calls)]
                heard = utc_text(now, 60 * (at - count))
                entries.append(Entry(at + 1, sentence, fields | {"heard": heard}))
            log.add(entries)
            log.silenced = log.last_number
            log.save()


def logged(store, columns="kind"):
    """Read the log as another program would."""
    with contextlib.closing(sqlite3.connect(store / FILE)) as db:
        assert db.execute("PRAGMA quick_check").fetchall() == [("ok",)]
        return db.execute(f"SELECT {columns} FROM calls ORDER BY number").fetchall()


def until(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return found


class Monitor:
    def __init__(self, process):
        self.process = process
        self._out, self._err = (_lines(pipe) for pipe in (process.stdout, process.stderr))
        self.link = self.says("The page is at").split()[-1]

    def says(self, words):
        """Return the next message that has these words."""
        while words not in (line := self._err.get(timeout=PATIENCE_S)):
            assert line and "Traceback" not in line, f"it never said {words!r}"
        return line

    def last_words(self):
        return "".join(iter(lambda: self._err.get(timeout=PATIENCE_S), ""))

    def next_call(self):
        return json.loads(self._out.get(timeout=PATIENCE_S))

    def feed(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def table(self):
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
            self.link + "calls"
        ) as reply:
            return json.load(reply)


def _lines(pipe):
    lines = queue.SimpleQueue()

    def read():
        with contextlib.suppress(ValueError):  # the pipe was closed
            for line in pipe or ():
                lines.put(line.decode())
        lines.put("")

    threading.Thread(target=read, daemon=True).start()
    return lines


@contextlib.contextmanager
def monitor(store, *arguments, **popen):
    command = [*_SEACALL, "monitor", "--store", store, "--port", "0", "--json", *arguments]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(list(map(str, command)), **pipes | popen) as process:
        try:
            yield Monitor(process)
        finally:
            process.kill()
