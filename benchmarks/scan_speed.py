"""`slipstick scan` on 150 kB, against a process that only imports SymPy, pint, pydantic and NumPy.

Run as `python benchmarks/scan_speed.py`; it exits 1 if the target is missed.
"""

from __future__ import annotations

import json
import random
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


def only_chains() -> str:
    """Nothing but different chains, 3 % of them wrong. No document is like this: it shows the cost of one chain."""
    chance, lines = random.Random(1), []
    while len(lines) < SIZE // 90:
        load, span = chance.randint(20, 300) / 10, chance.randint(2, 12)
        moment = load * span**2 / 8 * (1.3 if chance.random() < 0.03 else 1)
        lines.append(
            f"Beam {len(lines)} carries its load over one span, so that M = {load}·{span}²/8 = {moment:.1f} kN·m."
        )
    return "\n\n".join(lines)


def ratio(path: Path, text: str) -> float:
    path.write_text(text, "utf-8")
    command = [sys.executable, "-m", "slipstick", "scan", "--json", str(path)]
    runs = [(*timed(command), timed(IMPORTS)[0]) for _ in range(RUNS)]
    scan, imports = (statistics.median(run[index] for run in runs) for index in (0, 2))
    count = len(json.loads(runs[0][1])["specs"][0]["results"])
    print(f"{path.name}, {count} results: {scan:.2f} s against {imports:.2f} s, {scan / imports:.2f} times")
    return scan / imports


def main() -> int:
    if not (SHARED / "documents").is_dir():
        print("../shared is absent, so the speed of scan is not measured")
        return 0
    with tempfile.TemporaryDirectory() as folder:
        worst = 0.0
        for source in SOURCES:
            repeated = ((SHARED / source).read_bytes() * 3)[:SIZE]
            worst = max(worst, ratio(Path(folder, Path(source).name), repeated.decode(errors="ignore")))
        print(f"worst of the real documents: {worst:.2f} times; target at most {TARGET}")
        ratio(Path(folder, "only_chains.md"), only_chains())
    return int(worst > TARGET)


if __name__ == "__main__":
    sys.exit(main())
