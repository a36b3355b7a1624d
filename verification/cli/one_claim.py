"""A one-line check, made quick: a worker reads, judges and explains it, so only the worker imports sympy.

What passes from one step to the next stays packed in this process.
"""

import os
from collections.abc import Callable
from functools import partial
from typing import Any

from sandpile_lcft.processes import Lost, run_jobs
from verification.api.loading import load


def answer(request: tuple, settings: tuple, time_limit: float, as_json: bool) -> tuple[str, int]:
    """Return the output and the exit status, given the arguments of `select` and of `planned_run`."""
    read = _untimed(partial(_read, request, settings, os.getcwd()))
    outcome = _on_worker(partial(_judged, read), time_limit)
    return _untimed(partial(_explained, read, outcome, as_json))


def _on_worker(job: Callable[[], Any], time_limit: float | None) -> Any:
    ((_, outcome),) = run_jobs([job], {0: [0]}, 1, time_limit, load)
    return outcome


def _untimed(job: Callable[[], Any]) -> Any:
    outcome = _on_worker(job, None)
    return job() if isinstance(outcome, Lost) else outcome


def _read(request: tuple, settings: tuple, folder: str) -> bytes:
    from sandpile_lcft.sympy_internals import packed
    from verification.api.verbs import planned_run, select

    os.chdir(folder)  # A lattice's file is found from there, and this worker may have started elsewhere.
    run = planned_run(*settings)
    return packed((select(*request), run))


def _judged(read: bytes) -> bytes | Lost:
    from sandpile_lcft.sympy_internals import packed, unpacked
    from verification.judge.run import delivered

    selection, run = unpacked(read)
    (job,) = selection.jobs(run)
    return delivered(packed(job.work))


def _explained(read: bytes, outcome: bytes | Lost, as_json: bool) -> tuple[str, int]:
    from sandpile_lcft.sympy_internals import unpacked
    from verification.report.formats.json_text import json_text
    from verification.report.formats.text import explanations

    selection, run = unpacked(read)
    report = selection.report(run, [outcome if isinstance(outcome, Lost) else unpacked(outcome)])
    return json_text(report.to_dict()) if as_json else explanations(report), report.exit_status
