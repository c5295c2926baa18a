"""Times each subcommand, whole process, on a job and on one ten times as large.

cargo build --release
python3 benches/growth.py
"""

import tempfile
from collections.abc import Callable
from pathlib import Path

import several
import workbooks
from inputs import (
    Lines,
    badges,
    blurred,
    cam,
    circles,
    dates,
    geojson,
    labelled,
    labels,
    letters,
    lifts,
    loose_lines,
    paragraph,
    prose,
    rings,
    shuffled,
    star,
    tangle,
    tiles,
    wave,
    wide,
    wkt,
    wobbly,
)
from process import ROOT, Cost, measure

ROUNDS = 3

# Each job's title, its smaller size, what writes its input file, and its command line.
JOBS: list[tuple[str, int, Callable[[int], Lines], str]] = [
    ("`text`, characters", 10_000, prose, "text --file in --size 16 -o out.png"),
    (
        "`text --wrap`, one paragraph with fallback",
        10_000,
        paragraph,
        "text --file in --size 16 --wrap 800 --align justify -o out.png",
    ),
    ("`text` to DXF, characters", 1000, prose, "text --file in -o out.dxf"),
    (
        "`text --mono`, emboldened",
        10_000,
        prose,
        "text --file in --size 16 --mono --embolden 0.04 -o out.png",
    ),
    (
        "`text`, slanted, with gamma",
        10_000,
        prose,
        "text --file in --size 16 --slant 12 --gamma 1.8 --strikes -o out.png",
    ),
    (
        "`text --stroke-behind`",
        1000,
        prose,
        "text --file in --size 32 --stroke red --stroke-behind -o out.png",
    ),
    (
        "`text`, COLRv1 glyphs",
        200,
        prose,
        "text --file in --size 16 --font fonts/Nabla-latin.woff -o out.png",
    ),
    ("`text --kerf --arcs`", 200, prose, "text --file in --kerf 0.5 --arcs -o out.dxf"),
    ("`text --single-line`", 1000, prose, "text --file in --single-line -o out.dxf"),
    ("`atlas`, characters", 100, letters, "atlas --file in --size 64 -o out"),
    ("the same, `--stroke`", 100, letters, "atlas --file in --stroke 2 -o out"),
    ("the same, `--field sdf`", 100, letters, "atlas --file in --field sdf -o out"),
    (
        "the same, `--field msdf`",
        100,
        letters,
        "atlas --file in --field msdf --json msdf-atlas-gen -o out",
    ),
    (
        "`text --lcd`, hinted",
        10_000,
        prose,
        "text --file in --size 16 --hinting full --lcd rgb -o out.png",
    ),
    ("`interp`, rows", 100_000, wave, "interp in --coefficients"),
    ("`interp --day-first`, dates", 10_000, dates, "interp in --day-first --coefficients"),
    ("`interp` to a chart, rows", 10_000, wave, "interp in -o out.png"),
    ("`shape`, loose DXF lines", 10_000, loose_lines, "shape in -o out.png"),
    ("`shape --kerf`, spans", 10_000, cam, "shape in --kerf 0.2 --tolerance 0.01 -o out.dxf"),
    ("`shape --arcs`, spans", 10_000, cam, "shape in --arcs --tolerance 0.01 -o out.dxf"),
    ("`shape --arcs`, facets", 10_000, loose_lines, "shape in --arcs --gap 1e-4 -o out.dxf"),
    ("`shape --cut-once`, parts", 2500, tiles, "shape in --cut-once -o out.dxf"),
    (
        "`shape --resize --to-units --r12`, parts",
        2500,
        tiles,
        "shape in --units mm --resize 900x --to-units in --r12 -o out.dxf",
    ),
    (
        "`shape --face-on --drop-frame`, parts",
        2500,
        tiles,
        "shape in --face-on --drop-frame -o out.dxf",
    ),
    (
        "`shape --offset --show-original`, circles",
        1000,
        circles,
        "shape in --svg-dpi 72 --offset 0.1 --engrave none --show-original -o out.png",
    ),
    ("`shape --text`, labels", 1000, tiles, "shape in --text -o out.dxf"),
    ("`shape --kerf`, SVG circles", 1000, circles, "shape in --kerf 0.2 -o out.dxf"),
    ("`shape --stats`, SVG circles", 1000, circles, "shape in --stats"),
    ("`shape --overlaps merge`, parts", 2500, tiles, "shape in --overlaps merge -o out.dxf"),
    ("`shape` to PDF, SVG circles", 10_000, circles, "shape in -o out.pdf"),
    ("`shape`, SVG circles", 10_000, circles, "shape in -o out.png"),
    ("`shape`, columns of a table", 300, wide, "shape in -o out.png"),
    ("`shape`, points of WKT", 10_000, wkt, "shape in -o out.png"),
    ("`shape`, points of GeoJSON", 10_000, geojson, "shape in -o out.png"),
    ("`shape`, labelled points", 10_000, labelled, "shape in -o out.png"),
    ("`shape --base-radius`, lifts", 10_000, lifts, "shape in --base-radius 5 -o out.png"),
    ("`shape --sort`, points", 10_000, shuffled, "shape in --sort -o out.png"),
    ("`shape`, corners of noisy points", 10_000, wobbly, "shape in -o out.png"),
    ("`shape --smooth`, noisy points", 10_000, wobbly, "shape in --smooth 0.003 -o out.png"),
    ("`render`, circles", 10_000, circles, "render in --width 1024 -o out.png"),
    ("`render`, clipped groups with CSS", 2000, badges, "render in --width 1024 -o out.png"),
    ("`render`, blurred circles", 1000, blurred, "render in --width 1024 -o out.png"),
    ("`render`, texts", 1000, labels, "render in --width 1024 -o out.png"),
    ("`shape`, points of a star", 10_000, star, "shape in --corners all -o out.png"),
    ("the same, `exact`", 10_000, star, "shape in --corners all --raster exact -o out.png"),
    ("`shape`, crossings", 500_000, tangle, "shape in --corners all -o out.png"),
    ("the same, `exact`", 500_000, tangle, "shape in --corners all --raster exact -o out.png"),
    ("`shape`, nested rings, `exact`", 300, rings, "shape in --raster exact -o out.png"),
]

