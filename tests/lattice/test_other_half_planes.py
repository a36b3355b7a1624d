import pytest
import sympy

import lattice
from lattice.domains.table import parse_geometry
from lattice.heights import evaluation

from .dense import Dense, box, limit

HALVES = ["triangular-open", "honeycomb-open"]
EVENTS = [{(1, 1): 1}, {(1, 1): 2}, {(2, 1): 3, (1, 3): 1}, {(1, 2): 2, (2, 2): 1}]


def piece(name, n, sinks=()):
    """An open box that has the half-plane's wall as one side, and grows about the origin."""
    along, across = range(1 - n, n), range(1, n)
    sides = (along, across) if name == "triangular-open" else (across, along)
    return Dense(*box(*sides, open_sides="WESN", sinks=sinks, on=parse_geometry(name).lattice))


@pytest.mark.parametrize("name", HALVES)
def test_a_half_plane_is_the_limit_of_large_boxes(name):
    boxes = {n: piece(name, n) for n in (10, 12, 14, 16, 18, 20)}
    for event in EVENTS:
        found = limit({n: dense.probability(event) for n, dense in boxes.items()})
        assert float(lattice.probability(event, name)) == pytest.approx(found, abs=2e-5)


@pytest.mark.parametrize("name", HALVES)
def test_a_sink_in_it_is_that_of_large_boxes(name):
    found = limit({n: piece(name, n, [(2, 2)]).probability({(1, 1): 1}) for n in (10, 12, 14, 16, 18)})
    assert float(lattice.probability("1@1,1 omega@2,2", name)) == pytest.approx(found, abs=2e-5)


@pytest.mark.parametrize("name", HALVES)
@pytest.mark.parametrize("sites", ["2@1,1", "3@1,2", "1@1,2 2@2,1", "arrow@1,2:2,2"])
def test_the_sampler_agrees(name, sites):
    estimate = lattice.sample(sites, name, samples=1500, box=40, seed=1, workers=1)
    assert abs(estimate.value - float(lattice.probability(sites, name))) < 4 * estimate.error + 2e-3


def test_the_sampler_keeps_even_and_odd_sites_apart_along_the_wall():
    """The sites (1, 1) and (1, 2) are neighbours, and (1, 2) and (1, 3) are not."""
    estimate = lattice.sample("1@1,2 1@1,3", "honeycomb-open", samples=2000, box=40, seed=1, workers=1)
    exact = float(lattice.probability("1@1,2 1@1,3", "honeycomb-open"))
    assert abs(estimate.value - exact) < 4 * estimate.error < exact / 3


@pytest.mark.parametrize("name", HALVES)
def test_the_arrows_of_a_site_on_the_wall_sum_to_one(name):
    arrows = (f"arrow@1,1:{x},{y}" for x, y in parse_geometry(name).neighbours((1, 1)))
    assert sum(lattice.probability(arrow, name, exact=True).to_sympy() for arrow in arrows) == 1


@pytest.mark.parametrize("name", HALVES)
@pytest.mark.parametrize("sites", ["2@150,141", "2@1,1 1@1,200"])
def test_far_values_continue_the_exact_ones(name, sites, monkeypatch):
    near = lattice.correlator(sites, name)
    monkeypatch.setattr(evaluation, "has_rigorous_bound", lambda *_: False)
    far = lattice.correlator(sites, name)
    assert (near.method, far.method, str(far)) == ("enclosure", "asymptotic series", str(near))


@pytest.mark.parametrize("name", HALVES)
def test_a_series_has_the_values_at_even_and_odd_sites(name):
    series = sum(lattice.expand("2@n,n 1@1,1", 6, name, correlator=True).terms.values())
    other = sum(lattice.expand("2@1,1 1@1,n", 6, name, correlator=True).terms.values())
    for n in (200, 201):
        for found, sites in ((series, f"2@{n},{n} 1@1,1"), (other, f"2@1,1 1@1,{n}")):
            value = float(lattice.correlator(sites, name))
            assert float(found.subs(sympy.Symbol("n"), n)) == pytest.approx(value, rel=2e-5, abs=0)
