import pytest
import sympy

import lattice
from lattice.model.burning import recurrent_configurations
from lattice.model.graph import from_rows, grid

#: Spanning trees of the open 3 by 4 grid, from the eigenvalues of its Laplacian.
TREES = round(
    sympy.prod(
        (4 - 2 * sympy.cos(sympy.pi * j / 4) - 2 * sympy.cos(sympy.pi * k / 5)).evalf()
        for j in range(1, 4)
        for k in range(1, 5)
    )
)


@pytest.mark.parametrize(
    ("rows", "count"), [(["343", "242", "414", "323"], 1), (["444", "422", "422", "444"], 0)]
)
def test_a_whole_configuration_has_the_uniform_weight_if_it_is_recurrent(rows, count):
    assert lattice.probability(from_rows(rows), "grid-3x4", exact=True).to_sympy() * TREES == count


def test_a_correlator_of_all_sites_is_the_mean_over_the_recurrent_configurations():
    event = from_rows(["234", "142"])
    listed = list(recurrent_configurations(grid(3, 2)))
    means = {i: sympy.Rational(sum(c[i] == a for c in listed), len(listed)) for i, a in event.items()}
    total = sum(sympy.prod(int(c[i] == a) - means[i] for i, a in event.items()) for c in listed)
    assert lattice.correlator(event, "grid-3x2", exact=True).to_sympy() == total / len(listed)


def test_a_correlator_subtracts_the_planes_probability_in_the_bulk():
    def exact(sites, geometry="grid-3x3"):
        return lattice.probability(sites, geometry, exact=True).to_sympy()

    # The corner's own mean is subtracted, so the term with the plane's P cancels from a pair.
    expected = exact("2@2,2 3@1,1") - exact("2@2,2") * exact("3@1,1")
    assert lattice.correlator("2@2,2 3@1,1", "grid-3x3", exact=True).to_sympy() == expected
    first, second, both = (exact(sites, "grid-4x3") for sites in ("2@2,2", "2@3,2", "2@2,2 2@3,2"))
    mean = exact("2@0,0", "plane")
    found = lattice.correlator("2@2,2 2@3,2", "grid-4x3", exact=True).to_sympy()
    assert sympy.expand(found - (both - mean * (first + second) + mean**2)) == 0


def test_a_correlator_may_name_all_twelve_sites():
    turned = {(y, x): height for (x, y), height in from_rows(["343", "242", "414", "323"]).items()}
    upright = lattice.correlator(from_rows(["343", "242", "414", "323"]), "grid-3x4")
    assert upright.exact is None
    assert upright.value == lattice.correlator(turned, "grid-4x3").value != "0"
