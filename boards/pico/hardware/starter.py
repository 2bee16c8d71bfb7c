"""The starter build: a breadboard, with a computer's sound card in place of a radio."""

from schemdraw import elements as elm
from seacall_pico import pins

from hardware.sheet import GROUND, HEADER, Sheet

_KEYS = ("DISTRESS", "OK", "CANCEL", "UP", "DOWN", "MENU", "RADIO")


def sheets() -> dict[str, Sheet]:
    panel, audio = _panel(), _audio()
    used = {name for sheet in (panel, audio) for _, name in sheet.flags}
    return {sheet.name: sheet for sheet in (_pico(used), panel, audio)}


def _pico(used: set[str]) -> Sheet:
    s = Sheet("starter_pico", "The Pico, from above, with USB at the top")
    flags = {f"GP{getattr(pins, name)}": name for name in used if hasattr(pins, name)}
    rows = [(n, name, -0.75 * min(n - 1, 40 - n)) for n, name in enumerate(HEADER, 1)]
    s.box("A1 Pico", 0, 7, rows[:20], rows[20:])
    for number, name, y in rows:
        if flag := flags.get(name) or {3: GROUND, 33: GROUND, 36: "3V3"}.get(number):
            x, side = (0, "left") if number <= 20 else (7, "right")
            s.flag((x, y), flag, side)
    s.note((-3, -15.8), "Leave the pins with no blue name unconnected.")
    return s


def _panel() -> Sheet:
    s = Sheet("starter_panel", "The buttons, the display and the buzzer")
    for index, name in enumerate(_KEYS):
        x, y = 6.5 * (index % 4), -4 * (index // 4)
        s.gpio((x, y), "KEY_" + name, "left")
        s.wire((x, y), (x + 1, y))
        button = elm.Button()
        button.flip()
        s.shunt(f"S{index + 1} {name}", (x + 1, y), button)

    s.gpio((0, -10), "DISPLAY_SCL", "left")
    s.gpio((0, -11.5), "DISPLAY_SDA", "left")
    s.wire((0, -10), (2, -10))
    s.wire((0, -11.5), (2, -11.5))
    terminals = [(2, "VCC", -9), (3, "SCL", -10), (4, "SDA", -11.5), (1, "GND", -12.5)]
    s.box("A2 OLED", 2, 4, terminals, [])
    s.rail((2, -9))
    s.ground((2, -12.5))
    s.note((5.75, -10.75), "Modules differ in pin order:\ngo by the printed names.")

    s.gpio((15, -10), "BUZZER", "left")
    s.part("R7 1k", (15, -10), (18, -10))
    s.box("BZ1 PIEZO", 18, 3, [(1, "+", -10), (2, "−", -11.5)], [])
    s.ground((18, -11.5))
    return s


def _audio() -> Sheet:
    s = Sheet("starter_audio", "Audio from the computer, and to it")
    # A third of the loudest headphone output, 2 V rms, stays between the ADC's rails.
    s.box("J1 HEADPHONES", -4, 4, [], [(1, "tip", 0), (2, "sleeve", -2)])
    s.ground((0, -2))
    s.part("C1 100n", (0, 0), (3, 0))
    s.part("R1 10k", (3, 0), (6, 0))
    s.wire((6, 0), (12, 0))
    s.pull_up("R2 10k", (7, 0))
    s.shunt("R3 10k", (7, 0))
    s.shunt("C2 10n", (10, 0))
    s.gpio((12, 0), "AUDIO_IN", "right")

    # R6 stands for a microphone, without which some computers do not turn the input on.
    s.gpio((-1, -6), "AUDIO_OUT", "left")
    s.part("R4 4.7k", (-1, -6), (2.5, -6))
    s.shunt("C3 10n", (2.5, -6))
    s.part("R5 47k", (2.5, -6), (6, -6))
    s.wire((6, -6), (11, -6))
    s.shunt("R6 2.2k", (6, -6))
    s.shunt("C4 10n", (8.5, -6))
    s.box("J2 MICROPHONE", 11, 4, [(1, "tip", -6), (2, "sleeve", -8)], [])
    s.ground((11, -8))
    s.note((-3.25, -9.8), "Leave the ring of each plug unconnected. Never plug J2 into a radio.")
    return s
