"""Corners, strips and other lattices, against plain calculus and against the geometries that they tend to."""

import mpmath
import pytest
import sympy

import lcft
from lcft.equations.boundaries import CLOSED, MIXED, OPEN
from lcft.equations.insertion import Insertion
from lcft.equations.ward import violations
from lcft.functions.rational import variable
from lcft.solvers.determinants import determinant_correlator
from lcft.solvers.predictions import closed_from_open, one_point_constant
from lcft.solvers.theory import sandpile_theory

x, y, W = sympy.symbols("x y W")
CONSTANTS = {"P1": 1, "psi_open": 2, "psi_closed": 3, "C_psiphi": 5, "gamma0": 7, "h1_T": 11}
C = -2
FAR = 10**9


def value(sites, geometry, **symbols):
    return lcft.correlator(sites, geometry).to_mpmath(**CONSTANTS, **symbols)


def test_the_stress_tensor_of_a_strip_is_the_casimir_energy_at_c_minus_2():
    assert lcft.correlator("T@0,y", "strip-W").expression == -C * sympy.pi**2 / (24 * (W + 1) ** 2)


@pytest.mark.parametrize(("geometry", "weight"), [("quadrant-open", 0), ("quadrant-mixed", -1 / 8)])
def test_the_stress_tensor_of_a_corner_has_the_schwarzian_and_the_weight_at_the_corner(geometry, weight):
    assert mpmath.almosteq(value("T@3,4", geometry), (4 * weight - C / 8) / (3 + 4j) ** 2)


@pytest.mark.parametrize(
    ("sites", "geometry", "limit"),
    [
        ("2@s,3 1@s+4,5", "quadrant-open", "uhp-open"),
        ("2@s,3 omega@s+4,5", "quadrant-closed", "uhp-closed"),
        ("1@s,3 1@s+4,5 1@s+9,1", "quadrant-mixed", "uhp-open"),
        ("2@0,3 1@4,5", "strip-s", "uhp-open"),
        ("rho@0,3 omega@4,5", "strip-s", "uhp-open"),
    ],
)
def test_far_from_the_second_wall_the_half_plane_is_left(sites, geometry, limit):
    assert mpmath.almosteq(value(sites, geometry, s=FAR), value(sites, limit, s=FAR), 1e-7)


def test_near_its_closed_edge_the_mixed_corner_is_the_closed_half_plane():
    closed = value("1@0,3 1@4,5", "uhp-closed")
    assert mpmath.almosteq(value("1@3,s 1@5,s+4", "quadrant-mixed", s=FAR), closed, 1e-7)


@pytest.mark.parametrize(
    ("geometry", "sites", "mirrored"),
    [
        ("quadrant-closed", "2@3,7 1@5,1", "2@7,3 1@1,5"),
        ("strip-10", "2@0,3 1@4,1", "2@0,8 1@-4,10"),
        ("triangular", "1@0,0 1@5,2", "1@0,0 1@3,5"),
        ("honeycomb", "1@0,0 1@0,3", "1@0,0 1@-4,-1"),
    ],
)
def test_a_symmetry_of_the_geometry_keeps_the_correlator(geometry, sites, mirrored):
    assert mpmath.almosteq(value(sites, geometry, h1_phi=1), value(mirrored, geometry, h1_phi=1))


def test_a_strip_of_a_given_width_is_the_symbolic_one_at_that_width():
    general = value("2@0,y 1@x,v", "strip-2*n-1", n=6, x=-3, y=6, v=2)
    assert mpmath.almosteq(value("2@0,6 1@-3,2", "strip-11"), general)


def test_a_strip_s_correlator_is_written_with_no_complex_number():
    expression = lcft.correlator("2@0,y 1@x,v", "strip-W").expression
    assert not expression.has(sympy.I, sympy.exp)


def test_the_determinants_of_the_mixed_corner_obey_the_null_vectors_of_mu_and_an_open_one_does_not():
    theory, pair = sandpile_theory(), Insertion(("phi", "phi"), MIXED)
    assert violations(theory.module, pair, theory.correlator) == []
    lone = Insertion(("phi",), MIXED)
    unchanged = 1 / (variable("z1") ** 2 - variable("zb1") ** 2) ** 2
    assert {"degeneracy of μ(0)", "degeneracy of μ(∞)"} <= set(theory.violations(lone, unchanged))


def test_the_determinant_with_t_in_the_mixed_corner_is_what_its_ward_identity_gives():
    theory, insertion = sandpile_theory(), Insertion(("phi", "T"), MIXED)
    assert determinant_correlator(theory.module, insertion) == theory.correlator(insertion)


