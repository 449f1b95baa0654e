"""h2supply beside the same plants written by hand in oemof.solph with CBC, and in PyPSA with HiGHS.

    python benchmarks/sizing.py [--prices FILE --column NAME --year 2024 --timezone ZONE] [--weather FILE]

Each is timed as a whole process that also writes its hourly flows to a workbook. The peers get the
series already cleaned. PyPSA comes with the `benchmark` extra; --pypsa names another Python that has it.
It needs two idle cores, and exits with 1 if the costs disagree.
"""

import argparse
import compileall
import json
import math
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import psutil
import yaml
from peers import plant

import h2supply
from h2supply.scenario.files import read_document
from h2supply.scenario.scenario import Scenario

HERE = Path(__file__).resolve().parent
INPUTS = HERE.parent / "inputs"
PARTS = ("grid", "hybrid", "sweep", "min-load", "steps", "matching", "loads")
FLAT_PRICE = 150
SWEEP = range(60, 260, 10)
MATCHING = {"monthly": (1, "monthly"), "hourly": (1, "hourly"), "at 90 %": (0.9, "hourly")}


@dataclass
class Measured:
    seconds: float
    megabytes: float
    runs: list[dict]

    def __str__(self) -> str:
        return f"{self.seconds:6.1f} s {self.megabytes:5.0f} MB"


def measure(command: list, out: Path) -> Measured:
    """Wall time, and the peak of the memory of the process and all its children together."""
    start, peak = time.perf_counter(), 0
    with (out.parent / "log.txt").open("w+b") as log:
        process = psutil.Popen(list(map(str, command)), stdout=log, stderr=subprocess.STDOUT)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(
                    peak, sum(p.memory_info().rss for p in (process, *process.children(recursive=True)))
                )
            time.sleep(0.05)
        if process.returncode:
            log.seek(0)
            sys.exit(log.read().decode(errors="replace")[-2000:])
    seconds = time.perf_counter() - start
    return Measured(seconds, peak / 1e6, json.loads((out / "results.json").read_bytes())["runs"])


def sized(name: str, **keys: object) -> dict:
    capex, unit, opex = plant.COSTS[name]
    return {"type": name, "capex": f"{capex} EUR/{unit}", "opex": opex, **keys}


def scenario(time: dict, price: object, **components: dict) -> dict:
    base = {
        "grid": {"type": "grid", "price": price},
        "electrolyser": sized("electrolyser", efficiency="62 %"),
        "tank": sized("tank"),
        "site": {"type": "demand", "rate": f"{plant.DEMAND} kg/h"},
    }
    finance = {"discount_rate": plant.RATE, "lifetime": f"{plant.YEARS} a"}
    return {"time": time, "finance": finance, "components": base | components}


