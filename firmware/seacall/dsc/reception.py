"""A call as the receiver decided it."""

from seacall.dsc.symbols import FORMAT_DISTRESS

# From the format specifier to the EOS. A literal takes no heap; a test holds it to the layouts.
ALERT_SYMBOLS = 16

OK = "ok"  # the ECC verifies and no other call is nearly as likely
REPAIRED = "repaired"  # probable, but less sure: never acted on automatically (§10.3)
BAD = "bad"  # the ECC fails; the symbols that are in doubt are None


class Reception:
    by_watch_receiver = False  # set by the controller, for a board that keeps a trace

    def __init__(
        self,
        symbols: list[int | None],
        check: str,
        expansion: list[int] | None = None,
        age: int = 0,
    ) -> None:
        self.symbols = symbols  # from the format specifier, once, to the EOS
        self.check = check
        self.expansion = expansion  # M.821, first specifier to EOS; only if its own ECC verifies
        self.age = age  # samples from the start of the phasing to the end of the deciding block

    def rings(self) -> bool:
        """Return whether to tell the operator: a bad call only if it is a known ship's alert."""
        symbols = self.symbols
        return self.check != BAD or (
            len(symbols) > 5 and symbols[0] == FORMAT_DISTRESS and None not in symbols[1:6]
        )
