"""Worker processes, for the sampler and the judge alike: a job that hangs or dies costs only its result."""

from sandpile_lcft.processes.jobs import Lost, run_jobs
from sandpile_lcft.processes.reserve import dismiss, warm_up
from sandpile_lcft.processes.worker import available_cores

__all__ = ["Lost", "available_cores", "dismiss", "run_jobs", "warm_up"]
