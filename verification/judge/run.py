"""Judging many claims side by side, each under a time limit."""

import math
import os
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from sandpile_lcft.errors import InputError
from sandpile_lcft.processes import Lost, available_cores, run_jobs
from sandpile_lcft.sympy_internals import packed, unpacked
from verification.claims.limits import DEFAULT_TIME_LIMIT, MAX_EXAMPLES, MAX_TIME_LIMIT, MAX_WORKERS
from verification.judge.finding import Options

#: So many small items go to a worker at a time.
_SHARE = 10

Progress = Callable[[int, int], None]


class Job(NamedTuple):
    #: The jobs of a family share caches, so they run in turn on one worker.
    family: str
    #: A guess at the work, in any unit. The heaviest families go first, so that all workers end together.
    weight: float
    work: Callable[[], Any]


@dataclass(frozen=True)
class Run:
    """How claims are to be judged."""

    options: Options
    time_limit: float
    workers: int
    #: What a worker calls before any job's time begins to count.
    prepare: Callable[[], Any] = os.getpid
    #: Whether the workers are new, and end with the jobs: what `prepare` does to them then reaches no others.
    is_private: bool = False

    @classmethod
    def checked(cls, seed: int, examples: int, time_limit: float, workers: int | None) -> "Run":
        workers = min(available_cores(), MAX_WORKERS) if workers is None else workers
        if type(seed) is not int:
            raise InputError(f"the seed must be a whole number, not {seed!r}")
        for name, value, limit in (("examples", examples, MAX_EXAMPLES), ("workers", workers, MAX_WORKERS)):
            if type(value) is not int or not 1 <= value <= limit:
                raise InputError(f"the number of {name} must be from 1 to {limit}, not {value!r}")
        if not isinstance(time_limit, int | float) or math.isnan(time_limit):
            raise InputError(f"the time limit must be a number of seconds, not {time_limit!r}")
        if not 0 < time_limit <= MAX_TIME_LIMIT:
            raise InputError(
                f"the time limit must be above 0 and at most {MAX_TIME_LIMIT} s, not {time_limit}"
            )
        return cls(Options(seed, examples), time_limit, workers)

    @property
    def flags(self) -> list[str]:
        """The command-line options that repeat this run, where they are not the defaults."""
        chosen = (
            ("--seed", self.options.seed, Options.seed),
            ("--examples", self.options.examples, Options.examples),
            ("--time-limit", self.time_limit, DEFAULT_TIME_LIMIT),
        )
        return [f"{flag}={value}" for flag, value, default in chosen if value != default]

    def outcomes(self, jobs: Sequence[Job], progress: Progress | None = None) -> list[Any]:
        """Return what each job gives within the time limit, or why it is `Lost`."""
        families = defaultdict(list)
        for index, job in enumerate(jobs):
            families[job.family].append(index)
        heaviest = sorted(families.items(), key=lambda item: -sum(jobs[index].weight for index in item[1]))
        return self._on_workers([job.work for job in jobs], dict(heaviest), self.time_limit, progress)

    def results(self, work: Sequence[Callable[[], Any]]) -> list[Any]:
        """Return what each gives, with no time limit. Whatever fails on a worker is done again here,
        where it can raise its error.
        """
        found = self._on_workers(work, {index: [index] for index in range(len(work))}, None, None)
        return [job() if isinstance(one, Lost) else one for job, one in zip(work, found, strict=True)]

    def _on_workers(
        self,
        work: Sequence[Callable[[], Any]],
        batches: dict[Any, list[int]],
        time_limit: float | None,
        progress: Progress | None,
    ) -> list[Any]:
        parcels = [partial(delivered, packed(job)) for job in work]
        found = {}
        if progress:
            progress(0, len(work))
        running = run_jobs(parcels, batches, self.workers, time_limit, self.prepare, self.is_private)
        with closing(running) as outcomes:
            for index, outcome in outcomes:
                found[index] = outcome if isinstance(outcome, Lost) else unpacked(outcome)
                if progress:
                    progress(len(found), len(work))
        return [found[index] for index in range(len(work))]


def shared_out(
    function: Callable[[Any], Any],
    items: Sequence[Any],
    run: Run | None,
    first: Sequence[Callable[[], Any]] = (),
) -> list[Any]:
    """Apply the function to each item: here or, if they are many, on the run's workers.

    The longer jobs in `first` go to the workers meanwhile, and their results come first.
    """
    shares = [items[start : start + _SHARE] for start in range(0, len(items), _SHARE)]
    if run is None or run.workers == 1 or len(shares) <= 2:
        return [*(run.results(first) if run else (job() for job in first)), *_each(function, items)]
    found = run.results([*first, *(partial(_each, function, share) for share in shares)])
    return [*found[: len(first)], *chain.from_iterable(found[len(first) :])]


def _each(function: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
    return [*map(function, items)]


def delivered(parcel: bytes) -> bytes | Lost:
    """Do a packed job, and pack its result. A defect in one job must not take the others with it."""
    started = time.monotonic()
    try:
        return packed(unpacked(parcel)())
    except Exception as error:
        return Lost(f"crashed with {type(error).__name__}: {error}", time.monotonic() - started)