def test_the_mixed_corner_relates_the_two_constants_as_the_boundary_expansions_do():
    theory = sandpile_theory()
    at_open, at_closed = (one_point_constant(theory, boundary) for boundary in (OPEN, CLOSED))
    assert closed_from_open(theory).replace({"psi_open": at_open}) == at_closed


def test_the_mixed_corner_names_its_assumptions_and_takes_no_constant_of_the_closed_boundary():
    result = lcft.correlator("2@x,y", "quadrant-mixed")
    assert {"boundary-change", "open-limit", "conformal-map"} <= set(result.assumptions)
    assert "determinants" not in result.assumptions
    assert list(result.constants) == ["P1", "psi_open"]


@pytest.mark.parametrize(("sites", "is_open"), [("1@0,0 1@r,0", True), ("1@0,0 1@2*r+1,0", False)])
def test_the_honeycomb_says_when_symbols_leave_a_parity_open(sites, is_open):
    assert bool(lcft.correlator(sites, "honeycomb").remarks) == is_open


@pytest.mark.parametrize(
    ("sites", "geometry", "message"),
    [
        ("2@0,y", "quadrant-open", "outside quadrant-open, which has x > 0 and y > 0"),
        ("1@0,W+1", "strip-W", "outside strip-W, which has y in 1..W"),
        ("1@0,y+20", "strip-20", "outside strip-20"),
        ("1@1,1 1@0,5", "quadrant-open", "outside"),
        ("4@1,y", "quadrant-mixed", "has heights 1 to 3"),
        ("3@1,1", "quadrant-closed", "has heights 1 to 2"),
        ("4@0,0", "honeycomb", "heights are 1, 2 and 3"),
        ("7@0,0", "triangular", "heights are 1, 2, 3, 4, 5 and 6"),
        ("1@0,1", "strip-0", "has no sites"),
        ("1@0,1", "strip-W/2", "malformed geometry"),
    ],
)
def test_a_site_that_cannot_be_is_refused(sites, geometry, message):
    with pytest.raises(lcft.InputError, match=message):
        lcft.correlator(sites, geometry)


@pytest.mark.parametrize(
    ("sites", "geometry", "missing"),
    [
        ("1@1,1 1@x,y", "quadrant-open", "touches two walls"),
        ("1@0,1 1@x,1", "strip-1", "touches two walls"),
        ("2@x,y 2@u,v", "quadrant-mixed", "leave a function of the cross-ratio free"),
        ("2@x,y 1@u,v 1@a,b", "quadrant-mixed", "depends on 5 cross-ratios"),
    ],
)
def test_what_is_not_determined_ends_undecided_with_the_reason(sites, geometry, missing):
    with pytest.raises(lcft.UndecidedError, match=missing):
        lcft.correlator(sites, geometry)


def test_candidates_are_tested_on_another_lattice_and_refused_in_a_corner():
    assert lcft.violated_equations("phi@0,0 phi@x,y", 1 / (x**2 - x * y + y**2) ** 2, "triangular") == []
    assert lcft.violated_equations("phi@0,0 phi@x,y", 1 / (x**2 + y**2) ** 2, "triangular")
    with pytest.raises(lcft.InputError, match="not for quadrant-open"):
        lcft.violated_equations("1@x,y", 1 / y**2, "quadrant-open")


@pytest.mark.parametrize("sites", ["omega@0,{y}", "psi@0,{y}", "omega@0,{y} omega@3,{y}"])
def test_numbers_in_a_strip_give_the_general_formula_at_those_numbers(sites):
    general = lcft.correlator(sites.format(y="y"), "strip-W")
    special = lcft.correlator(sites.format(y=2), "strip-5")
    constants = dict.fromkeys(general.constants, 1)
    assert special.to_mpmath(**constants) == pytest.approx(general.to_mpmath(y=2, W=5, **constants))


@pytest.mark.parametrize(
    ("name", "geometry"), [("sinh", "strip-W"), ("h1_phi", "honeycomb"), ("h1_T_closed", "quadrant-mixed")]
)
def test_a_name_is_taken_only_where_a_result_may_hold_it(name, geometry):
    correlator = lcft.correlator(f"1@0,0 1@{name},0")
    assert (str(correlator.expression), [*correlator.constants]) == (f"-P1**2/(2*{name}**4)", ["P1"])
    with pytest.raises(lcft.InputError, match="is taken"):
        lcft.correlator(f"1@{name},5", geometry)
