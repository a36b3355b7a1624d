"""Judging many claims side by side, each under a time limit."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from verification.claims.claim import Claim
from verification.errors import InputError
from verification.judge import judge, unjudged
from verification.limits import DEFAULT_TIME_LIMIT, MAX_EXAMPLES, MAX_TIME_LIMIT, MAX_WORKERS
from verification.result import Result
from verification.routes.finding import Options
from verification.workers import Lost, available_cores, run_jobs

Progress = Callable[[int, int], None]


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

    def results(
        self, claims: Sequence[Claim], commands: Sequence[str], progress: Progress | None = None
    ) -> tuple[Result, ...]:
        """Judge the claims, and return the results in their order, each with its command."""
        families = defaultdict(list)
        for index, claim in enumerate(claims):
            families[claim.family].append(index)
        jobs = [partial(judge, claim, self.options) for claim in claims]
        results: dict[int, Result] = {}
        if progress:
            progress(0, len(claims))
        for index, outcome in run_jobs(jobs, list(families.values()), self.workers, self.time_limit):
            if isinstance(outcome, Lost):
                outcome = unjudged(claims[index], outcome.reason, outcome.seconds)
            results[index] = replace(outcome, command=commands[index])
            if progress:
                progress(len(results), len(claims))
        return tuple(results[index] for index in range(len(claims)))
