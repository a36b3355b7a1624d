"""Worker processes, for the sampler and the judge alike: a job that hangs or dies costs only its result."""

from lattice.processes.jobs import Lost, run_jobs
from lattice.processes.reserve import dismiss, warm_up
from lattice.processes.worker import available_cores

__all__ = ["Lost", "available_cores", "dismiss", "run_jobs", "warm_up"]
