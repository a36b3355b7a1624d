"""The ratio of two series, when the divisor starts with logarithms that do not cancel."""

from collections.abc import Iterator

from lattice.series.lazy import LazySeries, Term
from lattice.series.scale import SeriesScale

#: A term, and the power of the divisor's first term that it is to be divided by.
Part = tuple[Term, int]


def quotient_terms(scale: SeriesScale, top: LazySeries, bottom: LazySeries) -> Iterator[list[Part]]:
    """Yield each order as a sum of parts."""
    first = bottom.term(0)
    known: list[Part] = []
    for order in range(scale.order + 1):
        parts = [(top.term(order), 0)]
        for earlier, (term, power) in enumerate(known):
            if term and (factor := bottom.term(order - earlier)):
                parts.append((-term * factor, power))
        power = max(power for _, power in parts)
        term = sum((part * first ** (power - own) for part, own in parts[1:]), parts[0][0] * first**power)
        term, power = (scale.reduce(term, scale.roots_in(term)) if parts[1:] else term), power + 1
        while power and not (division := divmod(term, first))[1]:
            term, power = division[0], power - 1
        known.append((term, power))
        yield _shortest(term, power, first)


def _shortest(term: Term, power: int, divisor: Term) -> list[Part]:
    """Divide with remainder for as long as that makes it shorter."""
    if power:
        quotient, remainder = divmod(term, divisor)
        if len(quotient) + len(remainder) < len(term):
            return [*_shortest(quotient, power - 1, divisor), (remainder, power)]
    return [(term, power)]
