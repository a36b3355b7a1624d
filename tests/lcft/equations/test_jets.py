from lcft.equations.differential import Equation
from lcft.equations.jets import most_constants
from lcft.functions.rational import ONE, variable


def test_the_bound_counts_the_functions_that_are_linear_in_each_variable():
    assert most_constants([Equation({("x", "x"): ONE}), Equation({("y", "y"): ONE})], ["x", "y"]) == 4


def test_the_bound_sees_a_condition_of_integrability():
    # f_x = y f and f_y = 0 leave only f = 0.
    equations = [Equation({("x",): ONE, (): -variable("y")}), Equation({("y",): ONE})]
    assert most_constants(equations, ["x", "y"]) == 0


def test_there_is_no_bound_if_a_function_stays_free():
    assert most_constants([Equation({("x",): ONE}), Equation({("x", "y"): ONE})], ["x", "y"]) is None
