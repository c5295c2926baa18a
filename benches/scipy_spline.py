"""SciPy's side of the spline benchmark: `scipy_spline.py contour|periodic COUNT`.

It prints the best time in ms, and x in the middle of the first span.
"""

import sys
import time

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline  # type: ignore[import-untyped, unused-ignore]

ROUNDS = 15


def flower(count: int) -> NDArray[np.float64]:
    """The benchmark's points, with the first repeated at the end."""
    turn = 2 * np.pi * (np.arange(count + 1) % count) / count
    angle = turn + 0.1 * np.sin(5 * turn)
    radius = 1000 + 300 * np.sin(7 * angle)
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])


def chord_lengths(points: NDArray[np.float64]) -> NDArray[np.float64]:
    steps = np.diff(points, axis=0)
    return np.concatenate([[0.0], np.cumsum(np.sqrt(steps[:, 0] ** 2 + steps[:, 1] ** 2))])


def main() -> None:
    job, points = sys.argv[1], flower(int(sys.argv[2]))
    t = chord_lengths(points)
    least = float("inf")
    for _ in range(ROUNDS):
        start = time.perf_counter()
        parameters = chord_lengths(points) if job == "contour" else t
        spline = CubicSpline(parameters, points, bc_type="periodic")
        least = min(least, time.perf_counter() - start)
    print(1e3 * least, spline(t[1] / 2)[0])


if __name__ == "__main__":
    main()
