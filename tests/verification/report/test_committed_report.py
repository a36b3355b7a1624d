"""reports/report.md is what `make report` gives today."""

import json
import re
from pathlib import Path

COMMITTED = Path(__file__).parents[3] / "reports"
STALE = "reports/ is stale: run `make report self-test`, and commit it"


def markdown(folder):
    return (folder / "report.md").read_text(encoding="utf-8")


def test_nothing_in_the_paper_fails_or_is_undecided(paper_claims):
    assert {
        name: c["reason"] for name, c in paper_claims.items() if c["verdict"] in ("fail", "undecided")
    } == {}


def test_the_committed_verdicts_and_formulas_are_current(paper_folder):
    def findings(folder):
        """Leave out error estimates, which vary by platform."""
        return re.sub(
            r"(?m)^(\| (?:printed|corrected) \| \w+ \| \w+ \|).*", r"\1", markdown(folder)
        ).splitlines()

    assert findings(COMMITTED) == findings(paper_folder), STALE


def test_the_committed_self_test_tried_every_change_and_none_survived(paper_report):
    full = json.loads((COMMITTED / "self-test.json").read_text(encoding="utf-8"))
    assert full["tried"] == paper_report["self_test"]["possible"], STALE
    for test in (full, paper_report["self_test"]):
        assert (test["totals"]["survived"], test["totals"]["undecided"]) == (0, 0)


def test_the_committed_figures_are_those_that_the_report_shows():
    shown = re.findall(r"!\[.*\]\((.*)\)", markdown(COMMITTED))
    assert shown == ["report-lattice-cft.svg", "report-residuals.svg"]
    assert all((COMMITTED / name).is_file() for name in shown)
