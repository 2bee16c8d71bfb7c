"""What the radio's owner asks of a driver. No method blocks, and only `poll` waits for time."""

from seacall.core.clock import Clock
from seacall.radio.tuning import Tuning

# Values of Driver.status
BUSY = "busy"
DONE = "done"
FAILED = "failed"  # `fault` says why
ASKING = "asking"  # the operator must tune the radio, and then `confirm`
MOVED = "moved"  # `check` found that someone has turned the dial

NO_ANSWER = "NO ANSWER FROM RADIO"  # a value of Driver.fault


class Driver:
    """A radio. Each job replaces the current one, and sets `status` to BUSY until it has a result.

    No job leaves a carrier on: a later job waits for `key(False)`, and first stops a tuner.
    """

    def __init__(self, clock: Clock, cat_out: list[bytes]) -> None:
        self.status = DONE
        self.fault = ""  # at most 21 characters, for the screen
        self.warning = ""  # the same, about a tuning that is DONE
        self.transmitting: bool | None = None  # as last read; None if the radio did not say

    def feed(self, data: bytearray, count: int) -> None:
        """Take the first `count` bytes of `data`, which came from the radio."""

    def poll(self) -> None:
        """Go on with the current job. The owner calls it once a block while `status` is BUSY."""

    def tune(self, tuning: Tuning) -> None:
        """Set the mode and both frequencies, clear RIT, and read back what the model can.

        The result comes within 4.5 s (M.1082 allows 5), and within 3 s from a silent radio.
        Only a job that meets no error may take longer, as it does on a line of 300 Bd.
        """
        raise NotImplementedError

    def confirm(self) -> None:
        """Note that the operator has confirmed the tuning."""

    def forget_tuning(self) -> None:
        """Forget the operator's confirmation, and where a fixed set was left."""

    def check(self) -> None:
        """See that the radio is still as it was tuned. This allocates nothing if it is.

        It is FAILED if the last tuning was never confirmed.
        """

    def read_back(self) -> None:
        """Make the quickest `check` that shows the frequency."""
        self.check()

    def hop(self, tuning: Tuning) -> None:
        """Move only the receiver, from one confirmed MF/HF DSC frequency to another.

        This allocates nothing after the first visit. Only `tune` makes the radio fit to send.
        """
        raise NotImplementedError

    def spot_check(self) -> None:
        """Check one thing about the radio with a single query, during a scan."""
        raise NotImplementedError

    def look_for(self, tuning: Tuning) -> None:
        """Ask whether the receiver is on `tuning`: DONE, MOVED, or FAILED if it cannot tell."""
        self.status = FAILED

    def start_tuner(self, timeout_ms: int) -> None:
        """Start the antenna tuner by command, and wait for it to finish."""
        self.status, self.fault = FAILED, "NO TUNER COMMAND"

    def suspect_tuner(self) -> None:
        """Have the next job stop the antenna tuner if it is running, as it may be after a reset."""

    def key(self, on: bool) -> None:
        """Key or unkey by CAT. Unkeying is DONE only once the radio confirms it."""
        self.status, self.fault = FAILED, "NO PTT BY CAT"

    def read_transmitting(self) -> None:
        """Set `transmitting`, where the model reports it."""

    def release(self) -> None:
        """Give the radio's own controls back to the operator."""
