"""reports/report.md is what `make report` gives today."""

import re
from pathlib import Path

COMMITTED = Path(__file__).parents[3] / "reports"
STALE = "reports/report.md is stale: run `make report`, and commit it"


def markdown(folder):
    return (folder / "report.md").read_text(encoding="utf-8")


def test_nothing_in_the_paper_fails_or_is_undecided(paper_claims):
    assert {
        name: c["reason"] for name, c in paper_claims.items() if c["verdict"] in ("fail", "undecided")
    } == {}


def test_the_committed_verdicts_and_formulas_are_current(paper_folder):
    def findings(folder):
        """Leave out the self-test, which is a sample here, and error estimates, which vary by platform."""
        text = re.sub(r"(?ms)^## Changes of the self-test.*?(?=^## |\Z)", "", markdown(folder))
        text = re.sub(r"(?m)^(\| (?:printed|corrected) \| \w+ \| \w+ \|).*", r"\1", text)
        return [
            line for line in text.splitlines() if not line.startswith(("Self-test", "sandpile-lcft verify"))
        ]

    assert findings(COMMITTED) == findings(paper_folder), STALE


def test_the_committed_report_states_a_full_self_test_with_no_survivor(paper_report):
    (line,) = re.findall(r"(?m)^Self-test, .*", markdown(COMMITTED))
    assert f"all {paper_report['self_test']['possible']} changes" in line, STALE
    assert line.endswith("; 0 survived.")


def test_the_committed_figures_are_those_that_the_report_shows():
    shown = re.findall(r"!\[.*\]\((.*)\)", markdown(COMMITTED))
    assert shown == ["report-lattice-cft.svg", "report-residuals.svg"]
    assert all((COMMITTED / name).is_file() for name in shown)
