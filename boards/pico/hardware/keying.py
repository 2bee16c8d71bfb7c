"""Sheet 6: PTT with its time limit, and the sensing of the microphone's PTT."""

from schemdraw import elements as elm

from hardware.sheet import Sheet


def ptt() -> Sheet:
    s = Sheet("ptt", "6. PTT and microphone sense")
    _relay(s)
    _timer(s)
    _microphone(s)
    return s


def _relay(s: Sheet) -> None:
    """The LED's current comes from the GPIO itself, so nothing else can key the radio."""
    s.gpio((0, 0), "PTT", "left")
    s.wire((0, 0), (4, 0))
    s.shunt("R601 4.7k", (1, 0))  # 8.2k at most: RP2350 erratum E9
    s.part("R602 220", (4, 0), (9, 0))
    photo_relay(s, "U601", 9, 0)
    s.wire((8, -2), (9, -2))
    s.flag((8, -2), "TIME_UP", "left")
    s.part("L601 100µH", (14, 0), (17, 0))
    s.part("C601 10n", (17, 0), (17, -2))
    s.wire((17, 0), (20, 0))
    s.wire((14, -2), (20, -2))
    s.box("J601 PTT", 20, 3.5, [(1, "PTT", 0), (2, "return", -2)], [])


def photo_relay(s: Sheet, reference: str, x: float, y: float) -> None:
    led = [(1, "LED +", y), (2, "LED −", y - 2)]
    s.box(f"{reference} AQY212EH", x, 5, led, [(4, "contact", y), (3, "contact", y - 2)])


def _timer(s: Sheet) -> None:
    """The time limit is a counter, as damp would upset so slow an RC. PTT low resets it."""
    s.gpio((0, -8), "PTT", "left")
    s.part("R603 47k", (0, -8), (3, -8))
    collector = s.npn("Q601", (3, -8))
    s.pull_up("R604 10k", collector)
    s.wire(collector, (9, -7))
    left = [(16, "VCC", -6), (12, "RESET", -7), (8, "GND", -10.5)]
    right = [(3, "÷16384", -6), (11, "RS", -7.5), (10, "RTC", -9), (9, "CTC", -10.5)]
    s.box("U602 74HC4060", 9, 5, left, right)
    s.rail((9, -6))
    s.ground((9, -10.5))
    s.wire((14, -6), (19, -6))
    s.flag((19, -6), "TIME_UP", "right")
    s.part("D601 1N4148", (15, -6), (15, -7.5))
    s.wire((14, -7.5), (17, -7.5))
    s.wire((14, -9), (17, -9))
    s.wire((14, -10.5), (17, -10.5))
    s.part("R605 150k", (17, -7.5), (20, -7.5))
    s.part("R606 68k", (17, -9), (20, -9))
    s.part("C602 47n", (17, -10.5), (20, -10.5))
    s.wire((20, -7.5), (20, -10.5))
    s.decouple("C603 100n", (22, -8))
    s.note((9, -12), "Leave U602's other outputs unconnected.")


def _microphone(s: Sheet) -> None:
    """The radio powers its own side. D602 keeps that side from lifting a 3 V PTT line."""
    terminals = [(1, "8–16 V", -15), (2, "return", -17), (3, "mic PTT", -19)]
    s.box("J602 MIC", -3.5, 3.5, [], terminals)
    s.part("R607 1.5k", (0, -15), (3, -15))
    s.part("D602 BZX55C3V3", (3, -17), (3, -15), elm.Zener())
    s.wire((0, -17), (3, -17))
    s.part("R608 470", (3, -15), (9, -15))
    s.wire((9, -17), (7, -17), (7, -19))
    s.part("D603 1N4148", (7, -19), (3.5, -19))
    s.part("C604 10n", (0.75, -17), (0.75, -19))
    s.wire((0, -19), (3.5, -19))
    led = [(1, "LED +", -15), (2, "LED −", -17)]
    s.box("U603 PC817", 9, 5, led, [(4, "C", -15), (3, "E", -17)])
    s.part("R609 10k", (17, -15), (14, -15))
    s.rail((17, -15))
    s.wire((14, -17), (19, -17))
    s.shunt("R610 10k", (16.5, -17))
    collector = s.npn("Q602", (19, -17))
    s.pull_up("R611 4.7k", collector)
    s.wire(collector, (22, -16))
    s.gpio((22, -16), "KEY_MIC", "right")

    # On many radios both PTTs are one wire. Q603 hides our own keying, and the radio's lag after.
    s.gpio((0, -22.5), "PTT", "left")
    s.part("D604 1N4148", (0, -22.5), (3.5, -22.5))
    s.part("R612 1k", (3.5, -22.5), (7, -22.5))
    s.shunt("C605 1µ", (7, -22.5))
    s.part("R613 47k", (7, -22.5), (13.5, -22.5))
    s.wire(s.npn("Q603", (13.5, -22.5)), (14.5, -17))
