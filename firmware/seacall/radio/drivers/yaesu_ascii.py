"""Yaesu's text protocol. It looks like Kenwood's, but `TX;` and `TX0;` would key a Kenwood."""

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

# The digits of a frequency; the commands for split off and on; those that turn the clarifier
# off; whether VFO B can be selected; the last digit of the command that starts the tuner; the
# command that copies VFO A to B; and those for a data filter of 2.4 to 3 kHz. A new set's is
# 500 Hz wide, and its centre is not at 1700 Hz.
_PROFILES = {
    "yaesu-ft991": (9, "FT2 FT3", "RT0 XT0", False, "2", "AB", "SH017"),
    "yaesu-ft891": (9, "ST0 ST1", "CF000", False, "2", "AB", "SH0117"),
    "yaesu-ft450": (8, "FT0 FT1", "RT0", True, "2", "VV", "SH031"),
    "yaesu-ft950": (8, "FT2 FT3", "RT0 XT0", True, "2", "AB", "SH013"),
    "yaesu-ft710": (9, "ST0 ST1", "CF00000000", True, "3", "AB", "SH0018"),
    "yaesu-ftdx10": (9, "ST0 ST1", "RT0 XT0", True, "2", "AB", "RF02=7 SH0018"),
}


class YaesuAsciiDriver(AsciiDriver):
    def __init__(self, model: Model, clock: Clock, cat_out: list[bytes]) -> None:
        profile = _PROFILES[model.name]
        self._digits, self._split, self._clear, self._selects, tune = profile[:5]
        self._copy, self._filter = profile[5:]
        super().__init__(model, clock, cat_out)
        # If the radio is a Kenwood after all, `RX;` unkeys it at once. A Yaesu refuses that.
        state = query("TX", ("0", "1", "2", "3"))
        state.request += b"RX;"
        self._ptt = cat.Ptt(setting("TX1"), setting("TX0;RX", wait_ms=UNKEY_MS), state)
        states = query("AC", ("??1", "??" + tune, "??0"))
        self._tuner = cat.Tuner(setting("AC00" + tune), setting("AC000"), states)

    def _status(self, name: str, digits: str, mode: str, fault: str) -> Exchange:
        # Memory, frequency, offset, RX and TX clarifier, mode, and VFO rather than memory.
        return query(name, (f"???{digits}?????00{mode}0????",), fault)

    def _plan(self, rx_hz: int, tx_hz: int, dsc: bool) -> "cat.Plan":
        rx_digits, tx_digits = (f"{hz:09d}"[-self._digits :] for hz in (rx_hz, tx_hz))
        split = int(rx_hz != tx_hz)
        split_command = self._split.split()[split]
        mode = "C" if dsc else "2"
        texts = self._clear.split() + ["MD0" + mode, "FA" + rx_digits]
        queries = [
            self._status("IF", rx_digits, mode, cat.WRONG_STATE),
            query(split_command[:2], (str(split),), cat.WRONG_SPLIT),
        ]
        if self._selects:
            texts.insert(0, "VS0")
            queries.append(query("VS", ("0",), cat.WRONG_SPLIT))
        settings = [setting(text, True) for text in texts]
        if dsc:  # NARROW limits the width, so it goes off first
            plan_passband("NA00 " + self._filter, settings, queries, 3)
        if split:
            # Copying A to B is the one way to set B's mode that all these models have.
            settings += [setting(self._copy), setting("FB" + tx_digits)]
            queries.append(self._status("OI", tx_digits, mode, cat.WRONG_TX_FREQUENCY))
        return settings + [setting(split_command, not split)], queries

    def _plan_hop(self, hz: int) -> "cat.Plan":
        _, queries = self._plan(hz, hz, True)
        return hop_steps(f"{hz:09d}"[-self._digits :]), queries


def make(model: Model, clock: Clock, cat_out: list[bytes], home: Tuning, address: int) -> Driver:
    return YaesuAsciiDriver(model, clock, cat_out)
