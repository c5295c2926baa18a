"""Times each subcommand, whole process, on a job and on one ten times as large.

cargo build --release
python3 benches/growth.py
"""

import json
import math
import random
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import pairs
import workbooks
from process import Cost, measure

ROUNDS = 3

Lines = Iterator[str]


def prose(count: int) -> Lines:
    line = "Sphinx of black quartz, judge my vow; pack my box with five dozen jugs of liquor. "
    yield from [(line * 2)[:99]] * (count // 100)


def paragraph(count: int) -> Lines:
    yield ("Sphinx of black quartz שלום עולם in\u00adcom\u00adplete 世界の 👋 " * count)[:count]


def wave(count: int) -> Lines:
    yield from (f"{row},{math.sin(row / 50)}" for row in range(count))


def on_circle(share: float, radius: float = 1.0) -> tuple[float, float]:
    return radius * math.cos(math.tau * share), radius * math.sin(math.tau * share)


def shuffled(count: int) -> Lines:
    yield from ("{},{}".format(*on_circle(i * 7919 % count / count)) for i in range(count))


def wobbly(count: int) -> Lines:
    radii = (1 + 1e-3 * math.sin(i * i) for i in range(count))
    yield from ("{},{}".format(*on_circle(i / count, radius)) for i, radius in enumerate(radii))


def star(count: int) -> Lines:
    yield from ("{},{}".format(*on_circle(i / count, 1 if i % 2 else 0.3)) for i in range(count))


def tangle(crossings: int) -> Lines:
    """Points in random order, whose lines cross about this often."""
    draw = random.Random(1).random
    yield from (f"{draw()},{draw()}" for _ in range(3 * math.isqrt(crossings)))


def rings(count: int) -> Lines:
    yield "id,x,y"
    for ring in range(count):
        yield from ("{},{},{}".format(ring, *on_circle(i / 16, ring + 1)) for i in range(16))


def wkt(count: int) -> Lines:
    points = ("{} {}".format(*on_circle(i % count / count)) for i in range(count + 1))
    yield f"POLYGON (({', '.join(points)}))"


def geojson(count: int) -> Lines:
    ring = [on_circle(i % count / count) for i in range(count + 1)]
    yield json.dumps({"type": "Polygon", "coordinates": [ring]})


def labelled(count: int) -> Lines:
    yield from ("at point X={} Y={}".format(*on_circle(i / count)) for i in range(count))


def lifts(count: int) -> Lines:
    yield "angle,lift"
    yield from (f"{360 * i / count},{max(0, on_circle(i / count)[1]) ** 4}" for i in range(count))


def loose_lines(count: int) -> Lines:
    """A ring of lines in random order, whose ends only nearly meet."""
    yield "0\nSECTION\n2\nENTITIES"
    for i in random.Random(1).sample(range(count), count):
        ends = (*on_circle(i / count), *on_circle((i + 0.99) / count))
        yield "0\nLINE\n10\n{}\n20\n{}\n11\n{}\n21\n{}".format(*ends)
    yield "0\nENDSEC\n0\nEOF"


def circles(count: int) -> Lines:
    side = math.isqrt(count)
    yield '<svg xmlns="http://www.w3.org/2000/svg">'
    yield from (
        f'<circle cx="{3 * (i % side)}" cy="{3 * (i // side)}" r="1"/>' for i in range(count)
    )
    yield "</svg>"


def cam(count: int) -> Lines:
    """A smooth ring with a lobe for every 50 points, all of the same size."""
    for i in range(count):
        yield "{},{}".format(*on_circle(i / count, count / 20 + math.sin(math.tau * i / 50) / 2))


def tiles(count: int) -> Lines:
    """Squares that share their edges, each with a hatch and a label."""
    side = math.isqrt(count)
    yield "0\nSECTION\n2\nENTITIES"
    for x, y in (divmod(i, side) for i in range(count)):
        corners = [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)]
        vertices = "\n".join(f"10\n{a}\n20\n{b}" for a, b in corners)
        yield f"0\nLWPOLYLINE\n70\n1\n{vertices}\n0\nHATCH\n92\n2\n{vertices}"
        yield f"0\nTEXT\n10\n{x + 0.2}\n20\n{y + 0.2}\n40\n0.4\n1\nL"
    yield "0\nENDSEC\n0\nEOF"


