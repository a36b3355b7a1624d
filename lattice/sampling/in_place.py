"""Counting an event whose sites cannot be translated, as near a corner or an omega.

Elsewhere the bias of the box is measured by moving the sites towards its walls. Here the walls are moved
instead: each sample is paired with one from a smaller box.
"""

from dataclasses import dataclass, replace

import numpy as np

from lattice.geometry.graphs import Geometry
from lattice.sampling.counting import EventCount
from lattice.sampling.fitting import extent, fitted_box
from lattice.sampling.wilson import Pile
from lattice.sampling.windows import Sensitivity, exposure, lay_out

#: The walls of the smaller box are so many times nearer.
NEARER = 3


@dataclass(frozen=True)
class CountInPlace(EventCount):
    """``smaller`` is the same count in the smaller box. A finite geometry has no bias, and so has none."""

    smaller: EventCount | None = None

    @classmethod
    def of(cls, count: EventCount, geometry: Geometry, sensitivity: Sensitivity) -> "CountInPlace":
        sites = count.scoring.sites
        if geometry.is_finite:
            return cls(**vars(count))
        spread = extent(geometry, sites)
        box = fitted_box(geometry, sites, spread + (count.box.width - spread) // (2 * NEARER) * 2)
        far, near = (exposure(one, one.watched, sensitivity) for one in (count.box, box))
        smaller = replace(count, box=box, layout=lay_out(box, sites, sensitivity))
        count = replace(count, layout=replace(count.layout, leverage=far / (near - far) if near > far else 0))
        return cls(**vars(count), smaller=smaller)

    def measure(self, pile: Pile, generator: np.random.Generator, samples: int) -> np.ndarray:
        (other,) = generator.spawn(1)
        rows = super().measure(pile, generator, samples)
        if self.smaller:
            near = self.smaller.measure(self.smaller.box.pile(), other, samples)
            rows[:, self.averages + 1] = near[:, self.averages] - rows[:, self.averages]
        return rows
