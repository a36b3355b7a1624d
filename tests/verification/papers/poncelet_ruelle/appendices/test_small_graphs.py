"""The zipped grids and the cut graphs, against values from elsewhere."""

import pytest
import sympy

from lattice import InputError
from verification.papers.poncelet_ruelle.appendices import cut_graphs, zipped_grids


def test_the_box_without_a_zipper_counts_its_spanning_trees():
    eigenvalues = (
        4 - 2 * sympy.cos(j * sympy.pi / 5) - 2 * sympy.cos(k * sympy.pi / 4)
        for j in range(1, 5)
        for k in range(1, 4)
    )
    assert zipped_grids.box_determinant(1, 0) == round(sympy.Mul(*eigenvalues).evalf(30))


def test_the_zipper_makes_the_green_function_asymmetric_and_its_derivative_antisymmetric():
    assert zipped_grids.box_green(1, 10, 2, 0) != zipped_grids.box_green(10, 1, 2, 0)
    assert zipped_grids.box_derivative(1, 10, 1) == -zipped_grids.box_derivative(10, 1, 1) != 0
    assert zipped_grids.strip_green(0, 2, 1, 2, 2) != zipped_grids.strip_green(1, 2, 0, 2, 2)


def test_far_from_the_boundary_the_cut_has_the_tree_ratio_of_the_plane():
    plane = (sympy.pi - 1) / sympy.pi**2  # (A.26)
    assert abs((cut_graphs.cut_ratio(1, 60) - plane).evalf(10, maxn=1000)) < 1e-4


def test_the_two_cuts_differ_so_that_the_reflection_says_something():
    assert cut_graphs.cut_ratio(1, 3) != cut_graphs.cut_ratio(-1, 3)


def test_the_determinant_of_one_leaf_is_the_reference_value_far_from_the_boundary():
    determinant = cut_graphs.leaf_determinant(0, 0, 40, 2)
    assert float(determinant.evalf(10, maxn=1000)) == pytest.approx(0.0736, abs=1e-4)


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (zipped_grids.box_green, (0, 1, 1, 0), "1 to 12"),
        (zipped_grids.box_green, (1, 1, 0, 0), "z is from"),
        (zipped_grids.box_determinant, (1, 2), "the cut"),
        (zipped_grids.strip_green, (0, 0, 0, 1, 1), "the strip has"),
        (cut_graphs.leaf_ratio, (1, 0), "steps from the origin"),
        (cut_graphs.cut_ratio, (2, 3), "the cut"),
        (cut_graphs.cut_ratio, (1, 1), "off the boundary"),
        (cut_graphs.cut_ratio, (1, 3, 4, 3, 1), "away from the zipper"),
        (cut_graphs.cut_ratio, (1, 3, -4), "x, y and a neighbour"),
        (cut_graphs.cut_green, (1, 6, 1, 3), "1 to 5"),
        (cut_graphs.leaf_determinant, (0,), "apart"),
    ],
)
def test_an_argument_outside_the_graph_is_refused(function, arguments, message):
    with pytest.raises(InputError, match=message):
        function(*arguments)
