from dataclasses import replace
from fractions import Fraction

import pytest

from lcft.algebra.staggered import sandpile_module
from lcft.algebra.structure import contradictions, dilation_matrix, logarithmic_coupling, normal_form
from lcft.algebra.virasoro import LEFT, RIGHT, SIDES, Descendant, state
from lcft.constants import P1
from lcft.errors import InconsistentError
from lcft.functions.combination import combine
from lcft.functions.rational import function, variable

MODULE, PAPER = sandpile_module(), sandpile_module("paper")
HALF = Fraction(1, 2)


def test_kappa_and_lambda_follow_from_the_descendants_of_omega():
    assert (MODULE.kappa, MODULE.lam) == (-P1 / 4, -HALF)  # (7.3b)


def test_the_null_vector_is_that_of_the_paper():
    assert MODULE.null_vector(LEFT) == {Descendant("phi", (1, 1)): 1, Descendant("phi", (2,)): -2}
    assert MODULE.null_vector(RIGHT) == {Descendant("phi", (), (1, 1)): 1, Descendant("phi", (), (2,)): -2}


def test_the_null_vector_needs_c_equal_to_minus_two():
    with pytest.raises(InconsistentError, match=r"\(-c - 2\) φ"):
        replace(MODULE, c=variable("c")).null_vector(LEFT)


@pytest.mark.parametrize("side", SIDES)
def test_phi_and_psi_form_a_jordan_block(side):
    assert dilation_matrix(MODULE, ("phi", "psi"), side) == [[1, -HALF], [0, 1]]


def test_without_lambda_there_is_no_jordan_block():
    assert "L_0 is not a Jordan block on φ and ψ" in contradictions(replace(MODULE, lam=function(0)))


def test_the_relations_are_consistent():
    assert list(contradictions(MODULE)) == list(contradictions(PAPER)) == []


def test_a_state_that_is_no_relation_survives_the_quotient():
    laplacian = state("omega", (1,), (1,))
    assert normal_form(PAPER, laplacian) == {Descendant("phi"): -1 / (2 * variable("pi") * P1)}
    assert normal_form(MODULE, laplacian) == laplacian
    assert normal_form(MODULE, state("psi", (1, 1)))


@pytest.mark.parametrize("side", SIDES)
def test_beta_does_not_depend_on_the_choice_of_partner(side):
    partner = combine((variable("a"), state("psi")), (variable("alpha"), state("phi")))
    assert logarithmic_coupling(MODULE, partner, side) == HALF


def test_symplectic_fermions_give_another_module():
    fermions = replace(MODULE, beta=function(-1), lam=function(Fraction(1, 4)))
    partner = combine((variable("a"), state("psi")), (variable("alpha"), state("phi")))
    assert list(contradictions(fermions)) == []
    assert logarithmic_coupling(fermions, partner) == -1
