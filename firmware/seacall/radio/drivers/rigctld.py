"""Hamlib's daemon, and through it any radio that Hamlib knows. The board carries it over TCP.

A `;` before a command makes the answer one line that names the command. A setting can report
success and do nothing, so only the queries are believed.
"""

from seacall.core.clock import Clock
from seacall.radio.driver import Driver
from seacall.radio.drivers import cat
from seacall.radio.drivers.exchanges import OTHER, Exchange, pause
from seacall.radio.models import Model
from seacall.radio.tuning import Tuning

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from seacall.radio.drivers.exchanges import Job

_LACKING = ("RPRT -4\n", "RPRT -11\n")  # the radio has no such command
_VHF_FROM_HZ = 30_000_000
_TRANSMITTING = 1  # a value of `match`
# Hamlib keeps a Kenwood's status for 500 ms even with its cache off, so an unwanted answer is
# believed only after this long.
_STALE_MS = 520


def _exchange(
    command: str, answer: str, wanted: tuple[str, ...] = (), fault: str = "", shown: bool = False
) -> Exchange:
    answers = tuple((answer + text).encode() for text in wanted)
    return Exchange(f";{command}\n".encode(), answer.encode(), answers, fault, shown=shown)


def _setting(name: str, value: str, shown: bool = False) -> Exchange:
    return _exchange(f"\\set_{name} {value}", f"set_{name}: {value};", shown=shown)


def _query(name: str, label: str, values: tuple[str, ...], fault: str = "") -> Exchange:
    """An error has no `label`, so it counts as silence and not as a turned dial."""
    return _exchange("\\get_" + name, f"get_{name}:;{label}: ", values, fault)


def _if_able(name: str, wanted: str, fault: str = "") -> Exchange:
    """Return a query that the radio may lack."""
    return _exchange("\\get_" + name, f"get_{name}:;", (wanted,) + _LACKING, fault)


def _set_vfo(vfo: str, hz: int, mode: str, shown: bool) -> list[Exchange]:
    # The frequency first, as a radio may recall a band's last mode. -1 keeps the filter.
    values = (("vfo", vfo), ("freq", str(hz)), ("mode", mode + " -1"))
    return [_setting(name, value, shown) for name, value in values]


class RigctldDriver(cat.CatDriver):
    WAIT_MS = 550  # for one command, Hamlib may send the radio several

    def __init__(self, model: Model, clock: Clock, cat_out: list[bytes]) -> None:
        super().__init__(model, clock, cat_out)
        # 3 keys the rear socket, on a radio that tells it from the microphone's.
        state = _exchange("\\get_ptt", "get_ptt:;", ("PTT: 0", "PTT: "))
        self._ptt = cat.Ptt(_setting("ptt", "3"), _setting("ptt", "0"), state)

    def _plan(self, rx_hz: int, tx_hz: int, dsc: bool) -> "cat.Plan":
        # Not PKTUSB: on some radios its sideband is a menu item, which would invert every call.
        mode = "USB" if rx_hz < _VHF_FROM_HZ else "FM"
        split = rx_hz != tx_hz
        settings = [
            _setting("cache", "0"),  # or Hamlib would answer the queries from memory
            _setting("split_vfo", "0 VFOA"),  # every time, as Hamlib may only guess it
        ]
        if split:
            # Some of Hamlib's radios take the mode only this way, and others only the next.
            settings += _set_vfo("VFOB", tx_hz, mode, False)
        settings += _set_vfo("VFOA", rx_hz, mode, not split)
        if dsc and mode == "USB":
            settings.append(_setting("mode", "USB 2400"))  # a filter that passes both tones
        if split:
            # Hamlib may swap the VFOs to read these, so they are not among the watch's queries.
            settings += [
                _setting("split_vfo", "1 VFOB"),
                _setting("split_mode", mode + " -1"),
                _if_able("split_mode", f"TX Mode: {mode};", cat.WRONG_MODE),
                _setting("split_vfo", "1 VFOB"),  # setting the mode can undo both of these
                _setting("split_freq", str(tx_hz)),
                _query("split_freq", "TX Frequency", (f"{tx_hz};",), cat.WRONG_TX_FREQUENCY),
            ]
        return settings, [
            _query("freq", "Frequency", (f"{rx_hz};",), cat.WRONG_FREQUENCY),
            _query("mode", "Mode", (mode + ";",), cat.WRONG_MODE),
            _if_able("split_vfo", f"Split: {int(split)}", cat.WRONG_SPLIT),
        ]

    def _run(self, steps: list[Exchange]) -> "Generator[Exchange, None, str]":
        for step in steps:
            yield step
            if step.wanted and self.match == OTHER:
                self._retried = True
                yield pause(_STALE_MS)
                yield step
                if self.match == OTHER:
                    return step.fault
        return ""

    def _read_ptt(self, ptt: cat.Ptt) -> "Job":
        yield ptt.query
        if self.match != _TRANSMITTING:
            yield pause(_STALE_MS)
        yield from super()._read_ptt(ptt)

    def _key(self, ptt: cat.Ptt) -> "Job":
        yield ptt.on
        yield from self._read_ptt(ptt)
        if not self.transmitting:
            yield from super()._key(ptt)

    def _unkey_before(self, ptt: cat.Ptt, job: "Job") -> "Job":
        """A radio whose PTT Hamlib cannot read has a wire, and must be tuned all the same."""
        yield ptt.off
        yield _if_able("ptt", "PTT: 0")
        if self.match == OTHER:
            yield pause(_STALE_MS)
            job = super()._unkey_before(ptt, job)
        else:
            self._unkey_owed = False
            self.transmitting = None if self.match else False
        for step in job:  # noqa: UP028 (as in the method that this extends)
            yield step

    def _take(self, byte: int) -> None:
        self._keep(byte)
        if byte == 0x0A:
            self._offer()


def make(model: Model, clock: Clock, cat_out: list[bytes], home: Tuning, address: int) -> Driver:
    return RigctldDriver(model, clock, cat_out)
