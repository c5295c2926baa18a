"""Writes scipy.json: SciPy's answers for seeded random splines.

Run it from anywhere, with NumPy and SciPy installed.
"""

import itertools
import json
from pathlib import Path
from typing import Any

import numpy as np
import scipy
from scipy.integrate import quad
from scipy.interpolate import CubicSpline, PchipInterpolator

Case = dict[str, Any]

RANDOM = np.random.default_rng(3)
ENDS = ["natural", "not-a-knot", "slope", "second"]
POWERS = {"chord": 1.0, "centripetal": 0.5, "uniform": 0.0}


def condition(end: str, given: float) -> Any:
    return {"slope": (1, given), "second": (2, given)}.get(end, end)


def function(count: int, offset: float, kind: list[str]) -> Case:
    """y(x) with a pair of end conditions, or with one word: periodic or monotone."""
    x = (offset + np.cumsum(RANDOM.uniform(0.1, 2.0, count))).round(3)
    y = RANDOM.uniform(-3.0, 3.0, count).round(2)
    given = RANDOM.uniform(-2.0, 2.0, 2).round(2)
    if kind == ["periodic"]:
        y[-1] = y[0]
        spline = CubicSpline(x, y, bc_type="periodic")
    elif kind == ["monotone"]:
        spline = PchipInterpolator(x, y)
    else:
        spline = CubicSpline(x, y, bc_type=tuple(map(condition, kind, given)))
    inside = RANDOM.uniform(x[0], x[-1], max(2, count // 2))
    at = np.r_[x[0] - 0.37, inside, x[-1] + 0.21].round(4)
    case = {"kind": kind, "given": given, "x": x, "y": y, "at": at}
    case["derivatives"] = [spline(at, order) for order in range(4)]
    case["integrals"] = [spline.integrate(a, b) for a, b in itertools.pairwise(at)]
    case["roots"] = np.sort(spline.roots(extrapolate=False))
    if kind != ["monotone"] and count > 2:
        case["extrema"] = np.sort(spline.derivative().roots(extrapolate=False))
    return case


def contour(count: int, parameterization: str, ends: str) -> Case:
    """Uneven points on a grid of 2^-12, so that moving them far away does not round them."""
    angles = np.cumsum(RANDOM.uniform(0.05, 1.0, count))
    angles *= 2 * np.pi / angles[-1]
    radii = RANDOM.uniform(3.0, 5.0, count)
    points = np.round(np.c_[radii * np.cos(angles), radii * np.sin(angles)] * 4096) / 4096
    knots = np.vstack([points, points[:1]]) if ends == "periodic" else points
    steps = np.hypot(*np.diff(knots, axis=0).T) ** POWERS[parameterization]
    t = np.r_[0.0, np.cumsum(steps)]
    spline = CubicSpline(t, knots, bc_type=ends)

    def total(integrand: Any) -> float:
        spans = itertools.pairwise(t)
        return float(sum(quad(integrand, a, b, epsabs=1e-13, epsrel=1e-13)[0] for a, b in spans))

    def swept(s: float) -> float:
        (x, y), (dx, dy) = spline(s) - points[0], spline(s, 1)
        return float(x * dy - y * dx) / 2

    return {
        "ends": ends,
        "parameterization": parameterization,
        "points": points,
        "thirds": [spline(t[:-1] + steps * k / 3) for k in (1, 2)],
        "length": total(lambda s: np.hypot(*spline(s, 1))),
        "area": total(swept),
    }


def lines(cases: list[Case]) -> str:
    return ",\n".join(
        json.dumps(case, separators=(",", ":"), default=np.ndarray.tolist) for case in cases
    )


def main() -> None:
    kinds = [[*pair] for pair in itertools.product(ENDS, ENDS)] + [["periodic"], ["monotone"]]
    functions = [
        function(count, 1e5 * RANDOM.integers(2), kind) for count in (2, 3, 6) for kind in kinds
    ]
    for kind in (["not-a-knot"] * 2, ["slope", "natural"], ["periodic"], ["monotone"]):
        functions += [function(30, offset, kind) for offset in (0.0, 1e5)]
    contours = [contour(count, name, "periodic") for count in (3, 4, 7) for name in POWERS]
    contours.append(contour(100, "chord", "periodic"))
    contours += [contour(6, name, ends) for name in POWERS for ends in ("natural", "not-a-knot")]
    Path(__file__).with_name("scipy.json").write_text(
        f'{{"scipy":"{scipy.__version__}",\n"functions":[\n{lines(functions)}],\n'
        f'"contours":[\n{lines(contours)}]}}\n'
    )


if __name__ == "__main__":
    main()
