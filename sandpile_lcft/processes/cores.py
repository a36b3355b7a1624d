"""How many workers can run at once."""

import math
import os
from contextlib import suppress
from pathlib import Path

#: Where Linux gives a container's quota of processor time and its period, in either version of cgroups.
_CGROUPS = Path("/sys/fs/cgroup")
_QUOTAS = (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"])


def available_cores() -> int:
    """Return the cores that this process may use, within any quota, and within joblib's usual variable."""
    limits = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1]
    for names in _QUOTAS:
        with suppress(OSError, ValueError):
            quota, period = (int(word) for name in names for word in (_CGROUPS / name).read_text().split())
            if quota > 0:
                limits.append(math.ceil(quota / period))
    with suppress(KeyError, ValueError):
        limits.append(int(os.environ["LOKY_MAX_CPU_COUNT"]))
    return max(min(limits), 1)
