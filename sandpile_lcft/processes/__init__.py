"""Worker processes, for the sampler and the judge alike: a job that hangs or dies costs only its result."""

from sandpile_lcft.processes.cores import available_cores
from sandpile_lcft.processes.jobs import Lost, run_jobs
from sandpile_lcft.processes.reserve import dismiss, warm_up

__all__ = ["Lost", "available_cores", "dismiss", "run_jobs", "warm_up"]
