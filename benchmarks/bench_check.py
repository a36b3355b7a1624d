"""Time a one-line check, whole process, beside Python importing sympy; and further checks from Python.

Bytecode is cached, as it is in an ordinary installation, whatever the environment says.
"""

import os
import resource
import subprocess
import sys
import time
from tempfile import TemporaryDirectory

COMMAND = [sys.executable, "-m", "sandpile_lcft"]
SIGMA21 = "-P1^2/(2 r^4) (log r + gamma + 3/2 log 2 + (16 - 5 pi)/(2 (pi - 2)))"
REPEATS = 5
CALLS = 100


def one_liner(sites, formula):
    return [*COMMAND, "check", sites, "--correlator", "--order=4", f"--formula={formula}"]


def timed(arguments):
    """Return the seconds on the clock and on the processors, workers included."""
    before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    subprocess.run(arguments, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.perf_counter() - started, sum(after[:2]) - sum(before[:2])


def seconds_for_each_further_call():
    import verification

    verification.check("1@0,0", "P1")
    started = time.perf_counter()
    for n in range(CALLS):
        assert verification.check(f"1@{n},0", "2 (pi - 2)/pi^3")
    return (time.perf_counter() - started) / CALLS


def main():
    cases = [
        ("baseline: import sympy", [sys.executable, "-c", "import sympy"]),
        ("check σ11 along an axis", one_liner("1@0,0 1@r,0", "-P1^2/(2 r^4)")),
        ("check σ21 in all directions", one_liner("2@0,0 1@x,y", SIGMA21)),
    ]
    for name, arguments in cases:
        wall, cpu = min(timed(arguments) for _ in range(REPEATS))
        print(f"{name:<30}{wall:7.2f} s{cpu:7.2f} s of CPU")
    print(f"{'each further check in Python':<30}{1000 * seconds_for_each_further_call():7.1f} ms")


if __name__ == "__main__":
    with TemporaryDirectory() as bytecode:
        os.environ.pop("PYTHONDONTWRITEBYTECODE")
        os.environ["PYTHONPYCACHEPREFIX"] = bytecode  # the first of the repeats fills it
        main()
