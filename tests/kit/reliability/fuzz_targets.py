"""Each parser that we wrote, as a function of bytes that raises if anything goes wrong."""

import json
from binascii import crc32

from seacall.core.clock import Clock
from seacall.dsc.layouts import decode
from seacall.dsc.reception import Reception
from seacall.nav.nmea0183 import output
from seacall.nav.nmea0183.gps import Gps
from seacall.nbdp import code
from seacall.nbdp.arq.listener import Transcript
from seacall.nbdp.arq.protocol import ArqProtocol
from seacall.nbdp.fec import navtex
from seacall.nbdp.fec.printer import FecPrinter
from seacall.radio import plan
from seacall.radio.driver import BUSY
from seacall.radio.models import MODELS, make_driver
from seacall.services.navtex import nrx
from tests.kit.known_calls import CALLS
from tests.kit.nmea import line
from tests.kit.paths import ROOT
from tests.kit.rig import FIX, KEYS, Rig

_STORE = {
    path.name: path.read_bytes() for path in (ROOT / "tests/fixtures/store-format-1").iterdir()
}
_STORE_NAMES = sorted({name[:-2] for name in _STORE} | {"own-log", "navtex-log"})
_RADIOS = sorted(name for name, model in MODELS.items() if model.baud)


def _is_one_sentence(text):
    return text.isascii() and text.isprintable() and text.count("$") == text.count("*") == 1


def nmea(data):
    """Each line comes as it is, and again with a right checksum."""
    gps = Gps(Clock(), True)
    for body in data.split(b"\n"):
        for chunk in (b"$" + body + b"\n", line(body.decode("ascii", "ignore"))):
            gps.feed(bytearray(chunk), len(chunk))
    position = gps.position()
    assert position is None or position.lat_lon() is not None
    assert gps.utc_s() is None or 0 <= gps.utc_s() <= 86_400


def cat(data):
    """The first byte picks the radio, and each FF parts two of its replies."""
    name, clock = _RADIOS[data[0] % len(_RADIOS)], Clock()
    home = plan.dsc_simplex(8_414_500) if "hf" in MODELS[name].bands else plan.CHANNEL_70
    driver = make_driver(name, clock, [], home)
    jobs = [lambda: driver.tune(home), driver.check, driver.read_transmitting, driver.release]
    for index, reply in enumerate(data[1:].split(b"\xff") + [b""] * 300):
        if driver.status != BUSY or not index:
            if not reply:
                break
            jobs[index % len(jobs)]()
        driver.feed(bytearray(reply), len(reply))
        clock.advance(960)
        if driver.status == BUSY:
            driver.poll()
    assert driver.status != BUSY and len(driver.fault) <= 21


def dsc(data):
    """Symbols, of which those above 127 are unreadable, and then after FE keys."""
    from seacall_host.formats import report

    raw, _, keys = data.partition(b"\xfe")
    first, _, second = raw.partition(b"\xfd")
    symbols = [each if each < 128 else None for each in first]
    expansion = [each & 127 for each in second]  # the receiver gives one only if it is whole
    if not 2 <= len(symbols) <= 44 or symbols[0] is None:
        return
    check = "bad" if None in symbols else "ok"
    reception, call = Reception(symbols, check, expansion or None), decode(symbols, expansion)
    assert report.sentence(call).isprintable() and json.dumps(report.fields(reception, "hf"))
    assert all(map(_is_one_sentence, output.sentences(call)))
    rig = Rig(telex=True, nmea_out="all")
    rig.controller.hear(reception)
    rig.run(0.2)
    rig.press(*(("ok", "up", "down", "menu", "cancel")[key % 5] for key in keys[:6]))
    rig.type("log")
    assert all(each.isprintable() for each in rig.console) and "distress" not in rig.kinds()


def telex(data):
    """Signals, for a master, a slave, a listener and a mode B receiver."""
    signals = bytes((code.SIGNALS + bytes(1))[each % 36] for each in data)
    master, slave = ArqProtocol("200123456"), ArqProtocol("", "1234", "AB")
    master.call("002001234" if data[0] & 1 else "1234")
    master.write("TEXT 1")
    for station in (master, slave):
        rest = signals
        while len(rest) >= 3:
            count = station.awaited()
            assert len(station.cycle(rest[:count])) in (0, 1, 3)
            rest = rest[count:]
        assert station.read().isascii()
    transcript = Transcript([])
    for at in range(0, len(signals) - 3, 4):
        if all(signals[at : at + 3]):
            transcript.take(signals[at : at + 3], signals[at + 3], 1)
    printed, framer = [], navtex.Framer()
    printer = FecPrinter(printed, (), True)
    for each in data:
        printer.take(each % 36 - 1, (each & 64) - 20, (each & 128) // 2 - 20)
    framer.feed("".join(printed) + data.decode("ascii", "ignore").replace("\x7f", "") + "\x04")
    for message in framer.messages:
        if message.has_sound_id():
            assert all(map(_is_one_sentence, nrx.sentences(message, 0, 518_000, None, None)))


def console(data):
    rig = Rig(telex=True, navtex=True)
    for text in data.split(b"\n")[:6]:
        rig.inputs.console.data[:256] = (text[:255] + b"\n").ljust(256)
        rig.inputs.console.count = len(text[:255]) + 1
        rig.run(0.1)
    assert all(each.isprintable() for each in rig.console) and "distress" not in rig.kinds()


def store(data):
    """One record of a real store is replaced, with a right CRC. The button must still work."""
    rig, name = Rig(), _STORE_NAMES[data[0] % len(_STORE_NAMES)]
    record = b"\n%08x %s\n" % (crc32(data[1:]), data[1:])
    rig.files.contents = _STORE | dict.fromkeys((name + ".a", name + ".b"), record)
    rig.restart(errors_expected=True)
    for command in ("log", "ready", "directory"):
        rig.type(command)
    if rig.controller.settings.mmsi:
        rig.inputs.keys = KEYS["guard"]
        rig.run(0.1)
        rig.hold("distress", 3.2)
        for _ in range(100):
            if "distress" in rig.kinds():
                return
            rig.run(0.5)
        raise AssertionError("no alert")


def _bodies():
    for name, text in _STORE.items():
        for each in text.split(b"\n"):
            yield from [bytes([_STORE_NAMES.index(name[:-2])]) + each[9:]] * bool(each)


_LINES = "status|log json|call 200654321 8294|phone 002009990 +44 1|position 5410N 00753E 1235"
_LINES += "|telex arq 1234 8397\nsend A|telex call 200654321 8397 fec|navtex skip stations A"
_LINES += "|add 200654321 bravo\ncall bravo|navtex read EA01|set answer_tests off|unable busy"
# target: what the search starts from
SEEDS = {
    nmea: [FIX.encode(), b"GNGGA,235959.5,9000.0,S,18000.0,W,1,8\nGPZDA,000001,01,01,2027,,"],
    cat: [
        bytes([index]) + b"\xff".join([reply] * 4)
        for index in range(len(_RADIOS))
        for reply in (
            line("PICOA,20,90,RXF,8.4128"),
            b"FA00008412800;",
            b"\xfe\xfe\xe0\x94\xfb\xfd",
        )
    ],
    dsc: [bytes(symbols) + b"\xfe\0\0" for symbols, *_ in CALLS.values()],
    telex: [bytes([23, 34, 16, 10, 12, 34, 28, 0, 1, 29, 3, 33]), b"\0ZCZC EA01\nA,B\nNNNN\n"],
    console: [each.encode() for each in _LINES.split("|")],
    store: list(_bodies()),
}
