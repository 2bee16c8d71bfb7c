"""The watch: each call goes from its listener to the alarm, then the log, then the output."""

import json
import queue
import re
import threading
import time
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from typing import TextIO, cast

from seacall.dsc.position import DEGREE
from seacall_host.decode import results
from seacall_host.decode.decoder import Decoded
from seacall_host.monitor.alarm import Alarm
from seacall_host.monitor.entry import PARTIES, Entry, Fields, utc_text
from seacall_host.monitor.frequencies import Frequencies
from seacall_host.monitor.listener import Listener
from seacall_host.monitor.log import Log
from seacall_host.monitor.outlet import Outlet
from seacall_host.monitor.sources import Source
from seacall_host.monitor.views import Views
from seacall_host.terminal import say

_SAVE_EVERY_S = 0.25
_RETRY_S = 2
_STOP_S = 5
_MOST_ALARMS_SHOWN = 20
_REPLAYED = 1000  # entries before the last silence, so that their repeats are known as such


class Watch:
    """The alarm and the status never wait for the disk, which one thread alone writes to."""

    def __init__(
        self,
        sources: Sequence[Source],
        log: Log,
        views: Views,
        output: Outlet,
        as_json: bool = False,
        include_bad: bool = False,
    ) -> None:
        self.listeners = [Listener(source, self._hear) for source in sources]
        self.views = views
        self._log = log
        self._output = output
        self._as_json = as_json
        self._include_bad = include_bad
        self._frequencies = Frequencies(log)
        self._lock = threading.Lock()  # for the numbers and the alarm
        self._number = log.last_number
        self._alarm = _restored_alarm(log)
        self._arrivals: queue.SimpleQueue[tuple[Entry, str]] = queue.SimpleQueue()
        self._stopping = threading.Event()
        self._writer = threading.Thread(target=self._write, daemon=True)
        self._writer.start()

    def start(self) -> None:
        """Live sources are heard all at once, and files one after another."""
        last_file = None
        for listener in self.listeners:
            if listener.source.is_live:
                listener.start()
            else:
                listener.start(after=last_file)
                last_file = listener

    def stop(self) -> None:
        """End the listening, and log the calls in hand."""
        for listener in self.listeners:
            listener.stop()
        for listener in self.listeners:
            listener.join(_STOP_S)
        self._stopping.set()
        self._writer.join()

    def silence(self, number: int) -> None:
        with self._lock:
            self._alarm.silence(number)
            self._log.silenced = max(self._log.silenced, min(number, self._number))

    def status(self) -> Fields:
        with self._lock:
            ringing = [replace(each) for each in reversed(self._alarm.ringing.values())]
        shown = self.views.shown
        angles = self.views.position and self.views.position.lat_lon()
        return {
            "now": utc_text(datetime.now(UTC)),
            "position": angles and [angle / DEGREE for angle in angles],
            "last_entry": self._log.last_number,
            "ringing": len(ringing),
            "ringing_through": max((each.number for each in ringing), default=0),
            "alarms": [
                {"call": shown(each.call), "outcome": each.outcome and shown(each.outcome)}
                for each in ringing[:_MOST_ALARMS_SHOWN]
            ],
            "frequencies": [row for each in self.listeners for row in self._frequencies.of(each)],
            "faults": self._faults(),
        }

    def _faults(self) -> dict[str, str]:
        log, faults = self._log, {}
        if log.fault:
            faults["the log"] = (
                f"The log cannot be written: {log.fault}."
                f" Calls waiting in memory until it can: {log.waiting}."
            )
        if not self._writer.is_alive():
            faults["writer"] = "Calls are no longer logged or printed. Start the monitor again."
        if log.lost:
            faults["lost"] = f"Calls that were lost while the log could not be written: {log.lost}."
        if fault := self._output.fault():
            faults["standard output"] = f"Standard output cannot be written: {fault}."
        if self._output.lost:
            faults["unprinted"] = f"Calls that were logged but not printed: {self._output.lost}."
        return faults

    def _hear(self, source: Source, decoded: Decoded, utc: datetime) -> None:
        if not (self._include_bad or results.is_shown_by_default(decoded)):
            return
        tuned_hz = () if source.options.iq else source.channels_hz
        at = decoded.channel if len(tuned_hz) > 1 else 0
        if at < len(tuned_hz):
            decoded = replace(decoded, origin=decoded.origin._replace(assigned_hz=tuned_hz[at]))
        fields = results.fields(decoded, utc) | {"heard": utc_text(utc), "source": source.name}
        sentence, line = results.summary(decoded), results.log_text(decoded, utc)
        with self._lock:
            self._number += 1
            entry = Entry(self._number, sentence, fields)
            self._alarm.take(entry)
            self._frequencies.count(entry)
            self._arrivals.put((entry, line))

    def _write(self) -> None:
        is_last, retry_at = False, 0.0
        while not is_last:
            is_last = self._stopping.wait(_SAVE_EVERY_S)
            arrivals = [self._arrivals.get() for _ in range(self._arrivals.qsize())]
            self._log.add([entry for entry, _ in arrivals])
            if is_last or time.monotonic() >= retry_at:
                self._log.save()
                retry_at = time.monotonic() + (_RETRY_S if self._log.fault else 0)
            for entry, line in arrivals:
                fields = self.views.fields(entry)
                text = json.dumps(fields) if self._as_json else _with_names(line, fields)
                say(text, cast(TextIO, self._output))


def _with_names(line: str, fields: Fields) -> str:
    names = {fields.get(party): fields.get(f"{party}_name") for party in PARTIES}

    def named(match: re.Match[str]) -> str:
        name = names.get(match[1])
        return f"{match[0]} ({name})" if name else match[0]

    return re.sub(r"\b(\d{9})(-\d)?\b", named, line)


def _restored_alarm(log: Log) -> Alarm:
    alarm = Alarm()
    chunks = log.all_entries("is_distress AND number > ?", [log.silenced - _REPLAYED])
    for entry in sorted((each for chunk in chunks for each in chunk), key=lambda each: each.number):
        alarm.take(entry)
    alarm.silence(log.silenced)
    return alarm
