"""The theory's cumulants, against the dominant terms of the lattice's."""

import pytest
import sympy

import lattice
import lcft
from verification.quantities.inputs import filled


@pytest.mark.parametrize(
    ("sites", "geometry", "order"),
    [
        ("1@0,y 1@x,y", "uhp-open", 4),
        ("1@0,y 1@0,2y 1@0,4y", "uhp-closed", 6),
        ("1@0,0 1@r,0 1@3r,0 1@4r,0", "plane", 8),
        ("1@y,y 1@2y,y", "quadrant-mixed", 4),
        ("1@0,y 1@0,2y omega@0,4y", "uhp-open", 4),
        ("1@0,0 1@r,0 omega@2r,0 omega@-2r,0", "plane", 4),
    ],
)
def test_a_cumulant_is_the_dominant_term_of_the_lattices(sites, geometry, order):
    derived = filled(lcft.correlator(sites, geometry, cumulant=True).expression, geometry)
    measured = lattice.expand(sites, order, geometry, cumulant=True).to_sympy()
    point = {symbol: 7 + 4 * (symbol.name == "x") for symbol in (derived - measured).free_symbols}
    assert abs((derived / measured).subs(point).evalf(40) - 1) < 1e-30


def test_the_correlators_of_a_strip_combine_although_each_has_its_own_origin():
    first, second = "2@0,y", "1@x,v"
    both, one, other = (
        lcft.correlator(sites, "strip-W").expression for sites in (f"{first} {second}", first, second)
    )
    difference = (
        lcft.correlator(f"{first} {second}", "strip-W", cumulant=True).expression - both + one * other
    )
    values = {"x": 3, "y": 2, "v": 5, "W": 10, "P1": 1, "psi_open": sympy.Rational(1, 3)}
    assert abs(difference.subs({s: values[s.name] for s in difference.free_symbols}).evalf(30)) < 1e-25


def test_sinks_alone_have_no_cumulant():
    with pytest.raises(lcft.InputError, match="other than omega"):
        lcft.correlator("omega@0,0", cumulant=True)
