"""The menu that changes what the armed button sends, or what our standing alert says."""

from seacall.nav.navigator import Fix
from seacall.ui.button import Button
from seacall.ui.dialogs import Dialogs
from seacall.ui.menus import forms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.ui.dialogs import Choices


def open_alert_menu(dialogs: Dialogs, button: Button) -> None:
    own = dialogs.watch.distress

    def change(nature: int | None, typed: Fix | None) -> None:
        dialogs.close()
        if not own.stands():
            button.arm(nature)
            button.typed = typed or button.typed
        else:  # the alert alone holds it, or the button would undo a later correction
            button.arm()
            own.amend(nature, typed)
            when = "THE NEXT REPEAT SAYS SO." if own.will_repeat() else "IT HAS NOT BEEN SENT."
            dialogs.tell("ALERT CHANGED", when + " HOLD DISTRESS TO SEND IT NOW.")

    def toggle_telex() -> None:
        change(None, None)
        button.by_telex = not button.by_telex

    choices: Choices = [
        ("NATURE OF DISTRESS", lambda: forms.ask_nature(dialogs, lambda n: change(n, None))),
        ("TYPE THE POSITION", lambda: forms.ask_fix(dialogs, lambda fix: change(None, fix))),
    ]
    if dialogs.station.settings.telex and not own.stands():
        choices.append(("FOLLOW BY VOICE" if button.by_telex else "FOLLOW BY TELEX", toggle_telex))
    dialogs.menu("CHANGE, THEN HOLD", choices)
