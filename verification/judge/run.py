"""Judging many claims side by side, each under a time limit."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from verification.claims.limits import DEFAULT_TIME_LIMIT, MAX_EXAMPLES, MAX_TIME_LIMIT, MAX_WORKERS
from verification.errors import InputError
from verification.judge.finding import Options
from verification.judge.workers import available_cores, run_jobs

Progress = Callable[[int, int], None]
#: The family whose caches a computation shares, and the computation.
Job = tuple[str, Callable[[], Any]]


@dataclass(frozen=True)
class Run:
    """How claims are to be judged."""

    options: Options
    time_limit: float
    workers: int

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
        """Return what each job gives, or why it is `Lost`. The jobs of a family run in turn on one worker."""
        families = defaultdict(list)
        for index, (family, _) in enumerate(jobs):
            families[family].append(index)
        work = [job for _, job in jobs]
        found = {}
        if progress:
            progress(0, len(jobs))
        for index, outcome in run_jobs(work, [*families.values()], self.workers, self.time_limit):
            found[index] = outcome
            if progress:
                progress(len(found), len(jobs))
        return [found[index] for index in range(len(jobs))]
