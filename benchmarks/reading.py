"""How long a year of quarter hours takes to read and lay on the timeline, beside pandas.read_csv.

Run it as `python benchmarks/reading.py`. Times are processor seconds, the least of five, after imports.
pandas only splits the text and converts the numbers; it reads no stamps.
"""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from h2supply.profiles.align import lay_on
from h2supply.profiles.reading import read_file
from h2supply.timeline import Timeline

ROUNDS = 5
YEAR = Timeline.of_year(2024, 0.25, "Europe/Berlin")


def layouts() -> dict[str, tuple[pd.DataFrame, dict[str, str]]]:
    prices = np.random.default_rng(1).normal(80, 50, (17, YEAR.steps)).round(2)
    starts, ends = YEAR.local, YEAR.edges[1:].tz_convert(YEAR.timezone)
    dotted, slashed = "%d.%m.%Y %H:%M", "%d/%m/%Y %H:%M:%S"
    plain = {"time": starts.strftime("%Y-%m-%dT%H:%M%z"), "price (EUR/MWh)": prices[0]}
    spans = {"MTU (CET/CEST)": starts.strftime(slashed) + " - " + ends.strftime(slashed), "Area": "BZN|AT"}
    zones = {f"Zone {n} [€/MWh] Originalauflösungen": values for n, values in enumerate(prices)}
    wide = {"Datum von": starts.strftime(dotted), "Datum bis": ends.strftime(dotted), **zones}
    return {
        "plain": (pd.DataFrame(plain), {}),
        "ENTSO-E": (pd.DataFrame(spans | {"Day-ahead Price (EUR/MWh)": prices[0]}), {}),
        "SMARD, 17 zones": (pd.DataFrame(wide), {"sep": ";", "decimal": ","}),
    }


def read(path: Path, **_: str) -> None:
    file = read_file(path)
    lay_on(YEAR, file.column(file.names[0]).series)


def seconds(reader: Callable[..., object], path: Path, options: dict[str, str]) -> float:
    start = time.process_time()
    reader(path, **options)
    return time.process_time() - start


def main() -> None:
    print(f"{'Layout':<18}{'h2supply':>10}{'pandas':>10}{'Ratio':>7}")
    with tempfile.TemporaryDirectory() as folder:
        for name, (frame, options) in layouts().items():
            paths = [Path(folder, f"{name} {n}.csv") for n in range(ROUNDS)]  # a file is read only once
            for path in paths:
                frame.to_csv(path, index=False, **options)
            own, pandas = (min(seconds(f, path, options) for path in paths) for f in (read, pd.read_csv))
            print(f"{name:<18}{own:>8.2f} s{pandas:>8.3f} s{own / pandas:>7.0f}")


if __name__ == "__main__":
    main()
