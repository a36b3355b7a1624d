"""Time a one-line check and the paper's lattice claims, whole process, beside Python importing sympy."""

import resource
import subprocess
import sys
import time
from pathlib import Path

COMMAND = str(Path(sys.executable).with_name("sandpile-lcft"))
SIGMA21 = "-P1^2/(2 r^4) (log r + gamma + 3/2 log 2 + (16 - 5 pi)/(2 (pi - 2)))"
TARGET_SECONDS = 3


def one_liner(sites, formula):
    return [COMMAND, "check", sites, "--correlator", "--order=4", f"--formula={formula}"]


def timed(arguments):
    """Return the seconds on the clock and on the processors, workers included."""
    before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    subprocess.run(arguments, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.perf_counter() - started, sum(after[:2]) - sum(before[:2])


def main():
    cases = [
        ("baseline: import sympy", [sys.executable, "-c", "import sympy"], 3, None),
        ("check σ11 along an axis", one_liner("1@0,0 1@r,0", "-P1^2/(2 r^4)"), 3, TARGET_SECONDS),
        ("check σ21 in all directions", one_liner("2@0,0 1@x,y", SIGMA21), 3, TARGET_SECONDS),
        ("verify sections 4 to 6", [COMMAND, "verify", "--only=[456].*"], 1, None),
    ]
    for name, arguments, repeats, target in cases:
        wall, cpu = min(timed(arguments) for _ in range(repeats))
        print(f"{name:<30}{wall:7.2f} s{cpu:7.2f} s of CPU" + (f"   target {target} s" if target else ""))


if __name__ == "__main__":
    main()
