"""Print what the modem computes from seeded, hostile audio, for comparing one Python with another.

No float touches the input, so every difference is the modem's own.
"""

import sys
from array import array

from seacall.dsc.rx.decision import Decision
from seacall.dsc.rx.receiver import Receiver
from seacall.dsc.transmitter import Transmitter
from seacall.nbdp.arq.link import ArqLink
from seacall.nbdp.arq.protocol import ArqProtocol
from seacall.nbdp.fec.receiver import FecReceiver
from seacall.nbdp.fec.sender import FecSender
from tests.kit.known_calls import symbols_of
from tests.kit.signals.audio import Random


def digest(numbers):
    total = 0
    for number in numbers:
        total = (total * 31 + number) % 1000003
    return total


def traced_take(self, costs, *flags, take=Decision.take):
    print("costs", digest(costs), *flags)
    return take(self, costs, *flags)


def trace(seed):
    random = Random(seed)
    band = "hf" if seed % 4 == 3 else "vhf"
    transmitter = Transmitter(band, 100, pre_emphasis=seed % 2 == 0)
    symbols = [120, 0] + [random.below(100) for _ in range(8)] + [117]
    expansion = [100, 1, 2, 3, random.below(100), 127]
    repeats = 0
    gain = (1, 30, 1000, 50000)[random.below(4)]  # of 1000: from -60 dBFS to a square wave
    noise = 1 + gain * random.below(150 if band == "hf" else 50)
    if seed % 8 >= 6:  # alerts that can only be read together
        symbols, expansion, repeats = symbols_of("sinking"), None, 4
        gain, noise = 30, 8800 if band == "hf" else 2100
    transmitter.start(symbols, expansion)
    dc = random.below(3) * (random.below(40000) - 20000)
    receiver = Receiver(band, 1700 + (random.below(200) - 100 if band == "hf" else 0))
    audio = array("h", bytes(2 * 960))
    while transmitter.busy:
        count = transmitter.fill(audio, 0, 1 + random.below(960))
        print("sent", digest(audio[:count]))
        for i in range(count):
            sample = audio[i] * gain // 1000 + random.below(2 * noise) - noise + dc
            audio[i] = max(-32768, min(32767, sample))
        receiver.feed(audio, count)
        print("busy", receiver.busy)
        if repeats and not transmitter.busy:
            repeats -= 1
            transmitter.start(symbols)
    receiver.flush()
    for call in receiver.calls:
        print("call", call.check, call.symbols, call.expansion, call.age)


def trace_telex(seed):
    """A mode B transmission, and the start of an ARQ contact."""
    random = Random(seed)
    gain = (30, 1000, 50000)[seed % 3]
    noise = 1 + gain * random.below(60)

    def spoil(audio):
        for i in range(len(audio)):
            sample = audio[i] * gain // 1000 + random.below(2 * noise) - noise
            audio[i] = max(-32768, min(32767, sample))

    sender, receiver = FecSender(), FecReceiver(1700 + random.below(80) - 40)
    sender.write("RYRY 73")
    sender.start()
    sender.finish()
    audio, reply = array("h", bytes(2 * 240)), array("h", bytes(2 * 240))
    while sender.fill(audio, 0, 240) == 240:
        spoil(audio)
        receiver.feed(audio, 240)
        print("fec", digest(receiver._tracker.scorer.costs), receiver._search.score)
    print("printed", [ord(character) for character in "".join(receiver.printed)])
    master, slave = ArqLink(ArqProtocol("200123456"), 240), ArqLink(ArqProtocol("", "1234"), 240)
    master.call("1234")
    master.protocol.write("QRV?")
    for _ in range(140):
        heard = audio[:]
        master.step(reply, 0, audio)
        spoil(heard)
        slave.step(heard, 0, reply)
        spoil(reply)
        print(
            "arq", master.protocol.state, slave.ptt_sample, digest(slave._demodulator._fits.results)
        )
    print("read", slave.protocol.read())


if __name__ == "__main__":
    Decision.take = traced_take
    for seed in range(int(sys.argv[1])):
        trace(seed)
        if seed % 4 == 0:
            trace_telex(seed // 4)
