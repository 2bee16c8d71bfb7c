"""One distress call attempt (M.493-16 §11.1): its frequencies, and what became of each."""

from seacall.radio.outcome import UNCONFIRMED, Outcome
from seacall.radio.tuning import Tuning


class Attempt:
    def __init__(self, tunings: list[Tuning]) -> None:
        self.tuning = tunings[0]  # the one in hand
        self.to_do = tunings[1:]
        self.outcomes: list[Outcome] = []

    def take_next(self) -> None:
        self.tuning = self.to_do.pop(0)

    def skip(self) -> None:
        self.outcomes.append(Outcome(self.tuning, UNCONFIRMED, was_keyed=False))

    def skip_the_rest(self) -> None:
        while self.to_do:
            self.take_next()
            self.skip()

    def may_be_out_on(self) -> list[Tuning]:
        """Return where an answer could come, the confirmed frequencies first."""
        outcomes = sorted(self.outcomes, key=lambda each: bool(each.problem))
        return [each.tuning for each in outcomes if each.may_be_out]

    def missed(self) -> list[Outcome]:
        return [each for each in self.outcomes if each.problem]

    def doubt(self) -> Outcome | None:
        """Return the best of its keyings, if not one of them is confirmed."""
        missed = self.missed()
        if not missed or len(missed) < len(self.outcomes):
            return None
        return ([each for each in missed if each.may_be_out] or missed)[0]
