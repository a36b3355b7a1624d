"""The joint probability of any heights, in any ring, when those above 1 are on the boundary.

Without those sites, all their neighbours touch the outer face, and so does the sink. Then no zipper is
needed, and the sum over groves holds minors of G alone. On an open boundary the outer face passes beneath
the piece of the sink between two sites, so that piece is a node too.
"""

from functools import lru_cache

from lattice.geometry.events import Event
from lattice.geometry.graphs import Site, minus
from lattice.green.images import Green
from lattice.groves.minors import Combination, bits, eta, theta
from lattice.groves.partitions import grove_sum, noncrossing
from lattice.heights.boundary.arcs import Arc, GreenWithArcs
from lattice.heights.boundary.arrangement import arrangements
from lattice.heights.nearby.forests import Root, hangings, most_blocks
from lattice.heights.nearby.probability import detaching, roots_among
from lattice.heights.one_height import peeled
from lattice.heights.woodbury import ModifiedGraph
from lattice.model.forbidden import is_possible
from lattice.numbers.rings import Number

#: Node 0 is the sink, which is any site outside. No edge ends at this one.
SINK = (0, -1)


def boundary_probability(green: Green, dual: Green, event: Event) -> Number:
    """Return the probability of the event. ``dual`` supplies ``uhp-closed``, in the same ring.

    Where symbols leave open which site is on the left, they stand in the order of the event.
    """
    geometry = green.geometry
    if not is_possible(event, geometry):
        return green.ring.rational(0)
    _, above_one = peeled(event, geometry)
    row = next(arrangements(above_one))
    around: list[Site] = [SINK]
    for index, site in enumerate(row):
        if geometry.is_open and index and minus(site, row[index - 1]) != (1, 0):
            around.append(Arc(row[index - 1][0], site[0]))  # type: ignore[arg-type]
        around += [end for end in reversed(geometry.neighbours(site)) if geometry.contains(end)]
    # A neighbour of two sites may stand at either place.
    nodes = [node for node in dict.fromkeys(around) if node not in event]
    arcs = sum(1 << index for index, node in enumerate(nodes) if isinstance(node, Arc))
    fraction = _height_fraction(
        len(nodes), roots_among(nodes, geometry, {s: above_one[s] for s in row}), arcs
    )
    if arcs:
        edges = [(site, end) for site in event for end in geometry.neighbours(site)]
        green = GreenWithArcs(green, dual, [x for x, _ in row], edges)
    return ModifiedGraph(green, detaching(geometry, list(event)), nodes).evaluate(fraction)


@lru_cache(maxsize=64)
def _height_fraction(size: int, roots: tuple[Root, ...], arcs: int) -> Combination:
    """Return the probability of the heights, from the groves in which each arc has a tree of its own."""
    grounded = arcs | 1
    forests, most = hangings(roots), most_blocks(roots) + grounded.bit_count()
    weights = {}
    for blocks in noncrossing(0, size):
        if len(blocks) <= most:
            free = tuple(block for block in blocks if not block & grounded)
            if len(blocks) - len(free) == grounded.bit_count() and (weight := forests(free)):
                rooted = next(block for block in blocks if block & 1)
                weights[rooted, tuple(block for block in blocks if block != rooted)] = weight
    # Without G′, a monomial needs as many η as θ.
    etas = sum(map(eta, range(size)))
    terms = {m: c for m, c in grove_sum(weights, size).items() if 2 * (m & etas).bit_count() == m.bit_count()}
    for arc in bits(arcs):
        terms = _with_arc_grounded(terms, arc.bit_length() - 1)
    return terms


def _with_arc_grounded(terms: Combination, node: int) -> dict[int, int]:
    """Rewrite minors of the graph in which the arc floats as those of ``GreenWithArcs``.

    The two matrices are partial inverses of each other: a minor that has the arc's row and column loses
    them, one that has neither gains them and a sign, and one that has either stays.
    """
    both = eta(node) | theta(node)
    changed = {}
    for monomial, coefficient in terms.items():
        held = monomial & both
        changed[monomial ^ both if held in (0, both) else monomial] = coefficient if held else -coefficient
    return changed
