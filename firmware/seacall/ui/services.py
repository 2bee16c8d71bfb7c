"""The way from the panel and the console to each service (see `services/service.py`).

The module `panel/NAME_panel.py` is loaded with its service, and has:

    class Screen(View)                 made from the Dialogs; shown while the service is at work
    def open_menu(dialogs)             for its row of the main menu
    def obey(watch, words)             for its console command; the words are as they were typed

`obey` answers through `station.say`, or returns a generator of lines for a long answer. It and the
menus refuse by raising Refused or ValueError. Any other exception is the service's error.
"""

from seacall.core.procedure import IDLE, Refused
from seacall.station.watch import Watch
from seacall.store.settings import Settings
from seacall.ui.dialogs import Dialogs
from seacall.ui.view import View

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from seacall.services.service import Service
    from seacall.ui.dialogs import Action, Choices


def _module(name: str) -> "Any":
    return __import__(f"seacall.services.{name}.panel", None, None, ("obey",))


class Commands:
    """The functions of a service's panel module, behind a guard against their errors."""

    def __init__(self, name: str) -> None:
        self._name = name

    def obey(self, watch: Watch, words: list[str]) -> "Any":
        return self.run(watch, "obey", watch, words)

    def send(self, watch: Watch, line: str) -> None:
        self.run(watch, "send", watch, line)

    def run(self, watch: Watch, function: str, *arguments: object) -> "Any":
        try:
            return getattr(_module(self._name), function)(*arguments)
        except (Refused, ValueError, OSError):
            raise
        except Exception as error:
            watch.service(self._name).fail(error)
        raise Refused("SOFTWARE ERROR")


def panel_of(name: str) -> Commands:
    return Commands(name)


def menu_rows(dialogs: Dialogs) -> "Choices":
    def opening(name: str) -> "Action":
        return lambda: panel_of(name).run(dialogs.watch, "open_menu", dialogs)

    return [(name.upper(), opening(name)) for name in _offered(dialogs.station.settings)]


def _offered(settings: Settings) -> list[str]:
    switched = (("atis", settings.atis), ("telex", settings.telex), ("navtex", settings.navtex))
    return ["telephone"] + [name for name, is_on in switched if is_on]


class ServiceScreens(View):
    """Shows the first service that is at work, unless it would hide distress traffic."""

    def __init__(self, dialogs: Dialogs) -> None:
        super().__init__(dialogs.watch)
        self._dialogs = dialogs
        self._screens: dict[str, View] = {}
        self._shown: Service | None = None

    def is_active(self) -> bool:
        for service in self.watch.services:
            if service.HAS_SCREEN and service.state != IDLE:
                try:
                    if not service.yields_screen():
                        self._shown = service
                        return True
                except Exception as error:
                    service.fail(error)
        return False

    def lines(self) -> list[str]:
        assert self._shown is not None
        try:
            return self._screen(self._shown.name).lines()
        except Exception as error:
            self._shown.fail(error)
            return []

    def press(self, key: int) -> None:
        assert self._shown is not None
        try:
            self._screen(self._shown.name).press(key)
        except Refused:
            raise
        except Exception as error:
            self._shown.fail(error)

    def _screen(self, name: str) -> View:
        if name not in self._screens:
            self._screens[name] = _module(name).Screen(self._dialogs)
        return self._screens[name]
