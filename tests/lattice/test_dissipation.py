import pytest
import sympy

import lattice
import verification
from lattice.domains.grid import Grid
from lattice.geometry.events import Moment, Request
from lattice.model.graph import Graph, grid
from lattice.model.recurrence import event_count, weighted_count
from lattice.quantities.dissipation import dissipative_ball, dissipative_exact


@pytest.mark.parametrize("sinks", [[(2, 2)], [(2, 1), (3, 2)], [(1, 2), (2, 2), (3, 1)]])
def test_omega_is_one_more_edge_to_the_sink(sinks):
    plain, event = grid(3, 2), {(1, 1): 1}
    leaking = Graph({site: ends + ((-9, -9),) * (site in sinks) for site, ends in plain.ends.items()})
    total = sympy.Integer(weighted_count(plain, {}))
    mean = event_count(plain, event) / total
    counted = (event_count(leaking, event) - mean * weighted_count(leaking, {})) / total
    geometry = Grid.of(3, 2).with_sinks(*sinks)
    assert dissipative_exact(Request.of(event, geometry, Moment.CORRELATOR)) == counted
    assert float(dissipative_ball(Request.of(event, geometry, Moment.CORRELATOR), 64)) == pytest.approx(
        float(counted)
    )


def test_the_only_omega_is_the_sink():
    exact = lattice.correlator("2@0,0 omega@2,1", exact=True).to_sympy()
    assert verification.check("D", exact, define={"D": "dissipative(2@0,0 omega@2,1)"})


def test_a_claim_on_dissipation_needs_an_omega():
    with pytest.raises(verification.InputError, match="needs an omega"):
        verification.check("D", "0", define={"D": "dissipative(2@0,0)"})


@pytest.mark.parametrize("sinks", [[(2, 2)], [(2, 1), (3, 2)]])
def test_omegas_alone_count_the_trees_that_their_edges_add(sinks):
    plain = grid(3, 2)
    leaking = Graph({site: ends + ((-9, -9),) * (site in sinks) for site, ends in plain.ends.items()})
    counted = sympy.Rational(weighted_count(leaking, {}), weighted_count(plain, {}))
    assert dissipative_exact(Request((), Grid.of(3, 2).with_sinks(*sinks), Moment.CORRELATOR)) == counted