def badges(count: int) -> Lines:
    side = math.isqrt(count)
    yield f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {3 * side} {3 * side}">'
    yield '<clipPath id="c"><circle cx="1" cy="1" r="1.4"/></clipPath><style>'
    yield from (f".c{i} {{ fill: #{i % 4096:03x} }}" for i in range(count))
    yield "</style>"
    for i in range(count):
        yield f'<g transform="translate({3 * (i % side)} {3 * (i // side)})" clip-path="url(#c)">'
        yield f'<rect class="c{i}" width="3" height="3"/></g>'
    yield "</svg>"


def letters(count: int) -> Lines:
    yield "".join(map(chr, range(0x100, 0x100 + count)))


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
    ("`atlas`, characters", 100, letters, "atlas --file in --size 64 -o out"),
    ("the same, `--stroke`", 100, letters, "atlas --file in --stroke 2 -o out"),
    ("the same, `--field sdf`", 100, letters, "atlas --file in --field sdf -o out"),
    ("the same, `--field msdf`", 100, letters, "atlas --file in --field msdf -o out"),
    (
        "`text --lcd`, hinted",
        10_000,
        prose,
        "text --file in --size 16 --hinting full --lcd rgb -o out.png",
    ),
    ("`interp`, rows", 100_000, wave, "interp in --coefficients"),
    ("`interp` to a chart, rows", 10_000, wave, "interp in -o out.png"),
    ("`shape`, loose DXF lines", 10_000, loose_lines, "shape in -o out.png"),
    ("`shape --kerf`, spans", 10_000, cam, "shape in --kerf 0.2 --tolerance 0.01 -o out.dxf"),
    ("`shape --arcs`, spans", 10_000, cam, "shape in --arcs --tolerance 0.01 -o out.dxf"),
    ("`shape --arcs`, facets", 10_000, loose_lines, "shape in --arcs --gap 1e-4 -o out.dxf"),
    ("`shape --cut-once`, parts", 2500, tiles, "shape in --cut-once -o out.dxf"),
    ("`shape --text`, labels", 1000, tiles, "shape in --text -o out.dxf"),
    ("`shape --kerf`, SVG circles", 1000, circles, "shape in --kerf 0.2 -o out.dxf"),
    ("`shape --stats`, SVG circles", 1000, circles, "shape in --stats"),
    ("`shape --overlaps merge`, parts", 2500, tiles, "shape in --overlaps merge -o out.dxf"),
    ("`shape` to PDF, SVG circles", 10_000, circles, "shape in -o out.pdf"),
    ("`shape`, SVG circles", 10_000, circles, "shape in -o out.png"),
    ("`shape`, points of WKT", 10_000, wkt, "shape in -o out.png"),
    ("`shape`, points of GeoJSON", 10_000, geojson, "shape in -o out.png"),
    ("`shape`, labelled points", 10_000, labelled, "shape in -o out.png"),
    ("`shape --base-radius`, lifts", 10_000, lifts, "shape in --base-radius 5 -o out.png"),
    ("`shape --sort`, points", 10_000, shuffled, "shape in --sort -o out.png"),
    ("`shape`, corners of noisy points", 10_000, wobbly, "shape in -o out.png"),
    ("`shape --smooth`, noisy points", 10_000, wobbly, "shape in --smooth 0.003 -o out.png"),
    ("`render`, circles", 10_000, circles, "render in --width 1024 -o out.png"),
    ("`render`, clipped groups with CSS", 2000, badges, "render in --width 1024 -o out.png"),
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
        print("| Job | Size | Seconds, at 1× / 10× | Processor time grows | Peak MB |")
        print("|---|--:|---|--:|---|")
        for title, size, content, line in JOBS:
            costs = []
            for count in (size, 10 * size):
                with (folder / "in").open("w") as file:
                    file.writelines(f"{row}\n" for row in content(count))
                costs.append(min(measure(line.split(), folder) for _ in range(ROUNDS)))
            print_growth(title, size, *costs)
        for title, size, write in workbooks.JOBS + pairs.JOBS:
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
