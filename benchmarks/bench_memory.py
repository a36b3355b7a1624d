"""A warm worker's memory over checks at ever new far positions, beside its size after a trivial check.

python benchmarks/bench_memory.py [CHECKS]
"""

import sys

import psutil

import verification

LIMIT_MEGABYTES = 500


def main(checks=500):
    assert verification.check("1@0,0", "P1")
    (worker,) = psutil.Process().children()
    largest = worker.memory_info().rss / 2**20
    print(f"baseline: after one trivial check{largest:8.0f} MB")
    for n in range(1, checks + 1):
        assert verification.check(f"1@0,0 1@{1000 + n},{300 + 11 * n % 700}", "P1^2").verdict == "fail"
        largest = max(largest, worker.memory_info().rss / 2**20)
        if n % 100 == 0 or n == checks:
            print(f"the most within {n:4} far checks  {largest:8.0f} MB, limit {LIMIT_MEGABYTES}", flush=True)
    if largest >= LIMIT_MEGABYTES:
        sys.exit("the worker passed its limit")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
