"""Write the sheets and tables into the manual, and whole netlists into build/hardware."""

from pathlib import Path

from hardware import spice, starter, tables
from hardware.schematic import sheets

ROOT = Path(__file__).resolve().parents[3]


def main() -> None:
    for name, sheet in (sheets() | starter.sheets()).items():
        (ROOT / "docs/images/hardware" / f"{name}.svg").write_text(sheet.svg(), "utf-8")
    page = ROOT / "docs/installer/hardware.md"
    page.write_text(tables.fill_in(page.read_text("utf-8")), "utf-8")
    netlists = ROOT / "build/hardware"
    netlists.mkdir(parents=True, exist_ok=True)
    for bench in spice.BENCHES.glob("*.cir"):
        (netlists / bench.name).write_text(spice.deck(bench.stem), "utf-8")


if __name__ == "__main__":
    main()
