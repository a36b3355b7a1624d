"""Cumulants of fields, in the state that the lattice has with the same sinks.

A sink is ω - 𝟙, and a probability is normalised. So the mean of some fields is

    ⟨fields ∏(ω - 𝟙)⟩ / ⟨∏(ω - 𝟙)⟩,

and a cumulant is such a mean less all products of lower cumulants.
"""

from collections.abc import Iterator
from functools import cache
from itertools import combinations

from lcft.at_sites import value_at_sites
from lcft.functions.gaussian import rationalised
from lcft.functions.rational import ONE, ZERO, Function, total
from lcft.placement import Placement, place
from lcft.solvers.theory import Theory
from sandpile_lcft.errors import InputError
from sandpile_lcft.sites import SINK, LabelledSites

#: Some of the sites, by their places in the list.
Places = tuple[int, ...]


def cumulant_at_sites(
    theory: Theory, sites: LabelledSites, geometry: str, whole: Placement
) -> tuple[Function, list[Placement]]:
    """The cumulant of the fields other than ω, and the placements of the correlators that went into it."""
    sinks = tuple(k for k, (label, _) in enumerate(sites) if label == SINK)
    fields = tuple(k for k in range(len(sites)) if k not in sinks)
    if not fields:
        raise InputError("a cumulant needs a height or a field other than omega, which only marks a sink")
    used = []

    def correlator(chosen: Places, omegas: Places) -> Function:
        if sinks and not omegas and not whole.boundary.dissipates:
            return ZERO  # nothing dissipates
        if not (chosen or omegas):
            return ONE
        part = LabelledSites(sites[k] for k in sorted(chosen + omegas))
        used.append(place(theory.module, part, geometry, whole))
        return value_at_sites(theory, used[-1])

    @cache
    def weight(chosen: Places) -> Function:
        return total((-1) ** len(rest) * correlator(chosen, omegas) for omegas, rest in _splits(sinks))

    @cache
    def cumulant(chosen: Places) -> Function:
        """The first field lies in one connected part, and the rest is summed in its mean."""
        first, others = chosen[0], chosen[1:]
        lower = (cumulant((first, *part)) * weight(rest) for part, rest in _splits(others) if rest)
        return rationalised((weight(chosen) - total(lower)) / weight(()))

    return cumulant(fields), used


def _splits(places: Places) -> Iterator[tuple[Places, Places]]:
    for size in range(len(places) + 1):
        for chosen in combinations(places, size):
            yield chosen, tuple(k for k in places if k not in chosen)
