"""Time the move to a telephone call's working channel, with and without an antenna tuner."""

from seacall.radio.models import MODELS
from tests.kit.telephone import DIAL, SLOWEST, Run, alba, shore

WORKING_DIAL_KHZ = 8719.0


def seconds(radio: str, tuner: str) -> tuple[float, float]:
    """Return the time from the acknowledgement to the new dial, and to the start of the call."""
    run = Run(45, alba(radio=radio, tuner=tuner), shore(), DIAL)
    heard = run.heard_at()[0]
    return run.tuned_at(WORKING_DIAL_KHZ, heard) - heard, run.sent_at()[1] - heard


def main() -> None:
    print("| Radio | Bd | Dial moved | Call begins: no tuner | Tuner by command | By carrier |")
    print("|---" * 6 + "|")
    for radio in SLOWEST:
        model = MODELS[radio]
        dial, plain = seconds(radio, "none")
        by_command = f"{seconds(radio, 'command')[1]:.1f}" if model.tuner_command else ""
        by_carrier = seconds(radio, "rf")[1]
        baud = "" if radio == "rigctld" else model.baud
        print(
            f"| `{radio}` | {baud} | {dial:.1f} | {plain:.1f} | {by_command} | {by_carrier:.1f} |"
        )


if __name__ == "__main__":
    main()
