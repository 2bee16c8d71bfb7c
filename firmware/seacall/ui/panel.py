"""The front panel: it gives each key to the view that is showing, and draws that view."""

from seacall import board
from seacall.board import Outputs
from seacall.core import faults
from seacall.core.alarm import OFF
from seacall.core.clock import Timer
from seacall.core.machine import IDLE, Refused
from seacall.radio.driver import BUSY, DONE
from seacall.radio.plan import DISTRESS_VOICE_HZ
from seacall.station.calls.voice import ATTENDED
from seacall.station.distress import table as distress_table
from seacall.station.health import Health
from seacall.station.watch import Watch
from seacall.ui.button import Button
from seacall.ui.dialogs import Dialogs
from seacall.ui.keys import Keys
from seacall.ui.menus.alert import open_alert_menu
from seacall.ui.menus.main import Menus
from seacall.ui.services import ServiceScreens
from seacall.ui.text import wrap
from seacall.ui.view import SILENCE, View
from seacall.ui.views import button as button_views
from seacall.ui.views import calls, cancellation, distress, received
from seacall.ui.views.hold import HoldNews

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.ui.dialogs import Action

_VIEW_KEYS = (
    board.KEY_CANCEL,
    board.KEY_OK,
    board.KEY_UP,
    board.KEY_DOWN,
    board.KEY_MENU,
    board.KEY_RADIO,
)
_ARROWS = board.KEY_UP | board.KEY_DOWN
_FIRST_REPEAT_MS = 600
_REPEAT_MS = 200
_CALL_REDRAW_MS = 450
_RUN_GAP_MS = 600
_LONGEST_RUN = 10  # keys; after so many, someone is trying to silence the alarm


