"""The variance of `sample-pairs` per second of CPU, beside the first release, taken from git's history.

Both draw the same number of configurations of the default box, in turns, so that a busy machine slows them
alike. The gain is the ratio of their variances times the ratio of their CPU times.
"""

import json
import os
import subprocess
import sys

import numpy as np
from release import RELEASE, ROOT, unpacked_release

BATCHES = 100

#: Takes a batch of the command's experiment for each line that it reads. Then it fits one model to them.
WORKER = """
import json, sys, time
from lattice.sampling.experiment import VERSION, batch_size, measure_batch
from lattice.sampling.moments import Moments
from lattice.sampling.runs import Execution
try:
    from verification.quantities.sampled import pair_fit, pair_table
except ImportError:  # the release
    from verification.sampled import pair_fit, pair_table

pair_table.run_experiment = lambda count, *_: Moments.empty(count.size)
count = pair_table.PairTable.sampled(512, 12, 2000, 0, Execution()).count
measure_batch(count, 0, 0, 1, VERSION)  # compiles
moments, start = Moments.empty(count.size), time.process_time()
for line in sys.stdin:
    moments = moments.including(measure_batch(count, 0, int(line), batch_size(count.box), VERSION))
    print(flush=True)
seconds, table = time.process_time() - start, pair_table.PairTable(count, moments)
errors = {"C_psipsi, fitted from r = 4": [pair_fit.fit_model(table, pair_fit.Model(4, 1)).errors[0]]}
far = [count.displacements.index(site) for site in table.beyond(3)]
for column, name in enumerate(("σ₂₂", "σ₂₃", "σ₃₃"), 3):
    errors[f"{name}, mean over 3 ≤ r ≤ 12"] = table.errors[far, column].tolist()
print(json.dumps([moments.count, seconds, errors]))
"""


def main():
    with unpacked_release() as release:
        workers = [
            subprocess.Popen(
                [sys.executable, "-X", "utf8", "-c", WORKER],
                cwd=tree,
                env=os.environ | {"PYTHONPATH": str(tree), "OPENBLAS_NUM_THREADS": "1"},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                text=True,
            )
            for tree in (release, ROOT)
        ]
        for batch in range(BATCHES):
            for worker in workers:
                print(batch, file=worker.stdin, flush=True)
                worker.stdout.readline()
        (samples, before, old), (_, now, new) = (json.loads(worker.communicate()[0]) for worker in workers)
    print(f"{samples} configurations of 512×512: {now:.1f} s of CPU; {RELEASE} {before:.1f} s")
    for name in old:
        ratio = np.mean(np.square(old[name])) / np.mean(np.square(new[name]))
        gain = ratio * before / now
        print(f"{name:<30}variance {ratio:.0f}× less; for a second of CPU {gain:.0f}× (target 20×)")


if __name__ == "__main__":
    main()
