"""Claims, reports and strategies on a user's finite graph."""

import json
import shlex
import subprocess
import sys

import networkx as nx
import pytest
from hypothesis import find

import lattice
import verification
from verification.strategies import configurations

TRIANGLE = nx.Graph(["ab", "bc", "ca"])


@pytest.mark.parametrize(
    ("subject", "true", "false"),
    [
        ({"a": 1, "c": "omega"}, "1/3", "1/3 + 10^-60"),
        ("green(u@a v@a omega@b)", "2/3", "1/3"),
        ("cumulant(2@a 2@b omega@c)", "-1/9", "1/9"),
    ],
)
def test_a_true_value_passes_exactly_and_a_false_one_fails(subject, true, false):
    passed, failed = (verification.check(subject, formula, geometry=TRIANGLE) for formula in (true, false))
    assert (passed.verdict, passed.evidence, failed.verdict) == ("pass", "exact", "fail")


@pytest.mark.parametrize(
    ("sites", "formula"), [("1@a omega@c", "P1"), ("1@a 1@b omega@c", "r"), ("arrow@a omega@c", "1")]
)
def test_what_needs_a_lattice_is_refused(sites, formula):
    with pytest.raises(verification.InputError):
        verification.check(sites, formula, geometry=TRIANGLE)


def test_a_report_can_be_run_again_when_the_graph_is_gone(tmp_path):
    (path := tmp_path / "my graph.edges").write_text("a b\nb c\nc a\n")
    verification.check("1@a omega@c", "1/3", geometry=path, out=tmp_path / "out")
    path.unlink()
    (claim,) = json.loads((tmp_path / "out" / "report.json").read_text())["claims"]
    words = [sys.executable, "-m", "sandpile_lcft", *shlex.split(claim["command"])[1:]]
    assert "pass (exact)" in subprocess.run(words, capture_output=True, text=True, check=True).stdout


def test_the_strategies_draw_sites_that_the_graph_has():
    sites = find(configurations([1, "arrow", "omega"], nx.petersen_graph()), lambda _: True)
    assert 0 <= float(lattice.probability(sites, nx.petersen_graph())) < 1 / 3
    verification.assert_agrees("edge@2:7 omega@0", "3/5", geometry=nx.petersen_graph())
