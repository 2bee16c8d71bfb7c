"""Our own distress: attempts until one is acknowledged, or the alert is cancelled (M.493 §11).

The states and their transitions are in `table.py`.
"""

from seacall.core import alarm
from seacall.core.clock import Timer
from seacall.core.machine import IDLE, START, STOP
from seacall.dsc.address import same_station
from seacall.dsc.call import Call
from seacall.dsc.position import Position
from seacall.dsc.symbols import UNDESIGNATED
from seacall.dsc.words import NATURES, word
from seacall.nav.navigator import Fix
from seacall.radio import owner, plan
from seacall.radio.driver import DONE, MOVED
from seacall.radio.outcome import DIAL_TURNED, REFUSED, TUNER_FAILED, Outcome
from seacall.radio.scan import can_listen_on
from seacall.radio.tuning import DSC, Tuning
from seacall.station.distress import table
from seacall.station.distress.alert import Alert
from seacall.station.distress.attempt import Attempt
from seacall.station.distress.cancellation import RESTARTED, Cancellation
from seacall.station.distress.frequencies import alert_tunings, is_multi_frequency
from seacall.station.distress.table import DEFERRED, RESUMING, SPEAKING, WAITING
from seacall.station.procedure import Procedure
from seacall.station.station import Station
from seacall.store.config import change_settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from seacall.station.distress.position_reply import PositionReply

    Given = tuple[int | None, Fix | None, bool, list[int] | None]

_COPIES = 5
_ANNOUNCE_S = 10
# M.541: 3.5 to 4.5 minutes from one attempt's start to the next, which may take 5 s to tune.
_REPEAT_S = (210, 265)
_LISTEN_S = 90  # after the last band, however slow the attempt; an answer comes after a minute
_IN_CONTACT_S = 600
_MIC_WAIT_S = 30
_RESUME_S = 30
_FINISH_S = 15  # for one alert and the read-back after it
_REPLY_S = 45  # for the answer to a position request, before a repeat is announced
_QUICK_RESUMPTIONS = 2  # if each keying resets the board, later ones wait as a repeat does
_REPEATING = (RESUMING, table.TUNING, table.SENDING, WAITING, SPEAKING, DEFERRED)
_NO_ALERT = (IDLE, table.INTERRUPTED, table.FINISHING)  # the button then starts afresh
_AT_REST = (WAITING, SPEAKING, table.ACKNOWLEDGED)
_WITH_RADIO = _AT_REST + (table.TUNING, table.SENDING, DEFERRED)


