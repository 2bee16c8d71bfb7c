"""From one SDR's samples to calls: on one tuning, or hopping among several.

A server does not say where in its stream a retuning took effect, and that may be some tenths of a
second later. So the hopper does not wait for one. It retunes at a steady pace, and looks for dots
at the places of each recent tuning. The place shows which tuning they are in, and it goes there.
"""

from collections.abc import Callable, Sequence
from math import inf

import numpy as np

from seacall.dsc.reception import Reception
from seacall_host.decode.decoder import DSC, Decoded
from seacall_host.decode.merger import DecodedCall
from seacall_host.iq.channels import Channel
from seacall_host.iq.decoder import IqDecoder
from seacall_host.iq.samples import IQ
from seacall_host.iq.watch import dots
from seacall_host.iq.watch.plans import Span

Heard = list[tuple[Reception, int]]  # each call, and its frequency

_STEP_S = dots.WINDOW_S / 2
_PASS_STEPS = 18  # 1.44 s, which leaves time to come back before the 2 s of dots are over
_LONGEST_VISIT_STEPS = 4
_LATEST_S = 0.6  # that a tuning's samples may come after the next was asked for
_HANG_S = 1.2  # for a fade, or for the SDR to come back
_LONGEST_CALL_S = 16.0  # with its dots, and the wait for its decision
_LONGEST_STAY_S = 60.0  # longer than an attempt of five alerts
_FORGET_STEPS = 20  # about two passes' worth of looking at one place


class Parked:
    """Decodes one span all the time."""

    def __init__(self, span: Span, rate: int, ppm: float) -> None:
        wanted = [Channel(hz, frozenset({DSC})) for hz in span.watched_hz]
        self._decoder = IqDecoder(span.centre_hz, rate, wanted, ppm)

    def feed(self, samples: IQ) -> Heard:
        return _calls(self._decoder.feed(samples))

    def finish(self) -> Heard:
        return _calls(self._decoder.finish())


class Hopper:
    """Visits each span in turn, and stays where a call begins. Its clock is the sample count."""

    def __init__(
        self, spans: Sequence[Span], rate: int, ppm: float, tune: Callable[[int], None]
    ) -> None:
        self._spans, self._rate, self._ppm, self._tune = spans, rate, ppm, tune
        self._finders = {
            hz: dots.DotFinder(hz / (1 + ppm / 1e6) - span.centre_hz, _reach_hz(hz))
            for span in spans
            for hz in span.watched_hz
        }
        self._visit_steps = min(_LONGEST_VISIT_STEPS, _PASS_STEPS // len(spans))
        self._step = round(_STEP_S * rate)
        self._taper = np.hanning(round(dots.WINDOW_S * rate)).astype(np.float32)
        self._window = np.zeros(len(self._taper), np.complex64)
        self._filled = 0  # of the window's last step
        self._now_s = 0.0
        self._tuned_s = dict.fromkeys(spans, -inf)  # when each was last the one asked for
        self._parked: Parked | None = None
        self._parked_s = self._heard_s = 0.0  # when it stopped, and last had a call since
        # By frequency, then by place: when each call that is coming in last had a signal,
        self._calls: dict[int, dict[int, float]] = {hz: {} for hz in self._finders}
        # and for how many more looks a signal is ignored that has proved to be no call.
        self._ignored: dict[int, dict[int, int]] = {hz: {} for hz in self._finders}
        self._span, self._steps_left = spans[0], self._visit_steps
        tune(self._span.centre_hz)

    def feed(self, samples: IQ) -> Heard:
        heard = []
        while len(samples):
            room = self._step - self._filled
            part, samples = samples[:room], samples[room:]
            self._window[-room:][: len(part)] = part
            self._filled += len(part)
            if self._filled == self._step:
                heard += self._take_step()
                self._window[: -self._step] = self._window[self._step :]
                self._filled = 0
        return heard

    def finish(self) -> Heard:
        parked, self._parked = self._parked, None
        for places in self._calls.values():
            places.clear()
        return parked.finish() if parked else []

    def is_held(self) -> bool:
        """Tell whether calls have kept it from the other spans for too long to claim them."""
        return self._parked is not None and self._now_s - self._parked_s > _LONGEST_STAY_S

    def _take_step(self) -> Heard:
        self._now_s += _STEP_S
        self._tuned_s[self._span] = self._now_s
        spectrum = np.asarray(np.fft.fft(self._window * self._taper), np.complex64)
        if self._parked:
            heard = self._parked.feed(self._window[-self._step :])
            if any(call.rings() for call, _ in heard):
                self._heard_s = self._now_s
            if self._now_s - self._heard_s > _LONGEST_CALL_S:
                for hz, places in self._calls.items():
                    self._ignored[hz] |= dict.fromkeys(places, _FORGET_STEPS)
            elif self._follow_calls(self._span, spectrum):
                return heard
            self._visit_next()
            return heard + self.finish()
        for span, tuned_s in self._tuned_s.items():
            if self._now_s - tuned_s <= _LATEST_S and self._follow_calls(span, spectrum):
                self._visit(span)
                self._parked = Parked(span, self._rate, self._ppm)
                self._parked_s = self._heard_s = self._now_s
                return self._parked.feed(self._window)
        self._steps_left -= 1
        if not self._steps_left:
            self._visit_next()
        return []

    def _follow_calls(self, span: Span, spectrum: IQ) -> bool:
        """Tell whether a call is coming in within the span."""
        for hz in span.watched_hz:
            levels = self._finders[hz].levels(spectrum)
            calls, ignored = self._calls[hz], self._ignored[hz]
            for place in list(ignored):
                is_there = dots.has_signal(levels, place)
                ignored[place] = _FORGET_STEPS if is_there else ignored[place] - 1
                if not ignored[place]:
                    del ignored[place]
            for place in list(calls):
                if dots.has_signal(levels, place):
                    calls[place] = self._now_s
                elif self._now_s - calls[place] >= _HANG_S:
                    del calls[place]
            if (found := self._finders[hz].find(levels, ignored)) is not None:
                calls[found] = self._now_s
        return any(self._calls[hz] for hz in span.watched_hz)

    def _visit_next(self) -> None:
        self._visit(self._spans[(self._spans.index(self._span) + 1) % len(self._spans)])

    def _visit(self, span: Span) -> None:
        if span != self._span:
            self._tune(span.centre_hz)
        self._span, self._steps_left = span, self._visit_steps


def _reach_hz(hz: int) -> float:
    return Channel(hz, frozenset()).reach_hz


def _calls(found: list[Decoded]) -> Heard:
    return [
        (each.reception, round(each.origin.assigned_hz))
        for each in found
        if isinstance(each, DecodedCall) and each.origin.assigned_hz
    ]
