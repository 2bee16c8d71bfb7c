"""Kenwood's text protocol, which Elecraft uses too. Here every form of `TX` transmits."""

from seacall.core.clock import Clock
from seacall.radio.driver import Driver
from seacall.radio.drivers import cat
from seacall.radio.drivers.ascii import (
    UNKEY_MS,
    AsciiDriver,
    hop_steps,
    plan_passband,
    query,
    setting,
)
from seacall.radio.drivers.exchanges import Exchange
from seacall.radio.models import Model
from seacall.radio.tuning import Tuning

# What sets a model apart.
_DATA = 1  # has a data mode
_NO_XIT = 2
_SUFFIX = 4  # reaches VFO B by a `$` after the command, and cannot receive on it
_OLD_VFOS = 8  # Hamlib uses FN and SP in place of FR and FT, so it is sent both

# The step in Hz, the command that transmits from the rear socket, the flags above, and the filter
# for DSC. A TS-590's is 1500 Hz wide around 1700 Hz, or 1000 to 2400 Hz if its menu says so.
_PROFILES = {
    "kenwood-ts480": (1, "TX1", 0, "SL03 SH10"),
    "kenwood-ts590s": (1, "TX1", _DATA, "SL11 SH07"),
    "kenwood-ts590sg": (1, "TX1", _DATA, "SL11 SH07"),
    "kenwood-ts2000": (1, "TX", 0, "SL03 SH07"),
    "kenwood-ts570d": (10, "TX", 0, ""),
    "kenwood-ts50s": (10, "TX", _NO_XIT | _OLD_VFOS, ""),
    "elecraft-k3": (1, "TX", _SUFFIX, "BW0270"),
}


class KenwoodDriver(AsciiDriver):
    def __init__(self, model: Model, clock: Clock, cat_out: list[bytes]) -> None:
        step_hz, transmit, self._has, self._filter = _PROFILES[model.name]
        super().__init__(model, clock, cat_out, step_hz)
        self._ptt = cat.Ptt(
            setting(transmit),
            setting("RX", wait_ms=UNKEY_MS),
            query("IF", tuple("?" * 26 + state + "?" * 8 for state in "01")),
        )
        if model.tuner_command:
            states = query("AC", ("?10", "??1", "?00"))
            self._tuner = cat.Tuner(setting("AC111"), setting("AC000"), states)

    def _status(self, hz: int, vfo: int, split: str, fault: str) -> Exchange:
        xit = "?" if self._has & _NO_XIT else "0"
        # Frequency, step and offset, RIT, XIT, memory and PTT, mode, VFO, scan, split.
        return query("IF", (f"{hz:011d}??????????0{xit}????2{vfo}?{split}????",), fault)

    def _plan(self, rx_hz: int, tx_hz: int, dsc: bool) -> "cat.Plan":
        split = int(rx_hz != tx_hz)
        clear = ["RT0"] if self._has & _NO_XIT else ["RT0", "XT0"]
        mode = ["MD2"]
        vfo_a, vfo_b = ["FR0", f"FT{split}"], ["FR1"]  # FR also moves the transmitter
        if self._has & _OLD_VFOS:
            vfo_a, vfo_b = ["FN0"] + vfo_a + [f"SP{split}"], ["FN1"] + vfo_b
        queries = []
        data = []
        if self._has & _DATA:
            mode.append(f"DA{int(dsc)}")
            data = [query("DA", (str(int(dsc)),), cat.WRONG_MODE)]
        settings = [setting(text, True) for text in clear]
        if split:
            tx_digits = f"{tx_hz:011d}"
            queries.append(query("FB", (tx_digits,), cat.WRONG_TX_FREQUENCY))
            if self._has & _SUFFIX:
                settings += [setting("MD$2", True), setting("FB" + tx_digits, True)]
                queries.append(query("MD$", ("2",), cat.WRONG_MODE))
            else:
                settings += [setting(text) for text in vfo_b + mode + ["FB" + tx_digits]]
                settings += [self._status(tx_hz, 1, "?", cat.WRONG_TX_FREQUENCY)] + data
        settings += [setting(text, not split) for text in vfo_a]
        settings += [setting(text, True) for text in mode + [f"FA{rx_hz:011d}"]]
        if dsc:
            plan_passband(self._filter, settings, queries)
        return settings, [self._status(rx_hz, 0, str(split), cat.WRONG_STATE)] + queries + data

    def _plan_hop(self, hz: int) -> "cat.Plan":
        _, queries = self._plan(hz, hz, True)
        return hop_steps(f"{hz:011d}"), queries


def make(model: Model, clock: Clock, cat_out: list[bytes], home: Tuning, address: int) -> Driver:
    return KenwoodDriver(model, clock, cat_out)
