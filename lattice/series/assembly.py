"""From a series in the ring to the one that users see, order by order."""

from collections.abc import Callable, Mapping
from functools import partial

import sympy

from lattice.series.lazy import LazySeries, Term
from lattice.series.polar import Polar, polar_form
from lattice.series.quotient import Part, quotient_terms
from lattice.series.result import Series, Summands
from lattice.series.scale import SeriesScale
from lattice.series.written import Writer
from sandpile_lcft.progress import Progress


def write_series(
    series: LazySeries,
    scale: SeriesScale,
    assumptions: tuple[str, ...] = (),
    progress: Progress | None = None,
    further: Mapping[str, sympy.Expr] | None = None,
    divisor: LazySeries | None = None,
    polar: Polar | None = None,
) -> Series:
    """Compute the terms of series/divisor and write them; in r and φ too, if that is all they depend on."""
    writer, polar = Writer(scale, further), polar or polar_form(scale)
    divisor = divisor or scale.one
    summands: Summands = {}
    shown: Summands = {}
    terms = []
    orders = quotient_terms(scale, series, divisor)
    for n in range(scale.order + 1):
        if progress:
            progress(n, scale.order + 1)
        terms.append(next(orders))
        if part := _written(writer.cartesian, terms[n], n, divisor):
            summands[n] = part
    if polar is None:
        return Series(scale.order, assumptions, summands, summands)
    if polar.lift:
        terms = [*quotient_terms(scale, polar.recentred(scale, series), polar.recentred(scale, divisor))]
    for n, parts in enumerate(terms):
        if part := _written(partial(writer.polar, form=polar), parts, n, divisor):
            shown[n] = part
    return Series(scale.order, assumptions, summands, shown, polar.legend)


def _written(
    write: Callable[[Term, int], list[sympy.Expr]], parts: list[Part], order: int, divisor: LazySeries
) -> list[sympy.Expr]:
    """Write the parts, with the divisor's first term scaled so that it starts with its bare logarithms."""
    if not any(power for _, power in parts):
        return [summand for term, _ in parts for summand in write(term, order)]
    below = write(divisor.term(0), 0)
    size = below[0].as_independent(sympy.log, as_Add=False)[0]
    logs = sympy.Add(*(summand / size for summand in below))
    return [summand / size**power / logs**power for term, power in parts for summand in write(term, order)]
