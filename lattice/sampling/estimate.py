"""``sample``: a Monte Carlo estimate of a probability, correlator or cumulant, of heights and of the tree."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from math import floor, log10
from typing import Any

from lattice.domains.table import parse_geometry
from lattice.geometry.events import Moment, read_request
from sandpile_lcft.sites import Sites

#: With fewer samples that hold the event, the mean is not yet normal and its error not yet known.
RELIABLE_OCCURRENCES = 50


@dataclass(frozen=True)
class Estimate:
    """``error`` is one standard error of ``value``, as an estimate for the graph that was sampled.

    ``bias`` estimates how far that graph, a box of side ``box``, is from the infinite geometry; on a grid
    it is 0 and ``box`` is None. The error is not ``reliable`` if the event was seen too seldom.
    """

    value: float
    error: float
    bias: float
    samples: int
    seed: int
    box: int | None
    reliable: bool

    def latex(self) -> str:
        return str(self).replace("±", r"\pm")

    def to_mpmath(self) -> Any:
        import mpmath

        return mpmath.mpf(self.value)

    def to_sympy(self) -> Any:
        import sympy

        return sympy.Float(self.value)

    def __float__(self) -> float:
        return self.value

    def __str__(self) -> str:
        if not self.error:
            return f"{self.value:.15g} ± 0"
        places = max(1 - floor(log10(self.error)), 0)
        return f"{self.value:.{places}f} ± {self.error:.{places}f}"

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


def sample(
    sites: Sites,
    geometry: str = "plane",
    *,
    correlator: bool = False,
    cumulant: bool = False,
    samples: int | None = None,
    seed: int = 0,
    box: int | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    run: str | os.PathLike[str] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Estimate:
    """Estimate the probability, correlator or cumulant of any heights at any sites, with any ``omega``.

    Observables of the spanning tree, such as ``arrow@0,0:1,0`` or ``degree@0,0``, may stand with heights 1
    and one height above 1. Those heights then count with their chance given the tree, by (2.9).
    The samples are independent and exactly uniform recurrent configurations; by default there are a few
    seconds' worth. An infinite geometry is cut to a box of side ``box``. The result is the same on any
    number of ``workers``, on the Dask cluster of a ``scheduler``, and after resuming from the directory
    ``run``. ``progress`` is called with the samples done and their total. Raises InputError for a bad
    request, and UndecidedError if the workers are lost.

    >>> estimate = sample("2@1,1 3@2,2", "grid-2x2", samples=100_000, seed=1)
    >>> abs(estimate.value - 15 / 192) < 3 * estimate.error
    True
    """
    # Imported here so that `import lattice` loads neither NumPy nor Numba.
    from lattice.sampling.possibility import may_occur
    from lattice.sampling.request import default_samples, event_count
    from lattice.sampling.runs import Execution, run_experiment
    from lattice.sampling.tally import OCCURRED

    moment = Moment.chosen(correlator=correlator, cumulant=cumulant)
    request = read_request(sites, parse_geometry(geometry), moment)
    execution = Execution(workers, scheduler, run, progress)
    count = event_count(request, box)
    moments = run_experiment(count, default_samples(count) if samples is None else samples, seed, execution)
    value, error = count.estimate(moments)
    occurrences = round(moments.mean[OCCURRED] * moments.count)
    # Where the whole event is impossible, the parts that are subtracted may still have gone unseen.
    is_known = error or count.scoring.moment is Moment.PROBABILITY or (correlator and not request.tree)
    if not occurrences and is_known and not may_occur(request, count.scoring.event):
        occurrences = moments.count
    elif not occurrences or not error:
        # What was never seen may still happen about once in so many samples.
        error = max(error, 1 / moments.count)
    side = None if request.geometry.is_finite else count.box.width
    is_reliable = occurrences >= RELIABLE_OCCURRENCES
    return Estimate(value, error, count.bias(moments), moments.count, int(seed), side, is_reliable)
