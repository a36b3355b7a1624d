"""The observables of the spanning tree, each as a sum of events with weights. See docs/conventions.md."""

from fractions import Fraction
from typing import NamedTuple

from lattice.geometry.graphs import Geometry, Site, minus, plus
from lattice.geometry.lattices import Lattice, is_odd
from sandpile_lcft.errors import InputError
from sandpile_lcft.linear import slopes_of
from sandpile_lcft.sites import (
    ARROW,
    CONJUGATE,
    CURL,
    DEGREE,
    DIVERGENCE,
    EDGE,
    TreeLabel,
    format_labelled,
)

#: The arrow's two Euclidean components, in units of ``component_units``. Claims make complex arrows of them.
COMPONENTS = (TreeLabel(ARROW, axis=0), TreeLabel(ARROW, axis=1))
COMPLEX = (TreeLabel(ARROW), TreeLabel(CONJUGATE))


class Observable(NamedTuple):
    label: TreeLabel
    site: Site

    @property
    def end(self) -> Site:
        return self.label.end(self.site)

    @property
    def is_directed(self) -> bool:
        """Whether it depends on where the sink is, even in one and the same tree."""
        return self.label.kind not in (EDGE, DEGREE, DIVERGENCE)

    def __str__(self) -> str:
        return format_labelled(self.label, self.site)


#: A weight, and an event or None for the one that is certain.
Term = tuple[Fraction | int, Observable | None]


def checked(observable: Observable, geometry: Geometry) -> Observable:
    """Return it, if the geometry has it; an edge from the sink is turned round."""
    label, site = observable
    typed = format_labelled(label, site, geometry.naming)
    if (
        label.kind == EDGE
        and label.step
        and not geometry.contains(site)
        and geometry.contains(observable.end)
    ):
        label, site = TreeLabel(EDGE, minus(site, observable.end)), observable.end
    if site in geometry.sinks:
        raise InputError(f"the site of {typed} is part of the sink, which has no arrow and no degree")
    if not geometry.contains(site):
        raise InputError(f"the site {typed} is outside {geometry.name}, which has {geometry.describe()}")
    if label.step:
        _require_edge(Observable(label, site), geometry, typed)
    if label.count is not None and not 1 <= label.count <= geometry.degree(site):
        raise InputError(
            f"{typed} is impossible: in a spanning tree of {geometry.name}, that site has from 1 to "
            f"{geometry.degree(site)} edges"
        )
    if label.kind == CURL and not geometry.naming.has_cells:
        raise InputError(f"{typed} needs a face, and {geometry.name} has no drawing")
    if label.kind == CURL and geometry.lattice.crossing:
        raise InputError(
            f"{typed} needs a face, but the edges {geometry.lattice.crossing} cross in the drawing"
        )
    if label.axis is not None and not geometry.lattice.has_rational_steps:
        raise InputError(f"{geometry.name} has no complex arrow: name the end of the arrow, after a colon")
    if label.kind == CURL and not all(map(geometry.with_sinks().contains, face(geometry.lattice, site))):
        raise InputError(f"the face of {typed}, above its edge to the east, is not inside {geometry.name}")
    return Observable(label, site)


def _require_edge(edge: Observable, geometry: Geometry, typed: str) -> None:
    site, lattice = edge.site, geometry.lattice
    slopes = slopes_of(site[0] + site[1]).values()
    has_either_parity = lattice.periods is not lattice and any(slope % 2 for slope in slopes)
    if has_either_parity and len({edge.label.step in steps for steps in lattice.steps}) > 1:
        raise InputError(
            f"the two sites of {typed} are neighbours on the {lattice.name} lattice for one parity of x + y "
            "only: fix the parity, with coordinates such as 2*x"
        )
    if edge.end not in (ends := geometry.neighbours(site)):
        ends = (
            [*dict.fromkeys(filter(geometry.with_sinks().contains, ends))] if geometry.naming.names else ends
        )
        raise InputError(
            f"the two sites of {typed} are not neighbours in {geometry.name}: the edges of "
            f"{geometry.naming.written(site)} lead to {' and '.join(map(geometry.naming.written, ends))}"
        )


def as_events(observable: Observable, geometry: Geometry) -> list[Term]:
    """Return the observable as a sum of the indicators of events.

    >>> from lattice.geometry.graphs import PLANE
    >>> [(weight, str(event)) for weight, event in as_events(Observable(TreeLabel(CURL), (0, 0)), PLANE)][:3]
    [(1, 'arrow@0,0:1,0'), (-1, 'arrow@1,0:0,0'), (1, 'arrow@1,0:1,1')]
    """
    label, site = observable
    if label.is_event:
        return [(1, observable)]
    if label.kind == CURL:
        corners = face(geometry.lattice, site)
        sides = zip(corners, [*corners[1:], site], strict=True)
        steps = (step for u, v in sides for step in ((1, u, v), (-1, v, u)))
        return [(sign, _along(ARROW, u, v)) for sign, u, v in steps if geometry.contains(u)]
    ends = [*dict.fromkeys(geometry.neighbours(site))]
    if label.axis is not None:
        weights = (_vector(geometry.lattice, site, end)[label.axis] for end in ends)
        return [(w, _along(ARROW, site, end)) for w, end in zip(weights, ends, strict=True) if w]
    edges = [_along(EDGE, site, end) for end in ends]
    if label.kind == DEGREE:
        return [(1, edge) for edge in edges]
    assert label.kind == DIVERGENCE  # one arrow leaves, and every other edge is an arrow that arrives
    return [(2, None), *((-1, edge) for edge in edges)]


def edges_of(event: Observable, geometry: Geometry) -> list[tuple[Site, Site]]:
    """Return the edges on which an event depends."""
    return [
        (event.site, end) for end in ([event.end] if event.label.step else geometry.neighbours(event.site))
    ]


def face(lattice: Lattice, site: Site, step: Site | None = None) -> list[Site]:
    """Return the corners, counterclockwise, of the face on the left of that step, or of the site's first."""
    corners = [site, plus(site, step or lattice.steps_at(site)[0])]
    while len(corners) == 2 or corners[-2:] != corners[:2]:
        behind, here = corners[-2:]
        steps = lattice.steps_at(here)
        corners.append(plus(here, steps[steps.index(minus(behind, here)) - 1]))
    return corners[:-2]


def component_units(lattice: Lattice) -> tuple[int, ...]:
    """Return the squares of the units in which the two Euclidean components of every edge are rational."""
    with_root, without = (lattice.position(1, 1, 1, Fraction(root)) for root in (1, 0))
    return tuple(1 if a == b else lattice.radicand for a, b in zip(with_root, without, strict=True))


def _vector(lattice: Lattice, site: Site, end: Site) -> Site:
    sign, zero, one = Fraction(-1 if is_odd(site) else 1), Fraction(0), Fraction(1)
    across, up = minus(end, site)
    there = lattice.position(one * across, one * up, -sign if (across + up) % 2 else sign, one)
    return minus(there, lattice.position(zero, zero, sign, one))


def _along(kind: str, site: Site, end: Site) -> Observable:
    return Observable(TreeLabel(kind, minus(end, site)), site)
