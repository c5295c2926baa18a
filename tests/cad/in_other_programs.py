"""Open Fairline's DXF in GDAL, Inkscape's importer and LibreCAD, and measure what they see.

    python3 tests/cad/in_other_programs.py target/release/fairline

Needs Debian's gdal-bin, inkscape, python3-lxml, python3-cssselect, librecad and poppler-utils, and
ezdxf, fonttools, numpy, scipy and shapely. These programs sample curves coarsely, so it measures
how far their points are from the true outline, and how far each true corner is from their lines.
"""

import json
import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import shapely
from against_ezdxf import Lines, run, segments
from fontTools.misc.bezierTools import cubicPointAtT
from fontTools.pens.recordingPen import RecordingPen
from fontTools.svgLib.path import parse_path

# In millimetres. LibreCAD is measured on its printout, which it rounds to dots of 0.021 mm.
MOST = 0.05
HERE = Path(__file__).parent
JOBS = [
    ["shape", str(HERE / "cases/leaf.csv"), "--corners", "60"],
    ["shape", str(HERE / "cases/cut_engrave.dxf"), "--layer", "CUT", "--kerf", "0.2"],
    ["shape", str(HERE / "../../examples/data/cam.csv")],
    ["text", "Sag8", "--size", "60"],
    ["text", "Sag8", "--size", "60", "--r12", "--tolerance", "0.01"],
]


def gdal(path: Path) -> Lines:
    found = json.loads(run(["ogr2ogr", "-f", "GeoJSON", "/vsistdout/", str(path)]))
    return [
        shapely.get_coordinates(shapely.geometry.shape(f["geometry"])) for f in found["features"]
    ]


def paths(svg: str) -> Lines:
    """The subpaths of an SVG file that has one transform for all, with y up."""
    lines: list[list[Any]] = []
    drawn = [child for child in ElementTree.fromstring(svg) if not child.tag.endswith("defs")]
    for element in (found for child in drawn for found in child.iter() if found.get("d")):
        pen = RecordingPen()
        parse_path(element.attrib["d"], pen)
        for verb, points in pen.value:
            if verb == "moveTo":
                lines.append(list(points))
            elif verb == "curveTo":
                start = lines[-1][-1]
                lines[-1] += [cubicPointAtT(start, *points, t / 32) for t in range(1, 33)]
            else:
                lines[-1] += lines[-1][:1] if verb == "closePath" else points
    return [np.array(line) * (1, -1) for line in lines if len(line) > 1]


def inkscape(path: Path) -> Lines:
    return paths(
        run(["/usr/bin/python3", "/usr/share/inkscape/extensions/dxf_input.py", str(path)])
    )


def librecad(path: Path) -> Lines:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    pdf = str(path.with_suffix(".pdf"))
    # With --fit the page's edge can cut the drawing, and `fitted` then finds the wrong scale.
    run(["librecad", "dxf2pdf", "--center", "--scale", "1", "--outfile", pdf, str(path)])
    return paths(run(["pdftocairo", "-svg", pdf, "-"]))


def fitted(lines: Lines, truth: Lines) -> Lines:
    """Moved and scaled onto the true box, since a page has its own origin and unit."""
    own, true = np.concatenate(lines), np.concatenate(truth)
    scale = np.ptp(true[:, 0]) / np.ptp(own[:, 0])
    middle, goal = ((points.min(0) + points.max(0)) / 2 for points in (own, true))
    return [(line - middle) * scale + goal for line in lines]


def main(fairline: str) -> int:
    readers: list[Callable[[Path], Lines]] = [gdal, inkscape, librecad]
    worst = 0.0
    with tempfile.TemporaryDirectory() as name:
        out = Path(name) / "out.dxf"
        for job in JOBS:
            run([fairline, *job, "--units", "mm", "-o", str(out)])
            truth = segments([fairline, *job])
            outline = shapely.MultiLineString(truth)
            stats = json.loads(run([fairline, "shape", str(out), "--json"]))
            corners = shapely.points(np.reshape(stats["corners"], (-1, 2)))
            for reader in readers:
                lines = reader(out) if reader is gdal else fitted(reader(out), truth)
                stray = shapely.distance(shapely.points(np.concatenate(lines)), outline).max()
                cut = shapely.distance(corners, shapely.MultiLineString(lines)).max(initial=0)
                worst = max(worst, stray, cut)
                label = f"{Path(job[1]).name:16} {reader.__name__:9}"
                print(f"{label} points {stray:.4f}  corners {cut:.4f}")
    return 0 if worst <= MOST else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
