"""Compare Fairline's offsets with shapely's buffers, and its arcs with its own splines.

    python3 tests/cad/against_shapely.py target/release/fairline [NUMBER_OF_SEEDS]

What Fairline writes is read by ezdxf. Needs ezdxf, numpy, scipy and shapely.
"""

import math
import random
import sys
import tempfile
from collections.abc import Iterator
from functools import reduce
from pathlib import Path
from typing import Any

import ezdxf.filemanagement
import numpy as np
import shapely
from against_ezdxf import Lines, geometry, run, sampled, segments, straying

TOLERANCE = 0.01
SAMPLING = 1e-4
DATA = Path(__file__).parents[2] / "examples/data"
TEXT = ["text", "Fairline Sphinx 0859&@", "--size", "40", "--units", "mm"]


def region(rings: Lines) -> Any:
    """What closed polylines fill by the even-odd rule."""
    polygons = (shapely.make_valid(shapely.Polygon(ring)) for ring in rings)
    return reduce(shapely.symmetric_difference, polygons)


def buffered(material: Any, distance: float) -> Any:
    steps = math.ceil(math.pi / 2 / math.sqrt(8 * SAMPLING / abs(distance)))
    return material.buffer(distance, quad_segs=steps)


def ring_of(entity: Any) -> Any:
    """Points along a CIRCLE or a closed LWPOLYLINE, in order."""
    points: list[Any] = []
    starts = entity.get_points("xy") if entity.dxftype() == "LWPOLYLINE" else [(0, 0)]
    for start, piece in zip(starts, sampled(entity, SAMPLING), strict=True):
        along = [point.xyz[:2] for point in piece]
        points += along if math.dist(start, along[0]) < math.dist(start, along[-1]) else along[::-1]
    return np.array(points)


def sides(material: Any) -> Any:
    rings = [np.array(ring.coords) for ring in shapely.get_rings(shapely.get_parts(material))]
    return shapely.linestrings(np.concatenate([np.stack([r[:-1], r[1:]], axis=1) for r in rings]))


def check_offset(name: str, command: list[str], distance: float, out: Path) -> bool:
    material = region(segments([*command, "--tolerance", str(SAMPLING)]))
    run([*command, "--offset", str(distance), "--tolerance", str(TOLERANCE), "-o", str(out)])
    kinds = {entity.dxftype() for entity in ezdxf.filemanagement.readfile(out).modelspace()}
    rings = [ring_of(entity) for entity in ezdxf.filemanagement.readfile(out).modelspace()]
    points = shapely.points(shapely.get_coordinates(shapely.segmentize(region(rings), 0.2)))
    tree = shapely.STRtree(sides(material))
    error = abs(tree.query_nearest(points, return_distance=True)[1] - abs(distance)).max()
    least, most = (buffered(material, distance + side * TOLERANCE) for side in (-1, 1))
    is_between = most.contains(region(rings)) and region(rings).contains(least)
    passed = error <= TOLERANCE and is_between and kinds <= {"LWPOLYLINE", "CIRCLE"}
    print(f"{'ok  ' if passed else 'FAIL'} offset of {name:12} by {distance:5}: {error:.4f}")
    return passed


def pieces(path: Path) -> int:
    return sum(len(line) for line in ezdxf.filemanagement.readfile(path).modelspace())


def check_arcs(name: str, command: list[str], out: Path) -> bool:
    truth = segments([*command, "--tolerance", str(SAMPLING)])
    counts = []
    for flag in ["--polyline", "--arcs"]:
        run([*command, flag, "--tolerance", str(TOLERANCE), "-o", str(out)])
        counts.append(pieces(out))
    error = straying(geometry(out, SAMPLING), truth)
    passed = error <= TOLERANCE + 2 * SAMPLING and 5 * counts[1] <= counts[0]
    print(
        f"{'ok  ' if passed else 'FAIL'} arcs of {name:14} {counts[1]} for {counts[0]}: {error:.4f}"
    )
    return passed


def plate(seed: int, path: Path) -> None:
    """A jagged outline with bulges, and holes that are round, oval and of splines."""
    rng, document = random.Random(seed), ezdxf.filemanagement.new()
    model, count = document.modelspace(), rng.choice([7, 20, 60])

    def ring(x: float, y: float, low: float, high: float, n: int) -> Iterator[tuple[float, float]]:
        for angle in np.linspace(0, math.tau, n, endpoint=False):
            radius = rng.uniform(low, high)
            yield x + radius * math.cos(angle), y + radius * math.sin(angle)

    bulge = 2 / count
    outline = [(*p, rng.choice([0, rng.uniform(-bulge, bulge)])) for p in ring(0, 0, 30, 45, count)]
    model.add_lwpolyline(outline, format="xyb", close=True)
    model.add_circle((-9, -9), rng.uniform(0.2, 6))
    model.add_ellipse((9, -9), (5, 3), rng.uniform(0.1, 0.9))
    model.add_spline(list(ring(9, 9, 2, 7, 9))).closed = True
    model.add_lwpolyline(list(ring(-9, 9, 1, 7, 12)), close=True)
    document.saveas(path)


def main(fairline: str, seeds: str = "3") -> int:
    cam = [fairline, "shape", str(DATA / "cam.csv")]
    bracket = [fairline, "shape", str(DATA / "bracket.dxf")]
    with tempfile.TemporaryDirectory() as name:
        source, out = Path(name) / "plate.dxf", Path(name) / "out.dxf"
        results = [check_arcs("the cam", cam, out), check_arcs("text", [fairline, *TEXT], out)]
        for label, command in [
            ("the cam", cam),
            ("the bracket", bracket),
            ("text", [fairline, *TEXT]),
        ]:
            results += [check_offset(label, command, d, out) for d in (0.1, 4.1, -1.3)]
        for seed in range(int(seeds)):
            plate(seed, source)
            command = [fairline, "shape", str(source)]
            results += [check_offset(f"plate {seed}", command, d, out) for d in (0.3, 2.7, -3.1)]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
