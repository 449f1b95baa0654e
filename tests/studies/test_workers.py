"""Real worker processes, each started by the test itself."""

import subprocess
import sys
import time
from contextlib import ExitStack

import psutil
import pytest
from flat_site import lcoh, prices, write
from pytest import approx

import h2supply
from h2supply.studies import runner
from h2supply.studies.batch import run_plans
from h2supply.studies.plan import checked_plans
from h2supply.studies.processes import WorkerProcess
from h2supply.studies.tally import Tally

PATIENCE = 120  # s; only ends a test that hangs


def test_a_script_without_a_main_guard_runs_on_two_workers_that_end_with_it(tmp_path):
    """The script kills itself while its workers are up, so nothing of its own can end them."""
    write(tmp_path, study=prices(10, 20, 30, 40))
    (tmp_path / "script.py").write_text(
        "import h2supply, psutil\n"
        "from h2supply.studies import runner\n"
        "runner.Runner.__exit__ = lambda *_: None\n"
        "kept = []\n"
        "runner.Runner.__enter__ = lambda self: kept.append(self) or self\n"
        "print(*(run.lcoh for run in h2supply.run('site.yaml', jobs=2).runs))\n"
        "print(*(child.pid for child in psutil.Process().children()), flush=True)\n"
        "psutil.Process().kill()\n"
    )
    # The workers share its standard error, so this returns only when they have ended too.
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, timeout=PATIENCE)
    costs, workers = (line.split() for line in done.stdout.splitlines())
    assert list(map(float, costs)) == approx([lcoh(price) for price in (10, 20, 30, 40)])
    assert len(workers) == 2


def test_a_run_that_kills_its_worker_fails_with_a_message(tmp_path, monkeypatch):
    dying = "import os, pickle; os.write(1, pickle.dumps('ready')); os.read(0, 1)"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    monkeypatch.setattr(
        WorkerProcess, "_spawn", lambda _: psutil.Popen([sys.executable, "-c", dying], **pipes)
    )
    runs = h2supply.run(write(tmp_path, study=prices(10, 20, 30)), jobs=2).runs
    assert [(run.status, "worker process ended" in run.message) for run in runs] == [("failed", True)] * 3


def test_by_default_workers_start_only_when_they_would_pay(tmp_path, monkeypatch):
    """A worker that cannot start leaves the work to this process."""
    asked = []
    monkeypatch.setattr(runner, "affordable_workers", lambda: 2)
    monkeypatch.setattr(WorkerProcess, "start", lambda process: asked.append(process))
    monkeypatch.setattr(runner, "POLL_INTERVAL", 0.001)
    path = write(tmp_path, study=prices(*range(8)))
    for worth, starts in ((PATIENCE, False), (-1, True)):
        monkeypatch.setattr(runner, "WORTH_WORKERS", worth)
        assert [run.lcoh for run in h2supply.run(path).runs] == approx([lcoh(price) for price in range(8)])
        assert bool(asked) == starts


def test_a_study_on_a_cluster_survives_the_loss_of_a_worker(tmp_path):
    distributed = pytest.importorskip("distributed")
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "p.csv").write_text("price\n" + "1\n" * 4)
    grid = {"price": {"file": "p.csv", "unit": "EUR/MWh"}}
    study = {"sweep": {"components.grid.price.scale": list(range(1, 17))}}
    plans = checked_plans([h2supply.load(write(tmp_path / "site", parts={"grid": grid}, study=study))])
    no_dashboard = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    local = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": no_dashboard}

    with ExitStack() as stack:
        stack.enter_context(pytest.importorskip("dask").config.set({"distributed.scheduler.http.routes": []}))
        cluster = stack.enter_context(distributed.LocalCluster(n_workers=0, protocol="tcp://", **local))
        command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address]
        command += ["--host", "127.0.0.1", "--no-dashboard", "--no-nanny", "--nthreads", "2"]
        command += ["--local-directory", str(tmp_path / "dask")]
        workers = [
            stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL)) for _ in range(2)
        ]
        for worker in workers:
            stack.callback(worker.kill)
        deadline = time.monotonic() + PATIENCE
        while len(cluster.scheduler.workers) < 2 and time.monotonic() < deadline:
            time.sleep(0.1)

        class Killing(Tally):
            def count(self, solved, reused):
                super().count(solved, reused)
                if self.done == 4:
                    workers[0].kill()

        (results,) = run_plans(plans, tmp_path / "out", Killing(), scheduler=cluster.scheduler_address)
        assert (workers[0].wait(PATIENCE) != 0, workers[1].poll()) == (True, None)

    assert [run.lcoh for run in results.runs] == approx([lcoh(price) for price in range(1, 17)])
    assert results.runs[-1].by_step()["grid.price (EUR/MWh)"].tolist() == approx([16] * 4)
