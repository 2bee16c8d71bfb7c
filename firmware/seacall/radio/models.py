"""The radios that seacall can tune. What only a driver needs to know is in that driver."""

from collections import namedtuple

from seacall.core.clock import Clock
from seacall.radio.driver import Driver
from seacall.radio.tuning import Tuning

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Protocol

    class RadioSettings(Protocol):
        """The radio's part of `store.settings.Settings`, which explains each."""

        mmsi: str
        band: str
        watch_hz: list[int]
        watch_receiver_hz: int
        radio: str
        cat_baud: int
        cat_address: int
        ptt: str
        tuner: str
        tuner_timeout_s: int
        tx_delay_ms: int
        tx_level: int
        pre_emphasis: bool


# `baud` is the default speed, or 0 with no CAT. `tx_delay_ms` is the wait from PTT to audio.
# `protocol` names a module of `drivers`.
Model = namedtuple(
    "Model", "name title bands protocol baud stop_bits cat_ptt tuner_command tx_delay_ms"
)

_HF = ("hf",)
_VHF = ("vhf",)
_BOTH = ("hf", "vhf")

MODELS: dict[str, Model] = {
    row[0]: Model(*row)
    for row in (
        ("manual", "Any radio, tuned by hand", _BOTH, "manual", 0, 1, False, False, 200),
        ("fixed", "Any radio, left on DSC", _BOTH, "manual", 0, 1, False, False, 200),
        ("icom-m700pro", "Icom IC-M700PRO", _HF, "icom_marine", 4800, 1, True, True, 100),
        ("icom-m710", "Icom IC-M710", _HF, "icom_marine", 4800, 1, True, False, 100),
        ("icom-m802", "Icom IC-M802", _HF, "icom_marine", 4800, 1, True, True, 100),
        ("icom-m803", "Icom IC-M803", _HF, "icom_marine", 4800, 1, True, True, 100),
        ("icom-ic7300", "Icom IC-7300", _HF, "icom_civ", 19200, 1, True, True, 100),
        ("icom-ic705", "Icom IC-705", _HF, "icom_civ", 19200, 1, True, True, 100),
        ("icom-ic7100", "Icom IC-7100", _HF, "icom_civ", 19200, 1, True, True, 100),
        ("icom-ic7200", "Icom IC-7200", _HF, "icom_civ", 19200, 1, True, True, 100),
        ("icom-ic7000", "Icom IC-7000", _HF, "icom_civ", 19200, 1, True, True, 100),
        ("icom-ic718", "Icom IC-718", _HF, "icom_civ", 9600, 1, False, False, 100),
        ("icom-ic706mk2g", "Icom IC-706MkIIG", _HF, "icom_civ", 9600, 1, False, False, 100),
        ("icom-ic78", "Icom IC-78", _HF, "icom_civ", 9600, 1, False, False, 100),
        ("icom-ic735", "Icom IC-735", _HF, "icom_civ", 1200, 1, False, False, 100),
        ("kenwood-ts480", "Kenwood TS-480", _HF, "kenwood", 9600, 1, True, True, 100),
        ("kenwood-ts590s", "Kenwood TS-590S", _HF, "kenwood", 9600, 1, True, True, 100),
        ("kenwood-ts590sg", "Kenwood TS-590SG", _HF, "kenwood", 9600, 1, True, True, 100),
        ("kenwood-ts2000", "Kenwood TS-2000", _HF, "kenwood", 9600, 1, True, True, 100),
        ("kenwood-ts570d", "Kenwood TS-570D", _HF, "kenwood", 9600, 1, True, True, 100),
        ("kenwood-ts50s", "Kenwood TS-50S", _HF, "kenwood", 4800, 2, True, False, 100),
        ("elecraft-k3", "Elecraft K3", _HF, "kenwood", 4800, 1, True, False, 100),
        ("yaesu-ft991", "Yaesu FT-991", _HF, "yaesu_ascii", 4800, 2, True, True, 100),
        ("yaesu-ft891", "Yaesu FT-891", _HF, "yaesu_ascii", 4800, 2, True, True, 100),
        ("yaesu-ft450", "Yaesu FT-450", _HF, "yaesu_ascii", 4800, 2, True, True, 100),
        ("yaesu-ft950", "Yaesu FT-950", _HF, "yaesu_ascii", 4800, 2, True, True, 100),
        ("yaesu-ft710", "Yaesu FT-710", _HF, "yaesu_ascii", 4800, 1, True, True, 100),
        ("yaesu-ftdx10", "Yaesu FTDX10", _HF, "yaesu_ascii", 4800, 2, True, True, 100),
        ("yaesu-ft817", "Yaesu FT-817", _HF, "yaesu_binary", 4800, 2, True, False, 100),
        ("yaesu-ft818", "Yaesu FT-818", _HF, "yaesu_binary", 4800, 2, True, False, 100),
        ("yaesu-ft857", "Yaesu FT-857", _HF, "yaesu_binary", 4800, 2, True, False, 100),
        ("yaesu-ft897", "Yaesu FT-897", _HF, "yaesu_binary", 4800, 2, True, False, 100),
        ("sa818", "NiceRF SA818 module", _VHF, "sa818", 9600, 1, False, False, 300),
        ("dra818", "Dorji DRA818V module", _VHF, "sa818", 9600, 1, False, False, 300),
        # It is reached over TCP, so only the simulator uses this speed.
        ("rigctld", "Hamlib, from Linux", _BOTH, "rigctld", 115_200, 1, True, False, 200),
    )
}

BLIND = ("icom-m710",)  # these echo a setting, but answer no query


def make_driver(
    name: str, clock: Clock, cat_out: list[bytes], home: Tuning, address: int = 0
) -> Driver:
    """Return a driver for the model `name`. An `address` of 0 means the model's default."""
    model = MODELS[name]
    # Only the driver in use takes up heap.
    module = __import__("seacall.radio.drivers." + model.protocol, None, None, ("make",))
    driver: Driver = module.make(model, clock, cat_out, home, address)
    return driver
