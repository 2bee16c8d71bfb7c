"""What Kenwood's and Yaesu's text protocols share: two letters, digits, and `;`.

A setting gets no answer, so only a query shows that it worked. `?;` is not taken as an answer,
as it does not say which command it refuses.
"""

from seacall.radio.drivers.cat import WRONG_PASSBAND, CatDriver
from seacall.radio.drivers.exchanges import Exchange

UNKEY_MS = 100  # a radio ignores some commands just after it has transmitted

_SETTING_MS = 40  # time to carry out one command, as the older radios have small buffers


def setting(text: str, shown: bool = False, wait_ms: int = _SETTING_MS) -> Exchange:
    return Exchange(text.encode() + b";", None, shown=shown, wait_ms=wait_ms)


def query(name: str, values: tuple[str, ...], fault: str = "") -> Exchange:
    """Return a query that wants one of `values`, in which "?" stands for any character."""
    wanted = tuple((name + value).encode() for value in values)
    # The length must be right, or a lost byte would move one field into another's place.
    answer = name + "?" * len(values[0]) + ";"
    return Exchange(name.encode() + b";", answer.encode(), wanted, fault)


def plan_passband(
    texts: str, settings: list[Exchange], queries: list[Exchange], name_length: int = 2
) -> None:
    """Add the filter's settings, and a query for each. After `=` comes an answer that differs."""
    for text in texts.split():
        command, _, answer = text.partition("=")
        settings.append(setting(command, True))
        value = answer or command[name_length:]
        queries.append(query(command[:name_length], (value,), WRONG_PASSBAND))


def hop_steps(digits: str) -> list[Exchange]:
    return [setting("FA" + digits), query("FA", (digits,))]


class AsciiDriver(CatDriver):
    def _take(self, byte: int) -> None:
        self._keep(byte)
        if byte == 0x3B:  # ;
            self._offer()
        elif not 0x20 <= byte < 0x7F:
            self._length = 0
