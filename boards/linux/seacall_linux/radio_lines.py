"""Every way in which this computer can key the radio: GPIO, RTS or DTR, and CAT."""

import logging
import os
import time
from contextlib import ExitStack, closing

from seacall.board import BLOCK, SerialIn
from seacall.core.clock import Clock
from seacall.radio import plan
from seacall.radio.driver import BUSY, DONE
from seacall.radio.models import MODELS, make_driver
from seacall.store.settings import Settings
from seacall_linux.audio.blocks import BLOCK_S
from seacall_linux.errors import SetupError
from seacall_linux.gpio import Gpio, NoGpio
from seacall_linux.options import Options
from seacall_linux.ports import Port, RigctldPort, SerialPort, rigctld_address

_LONGEST_UNKEYING_S = 4

VOX = "vox"
NO_PTT = "NO PTT TO THE RADIO"


class RadioLines:
    """The lines to the radio. It is unkeyed as this is made, and again when `stack` closes."""

    def __init__(
        self, stack: ExitStack, options: Options, settings: Settings, gpio: NoGpio
    ) -> None:
        self._settings = settings
        self._gpio = gpio
        self._has_vox = options.ptt == VOX
        self._line = None if self._has_vox else options.ptt
        self.cat = stack.enter_context(closing(_cat_port(options, settings)))
        self._ptt_port = self._open_ptt_port(stack, options) if self._line else None
        stack.callback(self._release)
        if settings.ptt == "cat":
            self._command(release=False)

    def fault(self) -> str:
        """Return why the radio cannot be keyed, for the screen. Empty if it can."""
        if self._ptt_port:
            return "PTT PORT IS LOST" if self._ptt_port.is_lost() else ""
        if self._has_vox:
            return ""
        if self._settings.ptt == "cat":
            if not isinstance(self.cat, SerialPort | RigctldPort):
                return NO_PTT
            return "CAT PORT IS LOST" if self.cat.is_lost() else ""
        return "" if isinstance(self._gpio, Gpio) else NO_PTT

    def set_ptt(self, on: bool) -> None:
        if self._ptt_port and self._line:
            if self._ptt_port is not self.cat:
                self._ptt_port.read_into(SerialIn())  # to notice it go, and to open it again
            self._ptt_port.set_line(self._line, on)
        self._gpio.set_ptt(on)

    def _open_ptt_port(self, stack: ExitStack, options: Options) -> SerialPort:
        path = options.ptt_port
        is_shared = not path or os.path.realpath(path) == os.path.realpath(options.cat or "")
        if is_shared and isinstance(self.cat, SerialPort):
            return self.cat
        if not path:
            raise SetupError(f"--ptt {options.ptt} needs a serial port: give --ptt-port")
        return stack.enter_context(closing(SerialPort("PTT", path, 9600)))

    def _release(self) -> None:
        try:
            self.set_ptt(False)
        finally:
            self._command(release=True)

    def _command(self, release: bool) -> None:
        """Unkey by CAT, with a new driver: the controller's own may be what went wrong."""
        settings, clock, heard = self._settings, Clock(), SerialIn()
        requests: list[bytes] = []
        home = plan.home(settings.band, settings.watch_hz)
        driver = make_driver(settings.radio, clock, requests, home, settings.cat_address)
        if settings.ptt == "cat":
            driver.key(False)
        if release:
            driver.release()
        give_up = time.monotonic() + _LONGEST_UNKEYING_S
        while driver.status == BUSY and time.monotonic() < give_up:
            while requests:
                self.cat.write(requests.pop(0))
            time.sleep(BLOCK_S)
            clock.advance(BLOCK)
            self.cat.read_into(heard)
            driver.feed(heard.data, heard.count)
            driver.poll()
        if settings.ptt == "cat" and driver.status != DONE and driver.transmitting is not False:
            logging.warning("THE RADIO MAY BE KEYED: it did not confirm that it is receiving")


def _cat_port(options: Options, settings: Settings) -> Port:
    model = MODELS[settings.radio]
    if model.protocol == "rigctld":
        return RigctldPort(*rigctld_address(options.cat or ""))
    if model.baud and options.cat:
        return SerialPort("CAT", options.cat, settings.cat_baud or model.baud, model.stop_bits)
    if model.baud:
        logging.warning("the radio %s cannot be tuned without --cat", settings.radio)
    elif options.cat:
        logging.warning("--cat is not used, as the radio %s has no CAT", settings.radio)
    return Port()
