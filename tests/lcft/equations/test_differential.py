"""Completion and the search for solutions, on equations from outside the theory."""

import pytest

from lcft.equations.differential import Equation, complete, dimension
from lcft.errors import InconsistentError
from lcft.functions.calculus import log
from lcft.functions.rational import ONE, function, variable
from lcft.solvers.general_solution import general_solution
from lcft.solvers.linear import solve

X, Y = variable("x"), variable("y")


def test_a_gradient_with_a_curl_has_no_potential():
    with pytest.raises(InconsistentError):
        complete([Equation({("x",): ONE}, Y), Equation({("y",): ONE}, -X)])


def test_an_integrability_condition_can_leave_only_zero():
    basis = complete([Equation({("x",): ONE, (): Y}), Equation({("y",): ONE})])
    assert (basis, dimension(basis, ["x", "y"])) == ([Equation({(): ONE})], 0)


def test_the_dimension_counts_the_free_derivatives():
    bilinear = [Equation({("x", "x"): ONE}), Equation({("y", "y"): ONE})]
    assert dimension(complete(bilinear), ["x", "y"]) == 4
    assert dimension(complete(bilinear[:1]), ["x", "y"]) is None


def test_legendres_equation_has_its_logarithmic_solution():
    """Degree 1 on the interval (0, 1): P = 2x - 1 and Q = P log(x/(1 - x))/2 - 1."""
    legendre = Equation({("x", "x"): X * (1 - X), ("x",): 1 - 2 * X, (): function(2)})
    family = general_solution([legendre], ["x"], [X, X - 1], 2)
    for known in (2 * X - 1, (2 * X - 1) * log(X / (1 - X)) / 2 - 1):
        assert solve([[h] for h in family.homogeneous], [known], ["x"]) is not None


def test_a_source_may_hold_parameters_and_logarithms():
    a = variable("a") / (1 + variable("b"))
    family = general_solution([Equation({("x",): X}, -a * log(X))], ["x"], [X, X - 1], 1)
    assert (family.particular, len(family.homogeneous)) == (a * log(X) ** 2 / 2, 1)


def test_an_equation_with_elliptic_solutions_is_not_given_a_false_one():
    elliptic = Equation({("x", "x"): X * (1 - X), ("x",): 1 - 2 * X, (): -ONE / 4})
    assert general_solution([elliptic], ["x"], [X, X - 1], 2) is None
