"""Each safety rule of docs/architecture.md, and an edit of the firmware that breaks it.

As a pytest plug-in, this makes the edit that SEACALL_BREAK names, in memory only.
"""

import os
import re
import subprocess
import sys
from importlib.machinery import SourceFileLoader

from tests.kit.paths import ROOT

PROPERTIES = ("tests/host_tools/reliability/test_safety.py::test_the_rules_hold",)
# The quickest come first.
STAGES = (
    tuple("tests/firmware/" + part for part in ("station", "services", "ui", "nav")),
    PROPERTIES,
    ("tests/firmware", "tests/host_tools/operations", "tests/host_tools/sim"),
    ("tests/host_tools/reliability",),
)

# rule: (the file, a text that it has once, and what takes its place)
# fmt: off
RULES = {
    # Starting an alert
    "It takes two actions":
        ("ui/button.py", "if self.armed.running:", "if True:"),
    "The hold is 3 s":
        ("ui/button.py", "_HOLD_MS = 2960", "_HOLD_MS = 2500"),
    "The hold begins while armed":
        ("ui/panel.py", "GUARD_OPEN:\n            button.arm()",
         "GUARD_OPEN:\n            button.arm(); keys.down & 64 and button.press()"),
    "Arming lasts 10 minutes":
        ("ui/button.py", "_ARMED_MS = 600_000", "_ARMED_MS = 600_000_000"),
    "Closing the guard disarms":
        ("ui/panel.py", "keys.released & board.GUARD_OPEN or ", ""),
    "Cancel disarms":
        ("ui/panel.py", " or (keys.pressed & board.KEY_CANCEL and not in_a_menu)", ""),
    "In a menu, Cancel does not disarm":
        ("ui/panel.py", " and not in_a_menu)", ")"),
    "A guard that is open at the start arms nothing":
        ("ui/keys.py", "self.down = self._last = contacts", "self._last = contacts"),
    "The button is never silently dead":
        ("ui/button.py", "self.prompt.start(_PROMPT_MS)", "pass"),
    "Calls of priority start only from the panel":
        ("ui/console.py",
         "if is_exempt(watch.responses.call_to_acknowledge(each) or each.call)", "if True"),
    "With no MMSI it only listens":
        ("station/calls/outgoing.py", "station.tx_inhibit or not station.settings.mmsi", "False"),
    "Distress traffic has X10 = 0":
        ("station/distress/alert.py", "identity(distress=True)", "identity()"),
    "A drill cannot key the transmitter":
        ("station/drill.py", "Outputs(block)", "station.outputs"),
    "Nothing real is sent during a drill":
        ("station/drill.py", '"A DRILL IS ON"', '""'),
    "No drill starts during a distress":
        ("station/drill.py", " or real.is_in_distress()", ""),
    "A drill discards the arming":
        ("controller.py", "self._real_panel.reset()", "pass"),
    # Getting it out
    "An attempt on one frequency is five alerts":
        ("station/distress/procedure.py", "_COPIES = 5", "_COPIES = 1"),
    "The bare button uses alert_frequencies":
        ("station/distress/frequencies.py", " or settings.alert_frequencies_hz\n", "\n"),
    "The chosen bands outlast a restart":
        ("station/distress/alert.py", "chosen_hz=self.chosen_hz,", ""),
    "A choice of bands ends with the arming":
        ("ui/button.py", " = self.chosen_hz = None\n", " = None\n"),
    "The slowest attempt leaves time for the answer":
        ("station/distress/procedure.py", "_LISTEN_S = 90", "_LISTEN_S = 0"),
    "An alert waits only so long for the channel":
        ("radio/access.py", "if self._limit.fired():", "if False:"),
    "A position reply gives the radio back to our distress":
        ("station/distress/position_reply.py", "self._distress.handle(table.RADIO_BACK)", "pass"),
    "A failing scan is followed by an attempt that needs none":
        ("radio/scan.py", "self._credit < 0", "False"),
    "8414.5 kHz comes first":
        ("radio/plan.py", "(hz != FIRST_DISTRESS_HZ, hz)", "hz"),
    "Routine calls keep off the distress frequencies":
        ("radio/plan.py", "if hz not in DISTRESS_VOICE_HZ] or [SHIP", "] or [SHIP"),
    "An alert goes out though CAT fails":
        ("station/distress/table.py", 'NOT_TUNED,     "",   ', 'NOT_TUNED, "_may_be_out",'),
    "Any other call waits for the tuning":
        ("station/calls/outgoing.py", "rank = owner.AUTOMATIC if automatic else owner.OPERATOR",
         "rank = owner.URGENT"),
    "A radio that did not transmit raises the alarm":
        ("radio/keyer.py", "self.problem = REFUSED", "pass"),
    "A radio that stops sending is noticed":
        ("radio/keyer.py", 'self.problem = "RADIO STOPPED SENDING"', "pass"),
    "The frequency is read back before a keying":
        ("radio/keyer.py", "if control.state == DONE and not control.is_fresh:", "if False:"),
    "The frequency is read back after a keying":
        ("radio/keyer.py", "            control.check()\n", ""),
    "SENT is said only of what the radio confirmed":
        ("station/distress/attempt.py",
         "if not missed or len(missed) <", "if True or len(missed) <"),
    "A failed attempt is repeated at once only once":
        ("station/distress/procedure.py",
         "self._may_retry = False\n        self.handle(", "self.handle("),
    "OK brings no further repeat while CAT comes and goes":
        ("station/distress/procedure.py",
         "self._has_retried_for_cat = True", "pass"),
    "A second unconfirmed attempt is followed by listening":
        ("station/distress/procedure.py",
         "is_second_try = is_second_try", "is_second_try = False"),
    "It listens on each band that went out":
        ("station/distress/procedure.py",
         "listen(self, self._awaited())", "listen(self, [self.tuning])"),
    "An answer is not always hidden by the same attempt":
        ("station/distress/attempt.py", "_ANSWER_FROM_S = 55", "_ANSWER_FROM_S = 5500"),
    "A cancellation waits for the dial":
        ("station/distress/cancellation.py",
         "return self.station.radio.is_mistuned", "return False"),
    "A relay waits for the dial":
        ("station/calls/outgoing.py", " and not self.station.radio.is_mistuned", ""),
    "A restart remembers that a fixed radio was sent to voice":
        ("station/fixed_dial.py", "self._radio.mark_mistuned()", "pass"),
    "A call that has waited is dropped":
        ("station/calls/outgoing.py", "_SEND_WITHIN_MS = 120_000", "_SEND_WITHIN_MS = 12_000_000"),
    "A cancellation ends our relay":
        ("station/router.py",
         "self._watch.calling.drop_if_settled_by(call)", "pass"),
    "Another set's cancellation is put to the operator":
        ("station/distress/procedure.py", "self.is_cancelled_aboard = True", "pass"),
    "A repeated time does not refresh a fix":
        ("nav/keeper.py", "if not is_repeat:", "if True:"),
    "A late source never displaces a live one":
        ("nav/keeper.py", "return lead_s > 0 or (has_", "return True or (has_"),
    "A frozen source does not replace a typed position":
        ("nav/navigator.py", " or gps.is_frozen():", ":"),
    "A typed position outlasts a restart":
        ("nav/navigator.py", "self._saver.save(self.record_of(fix))", "pass"),
    "Our distress traffic is logged before it is keyed":
        ("station/journal.py", "while self.log.own.waiting and", "while False and"),
    "The log waits while the board is behind with its audio":
        ("station/journal.py", " or is_behind or ", " or "),
    "A restart says that a drill is over":
        ("station/drill.py", "if self._saver.load():", "if False:"),
    "Real news ends a drill":
        ("station/drill.py", "has_news or self._limit.fired()", "self._limit.fired()"),
    "A typed position holds only until the next fix":
        ("nav/navigator.py", "None if self._is_replaced() else", "None if False else"),
    "After 23.5 hours the position is unknown":
        ("nav/navigator.py", "age_s is None or age_s >= POSITION_LIFE_S", "age_s is None"),
    "Minutes are truncated":
        ("nav/nmea0183/sentence.py", "    return value\n", "    return value + (places > 0)\n"),
    "One transceiver stays on DSC for the answer":
        ("station/distress/procedure.py", "if doubt is None and all(", "if doubt is None or all("),
    "A repeat waits only 30 s for the microphone":
        ("station/distress/procedure.py", "_MIC_WAIT_S = 30", "_MIC_WAIT_S = 3000"),
    "IN CONTACT puts a repeat off for 10 minutes":
        ("station/distress/procedure.py", "_IN_CONTACT_S = 600", "_IN_CONTACT_S = 6000"),
    "An alert resumes after a restart":
        ("station/distress/procedure.py", "station.settings.mmsi and self.alert.load()", "False"),
    "An alert is stored before it is tuned":
        ("station/distress/procedure.py", "fix)\n        self.run_guarded(alert.store)", "fix)"),
    "An alert does not resume over a failed flash":
        ("station/distress/procedure.py", "return self.alert.store()", "return True"),
    "A loop of restarts is slowed":
        ("station/distress/procedure.py", "_QUICK_RESUMPTIONS = 2", "_QUICK_RESUMPTIONS = 200"),
    "A frozen source does not make our alert old":
        ("station/distress/alert.py",
         " or not self._station.gps.is_time_sure(then[0] is not None)", ""),
    "A stale source's date does not make an undated alert old":
        ("station/distress/alert.py", "is_time_sure(then[0] is not None)", "is_time_sure(True)"),
    "A live source dates again an alert that a frozen one dated":
        ("station/distress/alert.py", "abs(step_s) > _CLOCK_STEP_S", "False"),
    "An alert that is sent again by hand is no longer old":
        ("station/distress/procedure.py", "self.alert.renew()", "pass"),
    "A typed position corrects an answered alert after a restart":
        ("station/distress/procedure.py", "self.state != IDLE and", "self.stands() and"),
    "An unread alert rings again after a restart":
        ("station/watch.py", "self.unread.poll()", "pass"),
    "The end of our old alert silences no other ship's":
        ("station/distress/procedure.py", "distress_rings == self._own_ring", "distress_rings"),
    "An alert that is an hour old does not resume":
        ("station/distress/alert.py", "_RESUME_WITHIN_S = 3600", "_RESUME_WITHIN_S = 360_000"),
    # Receiving
    "An alert needs both format specifiers":
        ("dsc/rx/decision.py", "_UNADDRESSED = (sym.FORMAT_DISTRESS, ", "_UNADDRESSED = (0, "),
    "Our own transmissions never ring":
        ("station/journal.py", "if now_s < self._echo_until_s and any(", "if False and any("),
    "A repaired call is not acknowledged automatically":
        ("station/router.py",
         "check == OK and self._watch.answers.try", "self._watch.answers.try"),
    "A repaired call does not retune the radio":
        ("station/router.py",
         "None and check == OK and not message", "None and not message"),
    "A damaged alert still rings":
        ("controller.py", "not reception.rings()", 'reception.check == "bad"'),
    "A changed nature rings again":
        ("station/incident.py", "(changed or cancelled or again)", "(cancelled or again)"),
    "Only an ok call stops our alert":
        ("station/router.py",
         "check == OK and self._watch.distress", "self._watch.distress"),
    "Only an acknowledgement that names us stops our alert":
        ("station/distress/procedure.py",
         'call.in_distress() or "?"', "self.station.settings.mmsi"),
    "The acknowledgement tunes to voice":
        ("station/distress/procedure.py", "False\n        self._tune_voice()", "False"),
    "A new alert after an acknowledgement rings":
        ("station/incident.py", "(changed or cancelled or again)", "(changed or cancelled)"),
    "A relay's newer position is taken":
        ("station/incident.py", "takes = lead > 0 or ", "takes = "),
    "Keys are ignored as an alarm begins":
        ("core/alarm.py", "_NEW_MS = 1000", "_NEW_MS = 0"),
    "An alert on the second input is heard during a call on the first":
        ("station/receivers.py",
         "if second is None or audio", "if self.receiver.busy or second is None or audio"),
    "A call is credited to a hop that is confirmed late":
        ("station/receivers.py", "if radio.has_arrived:", "if False:"),
    "A failed scan asks for the frequency to which calls are credited":
        ("radio/owner.py", "self._ask_for_one_frequency()\n", "pass\n"),
    "An MMSI is shown whole":
        ("ui/views/received.py", "return prefix + mmsi", "return prefix + mmsi[:6]"),
    "Only an unbroken watch says that no one has answered":
        ("station/inbox.py", "incident.has_listened = False", "pass"),
    # Sharing the radio, and failing safely
    "A turned dial suspends the watch":
        ("radio/owner.py", "if state == MOVED and not self._outlasts_dial():", "if False:"),
    "A dial that the arming has asked for keeps no watch":
        ("ui/panel.py", "radio.doubt_dial()", "pass"),
    "Remote control is released":
        ("radio/owner.py", "self._control.run(self._control.driver.release)", "pass"),
    "The screen says NO DSC WATCH":
        ("ui/panel.py", "if not radio.keeps_watch() or (", "if False and ("),
    "The screen says NO DISTRESS WATCH":
        ("ui/panel.py", 'return "NO DISTRESS WATCH"', 'return ""'),
    "A tuner that may be running is stopped":
        ("radio/owner.py", "driver.suspect_tuner()", "pass"),
    "A store fault stays until its own file is written":
        ("core/faults.py", 'min(self._files.values()) if self._files else ""', "text"),
    "A keying lasts at most 45 s":
        ("radio/keyer.py", "if self._limit.fired():", "if False:"),
    "PTT is off after an exception":
        ("controller.py", 'if name == "radio":', "if False:"),
    "Unkeying by CAT goes on until it is confirmed":
        ("radio/control.py", "self._owes_unkey = True", "self._owes_unkey = False"),
    "An error in one part leaves the rest working":
        ("controller.py", "self._faults.caught(name, error)", "raise"),
}
# fmt: on


