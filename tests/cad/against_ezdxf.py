"""Compare Fairline's DXF reader and writer with ezdxf.

    python3 tests/cad/against_ezdxf.py target/release/fairline [FOLDER_OF_DXF_FILES ...]

It checks seeded drawings in every version, text and binary, and the files in the folders.
Needs ezdxf, numpy, scipy and shapely.
"""

import io
import logging
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import ezdxf.filemanagement
import numpy as np
import shapely
from ezdxf.lldxf.const import DXFError
from ezdxf.math import Matrix44, Vec3, closed_uniform_bspline
from scipy.interpolate import CubicSpline

VERSIONS = ["R12", "R2000", "R2004", "R2007", "R2010", "R2013", "R2018"]
EXTRUSIONS = [(0, 0, 1), (0, 0, -1), (0.3, -0.4, 0.8)]

# As shares of a drawing's size: the tolerance that Fairline is given, and ezdxf's own flattening.
TOLERANCE = 1e-6
SAMPLING = 1e-7

Lines = list[Any]


def sampled(entity: Any, sagitta: float) -> Iterator[Iterable[Vec3]]:
    """Points along an entity that is not an INSERT, as ezdxf understands it."""
    kind = entity.dxftype()
    if kind == "LINE":
        yield [entity.dxf.start, entity.dxf.end]
    elif kind in ("ARC", "CIRCLE", "ELLIPSE"):
        yield entity.flattening(sagitta)
    elif kind in ("LWPOLYLINE", "POLYLINE"):
        if kind == "POLYLINE":
            # The control points of a spline-fitted polyline are not on it.
            entity.vertices[:] = [v for v in entity.vertices if not v.dxf.flags & 16]
        for part in entity.virtual_entities():
            yield from sampled(part, sagitta)
    elif kind == "SPLINE" and entity.closed and not len(entity.control_points):
        # ezdxf has no periodic interpolation.
        points = np.array([*entity.fit_points, entity.fit_points[0]])
        chords = np.r_[0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum()]
        spline = CubicSpline(chords, points, bc_type="periodic")
        yield Vec3.generate(spline(np.linspace(0, chords[-1], 5000)))
    elif kind == "SPLINE" and len(entity.knots) == len(entity.control_points) + 1:
        # One period of a ring, as old versions of ezdxf wrote it.
        ring = closed_uniform_bspline(entity.control_points, entity.dxf.degree + 1, entity.weights)
        knots = ring.knots()
        yield ring.points(np.linspace(knots[ring.degree], knots[ring.count], 20000))
    elif kind == "SPLINE":
        yield entity.construction_tool().flattening(sagitta, segments=64)


def placed(entities: Iterable[Any], matrix: Matrix44, sagitta: float) -> Iterator[Any]:
    for entity in entities:
        if entity.dxftype() == "INSERT":
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                inner = copy.matrix44()
                scale = max(abs(copy.dxf.xscale), abs(copy.dxf.yscale), abs(copy.dxf.zscale))
                yield from placed(entity.block(), inner @ matrix, sagitta / scale)
        else:
            for points in sampled(entity, sagitta):
                yield np.array([p.xyz[:2] for p in matrix.transform_vertices(points)])


def geometry(path: Path, sagitta: float) -> Lines:
    return list(placed(ezdxf.filemanagement.readfile(path).modelspace(), Matrix44(), sagitta))


def straying(these: Lines, those: Lines) -> float:
    """The farthest that a vertex of either set of polylines is from the other set."""

    def one_way(sources: Lines, targets: Lines) -> float:
        segments = np.concatenate([np.stack([t[:-1], t[1:]], axis=1) for t in targets])
        tree = shapely.STRtree(shapely.linestrings(segments))
        points = shapely.points(np.concatenate(sources))
        return float(tree.query_nearest(points, return_distance=True)[1].max())

    return max(one_way(these, those), one_way(those, these))


def run(command: list[str]) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{command}: {done.stderr}")
    return done.stdout


def segments(command: list[str]) -> Lines:
    text = run([*command, "-o", "-", "--format", "csv"])
    rows = np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1)
    return list(np.split(rows[:, 1:], np.flatnonzero(np.diff(rows[:, 0])) + 1))


