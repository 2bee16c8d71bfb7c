"""A schematic sheet that knows its own nets, so that ngspice can simulate what is drawn."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import schemdraw
from schemdraw import elements as elm
from schemdraw.segments import SegmentText
from schemdraw.types import Halign
from seacall_pico import pins

Point = tuple[float, float]
PinRow = tuple[int, str, float]  # number, name, y

GROUND = "GND"
# The Pico's header, from pin 1.
HEADER = (
    *("GP0", "GP1", "GND", "GP2", "GP3", "GP4", "GP5", "GND", "GP6", "GP7"),
    *("GP8", "GP9", "GND", "GP10", "GP11", "GP12", "GP13", "GND", "GP14", "GP15"),
    *("GP16", "GP17", "GND", "GP18", "GP19", "GP20", "GP21", "GND", "GP22", "RUN"),
    *("GP26", "GP27", "AGND", "GP28", "VREF", "3V3", "3V3_EN", "GND", "VSYS", "VBUS"),
)
_SYMBOLS = {"R": elm.ResistorIEC, "C": elm.Capacitor, "L": elm.Inductor2, "D": elm.Diode}
_LINE_HEIGHT = 0.4
_FLAG_COLOUR = "#0b57a4"
_NOTE_COLOUR = "#555555"


@dataclass
class Part:
    reference: str
    value: str
    terminals: dict[int, Point]  # by pin number; of two, 1 is the anode or +
    unit: str = ""  # which amplifier of a quad


class Sheet:
    """Everything stands at stated coordinates. Wires join where one ends, never where two cross."""

    def __init__(self, name: str, title: str) -> None:
        self.name = name
        self.parts: list[Part] = []
        self.flags: list[tuple[Point, str]] = []
        self._title = title
        self._wires: list[tuple[Point, Point]] = []
        self._drawing = schemdraw.Drawing(canvas="svg", show=False)
        self._drawing.config(font="sans-serif", lw=1.3, bgcolor="white", margin=0.9)

    def wire(self, *points: Point) -> None:
        for start, end in pairwise(points):
            self._wires.append((start, end))
            self._line(start, end)

    def part(
        self,
        label: str,
        start: Point,
        end: Point,
        symbol: elm.Element2Term | None = None,
        side: str = "right",
    ) -> None:
        """Draw a part with two leads. `label` is its reference and value: "R101 10k"."""
        reference, value = label.split(" ", 1)
        self._drawing.add((symbol or _SYMBOLS[reference[0]]()).endpoints(start, end))
        self.parts.append(Part(reference, value, {1: start, 2: end}))
        x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        if start[1] == end[1]:
            self.text((x, y + 0.6), label)
        elif side == "right":
            self.text((x + 0.45, y), f"{reference}\n{value}", "left")
        else:
            self.text((x - 0.45, y), f"{reference}\n{value}", "right")

    def shunt(self, label: str, at: Point, symbol: elm.Element2Term | None = None) -> None:
        """Draw a part from `at` down to ground."""
        self.part(label, at, (at[0], at[1] - 2), symbol)
        self.ground((at[0], at[1] - 2))

    def pull_up(self, label: str, at: Point, rail: str = "3V3") -> None:
        self.part(label, (at[0], at[1] + 2), at)
        self.rail((at[0], at[1] + 2), rail)

    def decouple(self, label: str, at: Point) -> None:
        self.rail(at)
        self.shunt(label, at)

    def trimmer(self, label: str, top: Point) -> Point:
        """Draw a trimmer 3 tall, and return its wiper."""
        x, y = top
        bottom, wiper = (x, y - 3), (x + 1, y - 1.5)
        self.part(label, top, bottom, side="left")
        self._drawing.add(elm.Arrow(headwidth=0.2).at(wiper).to((x + 0.2, wiper[1])))
        self.parts[-1].terminals = {1: bottom, 2: wiper, 3: top}
        return wiper

    def transformer(self, label: str, at: Point) -> None:
        """Draw a transformer 2 wide and 3 tall, from its top left corner."""
        x, y = at
        self._drawing.add(elm.Transformer().right().at((x + 0.5, y - 2.3)).anchor("p2"))
        corners = {1: (x, y), 2: (x, y - 3), 3: (x + 2, y), 4: (x + 2, y - 3)}
        for corner_x, corner_y in corners.values():
            coil_x = x + (0.5 if corner_x == x else 1.5)
            coil_y = y - (0.7 if corner_y == y else 2.3)
            self._line((corner_x, corner_y), (coil_x, corner_y), (coil_x, coil_y))
        self._add(label, corners, (x + 1, y + 0.6))

    def npn(self, reference: str, base: Point) -> Point:
        """Draw a transistor with its emitter grounded, and return its collector."""
        x, y = base
        self._drawing.add(elm.BjtNpn(circle=True).right().at((x + 0.25, y)))
        self._line(base, (x + 0.25, y))
        collector, emitter = (x + 1, y + 1), (x + 1, y - 1)
        self._line((x + 1, y + 0.65), collector)
        self._line((x + 1, y - 0.65), emitter)
        self.ground(emitter)
        self.parts.append(Part(reference, "2N3904", {1: emitter, 2: base, 3: collector}))
        self.text((x + 1.5, y), f"{reference}\n2N3904", "left")
        return collector

    def amplifier(self, reference: str, unit: str, plus: Point) -> None:
        """Draw a quarter of an MCP6004. From `plus`, − is at (0, 1.25) and the output at (3, 0)."""
        x, y = plus
        numbers = {"A": (3, 2, 1), "B": (5, 6, 7), "C": (10, 9, 8), "D": (12, 13, 14)}[unit]
        ends = (plus, (x, y + 1.25), (x + 3, y))
        self._drawing.add(elm.Opamp().right().at((x + 0.5, y)).anchor("in2"))
        self._line(plus, (x + 0.5, y))
        self._line(ends[1], (x + 0.5, y + 1.25))
        self._line((x + 2.65, y + 0.625), (x + 3, y + 0.625), ends[2])
        places = ((x + 0.25, y + 0.22), (x + 0.25, y + 1.47), (x + 2.75, y + 0.9))
        for number, place in zip(numbers, places, strict=True):
            self.text(place, str(number), size=9)
        self.text((x + 1.5, y - 0.5), reference + unit, "left")
        self.parts.append(Part(reference, "MCP6004", dict(zip(numbers, ends, strict=True)), unit))

    def box(
        self, label: str, x: float, width: float, left: Sequence[PinRow], right: Sequence[PinRow]
    ) -> None:
        """Draw a chip or a connector. Its leads end at `x` and `x + width`."""
        heights = [y for _, _, y in (*left, *right)]
        top, bottom = max(heights) + 0.5, min(heights) - 0.5
        near, far = x + 0.75, x + width - 0.75
        self._line((near, top), (far, top), (far, bottom), (near, bottom), (near, top))
        terminals = {}
        for rows, end, edge, inward in ((left, x, near, 1), (right, x + width, far, -1)):
            for number, name, y in rows:
                terminals[number] = (end, y)
                self._line((end, y), (edge, y))
                self.text((edge - 0.3 * inward, y + 0.22), str(number), size=9)
                self.text((edge + 0.12 * inward, y), name, "left" if inward > 0 else "right", 10)
        self._add(label, terminals, (x + width / 2, top + 0.35))

    def ground(self, at: Point) -> None:
        self._drawing.add(elm.Ground().right().at(at))
        self.flags.append((at, GROUND))

    def rail(self, at: Point, name: str = "3V3") -> None:
        self._drawing.add(elm.Vdd().right().at(at))
        self.text((at[0], at[1] + 0.75), name, colour=_FLAG_COLOUR)
        self.flags.append((at, name))

    def flag(self, at: Point, name: str, side: str, remark: str = "") -> None:
        """Join `at` to every flag and rail of the same name, on any sheet."""
        self._drawing.add(elm.Dot(open=True, radius=0.1).at(at).color(_FLAG_COLOUR))
        words = f"{name}\n{remark}".strip()
        if side == "left":
            self.text((at[0] - 0.25, at[1]), words, "right", colour=_FLAG_COLOUR)
        else:
            self.text((at[0] + 0.25, at[1]), words, "left", colour=_FLAG_COLOUR)
        self.flags.append((at, name))

    def gpio(self, at: Point, name: str, side: str) -> None:
        """Flag the pin that `seacall_pico.pins` declares as `name`."""
        gpio = f"GP{getattr(pins, name)}"
        self.flag(at, name, side, f"{gpio}, pin {HEADER.index(gpio) + 1}")

    def note(self, at: Point, words: str) -> None:
        self.text(at, words, "left", colour=_NOTE_COLOUR)

    def text(
        self, at: Point, words: str, align: Halign = "center", size: int = 11, colour: str = "black"
    ) -> None:
        lines = words.split("\n")
        for index, line in enumerate(lines):
            y = at[1] + _LINE_HEIGHT * ((len(lines) - 1) / 2 - index) - 0.05
            label = elm.Element().right().at((at[0], y))
            label.segments.append(
                SegmentText((0, 0), line, align=(align, "center"), fontsize=size, color=colour)
            )
            self._drawing.add(label)

    def nets(self) -> dict[Point, str]:
        """Name the net at each end of a wire or lead: by its flag, or else by its place."""
        groups = {point: {point} for point in self._ends()}
        for wire in self._wires:
            joined = set().union(*(groups[point] for point in groups if _lies_on(point, wire)))
            groups.update(dict.fromkeys(joined, joined))
        names = {}
        for point, group in groups.items():
            flags = {name for at, name in self.flags if at in group}
            if len(flags) > 1:
                raise ValueError(f"sheet {self.name} joins {' and '.join(sorted(flags))}")
            names[point] = flags.pop() if flags else "{}_{}_{}".format(self.name, *min(group))
        return names

    def svg(self) -> str:
        """Add the junctions and the title, and return the picture."""
        for point, count in self._branches().items():
            if count > 2:
                self._drawing.add(elm.Dot(radius=0.09).at(point))
        bounds = self._drawing.get_bbox()
        self.text((round(bounds.xmin), round(bounds.ymax) + 1), self._title, "left", 16)
        return self._drawing.get_imagedata("svg").decode() + "\n"

    def _add(self, label: str, terminals: dict[int, Point], label_at: Point) -> None:
        reference, value = label.split(" ", 1)
        self.parts.append(Part(reference, value, terminals))
        self.text(label_at, label)

    def _line(self, *points: Point) -> None:
        for start, end in pairwise(points):
            self._drawing.add(elm.Line().endpoints(start, end))

    def _ends(self) -> list[Point]:
        leads = [point for part in self.parts for point in part.terminals.values()]
        return leads + [point for wire in self._wires for point in wire] + [*dict(self.flags)]

    def _branches(self) -> Counter[Point]:
        counts = Counter(self._ends())
        for point in counts:
            counts[point] += 2 * sum(_lies_on(point, w) and point not in w for w in self._wires)
        return counts


def _lies_on(point: Point, wire: tuple[Point, Point]) -> bool:
    """Wires are horizontal or vertical, so a point within a wire's bounds lies on it."""
    return all(min(a, b) <= p <= max(a, b) for p, a, b in zip(point, *wire, strict=True))
