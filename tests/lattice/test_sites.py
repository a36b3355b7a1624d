from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lattice import InputError
from lattice.domains.table import parse_geometry
from lattice.geometry.events import format_event, parse_sites
from lattice.geometry.graphs import PLANE


@pytest.mark.parametrize(
    "sites",
    [
        "2@0,0 1@3,-7",
        "2@(0,0) 1@(3,-7)",
        " 2 @ ( 0 , 0 ), 1@[3, −7] ",
        "2@0, 0; 1@+3,–7",
        "2@0,0,1@3,-7",
        "2@0,\u00a00\n1@3,- 7",
        ["2@0,", "0", "1@3,-7"],
        {(0, 0): 2, (np.int64(3), -7): 1},
    ],
)
def test_sites_are_read_as_people_type_them(sites):
    assert parse_sites(sites, PLANE) == {(0, 0): 2, (3, -7): 1}


def test_coordinates_may_be_linear_in_symbols():
    event = parse_sites("2@0,y₁ 1@2r - 1, y2 + r*3 - r", PLANE, symbolic=True)
    assert format_event(event) == "2@0,y1 1@2*r-1,2*r+y2"


@pytest.mark.parametrize(
    ("sites", "geometry", "cause"),
    [
        ("", "plane", "no sites"),
        ("2@0,0 1@0,0", "plane", "0,0 is repeated"),
        ("5@0,0", "plane", "no site can have the height '5'"),
        ("0@0,0", "plane", "no site can have the height '0'"),
        ("-1@0,0", "plane", "no site can have the height '-1'"),
        ("2@0", "plane", "malformed site '2@0'"),
        ("0,0", "plane", "malformed site '0,0'"),
        ("@0,0", "plane", "malformed site"),
        ("2@0,0,0", "plane", "malformed site"),
        ("2@0,0 3,4", "plane", "malformed site"),
        ("2@0,1 2", "plane", "malformed site"),
        ("2@0.5,0", "plane", "'0.5' is neither an integer"),
        ("2@0,10²", "plane", "neither an integer"),
        ("2@0,01@3,4", "plane", "malformed site"),
        ("2@0," + "9" * 5000, "plane", "limit of 18 digits"),
        ("2@0,r", "plane", "needs integer coordinates"),
        ("2@0,0", "uhp-open", "outside uhp-open, which has y > 0"),
        ("2@3,3", "duhp-closed", "which has y > x"),
        ("2@4,1", "grid-3x5", r"x in 1\.\.3 and y in 1\.\.5"),
        ({(0.5, 0): 1}, "plane", "mapping of integers"),
        (7, "plane", "sites are text"),
        ("1@1,1", "uhp-opne", "did you mean uhp-open"),
        ("1@1,1", "4x4", "did you mean grid-MxN"),
        ("1@1,1", "grid-0x4", "no sites"),
        ("1@1,1", "torus", "unknown geometry 'torus'"),
    ],
)
def test_bad_input_is_refused_with_its_cause(sites, geometry, cause):
    with pytest.raises(InputError, match=cause):
        parse_sites(sites, parse_geometry(geometry))


@settings(max_examples=300)
@given(st.text("12@@,,() -+*r;x", max_size=14))
def test_junk_is_refused_or_read_in_a_way_that_prints_back(text):
    with suppress(InputError):
        event = parse_sites(text, PLANE, symbolic=True)
        assert parse_sites(format_event(event), PLANE, symbolic=True) == event


def test_a_height_0_is_told_that_heights_run_from_1():
    with pytest.raises(InputError, match="run from 1"):
        parse_sites("0@0,0", parse_geometry("plane"))