def check(name: str, command: list[str], source: Path | None, scratch: Path) -> bool:
    """Whether `command` reads `source` as ezdxf does, and writes what ezdxf reads back."""
    size = float(np.ptp(np.concatenate(segments(command)), axis=0).max())
    command = [*command, "--tolerance", repr(TOLERANCE * size)]
    ours = segments(command)
    truth = geometry(source, SAMPLING * size) if source else ours
    errors = {"read": straying(ours, truth)} if source else {}
    for label, flags in [("splines", []), ("polylines", ["--polyline"])]:
        written = scratch / "written.dxf"
        run([*command, *flags, "-o", str(written)])
        document = ezdxf.filemanagement.readfile(written)
        audit = document.audit()
        if audit.errors or audit.fixes or (flags and document.modelspace().query("SPLINE")):
            sys.exit(f"{name}: {label}: {[e.message for e in audit.errors + audit.fixes]}")
        errors[label] = straying(geometry(written, SAMPLING * size), truth)
    passed = max(errors.values()) <= (TOLERANCE + 2 * SAMPLING) * size
    figures = "  ".join(f"{label} {error / size:.1e}" for label, error in errors.items())
    print(f"{'ok  ' if passed else 'FAIL'} {name:32} {figures}")
    return passed


def add_entities(layout: Any, rng: random.Random, modern: bool) -> None:
    def point() -> tuple[float, float, float]:
        return (rng.uniform(-9, 9), rng.uniform(-9, 9), rng.uniform(-1, 1))

    def plane() -> dict[str, Any]:
        return {"extrusion": Vec3(rng.choice(EXTRUSIONS)).normalize()}

    def bulged() -> list[tuple[float, float, float]]:
        return [(*point()[:2], rng.choice([0, rng.uniform(-1.5, 1.5)])) for _ in range(4)]

    layout.add_line(point(), point())
    layout.add_circle(point(), 2, dxfattribs=plane())
    layout.add_arc(point(), 3, rng.uniform(-360, 360), rng.uniform(0, 360), dxfattribs=plane())
    layout.add_polyline2d(bulged(), format="xyb", close=True, dxfattribs=plane())
    layout.add_polyline3d([point() for _ in range(3)])
    if not modern:
        return
    layout.add_lwpolyline(bulged(), format="xyb", dxfattribs={**plane(), "elevation": 2})
    normal = {"extrusion": rng.choice(EXTRUSIONS[:2])}
    layout.add_ellipse(point(), (3, 2), 0.4, rng.uniform(0, 6), rng.uniform(0, 6), normal)
    degree = rng.randint(2, 5)
    weights = [rng.uniform(0.5, 2) for _ in range(6)]
    layout.add_rational_spline([point() for _ in weights], weights, degree)
    layout.add_spline([point() for _ in range(4)])
    layout.add_spline([point() for _ in range(4)]).closed = True
    tangents = {"start_tangent": (0.6, 0.8, 0), "end_tangent": (0, -1, 0)}
    layout.add_spline([point() for _ in range(4)], dxfattribs=tangents)


def seeded(version: str, form: str, path: Path) -> None:
    """Every kind of entity, in a mirrored block in a tilted, rotated and stretched array."""
    rng = random.Random(version + form)
    document = ezdxf.filemanagement.new(version)
    add_entities(document.blocks.new("inner", base_point=(1, 2, 0)), rng, version != "R12")
    mirrored = {"xscale": -1.5, "yscale": 0.7, "rotation": rng.uniform(0, 360)}
    document.blocks.new("outer").add_blockref("inner", (3, -4, 1), mirrored)
    turned = {"yscale": 1.3, "rotation": rng.uniform(0, 360), "extrusion": rng.choice(EXTRUSIONS)}
    array = document.modelspace().add_blockref("outer", (50, 20), turned)
    array.grid(size=(2, 2), spacing=(90, 80))
    document.saveas(path, fmt=form)


def is_readable(path: Path) -> bool:
    try:
        ezdxf.filemanagement.readfile(path)
    except (OSError, DXFError):
        print(f"skip {path.name:32} ezdxf cannot read it")
        return False
    return True


def main(fairline: str, *folders: str) -> int:
    logging.getLogger("ezdxf").setLevel(logging.ERROR)
    found = sorted(p for f in folders for p in Path(f).iterdir() if p.suffix.lower() == ".dxf")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        paths = [path for path in found if is_readable(path)]
        for version in VERSIONS:
            for form in ["asc", "bin"]:
                paths.append(scratch / f"{version}-{form}.dxf")
                seeded(version, form, paths[-1])
        results = [
            check(path.name, [fairline, "shape", str(path), "--gap", "1e-9"], path, scratch)
            for path in paths
        ]
        cam = Path(__file__).parents[2] / "examples/data/cam.csv"
        results.append(check(cam.name, [fairline, "shape", str(cam)], None, scratch))
        text = [fairline, "text", "Fairline Ç&8", "--letter-spacing", "-9"]
        results.append(check("text", text, None, scratch))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