def _path_of(rule):
    return ROOT / "firmware/seacall" / RULES[rule][0]


def mutated_source(rule):
    _, old, new = RULES[rule]
    source = _path_of(rule).read_text("utf-8")
    assert source.count(old) == 1, f"{rule}: the text is there {source.count(old)} times"
    return compile(source.replace(old, new), _path_of(rule), "exec")


def first_failure(rule, tests):
    """Run `tests` with the rule broken, and return the first that fails, if one does."""
    command = [sys.executable, "-m", "pytest", "-x", "-q", "--tb=no", "-p", "no:cacheprovider"]
    command += ["-m", "not shared and not peer"]  # the slow tests too
    environment = os.environ | {"SEACALL_BREAK": rule, "PYTHONPATH": str(ROOT)}
    options = {"cwd": ROOT, "env": environment, "capture_output": True, "text": True}
    output = subprocess.run([*command, "-p", __name__, *tests], **options).stdout
    failed = re.search(r"^FAILED (.+?)( - |$)", output, re.MULTILINE)
    assert failed or " passed" in output, output
    return failed[1] if failed else ""


def _break(rule, get_code=SourceFileLoader.get_code):
    def mutated(loader, name):
        is_it = loader.path == str(_path_of(rule))
        return mutated_source(rule) if is_it else get_code(loader, name)

    SourceFileLoader.get_code = mutated


if "SEACALL_BREAK" in os.environ:
    _break(os.environ["SEACALL_BREAK"])
