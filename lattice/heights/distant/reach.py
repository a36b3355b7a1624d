"""Which requests the method of two holes answers, to which order, and what that assumes."""

from fractions import Fraction
from itertools import combinations

from lattice.geometry.events import Request, format_event
from lattice.geometry.graphs import is_concrete, minus
from lattice.heights.distant.sectors import WITH_SINK, first_dropped
from sandpile_lcft.errors import InputError
from sandpile_lcft.sites import SINK

PAIR_ORDER = 4

ASSUMED = "that spanning trees have a conformally invariant scaling limit, and their known arm exponents"


def _is_pair(request: Request) -> bool:
    """Tell whether it is just a height above 1 with another or with arrows, whose distance grows.

    They are on the plane, with at most one site for the sink.
    """
    geometry, heights = request.geometry, request.heights
    if not geometry.with_sinks().takes_distant_pair or len(geometry.sinks) > 1 or len(request.factors) != 2:
        return False
    (_, one), (_, other) = request.factors
    is_directed = all(observable.is_directed for observable in request.tree)
    return min(heights.values(), default=1) > 1 and is_directed and not is_concrete(minus(one, other))


def is_distant_pair(request: Request) -> bool:
    """Tell whether it is a height above 1 with another or with arrows, far apart and far from the sink."""
    places = combinations([*request.footprint, *request.geometry.sinks], 2)
    return _is_pair(request) and not any(is_concrete(minus(*ends)) for ends in places)


def first_left_out(request: Request) -> Fraction:
    """Return x such that the terms left out fall as r⁻ˣ or faster, up to logarithms."""
    return (
        first_dropped(at_edge=True)
        if request.tree
        else WITH_SINK
        if request.geometry.sinks
        else first_dropped()
    )


def pair_assumption(request: Request) -> str:
    return (
        f"the term of {_subject(request)} assumes {ASSUMED}, by which the terms left out have degree "
        f"-{first_left_out(request)} or lower"
    )


def check_pair_order(request: Request, order: int, *, as_bound: bool) -> None:
    first = first_left_out(request)
    if isinstance(order, int) and (order >= first if as_bound else order > PAIR_ORDER):
        raise InputError(
            f"order {order} is past the limit of {PAIR_ORDER} for {_subject(request)}: the method gives the "
            f"leading terms, and leaves out groves that may count from degree -{first} on; "
            f"ask for order {PAIR_ORDER}, or estimate a value with `sample`"
        )


def check_pair_sink(request: Request) -> None:
    """Refuse a pair whose sink stays near one of the two."""
    if _is_pair(request) and not is_distant_pair(request):
        raise InputError(
            f"{format_event({}, request.geometry.sinks)} stays at a fixed distance from one of the other two "
            f"sites, and the series of {_subject(request)} needs the sink far from both: give it symbols of "
            f"its own, as in {SINK}@u,v, or put integers for the symbols and use `sample` for an estimate"
        )


def _subject(request: Request) -> str:
    return "a height above 1 with a distant arrow" if request.tree else "two distant heights above 1"
