import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import psutil
import pytest

from sandpile_lcft.processes import Lost, available_cores, cores, dismiss, jobs, reserve, run_jobs

HANG = partial(time.sleep, 600)


@pytest.fixture(autouse=True)
def no_idle_workers():
    dismiss()


def outcome(job, **options):
    return dict(run_jobs([job], {"only": [0]}, 1, **options))[0]


def python(script, **options):
    """The pipes close only when the workers, which inherit them, have ended too."""
    command = [sys.executable, "-W", "error", "-"]
    return subprocess.run(command, input=script, text=True, capture_output=True, timeout=120, **options)


def test_a_job_that_hangs_or_dies_costs_only_its_own_outcome():
    work = [partial(int, 1), HANG, partial(os._exit, 9), partial(int, 4)]
    outcomes = dict(run_jobs(work, {"all": [0, 1, 2, 3]}, workers=1, time_limit=2))
    assert (outcomes[0], outcomes[3]) == (1, 4)
    assert outcomes[1].reason == "stopped at the time limit of 2 s"
    assert outcomes[2].reason == "the worker process died with status 9"


def test_a_batch_shares_a_process_in_later_calls_too_and_batches_do_not():
    first = dict(run_jobs([os.getpid] * 3, {"a": [0, 2], "b": [1]}, workers=2))
    assert first[0] == first[2] != first[1]
    for batches in ({"a": [0], "b": [1]}, {"b": [1], "a": [0]}):
        assert dict(run_jobs([os.getpid] * 2, batches, workers=2)) == {0: first[0], 1: first[1]}


def test_a_workers_start_does_not_count_against_the_time_limit():
    assert outcome(partial(int, 1), time_limit=1, prepare=partial(time.sleep, 1.5)) == 1


def test_what_a_job_raises_reaches_the_caller():
    with pytest.raises(ValueError, match="invalid literal"):
        outcome(partial(int, "x"))


def test_a_worker_that_died_while_idle_costs_no_outcome():
    os.kill(pid := outcome(os.getpid), signal.SIGKILL)
    again = outcome(os.getpid)
    assert isinstance(again, int)
    assert again != pid


def test_a_worker_that_dies_within_its_answer_blocks_nothing():
    torn = """
import os, pickle
def half(answer, file):
    file.write(pickle.dumps(answer)[:-5])
    file.flush()
    os._exit(9)
pickle.dump = half
"""
    assert outcome(partial(exec, torn, {})).reason == "the worker process died with status 9"


def test_a_worker_that_cannot_start_is_the_stated_reason(monkeypatch):
    assert outcome(int, prepare=partial(os._exit, 7)).reason.endswith("status 7 as it started")

    def refused():
        raise OSError("too many processes")

    monkeypatch.setattr(jobs, "Worker", refused)
    assert outcome(int) == Lost("no worker process could start: too many processes", 0)


def test_an_idle_worker_ends_in_time(monkeypatch):
    monkeypatch.setattr(reserve, "IDLE_SECONDS", 0.2)
    pid, deadline = outcome(os.getpid), time.monotonic() + 60
    while psutil.pid_exists(pid) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not psutil.pid_exists(pid)


def test_no_process_computes_on_after_an_interrupted_run():
    outcomes = run_jobs([os.getpid, HANG], {"all": [0, 1]}, workers=1)
    _, pid = next(outcomes)
    outcomes.close()
    assert not psutil.pid_exists(pid)


def test_a_time_limit_in_one_thread_takes_nothing_from_the_others():
    together = threading.Barrier(3)

    def call(number):
        together.wait()
        return [
            outcome(partial(int, number) if number else HANG, time_limit=2) for _ in range(1 + 5 * number)
        ]

    with ThreadPoolExecutor(3) as threads:
        (lost,), ones, twos = threads.map(call, range(3))
    assert (type(lost), ones, twos) == (Lost, [1] * 6, [2] * 11)


@pytest.mark.parametrize("end", ["os.kill(os.getpid(), signal.SIGKILL)", "os.killpg(0, signal.SIGINT)"])
@pytest.mark.parametrize("when", ["warm_up(1, hang)", "next(outcomes)"])
def test_a_parent_that_is_killed_or_interrupted_leaves_no_worker_and_no_noise(when, end):
    script = f"""
import functools, os, signal, time
from sandpile_lcft.processes import dismiss, run_jobs, warm_up
signal.signal(signal.SIGINT, signal.default_int_handler)
hang = functools.partial(time.sleep, 600)
outcomes = run_jobs([int, hang], {{0: [0, 1]}}, 1)
try:
    {when}
    {end}
    time.sleep(600)
except KeyboardInterrupt:
    outcomes.close()
    dismiss()
"""
    ended = python(script, start_new_session=True)
    assert ended.returncode == (-signal.SIGKILL if "KILL" in end else 0)
    assert ended.stdout == ""
    assert "KeyboardInterrupt" not in ended.stderr
    assert "leaked" not in ended.stderr


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_time_limits_hold_in_a_users_own_pools_and_in_a_script_without_a_guard(method, tmp_path):
    (tmp_path / "script.py").write_text(f"""
import concurrent.futures, functools, multiprocessing, time
from sandpile_lcft.processes import run_jobs

def work(seconds):
    return dict(run_jobs([functools.partial(time.sleep, seconds)], {{0: [0]}}, 1, 1))[0]

assert work(0) is None
if __name__ == "__main__":
    multiprocessing.set_start_method({method!r})
    with multiprocessing.Pool(1) as pool:
        print(pool.map(work, [600, 0])[0].reason)
    with concurrent.futures.ProcessPoolExecutor(1) as pool:
        print(pool.submit(work, 0).result(), work(0))
""")
    ended = subprocess.run(
        [sys.executable, tmp_path / "script.py"], capture_output=True, text=True, timeout=120
    )
    assert (ended.stdout, ended.stderr) == ("stopped at the time limit of 1 s\nNone None\n", "")


def test_what_a_job_or_a_start_up_file_prints_is_no_answer(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text("print('welcome', end='', flush=True)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert outcome(partial(os.write, 1, b"noise")) == 5


@pytest.mark.parametrize(("quota", "is_limited"), [("50000 100000", True), ("max 100000", False)])
def test_a_containers_quota_limits_the_cores(quota, is_limited, tmp_path, monkeypatch):
    monkeypatch.setattr(cores, "_CGROUPS", tmp_path)
    unlimited = available_cores()
    (tmp_path / "cpu.max").write_text(quota)
    assert available_cores() == (1 if is_limited else unlimited)
