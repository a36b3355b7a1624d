import multiprocessing
import os
import time

from verification.judge.workers import Lost, run_jobs


def test_a_job_that_hangs_or_dies_costs_only_its_own_outcome():
    jobs = [lambda: 1, lambda: time.sleep(600), lambda: os._exit(9), lambda: 4]
    outcomes = dict(run_jobs(jobs, [[0, 1, 2, 3]], workers=1, time_limit=2))
    assert (outcomes[0], outcomes[3]) == (1, 4)
    assert isinstance(outcomes[1], Lost)
    assert outcomes[1].reason == "stopped at the time limit of 2 s"
    assert outcomes[2].reason == "the worker process died with status 9"
    assert not multiprocessing.active_children()


def test_a_batch_shares_a_process_and_batches_do_not():
    outcomes = dict(run_jobs([os.getpid] * 3, [[0, 2], [1]], workers=2, time_limit=60))
    assert outcomes[0] == outcomes[2] != outcomes[1]


def test_no_process_outlives_an_interrupted_run():
    outcomes = run_jobs([lambda: 1, lambda: time.sleep(600)], [[0], [1]], workers=2, time_limit=600)
    assert next(outcomes) == (0, 1)
    outcomes.close()
    assert not multiprocessing.active_children()
