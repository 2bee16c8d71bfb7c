"""The seam between the controller and a board. The controller does no I/O of its own.

A board makes one `Inputs` and one `Outputs`. For each block of audio it fills the first, calls
`Controller.step` and acts on the second:

    controller = Controller(inputs, outputs, files, seed)
    while True:
        ...  # wait for a block; fill in inputs
        controller.step()
        ...  # play outputs.audio, set PTT, send and remove what is in each list

The board holds PTT off before the first step and after any exception that leaves `step`.

ARQ needs exact time. While `Outputs.prompt` is set, sample i of `audio`, and a change of `ptt` at
`ptt_sample` = i, leave the board `prompt_latency_ms` after the end of the input block, plus i. A
step that is too late for that gives silence and no PTT. Clearing `prompt` drops PTT at once, with
whatever has not yet left.
"""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Protocol

    from seacall.dsc.call import Call
    from seacall.dsc.reception import Reception
    from seacall.nbdp.fec.navtex import Message

    class Casualty(Protocol):
        """What is known of one ship's distress. It is the same object until it rings anew."""

        call: Call  # the best copy
        check: str
        position_call: Call  # the one with the newest position
        position_check: str
        cancelled: bool
        acknowledged_by: str
        relayed_by: str

    class Sdr(Protocol):
        """A watch receiver that decodes for itself. The board keeps this true for every block."""

        watched_hz: tuple[int, ...]  # the DSC frequencies that it hears now; none if it has stalled
        calls: list[tuple[Reception, int]]  # each with its frequency; the controller empties it
        fault: str  # for the screen


BLOCK = 192  # 20 ms; a board may choose any size up to MAX_BLOCK
MAX_BLOCK = 960

# Bits of Inputs.keys, set while a contact is made. The controller debounces them.
KEY_OK = 1
KEY_CANCEL = 2
KEY_UP = 4
KEY_DOWN = 8
KEY_MENU = 16
KEY_RADIO = 32
KEY_DISTRESS = 64
KEY_MIC = 128  # the microphone's own PTT
GUARD_OPEN = 256

SCREEN_ROWS = 8  # a 128 x 64 display in cells of 6 x 8
SCREEN_COLUMNS = 21


class SerialIn:
    """The bytes that came on one port during a block: the first `count` of `data`."""

    def __init__(self, size: int = 256) -> None:
        self.data = bytearray(size)
        self.count = 0


class Inputs:
    """What a board hands to the controller. The board sets every field for every block."""

    sdr: "Sdr | None" = None  # set once, before the controller is made
    has_noisy_adc = False  # likewise; its white noise is then not taken for a receiver's
    waited_us: int | None = None  # how long the board was idle before this block, if it measures

    def __init__(self, block: int = BLOCK) -> None:
        self.audio = array("h", bytes(2 * block))  # at clock.SAMPLE_RATE
        self.watch_audio: array[int] | None = None  # from a receiver that only keeps the watch
        self.lost_samples = 0  # time that passed unheard before this block
        self.backlog = 0  # the samples that already wait behind this block, if the board knows
        self.audio_stopped = False  # the block is silence that the board made up
        self.audio_slow = False  # less of it comes than time passes; `lost_samples` makes that up
        self.transmit_fault = ""  # why nothing that is sent can reach the air, for the screen
        self.computer_time_s: int | None = None  # Unix time, on a board that has a clock of its own
        self.port_fault = ""  # for the screen: the NMEA output or the console has gone
        self.display_lost = False  # then only the buzzer and the console can say so
        self.gps = SerialIn()
        self.cat = SerialIn()
        self.console = SerialIn()
        self.keys = 0


class Outputs:
    """What the controller hands back. The board empties each list as it deals with it."""

    def __init__(
        self, block: int = BLOCK, latency_ms: int = 0, prompt_latency_ms: int | None = 0
    ) -> None:
        self.latency_ms = latency_ms  # the longest that `audio` takes to reach the radio
        self.prompt_latency_ms = prompt_latency_ms  # None if the board cannot keep exact time
        self.prompt = False  # set by the controller, and only while `ptt` is off
        self.audio = array("h", bytes(2 * block))  # all zeros unless `ptt` or `loopback`
        self.loopback = False  # `audio` is to be played with PTT off, for the self-test
        self.ptt = False  # the PTT wire
        self.ptt_sample = 0  # where in the block it changed
        self.cat: list[bytes] = []
        self.console: list[str] = []  # lines, without their endings
        self.nmea: list[str] = []
        self.screen: tuple[str, ...] = ()  # ASCII and "°"; a new tuple only when the screen changes
        self.alarm = "off"  # or distress, urgency, safety, routine, warning
        self.buzzer_hz = 0
        self.buzzer_volume = 100  # per cent; a board that cannot vary it sounds at its loudest
        self.alarm_output = False  # for a siren or a lamp elsewhere aboard
        self.brightness = 255  # of the display, from 1
        self.gps_baud = 4800  # the controller may change it, to find the GPS's speed
        # For a board that keeps a trace; others leave them as None.
        self.sent: list[tuple[list[int], list[int] | None, int]] | None = None
        """Each call as it starts: symbols, expansion symbols, and its first sample in `audio`."""
        self.received: list[Reception] | None = None
        self.navtex: list[Message] | None = None
        self.calls: list[tuple[Call, str, Casualty | None]] | None = None
        """For a board with a network: each call that is logged, its check, and its distress."""


class Files:
    """The board's flash, as flat files. Any method may raise OSError, or be cut off at any byte."""

    def read(self, name: str, start: int = 0, size: int = -1) -> bytes:
        """Return up to `size` bytes, by default all; none if there is no such file."""
        raise NotImplementedError

    def write(self, name: str, data: bytes) -> None:
        raise NotImplementedError

    def append(self, name: str, data: bytes) -> None:
        raise NotImplementedError
