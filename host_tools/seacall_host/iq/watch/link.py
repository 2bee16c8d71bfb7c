"""The controller's end of the worker: it never waits, and trusts only a recent report."""

import json
import logging
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from math import inf

from seacall.dsc.reception import Reception
from seacall_host.formats import sdr
from seacall_host.iq.watch.plans import Plan

TRUST_S = 2.0
STARTING_S = 15.0  # for which an SDR that has never worked is no fault yet
HUNG_S = 10.0
RESTART_S = 2.0

_COMPILING_S = 600.0
_WORKER = (sys.executable, "-P", "-m", "seacall_host.iq.watch.worker")
_SILENT = "its decoder does not answer"


class SdrWatch:
    """All the SDRs as one `Inputs.sdr`."""

    def __init__(self, plans: Sequence[Plan]) -> None:
        self.watched_hz: tuple[int, ...] = ()
        self.calls: list[tuple[Reception, int]] = []
        self.fault = ""
        self.clock: Callable[[], float] = time.monotonic
        self.command = [*_WORKER, plans[0].band, *(plan.text for plan in plans)]
        self._plans = plans
        self._worker: subprocess.Popen[bytes] | None = None
        self._unread = b""
        self._faults = [_SILENT] * len(plans)
        self._has_failed: list[bool | None] = [None] * len(plans)  # None while it is starting
        self._began_s = inf
        self._trust_until_s = self._restart_s = -inf

    def poll(self) -> None:
        now_s = self.clock()
        self._began_s = min(self._began_s, now_s)
        if self._worker is not None:
            self._read(now_s)
        if now_s >= self._restart_s:
            self._start(now_s)
        faults = self._faults if now_s < self._trust_until_s else [_SILENT] * len(self._plans)
        watched: list[int] = []
        for index, (plan, fault) in enumerate(zip(self._plans, faults, strict=True)):
            watched += [] if fault else plan.watched_hz
            is_starting = self._has_failed[index] is None and now_s - self._began_s < STARTING_S
            if bool(fault) != self._has_failed[index] and not (fault and is_starting):
                self._has_failed[index] = bool(fault)
                _log(plan, fault)
        self.watched_hz = tuple(watched)
        self.fault = sdr.fault(self._has_failed.count(True), len(self._plans))

    def close(self) -> None:
        worker, self._worker = self._worker, None
        self._trust_until_s, self._unread = -inf, b""
        if worker is not None and worker.stdout is not None:
            worker.kill()
            worker.stdout.close()
            threading.Thread(target=worker.wait, daemon=True).start()

    def _start(self, now_s: float) -> None:
        self.close()
        try:
            # In a group of its own, so that it leaves the terminal's signals to the controller.
            self._worker = subprocess.Popen(
                self.command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, process_group=0
            )
        except OSError:
            self._restart_s = now_s + RESTART_S
            return
        assert self._worker.stdout is not None
        os.set_blocking(self._worker.stdout.fileno(), False)
        self._restart_s = now_s + _COMPILING_S

    def _read(self, now_s: float) -> None:
        assert self._worker is not None and self._worker.stdout is not None
        try:
            data = os.read(self._worker.stdout.fileno(), 1 << 16)
        except BlockingIOError:
            return
        *lines, self._unread = (self._unread + data).split(b"\n")
        for line in lines:
            try:
                report = json.loads(line)
            except ValueError:  # a library has printed something
                continue
            self._faults = report["faults"]
            self._trust_until_s, self._restart_s = now_s + TRUST_S, now_s + HUNG_S
            if "call" in report:
                self.calls.append((Reception(*report["call"]), report["hz"]))
        if not data:
            self.close()
            self._restart_s = now_s + RESTART_S


def _log(plan: Plan, fault: str) -> None:
    name = plan.source.name
    if fault:
        logging.warning("the SDR %s is not working, and will be tried again: %s", name, fault)
    else:
        khz = ", ".join(f"{hz / 1000:.10g}" for hz in plan.watched_hz)
        hops = f", hopping among {len(plan.spans)} tunings" if len(plan.spans) > 1 else ""
        logging.warning("the SDR %s watches %s kHz%s", name, khz, hops)
