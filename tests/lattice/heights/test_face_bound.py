import random

import pytest

from lattice.domains.table import parse_geometry
from lattice.heights.nearby.face import common_face, fewest_further_nodes


@pytest.mark.parametrize(
    "name", ["plane", "uhp-open", "uhp-closed", "duhp-open", "duhp-closed", "quadrant-mixed", "strip-2"]
)
def test_the_quick_bound_is_never_above_the_nodes_that_the_search_finds(name):
    geometry, draw = parse_geometry(name), random.Random(0)
    inside = [(x, y) for x in range(-2, 8) for y in range(-2, 8) if geometry.contains((x, y))]
    for _ in range(40):
        *sites, leaf = draw.sample(inside, draw.choice((3, 3, 4)))
        known = [leaf, *(end for site in sites for end in geometry.neighbours(site))]
        further = set(common_face(geometry, sites).nodes).difference(known)
        assert fewest_further_nodes(geometry, sites, known) <= len(further), (sites, leaf)
