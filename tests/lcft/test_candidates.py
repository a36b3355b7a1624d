import pytest
import sympy
from sympy import log

import lcft

x, y, y1, y2, P1 = sympy.symbols("x y y1 y2 P1")
R2 = x**2 + y**2


def test_the_coefficient_of_the_logarithm_is_tested_and_the_constant_is_not():
    assert lcft.violated_equations("2@0,0 1@x,y", (7 - P1**2 * log(R2) / 4) / R2**2) == []
    assert "left degeneracy of φ(2)" in lcft.violated_equations("2@0,0 1@x,y", -(P1**2) * log(R2) / R2**2)


def test_constants_are_filled_into_the_inhomogeneous_terms():
    assert lcft.violated_equations("2@0,0 1@x,y", -log(R2) / R2**2, constants={"P1": 2}) == []
    assert lcft.violated_equations("2@0,0 1@x,y", -log(R2) / R2**2, constants={"P1": 3})


@pytest.mark.parametrize(
    ("sites", "geometry"),
    [("3@0,y1 1@x,y2", "uhp-closed"), ("1@0,y1 4@x,x+y2", "duhp-open"), ("rho@0,y", "duhp-open")],
)
def test_a_derived_correlator_passes_and_a_changed_one_fails(sites, geometry):
    correlator = lcft.correlator(sites, geometry).expression
    assert lcft.violated_equations(sites, correlator, geometry) == []
    height = y if "y" in map(str, correlator.free_symbols) else y1
    assert lcft.violated_equations(sites, correlator + height**-4, geometry)


def test_the_open_correlator_fails_the_closed_equations():
    sites = "2@0,y1 1@x,y2"
    failed = lcft.violated_equations(sites, lcft.correlator(sites, "uhp-open").expression, "uhp-closed")
    assert failed == ["left degeneracy of φ(2)", "right degeneracy of φ(2)"]


@pytest.mark.parametrize(("sites", "geometry"), [("2@0,0 1@x,0", "plane"), ("2@0,y 1@x,1", "uhp-open")])
def test_special_positions_are_refused(sites, geometry):
    with pytest.raises(lcft.InputError, match="general positions"):
        lcft.violated_equations(sites, 1 / x**4, geometry)


def test_coordinates_are_known_by_name_and_a_stray_symbol_is_refused():
    a, b = sympy.symbols("x y", positive=True)
    assert lcft.violated_equations("1@0,0 1@x,y", 1 / (a**2 + b**2) ** 2) == []
    with pytest.raises(lcft.InputError, match="r is neither a coordinate"):
        lcft.violated_equations("1@0,0 1@x,y", sympy.Symbol("r") / R2**2)


def test_fields_may_be_written_as_their_letters():
    assert lcft.correlator("ψ@0,0 φ@r,0").latex() == lcft.correlator("psi@0,0 phi@r,0").latex()
