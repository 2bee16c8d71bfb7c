"""One distress call attempt (M.493-16 §11.1): its frequencies, and what became of each."""

from seacall.radio.outcome import UNCONFIRMED, Outcome
from seacall.radio.tuning import Tuning

_ANSWER_FROM_S = 55  # M.541 has 1 minute, and the scan must have begun by then
_ANSWER_WITHIN_S = 180  # and at most 2¾ minutes


class Attempt:
    def __init__(self, tunings: list[Tuning], is_reversed: bool = False) -> None:
        tunings = list(reversed(tunings)) if is_reversed else tunings
        self.is_reversed = is_reversed
        self.is_second_try = False  # the operator sent it after an unconfirmed one
        self.is_multi_frequency = len(tunings) > 1
        self.earlier: list[Tuning] = []  # where an answer to the attempt before may yet come
        self.first_s = self.last_s = 0  # when its first and its last keying ended
        self.tuning = tunings[0]  # the current one
        self.to_do = tunings[1:]
        self.outcomes: list[Outcome] = []

    def note(self, outcome: Outcome, now_s: int) -> None:
        if not self.outcomes:
            self.first_s = now_s
        self.last_s = now_s
        self.outcomes.append(outcome)

    def may_have_missed_ack(self) -> bool:
        """Tell whether we were still sending when a coast station could first have answered.

        An antenna tuner can make an attempt on several bands last that long.
        """
        return self.last_s - self.first_s > _ANSWER_FROM_S

    def still_awaited(self, now_s: int) -> list[Tuning]:
        if not self.outcomes:
            return self.earlier
        return self.may_be_out_on() if now_s - self.last_s < _ANSWER_WITHIN_S else []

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
        outcomes = list(reversed(self.outcomes)) if self.is_reversed else self.outcomes
        sure = [each.tuning for each in outcomes if not each.problem]
        return sure + [each.tuning for each in outcomes if each.problem and each.may_be_out]

    def missed(self) -> list[Outcome]:
        return [each for each in self.outcomes if each.problem]

    def is_unconfirmed(self) -> bool:
        doubt = self.doubt()
        return doubt is not None and doubt.problem == UNCONFIRMED

    def doubt(self) -> Outcome | None:
        """Return the best of its keyings, if not one of them is confirmed."""
        missed = self.missed()
        if not missed or len(missed) < len(self.outcomes):
            return None
        return ([each for each in missed if each.may_be_out] or missed)[0]
