"""The variance of `sample-pairs` per second of CPU, beside the baseline that counts the heights.

Both draw the same number of configurations of the default box, in turns, so that a busy machine slows them
alike. The gain is the ratio of their variances times the ratio of their CPU times.
"""

import time

import numpy as np

from lattice.sampling.experiment import VERSION, batch_size, measure_batch
from lattice.sampling.moments import Moments
from lattice.sampling.two_site import PairCount
from verification.quantities.sampled.pair_fit import Model, fit_model
from verification.quantities.sampled.pair_table import PairTable, pair_count

BATCHES = 100


def variances(table):
    found = {"C_psipsi, fitted from r = 4": fit_model(table, Model(4, 1)).errors[0] ** 2}
    far = [table.count.displacements.index(site) for site in table.beyond(3)]
    for column, name in enumerate(("σ₂₂", "σ₂₃", "σ₃₃"), 3):
        found[f"{name}, mean over 3 ≤ r ≤ 12"] = np.mean(table.errors[far, column] ** 2)
    return found


def main():
    averaged = pair_count(512, 12)
    counted = PairCount(averaged.box, averaged.reach, averaged.means)
    moments = {count: Moments.empty(count.size) for count in (counted, averaged)}
    seconds = dict.fromkeys(moments, 0.0)
    for count in moments:
        measure_batch(count, 0, 0, 1, VERSION)  # compiles
    for batch in range(BATCHES):
        for count in moments:
            start = time.thread_time()
            rows = measure_batch(count, 0, batch, batch_size(count.box), VERSION)
            seconds[count] += time.thread_time() - start
            moments[count] = moments[count].including(rows)
    print(f"{moments[averaged].count} configurations of 512×512:", end=" ")
    print(f"{seconds[averaged]:.1f} s of CPU to average, {seconds[counted]:.1f} s to count")
    baseline, ours = (variances(PairTable(*entry)) for entry in moments.items())
    for name in baseline:
        ratio = baseline[name] / ours[name]
        gain = ratio * seconds[counted] / seconds[averaged]
        print(f"{name:<30}variance {ratio:.0f}× less; for a second of CPU {gain:.0f}×")


if __name__ == "__main__":
    main()
