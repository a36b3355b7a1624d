"""Time the full `verify` from a cold start, report included, on two cores and on one; then its self-test."""

import os
import resource
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

COMMAND = str(Path(sys.executable).with_name("sandpile-lcft"))
TARGET_SECONDS = 120


def timed(cores, *options):
    """Return the seconds on the clock and on the processors. Numba and matplotlib start with no cache."""

    def confine():
        if hasattr(os, "sched_setaffinity"):
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])

    with TemporaryDirectory() as scratch:
        caches = {"NUMBA_CACHE_DIR": f"{scratch}/numba", "MPLCONFIGDIR": f"{scratch}/matplotlib"}
        command = [COMMAND, "verify", f"--out={scratch}/report", f"--workers={cores}", *options]
        before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
        subprocess.run(
            command, check=True, stdout=subprocess.DEVNULL, env=os.environ | caches, preexec_fn=confine
        )
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.perf_counter() - started, sum(after[:2]) - sum(before[:2])


def main():
    cases = [
        ("verify, two cores", 2, [], f"   target {TARGET_SECONDS} s"),
        ("baseline: verify, one core", 1, [], ""),
        ("verify --self-test, two cores", 2, ["--self-test"], ""),
    ]
    for name, cores, options, target in cases:
        wall, cpu = timed(cores, *options, *sys.argv[1:])
        print(f"{name:<32}{wall:7.1f} s{cpu:7.1f} s of CPU{target}", flush=True)


if __name__ == "__main__":
    main()
