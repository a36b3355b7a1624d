"""Timing of a statement in a fresh process, so that every cache is cold."""

import subprocess
import sys
from dataclasses import dataclass

_SCRIPT = """
import resource, time
{setup}
start = time.process_time()
{statement}
print(time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""

#: Asking for a function loads its modules.
_SETUP = "import lattice; lattice.probability"


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.3g} s | {self.megabytes:.0f} MB"


def cold(statement: str, setup: str = _SETUP) -> Cost:
    """Return the processor time of the statement, on one core, and the peak memory of its process."""
    script = _SCRIPT.format(setup=setup, statement=statement)
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    seconds, peak = output.split()[-2:]
    return Cost(float(seconds), int(peak) / (2**20 if sys.platform == "darwin" else 2**10))
