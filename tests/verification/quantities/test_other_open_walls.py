import pytest

from lattice.domains.table import parse_geometry
from sandpile_lcft.errors import InputError
from sandpile_lcft.sites import read_sites
from verification import check
from verification.maps.symmetry import shape_of


@pytest.mark.parametrize(
    ("geometry", "sites", "order"),
    [
        ("honeycomb-open", "3@x,y", 2),
        ("honeycomb-open", "2@x,y 1@1,0", 4),
        ("honeycomb-open", "arrow@2*r,0:2*r+1,0", 1),
        ("triangular-open", "1@0,r 1@r,2*r", 4),
        ("triangular-open", "1@0,1 5@x,1", 4),
        ("triangular-open", "degree2@0,1 1@r,2*r", 4),
    ],
)
def test_the_theory_has_the_dominant_term(geometry, sites, order):
    keys = {"geometry": geometry, "order": order, "correlator": True}
    assert check(sites, f"cft({sites})", **keys).verdict == "pass"
    assert check(sites, f"2 cft({sites})", **keys).verdict == "fail"


def test_a_sink_beside_the_wall_needs_no_new_constant():
    formula = "(cft(1@0,r omega@r,r) - cft(1@0,r))/(cft(omega@r,r) - 1)"
    result = check("1@0,r omega@r,r", formula, geometry="triangular-open", order=2, correlator=True)
    assert result.verdict == "pass"


def test_one_more_edge_to_the_sink_is_not_the_theorys_omega_there():
    with pytest.raises(InputError, match="no open wall"):
        check("dissipative(1@0,r omega@r,r)", "0", geometry="triangular-open", order=2)


def test_a_map_shares_values_across_the_walls_normal_and_not_across_a_column():
    def shape(site):
        return shape_of(read_sites(f"2@0,5 1@{site}"), parse_geometry("triangular-open"))

    assert shape("3,7") == shape("-1,7")
    assert shape("1,5") != shape("-1,4")
