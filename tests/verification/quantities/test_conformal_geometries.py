"""The theory in corners, strips and on other lattices, against the lattice."""

import pytest
import sympy

import lattice
from lcft.functions.conversion import from_sympy, to_sympy
from lcft.solvers.predictions import closed_from_open
from lcft.solvers.theory import sandpile_theory
from sandpile_lcft.errors import UndecidedError
from verification.quantities.conformal import Conformal
from verification.quantities.inputs import dominant_term, filled, inputs
from verification.quantities.polarisability import height_one_multiple

#: Generic values: no two distances between the sites and their images are equal.
POINT = dict(zip(sympy.symbols("x y u v"), map(sympy.Integer, (3, 7, 11, 2)), strict=True))


def assert_is_dominant_term(sites, order, geometry):
    theory, term = Conformal.read(sites, geometry).closed_form(), dominant_term(sites, order, geometry)
    assert from_sympy(theory.xreplace(POINT))
    assert not from_sympy((theory - term).xreplace(POINT))


@pytest.mark.parametrize("geometry", ["quadrant-open", "quadrant-closed", "quadrant-mixed"])
@pytest.mark.parametrize(
    ("sites", "order"),
    [("3@x,y", 2), ("2@x,y 1@u,v", 4), ("2@x,y 1@1,v", 4), ("1@x,y 2@1,v", 4), ("3@x,1 1@1,v", 4)],
)
def test_a_corner_s_correlator_is_the_lattice_s_dominant_term(sites, order, geometry):
    assert_is_dominant_term(sites, order, geometry)


@pytest.mark.parametrize("geometry", ["uhp-closed", "quadrant-closed"])
def test_height_2_with_a_sink_beside_a_closed_boundary_is_the_lattice_s_dominant_term(geometry):
    assert_is_dominant_term("2@x,y omega@u,v", 2, geometry)


def test_the_lattice_nears_three_heights_in_the_mixed_corner_as_the_first_power_of_the_scale():
    def error(n):
        sites = f"2@{3 * n},{4 * n} 1@{7 * n},{2 * n} 1@{9 * n},1"
        theory = Conformal.read(sites, "quadrant-mixed").closed_form()
        return float(lattice.correlator(sites, "quadrant-mixed").ball) / float(theory) - 1

    assert 2.7 < error(10) / error(30) < 3.3  # the closed wall is truly at x = 1/2


def test_the_lattice_has_the_relation_that_the_mixed_corner_predicts():
    gap = to_sympy(closed_from_open(sandpile_theory())) - sympy.Symbol("psi_closed")
    assert not from_sympy(filled(gap))


@pytest.mark.parametrize("sites", ["2@0,{n}", "3@0,{n} 1@{n},{m}", "2@0,1 1@{n},{width}"])
def test_the_lattice_nears_a_strip_s_correlator_as_the_square_of_the_width(sites):
    def error(n):
        width = 5 * n - 1
        placed, geometry = sites.format(n=n, m=3 * n, width=width), f"strip-{width}"
        theory = Conformal.read(placed, geometry).closed_form()
        return float(lattice.correlator(placed, geometry).ball) / float(theory) - 1

    coarse, fine = error(12), error(24)
    assert abs(fine) < 0.01
    assert 3 < coarse / fine < 4.5  # 4, but for a logarithm


@pytest.mark.parametrize(
    ("geometry", "sites", "order"),
    [
        *(("honeycomb", f"{height}@0,0 1@2*x,2*y", 4) for height in (1, 2, 3)),
        *(("triangular", f"{height}@0,0 1@x,y", 4) for height in (1, 2, 6)),
        ("honeycomb", "2@0,0 1@2*x,0 1@2*u,2*y", 6),
        ("triangular", "3@0,0 1@x,0 omega@0,y", 4),
    ],
)
def test_another_lattice_has_the_theory_s_dominant_term(geometry, sites, order):
    assert_is_dominant_term(sites, order, geometry)


def test_the_dipole_of_a_hole_gives_the_paper_s_normalisation_on_the_square_lattice():
    assert height_one_multiple("plane") == 1


def test_the_honeycomb_s_gamma0_holds_the_constant_of_its_potential_kernel():
    # With edges of length 1, the resistance grows as (√3/π)(log r + γ + log 2).
    (gamma0,) = inputs(["gamma0"], "honeycomb")
    assert not from_sympy(gamma0.value - 1 - (sympy.EulerGamma + sympy.log(2)) / (2 * sympy.pi))


@pytest.mark.parametrize(("sites", "geometry"), [("2@0,0 1@x,y+1", "honeycomb"), ("2@0,y", "strip-x+u")])
@pytest.mark.parametrize("step", [0, 1])
def test_the_closed_form_holds_at_each_position(sites, geometry, step):
    quantity, point = (
        Conformal.read(sites, geometry),
        {symbol: n + step * (n == 3) for symbol, n in POINT.items()},
    )
    assert abs(sympy.N(quantity.closed_form().xreplace(point) / quantity.exact(point), 30) - 1) < 1e-25


def test_a_constant_that_nothing_gives_leaves_a_claim_undecided():
    with pytest.raises(UndecidedError, match="C_psipsi"):
        Conformal.read("2@0,0 2@2*r,0", "honeycomb").closed_form()
