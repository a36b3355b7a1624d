"""The mended relations: how far they are consistent, and what they do not say."""

import random
from functools import cache
from itertools import combinations_with_replacement

import pytest
import sympy

import lcft
from lcft.algebra.staggered import WEIGHTS
from lcft.algebra.virasoro import SIDES
from lcft.assumptions import conflicts
from lcft.constants import P1
from lcft.equations.boundaries import CLOSED, MIXED, OPEN, PLANE
from lcft.equations.differential import complete
from lcft.equations.insertion import Insertion, Point, in_any_order
from lcft.equations.modes import descendant
from lcft.equations.ward import _null_vector_above_omega, evaluate, identities
from lcft.errors import InconsistentError
from lcft.functions.calculus import derivative, substitute
from lcft.functions.combination import combine
from lcft.functions.rational import total
from lcft.solvers.conditions import conditions
from lcft.solvers.determinants import determinant_correlator
from lcft.solvers.system import reduced_equations, solve_system
from lcft.solvers.theory import sandpile_theory

THEORY = sandpile_theory()
FIELDS = [field for field in WEIGHTS if field != "1"]
GENERIC = (2, 7, 19, 31, 53, 83, 127, 173)
x, y = sympy.symbols("x y")
KAPPA = -sympy.Symbol("P1") / 4


def lists(boundary, length, fields=FIELDS):
    for chosen in combinations_with_replacement(fields, length):
        yield Insertion(chosen, boundary)
        if not boundary.dissipates and "omega" not in chosen:
            yield Insertion(chosen, boundary, True)


def on_the_plane(names, background=False):
    return Insertion(tuple(names.split()), PLANE, background)


@pytest.mark.parametrize(
    ("boundary", "longest", "derived", "undecided"),
    [(PLANE, 3, 268, 15), (OPEN, 2, 42, 2), (CLOSED, 2, 75, 4), (MIXED, 1, 8, 0)],
    ids=str,
)
def test_every_short_list_of_fields_obeys_its_equations_or_is_undecided(
    boundary, longest, derived, undecided
):
    """The zeros without dissipation are among them. A derived correlator that fails an equation raises."""
    found, left = [], []
    for insertion in (one for n in range(1, longest + 1) for one in lists(boundary, n)):
        try:
            found.append(THEORY.derivation(insertion))
        except lcft.UndecidedError:
            left.append(insertion)
    assert [one.insertion for one in found if one.violated or conflicts(one.assumptions)] == []
    assert (len(found), len(left)) == (derived, undecided)
    assert all("psi" in insertion.fields for insertion in left)


def failed_at_a_point(insertion):
    """The equations that the determinants fail at one point in general position."""
    point = dict(zip(insertion.coordinates, GENERIC, strict=False))

    @cache
    def near(other, moving):
        fixed = {name: value for name, value in point.items() if name not in moving}
        return determinant_correlator(THEORY.module, other, lambda f: substitute(f, fixed))

    def value(other, orders):
        return substitute(derivative(near(other, frozenset(orders)), *orders), point)

    return [
        identity.name
        for identity in identities(THEORY.module, insertion)
        if total(c.replace(point) * value(*key) for key, c in identity.terms.items())
    ]


@pytest.mark.parametrize("boundary", [PLANE, OPEN, CLOSED, MIXED], ids=str)
def test_longer_determinants_obey_their_equations_at_a_point(boundary):
    longer = [one for n in (3, 4) for one in lists(boundary, n, FIELDS[1:])]
    assert [one for one in random.Random(1).sample(longer, 5) if failed_at_a_point(one)] == []


@pytest.mark.parametrize(
    ("sites", "relations", "expected"),
    [
        ("rho@x,y rho@0,0", "mended", KAPPA**2 / (x - sympy.I * y) ** 2),
        ("rho@x,y rhobar@0,0", "mended", KAPPA**2 / (x**2 + y**2)),
        ("rho@x,y rhobar@0,0", "paper", KAPPA**2 / (2 * (x**2 + y**2))),
        ("chi@x,y chi@0,0", "paper", 0),
        ("psi@x,y chi@0,0", "mended", 0),
    ],
)
def test_two_fields_on_the_plane(sites, relations, expected):
    assert sympy.cancel(lcft.correlator(sites, relations=relations).expression - expected) == 0


def test_the_papers_relations_make_rho_rho_diverge_and_say_when_they_conflict():
    with pytest.raises(lcft.UndecidedError, match="diverges"):
        lcft.correlator("rho@0,0 rho@r,0", relations="paper")
    (remark,) = lcft.correlator("2@0,0 1@r,0", relations="paper").remarks
    assert "no-curl and no-dissipation" in remark
    assert lcft.correlator("2@0,0 1@r,0").remarks == ()


def test_a_candidate_is_tested_against_the_mended_equations():
    sites, candidate = "rho@x,y rhobar@0,0", KAPPA**2 / (x**2 + y**2)
    assert lcft.violated_equations(sites, candidate) == []
    assert lcft.violated_equations(sites, candidate / 2)
    assert lcft.violated_equations(sites, candidate / 2, relations="paper") == []


@pytest.mark.parametrize("relations", ["Paper", "", None, []])
def test_unknown_relations_are_refused(relations):
    with pytest.raises(lcft.InputError, match="use mended or paper"):
        lcft.correlator("1@0,0 1@r,0", relations=relations)


@pytest.mark.parametrize(("other", "vanishes"), [("chi", True), ("rho", True), ("psi", False)])
@pytest.mark.parametrize("side", SIDES)
def test_the_null_vector_of_chi_vanishes_only_without_psi(other, vanishes, side):
    insertion = on_the_plane(f"{other} chi omega")
    parts = (
        (c, descendant(THEORY.module, insertion, Point(1, side), modes._replace(field="chi")))
        for modes, c in THEORY.module.null_vector(side).items()
    )
    assert (not evaluate(combine(*parts), THEORY.correlator)) == vanishes


@pytest.mark.parametrize(("fields", "holds"), [("psi", True), ("psi phi", True), ("psi psi", False)])
def test_the_sink_equation_is_no_relation_of_the_module(fields, holds):
    insertion = on_the_plane(f"{fields} omega")
    terms = _null_vector_above_omega(THEORY.module, insertion, Point(insertion.slots[-1], 0))
    assert (not evaluate(terms, THEORY.correlator)) == holds


def test_the_constant_that_psi_chi_phi_leaves_free_can_make_psi_rho_phi_exist():
    """Its equations have an integrability condition, which is a whole function. One number removes it."""
    with_chi, with_rho = on_the_plane("psi chi phi", True), on_the_plane("psi rho phi", True)
    family = solve_system(THEORY.module, with_chi, THEORY.correlator).at_general_positions
    for condition in conditions(THEORY.module, with_chi, THEORY.correlator):
        family = condition.impose(family, with_chi)
    (free,) = family.homogeneous

    def completed(constant):
        def standard(one):
            return family.particular + constant * free if one == with_chi else THEORY.correlator(one)

        _, equations = reduced_equations(THEORY.module, with_rho, lambda one: in_any_order(one, standard))
        return complete(equations.values())

    assert completed(-(P1**3) / 48)
    with pytest.raises(InconsistentError):
        completed(0)
