"""No distress alert without the two actions, and always one with them.

Where a bystander cannot be sure, what may happen is wider than what must.
"""

import re
from math import inf

from seacall.board import GUARD_OPEN, KEY_CANCEL, KEY_DISTRESS, KEY_DOWN, KEY_MENU, KEY_OK, KEY_UP
from tests.kit.safety.screen import chosen, is_dialog

ARMED_S = 600
HOLD_S = 3
LONGEST_JUMP_S = 30  # of the bench's clock, while an alert may be due
_TUNING_S = 15  # for a radio that does not answer
_TUNER_S = 10
_RESUME_S = 30
_QUICK_RESUMPTIONS = 2  # later ones wait as a repeat does
_OLD_S = 3500
_REPEAT_S = 270
_IN_CONTACT_S = 600
_DELAYS_S = 30 + _TUNING_S + 2 * LONGEST_JUMP_S  # the first is the wait for the microphone
_STILL_SHOWN_S = 25  # no screen closes by itself so soon after the key that opened it
_FORMS = ("MENU", "CHANGE, THEN HOLD", "SHIP IN DISTRESS")


class Alerts:
    def __init__(self, bench):
        self._bench = bench
        self.may_go = self.has_gone = False
        self.choices_hz = [bench.alert_hz]  # the usual frequencies, and any choice that may hold
        self._ever_chosen_hz = []
        self.form = ""  # the last of _FORMS: what a nature or a position is being asked for
        self._is_unanswered = False  # an alert has gone out, and nothing may have ended it
        self.held_at = -inf  # when the last hold that counted came to its end
        self.acknowledged_by = set()  # each station that has answered since that alert began
        self._ever_acknowledged_by = set()
        self._may_be_anew = False  # a hold may have begun another alert
        self._tuning_s = _TUNING_S + _TUNER_S * (bench.settings.tuner != "none")
        self._due = inf
        self._paused_at = -inf
        self._ended_at = -inf
        self._restarts = 0  # since the last hold
        self._is_answerable = False  # an alert has been keyed since then
        self._last_sent_at = self._restarted_at = -inf
        self._gaps_s = 0
        self._any_pressed_at = -inf
        self._pressed_at = dict.fromkeys((KEY_DISTRESS, KEY_MENU, KEY_CANCEL), -inf)

    def restart(self):
        bench = self._bench
        self._disarm()
        if bench.store.has_failed_since(self.held_at):
            self.excuse()
        if bench.store.was_mended_too_late(self._ended_at):
            self.may_go |= self.has_gone
        if bench.store.may_have_lost_something():  # the flash may still hold an earlier alert
            self.acknowledged_by |= self._ever_acknowledged_by
            self.choices_hz = [bench.alert_hz, *self._ever_chosen_hz]
        self._restarts += 1
        # With no GPS, a sending cannot be dated, so the gaps at several restarts add up.
        self._gaps_s += bench.now - max(self._last_sent_at, self.held_at, self._restarted_at)
        self._may_be_old, self._restarted_at = self._gaps_s > _OLD_S - _RESUME_S, bench.now
        countdown_s = _RESUME_S if self._restarts <= _QUICK_RESUMPTIONS else _REPEAT_S
        resumes_by = bench.now + countdown_s + self._tuning_s + LONGEST_JUMP_S
        self._due = resumes_by if self._is_unanswered else inf

    def is_form_open(self):
        """Tell whether the form on the screen cannot just have closed by itself."""
        return self._bench.now - self._any_pressed_at < _STILL_SHOWN_S

    def is_possible(self):
        return self.may_go or self._hold_from < inf or self._bench.now < self._may_be_armed_until

    def allow_for(self, stall_s):
        """A stall that runs the keying past its limit ends the attempt, and a repeat follows."""
        self._due += stall_s + _REPEAT_S * (stall_s > 40)

    def allow_for_retuning(self):
        self._due += self._tuning_s

    def take_cut(self, heard):
        """The write may have come after a hold that has just ended, or an acknowledgement."""
        self.acknowledged_by |= {call.sender[:9] for call in heard if call.kind == "distress-ack"}
        if any(map(self._answers_us, heard)):
            self.excuse()
        bench = self._bench
        self.may_go |= bench.now - self._hold_from >= HOLD_S - 0.05 and not bench.in_drill
        self.has_gone |= self.may_go
        if self._hold_from < inf:  # the flash may still count the restarts from before it
            self._restarts, self._is_answerable = _QUICK_RESUMPTIONS, False

    def excuse(self):
        """Take note of what may have ended the alert."""
        self._is_unanswered, self._due = False, inf

    def hear(self, call, check):
        if self._answers_us(call) and check == "ok":
            self._bench.counts["event", "alert acknowledged"] += self._is_unanswered
            self.acknowledged_by.add(call.sender[:9])
            self._ever_acknowledged_by.add(call.sender[:9])
            if self._is_answerable:
                self._end()
            self.excuse()

    def look(self):
        bench = self._bench
        if bench.drill_changed:
            self._disarm()
        if bench.pressed or bench.released:
            self._take_guard_and_button()
        if self._hold_from < inf:
            self._follow_hold()
        if bench.pressed:
            self._take_keys()
        if bench.now >= self._may_be_armed_until and not bench.controller.is_in_distress():
            del self.choices_hz[1:]  # a choice ends with its arming, or with its distress
        if bench.screen[0] in _FORMS:
            self.form = bench.screen[0]
        if self._may_be_old and bench.positions.last_sentence:  # the GPS can show that it is
            self.excuse()
        if bench.console and any(line.startswith("old alert") for line in bench.console):
            is_old = bench.now - max(self._last_sent_at, self.held_at) > _OLD_S
            is_old |= self._may_be_old
            assert is_old or not self._is_unanswered, "a recent alert was dropped as old"
            self._end()
        for call in bench.sent:
            if call.kind == "distress":
                self._take_alert()
        assert bench.now <= self._due, "an alert is overdue"

    def _answers_us(self, call):
        mmsi = self._bench.mmsi
        is_ours = call.kind == "distress-ack" and (call.casualty or "")[:9] == mmsi
        return is_ours and call.sender[:9] != mmsi

    def _take_alert(self):
        bench = self._bench
        assert self.may_go, "an alert without the two actions"
        assert bench.outputs.ptt, "an alert with no PTT"
        self._forget_answers()
        self._is_unanswered = self._is_answerable = True
        self._last_sent_at = bench.now
        may_be_paused = bench.now - self._paused_at < _REPEAT_S and self._paused_at > self.held_at
        self._due = inf if may_be_paused else bench.now + _REPEAT_S + _DELAYS_S

    def _forget_answers(self):
        """An answer to an earlier alert is none to a new one, once that has surely begun."""
        if self._may_be_anew:
            self.acknowledged_by.clear()
        self._may_be_anew = False

    def _end(self):
        self.excuse()
        if self.may_go:
            self.may_go, self._ended_at = False, self._bench.now

    def _disarm(self):
        self._may_be_armed_until = self._is_armed_until = -inf
        self._hold_from = inf

    def _arm(self, surely):
        now = self._bench.now
        self._may_be_armed_until = now + ARMED_S + 1
        if surely and not self._bench.drill_changed:
            self._is_armed_until = now + ARMED_S - 1

    def _take_guard_and_button(self):
        bench = self._bench
        if bench.released & GUARD_OPEN:
            self._disarm()
        elif bench.pressed & KEY_CANCEL:
            self._take_cancel(bench.screen_before)
        if bench.released & KEY_DISTRESS:
            self._hold_from = inf
        if bench.pressed & KEY_DISTRESS and bench.now < self._may_be_armed_until:
            self._hold_from, self._hold_is_sure = bench.now, bench.now < self._is_armed_until
        if bench.pressed & GUARD_OPEN:  # after the button: both at once are not two actions
            self._arm(surely=True)

    def _take_cancel(self, screen):
        """In a menu, Cancel only goes back. A fault may hide the line that marks a page."""
        if not (is_dialog(screen) or "RADIO MAY BE KEYED!" in screen):
            self._disarm()
        elif not (is_dialog(screen) and self.is_form_open()):
            self._is_armed_until = -inf

    def _follow_hold(self):
        bench = self._bench
        held_s = bench.now - self._hold_from
        if held_s < HOLD_S - 0.05 or not bench.contacts & KEY_DISTRESS:
            return
        counts = bool(bench.mmsi) and not bench.in_drill
        if counts and not self.may_go:
            self._may_be_anew = True
        if counts and self._hold_is_sure:
            self._forget_answers()
        self.may_go |= counts
        self.has_gone |= counts
        if counts:
            bench.positions.take_hold()
            self._restarts, self._is_answerable, self._may_be_old = 0, False, False
            self._gaps_s = 0
        if not bench.mmsi:
            self._is_armed_until = -inf
        if counts and self._due < inf:  # a hold starts the tuning again
            self._due = max(self._due, bench.now + self._tuning_s)
        if held_s > HOLD_S - 0.001:
            self._hold_from = inf
            bench.counts["event", "two actions" if counts else "two actions, to no effect"] += 1
            if counts and self._hold_is_sure:
                self._due, self._is_unanswered = bench.now + self._tuning_s, True
                self.held_at = bench.now - 2 * bench.block_s

    def _take_keys(self):
        bench, pressed = self._bench, self._bench.pressed
        screen = bench.screen_before  # a key acts on what the operator saw
        if pressed & KEY_OK:
            self._take_ok(screen)
        if pressed & (KEY_UP | KEY_DOWN) and screen[0] == "DISTRESS ARMED":
            self._arm(surely=False)
        if pressed & KEY_DOWN and self._is_unanswered and not chosen(screen):
            self._due = max(self._due, bench.now + _IN_CONTACT_S + _DELAYS_S)
        if pressed & KEY_CANCEL and screen[0] == "DISTRESS RESUMES":
            if bench.screen[0] == "ALERT NOT REPEATED":
                self._end()
            elif bench.screen[0] != screen[0]:
                self.excuse()
        self._any_pressed_at = bench.now
        for key in self._pressed_at:
            if pressed & key:
                self._pressed_at[key] = bench.now

    def _take_ok(self, screen):
        row = chosen(screen)
        is_last_page = screen[0] in ("NATURE OF DISTRESS", "TIME OF THE POSITION")
        if row.startswith(("ALL SIX BANDS", "ONLY ", "AS SET UP", "TELEX ANYWAY", "FOLLOW BY V")):
            is_last_page = True
        if screen[0] == "2 AND 8 MHz, AND:" and row == "DONE":
            self._choose([2187.5, 8414.5, *re.findall(r"([\d.]+) kHz: YES", "\n".join(screen))])
            is_last_page = True
        elif screen[0] == "BANDS OF THE ALERT" and row.startswith("ONLY "):
            self._choose([row.split()[1]])
        elif row == "ALL SIX BANDS":
            self._choose([hz / 1000 for hz in self._bench.distress_hz])
        if screen[1:3] == ("", "PRESS OK, THEN HOLD"):
            self._arm(self._surely_takes_ok(KEY_DISTRESS))
        elif row == "DISTRESS":
            is_replaced = self._bench.outputs.alarm not in ("off", "warning")  # in this block
            self._arm(self._surely_takes_ok(KEY_MENU) and not is_replaced)
        elif self.form == "CHANGE, THEN HOLD" and (is_last_page or "OK: DONE" in screen):
            self._arm(surely=False)
        elif self._bench.in_drill:
            pass
        elif row == "IT WAS A FALSE ALERT" and self._surely_takes_ok(KEY_CANCEL):
            self._end()
        elif row == "IT WAS A FALSE ALERT":
            self.excuse()
        elif row == "PAUSE THE REPEATS":
            self._due, self._paused_at = inf, self._bench.now

    def _choose(self, khz):
        self._bench.counts["event", "bands chosen"] += 1
        self.choices_hz.append({round(1000 * float(each)) for each in khz})
        self._ever_chosen_hz.append(self.choices_hz[-1])

    def _surely_takes_ok(self, opening_key):
        bench = self._bench
        is_alone = bench.pressed == KEY_OK and not bench.released
        is_alone &= bench.alarm_before in ("off", "warning")  # a new alarm makes keys wait
        return is_alone and bench.now - self._pressed_at[opening_key] < _STILL_SHOWN_S
