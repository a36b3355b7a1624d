"""A run: batches of samples, added up in their order, so that the seed alone fixes the result."""

import hashlib
import os
import time
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from numbers import Integral
from typing import Any

import numpy as np

from lattice.sampling import cluster, pools
from lattice.sampling.experiment import VERSION, Experiment, batch_size, measure_batch
from lattice.sampling.moments import Moments
from lattice.sampling.store import RunStore
from sandpile_lcft.errors import InputError
from sandpile_lcft.naming import SuppliedName

MAX_SAMPLES = 10**15
MAX_WORKERS = 1024
SECONDS_BETWEEN_SAVES = 2.0


@dataclass(frozen=True)
class Execution:
    """Where a run is computed and kept. None of this changes its result."""

    workers: int = 1
    scheduler: str | None = None
    directory: str | os.PathLike[str] | None = None
    progress: Callable[[int, int], None] | None = None

    def __post_init__(self) -> None:
        whole_number(self.workers, "the number of workers", 1, MAX_WORKERS)
        if self.scheduler is not None and not (isinstance(self.scheduler, str) and self.scheduler.strip()):
            raise InputError(f"a scheduler is an address such as tcp://HOST:8786, not {self.scheduler!r}")
        if self.scheduler is not None and self.workers != 1:
            raise InputError("give local workers or a scheduler, not both")
        if self.directory is not None and not (
            self.directory and isinstance(self.directory, str | os.PathLike)
        ):
            raise InputError(f"a run is kept in a directory, not in {self.directory!r}")


def whole_number(number: Any, what: str, least: int, most: int) -> int:
    if isinstance(number, bool) or not isinstance(number, Integral) or not least <= int(number) <= most:
        raise InputError(f"{what} must be a whole number from {least} to {most}, not {number!r}")
    return int(number)


def run_experiment(experiment: Experiment, samples: int, seed: int, execution: Execution) -> Moments:
    """Return the moments of the seed's first so many samples.

    Only whole batches are saved, so a stored run can be taken further, to the result of a fresh one.
    """
    samples = whole_number(samples, "the number of samples", 2, MAX_SAMPLES)
    seed = whole_number(seed, "the seed", 0, 2**128 - 1)
    box, store, moments = experiment.box, None, Moments.empty(experiment.size)
    if execution.directory is not None:
        request = experiment.identity | {"geometry": _identity(box.name), "box": box.width, "seed": seed}
        store = RunStore(execution.directory, request)
        moments = store.open(experiment.size)
        if moments.count > samples:
            raise InputError(
                f"{execution.directory} already holds {moments.count} samples: ask for at least as many"
            )
    report = execution.progress or (lambda done, total: None)
    report(moments.count, samples)
    saved = unsaved = moments
    saved_at = time.monotonic()
    try:
        with closing(_batches(experiment, moments.count, samples, seed, execution)) as batches:
            for rows in batches:
                moments = moments.including(rows)
                if len(rows) == batch_size(box):
                    unsaved = moments
                if store and time.monotonic() - saved_at >= SECONDS_BETWEEN_SAVES:
                    store.save(saved := unsaved)
                    saved_at = time.monotonic()
                report(moments.count, samples)
    finally:
        if store and saved is not unsaved:
            store.save(unsaved)
    return moments


def _identity(name: str) -> str:
    """A file may change and keep its name."""
    if not isinstance(name, SuppliedName):
        return name
    return f"{name} (digest {hashlib.sha256(name.definition.encode()).hexdigest()[:16]})"


def _batches(
    experiment: Experiment, done: int, samples: int, seed: int, execution: Execution
) -> Generator[np.ndarray, None, None]:
    size = batch_size(experiment.box)
    starts = range(done, samples, size)
    jobs = (
        partial(measure_batch, experiment, seed, start // size, min(size, samples - start), VERSION)
        for start in starts
    )
    if execution.scheduler is not None and starts:
        return cluster.on_cluster(jobs, execution.scheduler)
    if (workers := min(execution.workers, len(starts))) > 1:
        measure_batch(experiment, seed, 0, 0, VERSION)  # compiles once, for all the workers
        return pools.on_processes(jobs, workers)
    return pools.in_this_process(jobs)
