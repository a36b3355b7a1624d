"""The predecessor diagrams around one site, their mirror images, and the groves that each stands for."""

from collections.abc import Sequence
from itertools import product

from lattice.domains.sectors import HalfPlane
from lattice.geometry.graphs import STEPS, minus
from lattice.groves.minors import Combination, combine
from lattice.groves.partitions import grove_fraction
from sandpile_lcft.errors import InputError

#: A label for each of the east, north, west and south neighbours of a site. Those that are no predecessors
#: have 0; predecessors with equal labels reach the site through the same one of them.
Diagram = Sequence[int]


def _is_listed(labels: Diagram) -> bool:
    """Labels count up in order of appearance. Two opposite predecessors alone would cut off a neighbour."""
    seen = [label for label in dict.fromkeys(labels) if label]
    return 0 in labels and seen == [*range(1, len(seen) + 1)] and labels not in ((1, 0, 1, 0), (0, 1, 0, 1))


#: Each diagram that a tree can have, once.
DIAGRAMS: tuple[Diagram, ...] = tuple(filter(_is_listed, product(range(4), repeat=4)))


def diagram(number: int) -> Diagram:
    if not 1 <= number <= len(DIAGRAMS):
        raise InputError(f"the diagrams are numbered from 1 to {len(DIAGRAMS)}, not {number}")
    return DIAGRAMS[number - 1]


def mirror_image(labels: Diagram, geometry: HalfPlane) -> Diagram:
    """Return D*, the diagram reflected in the boundary."""
    images = (minus(geometry.mirror(*step), geometry.mirror(0, 0)) for step in STEPS)
    return tuple(labels[STEPS.index(image)] for image in images)


def diagram_groves(labels: Sequence[int]) -> Combination:
    """Return X_D from groves, for the labels of the nodes in their order from the zipper.

    It counts every way for the site to go on, and one choice of the last predecessor in each block.
    """
    blocks = {label: [k for k, own in enumerate(labels) if own == label] for label in {0, *labels}}
    with_sink = blocks.pop(0)
    return combine([(len(with_sink), grove_fraction(with_sink, blocks.values()))])
