"""What one run of the command costs. FAIRLINE_BIN names another program. It needs Linux."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
FAIRLINE = ROOT / os.environ.get("FAIRLINE_BIN", "target/release/fairline")


class Cost(NamedTuple):
    wall: float
    processor: float
    megabytes: float


def measure(arguments: list[str], folder: Path) -> Cost:
    """The memory is never less than this script's own, which the new process starts from."""
    start = time.perf_counter()
    quiet = subprocess.DEVNULL
    process = subprocess.Popen([str(FAIRLINE), *arguments], cwd=folder, stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(process.pid, 0)
    wall = time.perf_counter() - start
    if status != 0:
        sys.exit(f"fairline {' '.join(arguments)} failed")
    return Cost(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6)
