"""Conjectures as property-based tests. Run: pytest examples/test_conjecture.py"""

from hypothesis import given, settings

import lattice
from verification import assert_agrees
from verification.strategies import configurations


@settings(deadline=None, max_examples=25)
@given(configurations([1, 1], separation=20))
def test_heights_one_anticorrelate_as_the_fourth_power(sites):
    assert_agrees(sites, "-P1^2 / (2 r^4)", correlator=True, relative=0.03)


@settings(deadline=None, max_examples=25)
@given(configurations([1], "uhp-open"))
def test_an_open_boundary_attracts_heights_one(sites):
    assert lattice.probability(sites, "uhp-open").ball > lattice.probability("1@0,0").ball
