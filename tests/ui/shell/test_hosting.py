import asyncio
import os
import re
import time
import tomllib
from contextlib import AsyncExitStack, ExitStack

import psutil
import pytest
from starlette.formparsers import MultiPartParser

from benchmarks import draws
from benchmarks.live import ROOT
from benchmarks.measure import in_child
from benchmarks.visitor import Visitor
from wom_core import limits, solve
from wom_core.analysis.sweeps import curve
from wom_core.errors import InputError
from wom_core.model.presets import DEFAULT
from wom_core.progress import silent
from wom_core.solver.solve import solve_with
from wom_ui.kit import plot
from wom_ui.shell import background, faults, frame, host, job_queue, job_worker, jobs
from wom_ui.shell.plotly_bundle import trimmed

FULL_STUDY = {"Size": "Full, as in the paper", "Run the study": True}


def workers_of(pid=None):
    """Loky's other children only track its semaphores."""
    return [p for p in psutil.Process(pid).children() if "popen_loky" in " ".join(p.cmdline())]


def test_a_heavy_job_gives_its_result_or_its_error():
    assert job_worker.run(solve_with, (DEFAULT, "full"), silent) == solve(DEFAULT)
    with pytest.raises(InputError, match="price"):
        job_worker.run(curve, (DEFAULT, "price", 1, 2), silent)


def test_a_job_that_runs_too_long_is_ended(monkeypatch):
    monkeypatch.setattr(limits, "MAX_JOB_SECONDS", 0)
    before = workers_of()
    with pytest.raises(InputError, match="was stopped"):
        job_worker.run(solve_with, (draws.hard(1, 520, 0)[0], "full"), silent)
    assert set(workers_of()) <= set(before)


@pytest.mark.parametrize("size", [10, 70_000, 3 * 10**7])
def test_a_job_can_be_cancelled_while_it_is_handed_over(size):
    def cancel(share):
        raise InterruptedError

    for _ in range(3):
        with pytest.raises(InterruptedError):
            job_worker.run(lambda data, progress: time.sleep(600), (bytes(size),), cancel)


def test_a_job_that_takes_too_much_memory_or_dies_is_explained(monkeypatch):
    with pytest.raises(InputError, match="stopped early"):
        job_worker.run(lambda progress: os._exit(1), (), silent)
    monkeypatch.setattr(limits, "MAX_JOB_MB", 1)
    with pytest.raises(InputError, match="over 1 MB"):
        job_worker.run(lambda progress: time.sleep(600), (), silent)


def test_a_small_host_runs_one_job_at_a_time(monkeypatch):
    assert host.heavy_jobs() == 2
    monkeypatch.setenv(host.SETTING, "690")
    assert host.heavy_jobs() == 1 and background.run(os.getpid) == os.getpid()
    monkeypatch.setenv(host.SETTING, "1 GB")
    with pytest.raises(InputError, match="whole number of MB"):
        host.heavy_jobs()


def test_a_small_host_gives_a_job_the_memory_that_the_server_leaves(monkeypatch):
    """In a server of its own, as this process holds whatever earlier tests left in it."""
    monkeypatch.setenv(host.SETTING, "690")
    server = """
import time
from wom_core.progress import silent
from wom_ui.shell import job_worker

def hold(seconds, progress):
    held = b"x" * 250 * 2**20
    time.sleep(seconds)
    return "fits"

print(job_worker.run(hold, (0.2,), silent))
cache = b"x" * 300 * 2**20
try:
    job_worker.run(hold, (60,), silent)
except ValueError as error:
    print(error)
"""
    first, second = in_child(server)[2].splitlines()
    assert first == "fits" and re.search(r"using over [12]\d\d MB", second)


def test_a_job_reports_its_progress():
    def stop_at_half(share):
        if share == 0.5:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        job_worker.run(lambda progress: (progress(0.5), time.sleep(600)), (), stop_at_half)


def test_an_unexpected_error_is_logged_and_shown_plainly(visit, monkeypatch, no_hidden_faults):
    monkeypatch.setattr(jobs, "solved", lambda _: 1 / 0)
    app = visit(price="19")
    assert "on our side" in app.error[0].value and app.query_params["price"] in ("19", ["19"])
    monkeypatch.setattr(faults, "_LOADED", 0)
    assert "reboot" in app.run().error[0].value
    assert [type(no_hidden_faults.pop()) for _ in range(2)] == [ZeroDivisionError] * 2


def test_plotly_is_trimmed_where_its_layout_is_known():
    source = plot.LIBRARY.read_text(encoding="utf-8")
    assert re.search(r"register\(\[[\w$]+\(\),[\w$]+\(\)\]\)", trimmed(source)[-5000:])
    unknown = source.replace('name:"heatmap"', 'name:"other"')
    assert trimmed(unknown) == unknown and trimmed("x") == "x"


def test_a_full_queue_refuses(monkeypatch):
    monkeypatch.setattr(limits, "MAX_QUEUED_JOBS", 0)
    with ExitStack() as running:
        for _ in range(limits.MAX_HEAVY_JOBS):
            running.enter_context(job_queue.turn(pytest.fail))
        with pytest.raises(InputError, match="queue"):
            running.enter_context(job_queue.turn(pytest.fail))


def test_heavy_jobs_queue_visibly_and_make_way_when_their_visitors_leave(site):
    async def until(visitor, words):
        while words not in visitor.text:
            await visitor.receive()

    async def three_studies():
        async with Visitor(site.url, DEFAULT, "study") as last:
            async with AsyncExitStack() as others:
                for seed in range(limits.MAX_HEAVY_JOBS):
                    other = await others.enter_async_context(Visitor(site.url, DEFAULT, "study"))
                    await other.send(FULL_STUDY | {"Seed": 10 + seed})
                    await until(other, "Solving")
                await last.send(FULL_STUDY | {"Seed": 20})
                await until(last, "number 1 in the queue")
                workers = workers_of(site.pid)
                for worker in workers:
                    worker.suspend()  # so that it cannot end by finishing
            await until(last, "Solving")
        return workers

    workers = asyncio.run(asyncio.wait_for(three_studies(), 120))
    assert len(workers) == limits.MAX_HEAVY_JOBS
    assert not psutil.wait_procs(workers, timeout=60)[1]


def test_the_settings_keep_the_promises():
    config = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text())
    assert config["browser"]["gatherUsageStats"] is False
    assert config["client"]["showErrorDetails"] == "none"
    assert config["server"]["maxUploadSize"] == limits.MAX_FILE_MB
    assert frame.run and MultiPartParser.spool_max_size > limits.MAX_FILE_MB * 2**20
