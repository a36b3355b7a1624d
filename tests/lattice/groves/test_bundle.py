from itertools import combinations, permutations

import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from sympy.combinatorics import Permutation

from lattice.groves.bundle import LineBundle
from lattice.groves.enumeration import grove_weight
from sandpile_lcft.errors import InputError

TRANSPORTS = st.sampled_from([1, -1, 2, sympy.Rational(2, 3), sympy.Rational(-5, 2), 7])
LINKS = st.tuples(st.sampled_from(list(combinations(range(6), 2))), TRANSPORTS)


@st.composite
def bundles(draw):
    """A path through six vertices and any further edges: multiple, and planar or not."""
    path = [(u, u + 1, draw(TRANSPORTS)) for u in range(5)]
    others = [(*edge, transport) for edge, transport in draw(st.lists(LINKS, min_size=3, max_size=5))]
    return LineBundle(tuple(range(6)), (*path, *others))


@settings(max_examples=10)
@given(bundles())
def test_the_determinant_sums_over_cycle_rooted_forests(bundle):
    assert bundle.laplacian().det() == grove_weight(bundle, [])
    assert bundle.partition_function(5) == grove_weight(bundle, [(5,)])


@given(bundles(), st.permutations(range(5)), st.sampled_from([(1, 0), (1, 2), (2, 0), (2, 1), (3, 0)]))
def test_the_grove_theorem_holds_for_any_connection(bundle, order, sizes):
    k, alone = sizes
    assume(bundle.partition_function(5) != 0)
    rows, columns, singles = order[:k], [*order[k : 2 * k - 1], 5], order[2 * k - 1 :][:alone]
    total = 0
    for rho in permutations(range(k)):
        pairs = [(columns[rho[i]], rows[i]) for i in range(k)]
        total += Permutation(rho).signature() * grove_weight(bundle, [*pairs, *zip(singles)], pairs)
    minor = bundle.minor(bundle.green(5), [*rows, *singles], [*columns, *singles])
    assert bundle.partition_function(5) * minor == total


def test_a_complex_connection_weighs_a_cycle_by_its_monodromy():
    square = LineBundle((0, 1, 2, 3), ((0, 1, sympy.I), (1, 2, 1), (2, 3, 1), (3, 0, 1), (0, 2, 1)))
    assert grove_weight(square, []) == square.laplacian().det().expand() == 6
    assert square.partition_function(3) == grove_weight(square, [(3,)]) == 10


def test_the_complete_graph_has_cayleys_number_of_trees():
    complete = LineBundle(tuple(range(5)), tuple((v, w, 1) for v, w in combinations(range(5), 2)))
    assert grove_weight(complete, [range(5)]) == complete.partition_function(0) == 5**3


@pytest.mark.parametrize("edge", [(0, 0, 1), (0, 2, 1), (0, 1, 0)])
def test_a_loop_a_stray_end_and_a_zero_transport_are_refused(edge):
    with pytest.raises(InputError, match="nonzero transport"):
        LineBundle((0, 1), (edge,))


def test_a_singular_laplacian_has_no_green_function():
    with pytest.raises(InputError, match="singular"):
        LineBundle((0, 1, 2), ((0, 1, 1),)).green(2)


def test_a_graph_too_large_to_list_is_refused():
    complete = LineBundle(tuple(range(12)), tuple((v, w, 1) for v, w in combinations(range(12), 2)))
    with pytest.raises(InputError, match="past the limit"):
        grove_weight(complete, [(0,)])
