"""Loads each service when it is first wanted, so that one that is never used takes no heap."""

from seacall.station.procedure import Procedure
from seacall.station.service import Service
from seacall.store.settings import Settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeAlias

    # Its name, the least and the most words after that, their form, and what it does.
    Command: TypeAlias = tuple[str, int, int, str, str]


class ServiceEntry:
    """What must be known of a service before it is loaded.

    Its package has a module `procedure`, with a Service that is named after the package, and a
    module `panel`, which `ui/services.py` describes.
    """

    def __init__(
        self,
        package: str,
        commands: "tuple[Command, ...]",
        setting: str = "",
        call_format: int = 0,
        text_command: str = "",
        always_runs: "Callable[[Settings], object] | None" = None,
    ) -> None:
        self.name = package.split(".")[-1]
        self.commands = commands
        self.setting = setting  # if there is one, the main menu offers the service only with it
        self.call_format = call_format  # the format specifier of the calls that it takes
        self.text_command = text_command  # its line is handed on as typed, and not as words
        self.always_runs = always_runs  # whether these settings need it loaded from the start
        self._package = package

    def module(self, name: str) -> "Any":
        return __import__(self._package + "." + name, None, None, ("",))


class ServiceLoader:
    """A service is made from `watch` and its name, and then joins `procedures`."""

    def __init__(
        self, entries: tuple[ServiceEntry, ...], watch: object, procedures: list[Procedure]
    ) -> None:
        self.entries = entries
        self.loaded: list[Service] = []
        self.each_block: list[Service] = []
        self._watch = watch
        self._procedures = procedures

    def entry(self, name: str) -> ServiceEntry:
        return next(entry for entry in self.entries if entry.name == name)

    def for_format(self, specifier: int | None) -> ServiceEntry | None:
        for entry in self.entries:
            if entry.call_format and entry.call_format == specifier:
                return entry
        return None

    def get(self, name: str) -> Service:
        for service in self.loaded:
            if service.name == name:
                return service
        make = getattr(self.entry(name).module("procedure"), name[0].upper() + name[1:])
        made: Service = make(self._watch, name)
        self.loaded.append(made)
        self._procedures.append(made)
        if made.needs_each_block:
            self.each_block.append(made)
        return made