WINDOWS = [
    ("an `a` at 200 px", "text a --size 200 -o out.png"),
    ("200×200 pixels of it at 10⁹ px", "text a --size 1e9 --view VIEW -o out.png"),
    ("a poster of 32768×32768", "text @ --size 32000 --view 0,-7768,32768,25000 -o out.png"),
]
# The leftmost point of DejaVu Sans's `a` is (123, 326), of 2048 units to the em.
EDGE = (round(123e9 / 2048), round(326e9 / 2048))


def print_growth(title: str, size: int, small: Cost, large: Cost) -> None:
    times = f"{small.wall:.3f} / {large.wall:.2f} | {large.processor / small.processor:.0f}×"
    memory = f"{small.megabytes:.0f} / {large.megabytes:.0f}"
    print(f"| {title} | {size:,} | {times} | {memory} |", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "fonts").symlink_to(ROOT / "fonts")
        print("| Job | Size | Seconds, at 1× / 10× | Processor time grows | Peak MB |")
        print("|---|--:|---|--:|---|")
        for title, size, content, line in JOBS:
            costs = []
            for count in (size, 10 * size):
                with (folder / "in").open("w") as file:
                    file.writelines(f"{row}\n" for row in content(count))
                costs.append(min(measure(line.split(), folder) for _ in range(ROUNDS)))
            print_growth(title, size, *costs)
        for title, size, write in workbooks.JOBS + several.JOBS:
            lines = (write(folder, count).split() for count in (size, 10 * size))
            costs = [min(measure(line, folder) for _ in range(ROUNDS)) for line in lines]
            print_growth(title, size, *costs)

        view = ",".join(str(middle + side) for side in (-100, 100) for middle in EDGE)
        print("\n| Picture | Seconds | Peak MB |\n|---|--:|--:|")
        for title, line in WINDOWS:
            cost = min(measure(line.replace("VIEW", view).split(), folder) for _ in range(ROUNDS))
            print(f"| {title} | {cost.wall:.3f} | {cost.megabytes:.0f} |")


if __name__ == "__main__":
    main()
