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
    """GNU time gives the memory, since a child of this script would count the script's too."""
    start, quiet, peak = time.perf_counter(), subprocess.DEVNULL, folder / "peak.txt"
    command = ["time", "--format=%M", f"--output={peak}", str(FAIRLINE), *arguments]
    process = subprocess.Popen(command, cwd=folder, stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(process.pid, 0)
    wall = time.perf_counter() - start
    if status != 0:
        sys.exit(f"fairline {' '.join(arguments)} failed")
    return Cost(wall, usage.ru_utime + usage.ru_stime, int(peak.read_text()) * 1024 / 1e6)