class Bench:
    def __init__(self, options: argparse.Namespace, folder: Path) -> None:
        self.options, self.folder, self.count = options, folder, 0
        prices = {"file": str(options.prices.resolve()), "column": options.column}
        self.grid = scenario({"year": options.year, "timezone": options.timezone}, prices)
        self.weather = {
            name: {"file": str(options.weather.resolve()), "column": name} for name in ("pv", "wind")
        }
        self.renewables = {name: sized(name, profile=profile) for name, profile in self.weather.items()}
        battery = sized(
            "battery",
            **dict.fromkeys(("charge_efficiency", "discharge_efficiency"), plant.BATTERY_EFFICIENCY),
        )
        self.hybrid = scenario({"year": 2023}, f"{FLAT_PRICE} EUR/MWh", **self.renewables, battery=battery)

    def new_folder(self) -> Path:
        self.count += 1
        return self.folder / str(self.count)

    def write(self, data: dict) -> Path:
        file = self.folder / "scenario.yaml"
        file.write_text(yaml.safe_dump(data, sort_keys=False), encoding="utf-8")
        return file

    def ours(self, data: dict, *flags: str) -> Measured:
        out = self.new_folder()
        return measure([sys.executable, "-m", "h2supply", "run", self.write(data), "--out", out, *flags], out)

    def series(self, data: dict) -> pd.DataFrame:
        """As h2supply reads them, so that the peers work with any file too."""
        built = Scenario(read_document(self.write(data))).variant("base").plant
        parts = {part.component: part for part in reversed(built.parts)}
        columns = {name: parts[name].availability for name in ("pv", "wind") if name in parts}
        return pd.DataFrame(
            {"price": built.timeline.spread(parts["grid"].prices["purchase"]) * 1000, **columns}
        )

    def against_peers(self, title: str, data: dict) -> tuple[Measured, dict[str, Measured]]:
        self.series(data).to_csv(series := self.folder / "series.csv", index=False)
        ours, peers = self.ours(data), {}
        for name, python in (("solph", sys.executable), ("pypsa", self.options.pypsa)):
            out = self.new_folder()
            peers[name] = measure([python, HERE / "peers" / f"with_{name}.py", series, out], out)
        print(f"{title}\n  h2supply {ours}")
        for name, peer in peers.items():
            agree(ours.runs[0], peer.runs[0])
            self.report(name, peer, ours)
        return ours, peers

    def sweep(self, peers: dict[str, Measured]) -> None:
        data = self.hybrid | {"study": {"sweep": {"components.grid.price": [f"{p} EUR/MWh" for p in SWEEP]}}}
        faster = min(peers.values(), key=lambda peer: peer.seconds)
        print(f"That plant at {len(SWEEP)} prices, against {len(SWEEP)} times the faster peer's run")
        for jobs in ("1", "2"):
            ours = self.ours(data, "--jobs", jobs)
            agree(ours.runs[SWEEP.index(FLAT_PRICE)], faster.runs[0])
            print(f"  --jobs {jobs} {ours}  {len(SWEEP) * faster.seconds / ours.seconds:.1f}x", flush=True)

    def min_load(self, solph: Measured | None) -> None:
        electrolyser = sized("electrolyser", efficiency="62 %", min_load="20 %")
        data = scenario(
            {"year": 2023}, f"{FLAT_PRICE} EUR/MWh", pv=self.renewables["pv"], electrolyser=electrolyser
        )
        ours = self.ours(data)
        share = (
            f", in {ours.seconds / solph.seconds:.2f} of solph's time for the plant with wind"
            if solph
            else ""
        )
        print("PV, grid and tank with a 20 % minimum load")
        print(f"  h2supply {ours}  gap {ours.runs[0]['gap']:.2%}{share}")

    def steps(self) -> None:
        for title, data in (("Grid", self.grid), ("Hybrid", self.hybrid)):
            hourly = self.ours(data)
            print(f"{title} plant by step length\n  1 h      {hourly}")
            for step in ("15 min", "6 min"):
                self.report(step, self.ours(data | {"time": data["time"] | {"step": step}}), hourly)

    def matching(self) -> None:
        park = {"type": "ppa", "price": "60 EUR/MWh", "profile": self.weather["wind"]}
        contract = self.grid["components"] | {"park": park, "pv": self.renewables["pv"]}
        plants = {
            "Hourly prices, PV, a wind contract and a tank": self.grid | {"components": contract},
            "The same with a battery": self.grid
            | {"components": contract | {"battery": self.hybrid["components"]["battery"]}},
            "PV, wind, battery, tank and a flat price": self.hybrid,
        }
        for title, data in plants.items():
            free = self.ours(data)
            print(f"{title}, by matching rule\n  none     {free}")
            for name, (share, period) in MATCHING.items():
                limits = {"rfnbo": {"share": share, "matching": period}}
                self.report(name, self.ours(data | {"limits": limits}), free)

    def loads(self) -> None:
        arrivals = {"weekdays": ["mon", "tue", "wed", "thu", "fri"]}
        trailers = {"type": "delivery", "price": "6 EUR/kg", "payload": "1100 kg", "trip_cost": "700 EUR"}
        parts = {name: self.grid["components"][name] for name in ("tank", "site")}
        ours = self.ours(self.grid | {"components": parts | {"trailers": trailers | {"arrivals": arrivals}}})
        print(f"A year of whole loads on weekdays\n  h2supply {ours}  gap {ours.runs[0]['gap']:.2%}")

    @staticmethod
    def report(name: str, found: Measured, base: Measured) -> None:
        slower, larger = found.seconds / base.seconds, found.megabytes / base.megabytes
        print(f"  {name:8} {found}  {slower:.1f}x the time, {larger:.1f}x the memory", flush=True)


def agree(ours: dict, theirs: dict) -> None:
    if not math.isclose(ours["annual_cost"], theirs["annual_cost"], rel_tol=1e-5):
        sys.exit(f"The annual costs differ: {ours['annual_cost']} against {theirs['annual_cost']}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--prices", type=Path, default=INPUTS / "synthetic_prices.csv")
    parser.add_argument("--column", default="price")
    parser.add_argument("--year", type=int, default=2023)
    parser.add_argument("--timezone", default="UTC")
    parser.add_argument(
        "--weather", type=Path, default=INPUTS / "synthetic_site_south1.csv", help="with pv and wind"
    )
    parser.add_argument("--pypsa", default=sys.executable, metavar="PYTHON")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    options = parser.parse_args()
    compileall.compile_dir(Path(h2supply.__file__).parent, quiet=1)  # as pip does for the peers
    with tempfile.TemporaryDirectory() as folder:
        bench, peers = Bench(options, Path(folder)), {}
        if "grid" in options.only:
            bench.against_peers("Hourly prices, electrolyser and tank", bench.grid)
        if {"hybrid", "sweep"} & set(options.only):
            peers = bench.against_peers("PV, wind, battery, tank and a flat price", bench.hybrid)[1]
        if "sweep" in options.only:
            bench.sweep(peers)
        if "min-load" in options.only:
            bench.min_load(peers.get("solph"))
        for name in ("steps", "matching", "loads"):
            if name in options.only:
                getattr(bench, name)()


if __name__ == "__main__":
    main()
