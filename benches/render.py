"""Times `fairline render` against the resvg command, whole process against whole process.

    cargo build --release
    cargo install --root target/resvg --version 0.51.0 resvg
    npm install --prefix tests/render
    python3 benches/render.py

Both run at their defaults. FAIRLINE_BIN and RESVG_BIN name other programs, and FAIRLINE_ICONS
another `node_modules` that holds the icon sets.
"""

import os
import re
import shutil
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from process import FAIRLINE, ROOT, measure

RESVG = ROOT / os.environ.get("RESVG_BIN", "target/resvg/bin/resvg")
MODULES = ROOT / os.environ.get("FAIRLINE_ICONS", "tests/render/node_modules")
SETS = ["lucide-static/icons", "@twemoji/svg", "flag-icons/flags/4x3"]
ICONS = 1000

Command = list[str | Path]


def write_sheet(path: Path, icons: str, columns: int, side: int) -> int:
    """Writes a square of icons as one picture, and counts its shapes."""
    files = sorted((MODULES / icons).glob("*.svg"))[: columns * columns]
    cells = []
    for index, file in enumerate(files):
        found = re.search(r"<svg([^>]*)>(.*)</svg>", file.read_text(), re.DOTALL)
        assert found, file
        paint = " ".join(re.findall(r'(?:fill|stroke[-a-z]*)="[^"]*"', found[1]))
        content = re.sub(r'(id="|url\(#)', rf"\1i{index}", found[2])
        x, y = side * (index % columns), side * (index // columns)
        cells.append(f'<g transform="translate({x} {y})" {paint}>{content}</g>')
    box = f"0 0 {side * columns} {side * columns}"
    text = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}">{"".join(cells)}</svg>'
    path.write_text(text)
    return len(re.findall(r"<(?:path|circle|ellipse|rect|line|poly)", text))


def race(label: str, ours: Command, theirs: list[Command], out: Path, rounds: int) -> None:
    """Takes turns, so that a busy machine slows both alike. The first round warms the caches."""
    times: list[list[float]] = [[], []]
    for _ in range(rounds + 1):
        for taken, commands in zip(times, [[ours], theirs], strict=True):
            out.mkdir()
            start = time.perf_counter()
            for command in commands:
                subprocess.run(command, check=True, stderr=subprocess.DEVNULL)
            taken.append(1000 * (time.perf_counter() - start))
            assert len(list(out.iterdir())) == len(theirs)
            shutil.rmtree(out)
    fairline, resvg = (statistics.median(taken[1:]) for taken in times)
    print(f"| {label} | {fairline:.0f} ms | {resvg:.0f} ms | {resvg / fairline:.1f} |", flush=True)


def main() -> None:
    print("| Job | fairline render | resvg | Times as fast |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        sheet, out, icons = folder / "sheet.svg", folder / "out", folder / "icons"
        for name, source, side in [("strokes", SETS[0], 24), ("fills", SETS[1], 36)]:
            shapes = write_sheet(sheet, source, 32, side)
            for width in ("1024", "4096"):
                ours: Command = [FAIRLINE, "render", sheet, "--width", width, "-o", out / "a.png"]
                theirs: Command = [RESVG, "--width", width, sheet, out / "a.png"]
                race(f"{shapes:,} {name} at {width} px", ours, [theirs], out, 7)

        icons.mkdir()
        every = [file for source in SETS for file in sorted((MODULES / source).glob("*.svg"))]
        for index in range(ICONS):
            shutil.copy(every[index * len(every) // ICONS], icons / f"{index}.svg")
        for width in ("24", "128"):
            each: list[Command] = [
                [RESVG, "--width", width, icons / f"{i}.svg", out / f"{i}.png"]
                for i in range(ICONS)
            ]
            ours = [FAIRLINE, "render", icons, "--width", width, "-o", out]
            race(f"{ICONS:,} icons at {width} px", ours, each, out, 3)

        poster = measure(["render", str(sheet), "--width", "20000", "-o", "poster.png"], folder)
        print(f"\nThe fills at 20,000 px: {poster.wall:.1f} s, {poster.megabytes:.0f} MB")


if __name__ == "__main__":
    main()
