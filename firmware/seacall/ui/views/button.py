"""The screens of the distress button: its prompt, its arming and its hold."""

from seacall.board import KEY_DOWN, KEY_OK, KEY_UP
from seacall.dsc import symbols as sym
from seacall.dsc.words import khz_text
from seacall.radio.driver import BUSY, DONE
from seacall.radio.plan import DISTRESS_VOICE_HZ
from seacall.radio.tuning import Tuning
from seacall.station.calls.outgoing import DOUBTFUL
from seacall.station.distress.frequencies import is_multi_frequency
from seacall.station.watch import Watch
from seacall.ui import text
from seacall.ui.button import Button
from seacall.ui.menus.forms import NATURE_CHOICES
from seacall.ui.view import View


def bands_line(label: str, tunings: list[Tuning]) -> str:
    """Name some MF/HF distress frequencies by their bands, as in "ON 2 8 12 MHz"."""
    bands = sorted(tuning.tx_hz // 1_000_000 for tuning in tunings)
    return f"{label} {' '.join(map(str, bands))} MHz"


class ButtonView(View):
    def __init__(self, watch: Watch, button: Button) -> None:
        super().__init__(watch)
        self.button = button

    def asks_for_dial(self) -> bool:
        can_send = bool(self.station.settings.mmsi) and not self.station.radio.transmit_fault
        return can_send and self.button.armed.running and self._needs_tuning()

    def _alert_lines(self) -> list[str]:
        """Return what an alert would say, and what must be done by hand before it goes."""
        radio, own = self.station.radio, self.watch.distress
        if not self.station.settings.mmsi:
            return ["CANNOT SEND: NO MMSI", "CALL MAYDAY BY VOICE"]
        if radio.transmit_fault:
            return ["CANNOT TRANSMIT:", radio.transmit_fault, "CALL MAYDAY BY VOICE"]
        return [
            text.nature_line(self.button.nature or own.nature()),
            text.fix_line(self.station, self.button.typed or own.fix()),
            text.dial_lines(self._tunings()[0])[0] if self._needs_tuning() else self._where(),
        ]

    def _tunings(self) -> list[Tuning]:
        return self.watch.distress.tunings(self.button.chosen_hz)

    def _where(self) -> str:
        tunings, by_telex = self._tunings(), self.button.by_telex
        if not is_multi_frequency(self.station.settings, tunings):
            if by_telex:
                return f"ON {khz_text(tunings[0].tx_hz)}, THEN FEC"
            return f"ON {tunings[0]}" + (" FIRST" if tunings[1:] else "")
        if by_telex:
            return f"ON {len(tunings)} BANDS, THEN FEC"
        is_all = len(tunings) == len(DISTRESS_VOICE_HZ)
        return "ON ALL SIX BANDS" if is_all else bands_line("ON", tunings)

    def _needs_tuning(self) -> bool:
        """Tell whether the operator must turn the dial to the alert's frequency."""
        radio, tuning = self.station.radio, self._tunings()[0]
        will_tune = radio.has_cat and radio.status in (DONE, BUSY)
        is_tuned = radio.status == DONE and radio.tuning == tuning and not radio.suspended
        return not (will_tune or is_tuned)


class Holding(ButtonView):
    def is_active(self) -> bool:
        return self.button.hold.running

    def lines(self) -> list[str]:
        countdown = f"DISTRESS IN {self.button.hold.seconds_left()} S"
        # A notice is unread, and may be that a drill has ended.
        real = "THIS IS NOT A DRILL" if self.station.notice else ""
        return [countdown, "KEEP HOLDING", real] + self._alert_lines()


class Prompt(ButtonView):
    def is_active(self) -> bool:
        return self.button.prompt.running

    def lines(self) -> list[str]:
        how = ["PRESS OK, THEN HOLD", "DISTRESS FOR 3 S"]
        return ["TO SEND DISTRESS:", ""] + how + ["", "CANCEL: BACK"]

    def press(self, key: int) -> None:
        if key == KEY_OK:
            self.button.arm()


class Armed(ButtonView):
    def is_active(self) -> bool:
        return self.button.armed.running and not self._gives_way()

    def _gives_way(self) -> bool:
        """Tell whether a relay or an urgency call that was ordered since needs the dial."""
        calling = self.watch.calling
        is_newer = calling.call is not self.button.call_before_arming
        is_going = is_newer and calling.is_emergency() and calling.state != DOUBTFUL
        return is_going and not self.station.radio.has_cat and self.asks_for_dial()

    def lines(self) -> list[str]:
        action = "LET GO, THEN HOLD" if self.button.is_down else "HOLD DISTRESS FOR 3 S"
        has_bands = self.station.settings.band == "hf"
        other = "MENU: POSITION, BANDS" if has_bands else "MENU: TYPE POSITION"
        if self.station.is_drill:
            other = "CANCEL: DISARM"
        return ["DISTRESS ARMED", action] + self._alert_lines() + ["UP, DOWN: NATURE", other]

    def press(self, key: int) -> None:
        if key in (KEY_UP, KEY_DOWN):
            index = NATURE_CHOICES.index(self.button.nature or sym.UNDESIGNATED)
            index += 1 if key == KEY_DOWN else -1
            self.button.arm(NATURE_CHOICES[index % len(NATURE_CHOICES)])
        elif key == KEY_OK and self._asks_for_tuning():
            self.confirm_tuning()

    def _asks_for_tuning(self) -> bool:
        return self.asks_for_dial() and self.station.radio.tuning == self._tunings()[0]
