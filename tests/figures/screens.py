"""Draw the screens that the manual shows, and a sheet of all of them to look over."""

import re

from PIL import Image, ImageDraw, ImageOps

from tests.kit.paths import ROOT
from tests.kit.screen_image import screen_image

SNAPSHOTS = ROOT / "tests/host_tools/operations/screens"
PICTURES = ROOT / "docs/images/screens"
SHEET = ROOT / "build/screens.png"

_COLUMNS = 6
_CELL = (280, 164)


def picture(name: str) -> Image.Image:
    lines = (SNAPSHOTS / f"{name}.txt").read_text(encoding="utf-8").splitlines()
    return ImageOps.expand(screen_image(tuple(lines), scale=2), border=6)


def main() -> None:
    pages = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]
    text = "".join(page.read_text(encoding="utf-8") for page in pages)
    PICTURES.mkdir(parents=True, exist_ok=True)
    for old in PICTURES.glob("*.png"):
        old.unlink()
    for name in set(re.findall(r"images/screens/([\w-]+)\.png", text)):
        picture(name).save(PICTURES / f"{name}.png", optimize=True)

    names = sorted(path.stem for path in SNAPSHOTS.glob("*.txt"))
    sheet = Image.new("L", (_COLUMNS * _CELL[0], -(-len(names) // _COLUMNS) * _CELL[1]), 200)
    for index, name in enumerate(names):
        x, y = index % _COLUMNS * _CELL[0] + 6, index // _COLUMNS * _CELL[1]
        ImageDraw.Draw(sheet).text((x, y + 4), name, fill=0)
        sheet.paste(picture(name), (x, y + 18))
    SHEET.parent.mkdir(exist_ok=True)
    sheet.save(SHEET)
    print(SHEET.relative_to(ROOT), "shows every screen")


if __name__ == "__main__":
    main()
