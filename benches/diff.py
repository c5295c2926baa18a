"""Times `fairline diff` against odiff, whole process against whole process.

    cargo build --release
    npm install --prefix target/odiff odiff-bin@4.5.0
    python3 benches/diff.py

odiff's native program is run, not its Node.js wrapper. Both run at their defaults, and must find
the changes. FAIRLINE_BIN and ODIFF_BIN name other programs.
"""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont
from process import FAIRLINE, ROOT

FONT = ROOT / "fonts/DejaVuSans.ttf"
WORDS = ["spline", "outline", "glyph", "knot", "corner", "tangent", "fair", "curve,", "scale."]
GLYPHS = 1000

Command = list[str | Path]


def find_odiff() -> Path:
    if "ODIFF_BIN" in os.environ:
        return Path(os.environ["ODIFF_BIN"])
    found = sorted(ROOT.glob("target/odiff/node_modules/@odiff/*/odiff*"))
    return found[0] if found else sys.exit(f"odiff is not installed.\n{__doc__}")


def write_pages(folder: Path, mode: str) -> list[Path]:
    """A 4K page of text, and the same with one more full stop."""
    choose = random.Random(1).choice
    page = Image.new("RGB", (3840, 2160), "white")
    draw, font = ImageDraw.Draw(page), ImageFont.truetype(FONT, 40)
    for top in range(30, 2080, 60):
        line = " ".join(choose(WORDS) for _ in range(26))
        draw.text((40, top), line, choose(["black", "navy", "darkred"]), font)
    paths = [folder / f"{mode}-expected.png", folder / f"{mode}-actual.png"]
    page.convert(mode).save(paths[0])
    draw.text((3800, 1000), ".", "black", font)
    page.convert(mode).save(paths[1])
    return paths


def write_glyphs(folder: Path) -> list[Path]:
    """One in fifty has changed. The others have equal pixels but not equal bytes, the hard case."""
    sides = [folder / "expected", folder / "actual"]
    font = ImageFont.truetype(FONT, 96)
    for side in sides:
        side.mkdir()
    for index in range(GLYPHS):
        glyph = Image.new("L", (128, 128), 255)
        draw = ImageDraw.Draw(glyph)
        draw.text((8, 8), chr(0xC0 + index), 0, font)
        glyph.save(sides[0] / f"{index}.png")
        if index % 50 == 0:
            draw.rectangle((122, 2, 125, 5), 0)
        glyph.save(sides[1] / f"{index}.png", compress_level=3)
    return sides


def differs(command: Command) -> bool:
    """For different pixels Fairline exits 1, and odiff 22."""
    return subprocess.call(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) in (1, 22)


def race(label: str, ours: Command, theirs: list[Command], changed: int, rounds: int) -> None:
    """Takes turns, so that a busy machine slows both alike. The first round warms the caches."""
    times: list[list[float]] = [[], []]
    for _ in range(rounds + 1):
        for taken, commands, due in zip(times, [[ours], theirs], [1, changed], strict=True):
            start = time.perf_counter()
            found = sum(differs(command) for command in commands)
            taken.append(1000 * (time.perf_counter() - start))
            assert found == due, f"{commands[0]} found {found} changes, not {due}"
    fairline, odiff = (statistics.median(taken[1:]) for taken in times)
    print(f"| {label} | {fairline:.0f} ms | {odiff:.0f} ms | {odiff / fairline:.1f} |", flush=True)


def main() -> None:
    odiff = find_odiff()
    print("| Job | fairline diff | odiff | Times as fast |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        picture = folder / "diff.png"
        for mode, label in [("L", "grey"), ("RGB", "RGB"), ("RGBA", "RGBA")]:
            pair = write_pages(folder, mode)
            race(f"4K pair, {label}", [FAIRLINE, "diff", *pair], [[odiff, *pair]], 1, 15)
        ours: Command = [FAIRLINE, "diff", *pair, "-o", picture]
        race("4K pair, RGBA, with a picture", ours, [[odiff, *pair, picture]], 1, 5)
        sides = write_glyphs(folder)
        each: list[Command] = [[odiff, *(s / f"{i}.png" for s in sides)] for i in range(GLYPHS)]
        race(f"{GLYPHS:,} glyph pairs", [FAIRLINE, "diff", *sides], each, GLYPHS // 50, 3)


if __name__ == "__main__":
    main()
