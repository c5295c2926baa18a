"""Times `fairline shape` from CSV to PNG, whole process, at 100,000 and a million points.

    cargo build --release
    python3 benches/points.py

It fails if a picture has the wrong area, if a job takes 500 MB, or if ten times the points take
more than fifteen times the processor time.
"""

import math
import random
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageStat
from process import Cost, measure

COUNTS = [100_000, 1_000_000]
ROUNDS = 3
SCALE = 4
# The outline is r = 100 + 20 cos 5t.
AREA = math.pi * (100**2 + 20**2 / 2)
JOBS = [
    ("clean", 0.0, []),
    ("clean, --corners all", 0.0, ["--corners", "all"]),
    ("clean, --stats", 0.0, ["--stats"]),
    ("noisy", 0.02, []),
    ("noisy, --smooth", 0.02, ["--smooth", "0.12"]),
]


def write_points(path: Path, count: int, noise: float) -> None:
    gauss = random.Random(1).gauss
    with path.open("w") as file:
        file.write("x,y\n")
        for step in range(count):
            angle = math.tau * step / count
            radius = 100 + 20 * math.cos(5 * angle) + gauss(0, noise)
            file.write(f"{radius * math.cos(angle)},{radius * math.sin(angle)}\n")


def draw(table: Path, flags: list[str]) -> Cost:
    picture = table.with_suffix(".png")
    command = ["shape", str(table), "--scale", str(SCALE), "-o", str(picture), *flags]
    cost = measure(command, table.parent)
    with Image.open(picture) as image:
        ink = image.width * image.height - ImageStat.Stat(image.convert("L")).sum[0] / 255
    if abs(ink / SCALE**2 / AREA - 1) > 1e-3:
        sys.exit(f"{command} drew an area of {ink / SCALE**2}, not {AREA}")
    return cost


def main() -> None:
    print("| Points | 100,000 | 1,000,000 | Processor time grows | Peak memory |")
    print("|---|---|---|---|---|")
    passed = True
    with tempfile.TemporaryDirectory() as folder:
        for name, noise, flags in JOBS:
            costs = []
            for count in COUNTS:
                table = Path(folder, f"{count}-{noise}.csv")
                if not table.exists():
                    write_points(table, count, noise)
                costs.append(min(draw(table, flags) for _ in range(ROUNDS)))
            small, large = costs
            growth = large.processor / small.processor
            passed &= growth <= 15 and large.megabytes < 500
            times = f"{small.wall:.2f} s | {large.wall:.2f} s"
            print(f"| {name} | {times} | {growth:.1f} times | {large.megabytes:.0f} MB |")
    sys.exit(0 if passed else "past a bound")


if __name__ == "__main__":
    main()
