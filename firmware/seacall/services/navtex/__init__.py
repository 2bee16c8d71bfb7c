"""NAVTEX reception, with its log and its filters."""

from seacall.radio.plan import NAVTEX_HZ
from seacall.station.service import ServiceEntry

ENTRY = ServiceEntry(
    "seacall.services.navtex",
    (("navtex", 0, 28, "[ORDER]", "listen to NAVTEX or read it; navtex help lists the orders"),),
    setting="navtex",
    always_runs=lambda settings: settings.navtex and settings.watch_receiver_hz in NAVTEX_HZ,
)
