"""Computing the batches on this machine: in this process, or on workers. Results come in order."""

from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from itertools import islice
from typing import TypeVar

from sandpile_lcft.errors import UndecidedError
from sandpile_lcft.processes import Lost, run_jobs

Result = TypeVar("Result")

#: Jobs for each local worker in one round. It bounds the results that wait for a slower worker's.
ROUND = 64


def in_this_process(jobs: Iterable[Callable[[], Result]]) -> Generator[Result, None, None]:
    return (job() for job in jobs)


def on_processes(jobs: Iterable[Callable[[], Result]], workers: int) -> Generator[Result, None, None]:
    remaining = iter(jobs)
    while share := list(islice(remaining, ROUND * workers)):
        early: dict[int, Result | Lost] = {}
        with closing(run_jobs(share, {index: [index] for index in range(len(share))}, workers)) as outcomes:
            for turn in range(len(share)):
                while turn not in early:
                    early.update([next(outcomes)])
                if isinstance(outcome := early.pop(turn), Lost):
                    raise UndecidedError(f"{outcome.reason}, perhaps for lack of memory")
                yield outcome
