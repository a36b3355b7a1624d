"""The API gives the same verdicts whatever program it runs in."""

import gc
import subprocess
import sys
import time
import weakref
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import psutil
import pytest

import verification
from sandpile_lcft.processes import dismiss, serving
from verification.api.selection import from_catalogue
from verification.api.verbs import planned_run
from verification.judge.run import Job
from verification.report.files import write_report

SCRIPT = """
import multiprocessing, os, flint, lattice, verification
multiprocessing.set_start_method("spawn")
flint.ctx.threads = 2
flint.fmpz_mat(200, 200, range(40_000)) ** 2  # starts FLINT's threads
fork, os.fork = os.fork, None
print(verification.check("1@0,0 1@r,0", "-P1^2/(2 r^4)", order=4, correlator=True).verdict)
flint.ctx.threads, os.fork = 1, fork

def work():
    slow = verification.check("2@0,0 1@x,y", "0", order=24, time_limit=0.01)
    both = [lattice.sample("1@1,1", "grid-2x2", samples=40_000, workers=workers) for workers in (1, 2)]
    return slow.reason, both[0] == both[1]

with multiprocessing.get_context("fork").Pool(1) as pool:
    print(*pool.apply(work))
"""


def test_a_script_on_stdin_with_threads_in_flint_and_a_pool_of_its_own_gets_right_answers():
    ended = subprocess.run([sys.executable, "-"], input=SCRIPT, text=True, capture_output=True, timeout=300)
    assert ended.stdout == "pass\nstopped at the time limit of 0.01 s True\n", ended.stderr


def test_threads_get_each_their_own_verdict():
    with ThreadPoolExecutor(2) as threads:
        results = threads.map(lambda n: verification.check("1@0,0", f"{n} (pi - 2)/pi^3"), [1, 2, 3, 2] * 2)
        assert [result.verdict for result in results] == ["fail", "pass"] * 4


def test_repeated_checks_use_one_worker():
    dismiss()
    others, used = set(psutil.Process().children()), set()
    for _ in range(3):
        assert verification.check("1@0,0", "P1")
        used |= set(psutil.Process().children()) - others
    assert len(used) == 1


def test_claims_read_on_workers_are_those_read_here():
    def essence(claim):
        quantities = sorted(quantity.label for quantity in claim.quantities.values())
        return claim.id, claim.statement, str(claim.subject), str(claim.formula), quantities

    here, there = (
        from_catalogue(["4.*", "6.1*"], run=run).claims for run in (None, planned_run(0, 2, 60, 2))
    )
    assert len(here) > 20
    assert [*map(essence, there)] == [*map(essence, here)]


def test_a_report_written_by_workers_is_the_one_written_here(tmp_path):
    report = verification.verify("4.1")
    report = replace(report, claims=tuple(replace(report[n % 2], id=f"c{n}") for n in range(25)))
    for name, run in {"here": None, "there": planned_run(0, 2, 60, 2)}.items():
        (tmp_path / name).mkdir()
        write_report(report, {}, tmp_path / name, run)
    for name in ("report.html", "report.json", "report.csv"):
        assert (tmp_path / "here" / name).read_bytes() == (tmp_path / "there" / name).read_bytes()


def test_a_bad_claim_among_many_is_refused_before_any_is_judged(tmp_path):
    formulas = ["P1"] * 25 + ["1/2r", "P1", "(("] * 5
    tables = (
        f'[[claim]]\nid = {n}\nprobability = "1@0,0"\nformula = "{f}"\n' for n, f in enumerate(formulas)
    )
    (tmp_path / "c.toml").write_text("".join(tables))
    with pytest.raises(verification.InputError, match=r"c\.toml:104: formula"):
        verification.check(tmp_path / "c.toml")


def test_the_heaviest_family_goes_first_and_a_defect_costs_one_job():
    dismiss()
    jobs = [Job("light", 3, time.monotonic), Job("heavy", 2, time.monotonic), Job("heavy", 2, [].pop)]
    light, heavy, defective = planned_run(0, 2, 60, 1).outcomes(jobs)
    assert heavy < light
    assert defective.reason == "crashed with IndexError: pop from empty list"


WORK = """
import atexit, os, threading
def work():
    import lattice, verification
    print(verification.check("1@0,0", "P1").verdict, verification.verify("4.1").verdict)
    print(lattice.sample("1@1,1", "grid-2x2", samples=40_000, workers=2).samples)
"""
HOSTS = {
    "late thread": "threading.Thread(target=lambda: (threading.main_thread().join(), work())).start()",
    "at exit": "atexit.register(work)",
    "at exit, once the workers are gone": "atexit.register(work); import verification; "
    "verification.check('1@0,0', 'P1')",
    "in a deleted folder": "os.mkdir('gone'); os.chdir('gone'); os.rmdir('../gone'); work()",
}


@pytest.mark.parametrize("host", HOSTS)
def test_workers_serve_a_program_to_its_very_end_and_anywhere(host, tmp_path):
    command = [sys.executable, "-c", WORK + HOSTS[host]]
    ended = subprocess.run(command, cwd=tmp_path, text=True, capture_output=True, timeout=300)
    assert (ended.stdout, ended.stderr) == ("pass pass\n40000\n", "")


def test_a_users_own_joblib_is_left_alone():
    script = """
import joblib, numpy
from verification import check
for _ in range(2):
    print(sum(joblib.Parallel(2)(joblib.delayed(numpy.sum)(numpy.ones(10**6)) for _ in range(2))))
    assert check("1@0,0", "P1")
"""
    ended = subprocess.run([sys.executable, "-c", script], text=True, capture_output=True, timeout=300)
    assert (ended.stdout, ended.stderr) == ("2000000.0\n" * 2, "")


def test_a_warm_worker_does_not_grow_with_each_far_position():
    """Each of these checks makes about 14 MB of numbers."""
    dismiss()
    others, sizes = set(psutil.Process().children()), []
    for n in range(9):
        assert verification.check(f"1@0,0 1@{1000 + 7 * n},{300 + 11 * n}", "P1^2").verdict == "fail"
        (worker,) = set(psutil.Process().children()) - others
        sizes.append(worker.memory_info().rss / 2**20)
    assert sizes[-1] - sizes[2] < 40


def test_a_large_worker_frees_even_the_garbage_that_outlived_its_job(monkeypatch):
    class Cycle:
        pass

    cycle = Cycle()
    cycle.itself, watch = cycle, weakref.ref(cycle)
    gc.collect()
    del cycle
    monkeypatch.setattr(serving, "_SMALL_MEGABYTES", 0)
    assert serving._tidy(0.0) > 0
    assert watch() is None
