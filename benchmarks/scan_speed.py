"""`slipstick scan` on 150 kB, against a process that only imports SymPy, pint, pydantic and NumPy.

Run as `python benchmarks/scan_speed.py`; it exits 1 if the target is missed.
"""

from __future__ import annotations

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SHARED = Path(__file__).resolve().parents[2] / "shared"
SIZE, TARGET, RUNS = 150_000, 4, 5
SOURCES = [
    "documents/openintro_inference_for_means.tex",
    "documents/openstax_heat_transfer.md",
    "papers/membrane_box.txt",
]
IMPORTS = [sys.executable, "-c", "import sympy, pint, pydantic, numpy"]


def timed(command: list[str]) -> tuple[float, bytes]:
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, check=False)
    if done.returncode > 1:
        sys.exit(done.stderr.decode())
    return time.perf_counter() - start, done.stdout


def main() -> int:
    if not (SHARED / "documents").is_dir():
        print("../shared is absent, so the speed of scan is not measured")
        return 0
    worst = 0.0
    with tempfile.TemporaryDirectory() as folder:
        for source in SOURCES:
            data = (SHARED / source).read_bytes()
            path = Path(folder, Path(source).name)  # repeated until it has the size
            path.write_text((data * (SIZE // len(data) + 1))[:SIZE].decode(errors="ignore"), "utf-8")
            command = [sys.executable, "-m", "slipstick", "scan", "--json", str(path)]
            results = json.loads(timed(command)[1])["specs"][0]["results"]
            pairs = [(timed(command)[0], timed(IMPORTS)[0]) for _ in range(RUNS)]
            scan, imports = (statistics.median(times) for times in zip(*pairs, strict=True))
            worst = max(worst, scan / imports)
            print(
                f"{path.name}, {len(results)} results: {scan:.2f} s against {imports:.2f} s, {scan / imports:.2f} times"
            )
    print(f"worst: {worst:.2f} times; target at most {TARGET}")
    return int(worst > TARGET)


if __name__ == "__main__":
    sys.exit(main())
