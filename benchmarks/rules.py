"""Trapani's plant: the compiled loop against plain Python, and the swarm on one core against all."""

import importlib.util
import time
from collections.abc import Callable
from pathlib import Path
from types import ModuleType, SimpleNamespace
from unittest.mock import patch

import numpy as np

import h2supply
from h2supply.simulate import loop
from h2supply.simulate.dispatch import Dispatcher
from h2supply.simulate.engine import best_operation
from h2supply.simulate.layout import layout_of
from h2supply.simulate.sizing import cores

CONFIG = Path(__file__).parent.parent / "configs" / "trapani2023.yaml"
SIZES = {"pv": 4620.0, "electrolyser": 1940.0, "tank": 201.0, "compressor": 35.0}  # published, at 30 %


def seconds(work: Callable[[], object], repeats: int) -> float:
    """The fastest of several runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def uncompiled(module: ModuleType) -> ModuleType:
    """A second copy of a module, for which numba's decorators do nothing."""
    spec = importlib.util.find_spec(module.__name__)
    copy = importlib.util.module_from_spec(spec)
    with patch("numba.njit", lambda **options: lambda function: function):
        spec.loader.exec_module(copy)
    return copy


def as_objects(records: np.ndarray) -> list[SimpleNamespace]:
    """Plain Python is many times faster on its own objects than on numpy's records."""
    return [SimpleNamespace(**dict(zip(records.dtype.names, row, strict=True))) for row in records.tolist()]


def loop_speed(dispatcher: Dispatcher) -> None:
    *records, offers, trace = dispatcher.loop_inputs(SIZES, {})
    records[-1]["level"] = records[-1]["floor"]
    lists = type(offers)(*(series.tolist() if series.ndim == 1 else series for series in offers))
    plain_loop = uncompiled(loop)
    plain = seconds(lambda: plain_loop.run(*map(as_objects, records), lists, trace, False), 5)
    expected = trace.made.copy()
    compiled = seconds(lambda: loop.run(*(table.copy() for table in records), offers, trace, False), 500)
    np.testing.assert_allclose(trace.made, expected, atol=1e-9)
    print(
        f"A year: {plain * 1e3:.0f} ms in Python, {compiled * 1e3:.2f} ms compiled: {plain / compiled:.0f}x"
    )


def main() -> None:
    variant = h2supply.load(CONFIG, {"limits.delivered_share": "30 %"}).variant("base")
    layout, settings = layout_of(variant.plant), variant.options.swarm
    loop_speed(Dispatcher(layout))
    one = seconds(lambda: best_operation(layout, settings, threads=1), 2)
    many = seconds(lambda: best_operation(layout, settings, threads=cores()), 2)
    print(f"A swarm: {one:.1f} s on one core, {many:.1f} s on {cores()}: {one / many:.2f}x")
    print(f"The front of 11 points: {seconds(lambda: h2supply.run(CONFIG), 1):.0f} s")


if __name__ == "__main__":
    main()
