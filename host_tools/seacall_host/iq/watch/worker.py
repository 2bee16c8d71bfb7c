"""The process that decodes the SDRs, so that they can neither delay nor crash the controller.

Its arguments are the band and each --sdr. It prints JSON lines: one for each call, and several
times a second the fault of each SDR. It ends when no one reads them.
"""

import gc
import json
import os
import sys
import threading
import traceback
from queue import Empty, SimpleQueue
from typing import Any, NoReturn

import numpy as np
from threadpoolctl import threadpool_limits

from seacall_host.iq.watch import plans
from seacall_host.iq.watch.listeners import Parked
from seacall_host.iq.watch.receiver import WatchReceiver
from seacall_host.warm_up import warm_up

_REPORT_S = 0.2


def main(band: str, *texts: str) -> NoReturn:
    threadpool_limits(1)
    wanted = plans.read_all(texts, band)
    _warm_up(wanted[0].watched_hz[0])
    gc.freeze()
    receivers = [WatchReceiver(plan) for plan in wanted]
    news: SimpleQueue[dict[str, Any]] = SimpleQueue()
    for receiver in receivers:
        threading.Thread(target=_listen, args=(receiver, news), daemon=True).start()
    while True:
        try:
            report = news.get(timeout=_REPORT_S)
        except Empty:
            report = {}
        try:
            print(json.dumps(report | {"faults": [each.fault() for each in receivers]}), flush=True)
        except OSError:
            os._exit(0)


def _warm_up(hz: int) -> None:
    """Load the compiled kernels now, as that takes long enough to look like a stall."""
    warm_up(with_telex=False)
    rate = 48_000
    listener = Parked(plans.Span(hz, (hz,)), rate, 0)
    listener.feed(np.random.default_rng(0).standard_normal(4 * rate, np.float32).view(np.complex64))
    listener.finish()


def _listen(receiver: WatchReceiver, news: "SimpleQueue[dict[str, Any]]") -> NoReturn:
    try:
        while True:
            for call, hz in receiver.work():
                news.put({"call": [call.symbols, call.check, call.expansion], "hz": hz})
    except Exception:
        traceback.print_exc()
        os._exit(1)  # and it is started afresh


if __name__ == "__main__":
    main(*sys.argv[1:])
