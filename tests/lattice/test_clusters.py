"""Clusters whose sites become leaves one after the other, such as a height 2 beside a height 1."""

import pytest
import sympy

import lattice
from lattice.domains.table import parse_geometry
from lattice.green.choice import green_in
from lattice.green.plane import ExactPlane
from lattice.heights.one_height import joint_probability
from lattice.model.graph import grid
from lattice.model.recurrence import event_count
from lattice.numbers.rings import PiPolynomials

PAIR = "2@0,0 1@1,0 2@{r},0 1@{r}+1,0"


@pytest.mark.parametrize(
    "event",
    [
        {(1, 1): 2, (2, 1): 1, (5, 2): 2, (6, 2): 1},
        {(1, 1): 2, (2, 1): 2, (2, 2): 1, (6, 1): 3},
    ],
)
def test_clusters_have_the_counted_probability(event):
    graph = grid(6, 2)
    counted = sympy.Rational(int(event_count(graph, event)), int(graph.toppling_matrix().det()))
    green = green_in(parse_geometry("grid-6x2"), ExactPlane(PiPolynomials()))
    assert sympy.Rational(str(joint_probability(green, event)[0])) == counted != 0


def test_two_distant_clusters_have_values_that_follow_their_series():
    series = lattice.expand(PAIR.format(r="r"), 6)
    assert float(series.terms[0]) == pytest.approx(0.0103411071242028522**2, rel=1e-12)
    value = lattice.probability(PAIR.format(r=200), digits=40).to_sympy()
    rest = value - series.to_sympy().subs("r", 200)
    assert abs(rest.evalf(40)) < 0.01 * abs(series.terms[6].subs("r", 200).evalf(40))


def test_their_correlator_is_refused_in_favour_of_their_probability():
    with pytest.raises(lattice.InputError, match="ask for the probability"):
        lattice.correlator(PAIR.format(r=9))
    with pytest.raises(lattice.InputError, match="ask for the probability"):
        lattice.expand(PAIR.format(r="r"), 4, correlator=True)
