"""The processor time that the monitor's log takes, with 100,000 calls in it."""

import tempfile
import time
from contextlib import closing
from pathlib import Path

from seacall_host.monitor.log import Log
from seacall_host.monitor.names import Names
from seacall_host.monitor.views import Views
from tests.kit.web.monitor import fill, ship

CALLS = 100_000


def main():
    with tempfile.TemporaryDirectory() as folder:
        fill(Path(folder), CALLS)
        with closing(Log(Path(folder))) as log:
            views = Views(log, Names(), None)
            print(f"{CALLS} calls take {log.path.stat().st_size / 1e6:.0f} MB")
            for name, work in {
                "the newest page": lambda: views.table({}),
                "one of the oldest pages": lambda: views.table({"before": "100"}),
                "a search for an MMSI": lambda: views.table({"words": ship(45)}),
                "a search that finds nothing": lambda: views.table({"words": "nothing"}),
                "the whole log as CSV": lambda: sum(map(len, views.csv({}))),
            }.items():
                began = time.process_time()
                work()
                print(f"{time.process_time() - began:6.2f} s  {name}")


if __name__ == "__main__":
    main()
