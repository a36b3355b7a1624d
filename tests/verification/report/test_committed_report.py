"""reports/report.md is what `make report` gives today."""

import json
import re
from pathlib import Path

import pytest

from verification.papers.poncelet_ruelle import PAPER

COMMITTED = Path(__file__).parents[3] / "reports"
STALE = "reports/ is stale: run `make report self-test`, and commit it"


def markdown(folder):
    return (folder / "report.md").read_text(encoding="utf-8")


def test_nothing_in_the_paper_fails_or_is_undecided(paper_claims):
    assert {
        name: c["reason"] for name, c in paper_claims.items() if c["verdict"] in ("fail", "undecided")
    } == {}


@pytest.mark.parametrize("name", ["report.md", "errata.tex"])
def test_the_committed_verdicts_and_formulas_are_current(paper_folder, name):
    committed, current = ((f / name).read_text(encoding="utf-8") for f in (COMMITTED, paper_folder))
    assert committed.splitlines() == current.splitlines(), STALE


def test_github_renders_all_the_math_of_the_committed_report():
    blocks = re.findall(r"(?s)```math\n.*?```|\$`.*?`\$", markdown(COMMITTED))
    assert len(blocks) > 50
    assert sum(block.count("{") + 1 for block in blocks) < 2000
    assert "```latex" not in markdown(COMMITTED)


def test_the_commentary_describes_every_erratum_and_all_of_it_is_borne_out(paper_report):
    commentary, findings = PAPER.commentary(), paper_report["findings"]
    assert [finding["claims"] for finding in findings] == [
        *([place.claim for place in erratum.places] for erratum in commentary.errata),
        *([*remark.claims, *remark.resolution.claims] for remark in commentary.objections),
    ]
    for erratum, finding in zip(commentary.errata, findings, strict=False):
        assert [
            name for name in erratum.nearby if f"({name})" not in finding["affects"].split(" Equation")[-1]
        ] == []


def test_the_committed_self_test_tried_every_change_and_none_survived(paper_report):
    full = json.loads((COMMITTED / "self-test.json").read_text(encoding="utf-8"))
    assert full["tried"] == paper_report["self_test"]["possible"], STALE
    for test in (full, paper_report["self_test"]):
        assert (test["totals"]["survived"], test["totals"]["undecided"]) == (0, 0)


def test_the_committed_figures_are_those_that_the_report_shows():
    shown = re.findall(r"!\[.*\]\((.*)\)", markdown(COMMITTED))
    names = ["lattice-cft", "corners", "strips", "dissipation", "tree", "lattices", "residuals"]
    assert sorted(shown) == sorted(f"report-{name}.svg" for name in names)
    assert all((COMMITTED / name).is_file() for name in shown)
