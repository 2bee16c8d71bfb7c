"""The form that relays a distress which was seen, or heard by voice (M.493-16 Annex 3 §5.3)."""

from seacall.dsc import symbols as sym
from seacall.dsc.address import identity_text
from seacall.dsc.position import Area, Position
from seacall.radio import plan
from seacall.radio.tuning import Tuning
from seacall.station.calls import classes
from seacall.ui import text
from seacall.ui.dialogs import Dialogs
from seacall.ui.menus import forms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.ui.dialogs import Choices

_MF_DISTRESS_HZ = 2_187_500


class ObservedRelay:
    """It asks one thing after another. The first choice of each is the default."""

    def __init__(self, dialogs: Dialogs) -> None:
        self._dialogs = dialogs
        self._settings = dialogs.station.settings
        self._casualty: str | None = None
        self._nature = sym.UNDESIGNATED
        self._position: Position | None = None
        title = "SHIP IN DISTRESS"
        dialogs.menu(
            title,
            [
                ("MMSI NOT KNOWN", lambda: self._ask_nature(None)),
                ("TYPE ITS MMSI", lambda: forms.ask_mmsi(dialogs, title, self._ask_nature)),
            ],
        )

    def _ask_nature(self, casualty: str | None) -> None:
        self._casualty = casualty
        forms.ask_nature(self._dialogs, self._ask_position)

    def _ask_position(self, nature: int) -> None:
        self._nature = nature
        self._dialogs.menu(
            "ITS POSITION",
            [
                ("NOT KNOWN", lambda: self._ask_whom(None)),
                ("TYPE IT", lambda: forms.ask_position(self._dialogs, self._ask_whom)),
            ],
        )

    def _ask_whom(self, position: Position | None) -> None:
        dialogs, title, self._position = self._dialogs, "RELAY IT TO", position

        def ask_area() -> None:
            here = dialogs.station.navigator.position()
            forms.ask_area(dialogs, here, lambda area: self._confirm(None, area))

        choices: Choices = [
            ("ONE STATION", lambda: forms.ask_station(dialogs, title, self._confirm))
        ]
        if self._settings.band == "hf":
            choices.append(("AN AREA", ask_area))
        if self._settings.band == "vhf" or self._uses_mf():
            choices.append(("ALL SHIPS", lambda: self._confirm(None)))
        dialogs.menu(title, choices)

    def _confirm(self, to: str | None, area: Area | None = None, dsc: Tuning | None = None) -> None:
        dialogs, settings, relays = self._dialogs, self._settings, self._dialogs.watch.relays
        tuning = dsc or self._usual_tuning()

        def send() -> None:
            relays.relay_observed(self._casualty, self._nature, self._position, to, area, tuning)

        def ask_dsc() -> None:
            forms.ask_dsc(dialogs, to, sym.DISTRESS, lambda chosen: self._confirm(to, area, chosen))

        warning = classes.warning(settings, relays.make_relay(to, area), tuning)
        if not (warning or to):
            warning = "USUALLY ONLY THE COAST RELAYS TO MANY."  # Annex 4 §3.4
        choices: Choices = [("NO", dialogs.back), ("SEND DISTRESS RELAY", dialogs.closing(send))]
        if tuning.channel is None:
            choices.append(("DSC " + forms.dsc_text(tuning), ask_dsc))
        choices.append(("CHECK WHAT IT SAYS", self._show))
        dialogs.menu(forms.relay_question(to, area), choices, warning)

    def _show(self) -> None:
        ship = "SHIP " + identity_text(self._casualty) if self._casualty else "UNKNOWN SHIP"
        what = text.nature_line(self._nature), text.position_line(self._position)
        self._dialogs.tell("THE RELAY SAYS", ship, *what)

    def _uses_mf(self) -> bool:
        settings = self._settings
        return _MF_DISTRESS_HZ in settings.watch_hz + settings.alert_frequencies_hz

    def _usual_tuning(self) -> Tuning:
        """Return 2187.5 kHz for a station that uses MF, and otherwise its main frequency."""
        if self._settings.band == "hf" and self._uses_mf():
            return plan.dsc_simplex(_MF_DISTRESS_HZ)
        return self._dialogs.watch.calls.tuning_for(None, sym.DISTRESS)