class Panel:
    """The keys and the screen. `toggle_drill` starts a drill, or ends it on a drill's panel."""

    def __init__(
        self, watch: Watch, outputs: Outputs, health: Health, toggle_drill: "Action"
    ) -> None:
        self._watch = watch
        self._station = watch.station
        self._outputs = outputs
        self._toggle_drill = toggle_drill
        self._self_test = health.self_test
        self._keys = Keys()
        self._repeat = Timer(watch.station.clock)
        self._key_lockout = Timer(watch.station.clock)  # for keys begun before an alarm
        self._ignored = 0
        self._mic_was_held = False  # since our keying, so it is no answer to an alarm
        self._redraw = Timer(watch.station.clock)
        self._button = button = Button(watch)
        self._dialogs = dialogs = Dialogs(watch)
        self._menus = Menus(dialogs, button, health, toggle_drill)
        self._watching = calls.Watching(dialogs)
        services = ServiceScreens(dialogs)
        self._own_distress = distress.OwnDistress(dialogs, services)
        self._ringing = ringing = received.Ringing(dialogs, self._menus.open_main)
        self._prompt = button_views.Prompt(watch, button)
        self._views = (
            button_views.Holding(watch, button),
            self._prompt,
            ringing,
            distress.Resuming(watch),
            dialogs,
            self._own_distress,
            cancellation.Cancelling(dialogs, button),
            received.Silenced(dialogs, self._menus.open_main, ringing),
            calls.Notice(watch),
            button_views.Armed(watch, button),
            distress.NotResumed(dialogs),
            calls.Testing(watch, health.self_test),
            calls.News(watch),
            calls.Sending(dialogs, watch.answering),
            HoldNews(watch),
            calls.Sending(dialogs, watch.calling),
            calls.OnVoice(dialogs),
            services,
            received.Received(dialogs, self._menus.open_main),
            self._watching,
        )
        self._showing: View = dialogs

    def reset(self) -> None:
        """Discard the arming, the hold and any dialog. A contact that is made now arms nothing."""
        self._button.disarm()
        self._dialogs.close()
        self._keys.reset()
        self._showing = self._dialogs

    def poll_keys(self, contacts: int, samples: int) -> bool:
        """Act on the keys, and tell whether any has."""
        keys, button = self._keys, self._button
        if self._station.key_test.running:
            self._follow_key_test()
        is_keyed = self._station.radio.uses_ptt
        self._mic_was_held = bool(contacts & board.KEY_MIC) and (is_keyed or self._mic_was_held)
        if is_keyed:
            # On some sets the microphone shares its wire with our PTT and the tuner's carrier.
            contacts = contacts & ~board.KEY_MIC | keys.down & board.KEY_MIC
        keys.update(contacts, samples)
        self._station.radio.mic_down = bool(keys.down & board.KEY_MIC)
        moved = bool(keys.pressed or keys.released)
        if button.armed.running or button.prompt.running:
            button.expire()
        if moved:
            self._take_guard_and_button()
        if keys.down & board.KEY_DISTRESS or button.is_down:
            button.poll(bool(keys.down & board.KEY_DISTRESS), bool(contacts & board.KEY_DISTRESS))
        # Only now, so that an error in what follows can never cost the button a press.
        if moved:
            self._repeat.start(_FIRST_REPEAT_MS)
            self._take_other_keys(keys.pressed)
        elif keys.down & _ARROWS and self._repeat.fired() and self._showing.REPEATS:
            self._repeat.start(_REPEAT_MS)
            self._take_other_keys(keys.down & _ARROWS)
            return True
        return moved

    def has_key_down(self) -> bool:
        return bool(self._keys.down & ~board.GUARD_OPEN)

    def is_at_rest(self) -> bool:
        """Tell whether nothing on the screen or in the alarm changes faster than by the second."""
        view = self._showing
        is_still = view is self._watching or isinstance(view, received.Received)
        return is_still and self._station.alarm.kind == OFF

    def draw(self, has_news: bool) -> None:
        station, before = self._station, self._showing
        if self._own_distress.is_ringing():
            self._dialogs.close()
        view = self._showing = self._first_active_view()
        self._outputs.brightness = 255 if station.alarm.is_for_a_call() else station.brightness
        # The watch screen is made again only when it would differ, as making it allocates.
        if view is self._watching and not self._watching.has_changed() and view is before:
            return
        # A received call's screen is slow to make, just while its repeats load the board.
        is_call = isinstance(view, received.Received)
        if is_call and view is before and not has_news and not self._redraw.fired():
            return
        self._redraw.start(_CALL_REDRAW_MS)
        screen, radio = self._compose(view), station.radio
        if view.asks_for_dial():
            radio.doubt_dial()  # the operator may obey, and then no alert may follow
        radio.prompted = None if radio.status == DONE or radio.status == BUSY else radio.tuning
        if screen != self._outputs.screen:
            self._outputs.screen = screen

    def _follow_key_test(self) -> None:
        """Let no key count as pressed. The test gives way to an alert that has been begun."""
        test = self._station.key_test
        if self._button.armed.running or self._button.prompt.running:
            test.stop()
        elif not test.fired():
            self.reset()

    def _take_guard_and_button(self) -> None:
        keys, button = self._keys, self._button
        in_a_menu = self._showing is self._dialogs and self._dialogs.is_active()
        if keys.released & board.GUARD_OPEN or (keys.pressed & board.KEY_CANCEL and not in_a_menu):
            button.disarm()
        if keys.pressed & (board.KEY_DISTRESS | board.GUARD_OPEN):
            self._dialogs.close()
            self._ringing.silenced = None
        # The button before the guard: one fault that makes both contacts is not two actions.
        if keys.pressed & board.KEY_DISTRESS:
            self._station.alarm.silence()
            button.press()
        if keys.pressed & board.GUARD_OPEN:
            button.arm()

    def _take_other_keys(self, pressed: int) -> None:
        watch = self._watch
        if pressed:
            watch.voice.handle(ATTENDED)
            watch.countdown.handle(ATTENDED)
            watch.distress.note_key()
        if pressed & board.KEY_MIC:
            watch.distress.handle(distress_table.MIC_DOWN)
        elif self._keys.released & board.KEY_MIC:
            watch.distress.handle(distress_table.MIC_UP)
        for key in _VIEW_KEYS:
            if not pressed & key:
                continue
            if not self._is_too_soon():
                self._press(key)
            elif self._showing is self._prompt and self._prompt.is_active():
                self._prompt.press(key)  # no alarm has replaced it, and it silences none
        is_talk = pressed & board.KEY_MIC and not self._mic_was_held
        if is_talk and self._offers_any_key() and not self._is_too_soon():
            self._press(board.KEY_MIC)

    def _is_too_soon(self) -> bool:
        """Tell whether a key was meant for the screen that an alarm has just replaced."""
        alarm = self._station.alarm
        in_a_run = self._key_lockout.running and not self._key_lockout.fired()
        if in_a_run and alarm.is_for_a_call() and self._ignored < _LONGEST_RUN:
            self._ignored += 1
        elif alarm.is_new() and (alarm.is_emergency() or self._dialogs.is_active()):
            self._ignored = 1
        else:
            self._key_lockout.stop()
            return False
        alarm.has_refused_key |= bool(self._keys.pressed)  # a held key's repeat is no attempt
        if self._dialogs.is_active():  # in a menu, keys come in runs
            self._key_lockout.start(_RUN_GAP_MS)
        return True

    def _offers_any_key(self) -> bool:
        view, alarm = self._showing, self._station.alarm
        if isinstance(view, calls.OnVoice):  # the answer to our call has rung
            return alarm.is_for_a_call()
        return (view is self._ringing or view is self._own_distress) and alarm.is_emergency()

    def _press(self, key: int) -> None:
        view, station = self._showing, self._station  # a key acts on what the operator sees
        is_active = view.is_active()
        # The screen of an acknowledged alert offers "any key", so that key does nothing else.
        only_silences = view is self._own_distress and self._own_distress.is_ringing()
        station.alarm.silence()
        if key == board.KEY_MENU and station.is_drill:
            self._toggle_drill()
            return
        if only_silences:
            return
        try:
            if is_active:
                view.press(key)
        except Refused as refusal:
            station.announce(str(refusal))
        if key == board.KEY_MENU:
            self._open_menu(view)
        elif key == board.KEY_RADIO and not isinstance(view, received.Ringing):
            self._toggle_watch()

    def _open_menu(self, view: View) -> None:
        if isinstance(view, button_views.Armed):
            open_alert_menu(self._dialogs, self._button)
        # A call has a menu of its own, and no menu may open behind a resuming alert.
        elif not isinstance(view, (received.Received, distress.Resuming)):
            self._dialogs.close()
            self._menus.open_main()

    def _toggle_watch(self) -> None:
        watch, radio = self._watch, self._station.radio
        if watch.is_in_distress() or watch.is_sending_emergency_call() or self._station.is_drill:
            return
        if radio.suspended or watch.voice.state != IDLE or radio.borrower in watch.services.loaded:
            watch.return_to_watch()
        else:
            radio.suspend_watch()

    def _first_active_view(self) -> View:
        for view in self._views:
            if view.is_active():
                return view
        return self._watching

    def _compose(self, view: View) -> tuple[str, ...]:
        station = self._station
        warnings = station.faults.texts()
        lapse = "DRILL! MENU KEY: EXIT" if station.is_drill else self._watch_warning(view)
        if station.is_drill:
            warnings = []
        if lapse:
            warnings.insert(0, lapse)
        is_plain = isinstance(view, (button_views.ButtonView, distress.OwnDistress))
        if self._button.armed.running and not is_plain:
            warnings.insert(1 if lapse else 0, "DISTRESS ARMED")
        if station.key_test.running:
            warnings.insert(0, "DISTRESS BUTTON OFF")
        least_rows = 1
        if station.faults.has(faults.PTT) and not station.is_drill:  # it is the first fault
            least_rows = warnings.index(station.faults.texts()[0]) + 1
        lines = self._fitted(view.lines())[: board.SCREEN_ROWS - least_rows]
        if station.alarm.awaits_key() and view.silences_by_up():
            warnings.append(SILENCE)
        if station.remark:
            warnings.append(station.remark)
        warnings = self._fitted(warnings)[: board.SCREEN_ROWS - len(lines)]
        lines += [""] * (board.SCREEN_ROWS - len(lines) - len(warnings)) + warnings
        return tuple(lines)

    def _watch_warning(self, view: View) -> str:
        """Return the warning for what goes unwatched, unless `view` says so itself."""
        radio, second = self._station.radio, self._station.radio.live_watch_receiver
        # A radio that failed its last tuning is not taken to be on its way to the next.
        has_failed = self._station.faults.has(faults.RADIO) and radio.fault()
        is_unconfirmed = radio.status == BUSY and has_failed
        if not radio.keeps_watch() or (is_unconfirmed and not radio.has_other_watch()):
            return "NO DSC WATCH"
        if self._self_test.stage:
            return "" if isinstance(view, calls.Testing) else "NO DSC WATCH"
        if radio.home.rx_hz not in DISTRESS_VOICE_HZ or (
            second and second.rx_hz in DISTRESS_VOICE_HZ
        ):
            return ""
        for hz in radio.sdr_hz:
            if hz in DISTRESS_VOICE_HZ:
                return ""
        if radio.is_on_dsc() and not is_unconfirmed:
            is_watched = radio.scanned() or radio.tuning.rx_hz in DISTRESS_VOICE_HZ
            if is_watched or view is self._watching or isinstance(view, calls.Sending):
                return ""
        return "NO DISTRESS WATCH"

    def _fitted(self, lines: list[str]) -> list[str]:
        """Wrap any line that is too long, and report that as an error. No line is cut."""
        for line in lines:
            if len(line) > board.SCREEN_COLUMNS:
                self._station.faults.caught("screen", ValueError("too long: " + line))
                return [row for each in lines for row in wrap(each)]
        return lines
