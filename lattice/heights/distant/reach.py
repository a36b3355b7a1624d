"""When two distant heights above 1 have a leading term, to which order, and what that assumes."""

from math import ceil

from lattice.geometry.events import Event, Request, format_event
from lattice.geometry.graphs import is_concrete, minus
from lattice.heights.distant.sectors import FIRST_DROPPED
from sandpile_lcft.errors import InputError

PAIR_ORDER = 4
#: No term that is left out has this degree, so the series also bounds what follows its leading term.
LAST_PAIR_ORDER = ceil(FIRST_DROPPED) - 1

ASSUMPTION = (
    "the term of two distant heights above 1 assumes that spanning trees have a conformally invariant "
    "scaling limit, and their known arm exponents, by which the terms left out have degree "
    f"-{FIRST_DROPPED} or lower"
)


def is_distant_pair(request: Request) -> bool:
    """Tell whether it is just two heights above 1 on the plane, whose distance grows."""
    event, geometry = request.heights, request.geometry
    is_pair = geometry.takes_distant_pair and len(event) == 2 and min(event.values()) > 1
    return is_pair and not request.tree and not is_concrete(minus(*event))


def check_pair_order(event: Event, order: int, last: int) -> None:
    if isinstance(order, int) and order > last:
        raise InputError(
            f"order {order} is past the limit of {PAIR_ORDER} for {format_event(event)}, two distant heights "
            "above 1: the method gives the leading term, and leaves out groves that may count from degree "
            f"-{FIRST_DROPPED} on; ask for order {PAIR_ORDER}, or estimate a value with `sample`"
        )
