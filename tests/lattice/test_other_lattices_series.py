"""Series on the triangular and honeycomb lattices, against exact values."""

import re
from itertools import product

import mpmath
import pytest
import sympy

import lattice
from sandpile_lcft.linear import parse_coordinate

#: Even, and unequal, so that a symbol's parity is that of what is added to it.
SIZES = {"x": 6, "y": 4, "r": 8}
DIGITS = 60


def at(sites, values):
    def integers(match):
        axes = (parse_coordinate(axis, axis) for axis in match.groups())
        return "@" + ",".join(str(axis if isinstance(axis, int) else axis.at(values)) for axis in axes)

    return re.sub(r"@(\S+),(\S+)", integers, sites)


def remainders(sites, geometry, series, odd):
    """Return the error of the series over the next power of the distance, at distances in the ratio 1:3:9."""
    sizes = []
    for scale in (6, 18, 54):
        values = {name: size * scale + (name in odd) for name, size in SIZES.items()}
        exact = lattice.correlator(at(sites, values), geometry, digits=DIGITS).to_mpmath()
        with mpmath.workdps(DIGITS):
            sizes.append((exact - series.to_mpmath(**values)) * scale ** (series.order + 1))
    return sizes


@pytest.mark.parametrize(
    ("geometry", "sites", "order"),
    [
        ("triangular", "2@0,0 1@x,y", 6),
        ("triangular", "3@0,0 1@-r,2r+1", 6),
        ("triangular", "2@0,0 1@1,1 1@0,-r", 5),
        ("triangular", "2@0,0 omega@x,-y", 6),
        ("triangular", "1@0,0 1@r,0 1@0,r", 8),
        ("honeycomb", "2@0,0 1@x,y", 8),
        ("honeycomb", "3@1,0 1@-r,2r+1", 8),
        ("honeycomb", "3@x,0 1@x+1,0 1@0,-y", 6),
        ("honeycomb", "2@0,0 1@r,0 1@0,r", 7),
        ("honeycomb", "2@0,0 1@r,0 omega@-r,0", 4),
        ("honeycomb", "1@0,0 omega@r,0 omega@r,1 omega@0,r", 4),
    ],
)
def test_the_remainder_falls_as_the_next_power_in_every_parity(geometry, sites, order):
    series = lattice.expand(sites, order, geometry, correlator=True)
    names = sorted(set(re.findall("[xyr]", sites))) if geometry == "honeycomb" else []
    for chosen in product((False, True), repeat=len(names)):
        near, middle, far = remainders(
            sites, geometry, series, [n for n, c in zip(names, chosen, strict=True) if c]
        )
        # It grows no faster than the logarithm. A wrong term of the last order would go as 1:3:9.
        assert abs(far) < abs(2 * middle - near) + max(abs(near), abs(middle)) / 2


@pytest.mark.parametrize(
    ("geometry", "sites", "first", "second"),
    [
        ("triangular", "2@0,0 1@2x,2y", (0, 0), (2, 2)),
        ("honeycomb", "2@0,0 1@x,y", (0, 0), (1, 1)),
        ("honeycomb", "3@x,y omega@0,0", (1, 1), (0, 0)),
    ],
)
@pytest.mark.parametrize(("x", "y"), [(300, 200), (300, 201)])
def test_the_printed_series_is_in_the_euclidean_distance_and_angle(geometry, sites, first, second, x, y):
    def position(a, b):
        a, b, root = a * x, b * y, sympy.sqrt(3)
        if geometry == "triangular":
            return a + b * (root * sympy.I - 1) / 2
        return root * a / 2 + sympy.I * (3 * b - (a + b) % 2) / 2

    gap = position(*second) - position(*first)
    text = str(lattice.expand(sites, 7, geometry, correlator=True))
    shown = sympy.sympify(" ".join(line for line in text.splitlines() if line.startswith("  ")))
    value = shown.subs({"r": abs(gap), "varphi": sympy.arg(gap), "x": x, "y": y}).evalf(30)
    exact = lattice.correlator(at(sites, {"x": x, "y": y}), geometry, digits=30).to_sympy()
    assert abs(value - exact) < 30 / abs(gap) ** 8
    r, varphi = sympy.sympify(re.search(r"where r = (.*), varphi = (.*)", text).groups())
    assert abs((r * sympy.exp(sympy.I * varphi) - gap).subs({"x": x, "y": y}).evalf()) < 1e-9


def test_a_series_for_both_parities_is_text_that_sympify_reads():
    series = lattice.expand("1@0,0 1@x,y", 6, "honeycomb", correlator=True)
    assert "(-1)**(x + y)" in series.text
    assert (sympy.sympify(series.text) - series.to_sympy()).subs({"x": 2, "y": 3}).expand() == 0


def test_a_divisor_is_written_as_one_sum_of_logarithms():
    series = lattice.expand("1@0,y omega@0,2y", 2, "uhp-open", correlator=True)
    assert str(series).count("log(y)") == 1
    value = lattice.correlator("1@0,200 omega@0,400", "uhp-open").to_mpmath()
    assert abs(series.to_mpmath(y=200) / value - 1) < 1e-4


def test_the_angle_is_seen_from_the_first_site_typed_even_if_that_is_a_sink():
    assert str(lattice.expand(iter(["omega@0,0", "2@x,y"]), 2)).endswith("varphi = atan2(y, x)")
