import pytest

from sandpile_lcft.errors import InputError
from verification import check

KAGOME_EDGE = "green(u@0,0,a v@0,0,b; kagome)"


@pytest.mark.parametrize(
    ("subject", "formula", "keys"),
    [
        # By symmetry each of the z edges at a source carries 1/z of the current.
        ("green(u@0,0 v@1,0; honeycomb)", "G00 - 1/3", {}),
        ("green(u@1,0 v@1,0 omega@0,0; triangular)", "1/3", {}),
        (KAGOME_EDGE, "G00 - 1/4", {}),
        ("green(u@0,0,a v@0,0,a omega@0,0,b; kagome)", "1/2", {}),
        ("green(u@1,1 v@1,1; grid-2x1)", "4/15", {}),
        ("green(u@0,1 v@x,1; strip-1)", "(2 - sqrt(3))^x/sqrt(12)", {"ranges": {"x": [0, 3]}}),
        ("green(u@1,1 v@1,1; quadrant-closed)", "4 G00 - 1/2 - 1/pi", {}),
        ("green(u@1,0 v@2,0 omega@1,0)", "0", {}),
        ("green(u@0,y v@x,2; uhp-closed)", "Gcl(0, y, x, 2)", {"order": 3}),
        ("green(u@0,0 v@x,y; honeycomb)", "G00 - sqrt(3) (log(2 r) + gamma)/(2 pi)", {"order": 2}),
        ("green(u@0,n v@0,n; strip-2*n-1)", "(log(4 n/pi) + gamma + log(8)/2)/(2 pi)", {"order": 1}),
        ("green(u@0,0 v@100000,0) - G00", "-2.08968", {}),
        (
            "green(u@0,y v@0,y omega@y,y; uhp-open)",
            "Gop(0, y, 0, y) - Gop(0, y, y, y)^2/Gop(0, y, 0, y)",
            {"order": 0},
        ),
    ],
)
def test_g_has_its_known_value_and_no_other(subject, formula, keys):
    assert check(subject, formula, **keys).verdict == "pass"
    assert check(subject, f"{formula} + 1/1000", **keys).verdict == "fail"


def test_g_inverts_the_laplacian_beside_the_slanted_wall():
    around = " - ".join(f"green(u@0,1 v@{site})" for site in ("1,1", "1,2", "0,2", "-1,1"))
    assert check(f"6 green(u@0,1 v@0,1) - {around}", "1", geometry="triangular-open").verdict == "pass"


def test_the_square_lattices_names_keep_their_geometry():
    assert check("G(1, 0) + green(u@1,1 v@1,1)", "G00 - 1/4 + 1/4", geometry="grid-1x1").verdict == "pass"


@pytest.mark.parametrize(
    ("subject", "formula", "keys"),
    [
        ("green(u@0,0 v@1,0; honeycomb)", "-1/3", {}),
        ("green(u@0,0 v@1,0; honeycomb)", "3 G00 - 1/3", {}),
        ("green(u@0,0 v@1,0; honeycomb)", "-0.3333", {}),
        ("green(u@0,0 v@1,0; honeycomb)", "G00 - 1/3", {"define": {"G00": "0"}}),
        (KAGOME_EDGE, "-1/4", {}),
    ],
)
def test_the_divergence_cannot_be_left_out(subject, formula, keys):
    assert check(subject, formula, **keys).verdict == "fail"


@pytest.mark.parametrize(
    ("subject", "formula", "keys"),
    [
        (KAGOME_EDGE, "7/11 - 1/4", {}),
        (KAGOME_EDGE, "0.386364", {}),
        ("green(u@0,0,a v@n,0,a; kagome)", "c - b log(n)", {"order": 0, "unknowns": ["b", "c"]}),
    ],
)
def test_agreement_for_one_value_of_the_divergence_is_no_pass(subject, formula, keys):
    result = check(subject, formula, **keys)
    assert result.verdict == "undecided"
    assert "does not cancel" in result.reason


@pytest.mark.parametrize(
    ("subject", "formula", "keys", "cause"),
    [
        ("green(u@0,0 v@0,0; triangular)", "green(u@0,0 v@0,0; honeycomb)", {}, "two lattices"),
        ("green(u@0,0 v@0,0; triangular) + probability(1@0,0)", "G(0, 0)", {}, "two lattices"),
        ("green(u@0,0 v@1,0)", "2 G00", {"unknowns": ["G00"]}, "cannot be an unknown"),
        ("green(1@0,0 1@1,0)", "0", {}, "one site u and one site v"),
        ("green(u@0,0 v@1,1; uhp-open)", "0", {}, "u@0,0 is outside"),
        ("green(u@0,0 v@1,1 omega@2,2 omega@2,2)", "0", {}, "repeated"),
    ],
)
def test_bad_input_is_refused_with_its_cause(subject, formula, keys, cause):
    with pytest.raises(InputError, match=cause):
        check(subject, formula, **keys)
