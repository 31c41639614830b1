"""Times one job with whichever footslope can be imported, through the interface that every release has.

Usage: python jobs.py < JOB, where JOB is JSON with an `analysis`, a `case` and `options`, one to a line.
"""

import json
import sys
import time
from pathlib import Path

import footslope as fs


def main() -> None:
    fs.solve(fs.Case(soil=fs.Soil(phi=10, c=1, gamma=0), footing=fs.Footing(width=1)), quality="draft")  # compiles
    for line in sys.stdin:
        job = json.loads(line)
        cpu, wall = time.process_time(), time.perf_counter()
        found = getattr(fs, job["analysis"])(fs.Case(**job["case"]), **job["options"])
        row: dict[str, float | None] = {"cpu": time.process_time() - cpu, "wall": time.perf_counter() - wall}
        row |= {name: getattr(found, name, None) for name in ("q_u", "lower", "upper", "setback")}
        status = Path("/proc/self/status").read_text(encoding="utf-8")
        print(json.dumps(row | {"megabytes": int(status.split("VmHWM:")[1].split()[0]) / 1024}), flush=True)


if __name__ == "__main__":
    main()
