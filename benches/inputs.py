"""The text files of growth.py. Each function gives the lines of one, for a size."""

import json
import math
import random
from collections.abc import Iterator
from datetime import datetime, timedelta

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


def wide(columns: int) -> Lines:
    yield from ("{},{}".format(*on_circle(i / 1000)) + ",1" * columns for i in range(1000))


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


def blurred(count: int) -> Lines:
    side = math.isqrt(count)
    yield f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {3 * side} {3 * side}">'
    yield '<filter id="f"><feGaussianBlur stdDeviation="0.2"/></filter>'
    for y, x in (divmod(i, side) for i in range(count)):
        yield f'<circle cx="{3 * x}" cy="{3 * y}" r="1" filter="url(#f)"/>'
    yield "</svg>"


def labels(count: int) -> Lines:
    side = math.isqrt(count)
    yield f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {60 * side} {60 * side}">'
    for i in range(count):
        yield f'<text x="{60 * (i % side)}" y="{60 * (i // side)}">{i}</text>'
    yield "</svg>"


def dates(count: int) -> Lines:
    yield "when,level"
    for row in range(count):
        yield f"{datetime(2020, 1, 1) + timedelta(hours=row):%d/%m/%Y %H:%M},{math.sin(row / 50)}"
