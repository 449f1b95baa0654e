"""Two workers against one, on a sweep over a year in hours.

    python benchmarks/workers.py [--points 48] [--rounds 1]

It times the whole command, with its start, the workers' start and the reports, each time into an empty
folder. It needs two idle cores, and exits with 1 if two workers are less than 1.6 times as fast.
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import yaml

TARGET = 1.6
INPUTS = Path(__file__).resolve().parents[1] / "inputs"


def scenario(points: int) -> dict:
    """The tank's loss changes the equations, so that no point can simply reuse the last one's model."""
    site = str(INPUTS / "synthetic_site_south1.csv")
    return {
        "format": 1,
        "time": {"year": 2023},
        "finance": {"discount_rate": "6 %", "lifetime": "20 a"},
        "components": {
            "grid": {
                "type": "grid",
                "price": {"file": str(INPUTS / "synthetic_prices.csv"), "column": "price"},
                "fees": "60 EUR/MWh",
            },
            "pv": {"type": "pv", "profile": {"file": site, "column": "pv"}, "capex": "650 EUR/kW"},
            "wind": {"type": "wind", "profile": {"file": site, "column": "wind"}, "capex": "1300 EUR/kW"},
            "pem": {"type": "electrolyser", "efficiency": "62 %", "capex": "1200 EUR/kW"},
            "tank": {"type": "tank", "capex": "500 EUR/kg"},
            "site": {"type": "demand", "rate": "100 kg/h"},
        },
        "study": {"sweep": {"components.tank.loss": {"from": "0.1 %/d", "to": "5 %/d", "points": points}}},
    }


def timed(file: Path, jobs: int) -> tuple[float, list[float]]:
    """The seconds that the command takes, and each run's LCOH."""
    with tempfile.TemporaryDirectory() as out:
        words = ["run", str(file), "--jobs", str(jobs), "--out", out, "--json"]
        start = time.perf_counter()
        done = subprocess.run([sys.executable, "-m", "h2supply", *words], capture_output=True)
        seconds = time.perf_counter() - start
    if done.returncode:
        sys.exit(done.stderr.decode(errors="replace"))
    return seconds, [run["lcoh"] for run in json.loads(done.stdout)["runs"]]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--points", type=int, default=48)
    parser.add_argument("--rounds", type=int, default=1, help="the fastest round of each counts")
    options = parser.parse_args()
    best, costs = {1: math.inf, 2: math.inf}, {}
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "sweep.yaml")
        file.write_text(yaml.safe_dump(scenario(options.points)), encoding="utf-8")
        for jobs in [1, 2] * options.rounds:
            seconds, costs[jobs] = timed(file, jobs)
            best[jobs] = min(best[jobs], seconds)
    difference = max(abs(two / one - 1) for one, two in zip(costs[1], costs[2], strict=True))
    print(f"{options.points} points: {best[1]:.1f} s with --jobs 1, {best[2]:.1f} s with --jobs 2")
    print(f"Two workers are {best[1] / best[2]:.2f} times as fast; the target is {TARGET}.")
    print(f"The largest relative difference in LCOH is {difference:.1e}.")
    return int(best[1] / best[2] < TARGET)


if __name__ == "__main__":
    sys.exit(main())
