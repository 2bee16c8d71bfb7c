"""The SA818 and DRA818V VHF modules. PTT is a pin, and there is no dial to turn."""

from seacall.core.clock import Clock
from seacall.radio.driver import FAILED, Driver
from seacall.radio.drivers import cat
from seacall.radio.drivers.exchanges import UNANSWERED, Exchange
from seacall.radio.models import Model
from seacall.radio.tuning import Tuning

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.radio.drivers.exchanges import Job

_STEP_HZ = 2500
_VOLUME = 6
_VOICE_SQUELCH = 2  # DSC has it open, so as not to lose the start of a call


def _command(text: str, name: str, fault: str = "MODULE REFUSED") -> Exchange:
    answer = f"+DMO{name}:".encode()
    return Exchange(f"AT+{text}\r\n".encode(), answer, (answer + b"0",), fault)


def _mhz(hz: int) -> str:
    return f"{hz // 1_000_000}.{hz % 1_000_000 // 100:04d}"


class Sa818Driver(cat.CatDriver):
    WAIT_MS = 550

    def __init__(self, model: Model, clock: Clock, cat_out: list[bytes]) -> None:
        super().__init__(model, clock, cat_out, _STEP_HZ)
        self._set_up = False
        self._may_read = model.name == "sa818"

    def _plan(self, rx_hz: int, tx_hz: int, dsc: bool) -> "cat.Plan":
        # Answers come in order, so after this one no late "success" can be taken for ours.
        settings = [_command("DMOCONNECT", "CONNECT")]
        if not self._set_up:
            settings.append(_command("SETFILTER=0,0,0", "SETFILTER"))  # 0 is on: emphasis too
            settings.append(_command(f"DMOSETVOLUME={_VOLUME}", "SETVOLUME"))
        group = f"1,{_mhz(tx_hz)},{_mhz(rx_hz)},"  # 25 kHz wide
        squelch = 0 if dsc else _VOICE_SQUELCH
        setting = _command(
            f"DMOSETGROUP={group}0000,{squelch},0000", "SETGROUP", cat.WRONG_FREQUENCY
        )
        settings.append(setting)
        if not self._may_read:
            return settings, []
        query = _command("DMOREADGROUP", "READGROUP", cat.WRONG_FREQUENCY)
        query.wanted = (b"+DMOREADGROUP:" + group.encode(),)
        query.optional = not self._set_up
        setting.shown = self._set_up
        return settings, [query]

    def look_for(self, tuning: Tuning) -> None:
        self.status = FAILED  # it answers nothing while it is keyed, and is where it was put

    def _tune(self, tuning: Tuning, made: list[bytes]) -> "Job":
        yield from super()._tune(tuning, made)
        if self._queries and not self._set_up:
            # Only the SA818S answers the query, and the first tuning finds out which this is.
            self._may_read = self.match != UNANSWERED
            self._queries[0].optional = False
            if not self._may_read:
                self._queries = []
        self._set_up = True

    def _take(self, byte: int) -> None:
        if byte == 0x2B:  # +
            self._length = 0
        if byte == 0x0D:
            self._offer()
        elif byte != 0x20:
            self._keep(byte)


def make(model: Model, clock: Clock, cat_out: list[bytes], home: Tuning, address: int) -> Driver:
    return Sa818Driver(model, clock, cat_out)
