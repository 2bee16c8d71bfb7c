"""ATIS (M.1159), which identifies each transmission on inland waters."""

from seacall.dsc.symbols import FORMAT_ATIS
from seacall.station.service import ServiceEntry

ENTRY = ServiceEntry(
    "seacall.services.atis",
    (("atis", 0, 1, "[sea|inland|CHANNEL]", "show or switch ATIS, or go to a voice channel"),),
    setting="atis",
    call_format=FORMAT_ATIS,
    always_runs=lambda settings: settings.atis,
)