class Distress(Procedure):
    TABLE = table.TABLE

    def __init__(self, station: Station, follow_by_telex: "Callable[[Tuning], None]") -> None:
        super().__init__(station, "distress")
        self.copies = _COPIES
        self.alert = Alert(station)
        self.cancellation = Cancellation(station, self.alert)
        self.reply: PositionReply | None = None  # made when our position is first asked for
        self.tuning = self.first_tuning()  # the DSC frequency whose band voice follows
        self.last_attempt = Attempt([self.tuning])
        self.acknowledged_s: int | None = None  # unknown after a restart
        self.why_stopped = ""
        self.is_cancelled_aboard = False  # by another set with our MMSI; the operator is asked
        self._follow_by_telex = follow_by_telex
        self._announcement = Timer(station.clock)
        self._given: Given = (None, None, False, None)  # with the button
        self._heard: tuple[str, Tuning] = ("", self.tuning)  # an acknowledgement
        self._used_before: list[int] = []
        self._retry_s = _ANNOUNCE_S
        self._own_ring = 0
        self._may_retry = False  # one repeat at once may follow an attempt that did not go out
        self._has_retried_for_cat = False  # since the button or the last timed repeat
        self._is_answerable = False  # an acknowledgement could be for this alert
        self._has_had_no_key = False  # no key has been pressed since the restart
        self._has_asked = self._is_telex_due = self._has_lent = False
        self._was_only_refused = self._is_pause_due = False
        self._keeps_to_one = False  # this repeat goes on one frequency, as the scan was failing
        self._turn = 0  # how many have done so
        self._is_position_due = False  # requests for it are to be answered from now on
        if station.settings.mmsi and self.alert.load():
            self._restore()

    # For the panel

    def start(
        self,
        nature: int | None,
        typed: Fix | None,
        by_telex: bool = False,
        chosen_hz: list[int] | None = None,
    ) -> None:
        """Send an alert now. Only the panel's button may call this (§11.2, §11.3)."""
        self._given = nature, typed, by_telex, chosen_hz
        self.handle(START)

    def amend(
        self, nature: int | None, typed: Fix | None, chosen_hz: list[int] | None = None
    ) -> None:
        self.alert.amend(nature, typed, chosen_hz)
        self._keeps_to_one = self._keeps_to_one and not chosen_hz
        self.alert.store(may_wait=True)

    def correct_position(self, typed: Fix) -> None:
        """Let a position that is typed for the ship replace one that was typed for the alert."""
        if self.state != IDLE and self.alert.fix_is_held:
            self.amend(None, typed)

    def note_key(self) -> None:
        self._has_had_no_key = False

    def stands(self) -> bool:
        """Tell whether there is an alert that the button would send again."""
        return self.state not in _NO_ALERT and not (self.state == table.STOPPED and self._is_old())

    def nature(self) -> int:
        """Return the nature that the button sends if none is chosen."""
        return self.alert.nature if self.stands() else UNDESIGNATED

    def fix(self) -> Fix | None:
        """Return the position that the button sends if none is typed."""
        return self.alert.latest_fix() if self.stands() else self.station.navigator.fix()

    def tunings(self, chosen_hz: list[int] | None = None) -> list[Tuning]:
        """Return where the button sends, with that choice of frequencies or with none."""
        standing_hz = self.alert.chosen_hz if self.stands() else None
        return alert_tunings(self.station.settings, chosen_hz or standing_hz)

    def first_tuning(self) -> Tuning:
        return self.tunings()[0]

    def tuning_to_ask_for(self) -> Tuning | None:
        """Return where the next attempt goes, if the operator must turn the dial to there."""
        radio, tuning = self.station.radio, self._next_tunings()[0]
        return tuning if radio.needs_manual_tuning() and radio.tuning != tuning else None

    def will_repeat(self) -> bool:
        return self._is_repeating() and self.timer.running and not self._is_pause_due

    def may_do_better(self) -> bool:
        """Tell whether a resend could do better. One that cannot would only mask an answer."""
        attempt = self.last_attempt
        is_futile = attempt.is_second_try and attempt.is_unconfirmed()
        if is_futile and not self.station.radio.is_mistuned:
            return False
        doubt = attempt.doubt()
        return doubt is not None and not doubt.is_by_hand and doubt.problem != TUNER_FAILED

    def is_repeat_near(self) -> bool:
        near = self.timer.running and self.timer.seconds_left() <= _ANNOUNCE_S
        return near or self.state == DEFERRED

    def can_spare_radio(self) -> bool:
        """Tell whether the answer to a position request would be in no one's way."""
        radio = self.station.radio
        is_free = radio.borrower is self and radio.status == DONE
        has_time = not self.timer.running or self.timer.seconds_left() > _REPLY_S
        is_in_use = radio.mic_down or radio.is_keying or radio.channel_busy
        return self.state in _AT_REST and is_free and has_time and not is_in_use

    # For the watch

    def takes(self, call: Call, heard_on: Tuning) -> bool:
        """Take a call whose check is `ok`, and tell whether it is dealt with here."""
        if call.kind == "position-request":
            return self._takes_request(call, heard_on)
        if self.state == IDLE or not same_station(
            call.in_distress() or "?", self.station.settings.mmsi
        ):
            return False
        if call.kind == "distress-cancel" and self._is_repeating():
            self.is_cancelled_aboard = True
            self.station.alarm.ring(alarm.WARNING, 0)
        if call.kind != "distress-ack" or not self._is_answerable:
            return False
        self._heard = call.sender, heard_on
        self.handle(table.ACK_HEARD)
        return True

    def poll(self) -> None:
        if self.state != IDLE:
            # Once it has resumed, only the time for which the power was off counts.
            running_s = 0 if self.state == RESUMING else self.station.clock.seconds
            if self.alert.is_too_old(running_s):
                self.handle(table.TOO_OLD)
            if self._announcement.fired():
                self.handle(table.ANNOUNCE)
            if self._has_lent and self.station.radio.borrower is None:  # telex has failed
                self._has_lent = False
                self.handle(table.TO_VOICE)
            super().poll()
        self.alert.poll()
        if self._is_position_due and not self.station.radio.is_keying:
            self._give_position()
        if self.reply is not None:
            if self.state not in _WITH_RADIO:
                self.reply.handle(STOP)
            self.reply.poll()

    # Position requests (§15)

    def _note_position_due(self) -> None:
        self._is_position_due = self._has_been_keyed() and not self.station.settings.answer_position

    def _give_position(self) -> None:
        """Answer them from now on, until the operator turns that off again."""
        station = self.station
        self._is_position_due, station.settings.answer_position = False, True
        station.say("position requests are now answered, until answer_position is set off")
        try:
            change_settings(station.files, station.settings, answer_position=True)
        except OSError:
            pass  # it holds until a restart, and the alert's own file reports the flash

    def _takes_request(self, request: Call, heard_on: Tuning) -> bool:
        is_wanted = self.station.settings.answer_position and self.state in _WITH_RADIO
        if not is_wanted or (self._has_lent and self._has_lent_radio()):  # to telex
            return False
        if self.reply is None:
            from seacall.station.distress.position_reply import PositionReply

            self.reply = PositionReply(self.station, self)
        return self.reply.takes(request, heard_on)

    # Guards

    def _was_acknowledged(self) -> bool:
        return bool(self.alert.acknowledged_by)

    def _was_stopped(self) -> bool:
        return self.alert.is_stopped

    def _is_old(self) -> bool:
        return self.alert.is_too_old()

    def _can_store(self) -> bool:
        return self.alert.store()

    def _has_been_keyed(self) -> bool:
        return bool(self.alert.used_hz)

    def _is_repeating(self) -> bool:
        return self.state in _REPEATING

    def _is_unattended(self) -> bool:
        return self._has_had_no_key and self._is_repeating()

    def _may_be_out(self) -> bool:
        return bool(self.last_attempt.may_be_out_on())

    def _is_on_air(self) -> bool:
        return self.station.radio.calls_begun() > 0

    def _has_more_bands(self) -> bool:
        return bool(self.last_attempt.to_do)

    def _awaits_cat(self) -> bool:
        # Once only, or CAT that comes and goes would leave no time to hear the answer.
        may_retry = self._may_retry and not self._has_retried_for_cat
        return may_retry and self.last_attempt.is_unconfirmed() and self.station.radio.has_cat

    def _is_mic_down(self) -> bool:
        return self.station.radio.mic_down

    def _is_dial_turned(self) -> bool:
        return self.station.radio.status == MOVED

    def _must_ask_for_dsc(self) -> bool:
        return self.tuning_to_ask_for() is not None and not self._has_asked

    def _is_telex_next(self) -> bool:
        return self._is_telex_due

    def _has_lent_radio(self) -> bool:
        return self.station.radio.borrower is not self

    # The button, and restarts

    def _begin(self) -> None:
        self.run_guarded(self.cancellation.handle, owner.RADIO_LOST)
        self.alert.begin()
        self.last_attempt = Attempt([self.tuning])
        self._is_answerable = self._was_only_refused = False
        self._begin_again()

    def _begin_again(self) -> None:
        alert, (nature, typed, by_telex, chosen_hz) = self.alert, self._given
        if alert.acknowledged_by:  # a copy of that answer is no answer to this alert
            self._is_answerable = False
        alert.amend(nature, typed, chosen_hz)
        alert.by_telex = alert.by_telex or by_telex
        alert.acknowledged_by, alert.is_stopped, alert.resumptions = "", False, 0
        self.tuning, self._retry_s, self._turn = self.first_tuning(), _ANNOUNCE_S, 0
        self.is_cancelled_aboard = self._has_had_no_key = self._has_lent = False
        self._keeps_to_one = self._has_retried_for_cat = False
        self._open_attempt([self.tuning], False)  # so that the usual order holds
        self._send_again()
        self.run_guarded(alert.take_latest_fix)
        self.run_guarded(alert.store)

    def _restore(self) -> None:
        alert = self.alert
        if alert.is_false:
            self.cancellation.handle(RESTARTED)
            return
        self.tuning = alert_tunings(self.station.settings, alert.chosen_hz)[0]
        if alert.acknowledged_by:
            self.tuning = plan.dsc_simplex(alert.acknowledged_hz)
        self._is_answerable, self._has_had_no_key = bool(alert.used_hz), True
        self.handle(table.RESTARTED)

    def _count_down(self) -> None:
        seconds = _RESUME_S if self.alert.resumptions < _QUICK_RESUMPTIONS else _REPEAT_S[0]
        self.timer.start(1000 * seconds)
        self._note_position_due()  # the keying may have reset the board before this was stored
        self.station.alarm.ring(alarm.DISTRESS, seconds)
        self._own_ring = self.station.alarm.distress_rings

    def _resume(self) -> None:
        self._may_retry = self.alert.resumptions < _QUICK_RESUMPTIONS
        self.alert.resumptions += 1
        self._attempt()
        self.run_guarded(self.alert.store)

    def _ask_for_button(self) -> None:
        self.why_stopped = "THE FLASH HAS FAILED"
        self.station.alarm.ring(alarm.DISTRESS)

    def _stop_repeats(self) -> None:
        self._pause()
        self.station.radio.give_back(self)
        self.alert.is_stopped, self.why_stopped = True, ""
        self.alert.store()

    def _stop_old_alert(self) -> None:
        self._stop_repeats()
        self.why_stopped = "IT IS OVER 1 HOUR OLD"
        self.station.alarm.ring(alarm.DISTRESS)

    def _expire(self) -> None:
        if self.station.alarm.distress_rings == self._own_ring:  # and not another ship's
            self.station.alarm.cut_short(alarm.DISTRESS)
        self._warn()
        fix = self.alert.fix
        place = (fix.position if fix else Position()).text(2, minute="").upper()
        nature = word(NATURES, self.alert.nature).upper()
        self.station.announce(
            "OLD ALERT, NO ANSWER", nature, place, "IT IS NOT SENT AGAIN", lasting=True
        )
        self._forget()

    def _close_answered_alert(self) -> None:
        by = "ANSWER FROM " + self.alert.acknowledged_by[:9]
        self.station.announce("OUR OLD ALERT HAD AN", by, "IT IS NOW CLOSED", lasting=True)
        self._forget()

    # An attempt

    def _timed_attempt(self) -> None:
        self._may_retry = True
        self._attempt()

    def _send_again(self) -> None:
        is_second_try = self.last_attempt.is_unconfirmed()
        self.alert.renew()
        self._timed_attempt()
        self.last_attempt.is_second_try = is_second_try

    def _attempt_by_hand(self) -> None:
        self._send_again()
        self.station.radio.confirm()

    def _attempt(self) -> None:
        self._time_the_repeat()  # whatever goes wrong from here, there is a next attempt
        self._has_asked = self._is_pause_due = False
        last, can_tune = self.last_attempt, not self.station.radio.needs_manual_tuning()
        should_reverse = last.may_have_missed_ack() and not last.is_reversed
        self._open_attempt(self._next_tunings(), should_reverse and can_tune)
        self._tune_dsc()

    def _next_tunings(self) -> list[Tuning]:
        tunings = self.tunings()
        if is_multi_frequency(self.station.settings, tunings) and not self._keeps_to_one:
            return tunings
        return [self.tuning] if self.tuning in tunings else tunings[:1]

    def _open_attempt(self, tunings: list[Tuning], is_reversed: bool) -> None:
        earlier = self.last_attempt.still_awaited(self.station.clock.seconds)
        self.last_attempt = Attempt(tunings, is_reversed)
        self.last_attempt.earlier = [] if self._keeps_to_one else earlier

    def _next_band(self) -> None:
        self.last_attempt.take_next()
        self._tune_dsc()

    def _tune_dsc(self) -> None:
        self.tuning = self.last_attempt.tuning
        self.station.radio.lend(self, owner.DISTRESS, self.tuning)

    def _send(self) -> None:
        # An unconfirmed frequency may be the only one, and the operator needs time to tune it.
        is_confirmed = self.station.radio.status == DONE
        self.copies = 1 if self.last_attempt.is_multi_frequency and is_confirmed else _COPIES
        self.run_guarded(self.alert.take_latest_fix)
        self.station.transmit(self, self.alert.call("distress"), self.copies)

    def _keying(self) -> None:
        alert = self.alert
        self._is_answerable = True
        self._used_before = alert.used_hz = [] if self._was_only_refused else alert.used_hz
        if self.tuning.tx_hz not in alert.used_hz:
            alert.used_hz = alert.used_hz + [self.tuning.tx_hz]
        self._note_position_due()
        self.run_guarded(alert.store)

    def _on_air(self) -> None:
        if not self.last_attempt.outcomes:
            self._time_the_repeat()

    def _sent(self) -> None:
        outcome = self.station.radio.outcome
        self.last_attempt.note(outcome, self.station.clock.seconds)
        # A refused band needs no cancellation. If it is the only one, the radio may be wrong.
        self._was_only_refused = not (outcome.may_be_out or self._used_before)
        if not outcome.may_be_out and self._used_before:
            self.alert.used_hz = self._used_before
        self._end_band()

    def _skip_band(self) -> None:
        self.last_attempt.skip()
        self._end_band()

    def _end_band(self) -> None:
        if self.station.radio.is_silent() and self._may_be_out():
            self.last_attempt.skip_the_rest()
        if self.timer.seconds_left() < _LISTEN_S:
            self._repeat_in(1000 * _LISTEN_S)
        self.handle(table.BAND_DONE)

    # Between attempts

    def _await_answer(self) -> None:
        radio, doubt = self.station.radio, self.last_attempt.doubt()
        self.tuning = self._awaited()[0]
        if self._is_pause_due:
            self._pause()
        if doubt is None and all(radio.is_watched(each) for each in self._awaited()):
            self.handle(table.TO_VOICE)  # a second receiver hears the answer
            return
        self._listen()
        if doubt is None:
            return
        self._warn_until_key()
        if self._may_retry and doubt.problem == DIAL_TURNED:
            self._repeat_at_once()
        elif self._may_retry and doubt.problem == REFUSED and self._next_in_turn() != self.tuning:
            self.tuning = self._next_in_turn()
            self._repeat_at_once()

    def _awaited(self) -> list[Tuning]:
        attempt = self.last_attempt
        tunings = attempt.may_be_out_on() or [(attempt.doubt() or attempt).tuning]
        every = tunings + [each for each in attempt.earlier if each not in tunings]
        can_scan = attempt.doubt() is None and can_listen_on(self.station.settings, every)
        return every if can_scan else tunings

    def _listen(self) -> None:
        if self._has_lent_radio():
            self.station.radio.lend(self, owner.DISTRESS, self.tuning)
        self.station.radio.listen(self, self._awaited())

    def _tune_voice(self) -> None:
        voice = plan.distress_voice(self.tuning)
        self.station.radio.lend(self, owner.DISTRESS, voice, to_speak=True)

    def _next_in_turn(self) -> Tuning:
        """Return the next attempt's frequency. A radio that cannot scan takes each in turn."""
        station, tunings = self.station, self.tunings()
        if is_multi_frequency(station.settings, tunings) or station.radio.needs_manual_tuning():
            return self.tuning
        turn = tunings.index(self.tuning) + 1 if self.tuning in tunings else 0
        return tunings[turn % len(tunings)]

    def _repeat_due(self) -> None:
        self.tuning, self._may_retry, self.alert.resumptions = self._next_in_turn(), True, 0
        self._has_retried_for_cat = False
        if not self.station.radio.needs_manual_tuning():  # else the screen has named the frequency
            self._allow_for_scan()
        self.handle(table.REPEAT)

    def _allow_for_scan(self) -> None:
        """After a scan that may have missed the answer, use one frequency, which needs none."""
        self._keeps_to_one = self.station.radio.is_scan_failing()
        if self._keeps_to_one:
            tunings = self.tunings()
            self.tuning, self._turn = tunings[self._turn % len(tunings)], self._turn + 1

    def _repeat_for_cat(self) -> None:
        self._has_retried_for_cat = True
        self._repeat_at_once()

    def _repeat_at_once(self) -> None:
        self._may_retry = False
        self.handle(table.REPEAT)

    def _time_the_repeat(self) -> None:
        soonest, latest = _REPEAT_S
        self._repeat_in(1000 * soonest + self.station.random(1000 * (latest - soonest)))

    def _put_off(self) -> None:
        self._has_asked = False
        self._repeat_in(1000 * _IN_CONTACT_S)

    def _announce_now(self) -> None:
        self._has_asked = True
        self._repeat_in(1000 * _ANNOUNCE_S)

    def _repeat_in(self, ms: int) -> None:
        self.timer.start(ms)
        self._announcement.start(ms - 1000 * _ANNOUNCE_S)

    def _pause_after_attempt(self) -> None:
        self._is_pause_due = True

    def _pause_on_voice(self) -> None:
        self._stay_on_voice()
        self._pause()

    def _pause(self) -> None:
        self._may_retry = False
        self.timer.stop()
        self._announcement.stop()

    def _stay_on_voice(self) -> None:
        self._put_off()
        if self.station.radio.tuning.service == DSC:
            self._tune_voice()

    def _wait_for_mic(self) -> None:
        self.timer.start(1000 * _MIC_WAIT_S)

    def _warn(self) -> None:
        self.station.alarm.ring(alarm.WARNING)

    def _warn_until_key(self) -> None:
        self.station.alarm.ring(alarm.WARNING, 0)

    def _try_again_later(self) -> None:
        """Retry after an error, later each time, so that a lasting error cannot jam the channel."""
        attempt = self.last_attempt
        was_keyed = bool(attempt.outcomes) or self.station.radio.is_keying
        attempt.outcomes = [Outcome(attempt.tuning, "SOFTWARE ERROR", True)]
        self.timer.start(1000 * self._retry_s)
        self._retry_s = _REPEAT_S[0] if was_keyed else min(2 * self._retry_s, _REPEAT_S[0])

    # The end

    def _acknowledged(self) -> None:
        alert = self.alert
        alert.acknowledged_by, self.tuning = self._heard  # voice follows its band
        alert.acknowledged_hz, alert.is_stopped = self.tuning.rx_hz, False
        self.acknowledged_s = self.station.clock.seconds
        self._pause()
        self.station.journal.answered()
        self.station.alarm.ring_for_call(alarm.DISTRESS, is_ack=True)
        self._is_telex_due, self.is_cancelled_aboard = alert.by_telex, False
        self._tune_voice()
        alert.store()

    def _go_to_telex(self) -> None:
        self._is_telex_due = False
        if not self.station.radio.mic_down:
            self._has_lent = True
            self.run_guarded(self._follow_by_telex, self.tuning)

    def _finish_alert(self) -> None:
        self.station.radio.finish_call()
        self._pause()
        self.timer.start(1000 * _FINISH_S)
        self.alert.is_false = True
        self.alert.store()

    def _cancel(self) -> None:
        self.cancellation.handle(START)

    def _store(self) -> None:
        self.alert.store()

    def _store_the_end(self) -> None:
        """Erase an alert that has ended, so that it cannot resume whatever went wrong."""
        if self.cancellation.state == IDLE:
            self._forget()

    def _forget(self) -> None:
        self.alert.forget()
